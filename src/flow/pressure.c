/* The pressure lies on the nodes, as the vorticity does. The four faces around a node then have the
 * differences of psi on them. The head is solved for twice: with zero on the edges of the widest
 * box, and then with the edge values that let no fluid through. */
#include "flow/pressure.h"

#include "flow/outer_box.h"

typedef struct {
  const IbsCoupling *coupling; /* whose scratch field has minus the force's divergence */
  double kick;                 /* its force's peak */
  const double *edges;         /* the head on the edges of the widest box, or NULL for zero */
} Sources;

/* The divergence of H stress is the curl of the stress turned by a right angle. */
static PetscErrorCode spread_divergence(const IbsCoupling *coupling, const double *stress) {
  const IbsNest *nest = &coupling->fluid->nest;
  const IbsPoints *points = coupling->points;
  double *rows = ibs_nest_row(nest, coupling->scratch, 0, nest->slab.rows.first), *force;
  PetscCall(PetscArrayzero(coupling->scratch, nest->size));
  PetscCall(PetscMalloc1(points->count, &force));
  for (int along = 0; along < 2; along++) {
    const IbsComponent *across = &coupling->component[1 - along];
    const double scale = (along == 0 ? 1 : -1) / pow(nest->grid.h, 2);
    for (PetscInt k = 0; k < points->count; k++)
      force[k] = stress[along * points->count + k] * points->ds[k];
    ibs_spread(&across->curl, &across->footprint, scale, force, rows);
  }
  return PetscFree(force);
}

/* One row of -Laplacian P. */
static void right_side(void *context, PetscInt level, PetscInt j, double *row) {
  const Sources *sources = context;
  const IbsFluid *fluid = sources->coupling->fluid;
  const IbsNest *nest = &fluid->nest;
  const ptrdiff_t up = (ptrdiff_t)nest->pitch;
  const double h = ibs_nest_grid(nest, level).h, stream = h * fluid->stream;
  const double *w = ibs_nest_row(nest, fluid->fields.omega, level, j);
  const double *psi = ibs_nest_row(nest, fluid->fields.psi, level, j);
  for (ptrdiff_t i = 1; i < nest->cells[0]; i++) {
    const double outflow = (w[i + 1] + w[i]) * (psi[i + 1] - psi[i]) +
                           (w[i - 1] + w[i]) * (psi[i - 1] - psi[i]) +
                           (w[i + up] + w[i]) * (psi[i + up] - psi[i] + stream) +
                           (w[i - up] + w[i]) * (psi[i - up] - psi[i] - stream);
    row[i] = outflow / (2 * h * h);
    if (level == 0) row[i] += ibs_nest_row(nest, sources->coupling->scratch, 0, j)[i];
  }
  if (sources->edges && level + 1 == nest->levels)
    ibs_outer_box_impose(nest, sources->edges, j, row);
  if (sources->kick != 0)
    ibs_kick_add_divergence(&fluid->kick, -sources->kick, nest, level, j, row);
}

/* A component's square is the product of its values on the two sides of the node. With that, the
 * pressure is exactly constant across a parallel shear layer, however thin. */
static void subtract_kinetic_energy(const IbsFluid *fluid, PetscInt level, PetscInt j,
                                    double *row) {
  const IbsNest *nest = &fluid->nest;
  const ptrdiff_t up = (ptrdiff_t)nest->pitch;
  const double h = ibs_nest_grid(nest, level).h, stream = h * fluid->stream;
  const double *psi = ibs_nest_row(nest, fluid->fields.psi, level, j);
  for (ptrdiff_t i = 1; i < nest->cells[0]; i++) {
    const double uu = (psi[i + up] - psi[i] + stream) * (psi[i] - psi[i - up] + stream);
    const double vv = (psi[i + 1] - psi[i]) * (psi[i] - psi[i - 1]);
    row[i] -= (uu + vv - stream * stream) / (2 * h * h);
  }
}

static PetscErrorCode solve_for_head(Sources *sources, double *head) {
  const IbsFluid *fluid = sources->coupling->fluid;
  const IbsNestJob job = {.in = head, .modes = head, .values = head};
  PetscCall(ibs_nest_load(&fluid->nest, right_side, sources, head));
  return ibs_nest_solve(&fluid->nest, &fluid->poisson, &job);
}

PetscErrorCode ibs_pressure_solve(const IbsCoupling *coupling, PetscInt steps, const double *stress,
                                  double *pressure) {
  const IbsFluid *fluid = coupling->fluid;
  const IbsNest *nest = &fluid->nest;
  const IbsRows rows = nest->slab.rows;
  Sources sources = {.coupling = coupling,
                     .kick = ibs_kick_impulse(&fluid->kick, steps - 1, fluid->dt) / fluid->dt};
  double *edges;
  PetscCall(spread_divergence(coupling, stress));
  PetscCall(solve_for_head(&sources, pressure));
  PetscCall(ibs_outer_box_find_head(fluid, pressure, &edges));
  sources.edges = edges;
  PetscCall(solve_for_head(&sources, pressure));
  PetscCall(PetscFree(edges));
  for (PetscInt level = 0; level < nest->levels; level++)
    for (PetscInt j = rows.first; j < rows.first + rows.count; j++)
      subtract_kinetic_energy(fluid, level, j, ibs_nest_row(nest, pressure, level, j));
  ibs_outer_box_extend(nest, pressure);
  return ibs_nest_complete(nest, pressure);
}
