/* The unbiased predictive risk estimate minimizes |b - A x|^2 + 2 s^2 trace(A dx/db), where s^2 is
 * the variance of the noise in one datum. Less m s^2, its mean is that of |A (x - exact)|^2. */
#include "regularize/method.h"

/* The score is in units of |b|^2, as the residual and the noise level are in units of |b|. */
static PetscErrorCode score(const IbsSolver *solver, IbsSample *sample) {
  const double m = solver->problem->m, noise = solver->problem->noise;
  sample->score = pow(sample->residual, 2) + 2 * (noise * noise / m) * (m - sample->freedom);
  return 0;
}

const IbsRule ibs_rule_upre = {
    .name = "upre",
    .description = "the least unbiased estimate of the predictive risk, from the noise level",
    .needs = IBS_NEEDS_NOISE,
    .reads = IBS_FREEDOM,
    .score = score,
    .least_prominence = 0.01,
    .unlisted = true,
};
