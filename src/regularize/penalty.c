/* From a penalty's Mat D to its null space N, and to the triangle R of the QR of D over c N^T. */
#include "regularize/penalty.h"

#include "linalg/assemble.h"
#include "linalg/decompose.h"
#include "linalg/factor.h"

/* The default: differences of neighbouring entries, which do not see low powers of the index. */
static PetscErrorCode create_differences(IbsRegularizer problem, int order, Mat *D, Mat *null) {
  static const double stencils[IBS_PENALTIES][IBS_PENALTIES] = {{1}, {-1, 1}, {1, -2, 1}};
  const PetscInt n = problem->n;
  PetscCall(ibs_dense_create(problem->comm, n - order, n, D));
  for (PetscInt row = 0; row < n - order; row++)
    for (int i = 0; i <= order; i++) ibs_dense_add_entry(*D, row, row + i, stencils[order][i]);
  PetscCall(ibs_dense_create_whole(problem->comm, n, order, null));
  for (int power = 0; power < order; power++) {
    double *column = ibs_dense_column(*null, power);
    for (PetscInt i = 0; i < n; i++) column[i] = pow(i, power);
  }
  return 0;
}

/* A copy of D with zeros below it, to make up this many rows. */
static PetscErrorCode pad_rows(MPI_Comm comm, Mat D, PetscInt rows, Mat *padded) {
  PetscCall(ibs_dense_create(comm, rows, ibs_dense_columns(D), padded));
  return ibs_dense_copy(D, *padded);
}

static PetscErrorCode copy_null_space(IbsRegularizer problem, MatNullSpace space, Mat *null) {
  PetscBool has_constant;
  const Vec *vectors;
  PetscInt count;
  PetscCall(MatNullSpaceGetVecs(space, &has_constant, &count, &vectors));
  PetscCall(
      ibs_dense_create_whole(problem->comm, problem->n, has_constant ? count + 1 : count, null));
  for (PetscInt q = 0; q < count; q++)
    PetscCall(IbsVecGather(vectors[q], ibs_dense_column(*null, q)));
  if (!has_constant) return 0;
  double *constant = ibs_dense_column(*null, count);
  for (PetscInt i = 0; i < problem->n; i++) constant[i] = 1;
  return 0;
}

/* The right singular vectors of D whose singular values are round-off. */
static PetscErrorCode find_null_space(IbsRegularizer problem, Mat D, Mat *null) {
  const PetscInt n = problem->n, rows = PetscMax(n, ibs_dense_rows(D));
  PetscInt rank = 0;
  Mat padded, V;
  double *sigma;
  PetscCall(pad_rows(problem->comm, D, rows, &padded));
  PetscCall(PetscMalloc1(n, &sigma));
  PetscCall(ibs_dense_svd(&padded, sigma, NULL, &V));
  while (rank < n && sigma[rank] > ibs_roundoff(rows, n) * sigma[0]) rank++;
  PetscCall(ibs_dense_create_whole(problem->comm, n, n - rank, null));
  for (PetscInt j = rank; j < n; j++) ibs_dense_get_column(V, j, ibs_dense_column(*null, j - rank));
  PetscCall(PetscFree(sigma));
  return MatDestroy(&V);
}

/* Dense copies of D and of a basis of its null space, both acting on the unweighted f. */
static PetscErrorCode gather(IbsRegularizer problem, int order, Mat *D, Mat *null) {
  MatNullSpace space;
  if (!problem->penalty[order]) return create_differences(problem, order, D, null);
  PetscCall(ibs_dense_assemble(problem->penalty[order], D));
  PetscCall(MatGetNullSpace(problem->penalty[order], &space));
  return space ? copy_null_space(problem, space, null) : find_null_space(problem, *D, null);
}

/* Makes D act on x, and the null space orthonormal in x, by Gram and Schmidt's process. */
static PetscErrorCode weigh(IbsRegularizer problem, Mat D, Mat null) {
  const PetscInt n = problem->n;
  double *inverse;
  PetscCall(PetscMalloc1(n, &inverse));
  for (PetscInt j = 0; j < n; j++) inverse[j] = 1 / problem->root[j];
  ibs_dense_scale_diagonal(D, NULL, inverse);
  PetscCall(PetscFree(inverse));
  ibs_dense_scale_diagonal(null, problem->root, NULL);
  for (PetscInt q = 0; q < ibs_dense_columns(null); q++) {
    double *column = ibs_dense_column(null, q);
    for (PetscInt earlier = 0; earlier < q; earlier++) {
      const double *other = ibs_dense_column(null, earlier);
      ibs_array_axpy(n, -ibs_array_dot(n, other, column), other, column);
    }
    ibs_array_scale(n, 1 / ibs_array_norm(n, column), column);
  }
  return ibs_dense_share(null);
}

/* Whether |D N| is round-off beside `size`, which is |D|. Half the digits leave room for a null
 * space that a user has computed. */
static PetscErrorCode annihilates(Mat D, Mat null, double size, bool *answer) {
  Mat image;
  PetscCall(ibs_dense_create_product(D, IBS_AS_IS, null, &image));
  *answer = ibs_dense_norm_frobenius(image) <= 1e-8 * size;
  return MatDestroy(&image);
}

static PetscErrorCode is_invertible(Mat triangle, bool *answer) {
  const double negligible = DBL_EPSILON * ibs_dense_norm_frobenius(triangle);
  const PetscInt n = ibs_dense_columns(triangle);
  double *diagonal;
  PetscCall(PetscMalloc1(n, &diagonal));
  ibs_dense_get_diagonal(triangle, 0, diagonal);
  *answer = true;
  for (PetscInt j = 0; j < n; j++)
    if (fabs(diagonal[j]) <= 4 * negligible) *answer = false;
  return PetscFree(diagonal);
}

/* Any c gives the same solutions. One from the midst of D's spectrum keeps R well conditioned. */
static PetscErrorCode factor(IbsRegularizer problem, Mat D, IbsPenalty *penalty) {
  const PetscInt n = problem->n, rows = ibs_dense_rows(D), nulls = ibs_dense_columns(penalty->null);
  const double size = ibs_dense_norm_frobenius(D), c = size > 0 ? size / n : 1;
  bool fits, invertible = false;
  PetscCall(annihilates(D, penalty->null, size, &fits));
  PetscCall(pad_rows(problem->comm, D, PetscMax(n, rows + nulls), &penalty->triangle));
  for (PetscInt q = 0; q < nulls; q++) {
    const double *column = ibs_dense_column(penalty->null, q);
    for (PetscInt j = 0; j < n; j++)
      ibs_dense_add_entry(penalty->triangle, rows + q, j, c * column[j]);
  }
  PetscCall(ibs_dense_qr_triangle(&penalty->triangle));
  PetscCall(is_invertible(penalty->triangle, &invertible));
  fits = fits && invertible;
  PetscCall(IBS_SHARE(problem->comm, &fits, 1));
  IBS_REQUIRE(
      fits, problem->comm,
      "what is attached to the penalty is not its whole null space; mend it, or attach none");
  return 0;
}

PetscErrorCode ibs_penalty_factor(IbsRegularizer problem, int order, IbsPenalty *penalty) {
  Mat D = NULL;
  *penalty = (IbsPenalty){0};
  PetscErrorCode failed = gather(problem, order, &D, &penalty->null);
  if (!failed) failed = weigh(problem, D, penalty->null);
  if (!failed) failed = factor(problem, D, penalty);
  PetscCall(MatDestroy(&D));
  return failed;
}

PetscErrorCode ibs_penalty_destroy(IbsPenalty *penalty) {
  PetscCall(MatDestroy(&penalty->null));
  return MatDestroy(&penalty->triangle);
}
