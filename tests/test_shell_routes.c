/* Assembling a shell, by its fast routes or without them. */
#include "dense.h"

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
  return ibs_dense_fill(dense, fill_scattered, NULL);
}

static PetscErrorCode reduce(PETSC_UNUSED void *context, Mat triangle, double *gram_error) {
  for (PetscInt j = 0; j < N; j++)
    for (PetscInt i = 0; i < N; i++)
      for (PetscInt k = 0; k < LONG; k++)
        ibs_dense_add_entry(triangle, i, j, scattered(1, i, k) * scattered(1, j, k));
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

TEST_BOTH(a_fast_route_is_taken_until_the_shell_is_altered) {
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

/* It is too large to be passed round in one batch of rows. */
TEST_BOTH(a_stored_matrix_is_copied_and_its_first_bad_entry_is_named) {
  enum { ROWS = 300, COLUMNS = 250 };
  Counter counter;
  Mat shell = counting_shell(ROWS, COLUMNS, &counter), dense;
  OK(ibs_dense_assemble(counter.stored, &dense));
  expect_equal("by rows", dense, random_matrix(1, ROWS, COLUMNS));
  OK(MatSetValue(counter.stored, 280, 4, -INFINITY, INSERT_VALUES));
  OK(MatSetValue(counter.stored, 0, 6, INFINITY, INSERT_VALUES));
  OK(MatAssemblyBegin(counter.stored, MAT_FINAL_ASSEMBLY));
  OK(MatAssemblyEnd(counter.stored, MAT_FINAL_ASSEMBLY));
  REFUSED(ibs_dense_assemble(counter.stored, &dense), "-inf at row 281, column 5");
  OK(MatDestroy(&shell));
}

TEST_BOTH(a_reduction_is_offered_until_the_shell_is_altered) {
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

MAIN(T(a_fast_route_is_taken_until_the_shell_is_altered),
     T(a_stored_matrix_is_copied_and_its_first_bad_entry_is_named),
     T(a_reduction_is_offered_until_the_shell_is_altered))
