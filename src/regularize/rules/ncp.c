/* The normalized cumulative periodogram of the residual r, with q = floor(m / 2) frequencies, is
 *
 *   c_k = (p_1 + ... + p_k) / (p_1 + ... + p_q),    p_k = |DFT(r)_k|^2.
 *
 * White noise gives the line c_k = k / q, and the rule minimizes the distance from that line. */
#include "regularize/method.h"

#include <fftw3.h>

/* `waves` holds the real and imaginary parts of each frequency, and becomes their powers. */
static double distance_from_white(PetscInt frequencies, double *waves) {
  const double size = ibs_array_norm(2 * frequencies, waves);
  double total = 0, cumulative = 0, squared_distance = 0;
  for (PetscInt i = 0; i < 2 * frequencies; i++) {
    waves[i] = pow(waves[i] / size, 2);
    total += waves[i];
  }
  for (size_t k = 0; k < (size_t)frequencies; k++) {
    cumulative += waves[2 * k] + waves[2 * k + 1];
    squared_distance += pow(cumulative / total - (double)(k + 1) / frequencies, 2);
  }
  return sqrt(squared_distance);
}

static PetscErrorCode score(const IbsSolver *solver, IbsSample *sample) {
  const PetscInt m = solver->problem->m, frequencies = m / 2;
  const bool above_roundoff = sample->residual > 100 * DBL_EPSILON;
  fftw_complex *spectrum;
  if (frequencies < 2 || !above_roundoff) return 0;
  PetscCall(PetscMalloc1(frequencies + 1, &spectrum));
  fftw_plan plan =
      fftw_plan_dft_r2c_1d((int)m, solver->r, spectrum, FFTW_ESTIMATE | FFTW_PRESERVE_INPUT);
  fftw_execute(plan);
  fftw_destroy_plan(plan);
  sample->score = distance_from_white(frequencies, (double *)(spectrum + 1)); /* skip the mean */
  return PetscFree(spectrum);
}

const IbsRule ibs_rule_ncp = {
    .name = "ncp",
    .description = "the residual most like white noise",
    .reads = IBS_RESIDUAL_VECTOR,
    .score = score,
    .least_prominence = 0.1,
};
