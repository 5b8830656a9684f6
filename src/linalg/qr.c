/* The triangle R of A = Q R, by LAPACK's Householder reflections on the first rank. */
#include "linalg/factor.h"

#include "linalg/storage.h"

#include <cblas.h>
#include <lapacke.h>
#include <omp.h>

static PetscErrorCode factor_with_reflections(Mat A) {
  const PetscInt m = ibs_dense_rows(A), n = ibs_dense_columns(A);
  double *tau;
  PetscCall(PetscMalloc1(n, &tau));
  const int failed = LAPACKE_dgeqrf(LAPACK_COL_MAJOR, m, n, ibs_dense_column(A, 0), m, tau);
  PetscCall(PetscFree(tau));
  PetscCheck(!failed, PETSC_COMM_SELF, PETSC_ERR_LIB, "LAPACK's QR failed");
  return 0;
}

PetscErrorCode ibs_dense_qr_triangle(Mat *A) {
  const PetscInt n = ibs_dense_columns(*A);
  PetscCall(IBS_ON_FIRST_RANK(ibs_dense_comm(*A), factor_with_reflections(*A)));
  PetscCall(ibs_dense_resize(A, n, n));
  ibs_dense_zero_lower(*A);
  return ibs_dense_share(*A);
}

/* Rows are added BLOCK_ROWS at a time, and LAPACK reflects PANEL columns at a time. */
enum { BLOCK_ROWS = 384, PANEL = 32, MOST_SHARES = 4 };

/* Replaces `triangle` by that of the QR of itself over `rows`, which may be triangular too. `work`
 * holds 2 PANEL n numbers. */
static void qr_update(PetscInt n, double *triangle, PetscInt count, bool triangular, double *rows,
                      double *work) {
  const PetscInt panel = PetscMin(PANEL, n);
  LAPACKE_dtpqrt_work(LAPACK_COL_MAJOR, count, n, triangular ? n : 0, panel, triangle, n, rows,
                      count, work, panel, work + (size_t)PANEL * n);
}

/* Adds rows first ... end - 1. `work` holds a block of them as well. */
static void add_range(const IbsRowSource *source, PetscInt first, PetscInt end,
                      const IbsDeal *columns, double *triangle, double *work) {
  const PetscInt n = columns->size;
  PetscInt list[BLOCK_ROWS];
  double *block = work + 2 * (size_t)PANEL * n;
  for (PetscInt row = first; row < end; row += BLOCK_ROWS) {
    const PetscInt count = PetscMin(BLOCK_ROWS, end - row);
    for (PetscInt i = 0; i < count; i++) list[i] = row + i;
    source->fill(source->context, &(IbsBlock){.rows = count,
                                              .columns = n,
                                              .row = list,
                                              .column = columns->index,
                                              .entries = block,
                                              .pitch = (size_t)count});
    qr_update(n, triangle, count, false, block, work);
  }
}

/* The first shares each take one of the rows that are left over. */
static PetscInt first_of_share(PetscInt rows, int share, int shares) {
  return share * (rows / shares) + PetscMin(share, rows % shares);
}

/* LAPACK's QR gains little from threads. So each thread reduces its share of the rows to a triangle
 * of its own, and those are then stacked and reduced. This is the tall and skinny QR, TSQR. */
static PetscErrorCode add_in_shares(Mat R, const IbsRowSource *source) {
  const IbsDeal *columns = &ibs_storage(R)->columns;
  const PetscInt n = columns->size;
  const size_t work_size = (size_t)(BLOCK_ROWS + 2 * PANEL) * n, triangle_size = (size_t)n * n;
  const int most_shares = PetscMin(omp_get_max_threads(), MOST_SHARES);
  const int shares = PetscClipInterval((int)(source->count / n), 1, most_shares);
  double *work, *triangles[MOST_SHARES] = {ibs_dense_column(R, 0)};
  PetscCall(ibs_allocate_aligned(shares * work_size + (shares - 1) * triangle_size, &work));
  for (int s = 1; s < shares; s++)
    triangles[s] = work + shares * work_size + (s - 1) * triangle_size;

  /* OpenBLAS must not start threads inside ours. Its OpenMP build sees to that by itself. */
  const int blas_threads = openblas_get_num_threads();
  const bool has_own_pool = shares > 1 && openblas_get_parallel() == OPENBLAS_THREAD;
  if (has_own_pool) openblas_set_num_threads(1);
#pragma omp parallel for num_threads(shares) if (shares > 1)
  for (int s = 0; s < shares; s++) {
    const PetscInt first = first_of_share(source->count, s, shares);
    const PetscInt end = first_of_share(source->count, s + 1, shares);
    add_range(source, first, end, columns, triangles[s], work + s * work_size);
  }
  if (has_own_pool) openblas_set_num_threads(blas_threads);

  for (int s = 1; s < shares; s++) qr_update(n, triangles[0], n, true, triangles[s], work);
  free(work);
  return 0;
}

PetscErrorCode ibs_dense_qr_add_rows(Mat R, const IbsRowSource *source) {
  PetscCall(IBS_ON_FIRST_RANK(ibs_dense_comm(R), add_in_shares(R, source)));
  return ibs_dense_share(R);
}
