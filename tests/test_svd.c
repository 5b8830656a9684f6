/* The singular values and the eigenvalues of dense matrices, and their vectors. */
#include "dense.h"

/* Destroys U and V. */
static void expect_svd(Mat A, const double *sigma, Mat U, Mat V) {
  U = gathered(U);
  V = gathered(V);
  expect_orthonormal(U);
  expect_orthonormal(V);
  ibs_dense_scale_diagonal(U, NULL, sigma);
  expect_equal("A V", plain_product(A, false, V), U);
  OK(MatDestroy(&V));
}

TEST_BOTH(the_svd_of_any_shape_gives_a_v_equal_to_u_sigma) {
  const PetscInt shapes[][2] = {{N, N}, {LONG, N}, {N, LONG}, {1, N}, {N, 1}, {N, 0}, {2, 2}};
  for (int i = 0; i < LENGTH(shapes); i++) {
    const PetscInt m = shapes[i][0], n = shapes[i][1];
    Mat A = random_matrix(i, m, n), copy = first_ranks_copy(A), U, V;
    double sigma[N], alone[N];
    OK(ibs_dense_svd(&copy, sigma, &U, &V));
    expect_svd(A, sigma, U, V);
    OK(ibs_dense_svd(&A, alone, NULL, NULL));
    for (PetscInt j = 0; j < PetscMin(m, n); j++) {
      NEAR("without vectors", alone[j], sigma[j], tolerance);
      assert_true(sigma[j] > 0 && (j == 0 || sigma[j] <= sigma[j - 1]));
    }
  }
}

/* Forms the vectors of one side, and checks that getting one and projecting on all agree. */
static Mat form_and_compare(IbsSvd svd, IbsSide side, PetscInt length) {
  Mat vectors, x = random_matrix(5, length, 1), last = whole_copy(x);
  OK(ibs_svd_form_vectors(svd, side, &vectors));
  vectors = gathered(vectors);
  const PetscInt count = ibs_dense_columns(vectors);
  Mat products = random_matrix(6, count, 1), column;
  OK(ibs_svd_project(svd, side, at(x, 0, 0), at(products, 0, 0)));
  expect_equal("projection", products, plain_product(vectors, true, x));
  OK(ibs_svd_get_vector(svd, side, count - 1, at(last, 0, 0)));
  OK(ibs_dense_borrow_columns(vectors, count - 1, 1, &column));
  expect_equal("one vector", last, column);
  OK(MatDestroy(&x));
  return vectors;
}

/* Entry (i, j) of matrices whose merges are plain, rotate pairs of equal poles, drop most of
 * them or all, or rotate a long chain of them. */
static double awkward(int kind, PetscInt i, PetscInt j) {
  if (kind == 0) return scattered(1, i, j) / 4;
  if (kind == 1) return j == i ? 1 : j == i + 1 ? -0.5 : 0;
  if (kind == 2) return scattered(1, i % 5, j % 7) / 4;
  if (kind == 4) return j == i ? 1 : j != i + 1 ? 0 : i == N / 2 ? 0.5 : 3e-14;
  return 0;
}

/* The sizes give trees of no merge, of one, and of three levels or more. Two ranks form the
 * vectors of the largest in two rounds. */
TEST_BOTH(vectors_that_are_kept_as_a_product_are_singular_vectors) {
  enum { MOST = 262 };
  const PetscInt shapes[][3] = {{25, 25, 0},     {26, 31, 0}, {MOST, 259, 0},
                                {111, 139, 0},   {N, N, 4},   {111, 111, 1},
                                {LONG, LONG, 2}, {N, N, 3},   {1, 1, 0}};
  for (int s = 0; s < LENGTH(shapes); s++) {
    const PetscInt m = shapes[s][0], n = shapes[s][1];
    Mat A = random_matrix(1, m, n);
    double sigma[MOST];
    IbsSvd svd;
    for (PetscInt k = 0; k < m * n; k++)
      *at(A, k % m, k / m) = awkward((int)shapes[s][2], k % m, k / m);
    Mat copy = first_ranks_copy(A);
    OK(ibs_svd_create(&copy, sigma, &svd));
    Mat U = form_and_compare(svd, IBS_LEFT, m), V = form_and_compare(svd, IBS_RIGHT, n);
    expect_svd(A, sigma, U, V);
    OK(ibs_svd_destroy(&svd));
    OK(MatDestroy(&A));
  }
}

/* The first is singular, and the second is not even semidefinite. */
TEST_BOTH(any_symmetric_matrix_has_its_eigenvectors) {
  for (int kind = 0; kind < 2; kind++) {
    Mat A = gram_matrix(5, N);
    double values[N];
    for (PetscInt k = 0; k < N; k++) *at(A, k, k) -= 3 * kind;
    Mat Q = first_ranks_copy(A);
    OK(ibs_dense_eigen(Q, values));
    NEAR("the repeated one", values[5], -3 * kind, tolerance);
    Q = gathered(Q);
    expect_svd(A, values, whole_copy(Q), Q);
    OK(MatDestroy(&A));
  }
}

/* B, with ones on and under its diagonal, has the singular values 2 cos(j pi / (2 N + 1)). */
TEST_BOTH(a_bidiagonal_matrix_and_its_square_have_their_known_values) {
  double diagonal[N], below[N], values[N];
  Mat B;
  OK(ibs_dense_create_whole(WORLD, N, N, &B));
  for (PetscInt j = 0; j < N; j++) {
    diagonal[j] = below[j] = ibs_is_first_rank(WORLD) ? 1 : NAN;
    *at(B, j, j) = *at(B, PetscMin(j + 1, N - 1), j) = 1;
  }
  Mat A = plain_product(B, true, B), Q = first_ranks_copy(A);
  OK(ibs_bidiagonal_values(WORLD, N, diagonal, below));
  OK(ibs_dense_eigen(Q, values));
  Q = gathered(Q);
  for (PetscInt j = 0; j < N; j++) {
    const double sigma = 2 * cos((j + 1) * M_PI / (2 * N + 1));
    NEAR("singular value", diagonal[j], sigma, tolerance);
    NEAR("eigenvalue", values[j], sigma * sigma, tolerance);
  }
  expect_orthonormal(Q);
  Mat image = plain_product(A, false, Q);
  ibs_dense_scale_diagonal(Q, NULL, values);
  expect_equal("A Q", image, Q);
  OK(MatDestroy(&A));
  OK(MatDestroy(&B));
}

MAIN(T(vectors_that_are_kept_as_a_product_are_singular_vectors),
     T(any_symmetric_matrix_has_its_eigenvectors),
     T(the_svd_of_any_shape_gives_a_v_equal_to_u_sigma),
     T(a_bidiagonal_matrix_and_its_square_have_their_known_values))
