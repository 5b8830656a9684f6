/* Quasi-optimality stops where further passes change the stress least. It compares only the
 * filtered stresses, so it needs nothing of the solver's operator, and the regularizer is given the
 * identity in its place. */
#include "filter/passes.h"

typedef struct {
  const Stresses *stresses;
  double *scratch;
} Context;

static PetscErrorCode filter_once(Mat mat, Vec raw, Vec filtered) {
  const Context *context;
  PetscCall(MatShellGetContext(mat, &context));
  const Stresses *s = context->stresses;
  PetscCall(IbsVecGather(raw, context->scratch));
  for (int i = 0; i < s->columns; i++)
    PetscCall(IbsFilterApply(stresses_filter(s, i), s->quantity, 1,
                             context->scratch + (size_t)i * s->count, NULL));
  return IbsVecFill(filtered, context->scratch);
}

static PetscErrorCode give_raw(void *context, Vec f, PETSC_UNUSED PetscBool *singular) {
  return IbsVecFill(f, ((const Context *)context)->stresses->values);
}

static PetscErrorCode search(Mat identity, Mat filter, Vec f, Context *context, PetscInt *passes,
                             const char **doubt) {
  IbsRegularizer regularizer;
  const IbsChoice *choice;
  PetscCall(IbsRegularizerCreate(identity, f, &regularizer));
  PetscCall(IbsRegularizerSetMatrixFree(regularizer));
  PetscCall(IbsRegularizerSetSolver(regularizer, give_raw, context, NULL));
  PetscCall(IbsRegularizerSetFilter(regularizer, filter));
  PetscCall(IbsRegularizerSolve(regularizer, "filter:quasiopt", f, &choice));
  /* With no clear optimum the rule may run on until nothing is left, so one pass stands. */
  *doubt = choice->doubt;
  *passes = choice->doubt ? 1 : (PetscInt)choice->parameter;
  return IbsRegularizerDestroy(&regularizer);
}

PetscErrorCode passes_choose(Run *run, const Stresses *stresses, PetscInt *passes,
                             const char **doubt) {
  const PetscInt n = stresses->columns * stresses->count;
  Context context = {.stresses = stresses};
  Mat identity, filter;
  double largest;
  Vec f;
  PetscCall(PetscMalloc1(n, &context.scratch));
  PetscCall(MatCreateConstantDiagonal(run->comm, PETSC_DECIDE, PETSC_DECIDE, n, n, 1, &identity));
  PetscCall(MatCreateShell(run->comm, PETSC_DECIDE, PETSC_DECIDE, n, n, &context, &filter));
  PetscCall(MatShellSetOperation(filter, MATOP_MULT, (void (*)(void))filter_once));
  PetscCall(MatCreateVecs(identity, &f, NULL));
  PetscCall(IbsVecFill(f, stresses->values));
  PetscCall(VecNorm(f, NORM_MAX, &largest));
  *passes = 1;
  *doubt = NULL;
  if (largest > 0) PetscCall(search(identity, filter, f, &context, passes, doubt));
  PetscCall(VecDestroy(&f));
  PetscCall(MatDestroy(&filter));
  PetscCall(MatDestroy(&identity));
  return PetscFree(context.scratch);
}
