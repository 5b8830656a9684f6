/* The solution of (A + diag d) x = b, where d is A's error on a constant; see correction.c. */
#include "regularize/correction.h"
#include "regularize/method.h"

static PetscErrorCode prepare(IbsSolver *solver) {
  return ibs_need_corrected(solver->problem);
}

static PetscErrorCode evaluate(IbsSolver *solver, PETSC_UNUSED unsigned wanted,
                               PETSC_UNUSED IbsSample *sample) {
  solver->status = solver->problem->corrected_status;
  return PetscArraycpy(solver->x, solver->problem->corrected, solver->problem->n);
}

const IbsMethod ibs_method_corrected = {
    .name = "corrected",
    .description = "A plus the diagonal that makes it exact for f = 1",
    .needs = IBS_NEEDS_UNIT_DATA,
    .prepare = prepare,
    .evaluate = evaluate,
};
