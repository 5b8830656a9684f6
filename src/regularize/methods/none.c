/* No regularization: the plain solution of A x = b. */
#include "regularize/plain.h"
#include "regularize/trust.h"

static PetscErrorCode prepare(IbsSolver *solver) {
  return ibs_need_plain(solver->problem);
}

static PetscErrorCode evaluate(IbsSolver *solver, PETSC_UNUSED unsigned wanted,
                               PETSC_UNUSED IbsSample *sample) {
  return PetscArraycpy(solver->x, solver->problem->plain, solver->problem->n);
}

/* A Krylov space that closed early may have missed A's null space. */
static PetscErrorCode judge(IbsSolver *solver, PETSC_UNUSED double parameter, IbsStatus *status) {
  IbsRegularizer problem = solver->problem;
  const bool projected = problem->matrix_free && !problem->solve;
  const bool partial = problem->krylov[IBS_GOLUB_KAHAN].steps < PetscMin(problem->m, problem->n);
  *status = problem->plain_status;
  if (*status == IBS_OK && projected && partial) PetscCall(ibs_judge_matrix(problem, status));
  return 0;
}

const IbsMethod ibs_method_none = {
    .name = "none",
    .description = "the plain solution; if A is singular, the shortest",
    .prepare = prepare,
    .evaluate = evaluate,
    .judge = judge,
    .dense_work = ibs_plain_dense_work,
};
