/* The L-curve is (log |b - A x|, log |D x|). Its level leg is too much regularization, its upright
 * leg is magnified noise, and the rule takes the corner between them, of greatest curvature. */
#include "regularize/interior.h"

static PetscErrorCode score(const IbsSolver *solver, IbsSample *sample) {
  if (sample->parameter >= solver->lowest_corner) sample->score = -sample->curvature;
  return 0;
}

/* The noise level if it is known, or else that which the part of b outside A's range implies. Zero
 * if that part is unknown, or has too few dimensions to tell. */
static double estimate_noise(const IbsSolver *solver) {
  IbsRegularizer problem = solver->problem;
  const IbsStandardForm *form = solver->form;
  if (problem->noise > 0 || !form) return problem->noise;
  const double spare = problem->m - form->count - form->fixed;
  if (spare < 3) return 0;
  return ibs_array_norm(problem->m, form->r0) / problem->b_norm * sqrt(problem->m / spare);
}

/* Whether sample i is only a bend in the level leg: the residual there is far above the noise, or
 * the curve runs on to a sharper, false corner with no upright leg between. */
static bool is_mere_bend(const IbsSolver *solver, PetscInt i) {
  const IbsSample *bend = &solver->samples[i], *last = &solver->samples[solver->count - 1];
  const double noise = estimate_noise(solver);
  if (noise > 0 && bend->residual > 100 * noise) return true;
  if (bend->curvature >= last->curvature) return false;
  for (PetscInt later = i + 1; later < solver->count; later++)
    if (ibs_blows_up(solver, i, later)) return false;
  return true;
}

/* An L-curve that never turns up has met no noise. If it is not even convex anywhere, the least
 * regularization serves best. */
static void review(const IbsSolver *solver, PetscInt best, IbsPick *pick) {
  const bool nowhere_convex = solver->samples[best].score >= 0;
  if (nowhere_convex) pick->status = IBS_FLAT;
  if (!solver->true_curvature) return;
  if (pick->status == IBS_OK && is_mere_bend(solver, best)) pick->status = IBS_FLAT;
  if (nowhere_convex) pick->parameter = solver->samples[solver->count - 1].parameter;
  pick->provisional = pick->status == IBS_FLAT;
}

const IbsRule ibs_rule_lcurve = {
    .name = "lcurve",
    .description = "the corner of the L-curve",
    .reads = IBS_DERIVATIVES,
    .score = score,
    .least_prominence = 0.1,
    .least_depth = 1,          /* a bend whose curvature is below 1 is no corner */
    .needs_whole_curve = true, /* it has lesser bends, but only one corner */
    .review = review,
};
