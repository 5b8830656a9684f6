/* ScaLAPACK's own SVD finds its vectors by QR iteration, which is many times slower than the rest.
 * Its fast eigensolver has every rank repeat the same decisions, and trusts them to agree. So only
 * its reflections are used, for either job. */
#include "linalg/svd.h"

#include "linalg/array.h"
#include "linalg/bidiagonal.h"
#include "linalg/routines.h"

struct IbsSvd_ {
  Mat A; /* the reflections */
  double *tau[2];
  PetscInt length[2], count;
  IbsBidiagonal tree;
};

/* The B of a wide matrix is lower bidiagonal. The tree is then that of B^T, whose sides are the
 * other way round. */
static bool is_wide(IbsSvd svd) {
  return svd->length[IBS_LEFT] < svd->length[IBS_RIGHT];
}

static IbsSide side_of_tree(IbsSvd svd, IbsSide side) {
  return is_wide(svd) == (side == IBS_LEFT) ? IBS_RIGHT : IBS_LEFT;
}

/* The values come from another method than the tree's, which keeps the small ones to every digit.
 * `tree` may be NULL. */
static PetscErrorCode decompose_bidiagonal(MPI_Comm comm, PetscInt n, double *diagonal,
                                           double *beside, IbsBidiagonal *tree) {
  if (tree) PetscCall(ibs_bidiagonal_create(comm, n, diagonal, beside, tree));
  return ibs_bidiagonal_values(comm, n, diagonal, beside);
}

static PetscErrorCode decompose(IbsSvd svd, bool with_vectors, double *sigma) {
  Mat A = svd->A;
  double *beside;
  PetscCall(IBS_COMPUTE(A, ibs_routines(A)->bidiagonalize(A, svd->tau)));
  PetscCall(PetscMalloc1(svd->count, &beside));
  ibs_dense_get_diagonal(A, 0, sigma);
  ibs_dense_get_diagonal(A, is_wide(svd) ? -1 : 1, beside);
  const PetscErrorCode failed = decompose_bidiagonal(ibs_dense_comm(A), svd->count, sigma, beside,
                                                     with_vectors ? &svd->tree : NULL);
  PetscCall(PetscFree(beside));
  return failed;
}

PetscErrorCode ibs_svd_create(Mat *A, double *sigma, IbsSvd *svd) {
  const PetscInt m = ibs_dense_rows(*A), n = ibs_dense_columns(*A), count = PetscMin(m, n);
  IbsSvd made;
  PetscCall(PetscNew(&made));
  *made = (struct IbsSvd_){.A = *A, .length = {[IBS_LEFT] = m, [IBS_RIGHT] = n}, .count = count};
  *A = NULL;
  PetscCall(PetscCalloc2(count, &made->tau[IBS_LEFT], count, &made->tau[IBS_RIGHT]));
  const PetscErrorCode failed = decompose(made, svd != NULL, sigma);
  if (failed || !svd) PetscCall(ibs_svd_destroy(&made));
  if (svd) *svd = made;
  return failed;
}

PetscErrorCode ibs_svd_destroy(IbsSvd *svd) {
  if (!*svd) return 0;
  PetscCall(MatDestroy(&(*svd)->A));
  PetscCall(PetscFree2((*svd)->tau[IBS_LEFT], (*svd)->tau[IBS_RIGHT]));
  PetscCall(ibs_bidiagonal_destroy(&(*svd)->tree));
  return PetscFree(*svd);
}

static PetscErrorCode reflect(IbsSvd svd, IbsSide side, IbsTransposition how, Mat C) {
  PetscCall(IBS_COMPUTE(C, ibs_routines(C)->reflect(svd->A, side, svd->tau[side], how, C)));
  return ibs_dense_share(C);
}

static PetscErrorCode reflect_array(IbsSvd svd, IbsSide side, IbsTransposition how,
                                    const double *in, double *out) {
  Mat column;
  PetscCall(ibs_dense_create_like(svd->A, svd->length[side], 1, &column));
  ibs_dense_set_column(column, 0, in);
  PetscCall(reflect(svd, side, how, column));
  ibs_dense_get_column(column, 0, out);
  return MatDestroy(&column);
}

PetscErrorCode ibs_svd_get_vector(IbsSvd svd, IbsSide side, PetscInt j, double *vector) {
  const PetscInt length = svd->length[side];
  for (PetscInt i = 0; i < length; i++) vector[i] = i == j ? 1 : 0;
  PetscCall(ibs_bidiagonal_apply(svd->tree, side_of_tree(svd, side), IBS_AS_IS, 1, vector, length));
  return reflect_array(svd, side, IBS_AS_IS, vector, vector);
}

PetscErrorCode ibs_svd_project(IbsSvd svd, IbsSide side, const double *x, double *products) {
  double *reflected;
  PetscCall(PetscMalloc1(svd->length[side], &reflected));
  PetscCall(reflect_array(svd, side, IBS_TRANSPOSED, x, reflected));
  ibs_array_copy(svd->count, reflected, products);
  PetscCall(PetscFree(reflected));
  PetscCall(ibs_bidiagonal_apply(svd->tree, side_of_tree(svd, side), IBS_TRANSPOSED, 1, products,
                                 svd->count));
  return IBS_SHARE(ibs_dense_comm(svd->A), products, svd->count);
}

/* Fills the leading rows of `vectors` with one side of the tree. In each round, every rank forms a
 * panel of columns, and they pass those round. */
static PetscErrorCode write_out(IbsBidiagonal tree, IbsSide side, Mat vectors) {
  enum { WIDTH = 128 };
  MPI_Comm comm = ibs_dense_comm(vectors);
  const PetscInt length = ibs_dense_rows(vectors), count = ibs_dense_columns(vectors);
  double *own, *received;
  int rank, ranks;
  PetscCallMPI(MPI_Comm_rank(comm, &rank));
  PetscCallMPI(MPI_Comm_size(comm, &ranks));
  PetscCall(PetscMalloc2((size_t)length * WIDTH, &own, length, &received));
  for (PetscInt round = 0; round < count; round += ranks * WIDTH) {
    const PetscInt first = round + rank * WIDTH, width = PetscMin(WIDTH, count - first);
    PetscCall(PetscArrayzero(own, (size_t)length * WIDTH));
    for (PetscInt j = 0; j < width; j++) own[(size_t)j * length + first + j] = 1;
    if (width > 0) PetscCall(ibs_bidiagonal_apply(tree, side, IBS_AS_IS, width, own, length));
    for (PetscInt j = round; j < PetscMin(count, round + ranks * WIDTH); j++) {
      const int owner = (int)((j - round) / WIDTH);
      double *column = owner == rank ? own + (size_t)(j - first) * length : received;
      PetscCallMPI(MPI_Bcast(column, (int)length, MPI_DOUBLE, owner, comm));
      ibs_dense_set_column(vectors, j, column);
    }
  }
  return PetscFree2(own, received);
}

PetscErrorCode ibs_svd_form_vectors(IbsSvd svd, IbsSide side, Mat *vectors) {
  PetscCall(ibs_dense_create_like(svd->A, svd->length[side], svd->count, vectors));
  PetscCall(write_out(svd->tree, side_of_tree(svd, side), *vectors));
  return reflect(svd, side, IBS_AS_IS, *vectors);
}

/* Finds the upper bidiagonal B with B^T B = T + shift I, or returns false if there is none. T has
 * the diagonal d, and e beside it. */
static bool factor_tridiagonal(PetscInt n, const double *d, const double *e, double shift,
                               double *diagonal, double *above) {
  for (PetscInt i = 0; i < n; i++) {
    const double pivot = d[i] + shift - (i > 0 ? above[i - 1] * above[i - 1] : 0);
    if (pivot <= 0) return false;
    diagonal[i] = sqrt(pivot);
    if (i + 1 < n) above[i] = e[i] / diagonal[i];
  }
  return true;
}

/* The eigenvectors of the tridiagonal T in A are the right singular vectors of its factor B. */
static PetscErrorCode diagonalize_tridiagonal(Mat A, double *values, IbsBidiagonal *tree) {
  const PetscInt n = ibs_dense_rows(A);
  double *d, *e, *above, shift = 0;
  PetscCall(PetscMalloc3(n, &d, n, &e, n, &above));
  ibs_dense_get_diagonal(A, 0, d);
  ibs_dense_get_diagonal(A, -1, e);
  const double norm = fmax(ibs_array_norm_max(n, d), ibs_array_norm_max(n - 1, e));
  while (!factor_tridiagonal(n, d, e, shift, values, above))
    shift = fmax(4 * shift, DBL_EPSILON * norm + DBL_MIN);
  const PetscErrorCode failed = decompose_bidiagonal(ibs_dense_comm(A), n, values, above, tree);
  for (PetscInt j = 0; j < n; j++) values[j] = values[j] * values[j] - shift;
  PetscCall(PetscFree3(d, e, above));
  PetscCall(failed);
  return IBS_SHARE(ibs_dense_comm(A), values, n);
}

PetscErrorCode ibs_svd_diagonalize(Mat A, double *values) {
  const PetscInt n = ibs_dense_rows(A);
  IbsBidiagonal tree;
  double *tau;
  Mat vectors;
  PetscCall(PetscCalloc1(n, &tau));
  PetscCall(ibs_routines(A)->tridiagonalize(A, tau));
  PetscCall(diagonalize_tridiagonal(A, values, &tree));
  PetscCall(ibs_dense_create_like(A, n, n, &vectors));
  PetscCall(write_out(tree, IBS_RIGHT, vectors));
  PetscCall(ibs_routines(A)->reflect_symmetric(A, tau, vectors));
  PetscCall(ibs_dense_copy(vectors, A));
  PetscCall(MatDestroy(&vectors));
  PetscCall(ibs_bidiagonal_destroy(&tree));
  return PetscFree(tau);
}
