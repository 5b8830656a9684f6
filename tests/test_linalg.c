/* Dense matrices: their storage, products and factors. */
#include "dense.h"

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

TEST_BOTH(a_matrix_keeps_its_entries_when_it_is_cut_or_grown) {
  Mat whole = random_matrix(1, 7, 5), A = stored_copy(whole), part;
  OK(ibs_dense_resize(&A, 6, 900));
  REFUSED(ibs_dense_resize(&A, 7, 5), "cannot take this size");
  OK(ibs_dense_resize(&A, 6, 4));
  expect_equal("resized", A, random_matrix(1, 6, 4));
  REFUSED(ibs_dense_borrow_columns(whole, 4, 2, &part), "not in the matrix");
  OK(ibs_dense_borrow_columns(whole, 3, 2, &part));
  for (PetscInt i = 0; i < 7; i++) NEAR("borrowed", *at(part, i, 1), scattered(1, i, 4), 1e-13);
  OK(MatDestroy(&part));
  OK(MatDestroy(&whole));
}

TEST(the_ranks_divide_a_large_matrix_and_each_holds_a_small_one) {
  int ranks;
  MPI_Comm_size(WORLD, &ranks);
  OK(PetscOptionsClearValue(NULL, "-ibs_whole_order"));
  for (PetscInt n = 1024; n <= 1025; n++) {
    const bool spread = IBS_CAN_SPREAD && ranks > 1 && n > 1024;
    MatType type;
    Mat A;
    OK(ibs_dense_create(WORLD, n, n, &A));
    OK(MatGetType(A, &type));
    assert_string_equal(type, spread ? MATSCALAPACK : MATSEQDENSE);
    const double share = (double)ibs_storage(A)->rows.count * ibs_storage(A)->columns.count / n / n;
    NEAR("share", share, spread ? 1.0 / ranks : 1, 0.05);
    OK(MatDestroy(&A));
  }
}

/* PETSc would put 32 and 128 ranks in one row. */
TEST(the_grid_of_ranks_is_as_square_as_their_number_allows) {
  static const int heights[][2] = {{1, 1}, {3, 1}, {4, 2}, {10, 2}, {13, 1}, {32, 4}, {128, 8}};
  int ranks;
  Mat A;
  for (int i = 0; i < LENGTH(heights); i++)
    assert_int_equal(ibs_storage_grid_height(heights[i][0]), heights[i][1]);
  MPI_Comm_size(WORLD, &ranks);
  if (!IBS_CAN_SPREAD || ranks == 1) return;
  OK(ibs_dense_create(WORLD, 1025, 1025, &A));
  assert_int_equal(ibs_storage(A)->rows.seats, ibs_storage_grid_height(ranks));
  OK(MatDestroy(&A));
  OK(PetscOptionsSetValue(NULL, "-mat_scalapack_grid_height", "0"));
  REFUSED(ibs_dense_create(WORLD, 1025, 1025, &A), "it must divide");
  OK(PetscOptionsSetValue(NULL, "-mat_scalapack_grid_height", "1"));
  OK(ibs_dense_create(WORLD, 1025, 1025, &A));
  assert_int_equal(ibs_storage(A)->columns.seats, ranks);
  OK(MatDestroy(&A));
  OK(PetscOptionsClearValue(NULL, "-mat_scalapack_grid_height"));
}

/* The first job leaves 0.4 of a rank's memory for its share, and the second divides 10.25 times
 * that memory. The third would fit on 105 ranks, if 32 bits could count their shares. */
TEST(a_job_too_large_says_how_many_ranks_it_needs) {
  double available;
  Mat A;
  OK(ibs_rank_memory(WORLD, &available));
  const double reals = available / sizeof(double);
  IbsDenseNeeds needs = {.divided = 3.3 * reals, .repeated = 0.6 * reals};
  REFUSED(ibs_dense_require_memory(WORLD, needs, "job", "remedy"),
          "remedy, or run on at least 9 ranks");
  needs = (IbsDenseNeeds){
      .rows = 1e4, .columns = 1e4, .copies = 6.25 * reals / 1e8, .divided = 4 * reals};
  if (!IBS_CAN_SPREAD) {
    REFUSED(ibs_dense_require_memory(WORLD, needs, "job", "remedy"), "a PETSc with ScaLAPACK");
    return;
  }
  REFUSED(ibs_dense_require_memory(WORLD, needs, "job", "remedy"),
          "remedy, or run on at least 11 ranks");
  needs = (IbsDenseNeeds){.rows = 1e6, .columns = 1e6, .copies = 100 * reals / 1e12};
  REFUSED(ibs_dense_require_memory(WORLD, needs, "job", "remedy"), "run on at least 489 ranks");
  bool spread;
  OK(ibs_dense_spreads(WORLD, 1e6, 1e6, &spread));
  if (spread) REFUSED(ibs_dense_create(WORLD, 1000000, 1000000, &A), "at least 489 ranks");
}

TEST_BOTH(each_entry_is_filled_once_and_mirrored) {
  enum { ORDER = 300 }; /* which takes a rank several rounds of tiles */
  Mat A, expected = random_matrix(1, ORDER, ORDER);
  double values[ORDER];
  OK(ibs_dense_create(WORLD, LONG, N, &A));
  OK(ibs_dense_fill(A, fill_scattered, NULL));
  ibs_dense_get_diagonal(A, -1, values);
  for (PetscInt k = 0; k < N; k++) NEAR("diagonal", values[k], scattered(1, k + 1, k), 1e-13);
  expect_equal("filled", A, random_matrix(1, LONG, N));

  OK(ibs_dense_create(WORLD, ORDER, ORDER, &A));
  OK(ibs_dense_fill_symmetric(A, fill_scattered, NULL));
  for (PetscInt j = 0; j < ORDER; j++) {
    for (PetscInt i = j + 1; i < ORDER; i++) *at(expected, i, j) = *at(expected, j, i);
    *at(expected, j, j) += values[j] = j;
  }
  ibs_dense_add_diagonal(A, values);
  ibs_dense_add_entry(A, 9, 4, 2);
  *at(expected, 9, 4) += 2;
  expect_equal("symmetric", A, expected);
}

/* A is of the storage under test, and B is whole. */
TEST_BOTH(products_match_plain_loops) {
  for (int transposed = 0; transposed < 2; transposed++) {
    const IbsTransposition how = transposed ? IBS_TRANSPOSED : IBS_AS_IS;
    Mat A = random_matrix(1, LONG, N), B = random_matrix(2, transposed ? LONG : N, 7), C;
    Mat spoilt = first_ranks_copy(A), stored = stored_copy(A);
    OK(ibs_dense_create_product(spoilt, how, B, &C));
    C = gathered(C);
    OK(ibs_dense_add_product(-3, stored, how, B, C));
    ibs_dense_scale(C, -0.5);
    *at(C, 0, 1) = NAN; /* which must be overwritten, and not added to */
    ibs_dense_apply(stored, how, at(B, 0, 1), at(C, 0, 1));
    if (!transposed) {
      ibs_dense_add_columns(stored, 5, -1, at(B, 0, 2), at(C, 0, 2));
      for (PetscInt j = 0; j < 5; j++) ibs_dense_add_column(stored, j, *at(B, j, 2), at(C, 0, 2));
    }
    REFUSED(ibs_dense_add_product(1, B, how, B, C), "do not match");
    expect_equal("product", C, plain_product(A, transposed, B));
    Mat all[] = {spoilt, stored, A, B};
    for (int i = 0; i < LENGTH(all); i++) OK(MatDestroy(&all[i]));
  }
}

/* The four entries are in blocks of their own. */
TEST_BOTH(scalings_and_norms_match_known_values) {
  Mat A;
  double y[4];
  OK(ibs_dense_create(WORLD, 4, 4, &A));
  ibs_dense_set_column(A, 0, (const double[]){1, 0, 0, 2});
  ibs_dense_set_row(A, 3, (const double[]){3, 0, 0, -4});
  ibs_dense_add_entry(A, 0, 3, 20);
  ibs_dense_scale_diagonal(A, (const double[]){1, 0, 0, 10}, (const double[]){2, 0, 0, 3});
  NEAR("norm", ibs_dense_norm_frobenius(A), sqrt(2 * 2 + 2 * 60 * 60 + 120 * 120), 1e-13);
  NEAR("diagonal", ibs_dense_largest_diagonal(A), 120, 0);
  ibs_dense_apply_symmetric(A, (const double[]){0, 0, 0, 1}, y);
  NEAR("symmetric product", y[0], 60, 0);
  OK(MatDestroy(&A));
}

/* Consumes the factor. */
static void expect_solves(Mat A, IbsFactor factor) {
  Mat x = random_matrix(3, N, 1), b = plain_product(A, false, x), found = spoil(whole_copy(b));
  OK(ibs_factor_solve(factor, at(found, 0, 0)));
  expect_equal("A A^-1 b", plain_product(A, false, found), b);
  OK(MatDestroy(&found));
  OK(MatDestroy(&x));
  OK(ibs_factor_destroy(&factor));
}

TEST_BOTH(lu_solves_and_gives_the_matrix_back) {
  Mat A = random_matrix(1, N, N), x = random_matrix(2, N, 1);
  *at(A, 0, 0) = 0; /* which only pivoting survives */
  Mat copy = first_ranks_copy(A), image = spoil(whole_copy(x)), expanded = stored_copy(A);
  ibs_dense_scale(expanded, 2);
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

  OK(ibs_dense_create(WORLD, 7, 7, &A));
  OK(ibs_factor_lu(&A, &singular, &factor));
  assert_true(singular);
  OK(ibs_factor_destroy(&factor));
}

TEST_BOTH(cholesky_shifts_only_a_singular_matrix) {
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
  R = gathered(R);
  assert_true(shift > 0 && shift < tolerance);
  expect_equal("R^T R", plain_product(R, true, R), A);
  OK(MatDestroy(&R));

  A = gram_matrix(LONG, N);
  ibs_dense_scale(A, -1);
  copy = first_ranks_copy(A);
  assert_int_equal(ibs_factor_cholesky(&copy, NULL, &factor), PETSC_ERR_MAT_CH_ZRPVT);
  assert_true(!copy && !factor);
  OK(MatDestroy(&A));
}

TEST_BOTH(qr_keeps_the_gram_matrix_and_its_triangle_divides) {
  Mat A = random_matrix(1, LONG, N), R = first_ranks_copy(A);
  OK(ibs_dense_qr_triangle(&R));
  Mat whole = whole_copy(R), X = random_matrix(2, N, 3), B = plain_product(whole, false, X);
  expect_equal("R^T R", plain_product(whole, true, whole), gram_matrix(LONG, N));
  OK(MatDestroy(&whole));
  Mat Q = first_ranks_copy(A);
  OK(ibs_dense_divide_right(Q, R));
  Q = gathered(Q);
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

TEST_BOTH(rows_folded_into_a_triangle_add_to_its_gram_matrix) {
  const IbsRowSource rows = {.count = 1001, .fill = later_rows}; /* several blocks a thread */
  Mat top = random_matrix(1, LONG, N), expected = gram_matrix(LONG + rows.count, N);
  Mat R = first_ranks_copy(top);
  OK(MatDestroy(&top));
  OK(ibs_dense_qr_triangle(&R));
  OK(ibs_dense_qr_add_rows(R, &rows));
  R = gathered(R);
  Mat found = plain_product(R, true, R);
  ibs_dense_scale(found, 1.0 / N);
  ibs_dense_scale(expected, 1.0 / N);
  expect_equal("R^T R", found, expected);
  OK(MatDestroy(&R));
}

/* Waves cos(k t + phase), of a wavenumber k of up to *context, at WAVE_POINTS points t of (0, 1).
 */
enum { WAVE_POINTS = 80, WAVES = 403 };

static void fill_waves(const void *context, const IbsBlock *block) {
  for (PetscInt j = 0; j < block->columns; j++)
    for (PetscInt i = 0; i < block->rows; i++) {
      const double k = *(const double *)context * block->row[i] / WAVES;
      block->entries[j * block->pitch + i] =
          cos(k * block->column[j] / WAVE_POINTS + block->row[i] % 3);
    }
}

/* A Gram matrix would hide an error in the small singular values, so those are compared. */
TEST_BOTH(long_waves_have_a_skeleton_and_it_keeps_their_singular_values) {
  static const double wavenumbers[] = {12, 150};
  for (int i = 0; i < LENGTH(wavenumbers); i++) {
    const IbsRowSource waves = {.count = WAVES, .fill = fill_waves, .context = &wavenumbers[i]};
    double found[WAVE_POINTS], expected[WAVE_POINTS];
    IbsSkeleton skeleton;
    Mat R, B;
    OK(ibs_dense_create(WORLD, WAVE_POINTS, WAVE_POINTS, &R));
    OK(ibs_skeleton_create(&waves, R, &skeleton));
    assert_in_range(skeleton.rank, i == 0 ? 15 : 0, i == 0 ? 25 : 0);
    OK(ibs_skeleton_destroy(&skeleton));
    OK(ibs_dense_qr_add_rows(R, &waves));
    OK(ibs_dense_svd(&R, found, NULL, NULL));
    OK(ibs_dense_create_whole(WORLD, WAVES, WAVE_POINTS, &B));
    OK(ibs_dense_fill(B, fill_waves, &wavenumbers[i]));
    OK(ibs_dense_svd(&B, expected, NULL, NULL));
    for (PetscInt j = 0; j < WAVE_POINTS; j++)
      NEAR("sigma", found[j], expected[j], 256 * DBL_EPSILON * expected[0]);
  }
}

MAIN(T(the_ranks_divide_a_large_matrix_and_each_holds_a_small_one),
     T(the_grid_of_ranks_is_as_square_as_their_number_allows),
     T(a_job_too_large_says_how_many_ranks_it_needs), T(each_entry_is_filled_once_and_mirrored),
     T(long_waves_have_a_skeleton_and_it_keeps_their_singular_values),
     T(arrays_have_their_known_norms_and_sums),
     T(a_matrix_keeps_its_entries_when_it_is_cut_or_grown), T(products_match_plain_loops),
     T(scalings_and_norms_match_known_values), T(lu_solves_and_gives_the_matrix_back),
     T(cholesky_shifts_only_a_singular_matrix),
     T(qr_keeps_the_gram_matrix_and_its_triangle_divides),
     T(rows_folded_into_a_triangle_add_to_its_gram_matrix))
