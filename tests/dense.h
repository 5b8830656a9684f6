/* What the tests of the dense layer share. They check identities against plain loops on whole
 * matrices. On several ranks each is checked twice: with whole matrices, where all ranks but the
 * first are given spoilt input wherever only the first's should be read, and then with spread ones.
 */
#ifndef TESTS_DENSE_H
#define TESTS_DENSE_H

#include "check.h"

#include "base/machine.h"
#include "linalg/array.h"
#include "linalg/assemble.h"
#include "linalg/decompose.h"
#include "linalg/factor.h"
#include "linalg/memory.h"
#include "linalg/product.h"
#include "linalg/shell.h"
#include "linalg/skeleton.h"
#include "linalg/storage.h"
#include "linalg/svd.h"

enum { N = 37, LONG = 53 };

/* These sums have some 50 terms of order 1 to 10. */
static const double tolerance = 2e-12;

static inline void in_both_storages(void (*check)(void)) {
  bool spread;
  OK(PetscOptionsSetValue(NULL, "-ibs_whole_order", "1024"));
  check();
  OK(PetscOptionsSetValue(NULL, "-ibs_whole_order", "0"));
  OK(ibs_dense_spreads(WORLD, 1, 1, &spread));
  if (spread) check();
}

#define TEST_BOTH(name)            \
  static void name##_once(void);   \
  TEST(name) {                     \
    in_both_storages(name##_once); \
  }                                \
  static void name##_once(void)

static inline double *at(Mat A, PetscInt i, PetscInt j) {
  return ibs_dense_column(A, j) + i;
}

static inline double scattered(int seed, PetscInt i, PetscInt j) {
  return sin(seed + 1.7 * i * i + 2.3 * j * j + 0.9 * i * j);
}

static inline void fill_scattered(PETSC_UNUSED const void *context, const IbsBlock *block) {
  for (PetscInt j = 0; j < block->columns; j++)
    for (PetscInt i = 0; i < block->rows; i++)
      block->entries[j * block->pitch + i] += scattered(1, block->row[i], block->column[j]);
}

static inline Mat random_matrix(int seed, PetscInt m, PetscInt n) {
  Mat A;
  OK(ibs_dense_create_whole(WORLD, m, n, &A));
  for (PetscInt j = 0; j < n; j++)
    for (PetscInt i = 0; i < m; i++) *at(A, i, j) = scattered(seed, i, j);
  return A;
}

static inline Mat whole_copy(Mat A) {
  Mat copy;
  OK(ibs_dense_create_whole(WORLD, ibs_dense_rows(A), ibs_dense_columns(A), &copy));
  OK(ibs_dense_copy(A, copy));
  return copy;
}

/* Replaces a matrix of either storage by a whole one. */
static inline Mat gathered(Mat A) {
  Mat copy = whole_copy(A);
  OK(MatDestroy(&A));
  return copy;
}

/* A copy in the storage that is being tested. */
static inline Mat stored_copy(Mat A) {
  Mat copy;
  OK(ibs_dense_create(WORLD, ibs_dense_rows(A), ibs_dense_columns(A), &copy));
  OK(ibs_dense_copy(A, copy));
  return copy;
}

/* A B, or A^T B */
static inline Mat plain_product(Mat A, bool transposed, Mat B) {
  const PetscInt rows = transposed ? ibs_dense_columns(A) : ibs_dense_rows(A);
  Mat C;
  OK(ibs_dense_create_whole(WORLD, rows, ibs_dense_columns(B), &C));
  const PetscInt inner = ibs_dense_rows(B), columns = ibs_dense_columns(B);
  const double *a = at(A, 0, 0), *b = at(B, 0, 0);
  double *c = at(C, 0, 0);
  for (PetscInt j = 0; j < columns; j++)
    for (PetscInt i = 0; i < rows; i++)
      for (PetscInt k = 0; k < inner; k++)
        c[j * rows + i] += a[transposed ? i * inner + k : k * rows + i] * b[j * inner + k];
  return C;
}

static inline Mat gram_matrix(PetscInt m, PetscInt n) {
  Mat B = random_matrix(1, m, n), G = plain_product(B, true, B);
  OK(MatDestroy(&B));
  return G;
}

static inline Mat spoil(Mat A) {
  if (!ibs_dense_is_spread(A) && !ibs_is_first_rank(WORLD)) ibs_dense_scale(A, NAN);
  return A;
}

static inline Mat first_ranks_copy(Mat A) {
  return spoil(stored_copy(A));
}

/* Destroys both. */
static inline void expect_equal(const char *subject, Mat A, Mat B) {
  A = gathered(A);
  assert_int_equal(ibs_dense_rows(A), ibs_dense_rows(B));
  assert_int_equal(ibs_dense_columns(A), ibs_dense_columns(B));
  for (PetscInt j = 0; j < ibs_dense_columns(A); j++)
    for (PetscInt i = 0; i < ibs_dense_rows(A); i++)
      NEAR(subject, *at(A, i, j), *at(B, i, j), tolerance);
  OK(MatDestroy(&A));
  OK(MatDestroy(&B));
}

static inline void expect_orthonormal(Mat Q) {
  Mat identity;
  OK(ibs_dense_create_whole(WORLD, ibs_dense_columns(Q), ibs_dense_columns(Q), &identity));
  for (PetscInt j = 0; j < ibs_dense_columns(Q); j++) *at(identity, j, j) = 1;
  expect_equal("Q^T Q", plain_product(Q, true, Q), identity);
}

#endif
