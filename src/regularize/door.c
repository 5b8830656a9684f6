/* The flow's way in, until it calls the public setters itself. */
#include "operators/penalty.h"
#include "regularize/regularizer.h"

static PetscErrorCode solve(void *context, Vec f, PetscBool *singular) {
  const IbsImmersed *immersed = context;
  bool is_singular;
  PetscCall(immersed->solve(immersed->context, f, &is_singular));
  *singular = is_singular ? PETSC_TRUE : PETSC_FALSE;
  return 0;
}

static PetscErrorCode release(void *context) {
  IbsImmersed *immersed = context;
  PetscCall(immersed->release(immersed->context));
  PetscCall(MatDestroy(&immersed->filter));
  return PetscFree(immersed);
}

PetscErrorCode ibs_regularizer_immerse(IbsRegularizer r, const IbsImmersed *immersed) {
  IbsImmersed *copy;
  Vec weights;
  PetscCall(ibs_penalty_create_weights(r->comm, immersed->points, immersed->components, &weights));
  PetscCall(IbsRegularizerSetWeights(r, weights));
  PetscCall(VecDestroy(&weights));
  for (PetscInt order = 1; order <= 2; order++) {
    Mat D;
    PetscCall(
        ibs_penalty_create_derivative(r->comm, immersed->points, immersed->components, order, &D));
    PetscCall(IbsRegularizerSetPenalty(r, order, D));
    PetscCall(MatDestroy(&D));
  }
  PetscCall(IbsRegularizerSetFilter(r, immersed->filter));
  PetscCall(PetscNew(&copy));
  *copy = *immersed;
  return IbsRegularizerSetSolver(r, solve, copy, release);
}
