/* LAPACK's dlasda builds the tree. LAPACK can apply only U^T and V from it, so the products are
 * made here. */
#include "linalg/bidiagonal.h"

#include "linalg/array.h"
#include "linalg/merge.h"

#include <cblas.h>
#include <lapacke.h>

/* LAPACKE has neither of these. */
void dlasdt_(const int *n, int *levels, int *nodes, int *middle, int *left, int *right,
             const int *leaf);
void dlasda_(const int *compact, const int *leaf, const int *n, const int *extra, double *d,
             double *e, double *u, const int *ldu, double *vt, int *k, double *difl, double *difr,
             double *z, double *poles, int *givptr, int *givcol, const int *ldgcol, int *perm,
             double *givnum, double *c, double *s, double *work, int *iwork, int *info);

enum { LEAF = 25 }; /* the most rows that are not divided further */

/* Each array has columns of n entries, and a node uses the rows that it has of B. */
struct IbsBidiagonal_ {
  int n, levels;
  size_t real_count, integer_count;
  double *reals; /* which the other arrays divide among them, as they do `integers` */
  int *integers;
  double *leaves[2];               /* U and V^T */
  double *z, *difl;                /* a column for each level */
  double *poles, *difr, *givnum;   /* two for each level */
  double *c, *s;                   /* an entry for each merge */
  int *perm, *givcol, *k, *givptr; /* one column a level, two, and an entry a merge */
  int *above;                      /* the rows above the middle one, for each merge */
  int *place;                      /* of the j-th largest value, among the root's */
};

static PetscErrorCode allocate(IbsBidiagonal tree) {
  const size_t n = (size_t)tree->n, levels = (size_t)tree->levels;
  double **reals[] = {&tree->leaves[IBS_LEFT],
                      &tree->leaves[IBS_RIGHT],
                      &tree->z,
                      &tree->difl,
                      &tree->poles,
                      &tree->difr,
                      &tree->givnum,
                      &tree->c,
                      &tree->s};
  const size_t real_columns[] = {LEAF,       LEAF + 1,   levels, levels, 2 * levels,
                                 2 * levels, 2 * levels, 1,      1};
  int **integers[] = {&tree->perm,   &tree->givcol, &tree->k,
                      &tree->givptr, &tree->above,  &tree->place};
  const size_t integer_columns[] = {levels, 2 * levels, 1, 1, 1, 1};
  for (int i = 0; i < IBS_LENGTH(reals); i++) tree->real_count += n * real_columns[i];
  for (int i = 0; i < IBS_LENGTH(integers); i++) tree->integer_count += n * integer_columns[i];
  PetscCall(PetscCalloc2(tree->real_count, &tree->reals, tree->integer_count, &tree->integers));
  for (size_t i = 0, used = 0; i < IBS_LENGTH(reals); used += n * real_columns[i++])
    *reals[i] = tree->reals + used;
  for (size_t i = 0, used = 0; i < IBS_LENGTH(integers); used += n * integer_columns[i++])
    *integers[i] = tree->integers + used;
  return 0;
}

/* The merges need a norm of 1, and no zero on the diagonal. A lone leaf needs neither. */
static void scale(IbsBidiagonal tree, double *d, double *e) {
  const int n = tree->n;
  const double norm = fmax(DBL_MIN, fmax(ibs_array_norm_max(n, d), ibs_array_norm_max(n - 1, e)));
  for (int i = 0; i < n; i++) {
    e[i] /= norm;
    d[i] /= norm;
    if (tree->levels > 0) d[i] = copysign(fmax(fabs(d[i]), DBL_EPSILON / 2), d[i]);
  }
}

static PetscErrorCode rank_values(IbsBidiagonal tree, const double *values) {
  PetscInt *rising;
  PetscCall(PetscMalloc1(tree->n, &rising));
  for (int j = 0; j < tree->n; j++) rising[j] = j;
  PetscCall(PetscSortRealWithPermutation(tree->n, values, rising));
  for (int j = 0; j < tree->n; j++) tree->place[j] = (int)rising[tree->n - 1 - j];
  return PetscFree(rising);
}

static PetscErrorCode conquer(IbsBidiagonal tree, const double *diagonal, const double *above) {
  const int n = tree->n, yes = 1, no = 0, leaf = LEAF;
  double *d, *e, *work;
  int *integer_work, info;
  PetscCall(PetscCalloc4(n, &d, n, &e, 6 * (size_t)n + (LEAF + 1) * (LEAF + 1), &work,
                         7 * (size_t)n, &integer_work));
  ibs_array_copy(n, diagonal, d);
  ibs_array_copy(n - 1, above, e);
  scale(tree, d, e);
  for (size_t i = 0; i < (size_t)n && tree->levels == 0; i++) /* a lone leaf starts from I */
    tree->leaves[IBS_LEFT][i * (n + 1)] = tree->leaves[IBS_RIGHT][i * (n + 1)] = 1;
  dlasda_(&yes, &leaf, &n, &no, d, e, tree->leaves[IBS_LEFT], &n, tree->leaves[IBS_RIGHT], tree->k,
          tree->difl, tree->difr, tree->z, tree->poles, tree->givptr, tree->givcol, &n, tree->perm,
          tree->givnum, tree->c, tree->s, work, integer_work, &info);
  PetscCall(rank_values(tree, d));
  PetscCall(PetscFree4(d, e, work, integer_work));
  PetscCheck(!info, PETSC_COMM_SELF, PETSC_ERR_LIB, "LAPACK's bidiagonal SVD failed (%d)", info);
  return 0;
}

static PetscErrorCode divide(IbsBidiagonal tree) {
  const int n = tree->n, leaf = LEAF;
  int *middle, *above, *below, merges = 0;
  PetscCall(PetscMalloc3(n, &middle, n, &above, n, &below));
  if (n > LEAF) dlasdt_(&n, &tree->levels, &merges, middle, above, below, &leaf);
  PetscCall(allocate(tree));
  PetscCall(PetscArraycpy(tree->above, above, merges));
  return PetscFree3(middle, above, below);
}

PetscErrorCode ibs_bidiagonal_create(MPI_Comm comm, PetscInt n, const double *diagonal,
                                     const double *above, IbsBidiagonal *tree) {
  PetscCall(PetscNew(tree));
  (*tree)->n = (int)n;
  PetscCall(divide(*tree));
  const PetscErrorCode failed = IBS_ON_FIRST_RANK(comm, conquer(*tree, diagonal, above));
  if (failed) PetscCall(ibs_bidiagonal_destroy(tree));
  PetscCall(failed);
  PetscCall(IBS_SHARE(comm, (*tree)->reals, (*tree)->real_count));
  return IBS_SHARE(comm, (*tree)->integers, (*tree)->integer_count);
}

PetscErrorCode ibs_bidiagonal_destroy(IbsBidiagonal *tree) {
  if (*tree) PetscCall(PetscFree2((*tree)->reals, (*tree)->integers));
  return PetscFree(*tree);
}

/* Rows first ... first + size - 1 of B. All but the last node of a level have one more column. The
 * root is number 0, and the children of node i are 2 i + 1 and 2 i + 2. */
typedef struct {
  int number, level, first, size;
} Node;

/* LAPACK keeps the single entries of a level's merges from the last to the first. */
static IbsMerge merge_of(IbsBidiagonal tree, Node node) {
  const size_t n = (size_t)tree->n, one = node.level * n + node.first, two = one + node.level * n;
  const int slot = 3 * ((1 << node.level) - 1) - node.number;
  return (IbsMerge){.size = node.size,
                    .middle = tree->above[node.number],
                    .has_extra_column = node.first + node.size < tree->n,
                    .extra_cosine = tree->c[slot],
                    .extra_sine = tree->s[slot],
                    .rotations = tree->givptr[slot],
                    .rotated = {tree->givcol + two + n, tree->givcol + two},
                    .cosine = tree->givnum + two + n,
                    .sine = tree->givnum + two,
                    .source = tree->perm + one,
                    .coupled = tree->k[slot],
                    .z = tree->z + one,
                    .pole = tree->poles + two + n,
                    .value = tree->poles + two,
                    .from_pole = tree->difl + one,
                    .from_next_pole = tree->difr + two};
}

static void apply_leaf(IbsBidiagonal tree, Node node, const IbsMergeJob *job) {
  const bool right = job->side == IBS_RIGHT;
  const int size = node.size + (right && node.first + node.size < tree->n);
  const bool transposed = (job->how == IBS_TRANSPOSED) != right; /* V is kept as V^T */
  cblas_dgemm(CblasColMajor, transposed ? CblasTrans : CblasNoTrans, CblasNoTrans, size,
              job->columns, size, 1, tree->leaves[job->side] + node.first, tree->n, job->X,
              job->pitch, 0, job->work, size);
  for (size_t j = 0; j < (size_t)job->columns; j++)
    ibs_array_copy(size, job->work + j * size, job->X + j * job->pitch);
}

/* A node's vectors are its children's, side by side, times its merge's. */
/* NOLINTNEXTLINE(misc-no-recursion): the tree is only log n deep */
static void apply_node(IbsBidiagonal tree, Node node, const IbsMergeJob *whole) {
  IbsMergeJob job = *whole;
  job.X += node.first;
  if (node.level == tree->levels) {
    apply_leaf(tree, node, &job);
    return;
  }
  const IbsMerge merge = merge_of(tree, node);
  const Node upper = {.number = 2 * node.number + 1,
                      .level = node.level + 1,
                      .first = node.first,
                      .size = merge.middle};
  const Node lower = {.number = upper.number + 1,
                      .level = upper.level,
                      .first = node.first + merge.middle + 1,
                      .size = node.size - merge.middle - 1};
  if (job.how == IBS_AS_IS) ibs_merge_apply(&merge, &job);
  apply_node(tree, upper, whole);
  apply_node(tree, lower, whole);
  if (job.how == IBS_TRANSPOSED) ibs_merge_apply(&merge, &job);
}

/* From the order of the values to that of the root, or back. */
static void reorder(IbsBidiagonal tree, const IbsMergeJob *job) {
  for (size_t j = 0; j < (size_t)job->columns; j++) {
    double *x = job->X + j * job->pitch;
    ibs_array_copy(tree->n, x, job->work);
    for (int i = 0; i < tree->n; i++) {
      if (job->how == IBS_AS_IS) x[tree->place[i]] = job->work[i];
      if (job->how == IBS_TRANSPOSED) x[i] = job->work[tree->place[i]];
    }
  }
}

PetscErrorCode ibs_bidiagonal_apply(IbsBidiagonal tree, IbsSide side, IbsTransposition how,
                                    PetscInt columns, double *X, PetscInt pitch) {
  IbsMergeJob job = {.side = side, .how = how, .columns = (int)columns, .pitch = (int)pitch};
  job.X = X;
  PetscCall(PetscMalloc2((size_t)tree->n * columns, &job.work, (size_t)tree->n * IBS_MERGE_PANEL,
                         &job.panel));
  if (how == IBS_AS_IS) reorder(tree, &job);
  apply_node(tree, (Node){.size = tree->n}, &job);
  if (how == IBS_TRANSPOSED) reorder(tree, &job);
  return PetscFree2(job.work, job.panel);
}

static PetscErrorCode iterate_bidiagonal(PetscInt n, double *diagonal, double *below) {
  const int failed =
      LAPACKE_dbdsqr(LAPACK_COL_MAJOR, 'L', n, 0, 0, 0, diagonal, below, NULL, 1, NULL, 1, NULL, 1);
  PetscCheck(!failed, PETSC_COMM_SELF, PETSC_ERR_LIB, "LAPACK's bidiagonal SVD failed");
  return 0;
}

PetscErrorCode ibs_bidiagonal_values(MPI_Comm comm, PetscInt n, double *diagonal, double *below) {
  PetscCall(IBS_ON_FIRST_RANK(comm, iterate_bidiagonal(n, diagonal, below)));
  return IBS_SHARE(comm, diagonal, n);
}
