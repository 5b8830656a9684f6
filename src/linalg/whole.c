/* The routines of a whole matrix, by BLAS and LAPACK. */
#include "base/threads.h"
#include "linalg/routines.h"

#include <cblas.h>
#include <lapacke.h>

/* A matrix as BLAS takes it. */
#define OPERAND(A) ibs_dense_column(A, 0), ibs_storage(A)->pitch

static const enum CBLAS_TRANSPOSE transposition[] = {
    [IBS_AS_IS] = CblasNoTrans, [IBS_TRANSPOSED] = CblasTrans};
static const enum CBLAS_UPLO half[] = {[IBS_UPPER] = CblasUpper, [IBS_LOWER] = CblasLower};
static const enum CBLAS_DIAG diagonal[] = {[IBS_UPPER] = CblasNonUnit, [IBS_LOWER] = CblasUnit};

static void apply(Mat A, IbsTransposition how, PetscInt first, PetscInt count, double scale,
                  const double *x, double *y) {
  const IbsStorage *a = ibs_storage(A);
  cblas_dgemv(CblasColMajor, transposition[how], a->rows.size, count, scale,
              ibs_dense_column(A, first), a->pitch, x, 1, 1, y, 1);
}

static void apply_transposed_triangle(Mat T, IbsTriangle part, double *x) {
  cblas_dtrmv(CblasColMajor, half[part], CblasTrans, diagonal[part], ibs_dense_columns(T),
              OPERAND(T), x, 1);
}

/* LAPACK's own solves would wake OpenBLAS's threads. Those then spin, and compete with OpenMP's for
 * the rest of a time step. */
static void solve(Mat T, IbsTriangle part, IbsTransposition how, double *x) {
  cblas_dtrsv(CblasColMajor, half[part], transposition[how], diagonal[part], ibs_dense_columns(T),
              OPERAND(T), x, 1);
}

static void multiply(double scale, Mat A, IbsTransposition how, Mat B, Mat C) {
  cblas_dgemm(CblasColMajor, transposition[how], CblasNoTrans, ibs_dense_rows(C),
              ibs_dense_columns(C), ibs_dense_rows(B), scale, OPERAND(A), OPERAND(B), 1,
              OPERAND(C));
}

static void multiply_lower(Mat L, Mat B) {
  cblas_dtrmm(CblasColMajor, CblasLeft, CblasLower, CblasNoTrans, CblasUnit, ibs_dense_rows(B),
              ibs_dense_columns(B), 1, OPERAND(L), OPERAND(B));
}

static void divide(Mat T, IbsTriangle part, IbsSide side, Mat B) {
  cblas_dtrsm(CblasColMajor, side == IBS_LEFT ? CblasLeft : CblasRight, half[part], CblasNoTrans,
              diagonal[part], ibs_dense_rows(B), ibs_dense_columns(B), 1, OPERAND(T), OPERAND(B));
}

/* Sets a[i down + j across] = a[j down + i across] for i > j, in tiles that stay in cache. */
static void mirror(Mat A, IbsTriangle from) {
  enum { TILE = 32 };
  const PetscInt n = ibs_dense_rows(A);
  const size_t down = from == IBS_UPPER ? 1 : n, across = from == IBS_UPPER ? n : 1;
  double *a = ibs_dense_column(A, 0);
#pragma omp parallel for schedule(dynamic) if (n > 8 * TILE)
  for (PetscInt j0 = 0; j0 < n; j0 += TILE)
    for (PetscInt i0 = j0; i0 < n; i0 += TILE)
      for (PetscInt j = j0; j < PetscMin(j0 + TILE, n); j++)
        for (PetscInt i = PetscMax(i0, j + 1); i < PetscMin(i0 + TILE, n); i++)
          a[i * down + j * across] = a[j * down + i * across];
}

static bool cholesky(Mat A) {
  return LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'U', ibs_dense_rows(A), OPERAND(A)) == 0;
}

static PetscErrorCode lu(Mat A, int *pivots, bool *singular) {
  *singular = LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, ibs_dense_rows(A), ibs_dense_columns(A),
                                  OPERAND(A), pivots) != 0;
  return 0;
}

static PetscErrorCode check(int failed, const char *job) {
  PetscCheck(!failed, PETSC_COMM_SELF, PETSC_ERR_LIB, "LAPACK's %s failed (%d)", job, failed);
  return 0;
}

static PetscErrorCode qr(Mat A) {
  const PetscInt m = ibs_dense_rows(A), n = ibs_dense_columns(A);
  double *tau;
  PetscCall(PetscMalloc1(n, &tau));
  const int failed = LAPACKE_dgeqrf(LAPACK_COL_MAJOR, m, n, OPERAND(A), tau);
  PetscCall(PetscFree(tau));
  return check(failed, "QR");
}

static PetscErrorCode fold(Mat R, Mat rows) {
  const PetscInt n = ibs_dense_rows(R), panel = PetscMin(32, n);
  double *reflections, *work;
  PetscCall(PetscMalloc2((size_t)panel * n, &reflections, (size_t)panel * n, &work));
  const int failed = LAPACKE_dtpqrt_work(LAPACK_COL_MAJOR, ibs_dense_rows(rows), n, 0, panel,
                                         OPERAND(R), OPERAND(rows), reflections, panel, work);
  PetscCall(PetscFree2(reflections, work));
  return check(failed, "QR");
}

static PetscErrorCode bidiagonalize(Mat A, double *const tau[2]) {
  const PetscInt m = ibs_dense_rows(A), n = ibs_dense_columns(A);
  double *d, *e;
  PetscCall(PetscMalloc2(PetscMin(m, n), &d, PetscMin(m, n), &e));
  ibs_threads_review();
  const int failed =
      LAPACKE_dgebrd(LAPACK_COL_MAJOR, m, n, OPERAND(A), d, e, tau[IBS_LEFT], tau[IBS_RIGHT]);
  PetscCall(PetscFree2(d, e));
  return check(failed, "reduction to bidiagonal form");
}

/* A whole matrix reflects single vectors. With the least workspace LAPACK applies one reflection at
 * a time, which is the fastest way for those. */
static PetscErrorCode reflect(Mat A, IbsSide side, const double *tau, IbsTransposition how, Mat C) {
  const PetscInt columns = ibs_dense_columns(C);
  const PetscInt other_side = side == IBS_LEFT ? ibs_dense_columns(A) : ibs_dense_rows(A);
  double *work;
  PetscCall(PetscMalloc1(columns, &work));
  const int failed = LAPACKE_dormbr_work(LAPACK_COL_MAJOR, side == IBS_LEFT ? 'Q' : 'P', 'L',
                                         how == IBS_AS_IS ? 'N' : 'T', ibs_dense_rows(C), columns,
                                         other_side, OPERAND(A), tau, OPERAND(C), work, columns);
  PetscCall(PetscFree(work));
  return check(failed, "reflection");
}

const IbsRoutines ibs_routines_whole = {
    .apply = apply,
    .apply_transposed_triangle = apply_transposed_triangle,
    .solve = solve,
    .multiply = multiply,
    .multiply_lower = multiply_lower,
    .divide = divide,
    .mirror = mirror,
    .cholesky = cholesky,
    .lu = lu,
    .qr = qr,
    .fold = fold,
    .bidiagonalize = bidiagonalize,
    .reflect = reflect,
};
