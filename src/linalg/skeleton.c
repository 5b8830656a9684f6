/* A skeleton from a random sketch, by LU with partial pivoting.
 *
 * Each row of the sketch is a sum of rows of B with random signs, and every row of B is in one. So
 * a relation among the columns of the sketch holds for B too. The LU of the sketch's transpose
 * finds those relations. Its pivots are the skeleton, and the diagonal of U is the largest misfit
 * that each new row of the sketch shows. Once that has fallen to round-off, the later rows only
 * confirm the fit. */
#include "linalg/skeleton.h"

#include "linalg/array.h"
#include "linalg/routines.h"

/* Round-off leaves misfits of up to some 100 epsilon of the largest entry. */
static const double negligible = 256 * DBL_EPSILON;

/* The rows of the sketch that must confirm a fit, as a share of all. */
static const double confirming = 0.125;

typedef struct {
  const IbsRowSource *B;
  PetscInt size;
} Sketch;

/* A hash of the row, so that the sketch is the same on any number of ranks. */
static double random_sign(PetscInt row) {
  uint64_t bits = (uint64_t)row * 0x9E3779B97F4A7C15U;
  bits = (bits ^ bits >> 31) * 0xBF58476D1CE4E5B9U;
  return bits >> 63 ? -1 : 1;
}

/* Column j of the transposed sketch sums rows j, j + size, j + 2 size, ... of B. */
static void fill_sketch(const void *context, const IbsBlock *block) {
  enum { LENGTH = 128 };
  const Sketch *sketch = context;
  double entries[LENGTH * IBS_TILE];
  PetscInt row[IBS_TILE];
  for (PetscInt first = 0; first < block->rows; first += LENGTH) {
    IbsBlock part = {.columns = PetscMin(LENGTH, block->rows - first),
                     .row = row,
                     .column = block->row + first,
                     .entries = entries,
                     .pitch = IBS_TILE};
    for (PetscInt shift = 0; shift + block->column[0] < sketch->B->count; shift += sketch->size) {
      for (part.rows = 0; part.rows < block->columns; part.rows++) {
        row[part.rows] = shift + block->column[part.rows];
        if (row[part.rows] >= sketch->B->count) break;
      }
      sketch->B->fill(sketch->B->context, &part);
      for (PetscInt j = 0; j < part.rows; j++) {
        double *sum = block->entries + j * block->pitch + first;
        const double sign = random_sign(row[j]);
        for (PetscInt i = 0; i < part.columns; i++) sum[i] += sign * entries[i * IBS_TILE + j];
      }
    }
  }
}

static PetscErrorCode find_rank(Mat LU, PetscInt *rank) {
  const PetscInt size = ibs_dense_columns(LU);
  double *misfit;
  PetscCall(PetscMalloc1(size, &misfit));
  ibs_dense_get_diagonal(LU, 0, misfit);
  const double tolerance = negligible * ibs_array_norm_max(size, misfit);
  *rank = size;
  while (*rank > 0 && fabs(misfit[*rank - 1]) <= tolerance) --*rank;
  if (*rank > (1 - confirming) * size) *rank = 0;
  PetscCall(PetscFree(misfit));
  return IBS_SHARE(ibs_dense_comm(LU), rank, 1);
}

/* With the first `rank` columns of L as [L_1; L_2], the weights are T^T = P [I; L_2 L_1^-1]. */
static PetscErrorCode find_weights(Mat LU, const int *pivots, IbsSkeleton *skeleton) {
  const PetscInt n = ibs_dense_rows(LU), size = ibs_dense_columns(LU), rank = skeleton->rank;
  double *values;
  Mat L;
  PetscCall(ibs_dense_create_like(LU, n, rank, &L));
  PetscCall(ibs_dense_copy(LU, L));
  if (ibs_dense_computes(LU)) ibs_routines(LU)->divide(LU, IBS_LOWER, IBS_RIGHT, L);
  PetscCall(ibs_dense_share(L));
  PetscCall(ibs_dense_create_like(LU, rank, n, &skeleton->weights));
  PetscCall(PetscMalloc1(n, &values));
  for (PetscInt j = 0; j < rank; j++) {
    ibs_dense_get_column(L, j, values);
    for (PetscInt i = 0; i < rank; i++) values[i] = i == j ? 1 : 0;
    ibs_pivots_apply(size, pivots, IBS_AS_IS, values);
    ibs_dense_set_row(skeleton->weights, j, values);
  }
  PetscCall(PetscFree(values));
  return MatDestroy(&L);
}

static PetscErrorCode list_columns(PetscInt n, const int *pivots, IbsSkeleton *skeleton) {
  PetscCall(PetscMalloc1(n, &skeleton->column));
  for (PetscInt i = 0; i < n; i++) skeleton->column[i] = i;
  for (PetscInt i = 0; i < skeleton->rank; i++) {
    const PetscInt moved = skeleton->column[pivots[i] - 1];
    skeleton->column[pivots[i] - 1] = skeleton->column[i];
    skeleton->column[i] = moved;
  }
  return 0;
}

PetscErrorCode ibs_skeleton_create(const IbsRowSource *B, Mat model, IbsSkeleton *skeleton) {
  const PetscInt n = ibs_dense_columns(model);
  const Sketch sketch = {.B = B, .size = n / 2};
  bool singular;
  int *pivots;
  Mat LU;
  *skeleton = (IbsSkeleton){0};
  PetscCall(PetscMalloc1(sketch.size, &pivots));
  PetscCall(ibs_dense_create_like(model, n, sketch.size, &LU));
  PetscCall(ibs_dense_fill(LU, fill_sketch, &sketch));
  PetscCall(IBS_COMPUTE(LU, ibs_routines(LU)->lu(LU, pivots, &singular)));
  PetscCall(IBS_SHARE(ibs_dense_comm(LU), pivots, sketch.size));
  PetscCall(find_rank(LU, &skeleton->rank));
  if (skeleton->rank > 0) {
    PetscCall(list_columns(n, pivots, skeleton));
    PetscCall(find_weights(LU, pivots, skeleton));
  }
  PetscCall(PetscFree(pivots));
  return MatDestroy(&LU);
}

PetscErrorCode ibs_skeleton_destroy(IbsSkeleton *skeleton) {
  PetscCall(PetscFree(skeleton->column));
  return MatDestroy(&skeleton->weights);
}
