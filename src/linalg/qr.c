/* The triangle R of A = Q R, by Householder's reflections. */
#include "linalg/product.h"
#include "linalg/routines.h"
#include "linalg/skeleton.h"

#include <cblas.h>
#include <lapacke.h>
#include <omp.h>

PetscErrorCode ibs_dense_qr_triangle(Mat *A) {
  const PetscInt n = ibs_dense_columns(*A);
  PetscCall(IBS_COMPUTE(*A, ibs_routines(*A)->qr(*A)));
  PetscCall(ibs_dense_resize(A, n, n));
  ibs_dense_zero_lower(*A);
  return ibs_dense_share(*A);
}

/* Consecutive rows of a source, in the listed columns, or in all of them if there is no list. */
typedef struct {
  const IbsRowSource *source;
  PetscInt first, count;
  const PetscInt *column;
} Slice;

/* A thread adds BATCH rows at a time, and LAPACK reflects PANEL columns at a time. */
enum { BATCH = 384, PANEL = 32, MOST_SHARES = 4 };

/* The rows and columns of `block` are counted within the slice. */
static void fill_slice(const void *context, const IbsBlock *block) {
  const Slice *slice = context;
  PetscInt row[BATCH];
  for (PetscInt done = 0; done < block->rows; done += BATCH) {
    IbsBlock part = {.rows = PetscMin(BATCH, block->rows - done), .columns = 1, .row = row};
    for (PetscInt i = 0; i < part.rows; i++) row[i] = slice->first + block->row[done + i];
    for (PetscInt j = 0; j < block->columns; j++) {
      part.column = slice->column ? slice->column + block->column[j] : block->column + j;
      part.entries = block->entries + j * block->pitch + done;
      slice->source->fill(slice->source->context, &part);
    }
  }
}

/* Replaces `triangle` by that of the QR of itself over `rows`, which may be triangular too. `work`
 * holds 2 PANEL n numbers. */
static void qr_update(PetscInt n, double *triangle, PetscInt count, bool triangular, double *rows,
                      double *work) {
  const PetscInt panel = PetscMin(PANEL, n);
  LAPACKE_dtpqrt_work(LAPACK_COL_MAJOR, count, n, triangular ? n : 0, panel, triangle, n, rows,
                      count, work, panel, work + (size_t)PANEL * n);
}

/* Adds rows first ... end - 1 of the slice. `work` holds a batch of them as well. */
static void add_range(const Slice *slice, PetscInt first, PetscInt end, const IbsDeal *columns,
                      double *triangle, double *work) {
  PetscInt row[BATCH];
  IbsBlock batch = {.columns = columns->size,
                    .row = row,
                    .column = columns->index,
                    .entries = work + 2 * (size_t)PANEL * columns->size};
  for (; first < end; first += BATCH) {
    batch.rows = PetscMin(BATCH, end - first);
    batch.pitch = (size_t)batch.rows;
    for (PetscInt i = 0; i < batch.rows; i++) row[i] = first + i;
    fill_slice(slice, &batch);
    qr_update(batch.columns, triangle, batch.rows, false, batch.entries, work);
  }
}

/* The first shares each take one of the rows that are left over. */
static PetscInt first_of_share(PetscInt rows, int share, int shares) {
  return share * (rows / shares) + PetscMin(share, rows % shares);
}

/* LAPACK's QR gains little from threads. So each thread reduces its share of the rows to a triangle
 * of its own, and those are then stacked and reduced. This is the tall and skinny QR, TSQR. */
static PetscErrorCode add_in_shares(Mat R, const Slice *slice) {
  const IbsDeal *columns = &ibs_storage(R)->columns;
  const PetscInt n = columns->size;
  const size_t work_size = (size_t)(BATCH + 2 * PANEL) * n, triangle_size = (size_t)n * n;
  const int most_shares = PetscMin(omp_get_max_threads(), MOST_SHARES);
  const int shares = PetscClipInterval((int)(slice->count / n), 1, most_shares);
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
    const PetscInt first = first_of_share(slice->count, s, shares);
    const PetscInt end = first_of_share(slice->count, s + 1, shares);
    add_range(slice, first, end, columns, triangles[s], work + s * work_size);
  }
  if (has_own_pool) openblas_set_num_threads(blas_threads);

  for (int s = 1; s < shares; s++) qr_update(n, triangles[0], n, true, triangles[s], work);
  free(work);
  return 0;
}

/* Each batch costs messages for every column, so a spread triangle takes large ones. */
static PetscErrorCode add_in_batches(Mat R, const Slice *slice) {
  const PetscInt n = ibs_dense_rows(R), most = PetscMax(n / 4, 32 * ibs_storage(R)->rows.block);
  for (PetscInt done = 0; done < slice->count; done += most) {
    Slice batch = *slice;
    Mat rows;
    batch.first += done;
    batch.count = PetscMin(most, slice->count - done);
    PetscCall(ibs_dense_create_like(R, batch.count, n, &rows));
    PetscCall(ibs_dense_fill(rows, fill_slice, &batch));
    PetscCall(ibs_routines(R)->fold(R, rows));
    PetscCall(MatDestroy(&rows));
  }
  return 0;
}

static PetscErrorCode add_slice(Mat R, const Slice *slice) {
  if (ibs_dense_is_spread(R)) return add_in_batches(R, slice);
  return IBS_ON_FIRST_RANK(ibs_dense_comm(R), add_in_shares(R, slice));
}

/* Adds the rows R_S T in the place of those of `source`, where R_S is the skeleton's triangle. */
static PetscErrorCode add_by_skeleton(Mat R, const IbsRowSource *source,
                                      const IbsSkeleton *skeleton) {
  Mat small, rows;
  PetscCall(ibs_dense_create_like(R, skeleton->rank, skeleton->rank, &small));
  PetscCall(add_slice(
      small, &(Slice){.source = source, .count = source->count, .column = skeleton->column}));
  PetscCall(ibs_dense_create_product(small, IBS_AS_IS, skeleton->weights, &rows));
  PetscCall(MatDestroy(&small));
  PetscCall(IBS_COMPUTE(R, ibs_routines(R)->fold(R, rows)));
  return MatDestroy(&rows);
}

/* A skeleton errs by some 100 epsilon of its rows, so the largest rows are left out of it. It costs
 * about as much as adding n rows, and is not tried for fewer than 2 n. */
PetscErrorCode ibs_dense_qr_add_rows(Mat R, const IbsRowSource *source) {
  const PetscInt n = ibs_dense_rows(R);
  IbsSkeleton skeleton = {0};
  IbsRowSource smaller = *source;
  Slice rest = {.source = source, .count = source->count};
  smaller.count -= n / 4;
  if (n >= 16 && smaller.count >= 2 * n) PetscCall(ibs_skeleton_create(&smaller, R, &skeleton));
  if (skeleton.rank > 0) {
    PetscCall(add_by_skeleton(R, &smaller, &skeleton));
    rest.first = smaller.count;
    rest.count -= smaller.count;
  }
  PetscCall(ibs_skeleton_destroy(&skeleton));
  PetscCall(add_slice(R, &rest));
  return ibs_dense_share(R);
}
