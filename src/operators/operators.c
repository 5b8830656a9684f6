/* What the shells of one grid, kernel and surface share. */
#include "operators/operators.h"

#include "geometry/body.h"
#include "kernel/kernel.h"

static const double most_lost_weight = 1e-3;

PetscErrorCode IbsOperatorsCreate(MPI_Comm comm, const IbsGrid *grid, IbsKernel kernel,
                                  IbsSurface surface, IbsOperators *operators) {
  const IbsPoints *points = &surface->points;
  IbsOperatorsInfo info = {*grid, .points = points};
  IbsStencil stencil;
  IbsOperators o;
  PetscCall(ibs_grid_check(comm, grid->nx, grid->ny, grid->h));
  PetscCall(ibs_surface_require_inside(comm, surface, grid));
  PetscCall(ibs_stencil_create(kernel, points->count, points->x, points->y,
                               (const double[]){grid->x0, grid->y0}, grid->h, &stencil));
  info.sum_defect = ibs_stencil_sum_defect(&stencil);
  info.negative_lobes = (PetscBool)ibs_stencil_has_negative(&stencil);
  PetscCall(ibs_stencil_clip(&stencil, (const PetscInt[]){grid->nx, grid->ny}, &info.lost_weight));
  if (info.lost_weight > most_lost_weight) PetscCall(ibs_stencil_destroy(&stencil));
  IBS_REQUIRE(info.lost_weight <= most_lost_weight, comm,
              "at spacing %g, kernel '%s' loses %.2g of its weight past the domain's edge (at most "
              "%g may go); enlarge the domain or refine the grid",
              grid->h, kernel->info.name, info.lost_weight, most_lost_weight);

  PetscCall(PetscNew(&o));
  *o = (struct IbsOperators_){.references = 1, info, surface, stencil};
  surface->references++;
  PetscCall(PetscCommDuplicate(comm, &o->comm, NULL));
  PetscCall(ibs_slab_create(o->comm, grid->ny, &o->slab));
  PetscCall(ibs_footprint_slab(&o->stencil, o->slab.rows, grid->nx, &o->footprint));
  PetscCall(PetscMalloc1(points->count, &o->values));
  *operators = o;
  return 0;
}

PetscErrorCode IbsOperatorsDestroy(IbsOperators *operators) {
  IbsOperators o = *operators;
  *operators = NULL;
  if (!o || --o->references > 0) return 0;
  PetscCall(ibs_laplacian_destroy(&o->laplacian));
  PetscCall(ibs_band_destroy(&o->band));
  PetscCall(ibs_footprint_destroy(&o->footprint));
  PetscCall(ibs_stencil_destroy(&o->stencil));
  PetscCall(IbsSurfaceDestroy(&o->surface));
  PetscCall(PetscCommDestroy(&o->comm));
  PetscCall(PetscFree(o->values));
  PetscCall(PetscFree(o->field));
  PetscCall(PetscFree(o));
  return 0;
}

PetscErrorCode IbsOperatorsGetInfo(IbsOperators operators, const IbsOperatorsInfo **info) {
  *info = &operators->info;
  return 0;
}

PetscErrorCode ibs_operators_need_laplacian(IbsOperators o) {
  if (!o->laplacian) PetscCall(ibs_laplacian_create(&o->slab, &o->info.grid, &o->laplacian));
  return 0;
}

PetscErrorCode ibs_operators_need_band(IbsOperators o) {
  if (!o->band) PetscCall(ibs_band_create(&o->stencil, o->info.points->ds, &o->band));
  return 0;
}

PetscErrorCode ibs_operators_need_field(IbsOperators o) {
  if (!o->field) PetscCall(PetscMalloc1(o->footprint.size + 1, &o->field));
  return 0;
}

void ibs_operators_spread(IbsOperators o, const double *values, double *field) {
  if (o->footprint.size == 0) return;
  memset(field, 0, o->footprint.size * sizeof *field);
  ibs_spread(&o->stencil, &o->footprint, 1, values, field);
}

PetscErrorCode ibs_operators_interpolate(IbsOperators o, const double *field, double *values) {
  ibs_interpolate(&o->stencil, &o->footprint, field, values);
  return ibs_slab_sum(&o->slab, values, (size_t)o->stencil.count);
}
