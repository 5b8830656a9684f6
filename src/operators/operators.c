/* What the shells of one grid, kernel and surface share. */
#include "operators/operators.h"

#include "body/body.h"
#include "kernel/kernel.h"

static const double most_lost_weight = 1e-3;

static PetscErrorCode require_inside(MPI_Comm comm, const IbsGrid *grid, IbsSurface surface) {
  const double slack = 1e-9 * grid->h;
  const double x1 = grid->x0 + (grid->nx - 1) * grid->h, y1 = grid->y0 + (grid->ny - 1) * grid->h;
  for (PetscInt b = 0; b < surface->points.bodies; b++) {
    const double *box = surface->bodies[b]->info.box;
    IBS_REQUIRE(box[0] >= grid->x0 - slack && box[1] <= x1 + slack && box[2] >= grid->y0 - slack &&
                    box[3] <= y1 + slack,
                comm,
                "a body spans %g,%g,%g,%g, outside the domain %g,%g,%g,%g; move it or enlarge the "
                "domain",
                box[0], box[1], box[2], box[3], grid->x0, x1, grid->y0, y1);
  }
  return 0;
}

PetscErrorCode IbsOperatorsCreate(MPI_Comm comm, const IbsGrid *grid, IbsKernel kernel,
                                  IbsSurface surface, IbsOperators *operators) {
  const IbsPoints *points = &surface->points;
  IbsOperatorsInfo info = {*grid, .points = points};
  IbsStencil stencil;
  IbsOperators o;
  PetscCall(ibs_grid_check(comm, grid->nx, grid->ny, grid->h));
  PetscCall(require_inside(comm, grid, surface));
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
  ibs_spread(&o->stencil, &o->footprint, values, field);
}

PetscErrorCode ibs_operators_interpolate(IbsOperators o, const double *field, double *values) {
  ibs_interpolate(&o->stencil, &o->footprint, field, values);
  PetscCallMPI(
      MPI_Allreduce(MPI_IN_PLACE, values, (int)o->stencil.count, MPI_DOUBLE, MPI_SUM, o->comm));
  return 0;
}

void ibs_operators_assemble_overlap(IbsOperators o, double *matrix) {
  const size_t n = (size_t)o->stencil.count;
#pragma omp parallel for
  for (size_t l = 0; l < n; l++)
    for (size_t k = 0; k < n; k++)
      matrix[l * n + k] = ibs_stencil_overlap(&o->stencil, (PetscInt)k, (PetscInt)l);
}
