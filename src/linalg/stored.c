/* From any Mat to one of PETSc's own types, with the same division of rows among the ranks. */
#include "linalg/assemble.h"
#include "linalg/memory.h"
#include "linalg/shell.h"

#include <ibspec/matrices.h>

/* A matrix of this type, as yet without storage, with the name and the layout of `mat`. */
static PetscErrorCode create_like(Mat mat, MatType type, Mat *like) {
  PetscInt m, n, local_rows, local_columns;
  const char *name;
  PetscCall(MatGetSize(mat, &m, &n));
  PetscCall(MatGetLocalSize(mat, &local_rows, &local_columns));
  PetscCall(PetscObjectGetName((PetscObject)mat, &name));
  PetscCall(MatCreate(PetscObjectComm((PetscObject)mat), like));
  PetscCall(MatSetSizes(*like, local_rows, local_columns, m, n));
  PetscCall(MatSetType(*like, type));
  return PetscObjectSetName((PetscObject)*like, name);
}

/* Whether two matrices give the same product with a random vector. */
static PetscErrorCode probe(Mat mat, Mat sparse, bool *agree) {
  double size, distance;
  Vec x, y;
  PetscCall(MatCreateVecs(mat, &x, &y));
  PetscCall(ibs_vec_random(x, 1));
  PetscCall(MatMult(mat, x, y));
  PetscCall(VecNorm(y, NORM_2, &size));
  PetscCall(VecScale(y, -1));
  PetscCall(MatMultAdd(sparse, x, y, y));
  PetscCall(VecNorm(y, NORM_2, &distance));
  *agree = isfinite(size) && distance <= IBS_PROBE_TOLERANCE * size;
  PetscCall(VecDestroy(&x));
  PetscCall(VecDestroy(&y));
  return IBS_SHARE(PetscObjectComm((PetscObject)mat), agree, 1);
}

/* *sparse is NULL if the Mat has no such route, or has been altered so that it no longer holds. */
static PetscErrorCode assemble_sparse(Mat mat, Mat *sparse) {
  const IbsShellType *type;
  void *context;
  bool holds = false;
  *sparse = NULL;
  PetscCall(ibs_shell_query(mat, &type, &context));
  if (!type->assemble_sparse) return 0;
  PetscCall(create_like(mat, MATAIJ, sparse));
  const PetscErrorCode failed = type->assemble_sparse(context, *sparse);
  if (!failed) PetscCall(probe(mat, *sparse, &holds));
  if (!holds) PetscCall(MatDestroy(sparse));
  return failed;
}

/* Gives each rank its own rows of `entries`. */
static PetscErrorCode copy_rows(Mat entries, Mat dense) {
  PetscInt low, high;
  double *local, *column;
  PetscCall(MatGetOwnershipRange(dense, &low, &high));
  PetscCall(PetscMalloc1(ibs_dense_rows(entries), &column));
  PetscCall(MatDenseGetArrayWrite(dense, &local));
  for (PetscInt j = 0; j < ibs_dense_columns(entries); j++) {
    ibs_dense_get_column(entries, j, column);
    if (high > low)
      PetscCall(PetscArraycpy(local + (size_t)j * (high - low), column + low, high - low));
  }
  PetscCall(MatDenseRestoreArrayWrite(dense, &local));
  return PetscFree(column);
}

static PetscErrorCode assemble_dense(Mat mat, Mat *dense) {
  PetscInt m, n;
  char job[64];
  Mat entries;
  PetscCall(MatGetSize(mat, &m, &n));
  (void)snprintf(job, sizeof job, "a dense copy of a %d x %d matrix", (int)m, (int)n);
  const IbsDenseNeeds needs = {.rows = m, .columns = n, .copies = 1, .divided = (double)m * n};
  PetscCall(ibs_dense_require_memory(PetscObjectComm((PetscObject)mat), needs, job,
                                     "use a larger spacing, or only its products"));
  PetscCall(ibs_dense_assemble(mat, &entries));
  PetscCall(create_like(mat, MATDENSE, dense));
  PetscCall(MatSetUp(*dense));
  PetscCall(copy_rows(entries, *dense));
  PetscCall(MatDestroy(&entries));
  PetscCall(MatAssemblyBegin(*dense, MAT_FINAL_ASSEMBLY));
  return MatAssemblyEnd(*dense, MAT_FINAL_ASSEMBLY);
}

PetscErrorCode IbsMatAssemble(Mat mat, Mat *assembled) {
  PetscBool stored;
  IBS_NOT_NULL(mat);
  IBS_NOT_NULL(assembled);
  PetscCall(PetscObjectTypeCompareAny((PetscObject)mat, &stored, MATSEQDENSE, MATMPIDENSE,
                                      MATSEQAIJ, MATMPIAIJ, ""));
  if (stored) {
    *assembled = mat;
    return PetscObjectReference((PetscObject)mat);
  }
  PetscCall(assemble_sparse(mat, assembled));
  return *assembled ? 0 : assemble_dense(mat, assembled);
}
