#include "regularize/differences.h"

#include "linalg/assemble.h"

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
static PetscErrorCode create_from_derivative(IbsRegularizer problem, Mat D, Mat *G) {
  const PetscInt rows = ibs_dense_rows(D), n = problem->n;
  PetscInt *counts;
  double *largest, *column;
  PetscCall(PetscCalloc3(rows, &counts, rows, &largest, rows, &column));
  for (PetscInt j = 0; j < n; j++) {
    ibs_dense_get_column(D, j, column);
    for (PetscInt i = 0; i < rows; i++) {
      counts[i] += column[i] != 0;
      largest[i] = fmax(largest[i], fabs(column[i]));
    }
  }
  PetscCall(MatCreateSeqAIJ(PETSC_COMM_SELF, rows, n, 0, counts, G));
  for (PetscInt j = 0; j < n; j++) {
    ibs_dense_get_column(D, j, column);
    for (PetscInt i = 0; i < rows; i++)
      if (column[i] != 0)
        PetscCall(MatSetValue(*G, i, j, column[i] / largest[i] / problem->root[j], INSERT_VALUES));
  }
  return PetscFree3(counts, largest, column);
}

PetscErrorCode ibs_differences_create(IbsRegularizer problem, Mat *G, PetscInt *components) {
  *components = problem->image_width ? 2 : 1;
  if (problem->penalty[1] && !problem->image_width) {
    Mat D;
    PetscCall(ibs_dense_assemble(problem->penalty[1], &D));
    PetscCall(create_from_derivative(problem, D, G));
    PetscCall(MatDestroy(&D));
  } else {
    PetscCall(create_on_grid(problem, *components, G));
  }
  PetscCall(MatAssemblyBegin(*G, MAT_FINAL_ASSEMBLY));
  return MatAssemblyEnd(*G, MAT_FINAL_ASSEMBLY);
}
