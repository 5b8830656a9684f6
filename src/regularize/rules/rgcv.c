/* Lukas's robust GCV minimizes the GCV function times gamma + (1 - gamma) sum phi_j^2 / m, for the
 * filter factors phi_j. That sum is the variance of the fit, so the factor tilts GCV's long, level
 * floor against the small parameters at which it dips by chance. */
#include "regularize/sample.h"

static const double robustness = 0.1; /* gamma; 1 would give plain GCV */

static PetscErrorCode score(const IbsSolver *solver, IbsSample *sample) {
  const double mean_variance = sample->variance / solver->problem->m;
  sample->score = ibs_sample_gcv(sample) * (robustness + (1 - robustness) * mean_variance);
  return 0;
}

const IbsRule ibs_rule_rgcv = {
    .name = "rgcv",
    .description = "robust GCV, which seldom regularizes too little",
    .reads = IBS_FREEDOM,
    .score = score,
    .least_prominence = 0.01,
};
