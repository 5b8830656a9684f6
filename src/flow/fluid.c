#include "flow/fluid.h"

PetscErrorCode ibs_fields_allocate(const IbsNest *nest, IbsFlowFields *fields) {
  PetscCall(ibs_nest_allocate(nest, nest->levels, &fields->omega));
  return ibs_nest_allocate(nest, nest->levels, &fields->psi);
}

void ibs_fields_free(IbsFlowFields *fields) {
  free(fields->omega);
  free(fields->psi);
  *fields = (IbsFlowFields){0};
}

PetscErrorCode ibs_fluid_set_up(IbsFluid *fluid, MPI_Comm comm, const IbsGrid *grid,
                                PetscInt levels, const PetscInt offset[2]) {
  const IbsNest *nest = &fluid->nest;
  PetscCall(ibs_nest_create(comm, grid, levels, offset, &fluid->nest));
  PetscCall(ibs_nest_solver_create(nest, levels, ibs_nest_interior(nest), 1,
                                   -fluid->dt / (2 * fluid->reynolds), &fluid->diffusion));
  PetscCall(ibs_nest_solver_create(nest, levels, ibs_nest_interior(nest), 0, -1, &fluid->poisson));
  PetscCall(ibs_kick_set_up(&fluid->kick, nest));
  PetscCall(ibs_fields_allocate(nest, &fluid->fields));
  return ibs_nest_allocate(nest, levels, &fluid->advection);
}

PetscErrorCode ibs_fluid_destroy(IbsFluid *fluid) {
  ibs_fields_free(&fluid->fields);
  free(fluid->advection);
  PetscCall(ibs_kick_destroy(&fluid->kick));
  PetscCall(ibs_nest_solver_destroy(&fluid->diffusion));
  PetscCall(ibs_nest_solver_destroy(&fluid->poisson));
  return ibs_nest_destroy(&fluid->nest);
}

typedef struct {
  double diffusion;   /* dt / (2 Re h^2) */
  double flux;        /* -dt / (4 h^2) */
  double stream;      /* 2 h U */
  double now, before; /* the weights of Adams-Bashforth */
} Coefficients;

/* One row of the right side of the diffusion. `w` is the vorticity, and the row above is `up`
 * entries on. The velocities at a node's four neighbours are central differences of psi, at the
 * corners ne, nw, se and sw. `advection` brings in the last step's, and takes out this one's. */
IBS_VECTORIZED static void explicit_terms(ptrdiff_t cells, ptrdiff_t up, Coefficients c,
                                          const double *w, const double *psi,
                                          double *restrict advection, double *restrict row) {
  for (ptrdiff_t i = 1; i < cells; i++) {
    const double ne = psi[i + up + 1], nw = psi[i + up - 1], se = psi[i - up + 1],
                 sw = psi[i - up - 1];
    const double outflow = (ne - se + c.stream) * w[i + 1] - (nw - sw + c.stream) * w[i - 1] -
                           (ne - nw) * w[i + up] + (se - sw) * w[i - up];
    const double laplacian = w[i + 1] + w[i - 1] + w[i + up] + w[i - up] - 4 * w[i];
    row[i] = w[i] + c.diffusion * laplacian + c.now * (c.flux * outflow) + c.before * advection[i];
    advection[i] = c.flux * outflow;
  }
}

typedef struct {
  IbsFluid *fluid;
  bool is_first;  /* so there is no earlier advection, and the step is Euler's */
  double impulse; /* of the kick */
} Step;

static void right_side(void *context, PetscInt level, PetscInt j, double *row) {
  const Step *step = context;
  const IbsFluid *fluid = step->fluid;
  const IbsNest *nest = &fluid->nest;
  const double h = nest->grid.h * (1 << level), dt = fluid->dt;
  const Coefficients coefficients = {.diffusion = dt / (2 * fluid->reynolds) / (h * h),
                                     .flux = -dt / (4 * h * h),
                                     .stream = 2 * h * fluid->stream,
                                     .now = step->is_first ? 1 : 1.5,
                                     .before = step->is_first ? 0 : -0.5};
  explicit_terms(nest->cells[0], (ptrdiff_t)nest->pitch, coefficients,
                 ibs_nest_row(nest, fluid->fields.omega, level, j),
                 ibs_nest_row(nest, fluid->fields.psi, level, j),
                 ibs_nest_row(nest, fluid->advection, level, j), row);
  if (step->impulse != 0) ibs_kick_add(&fluid->kick, step->impulse, nest, level, j, row);
}

PetscErrorCode ibs_fluid_advance(IbsFluid *fluid, PetscInt steps) {
  const IbsNest *nest = &fluid->nest;
  double *omega = fluid->fields.omega, *modes = fluid->fields.omega_modes;
  const IbsNestJob job = {.in = modes, .modes = modes, .values = omega};
  Step step = {.fluid = fluid,
               .is_first = steps == 0,
               .impulse = ibs_kick_impulse(&fluid->kick, steps, fluid->dt)};
  PetscCall(ibs_nest_load(nest, right_side, &step, modes));
  PetscCall(ibs_nest_solve(nest, &fluid->diffusion, &job));
  return ibs_nest_coarsen(nest, ibs_nest_interior(nest), omega, modes);
}

PetscErrorCode ibs_fluid_complete(IbsFluid *fluid) {
  PetscCall(ibs_nest_complete(&fluid->nest, fluid->fields.omega));
  return ibs_nest_complete(&fluid->nest, fluid->fields.psi);
}

PetscErrorCode ibs_fluid_find_streamfunction(IbsFluid *fluid) {
  const IbsFlowFields *fields = &fluid->fields;
  const IbsNestJob job = {.in = fields->omega_modes, .modes = fields->psi, .values = fields->psi};
  PetscCall(ibs_nest_solve(&fluid->nest, &fluid->poisson, &job));
  return ibs_fluid_complete(fluid);
}

/* h times the largest velocity on the faces above and to the right of a row's nodes. */
IBS_VECTORIZED static double fastest_in_row(ptrdiff_t cells, ptrdiff_t up, double stream,
                                            const double *psi) {
  double most = 0;
#ifndef __clang__ /* which cannot vectorize a maximum, and warns if it is asked to */
#pragma omp simd reduction(max : most)
#endif
  for (ptrdiff_t i = 1; i < cells; i++) {
    const double u = fabs(psi[i + up] - psi[i] + stream), v = fabs(psi[i + 1] - psi[i]);
    most = PetscMax(most, PetscMax(u, v));
  }
  return most;
}

PetscErrorCode ibs_fluid_find_speed(const IbsFluid *fluid, double *speed) {
  const IbsNest *nest = &fluid->nest;
  const IbsRows rows = nest->slab.rows;
  const double h = nest->grid.h;
  double most = 0;
#pragma omp parallel for num_threads(ibs_threads_for(nest->threads)) reduction(max : most)
  for (PetscInt j = rows.first; j < rows.first + rows.count; j++)
    most = fmax(most, fastest_in_row(nest->cells[0], (ptrdiff_t)nest->pitch, fluid->stream * h,
                                     ibs_nest_row(nest, fluid->fields.psi, 0, j)));
  *speed = most / h;
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, speed, 1, MPI_DOUBLE, MPI_MAX, nest->slab.comm));
  return 0;
}
