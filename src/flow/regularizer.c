/* The equation of the last step's stress, E B H f = -S q, offered to a regularizer through the
 * setters that any user's problem has. */
#include "flow/flow.h"

#include "operators/penalty.h"

/* The context is the stress, which the step has found already. */
static PetscErrorCode copy_stress(void *context, Vec f, PetscBool *singular) {
  *singular = PETSC_FALSE;
  PetscCheck(context, PetscObjectComm((PetscObject)f), PETSC_ERR_ORDER, "call IbsFlowStep() first");
  return VecCopy(context, f);
}

static PetscErrorCode release_stress(void *context) {
  Vec stress = context;
  return VecDestroy(&stress);
}

/* Before the first step there are no data, and ones stand in so that methods can be checked. */
static PetscErrorCode create_data(IbsFlow flow, Mat A, Vec *b) {
  PetscCall(MatCreateVecs(A, NULL, b));
  if (flow->info.steps == 0) return VecSet(*b, 1);
  PetscCall(IbsVecFill(*b, flow->added));
  return VecScale(*b, -1);
}

/* Norms are integrals along the bodies, and so are the penalties on derivatives. */
static PetscErrorCode set_norms(IbsFlow flow, IbsRegularizer regularizer) {
  enum { COMPONENTS = 2 };
  Vec weights;
  PetscCall(ibs_penalty_create_weights(flow->comm, flow->info.points, COMPONENTS, &weights));
  PetscCall(IbsRegularizerSetWeights(regularizer, weights));
  PetscCall(VecDestroy(&weights));
  for (PetscInt order = 1; order <= 2; order++) {
    Mat D;
    PetscCall(ibs_penalty_create_derivative(flow->comm, flow->info.points, COMPONENTS, order, &D));
    PetscCall(IbsRegularizerSetPenalty(regularizer, order, D));
    PetscCall(MatDestroy(&D));
  }
  return 0;
}

PetscErrorCode IbsFlowCreateRegularizer(IbsFlow flow, IbsRegularizer *regularizer) {
  Vec stress = NULL, exact = NULL, b;
  Mat A, filter;
  IBS_NOT_NULL(flow);
  IBS_NOT_NULL(regularizer);
  if (flow->info.steps > 0)
    PetscCall(IbsFlowCreateStress(flow, &stress, flow->info.has_exact ? &exact : NULL));
  PetscCall(IbsFlowCreateMats(flow, &A, &filter));
  PetscCall(create_data(flow, A, &b));
  PetscCall(IbsRegularizerCreate(A, b, regularizer));
  PetscCall(set_norms(flow, *regularizer));
  PetscCall(IbsRegularizerSetFilter(*regularizer, filter));
  PetscCall(IbsRegularizerSetSolver(*regularizer, copy_stress, stress, release_stress));
  if (flow->info.has_exact) PetscCall(IbsRegularizerSetExact(*regularizer, exact ? exact : b));
  PetscCall(VecDestroy(&exact));
  PetscCall(VecDestroy(&b));
  PetscCall(MatDestroy(&filter));
  return MatDestroy(&A);
}
