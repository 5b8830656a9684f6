#include "filter/smoother.h"

static PetscErrorCode filter_once(Mat A, IbsQuantity quantity, Vec raw, Vec filtered) {
  const Smoother *smoother;
  PetscCall(MatShellGetContext(A, &smoother));
  PetscCall(IbsVecGather(raw, smoother->scratch));
  PetscCall(IbsFilterApply(smoother->filter, quantity, 1, smoother->scratch, NULL));
  return IbsVecFill(filtered, smoother->scratch);
}

static PetscErrorCode multiply(Mat A, Vec raw, Vec filtered) {
  return filter_once(A, IBS_STRESSES, raw, filtered);
}

/* diag(ds) F is symmetric, so the transpose of F is the filter of point forces. */
static PetscErrorCode multiply_transpose(Mat A, Vec raw, Vec filtered) {
  return filter_once(A, IBS_POINT_FORCES, raw, filtered);
}

/* ds gives the weights, and stands in for the data until there are some. */
PetscErrorCode smoother_create(Run *run, const Stresses *stresses, int column, Smoother *smoother) {
  const PetscInt n = stresses->count;
  *smoother =
      (Smoother){.filter = stresses_filter(stresses, column), .ds = stresses->grid->ds, .count = n};
  PetscCall(PetscMalloc1(n, &smoother->scratch));
  PetscCall(MatCreateShell(run->comm, PETSC_DECIDE, PETSC_DECIDE, n, n, smoother, &smoother->A));
  PetscCall(MatShellSetOperation(smoother->A, MATOP_MULT, (void (*)(void))multiply));
  PetscCall(
      MatShellSetOperation(smoother->A, MATOP_MULT_TRANSPOSE, (void (*)(void))multiply_transpose));
  PetscCall(MatCreateVecs(smoother->A, &smoother->stress, &smoother->data));
  PetscCall(IbsVecFill(smoother->data, smoother->ds));
  PetscCall(IbsRegularizerCreate(smoother->A, smoother->data, &smoother->regularizer));
  PetscCall(IbsRegularizerSetWeights(smoother->regularizer, smoother->data));
  PetscCall(IbsRegularizerSetFilter(smoother->regularizer, smoother->A));
  for (PetscInt order = 1; order <= 2; order++) {
    Mat D;
    PetscCall(IbsFilterCreatePenalty(smoother->filter, order, &D));
    PetscCall(IbsRegularizerSetPenalty(smoother->regularizer, order, D));
    PetscCall(MatDestroy(&D));
  }
  return 0;
}

static bool is_uniform(PetscInt count, const double *values) {
  for (PetscInt k = 1; k < count; k++)
    if (values[k] != values[0]) return false;
  return true;
}

static PetscErrorCode solve(Smoother *smoother, const char *method, double *stress,
                            Outcome *outcome) {
  const IbsChoice *choice;
  PetscCall(IbsVecFill(smoother->stress, stress));
  PetscCall(MatMult(smoother->A, smoother->stress, smoother->data));
  PetscCall(IbsRegularizerSetData(smoother->regularizer, smoother->data, 0));
  PetscCall(IbsRegularizerSolve(smoother->regularizer, method, smoother->stress, &choice));
  outcome->parameter = choice->parameter;
  outcome->status = choice->status;
  outcome->doubt = choice->doubt;
  return IbsVecGather(smoother->stress, stress);
}

/* A uniform column has no noise, and a rule would have nothing to choose by. */
PetscErrorCode smoother_apply(Smoother *smoother, const char *method, IbsQuantity quantity,
                              double *values, Outcome *outcome) {
  const bool are_forces = quantity == IBS_POINT_FORCES;
  for (PetscInt k = 0; are_forces && k < smoother->count; k++) values[k] /= smoother->ds[k];
  if (!is_uniform(smoother->count, values)) PetscCall(solve(smoother, method, values, outcome));
  for (PetscInt k = 0; are_forces && k < smoother->count; k++) values[k] *= smoother->ds[k];
  return 0;
}

PetscErrorCode smoother_destroy(Smoother *smoother) {
  PetscCall(IbsRegularizerDestroy(&smoother->regularizer));
  PetscCall(VecDestroy(&smoother->stress));
  PetscCall(VecDestroy(&smoother->data));
  PetscCall(MatDestroy(&smoother->A));
  return PetscFree(smoother->scratch);
}
