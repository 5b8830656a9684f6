/* The fields at any point, by bilinear interpolation. Each rank adds the nodes that it holds. */
#include "flow/flow.h"
#include "flow/pressure.h"
#include "geometry/gauge.h"

#include <ibspec/probes.h>

/* The pressure is solved for when it is first wanted after a step. */
static PetscErrorCode need_pressure(IbsFlow flow) {
  const IbsNest *nest = &flow->fluid.nest;
  double *stress;
  PetscCall(ibs_flow_require_step(flow));
  if (flow->pressure.is_current) return 0;
  if (!flow->pressure.field)
    PetscCall(ibs_nest_allocate(nest, nest->levels, &flow->pressure.field));
  PetscCall(PetscMalloc1(ibs_flow_unknowns(flow), &stress));
  ibs_flow_get_stress(flow, stress);
  ibs_gauge_remove(flow->info.points, stress);
  PetscCall(ibs_pressure_solve(&flow->coupling, flow->info.steps, stress, flow->pressure.field));
  flow->pressure.is_current = true;
  return PetscFree(stress);
}

PetscErrorCode IbsFlowGetGrid(IbsFlow flow, PetscInt level, IbsGrid *grid) {
  IBS_NOT_NULL(flow);
  IBS_NOT_NULL(grid);
  IBS_REQUIRE(level >= 0 && level < flow->info.levels, flow->comm, "there is no level %d",
              (int)level);
  *grid = ibs_nest_grid(
      &(IbsNest){.grid = flow->info.grid, .offset = {flow->offset[0], flow->offset[1]}}, level);
  return 0;
}

/* Central, but one-sided on an edge. */
static double derivative(const double *at, ptrdiff_t stride, PetscInt index, PetscInt cells,
                         double h) {
  const int before = index > 0, after = index < cells;
  return (at[after * stride] - at[-before * stride]) / ((before + after) * h);
}

static double node_value(IbsFlow flow, IbsFlowField field, const IbsGrid *grid, PetscInt level,
                         PetscInt i, PetscInt j) {
  const IbsNest *nest = &flow->fluid.nest;
  const double *psi = ibs_nest_row(nest, flow->fluid.fields.psi, level, j) + i;
  switch (field) {
  case IBS_FLOW_VORTICITY:
    return ibs_nest_row(nest, flow->fluid.fields.omega, level, j)[i];
  case IBS_FLOW_PRESSURE:
    return ibs_nest_row(nest, flow->pressure.field, level, j)[i];
  case IBS_FLOW_U:
    return flow->fluid.stream + derivative(psi, (ptrdiff_t)nest->pitch, j, nest->cells[1], grid->h);
  case IBS_FLOW_V:
    return -derivative(psi, 1, i, nest->cells[0], grid->h);
  default:
    return *psi + flow->fluid.stream * (grid->y0 + j * grid->h);
  }
}

static double snap(double cells) {
  return fabs(cells - round(cells)) < 1e-8 ? round(cells) : cells;
}

/* This rank's share of the value, or NaN if the level does not cover the point. */
static double share(IbsFlow flow, IbsFlowField field, PetscInt level, IbsRows held, double x,
                    double y) {
  const IbsGrid grid = ibs_nest_grid(&flow->fluid.nest, level);
  const double a = snap((x - grid.x0) / grid.h), b = snap((y - grid.y0) / grid.h);
  double sum = 0;
  if (!(a >= 0 && a <= grid.nx - 1 && b >= 0 && b <= grid.ny - 1)) return NAN;
  for (PetscInt j = (PetscInt)b; j <= ceil(b); j++)
    for (PetscInt i = (PetscInt)a; i <= ceil(a) && ibs_rows_hold(held, j); i++)
      sum += (1 - fabs(a - i)) * (1 - fabs(b - j)) * node_value(flow, field, &grid, level, i, j);
  return sum;
}

static PetscErrorCode need_field(IbsFlow flow, IbsFlowField field) {
  IBS_REQUIRE((unsigned)field <= IBS_FLOW_PRESSURE, flow->comm, "unknown field %d", (int)field);
  return field == IBS_FLOW_PRESSURE ? need_pressure(flow) : ibs_flow_need_fields(flow);
}

PetscErrorCode IbsFlowSample(IbsFlow flow, IbsFlowField field, PetscInt level,
                             const IbsGrid *lattice, PetscReal values[]) {
  IBS_NOT_NULL(flow);
  IBS_NOT_NULL(lattice);
  IBS_NOT_NULL(values);
  IbsGrid unused;
  PetscCall(IbsFlowGetGrid(flow, level == PETSC_DECIDE ? 0 : level, &unused));
  PetscCall(need_field(flow, field));
  const PetscInt first = PetscMax(level, 0), last = level < 0 ? flow->info.levels - 1 : level;
  const IbsRows held = ibs_nest_held(&flow->fluid.nest, flow->fluid.nest.rank);
#pragma omp parallel for num_threads(ibs_threads_for(flow->fluid.nest.threads))
  for (PetscInt j = 0; j < lattice->ny; j++) {
    for (PetscInt i = 0; i < lattice->nx; i++) {
      double value = NAN;
      for (PetscInt l = first; l <= last && isnan(value); l++)
        value =
            share(flow, field, l, held, lattice->x0 + i * lattice->h, lattice->y0 + j * lattice->h);
      values[(size_t)j * lattice->nx + i] = value;
    }
  }
  return ibs_slab_sum(&flow->fluid.nest.slab, values, (size_t)lattice->nx * lattice->ny);
}

/* A level's edge values are interpolated from the next, so beside them a velocity is only of first
 * order. */
static PetscInt level_for_probe(IbsFlow flow, double x, double y) {
  const double margin = 2; /* cells */
  PetscInt level = 0;
  for (; level + 1 < flow->info.levels; level++) {
    const IbsGrid grid = ibs_nest_grid(&flow->fluid.nest, level);
    const double a = snap((x - grid.x0) / grid.h), b = snap((y - grid.y0) / grid.h);
    if (fmin(a, grid.nx - 1 - a) >= margin && fmin(b, grid.ny - 1 - b) >= margin) break;
  }
  return level;
}

PetscErrorCode IbsFlowProbe(IbsFlow flow, IbsFlowField field, PetscInt count, const PetscReal x[],
                            const PetscReal y[], PetscReal values[]) {
  IBS_NOT_NULL(flow);
  IBS_NOT_NULL(x);
  IBS_NOT_NULL(y);
  IBS_NOT_NULL(values);
  IBS_REQUIRE(count >= 0, flow->comm, "the count of probes, %d, is negative", (int)count);
  PetscCall(need_field(flow, field));
  const IbsRows held = ibs_nest_held(&flow->fluid.nest, flow->fluid.nest.rank);
  for (PetscInt k = 0; k < count; k++)
    values[k] = share(flow, field, level_for_probe(flow, x[k], y[k]), held, x[k], y[k]);
  return ibs_slab_sum(&flow->fluid.nest.slab, values, (size_t)count);
}
