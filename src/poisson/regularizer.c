/* The model problem, offered to a regularizer through the setters that any user's problem has. */
#include "operators/penalty.h"
#include "poisson/poisson.h"

static PetscErrorCode solve(void *context, Vec f, PetscBool *singular) {
  IbsPoisson poisson = context;
  PetscCall(IbsPoissonSolve(poisson, f));
  const bool no_digit_is_sure = poisson->info.roundoff > 0.1;
  *singular = poisson->info.singular || no_digit_is_sure ? PETSC_TRUE : PETSC_FALSE;
  return 0;
}

static PetscErrorCode compute_unit_data(void *context, Vec b) {
  IbsPoisson poisson = context, unit;
  Vec data;
  PetscCall(IbsPoissonCreate(poisson->operators, "1", &unit));
  PetscCall(IbsPoissonGetSystem(unit, NULL, &data, NULL));
  PetscCall(VecCopy(data, b));
  return IbsPoissonDestroy(&unit);
}

static PetscErrorCode release(void *context) {
  IbsPoisson poisson = context;
  return IbsPoissonDestroy(&poisson);
}

/* Norms are integrals along the bodies, and so are the penalties on derivatives. */
static PetscErrorCode set_norms(IbsPoisson poisson, IbsRegularizer regularizer) {
  MPI_Comm comm = PetscObjectComm((PetscObject)poisson->A);
  const IbsPoints *points = poisson->operators->info.points;
  Vec weights;
  PetscCall(ibs_penalty_create_weights(comm, points, 1, &weights));
  PetscCall(IbsRegularizerSetWeights(regularizer, weights));
  PetscCall(VecDestroy(&weights));
  for (PetscInt order = 1; order <= 2; order++) {
    Mat D;
    PetscCall(ibs_penalty_create_derivative(comm, points, 1, order, &D));
    PetscCall(IbsRegularizerSetPenalty(regularizer, order, D));
    PetscCall(MatDestroy(&D));
  }
  return 0;
}

PetscErrorCode IbsPoissonCreateRegularizer(IbsPoisson poisson, IbsRegularizer *regularizer) {
  Mat filter;
  Vec b;
  IBS_NOT_NULL(poisson);
  IBS_NOT_NULL(regularizer);
  PetscCall(IbsPoissonGetSystem(poisson, NULL, &b, NULL));
  PetscCall(IbsRegularizerCreate(poisson->A, b, regularizer));
  PetscCall(set_norms(poisson, *regularizer));
  PetscCall(IbsRegularizerSetPositive(*regularizer));
  PetscCall(IbsOperatorsCreateMat(poisson->operators, IBS_OPERATOR_FILTER, &filter));
  PetscCall(IbsRegularizerSetFilter(*regularizer, filter));
  PetscCall(MatDestroy(&filter));
  poisson->references += 2; /* one for each callback */
  PetscCall(IbsRegularizerSetSolver(*regularizer, solve, poisson, release));
  PetscCall(IbsRegularizerSetUnitData(*regularizer, compute_unit_data, poisson, release));
  PetscCall(IbsRegularizerSetExact(*regularizer, poisson->f_exact));
  if (poisson->ksp) PetscCall(IbsRegularizerSetMatrixFree(*regularizer));
  return 0;
}
