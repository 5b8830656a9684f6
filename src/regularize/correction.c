/* The corrected equation, (A + diag d) f = b.
 *
 * A discretization that smears a singular kernel errs mostly on the diagonal: the exact f gives not
 * A f = b but A f + d f = b. That defect d acts as noise. It does not depend on f, so the solution
 * f = 1, whose data are known, measures it. With d on the diagonal the equation is of the second
 * kind, and well conditioned. */
#include "regularize/correction.h"

#include "linalg/shell.h"

#include <petscksp.h>

typedef struct {
  IbsRegularizer problem;
  double *defect;
  double *in, *out; /* whole copies of the vectors of a product */
} Correction;

static PetscErrorCode multiply(void *context, Vec in, Vec out) {
  const Correction *correction = context;
  PetscCall(IbsVecGather(in, correction->in));
  PetscCall(ibs_problem_multiply(correction->problem, correction->in, correction->out));
  for (PetscInt i = 0; i < correction->problem->n; i++)
    correction->out[i] += correction->defect[i] * correction->in[i];
  return IbsVecFill(out, correction->out);
}

/* In the weighted coordinates, f = 1 is x = root. */
static PetscErrorCode measure_defect(const Correction *correction) {
  IbsRegularizer problem = correction->problem;
  double *data = correction->in, *image = correction->out;
  PetscCall(problem->unit_data(problem->unit_data_context.pointer, problem->left));
  PetscCall(ibs_problem_from_vec(problem, problem->left, data));
  PetscCall(ibs_problem_multiply(problem, problem->root, image));
  for (PetscInt i = 0; i < problem->n; i++)
    correction->defect[i] = (data[i] - image[i]) / problem->root[i];
  return IBS_SHARE(problem->comm, correction->defect, problem->n);
}

/* d can be negative, which rules out CG. Options with the prefix -corrected_ come last. */
static PetscErrorCode configure(KSP ksp, Mat corrected) {
  enum { RESTART = 200 };
  PC pc;
  PetscCall(KSPSetOptionsPrefix(ksp, "corrected_"));
  PetscCall(KSPSetOperators(ksp, corrected, corrected));
  PetscCall(KSPSetType(ksp, KSPGMRES));
  PetscCall(KSPGMRESSetRestart(ksp, RESTART));
  PetscCall(KSPGMRESSetCGSRefinementType(ksp, KSP_GMRES_CGS_REFINE_ALWAYS));
  PetscCall(KSPSetTolerances(ksp, 1e-12, 0, PETSC_DEFAULT, 5 * RESTART));
  PetscCall(KSPGetPC(ksp, &pc));
  PetscCall(PCSetType(pc, PCNONE));
  return KSPSetFromOptions(ksp);
}

static PetscErrorCode iterate(IbsRegularizer problem, KSP ksp, Vec b, Vec x) {
  KSPConvergedReason reason;
  PetscCall(IbsVecFill(b, problem->b));
  PetscCall(KSPSolve(ksp, b, x));
  PetscCall(KSPGetConvergedReason(ksp, &reason));
  problem->corrected_status = reason < 0 ? IBS_NOT_CONVERGED : IBS_OK;
  PetscCall(PetscMalloc1(problem->n, &problem->corrected));
  return IbsVecGather(x, problem->corrected);
}

/* The vectors are distributed, so that the ranks run one iteration and stop together. */
static PetscErrorCode solve(Correction *correction) {
  static const IbsShellType type = {.name = "corrected", .multiply = multiply};
  IbsRegularizer problem = correction->problem;
  Mat corrected;
  Vec b, x;
  KSP ksp;
  PetscCall(ibs_shell_create(problem->comm, PETSC_DECIDE, PETSC_DECIDE, problem->n, problem->n,
                             &type, correction, &corrected));
  PetscCall(MatCreateVecs(corrected, &x, &b));
  PetscCall(KSPCreate(problem->comm, &ksp));
  PetscErrorCode failed = configure(ksp, corrected);
  if (!failed) failed = iterate(problem, ksp, b, x);
  PetscCall(KSPDestroy(&ksp));
  PetscCall(VecDestroy(&b));
  PetscCall(VecDestroy(&x));
  PetscCall(MatDestroy(&corrected));
  return failed;
}

/* Some noise is not on the diagonal, and so remains. A filter F damps it, and 2 F - F^2 does so
 * with only the square of F's bias. */
static PetscErrorCode smooth(IbsRegularizer problem) {
  const PetscInt n = problem->n;
  PetscCall(PetscMalloc1(n, &problem->smoothed));
  ibs_array_copy(n, problem->corrected, problem->smoothed);
  if (!problem->filter) return 0;
  PetscCall(ibs_problem_filter(problem, problem->smoothed));
  for (PetscInt i = 0; i < n; i++)
    problem->smoothed[i] = 2 * problem->corrected[i] - problem->smoothed[i];
  return ibs_problem_filter(problem, problem->smoothed);
}

static PetscErrorCode correct(IbsRegularizer problem) {
  const PetscInt n = problem->n;
  Correction correction = {.problem = problem};
  PetscCall(PetscMalloc3(n, &correction.defect, n, &correction.in, n, &correction.out));
  PetscErrorCode failed = measure_defect(&correction);
  if (!failed) failed = solve(&correction);
  PetscCall(PetscFree3(correction.defect, correction.in, correction.out));
  return failed ? failed : smooth(problem);
}

PetscErrorCode ibs_need_corrected(IbsRegularizer problem) {
  PetscCall(ibs_need_dense(problem));
  const double began = ibs_clock();
  if (!problem->corrected) PetscCall(correct(problem));
  ibs_problem_charge(problem, IBS_COST_CORRECTED, ibs_clock() - began);
  return 0;
}
