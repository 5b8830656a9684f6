/* The interior optimum that a rule takes when its best score is at an end of the range.
 *
 * Most scores fall toward an end for reasons that have nothing to do with the noise: the residual
 * runs out of terms, or the solution stops changing. But they also waver, so not every dip will do.
 */
#include "regularize/trial.h"

#include <cblas.h>

/* A gentler bend of the L-curve turns by under a radian while the norms change by a factor e. */
static const double least_curvature = 1;

bool ibs_is_dip(const double *value, PetscInt count, PetscInt i) {
  return i > 0 && i + 1 < count && value[i] < value[i - 1] && value[i] < value[i + 1] &&
         isfinite(value[i - 1] + value[i] + value[i + 1]);
}

/* How high the score climbs from sample i, in one direction, before it drops below that sample or
 * ends. */
static double climb(const double *value, PetscInt count, PetscInt i, int direction) {
  double top = value[i];
  for (PetscInt j = i; j >= 0 && j < count && value[j] >= value[i]; j += direction)
    top = fmax(top, value[j]);
  return top - value[i];
}

static bool is_clear_dip(const IbsTrial *t, const IbsRule *rule, PetscInt i) {
  const double *value = ibs_trial_column(t, rule->score);
  if (!ibs_is_dip(value, t->samples, i)) return false;
  if (rule->score == IBS_BLUNTNESS && value[i] > -least_curvature) return false;
  const double rise = fmin(climb(value, t->samples, i, -1), climb(value, t->samples, i, 1));
  return rise > rule->least_rise * fabs(value[i]);
}

/* Whether the solution grows from one sample to a later one by more than the better fit explains,
 * and by enough to be mostly noise. Up there the scores dip by chance. */
static bool blows_up(const IbsTrial *t, PetscInt from, PetscInt to) {
  const double *size = ibs_trial_column(t, IBS_SIZE), *residual = ibs_trial_column(t, IBS_RESIDUAL);
  return from < to && size[to] / size[from] > fmax(IBS_SWAMPED, residual[from] / residual[to]);
}

/* The end is plainly worse if its solution is twice as large, or its residual is. If it is not, a
 * known noise level can still vouch for the dip, by matching its residual to a factor of two. */
static bool is_plainly_better(const IbsTrial *t, PetscInt dip, PetscInt bound) {
  const double *size = ibs_trial_column(t, IBS_SIZE), *residual = ibs_trial_column(t, IBS_RESIDUAL);
  const double noise = t->regularizer->noise;
  if (size[bound] > 2 * size[dip] || residual[bound] > 2 * residual[dip]) return true;
  return residual[dip] > noise / 2 && residual[dip] < 2 * noise;
}

/* The noise level if it is known, or else that which the part of b outside A's range implies. Zero
 * if that part has too few dimensions to tell. */
static double estimate_noise(const IbsTrial *t) {
  IbsRegularizer r = t->regularizer;
  const double spare = r->m - t->form->count - t->form->fixed;
  if (r->noise > 0 || spare < 3) return r->noise;
  return cblas_dnrm2(r->m, t->form->r0, 1) / r->b_norm * sqrt(r->m / spare);
}

bool ibs_trial_lacks_corner(const IbsTrial *t, PetscInt i) {
  const double *curvature = ibs_trial_column(t, IBS_CURVATURE);
  const double noise = estimate_noise(t);
  if (noise > 0 && ibs_trial_column(t, IBS_RESIDUAL)[i] > 100 * noise) return true;
  if (curvature[i] >= curvature[t->samples - 1]) return false;
  for (PetscInt later = i + 1; later < t->samples; later++)
    if (blows_up(t, i, later)) return false;
  return true;
}

PetscInt ibs_trial_find_interior(const IbsTrial *t, const IbsRule *rule, PetscInt bound,
                                 IbsStatus *status) {
  const double *value = ibs_trial_column(t, rule->score);
  PetscInt best = -1;
  for (PetscInt i = 0; i < t->samples; i++) {
    if (!is_clear_dip(t, rule, i) || blows_up(t, bound, i)) continue;
    if (best < 0 || (value[i] < value[best] && !blows_up(t, best, i))) best = i;
  }
  if (best >= 0) *status = is_plainly_better(t, best, bound) ? IBS_OK : IBS_SECOND_BEST;
  return best;
}
