/* The recommended rule. Where the problem has unit data, it takes the solution that is nearest to
 * the corrected one. Elsewhere it stands for the rule that does best on the classic problems, as
 * docs/regularization.md measures. */
#include "regularize/correction.h"
#include "regularize/search.h"

extern const IbsRule ibs_rule_auto, ibs_rule_discrepancy, ibs_rule_lcurve, ibs_rule_ncp,
    ibs_rule_quasiopt;

static const IbsRule *resolve(IbsRegularizer problem, const IbsMethod *method) {
  if (problem->unit_data) return &ibs_rule_auto;
  if (problem->noise > 0) return &ibs_rule_discrepancy;
  if (method->kinked) return &ibs_rule_ncp;
  return method->order > 0 ? &ibs_rule_lcurve : &ibs_rule_quasiopt;
}

static PetscErrorCode score(const IbsSolver *solver, IbsSample *sample) {
  sample->score = ibs_problem_distance(solver->problem, solver->x, solver->problem->smoothed);
  return 0;
}

static bool is_stronger(const IbsRange *range, double parameter, double other) {
  return range->larger_is_stronger ? parameter > other : parameter < other;
}

/* Noise in the data is no error of discretization, so it passes into the corrected solution. The
 * discrepancy principle covers it, and the stronger of the two choices is taken. */
static PetscErrorCode choose(IbsSolver *solver, IbsPick *pick) {
  IbsRegularizer problem = solver->problem;
  PetscCall(ibs_search(solver, &ibs_rule_auto, pick));
  if (problem->noise > 0) {
    IbsPick other;
    PetscCall(ibs_search(solver, &ibs_rule_discrepancy, &other));
    if (is_stronger(solver->request.method->range, other.parameter, pick->parameter)) *pick = other;
  }
  if (problem->corrected_status != IBS_OK) pick->status = problem->corrected_status;
  return 0;
}

const IbsRule ibs_rule_auto = {
    .name = "auto",
    .description =
        "the solution nearest to 'corrected'; for other problems, discrepancy if the "
        "noise is known, else quasiopt (lcurve with a derivative penalty, and ncp for tv)",
    .needs = IBS_NEEDS_UNIT_DATA,
    .score = score,
    .compares_solutions = true,
    .avoids_svd = true,
    .resolve = resolve,
    .prepare = ibs_need_corrected,
    .choose = choose,
};
