/* The corrected operator A + diag d, as a shell. d is what the exact source f = 1 leaves of the
 * discrete equation: d = b - A 1. */
#include "linalg/shell.h"
#include "poisson/poisson.h"

typedef struct {
  Mat A;
  Vec defect;
  Vec work;
} Corrected;

/* y += d x */
static PetscErrorCode add_diagonal(const Corrected *corrected, Vec x, Vec y) {
  PetscCall(VecPointwiseMult(corrected->work, corrected->defect, x));
  return VecAXPY(y, 1, corrected->work);
}

static PetscErrorCode multiply(void *context, Vec x, Vec y) {
  const Corrected *corrected = context;
  PetscCall(MatMult(corrected->A, x, y));
  return add_diagonal(corrected, x, y);
}

static PetscErrorCode multiply_transpose(void *context, Vec x, Vec y) {
  const Corrected *corrected = context;
  PetscCall(MatMultTranspose(corrected->A, x, y));
  return add_diagonal(corrected, x, y);
}

static PetscErrorCode assemble(void *context, Mat dense) {
  const Corrected *corrected = context;
  const PetscInt count = ibs_dense_rows(dense);
  const IbsShellType *type_of_A;
  void *context_of_A;
  double *defect;
  PetscCall(ibs_shell_query(corrected->A, &type_of_A, &context_of_A));
  PetscCall(type_of_A->assemble(context_of_A, dense));
  PetscCall(PetscMalloc1(count, &defect));
  PetscCall(IbsVecGather(corrected->defect, defect));
  ibs_dense_add_diagonal(dense, defect);
  return PetscFree(defect);
}

static PetscErrorCode destroy(void *context) {
  Corrected *corrected = context;
  PetscCall(MatDestroy(&corrected->A));
  PetscCall(VecDestroy(&corrected->defect));
  PetscCall(VecDestroy(&corrected->work));
  return PetscFree(corrected);
}

static PetscErrorCode measure_defect(IbsOperators operators, Vec defect) {
  IbsPoisson unit;
  Vec b, ones;
  Mat A;
  PetscCall(IbsPoissonCreate(operators, "1", &unit));
  PetscCall(IbsPoissonGetSystem(unit, &A, &b, &ones));
  PetscCall(MatMult(A, ones, defect));
  PetscCall(VecAYPX(defect, -1, b));
  return IbsPoissonDestroy(&unit);
}

PetscErrorCode IbsPoissonCreateCorrected(IbsPoisson poisson, Mat *mat) {
  static const IbsShellType type = {.name = "corrected",
                                    .multiply = multiply,
                                    .multiply_transpose = multiply_transpose,
                                    .assemble = assemble,
                                    .destroy = destroy};
  IBS_NOT_NULL(poisson);
  IBS_NOT_NULL(mat);
  IbsOperators operators = poisson->operators;
  const PetscInt count = operators->points.count;
  Corrected *corrected;
  PetscCall(PetscNew(&corrected));
  PetscCall(IbsOperatorsCreateMat(operators, IBS_OPERATOR_A, &corrected->A));
  PetscCall(MatCreateVecs(corrected->A, &corrected->work, &corrected->defect));
  PetscCall(ibs_shell_create(operators->comm, PETSC_DECIDE, PETSC_DECIDE, count, count, &type,
                             corrected, mat));
  const PetscErrorCode failed = measure_defect(operators, corrected->defect);
  if (failed) PetscCall(MatDestroy(mat));
  return failed;
}
