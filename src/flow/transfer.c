/* The coupling at work: velocities from the fluid to the points, and forces the other way. */
#include "flow/coupling.h"

PetscErrorCode ibs_coupling_interpolate(const IbsCoupling *coupling, const double *psi,
                                        double *velocity) {
  const IbsNest *nest = &coupling->fluid->nest;
  const size_t count = (size_t)coupling->points->count;
  const double *rows = ibs_nest_row(nest, psi, 0, nest->slab.rows.first);
#pragma omp parallel for num_threads(ibs_threads_for(nest->threads))
  for (int along = 0; along < 2; along++) {
    const IbsComponent *component = &coupling->component[along];
    ibs_interpolate(&component->curl, &component->footprint, rows, velocity + along * count);
  }
  return ibs_slab_sum(&nest->slab, velocity, 2 * count);
}

PetscErrorCode ibs_coupling_find_velocity(const IbsCoupling *coupling, const IbsFlowFields *fields,
                                          double *velocity) {
  double *psi = coupling->scratch;
  const IbsNestJob job = {
      .in = fields->omega_modes, .modes = psi, .values = psi, .wanted = coupling->touched};
  PetscCall(ibs_nest_solve(&coupling->fluid->nest, &coupling->fluid->poisson, &job));
  return ibs_coupling_interpolate(coupling, psi, velocity);
}

/* Zeroes as much of a field as a force can reach. */
static void clear(const IbsCoupling *coupling, double *field) {
  const IbsNest *nest = &coupling->fluid->nest;
  const IbsRows rows = coupling->diffusion.rows;
  for (PetscInt level = 0; level < coupling->diffusion.levels; level++) {
#pragma omp parallel for num_threads(ibs_threads_for(nest->threads))
    for (PetscInt j = rows.first; j < rows.first + rows.count; j++)
      memset(ibs_nest_row(nest, field, level, j), 0, nest->grid.nx * sizeof *field);
  }
}

static void copy_scratch(void *context, PetscInt level, PetscInt j, double *row) {
  const IbsCoupling *coupling = context;
  const IbsNest *nest = &coupling->fluid->nest;
  memcpy(row, ibs_nest_row(nest, coupling->scratch, level, j), nest->grid.nx * sizeof *row);
}

/* Replaces the rows that the points touch by their sine modes. The other rows are zero. */
static void transform_touched(const IbsCoupling *coupling, double *field) {
  const IbsNest *nest = &coupling->fluid->nest;
  const IbsRows rows = ibs_rows_meet(coupling->touched, nest->slab.rows);
  const double scale = 2.0 / nest->cells[0];
#pragma omp parallel for num_threads(ibs_threads_for(nest->threads))
  for (int thread = 0; thread < nest->threads; thread++) {
    const IbsRows part = ibs_rows_part(rows, thread, nest->threads);
    IbsBatch batch = {0};
    for (PetscInt j = part.first; j < part.first + part.count; j++) {
      double *interior = ibs_nest_row(nest, field, 0, j) + 1;
      if (ibs_batch_add(&batch, interior, interior))
        ibs_transform_sine(nest->transform, thread, scale, &batch);
    }
    ibs_transform_sine(nest->transform, thread, scale, &batch);
  }
}

PetscErrorCode ibs_coupling_apply_force(const IbsCoupling *coupling, const double *q,
                                        const IbsFlowFields *fields) {
  const IbsNest *nest = &coupling->fluid->nest;
  const double scale = coupling->fluid->dt / (nest->grid.h * nest->grid.h);
  double *source = coupling->scratch;
  clear(coupling, source);
  for (int along = 0; along < 2; along++) {
    const IbsComponent *component = &coupling->component[along];
    ibs_spread(&component->curl, &component->footprint, scale, q + along * coupling->points->count,
               ibs_nest_row(nest, source, 0, nest->slab.rows.first));
  }
  if (coupling->diffusion.levels == 1) {
    transform_touched(coupling, source);
  } else {
    PetscCall(ibs_nest_load(nest, copy_scratch, (void *)coupling, source));
  }
  const IbsNestJob job = {.in = source,
                          .modes = source,
                          .values = source,
                          .modes_sum = fields->omega_modes,
                          .values_sum = fields->omega};
  PetscCall(ibs_nest_solve(nest, &coupling->diffusion, &job));
  return ibs_nest_coarsen(nest, coupling->diffusion.window, fields->omega, fields->omega_modes);
}

PetscErrorCode ibs_coupling_respond(const IbsCoupling *coupling, const IbsFlowFields *work,
                                    double *q) {
  clear(coupling, work->omega);
  clear(coupling, work->omega_modes);
  PetscCall(ibs_coupling_apply_force(coupling, q, work));
  return ibs_coupling_find_velocity(coupling, work, q);
}
