/* Identities of the dense layer, against plain loops. On several ranks, all but the first are given
 * spoilt input wherever only the first rank's should be read. */
#include "check.h"

#include "linalg/array.h"
#include "linalg/assemble.h"
#include "linalg/decompose.h"
#include "linalg/factor.h"
#include "linalg/product.h"
#include "linalg/shell.h"

enum { N = 37, LONG = 53 };

/* These sums have some 50 terms of order 1 to 10. */
static const double tolerance = 2e-12;

static double *at(Mat A, PetscInt i, PetscInt j) {
  return ibs_dense_column(A, j) + i;
}

static double scattered(int seed, PetscInt i, PetscInt j) {
  return sin(seed + 1.7 * i * i + 2.3 * j * j + 0.9 * i * j);
}

static Mat random_matrix(int seed, PetscInt m, PetscInt n) {
  Mat A;
  OK(ibs_dense_create(WORLD, m, n, &A));
  for (PetscInt j = 0; j < n; j++)
    for (PetscInt i = 0; i < m; i++) *at(A, i, j) = scattered(seed, i, j);
  return A;
}

/* A B, or A^T B */
static Mat plain_product(Mat A, bool transposed, Mat B) {
  const PetscInt rows = transposed ? ibs_dense_columns(A) : ibs_dense_rows(A);
  Mat C;
  OK(ibs_dense_create(WORLD, rows, ibs_dense_columns(B), &C));
  for (PetscInt j = 0; j < ibs_dense_columns(B); j++)
    for (PetscInt i = 0; i < rows; i++)
      for (PetscInt k = 0; k < ibs_dense_rows(B); k++)
        *at(C, i, j) += (transposed ? *at(A, k, i) : *at(A, i, k)) * *at(B, k, j);
  return C;
}

static Mat gram_matrix(PetscInt m, PetscInt n) {
  Mat B = random_matrix(1, m, n), G = plain_product(B, true, B);
  OK(MatDestroy(&B));
  return G;
}

static Mat first_ranks_copy(Mat A) {
  Mat copy;
  OK(ibs_dense_duplicate(A, &copy));
  if (!ibs_is_first_rank(WORLD)) ibs_dense_scale(copy, NAN);
  return copy;
}

/* Destroys both. */
static void expect_equal(const char *subject, Mat A, Mat B) {
  assert_int_equal(ibs_dense_rows(A), ibs_dense_rows(B));
  assert_int_equal(ibs_dense_columns(A), ibs_dense_columns(B));
  for (PetscInt j = 0; j < ibs_dense_columns(A); j++)
    for (PetscInt i = 0; i < ibs_dense_rows(A); i++)
      NEAR(subject, *at(A, i, j), *at(B, i, j), tolerance);
  OK(MatDestroy(&A));
  OK(MatDestroy(&B));
}

static void expect_orthonormal(Mat Q) {
  Mat identity;
  OK(ibs_dense_create(WORLD, ibs_dense_columns(Q), ibs_dense_columns(Q), &identity));
  for (PetscInt j = 0; j < ibs_dense_columns(Q); j++) *at(identity, j, j) = 1;
  expect_equal("Q^T Q", plain_product(Q, true, Q), identity);
}

TEST(arrays_have_their_known_norms_and_sums) {
  const double x[] = {3, -12, 4};
  double y[3];
  NEAR("norm", ibs_array_norm(3, x), 13, 1e-14);
  NEAR("largest", ibs_array_norm_max(3, x), 12, 0);
  NEAR("of nothing", ibs_array_norm_max(0, x), 0, 0);
  ibs_array_copy(3, x, y);
  ibs_array_scale(3, 5, y);
  ibs_array_axpy(3, -2, x, y);
  NEAR("dot", ibs_array_dot(3, x, y), 3 * 169, 0);
}

TEST(a_matrix_keeps_its_entries_when_it_is_cut_or_grown) {
  Mat A = random_matrix(1, 7, 5), part;
  OK(ibs_dense_resize(&A, 6, 900));
  OK(ibs_dense_borrow_columns(A, 0, 5, &part));
  expect_equal("resized", part, random_matrix(1, 6, 5));
  REFUSED(ibs_dense_borrow_columns(A, 899, 2, &part), "not in the matrix");
  REFUSED(ibs_dense_resize(&A, 7, 5), "cannot take this size");
  OK(ibs_dense_resize(&A, 6, 5));
  OK(ibs_dense_keep_rows(&A, 2, 3));
  OK(ibs_dense_borrow_columns(A, 3, 2, &part));
  for (PetscInt i = 0; i < 3; i++) NEAR("rows", *at(part, i, 1), scattered(1, i + 2, 4), 1e-13);
  OK(MatDestroy(&part));
  OK(MatDestroy(&A));
}

TEST(products_match_plain_loops) {
  for (int transposed = 0; transposed < 2; transposed++) {
    const IbsTransposition how = transposed ? IBS_TRANSPOSED : IBS_AS_IS;
    Mat A = random_matrix(1, LONG, N), B = random_matrix(2, transposed ? LONG : N, 3), C;
    Mat spoilt = first_ranks_copy(A);
    OK(ibs_dense_create_product(spoilt, how, B, &C));
    OK(ibs_dense_add_product(-3, A, how, B, C));
    ibs_dense_scale(C, -0.5);
    *at(C, 0, 1) = NAN; /* which must be overwritten, and not added to */
    ibs_dense_apply(A, how, at(B, 0, 1), at(C, 0, 1));
    REFUSED(ibs_dense_add_product(1, B, how, B, C), "do not match");
    expect_equal("product", C, plain_product(A, transposed, B));
    OK(MatDestroy(&spoilt));
    OK(MatDestroy(&A));
    OK(MatDestroy(&B));
  }
}

TEST(scalings_and_norms_match_known_values) {
  Mat A;
  double y[2];
  OK(ibs_dense_create(WORLD, 2, 2, &A));
  ibs_array_copy(4, (const double[]){1, 2, 3, -4}, at(A, 0, 0));
  ibs_dense_scale_diagonal(A, (const double[]){1, 10}, (const double[]){2, 3});
  NEAR("norm", ibs_dense_norm_frobenius(A), sqrt(2 * 2 + 40 * 40 + 9 * 9 + 120 * 120), 1e-13);
  NEAR("diagonal", ibs_dense_largest_diagonal(A), 120, 0);
  ibs_dense_apply_symmetric(A, (const double[]){0, 1}, y);
  NEAR("from the lower triangle", y[0], 40, 0);
  OK(MatDestroy(&A));
}

/* Consumes the factor. */
static void expect_solves(Mat A, IbsFactor factor) {
  Mat x = random_matrix(3, N, 1), b = plain_product(A, false, x), found = first_ranks_copy(b);
  OK(ibs_factor_solve(factor, at(found, 0, 0)));
  expect_equal("A A^-1 b", plain_product(A, false, found), b);
  OK(MatDestroy(&found));
  OK(MatDestroy(&x));
  OK(ibs_factor_destroy(&factor));
}

TEST(lu_solves_and_gives_the_matrix_back) {
  Mat A = random_matrix(1, N, N), x = random_matrix(2, N, 1), expanded = random_matrix(3, N, N);
  *at(A, 0, 0) = 0; /* which only pivoting survives */
  Mat copy = first_ranks_copy(A), image = first_ranks_copy(x);
  IbsFactor factor;
  bool singular = true;
  OK(ibs_factor_lu(&copy, &singular, &factor));
  assert_false(singular);
  assert_null(copy);
  OK(ibs_factor_multiply_transpose(factor, at(image, 0, 0)));
  expect_equal("A^T x", image, plain_product(A, true, x));
  OK(ibs_factor_expand(factor, expanded));
  expect_solves(A, factor);
  expect_equal("P L U", expanded, A);
  OK(MatDestroy(&x));

  OK(ibs_dense_create(WORLD, 3, 3, &A));
  OK(ibs_factor_lu(&A, &singular, &factor));
  assert_true(singular);
  OK(ibs_factor_destroy(&factor));
}

TEST(cholesky_shifts_only_a_singular_matrix) {
  Mat A = gram_matrix(LONG, N), copy = first_ranks_copy(A);
  IbsFactor factor;
  double shift = 1, bound, values[N];
  OK(ibs_factor_cholesky(&copy, &shift, &factor));
  NEAR("no shift", shift, 0, 0);
  OK(ibs_factor_bound_smallest(factor, &bound));
  expect_solves(A, factor);
  OK(ibs_dense_eigen(A, values));
  assert_true(bound <= values[N - 1] && bound >= values[N - 1] / sqrt(N));
  OK(MatDestroy(&A));

  A = gram_matrix(5, N);
  Mat R = first_ranks_copy(A);
  OK(ibs_dense_cholesky_triangle(R, &shift));
  assert_true(shift > 0 && shift < tolerance);
  expect_equal("R^T R", plain_product(R, true, R), A);
  OK(MatDestroy(&R));

  A = gram_matrix(LONG, N);
  ibs_dense_scale(A, -1);
  assert_int_equal(ibs_factor_cholesky(&A, NULL, &factor), PETSC_ERR_MAT_CH_ZRPVT);
  assert_true(!A && !factor);
}

TEST(qr_keeps_the_gram_matrix_and_its_triangle_divides) {
  Mat A = random_matrix(1, LONG, N), R = first_ranks_copy(A);
  OK(ibs_dense_qr_triangle(&R));
  expect_equal("R^T R", plain_product(R, true, R), gram_matrix(LONG, N));
  Mat Q = first_ranks_copy(A), X = random_matrix(2, N, 3), B = plain_product(R, false, X);
  OK(ibs_dense_divide_right(Q, R));
  expect_orthonormal(Q);
  OK(ibs_dense_divide_left(R, B));
  expect_equal("R^-1 R X", B, X);
  OK(MatDestroy(&Q));
  OK(MatDestroy(&R));
  OK(MatDestroy(&A));
}

/* The rows of random_matrix(1, ...) that follow the first LONG. */
static void later_rows(PETSC_UNUSED const void *context, const IbsBlock *block) {
  for (PetscInt j = 0; j < block->columns; j++)
    for (PetscInt i = 0; i < block->rows; i++)
      block->entries[j * block->pitch + i] = scattered(1, LONG + block->row[i], block->column[j]);
}

TEST(rows_folded_into_a_triangle_add_to_its_gram_matrix) {
  const IbsRowSource rows = {.count = 1001, .fill = later_rows}; /* several blocks a thread */
  Mat R = random_matrix(1, LONG, N), expected = gram_matrix(LONG + rows.count, N);
  OK(ibs_dense_qr_triangle(&R));
  OK(ibs_dense_qr_add_rows(R, &rows));
  Mat found = plain_product(R, true, R);
  ibs_dense_scale(found, 1.0 / N);
  ibs_dense_scale(expected, 1.0 / N);
  expect_equal("R^T R", found, expected);
  OK(MatDestroy(&R));
}

TEST(the_svd_of_any_shape_gives_a_v_equal_to_u_sigma) {
  const PetscInt shapes[][2] = {{N, N}, {LONG, N}, {N, LONG}, {1, N}, {N, 1}, {N, 0}};
  for (int i = 0; i < LENGTH(shapes); i++) {
    const PetscInt m = shapes[i][0], n = shapes[i][1];
    Mat A = random_matrix(i, m, n), copy = first_ranks_copy(A), U, V;
    double sigma[N], alone[N];
    OK(ibs_dense_svd(&copy, sigma, &U, &V));
    expect_orthonormal(U);
    expect_orthonormal(V);
    ibs_dense_scale_diagonal(U, NULL, sigma);
    expect_equal("A V", plain_product(A, false, V), U);
    OK(MatDestroy(&V));
    OK(ibs_dense_svd(&A, alone, NULL, NULL));
    for (PetscInt j = 0; j < PetscMin(m, n); j++) {
      NEAR("without vectors", alone[j], sigma[j], tolerance);
      assert_true(sigma[j] > 0 && (j == 0 || sigma[j] <= sigma[j - 1]));
    }
  }
}

/* B, with ones on and under its diagonal, has the singular values 2 cos(j pi / (2 N + 1)). */
TEST(a_bidiagonal_matrix_and_its_square_have_their_known_values) {
  double diagonal[N], below[N], values[N];
  Mat B;
  OK(ibs_dense_create(WORLD, N, N, &B));
  for (PetscInt j = 0; j < N; j++) {
    diagonal[j] = below[j] = ibs_is_first_rank(WORLD) ? 1 : NAN;
    *at(B, j, j) = *at(B, PetscMin(j + 1, N - 1), j) = 1;
  }
  Mat A = plain_product(B, true, B), Q = first_ranks_copy(A);
  OK(ibs_bidiagonal_values(WORLD, N, diagonal, below));
  OK(ibs_dense_eigen(Q, values));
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

/* A shell around a stored matrix, which counts what is asked of it. */
typedef struct {
  Mat stored;
  int products, destroyed;
} Counter;

static PetscErrorCode multiply(void *context, Vec x, Vec y) {
  Counter *counter = context;
  counter->products++;
  return MatMult(counter->stored, x, y);
}

static PetscErrorCode multiply_transpose(void *context, Vec x, Vec y) {
  Counter *counter = context;
  counter->products++;
  return MatMultTranspose(counter->stored, x, y);
}

static PetscErrorCode destroy(void *context) {
  Counter *counter = context;
  counter->destroyed++;
  return MatDestroy(&counter->stored);
}

static PetscErrorCode assemble(PETSC_UNUSED void *context, Mat dense) {
  for (PetscInt j = 0; j < ibs_dense_columns(dense) && ibs_is_first_rank(WORLD); j++)
    for (PetscInt i = 0; i < ibs_dense_rows(dense); i++) *at(dense, i, j) = scattered(1, i, j);
  return 0;
}

static PetscErrorCode reduce(PETSC_UNUSED void *context, Mat triangle, double *gram_error) {
  for (PetscInt j = 0; j < N; j++)
    for (PetscInt i = 0; i < N; i++)
      for (PetscInt k = 0; k < LONG; k++)
        *at(triangle, i, j) += scattered(1, i, k) * scattered(1, j, k);
  return ibs_dense_cholesky_triangle(triangle, gram_error);
}

static Mat counting_shell(PetscInt m, PetscInt n, Counter *counter) {
  static const IbsShellType type = {.name = "counter",
                                    .multiply = multiply,
                                    .multiply_transpose = multiply_transpose,
                                    .destroy = destroy,
                                    .assemble = assemble,
                                    .reduce = reduce};
  Mat shell;
  *counter = (Counter){0};
  OK(MatCreateDense(WORLD, PETSC_DECIDE, PETSC_DECIDE, m, n, NULL, &counter->stored));
  for (PetscInt k = 0; k < m * n && ibs_is_first_rank(WORLD); k++)
    OK(MatSetValue(counter->stored, k % m, k / m, scattered(1, k % m, k / m), INSERT_VALUES));
  OK(MatAssemblyBegin(counter->stored, MAT_FINAL_ASSEMBLY));
  OK(MatAssemblyEnd(counter->stored, MAT_FINAL_ASSEMBLY));
  OK(ibs_shell_create(WORLD, PETSC_DECIDE, PETSC_DECIDE, m, n, &type, counter, &shell));
  return shell;
}

TEST(a_fast_route_is_taken_until_the_shell_is_altered) {
  const PetscInt shapes[][2] = {{LONG, N}, {N, LONG}};
  for (int i = 0; i < LENGTH(shapes); i++) {
    const PetscInt m = shapes[i][0], n = shapes[i][1];
    Counter counter;
    Mat shell = counting_shell(m, n, &counter), dense;
    OK(ibs_dense_assemble(counter.stored, &dense));
    expect_equal("by rows", dense, random_matrix(1, m, n));
    OK(ibs_dense_assemble(shell, &dense));
    expect_equal("by the route", dense, random_matrix(1, m, n));
    assert_int_equal(counter.products, 1);

    OK(MatScale(shell, 1 + 1e-6));
    OK(ibs_dense_assemble(shell, &dense));
    ibs_dense_scale(dense, 1 / (1 + 1e-6));
    expect_equal("by products", dense, random_matrix(1, m, n));
    assert_int_equal(counter.products, 2 + N);

    OK(MatScale(counter.stored, INFINITY));
    REFUSED(ibs_dense_assemble(shell, &dense), "must be finite");
    assert_null(dense);
    OK(MatDestroy(&shell));
    assert_int_equal(counter.destroyed, 1);
  }
}

TEST(a_reduction_is_offered_until_the_shell_is_altered) {
  Counter counter;
  Mat shell = counting_shell(N, LONG, &counter), triangle;
  double gram_error;
  OK(ibs_dense_assemble_reduced(shell, &triangle, &gram_error));
  assert_non_null(triangle);
  OK(MatDestroy(&triangle));
  OK(ibs_dense_assemble_reduced(counter.stored, &triangle, &gram_error));
  assert_null(triangle);
  OK(MatScale(shell, 1 + 1e-6));
  OK(ibs_dense_assemble_reduced(shell, &triangle, &gram_error));
  assert_null(triangle);
  OK(MatDestroy(&shell));
}

MAIN(T(arrays_have_their_known_norms_and_sums),
     T(a_matrix_keeps_its_entries_when_it_is_cut_or_grown), T(products_match_plain_loops),
     T(scalings_and_norms_match_known_values), T(lu_solves_and_gives_the_matrix_back),
     T(cholesky_shifts_only_a_singular_matrix),
     T(qr_keeps_the_gram_matrix_and_its_triangle_divides),
     T(rows_folded_into_a_triangle_add_to_its_gram_matrix),
     T(the_svd_of_any_shape_gives_a_v_equal_to_u_sigma),
     T(a_bidiagonal_matrix_and_its_square_have_their_known_values),
     T(a_fast_route_is_taken_until_the_shell_is_altered),
     T(a_reduction_is_offered_until_the_shell_is_altered))
