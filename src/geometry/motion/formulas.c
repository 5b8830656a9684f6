/* A motion from formulas in t. muParser cannot differentiate, so the rates come from central
 * differences, extrapolated to a step of zero by Richardson's rule.
 *
 * The best step depends on the formula. So steps are tried from a tiny one upward, while round-off
 * falls, until the estimates start to part. Coming from below, the search cannot step over a short
 * pulse or a whole period, and it stops short of a kink. */
#include "base/expression.h"
#include "geometry/motion/motion.h"

typedef struct {
  IbsExpression *formula[IBS_POSE_ENTRIES]; /* or NULL, for zero */
} Formulas;

static double value_at(IbsExpression *formula, double t) {
  return ibs_expression_evaluate(formula, &t);
}

enum { ORDERS = 4 };              /* of the estimates: 2, 4, 6 and 8 */
static const double growth = 1.7; /* of the step; doubling would repeat its rounding errors */

/* Replaces the last step's estimates by those of this one, which is `growth` times as long. Returns
 * the round-off of the difference. */
static double extrapolate(IbsExpression *formula, double t, double step, double estimate[ORDERS]) {
  const double after = t + step, before = t - step;
  const double high = value_at(formula, after), low = value_at(formula, before);
  double coarse = (high - low) / (after - before), ratio = 1;
  const double size = fabs(high) + fabs(low) + fabs(t * coarse);
  for (int order = 0; order < ORDERS; order++) {
    const double fine = estimate[order];
    estimate[order] = coarse;
    ratio *= growth * growth;
    coarse = fine + (fine - coarse) / (ratio - 1);
  }
  return DBL_EPSILON * size / step;
}

static double differentiate(IbsExpression *formula, double t) {
  const double shortest = 1e-8 * fmax(t, 1e-2), parting = 100;
  double estimate[ORDERS] = {0}, last = 0, last_change = 0, best = NAN, best_error = INFINITY;
  for (int k = 0; shortest * pow(growth, k) < fmax(t, 1); k++) {
    const double roundoff = extrapolate(formula, t, shortest * pow(growth, k), estimate);
    const double change = fabs(estimate[ORDERS - 1] - last);
    const double error = fmax(change, last_change) + roundoff; /* of `last` */
    if (!isfinite(change) || fabs(last - best) > parting * best_error) break;
    if (k > ORDERS && error < best_error) {
      best = last;
      best_error = error;
    }
    last = estimate[ORDERS - 1];
    last_change = change;
  }
  /* A formula such as t^1.5 has no values before 0. */
  return isnan(best) ? (value_at(formula, t + shortest) - value_at(formula, t)) / shortest : best;
}

static PetscErrorCode evaluate(void *data, PetscReal t, IbsPose *pose) {
  const Formulas *formulas = data;
  for (int i = 0; i < IBS_POSE_ENTRIES; i++) {
    const double unit = i == IBS_POSE_ANGLE ? IBS_CLOCKWISE_DEGREE : 1;
    if (!formulas->formula[i]) continue;
    pose->place[i] = unit * value_at(formulas->formula[i], t);
    pose->velocity[i] = unit * differentiate(formulas->formula[i], t);
  }
  return 0;
}

static PetscErrorCode destroy(void *data) {
  Formulas *formulas = data;
  for (int i = 0; i < IBS_POSE_ENTRIES; i++)
    PetscCall(ibs_expression_destroy(&formulas->formula[i]));
  return PetscFree(formulas);
}

static const IbsMotionType formulas_type = {.evaluate = evaluate, .destroy = destroy};

PetscErrorCode IbsMotionCreateFormulas(MPI_Comm comm, const char x[], const char y[],
                                       const char degrees[], IbsMotion *motion) {
  const char *const texts[] = {x, y, degrees}, *const variables[] = {"t", NULL};
  PetscErrorCode refused = 0;
  Formulas *formulas;
  IBS_NOT_NULL(motion);
  PetscCall(PetscNew(&formulas));
  PetscCall(ibs_motion_create(formulas_type, formulas, motion));
  for (int i = 0; i < IBS_POSE_ENTRIES && !refused; i++)
    if (texts[i]) refused = ibs_expression_create(comm, texts[i], variables, &formulas->formula[i]);
  if (refused) PetscCall(IbsMotionDestroy(motion));
  return refused;
}
