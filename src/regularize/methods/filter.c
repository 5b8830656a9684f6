/* k passes of the problem's filter F over the plain solution: x = F^k A^-1 b. */
#include "regularize/correction.h"
#include "regularize/plain.h"

static PetscErrorCode prepare(IbsSolver *solver) {
  return ibs_need_plain(solver->problem);
}

static PetscErrorCode evaluate(IbsSolver *solver, PETSC_UNUSED unsigned wanted, IbsSample *sample) {
  IbsRegularizer problem = solver->problem;
  const double passes = sample->parameter;
  if (solver->reached == 0 || passes < solver->reached) {
    PetscCall(PetscArraycpy(solver->x, problem->plain, problem->n));
    solver->reached = 0;
  }
  for (; solver->reached < passes; solver->reached++)
    PetscCall(ibs_problem_filter(problem, solver->x));
  return 0;
}

/* The filter removes what a singular A leaves undetermined, though not always in a few passes. The
 * corrected equation is not singular, so its solution tells how large x should be. */
static PetscErrorCode judge(IbsSolver *solver, PETSC_UNUSED double passes, IbsStatus *status) {
  IbsRegularizer problem = solver->problem;
  if (problem->plain_status == IBS_OK || !problem->unit_data) return 0;
  PetscCall(ibs_need_corrected(problem));
  const double expected = ibs_array_norm(problem->n, problem->corrected);
  if (ibs_array_norm(problem->n, solver->x) > IBS_SWAMPED * expected)
    *status = problem->plain_status;
  return 0;
}

const IbsMethod ibs_method_filter = {
    .name = "filter",
    .description = "passes of the paper's E~ H; one unless told otherwise",
    .range = &ibs_range_passes,
    .needs = IBS_NEEDS_FILTER,
    .prepare = prepare,
    .evaluate = evaluate,
    .judge = judge,
    .dense_work = ibs_plain_dense_work,
};
