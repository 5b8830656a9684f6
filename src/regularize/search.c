/* The global minimum of a score, and whether it can be trusted. */
#include "regularize/regularizer.h"

#include <gsl/gsl_min.h>

/* Sampling can misorder minima of nearly equal depth, so this many are refined. */
enum { CANDIDATES = 3 };

typedef struct {
  IbsTrial *trial;
  IbsScore score;
  double centre; /* the variable is log(lambda / centre) */
  PetscErrorCode error;
} Objective;

static double objective(double offset, void *data) {
  Objective *o = data;
  double scores[IBS_SCORES];
  if (!o->error) o->error = ibs_trial_score(o->trial, o->centre * exp(offset), o->score, scores);
  return !o->error && isfinite(scores[o->score]) ? scores[o->score]
                                                 : DBL_MAX; /* GSL aborts on NaN */
}

static bool is_dip(const double *value, PetscInt count, PetscInt i) {
  return i > 0 && i + 1 < count && value[i] < value[i - 1] && value[i] < value[i + 1] &&
         isfinite(value[i - 1] + value[i] + value[i + 1]);
}

static PetscErrorCode refine(IbsTrial *t, IbsScore score, PetscInt i, double *lambda,
                             double *least) {
  const double *parameter = ibs_trial_column(t, IBS_PARAMETER), *value = ibs_trial_column(t, score);
  Objective o = {t, score, parameter[i], 0};
  gsl_function f = {objective, &o};
  gsl_min_fminimizer *s = gsl_min_fminimizer_alloc(gsl_min_fminimizer_brent);
  gsl_min_fminimizer_set_with_values(s, &f, 0, value[i], log(parameter[i + 1] / o.centre),
                                     value[i + 1], log(parameter[i - 1] / o.centre), value[i - 1]);
  for (int step = 0; step < 100 && s->x_upper - s->x_lower > 2e-8; step++)
    gsl_min_fminimizer_iterate(s);
  if (s->f_minimum < *least) {
    *least = s->f_minimum;
    *lambda = o.centre * exp(s->x_minimum);
  }
  gsl_min_fminimizer_free(s);
  return o.error;
}

/* Refines the deepest dips, and moves `best` to the one that wins. */
static PetscErrorCode refine_dips(IbsTrial *t, IbsScore score, PetscInt *best, double *lambda) {
  const double *value = ibs_trial_column(t, score);
  double least = value[*best], deeper_than = -INFINITY;
  for (int round = 0; round < CANDIDATES; round++) {
    PetscInt next = -1;
    for (PetscInt i = 0; i < t->samples; i++)
      if (is_dip(value, t->samples, i) && value[i] > deeper_than &&
          (next < 0 || value[i] < value[next]))
        next = i;
    if (next < 0) break;
    const double before = least;
    PetscCall(refine(t, score, next, lambda, &least));
    if (least < before) *best = next;
    deeper_than = value[next];
  }
  return 0;
}

/* At a bound: the score has not risen, beyond round-off, by the last place where it is defined.
 * Flat: a solution a quarter larger or smaller scores within a thousandth; or the L-curve is
 * nowhere convex. The rules that measure the solution itself cannot be misled in that way. */
static const char *judge(const IbsTrial *t, IbsScore score, PetscInt best) {
  const double *value = ibs_trial_column(t, score), *norm = ibs_trial_column(t, IBS_NORM);
  const double size = fabs(value[best]);
  bool flat = false, bounded = false, rises = false;
  for (int direction = -1; direction <= 1; direction += 2) {
    PetscInt i = best;
    while (i >= 0 && i < t->samples && value[i] - value[best] <= 1e-6 * size) i += direction;
    bounded |= i < 0 || i >= t->samples || isnan(value[i]);
  }
  for (PetscInt i = 0; i < t->samples; i++) {
    rises |= value[i] - value[best] > 1e-3 * size;
    flat |= value[i] - value[best] <= 1e-3 * size && fabs(log(norm[i] / norm[best])) > log(1.25);
  }
  if (score == IBS_DISCREPANCY) return value[best] > 1 || best == 0 ? "at-bound" : NULL;
  if (score == IBS_ERROR || score == IBS_DISTANCE) flat = false;
  if (!rises || (score == IBS_BLUNTNESS && value[best] >= 0)) return "flat";
  return bounded ? "at-bound" : flat ? "flat" : NULL;
}

PetscErrorCode ibs_trial_search(IbsTrial *t, IbsScore score, double *parameter,
                                const char **status) {
  const double *value = ibs_trial_column(t, score);
  PetscInt best = 0;
  for (PetscInt i = 1; i < t->samples; i++)
    if (value[i] < value[best] || (isnan(value[best]) && !isnan(value[i]))) best = i;
  *parameter = ibs_trial_column(t, IBS_PARAMETER)[best];
  if (t->method->parameter == IBS_LAMBDA && !t->regularizer->samples)
    PetscCall(refine_dips(t, score, &best, parameter));
  *status = judge(t, score, best);
  return 0;
}
