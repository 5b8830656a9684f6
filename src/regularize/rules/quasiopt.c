/* The quasi-optimality criterion minimizes |lambda dx / d lambda|, or for a count the change of the
 * solution over the next few steps. */
#include "regularize/method.h"

/* Outside the spectrum the change vanishes for any data, so it says nothing there. */
static PetscErrorCode score(const IbsSolver *solver, IbsSample *sample) {
  if (sample->parameter >= solver->active.least && sample->parameter <= solver->active.most)
    sample->score = sample->change;
  return 0;
}

const IbsRule ibs_rule_quasiopt = {
    .name = "quasiopt",
    .description = "the least change with the parameter",
    .reads = IBS_DERIVATIVES,
    .score = score,
    .least_prominence = 0.5, /* it dips between any two singular values that are far apart */
};
