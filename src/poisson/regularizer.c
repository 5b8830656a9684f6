/* The model problem, offered to the regularizers. */
#include "regularize/regularizer.h"
#include "poisson/poisson.h"

static PetscErrorCode solve(void *context, Vec f, bool *singular) {
  IbsPoisson p = context;
  PetscCall(IbsPoissonSolve(p, f));
  *singular = p->info.singular || p->info.roundoff > 0.1; /* not one digit of f is sure */
  return 0;
}

static PetscErrorCode unit_data(void *context, Vec b) {
  IbsPoisson p = context, unit;
  Vec data;
  PetscCall(IbsPoissonCreate(p->operators, "1", &unit));
  PetscCall(IbsPoissonGetSystem(unit, NULL, &data, NULL));
  PetscCall(VecCopy(data, b));
  return IbsPoissonDestroy(&unit);
}

static PetscErrorCode release(void *context) {
  IbsPoisson p = context;
  return IbsPoissonDestroy(&p);
}

PetscErrorCode IbsPoissonCreateRegularizer(IbsPoisson p, IbsRegularizer *regularizer) {
  IbsImmersed immersed = {p->operators->info.points, 1, NULL, true, p, solve, unit_data, release};
  Vec b;
  PetscCall(IbsPoissonGetSystem(p, NULL, &b, NULL));
  PetscCall(IbsRegularizerCreate(p->A, b, regularizer));
  PetscCall(IbsOperatorsCreateMat(p->operators, IBS_OPERATOR_FILTER, &immersed.filter));
  p->references++;
  PetscCall(ibs_regularizer_immerse(*regularizer, &immersed));
  PetscCall(IbsRegularizerSetExact(*regularizer, p->f_exact));
  if (p->ksp) PetscCall(IbsRegularizerSetMatrixFree(*regularizer));
  return 0;
}
