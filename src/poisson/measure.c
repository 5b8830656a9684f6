/* How far a source is from the exact one. Each IbsMeasure is a function and a row of a table. */
#include "base/share.h"
#include "linalg/array.h"
#include "poisson/poisson.h"

#include <omp.h>

/* Leaves f_exact in work[0], and f - f_exact in work[1]. */
static PetscErrorCode gather_difference(IbsPoisson poisson, Vec f) {
  PetscCall(IbsVecGather(poisson->f_exact, poisson->work[0]));
  PetscCall(IbsVecGather(f, poisson->work[1]));
  ibs_array_axpy(poisson->operators->points.count, -1, poisson->work[0], poisson->work[1]);
  return 0;
}

static PetscErrorCode integral(IbsPoisson poisson, Vec f, double *value) {
  const IbsPoints *points = poisson->operators->info.points;
  PetscCall(IbsVecGather(f, poisson->work[0]));
  *value = ibs_array_dot(points->count, poisson->work[0], points->ds);
  return 0;
}

static PetscErrorCode error_integral(IbsPoisson poisson, Vec f, double *value) {
  PetscCall(integral(poisson, f, value));
  *value = fabs(*value - poisson->exact.integral) / poisson->exact.magnitude;
  return 0;
}

static PetscErrorCode error_source(IbsPoisson poisson, Vec f, double *value) {
  const PetscInt n = poisson->operators->points.count;
  PetscCall(gather_difference(poisson, f));
  *value = ibs_array_norm_max(n, poisson->work[1]) / ibs_array_norm_max(n, poisson->work[0]);
  return 0;
}

/* The largest error over the largest size, when each rank has found those of its own rows. */
static PetscErrorCode relate_over_ranks(MPI_Comm comm, double error, double size, double *ratio) {
  double largest[2] = {error, size};
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, largest, 2, MPI_DOUBLE, MPI_MAX, comm));
  *ratio = largest[0] / largest[1];
  return 0;
}

/* Unless the exact field is kept, it is found a row at a time, to save the memory. */
static PetscErrorCode error_psi(IbsPoisson poisson, Vec f, double *value) {
  IbsOperators operators = poisson->operators;
  const size_t nx = (size_t)operators->info.grid.nx;
  double size = 0, error = 0, *rows;
  const double *kept;
  PetscCall(ibs_operators_need_field(operators));
  PetscCall(ibs_poisson_field(poisson, f, operators->field));
  PetscCall(ibs_event_begin(IBS_EVENT_EXACT));
  PetscCall(ibs_poisson_exact_field(poisson, &kept));
  PetscCall(PetscMalloc1(nx * omp_get_max_threads(), &rows));
#pragma omp parallel for schedule(dynamic, 8) reduction(max : size, error)
  for (size_t t = 0; t < operators->footprint.size / nx; t++) {
    double *row = rows + nx * omp_get_thread_num();
    if (!kept) ibs_poisson_exact_row(poisson, t, row);
    const double *exact = kept ? kept + t * nx : row;
    for (size_t i = 0; i < nx; i++) {
      size = PetscMax(size, fabs(exact[i]));
      error = PetscMax(error, fabs(operators->field[t * nx + i] - exact[i]));
    }
  }
  PetscCall(relate_over_ranks(operators->comm, error, size, value));
  PetscCall(PetscFree(rows));
  PetscCall(ibs_event_end(IBS_EVENT_EXACT));
  return 0;
}

/* The largest |h^d H f| on this rank's rows. `f` is overwritten. */
static double largest_spread(IbsOperators operators, double *f) {
  for (PetscInt k = 0; k < operators->points.count; k++) f[k] *= operators->points.measure[k];
  ibs_operators_spread(operators, f, operators->field);
  return ibs_array_norm_max((PetscInt)operators->footprint.size, operators->field);
}

static PetscErrorCode error_spread(IbsPoisson poisson, Vec f, double *value) {
  IbsOperators operators = poisson->operators;
  PetscCall(ibs_operators_need_field(operators));
  PetscCall(gather_difference(poisson, f));
  const double size = largest_spread(operators, poisson->work[0]);
  const double error = largest_spread(operators, poisson->work[1]);
  return relate_over_ranks(operators->comm, error, size, value);
}

static PetscErrorCode error_image(IbsPoisson poisson, Vec f, double *value) {
  double size;
  Vec image;
  if (!poisson->exact_image) {
    PetscCall(VecDuplicate(f, &poisson->exact_image));
    PetscCall(MatMult(poisson->A, poisson->f_exact, poisson->exact_image));
  }
  PetscCall(VecDuplicate(f, &image));
  PetscCall(MatMult(poisson->A, f, image));
  PetscCall(VecAXPY(image, -1, poisson->exact_image));
  PetscCall(VecNorm(image, NORM_INFINITY, value));
  PetscCall(VecNorm(poisson->exact_image, NORM_INFINITY, &size));
  *value /= size;
  PetscCall(VecDestroy(&image));
  return 0;
}

PetscErrorCode IbsPoissonMeasure(IbsPoisson poisson, Vec f, IbsMeasure measure, PetscReal *value) {
  static PetscErrorCode (*const measures[])(IbsPoisson, Vec, double *) = {
      [IBS_MEASURE_INTEGRAL] = integral,         [IBS_MEASURE_ERROR_INTEGRAL] = error_integral,
      [IBS_MEASURE_ERROR_SOURCE] = error_source, [IBS_MEASURE_ERROR_PSI] = error_psi,
      [IBS_MEASURE_ERROR_HF] = error_spread,     [IBS_MEASURE_ERROR_ELINVHF] = error_image};
  double sum;
  IBS_NOT_NULL(poisson);
  IBS_NOT_NULL(f);
  IBS_NOT_NULL(value);
  PetscCall(ibs_poisson_require_source(poisson, f));
  IBS_REQUIRE((unsigned)measure < (unsigned)IBS_LENGTH(measures), poisson->operators->comm,
              "unknown measure %d", (int)measure);
  PetscCall(VecSum(f, &sum));
  *value = NAN; /* a maximum would pass over a NaN in f */
  if (isfinite(sum)) PetscCall(measures[measure](poisson, f, value));
  return IBS_SHARE(poisson->operators->comm, value, 1);
}
