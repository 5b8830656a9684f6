/* The optimum of a rule's score, and whether it can be trusted.
 * It is the global minimum, unless that lies at an end of the range; see interior.c. */
#include "regularize/trial.h"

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
      if (ibs_is_dip(value, t->samples, i) && value[i] > deeper_than &&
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
static IbsStatus judge(const IbsTrial *t, IbsScore score, PetscInt best) {
  const double *value = ibs_trial_column(t, score), *norm = ibs_trial_column(t, IBS_NORM);
  const double size = fabs(value[best]);
  bool flat = false, bounded = false, rises = false;
  if (isnan(value[best])) return IBS_FLAT; /* it is defined nowhere */
  for (int direction = -1; direction <= 1; direction += 2) {
    PetscInt i = best;
    while (i >= 0 && i < t->samples && value[i] - value[best] <= 1e-6 * size) i += direction;
    bounded |= i < 0 || i >= t->samples || isnan(value[i]);
  }
  for (PetscInt i = 0; i < t->samples; i++) {
    rises |= value[i] - value[best] > 1e-3 * size;
    flat |= value[i] - value[best] <= 1e-3 * size && fabs(log(norm[i] / norm[best])) > log(1.25);
  }
  if (score == IBS_DISCREPANCY) return value[best] > 1 || best == 0 ? IBS_AT_BOUND : IBS_OK;
  if (score == IBS_ERROR || score == IBS_DISTANCE) flat = false;
  if (!rises || (score == IBS_BLUNTNESS && value[best] >= 0)) return IBS_FLAT;
  return bounded ? IBS_AT_BOUND : flat ? IBS_FLAT : IBS_OK;
}

/* An L-curve that never turns up has met no noise. If it is not even convex anywhere, the least
 * lambda serves best. */
static void judge_corner(const IbsTrial *t, PetscInt best, IbsPick *pick) {
  if (pick->status == IBS_OK && ibs_trial_lacks_corner(t, best)) pick->status = IBS_FLAT;
  if (ibs_trial_column(t, IBS_BLUNTNESS)[best] >= 0)
    pick->parameter = ibs_trial_column(t, IBS_PARAMETER)[t->samples - 1];
  pick->provisional = pick->status == IBS_FLAT;
}

/* Not collective, and neither is the solve for a lambda that refining makes. */
static PetscErrorCode pick_sample(IbsTrial *t, const IbsRule *rule, bool refines, bool may_yield,
                                  IbsPick *pick) {
  const double *value = ibs_trial_column(t, rule->score);
  const double *parameter = ibs_trial_column(t, IBS_PARAMETER);
  PetscInt best = 0;
  for (PetscInt i = 1; i < t->samples; i++)
    if (value[i] < value[best] || (isnan(value[best]) && !isnan(value[i]))) best = i;
  *pick = (IbsPick){.parameter = parameter[best]};
  if (refines) PetscCall(refine_dips(t, rule->score, &best, &pick->parameter));
  pick->status = judge(t, rule->score, best);
  if (rule->score == IBS_BLUNTNESS && t->method->parameter == IBS_LAMBDA)
    judge_corner(t, best, pick);
  if (pick->status != IBS_AT_BOUND || !may_yield) return 0;

  const PetscInt interior = ibs_trial_find_interior(t, rule, best, &pick->status);
  if (interior < 0) return 0;
  double least = value[interior];
  pick->parameter = parameter[interior];
  pick->provisional = true;
  return refines ? refine(t, rule->score, interior, &pick->parameter, &least) : 0;
}

static PetscErrorCode search_range(IbsTrial *t, const IbsRule *rule, const IbsSearch *range,
                                   PetscInt most, bool may_yield, IbsPick *pick) {
  MPI_Comm comm = t->regularizer->comm;
  const bool refines = t->method->parameter == IBS_LAMBDA && !range->samples;
  PetscCall(ibs_trial_sample(t, range, most, rule->score));
  PetscCall(IBS_ON_FIRST_RANK(comm, pick_sample(t, rule, refines, may_yield, pick)));
  return IBS_SHARE(comm, pick, 1);
}

/* A user's range can cut the true optimum off, and then a dip inside it is no substitute. So the
 * whole range is searched first. An L-curve has lesser bends, but only one corner. */
PetscErrorCode ibs_trial_search(IbsTrial *t, const IbsRule *rule, PetscInt most, IbsPick *pick) {
  const IbsSearch *range = &t->regularizer->search;
  const bool may_yield = rule->least_rise > 0;
  if (!may_yield || !range->most || t->method->parameter != IBS_LAMBDA)
    return search_range(t, rule, range, most, may_yield, pick);

  IbsPick whole;
  PetscCall(search_range(t, rule, &(IbsSearch){0}, most, true, &whole));
  const double clipped = PetscClipInterval(whole.parameter, range->least, range->most);
  const bool inside = clipped == whole.parameter;
  if (!inside && rule->score == IBS_BLUNTNESS) {
    *pick = (IbsPick){.parameter = clipped,
                      .status = whole.status ? whole.status : IBS_OUT_OF_RANGE,
                      .provisional = whole.provisional};
    return 0;
  }
  PetscCall(search_range(t, rule, range, most, inside, pick));
  pick->provisional = whole.provisional;
  /* Only the whole curve shows whether a bend is its corner. */
  if (rule->score == IBS_BLUNTNESS && pick->status != IBS_AT_BOUND) pick->status = whole.status;
  return 0;
}
