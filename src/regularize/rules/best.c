/* The least error from the exact solution: the yardstick for the rules that do without it. */
#include "regularize/method.h"

static PetscErrorCode score(const IbsSolver *solver, IbsSample *sample) {
  sample->score = solver->problem->error_norm == NORM_2 ? sample->error2 : sample->error;
  return 0;
}

const IbsRule ibs_rule_best = {
    .name = "best",
    .description = "the least error, from the exact solution",
    .needs = IBS_NEEDS_EXACT,
    .score = score,
    .compares_solutions = true,
};
