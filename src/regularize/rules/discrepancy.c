/* Morozov's discrepancy principle takes the largest residual |b - A x| that is within the noise. */
#include "regularize/method.h"

/* The score falls to 0 as the residual rises to the noise, and is above 1 beyond that. */
static PetscErrorCode score(const IbsSolver *solver, IbsSample *sample) {
  const double ratio = sample->residual / solver->problem->noise;
  sample->score = sample->residual <= solver->problem->noise ? 1 - ratio : ratio;
  return 0;
}

/* The rule fails only if no residual is within the noise, or if the most regularized one is. */
static void review(const IbsSolver *solver, PetscInt best, IbsPick *pick) {
  const double least = solver->samples[best].score;
  if (!isnan(least)) pick->status = least > 1 || best == 0 ? IBS_AT_BOUND : IBS_OK;
}

const IbsRule ibs_rule_discrepancy = {
    .name = "discrepancy",
    .description = "a residual as large as the noise",
    .needs = IBS_NEEDS_NOISE,
    .score = score,
    .meets_noise = true,
    .review = review,
};
