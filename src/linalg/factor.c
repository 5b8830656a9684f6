/* Cholesky and LU factors. */
#include "linalg/factor.h"

#include "linalg/product.h"
#include "linalg/routines.h"

#include <lapacke.h>

struct IbsFactor_ {
  MPI_Comm comm;
  PetscInt n;
  bool spread;
  /* R, or L below the diagonal and U on and above it. If whole, it is on the first rank alone. */
  Mat entries;
  int *pivots; /* of LU: row i was swapped with row pivots[i] - 1 */
};

static void set_diagonal(Mat A, const double *values, double shift) {
  const IbsStorage *a = ibs_storage(A);
  for (PetscInt k = 0; k < a->rows.size; k++) {
    double *entry = ibs_storage_find(a, k, k);
    if (entry) *entry = values[k] + shift;
  }
}

/* Cholesky leaves the strict lower triangle alone, so a failed attempt can be undone from it. */
static PetscErrorCode factor_with_least_shift(Mat A, double *shift) {
  const IbsRoutines *routines = ibs_routines(A);
  const double largest = ibs_dense_largest_diagonal(A);
  double *diagonal;
  PetscCall(ibs_event_begin(IBS_EVENT_FACTOR));
  PetscCall(PetscMalloc1(ibs_dense_rows(A), &diagonal));
  ibs_dense_get_diagonal(A, 0, diagonal);
  bool hopeless = false;
  *shift = 0;
  while (!hopeless && !routines->cholesky(A)) {
    *shift = fmax(10 * *shift, 10 * DBL_EPSILON * largest);
    hopeless = !(*shift < largest);
    routines->mirror(A, IBS_LOWER);
    set_diagonal(A, diagonal, *shift);
  }
  PetscCall(PetscFree(diagonal));
  PetscCall(ibs_event_end(IBS_EVENT_FACTOR));
  PetscCheck(!hopeless, PETSC_COMM_SELF, PETSC_ERR_MAT_CH_ZRPVT,
             "a matrix that should be positive semidefinite is not");
  return 0;
}

static PetscErrorCode take_over(Mat *A, IbsFactor *factor) {
  PetscCall(PetscNew(factor));
  **factor = (struct IbsFactor_){
      .comm = ibs_dense_comm(*A), .n = ibs_dense_rows(*A), .spread = ibs_dense_is_spread(*A)};
  if (!ibs_dense_computes(*A)) return MatDestroy(A);
  (*factor)->entries = *A;
  *A = NULL;
  return 0;
}

PetscErrorCode ibs_factor_cholesky(Mat *A, double *shift, IbsFactor *factor) {
  double added = 0;
  const PetscErrorCode failed = IBS_COMPUTE(*A, factor_with_least_shift(*A, &added));
  PetscCall(take_over(A, factor));
  if (failed) PetscCall(ibs_factor_destroy(factor));
  PetscCall(failed);
  PetscCall(IBS_SHARE((*factor)->comm, &added, 1));
  if (shift) *shift = added;
  return 0;
}

PetscErrorCode ibs_factor_lu(Mat *A, bool *singular, IbsFactor *factor) {
  int *pivots;
  PetscCall(PetscMalloc1(ibs_dense_rows(*A) + 1, &pivots));
  PetscCall(ibs_event_begin(IBS_EVENT_FACTOR));
  PetscCall(IBS_COMPUTE(*A, ibs_routines(*A)->lu(*A, pivots, singular)));
  PetscCall(ibs_event_end(IBS_EVENT_FACTOR));
  PetscCall(take_over(A, factor));
  (*factor)->pivots = pivots;
  return IBS_SHARE((*factor)->comm, singular, 1);
}

PetscErrorCode ibs_factor_destroy(IbsFactor *factor) {
  if (!*factor) return 0;
  PetscCall(MatDestroy(&(*factor)->entries));
  PetscCall(PetscFree((*factor)->pivots));
  return PetscFree(*factor);
}

PetscErrorCode ibs_factor_solve(IbsFactor factor, double *x) {
  Mat T = factor->entries;
  if (factor->spread) PetscCall(IBS_SHARE(factor->comm, x, factor->n));
  if (T && factor->pivots) {
    ibs_pivots_apply(factor->n, factor->pivots, IBS_TRANSPOSED, x);
    ibs_routines(T)->solve(T, IBS_LOWER, IBS_AS_IS, x);
  } else if (T) {
    ibs_routines(T)->solve(T, IBS_UPPER, IBS_TRANSPOSED, x);
  }
  if (T) ibs_routines(T)->solve(T, IBS_UPPER, IBS_AS_IS, x);
  return IBS_SHARE(factor->comm, x, factor->n);
}

/* A^T = U^T L^T P^T */
PetscErrorCode ibs_factor_multiply_transpose(IbsFactor factor, double *x) {
  Mat T = factor->entries;
  PetscCheck(factor->pivots, PETSC_COMM_SELF, PETSC_ERR_SUP, "this needs LU factors");
  if (factor->spread) PetscCall(IBS_SHARE(factor->comm, x, factor->n));
  if (T) {
    ibs_pivots_apply(factor->n, factor->pivots, IBS_TRANSPOSED, x);
    ibs_routines(T)->apply_transposed_triangle(T, IBS_LOWER, x);
    ibs_routines(T)->apply_transposed_triangle(T, IBS_UPPER, x);
  }
  return IBS_SHARE(factor->comm, x, factor->n);
}

/* `product` <- P L U, in the storage of the factors. */
static PetscErrorCode multiply_factors(IbsFactor factor, Mat product) {
  double *column;
  PetscCall(ibs_dense_copy(factor->entries, product));
  ibs_dense_zero_lower(product);
  ibs_routines(product)->multiply_lower(factor->entries, product);
  PetscCall(PetscMalloc1(factor->n, &column));
  for (PetscInt j = 0; j < factor->n; j++) {
    ibs_dense_get_column(product, j, column);
    ibs_pivots_apply(factor->n, factor->pivots, IBS_AS_IS, column);
    ibs_dense_set_column(product, j, column);
  }
  return PetscFree(column);
}

PetscErrorCode ibs_factor_expand(IbsFactor factor, Mat dense) {
  PetscCheck(factor->pivots, PETSC_COMM_SELF, PETSC_ERR_SUP, "this needs LU factors");
  PetscCheck(factor->spread == ibs_dense_is_spread(dense), PETSC_COMM_SELF, PETSC_ERR_SUP,
             "the matrix must be stored as the factored one was");
  PetscCall(IBS_COMPUTE(dense, multiply_factors(factor, dense)));
  return ibs_dense_share(dense);
}

/* LAPACK's estimator asks for products with the symmetric A^-1, until it sets `request` to 0. */
PetscErrorCode ibs_factor_bound_smallest(IbsFactor factor, double *bound) {
  const PetscInt n = factor->n;
  lapack_int *signs, request = 0, state[3] = {0};
  double *x, *work, norm = 0;
  PetscCheck(!factor->pivots, PETSC_COMM_SELF, PETSC_ERR_SUP, "this needs a Cholesky factor");
  PetscCall(PetscMalloc3(n, &x, n, &work, n, &signs));
  do {
    if (ibs_is_first_rank(factor->comm))
      LAPACKE_dlacn2_work(n, work, x, signs, &norm, &request, state);
    PetscCall(IBS_SHARE(factor->comm, &request, 1));
    if (request) PetscCall(ibs_factor_solve(factor, x));
  } while (request);
  *bound = norm > 0 ? 1 / norm : 0;
  PetscCall(PetscFree3(x, work, signs));
  return IBS_SHARE(factor->comm, bound, 1);
}

PetscErrorCode ibs_dense_cholesky_triangle(Mat A, double *shift) {
  PetscCall(IBS_COMPUTE(A, factor_with_least_shift(A, shift)));
  PetscCall(IBS_SHARE(ibs_dense_comm(A), shift, 1));
  ibs_dense_zero_lower(A);
  return ibs_dense_share(A);
}
