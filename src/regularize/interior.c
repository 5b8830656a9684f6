/* The interior optimum that a rule takes when its best score is at an end of the range.
 *
 * Most scores fall toward an end for reasons that have nothing to do with the noise: the residual
 * runs out of terms, or the solution stops changing. But they also waver, so not every dip will do.
 */
#include "regularize/interior.h"

bool ibs_is_dip(const IbsSolver *solver, PetscInt i) {
  if (i <= 0 || i + 1 >= solver->count) return false;
  const IbsSample *samples = solver->samples;
  const double before = samples[i - 1].score, at = samples[i].score, after = samples[i + 1].score;
  return at < before && at < after && isfinite(before + at + after);
}

/* How high the score climbs from sample i, in one direction, before it drops below that sample or
 * ends. */
static double climb(const IbsSolver *solver, PetscInt i, int direction) {
  const double start = solver->samples[i].score;
  double top = start;
  for (PetscInt j = i; j >= 0 && j < solver->count && solver->samples[j].score >= start;
       j += direction)
    top = fmax(top, solver->samples[j].score);
  return top - start;
}

static bool is_clear_dip(const IbsSolver *solver, const IbsRule *rule, PetscInt i) {
  const double score = solver->samples[i].score;
  if (!ibs_is_dip(solver, i)) return false;
  if (rule->least_depth > 0 && score > -rule->least_depth) return false;
  return fmin(climb(solver, i, -1), climb(solver, i, 1)) > rule->least_prominence * fabs(score);
}

bool ibs_blows_up(const IbsSolver *solver, PetscInt from, PetscInt to) {
  const IbsSample *early = &solver->samples[from], *late = &solver->samples[to];
  return from < to &&
         late->size / early->size > fmax(IBS_SWAMPED, early->residual / late->residual);
}

/* The end is plainly worse if its solution is twice as large, or its residual is. If it is not, a
 * known noise level can still vouch for the dip, by matching its residual to a factor of two. */
static bool is_plainly_better(const IbsSample *dip, const IbsSample *end, double noise) {
  if (end->size > 2 * dip->size || end->residual > 2 * dip->residual) return true;
  return dip->residual > noise / 2 && dip->residual < 2 * noise;
}

/* Above sigma_1 Tikhonov's solution shrinks to nothing, and any other would seem to have blown up
 * beside it. So growth is measured from the first sample, at `from` or after, that is not there. */
static PetscInt find_baseline(const IbsSolver *solver, PetscInt from) {
  while (from + 1 < solver->count && solver->samples[from].parameter > solver->active.most) from++;
  return from;
}

/* Where the solution has blown up, the scores dip by chance, so those dips are passed over. */
PetscInt ibs_find_interior(const IbsSolver *solver, const IbsRule *rule, PetscInt bound,
                           IbsStatus *status) {
  const IbsSample *samples = solver->samples;
  const PetscInt baseline = find_baseline(solver, bound);
  PetscInt best = -1;
  for (PetscInt i = 0; i < solver->count; i++) {
    if (!is_clear_dip(solver, rule, i) || ibs_blows_up(solver, baseline, i)) continue;
    if (best < 0 || (samples[i].score < samples[best].score && !ibs_blows_up(solver, best, i)))
      best = i;
  }
  if (best < 0) return best;
  const bool better = is_plainly_better(&samples[best], &samples[bound], solver->problem->noise);
  *status = better ? IBS_OK : IBS_SECOND_BEST;
  return best;
}
