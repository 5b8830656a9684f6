/* How far a source is from the exact one. */
#include "base/share.h"
#include "poisson/poisson.h"

#include <cblas.h>
#include <omp.h>

static double largest(size_t count, const double *values) {
  return fabs(values[cblas_idamax((int)count, values, 1)]);
}

/* Leaves f_exact in values[0], and f - f_exact in values[1]. */
static PetscErrorCode gather_difference(IbsPoisson p, Vec f) {
  PetscCall(IbsVecGather(p->f_exact, p->values[0]));
  PetscCall(IbsVecGather(f, p->values[1]));
  cblas_daxpy(p->operators->stencil.count, -1, p->values[0], 1, p->values[1], 1);
  return 0;
}

static PetscErrorCode integral(IbsPoisson p, Vec f, double *value) {
  const IbsPoints *points = p->operators->info.points;
  PetscCall(IbsVecGather(f, p->values[0]));
  *value = cblas_ddot(points->count, p->values[0], 1, points->ds, 1);
  return 0;
}

static PetscErrorCode error_integral(IbsPoisson p, Vec f, double *value) {
  PetscCall(integral(p, f, value));
  *value = fabs(*value - p->exact.integral) / p->exact.magnitude;
  return 0;
}

static PetscErrorCode error_source(IbsPoisson p, Vec f, double *value) {
  const size_t n = (size_t)p->operators->stencil.count;
  PetscCall(gather_difference(p, f));
  *value = largest(n, p->values[1]) / largest(n, p->values[0]);
  return 0;
}

static PetscErrorCode error_psi(IbsPoisson p, Vec f, double *value) {
  IbsOperators o = p->operators;
  const size_t nx = (size_t)o->info.grid.nx;
  double size = 0, error = 0, *rows;
  PetscCall(ibs_operators_need_field(o));
  PetscCall(ibs_poisson_field(p, f, o->field));
  PetscCall(ibs_event_begin(IBS_EVENT_EXACT));
  PetscCall(PetscMalloc1(nx * omp_get_max_threads(), &rows));
#pragma omp parallel for schedule(dynamic, 8) reduction(max : size, error)
  for (PetscInt t = 0; t < o->slab.rows.count; t++) {
    double *exact = rows + nx * omp_get_thread_num();
    ibs_poisson_exact_row(p, o->slab.rows.first + t, exact);
    for (size_t i = 0; i < nx; i++) {
      size = PetscMax(size, fabs(exact[i]));
      error = PetscMax(error, fabs(o->field[t * nx + i] - exact[i]));
    }
  }
  double both[2] = {size, error};
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, both, 2, MPI_DOUBLE, MPI_MAX, o->comm));
  *value = both[1] / both[0];
  PetscCall(PetscFree(rows));
  PetscCall(ibs_event_end(IBS_EVENT_EXACT));
  return 0;
}

static PetscErrorCode error_spread(IbsPoisson p, Vec f, double *value) {
  IbsOperators o = p->operators;
  double size[2] = {0, 0};
  PetscCall(ibs_operators_need_field(o));
  PetscCall(gather_difference(p, f));
  for (int i = 0; i < 2 && o->footprint.size; i++) {
    for (PetscInt k = 0; k < o->stencil.count; k++) p->values[i][k] *= o->info.points->ds[k];
    ibs_operators_spread(o, p->values[i], o->field);
    size[i] = largest(o->footprint.size, o->field);
  }
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, size, 2, MPI_DOUBLE, MPI_MAX, o->comm));
  *value = size[1] / size[0];
  return 0;
}

static PetscErrorCode error_image(IbsPoisson p, Vec f, double *value) {
  double size;
  Vec image;
  if (!p->image) {
    PetscCall(VecDuplicate(f, &p->image));
    PetscCall(MatMult(p->A, p->f_exact, p->image));
  }
  PetscCall(VecDuplicate(f, &image));
  PetscCall(MatMult(p->A, f, image));
  PetscCall(VecAXPY(image, -1, p->image));
  PetscCall(VecNorm(image, NORM_INFINITY, value));
  PetscCall(VecNorm(p->image, NORM_INFINITY, &size));
  *value /= size;
  PetscCall(VecDestroy(&image));
  return 0;
}

PetscErrorCode IbsPoissonMeasure(IbsPoisson poisson, Vec f, IbsMeasure measure, PetscReal *value) {
  static PetscErrorCode (*const measures[])(IbsPoisson, Vec, double *) = {
      [IBS_MEASURE_INTEGRAL] = integral,         [IBS_MEASURE_ERROR_INTEGRAL] = error_integral,
      [IBS_MEASURE_ERROR_SOURCE] = error_source, [IBS_MEASURE_ERROR_PSI] = error_psi,
      [IBS_MEASURE_ERROR_HF] = error_spread,     [IBS_MEASURE_ERROR_ELINVHF] = error_image};
  PetscInt size;
  double sum;
  PetscCall(VecGetSize(f, &size));
  IBS_REQUIRE((unsigned)measure < (unsigned)IBS_LENGTH(measures) &&
                  size == poisson->operators->stencil.count,
              poisson->operators->comm, "an unknown measure, or a source of the wrong size");
  PetscCall(VecSum(f, &sum));
  *value = NAN; /* a maximum would pass over a NaN in f */
  if (isfinite(sum)) PetscCall(measures[measure](poisson, f, value));
  return IBS_SHARE(poisson->operators->comm, value, 1);
}
