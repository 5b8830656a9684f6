/* Cholesky and LU factors, by LAPACK on the first rank. */
#include "linalg/factor.h"

#include "linalg/product.h"

#include <cblas.h>
#include <lapacke.h>

struct IbsFactor_ {
  MPI_Comm comm;
  PetscInt n;
  void (*solve)(IbsFactor factor, double *x);
  /* These are on the first rank alone. */
  Mat storage;
  double *entries;    /* of `storage`: R, or L below the diagonal and U on and above it */
  lapack_int *pivots; /* of LU: row i was swapped with row pivots[i] - 1 */
};

/* LAPACK leaves the strict lower triangle alone, so a failed attempt can be undone from it. */
static PetscErrorCode factor_with_least_shift(Mat A, double *shift) {
  const PetscInt n = ibs_dense_rows(A);
  const double largest = ibs_dense_largest_diagonal(A);
  double *a = ibs_dense_column(A, 0), *diagonal;
  PetscCall(ibs_event_begin(IBS_EVENT_FACTOR));
  PetscCall(PetscMalloc1(n, &diagonal));
  cblas_dcopy(n, a, n + 1, diagonal, 1);
  bool hopeless = false;
  *shift = 0;
  while (!hopeless && LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'U', n, a, n) != 0) {
    *shift = fmax(10 * *shift, 10 * DBL_EPSILON * largest);
    hopeless = !(*shift < largest);
    ibs_dense_mirror_lower(A);
    for (PetscInt k = 0; k < n; k++) a[(size_t)k * (n + 1)] = diagonal[k] + *shift;
  }
  PetscCall(PetscFree(diagonal));
  PetscCall(ibs_event_end(IBS_EVENT_FACTOR));
  PetscCheck(!hopeless, PETSC_COMM_SELF, PETSC_ERR_MAT_CH_ZRPVT,
             "a matrix that should be positive semidefinite is not");
  return 0;
}

/* The solves use BLAS and not LAPACK's own, which would wake OpenBLAS's threads. Those then spin,
 * and compete with OpenMP's for the rest of a time step. */
static void solve_cholesky(IbsFactor factor, double *x) {
  const PetscInt n = factor->n;
  cblas_dtrsv(CblasColMajor, CblasUpper, CblasTrans, CblasNonUnit, n, factor->entries, n, x, 1);
  cblas_dtrsv(CblasColMajor, CblasUpper, CblasNoTrans, CblasNonUnit, n, factor->entries, n, x, 1);
}

/* x <- P^T x */
static void permute(IbsFactor factor, double *x) {
  for (PetscInt i = 0; i < factor->n; i++) {
    const double moved = x[factor->pivots[i] - 1];
    x[factor->pivots[i] - 1] = x[i];
    x[i] = moved;
  }
}

static void solve_lu(IbsFactor factor, double *x) {
  const PetscInt n = factor->n;
  permute(factor, x);
  cblas_dtrsv(CblasColMajor, CblasLower, CblasNoTrans, CblasUnit, n, factor->entries, n, x, 1);
  cblas_dtrsv(CblasColMajor, CblasUpper, CblasNoTrans, CblasNonUnit, n, factor->entries, n, x, 1);
}

static PetscErrorCode take_over(Mat *A, void (*solve)(IbsFactor, double *), IbsFactor *factor) {
  PetscCall(PetscNew(factor));
  **factor =
      (struct IbsFactor_){.comm = ibs_dense_comm(*A), .n = ibs_dense_rows(*A), .solve = solve};
  if (!ibs_is_first_rank((*factor)->comm)) return MatDestroy(A);
  (*factor)->storage = *A;
  (*factor)->entries = ibs_dense_column(*A, 0);
  *A = NULL;
  return 0;
}

PetscErrorCode ibs_factor_cholesky(Mat *A, double *shift, IbsFactor *factor) {
  MPI_Comm comm = ibs_dense_comm(*A);
  double added = 0;
  PetscCall(take_over(A, solve_cholesky, factor));
  const PetscErrorCode failed =
      IBS_ON_FIRST_RANK(comm, factor_with_least_shift((*factor)->storage, &added));
  if (failed) PetscCall(ibs_factor_destroy(factor));
  PetscCall(failed);
  PetscCall(IBS_SHARE(comm, &added, 1));
  if (shift) *shift = added;
  return 0;
}

static PetscErrorCode factor_with_pivots(IbsFactor factor, bool *singular) {
  const PetscInt n = factor->n;
  PetscCall(PetscMalloc1(n, &factor->pivots));
  PetscCall(ibs_event_begin(IBS_EVENT_FACTOR));
  *singular = LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, n, n, factor->entries, n, factor->pivots) != 0;
  return ibs_event_end(IBS_EVENT_FACTOR);
}

PetscErrorCode ibs_factor_lu(Mat *A, bool *singular, IbsFactor *factor) {
  MPI_Comm comm = ibs_dense_comm(*A);
  PetscCall(take_over(A, solve_lu, factor));
  PetscCall(IBS_ON_FIRST_RANK(comm, factor_with_pivots(*factor, singular)));
  return IBS_SHARE(comm, singular, 1);
}

PetscErrorCode ibs_factor_destroy(IbsFactor *factor) {
  if (!*factor) return 0;
  PetscCall(MatDestroy(&(*factor)->storage));
  PetscCall(PetscFree((*factor)->pivots));
  return PetscFree(*factor);
}

PetscErrorCode ibs_factor_solve(IbsFactor factor, double *x) {
  if (ibs_is_first_rank(factor->comm)) factor->solve(factor, x);
  return IBS_SHARE(factor->comm, x, factor->n);
}

/* A^T = U^T L^T P^T */
PetscErrorCode ibs_factor_multiply_transpose(IbsFactor factor, double *x) {
  const PetscInt n = factor->n;
  PetscCheck(factor->solve == solve_lu, PETSC_COMM_SELF, PETSC_ERR_SUP, "this needs LU factors");
  if (ibs_is_first_rank(factor->comm)) {
    permute(factor, x);
    cblas_dtrmv(CblasColMajor, CblasLower, CblasTrans, CblasUnit, n, factor->entries, n, x, 1);
    cblas_dtrmv(CblasColMajor, CblasUpper, CblasTrans, CblasNonUnit, n, factor->entries, n, x, 1);
  }
  return IBS_SHARE(factor->comm, x, n);
}

PetscErrorCode ibs_factor_expand(IbsFactor factor, Mat dense) {
  const PetscInt n = factor->n;
  PetscCheck(factor->solve == solve_lu, PETSC_COMM_SELF, PETSC_ERR_SUP, "this needs LU factors");
  if (ibs_is_first_rank(factor->comm)) {
    double *entries = ibs_dense_column(dense, 0);
    PetscCall(PetscArraycpy(entries, factor->entries, (size_t)n * n));
    ibs_dense_zero_lower(dense);
    cblas_dtrmm(CblasColMajor, CblasLeft, CblasLower, CblasNoTrans, CblasUnit, n, n, 1,
                factor->entries, n, entries, n);
    LAPACKE_dlaswp_work(LAPACK_COL_MAJOR, n, entries, n, 1, n, factor->pivots, -1);
  }
  return ibs_dense_share(dense);
}

PetscErrorCode ibs_factor_bound_smallest(IbsFactor factor, double *bound) {
  const PetscInt n = factor->n;
  PetscCheck(factor->solve == solve_cholesky, PETSC_COMM_SELF, PETSC_ERR_SUP,
             "this needs a Cholesky factor");
  *bound = 0;
  /* LAPACK estimates 1 / (|A|_1 |A^-1|_1), and is told that |A|_1 is 1. */
  if (ibs_is_first_rank(factor->comm))
    LAPACKE_dpocon(LAPACK_COL_MAJOR, 'U', n, factor->entries, n, 1, bound);
  return IBS_SHARE(factor->comm, bound, 1);
}

PetscErrorCode ibs_dense_cholesky_triangle(Mat A, double *shift) {
  MPI_Comm comm = ibs_dense_comm(A);
  PetscCall(IBS_ON_FIRST_RANK(comm, factor_with_least_shift(A, shift)));
  PetscCall(IBS_SHARE(comm, shift, 1));
  ibs_dense_zero_lower(A);
  return ibs_dense_share(A);
}
