#include "regularize/differences.h"

#include "linalg/array.h"

#include <ibspec/matrices.h>

static PetscErrorCode set_difference(IbsRegularizer problem, Mat G, PetscInt row, PetscInt from,
                                     PetscInt to) {
  PetscCall(MatSetValue(G, row, from, -1 / problem->root[from], INSERT_VALUES));
  return MatSetValue(G, row, to, 1 / problem->root[to], INSERT_VALUES);
}

/* A sequence is an image of one row. A difference that would cross an edge is a row of zeros. */
static PetscErrorCode create_on_grid(IbsRegularizer problem, PetscInt components, Mat *G) {
  const PetscInt n = problem->n, width = components == 2 ? problem->image_width : n;
  PetscCall(MatCreateSeqAIJ(PETSC_COMM_SELF, components * n, n, 2, NULL, G));
  for (PetscInt i = 0; i < n; i++) {
    if ((i + 1) % width) PetscCall(set_difference(problem, *G, components * i, i, i + 1));
    if (i + width < n) PetscCall(set_difference(problem, *G, components * i + 1, i, i + width));
  }
  return 0;
}

/* A first derivative knows where bodies end and close. Scaling each of its rows to a largest entry
 * of one takes the spacing out of it. */
static PetscErrorCode copy_row(IbsRegularizer problem, Mat D, PetscInt i, Mat G) {
  const PetscInt *column;
  const double *value;
  PetscInt count;
  PetscCall(MatGetRow(D, i, &count, &column, &value));
  const double largest = ibs_array_norm_max(count, value);
  for (PetscInt k = 0; k < count; k++)
    if (value[k] != 0)
      PetscCall(MatSetValue(G, i, column[k], value[k] / largest / problem->root[column[k]],
                            INSERT_VALUES));
  return MatRestoreRow(D, i, &count, &column, &value);
}

static PetscErrorCode count_row(Mat D, PetscInt i, PetscInt *nonzeros) {
  const double *value;
  PetscInt count;
  PetscCall(MatGetRow(D, i, &count, NULL, &value));
  *nonzeros = 0;
  for (PetscInt k = 0; k < count; k++) *nonzeros += value[k] != 0;
  return MatRestoreRow(D, i, &count, NULL, &value);
}

/* Every rank takes a whole copy of the derivative, which is sparse if that was. */
static PetscErrorCode create_from_derivative(IbsRegularizer problem, Mat *G) {
  PetscInt rows, *counts;
  Mat stored, D;
  int ranks;
  PetscCallMPI(MPI_Comm_size(problem->comm, &ranks));
  PetscCall(IbsMatAssemble(problem->penalty[1], &stored));
  PetscCall(MatCreateRedundantMatrix(stored, ranks, PETSC_COMM_SELF, MAT_INITIAL_MATRIX, &D));
  PetscCall(MatDestroy(&stored));
  PetscCall(MatGetSize(D, &rows, NULL));
  PetscCall(PetscMalloc1(rows, &counts));
  for (PetscInt i = 0; i < rows; i++) PetscCall(count_row(D, i, &counts[i]));
  PetscCall(MatCreateSeqAIJ(PETSC_COMM_SELF, rows, problem->n, 0, counts, G));
  for (PetscInt i = 0; i < rows; i++) PetscCall(copy_row(problem, D, i, *G));
  PetscCall(MatDestroy(&D));
  return PetscFree(counts);
}

PetscErrorCode ibs_differences_create(IbsRegularizer problem, Mat *G, PetscInt *components) {
  *components = problem->image_width ? 2 : 1;
  if (problem->penalty[1] && !problem->image_width) {
    PetscCall(create_from_derivative(problem, G));
  } else {
    PetscCall(create_on_grid(problem, *components, G));
  }
  PetscCall(MatAssemblyBegin(*G, MAT_FINAL_ASSEMBLY));
  return MatAssemblyEnd(*G, MAT_FINAL_ASSEMBLY);
}
