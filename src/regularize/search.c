/* The optimum of a rule's score, and whether it can be trusted.
 * It is the global minimum, unless that lies at an end of the range; see interior.c. */
#include "regularize/search.h"

#include "regularize/interior.h"
#include "regularize/sample.h"

/* Sampling can misorder minima of nearly equal depth, so this many are refined. */
enum { CANDIDATES = 3 };

/* If no sample has a score, as when A's singular values are all but equal, nothing calls for
 * regularization, and the last sample has the least. */
static PetscInt find_least_score(const IbsSolver *solver) {
  PetscInt best = 0;
  for (PetscInt i = 1; i < solver->count; i++) {
    const double score = solver->samples[i].score, least = solver->samples[best].score;
    if (score < least || isnan(least)) best = i;
  }
  return best;
}

/* The deepest dip whose score is above `floor`, or -1. */
static PetscInt find_next_dip(const IbsSolver *solver, double floor) {
  const IbsSample *samples = solver->samples;
  PetscInt next = -1;
  for (PetscInt i = 0; i < solver->count; i++) {
    if (!ibs_is_dip(solver, i) || samples[i].score <= floor) continue;
    if (next < 0 || samples[i].score < samples[next].score) next = i;
  }
  return next;
}

/* Refines the deepest dips, and moves `best` and `parameter` to the one that wins. */
static PetscErrorCode refine_dips(IbsSolver *solver, const IbsRule *rule, PetscInt *best,
                                  double *parameter) {
  double least = solver->samples[*best].score;
  PetscInt dip = find_next_dip(solver, -INFINITY);
  for (int round = 0; round < CANDIDATES && dip >= 0; round++) {
    IbsSample refined;
    PetscCall(solver->request.method->range->refine(solver, rule, dip, &refined));
    if (refined.score < least) {
      least = refined.score;
      *parameter = refined.parameter;
      *best = dip;
    }
    dip = find_next_dip(solver, solver->samples[dip].score);
  }
  return 0;
}

/* Whether the score has not risen, beyond round-off, by the last place where it is defined. */
static bool stays_level(const IbsSolver *solver, PetscInt best, int direction) {
  const double least = solver->samples[best].score;
  for (PetscInt i = best; i >= 0 && i < solver->count; i += direction) {
    const double score = solver->samples[i].score;
    if (!(score - least <= 1e-6 * fabs(least))) return isnan(score);
  }
  return true;
}

/* A score is flat if it nowhere rises by a thousandth, or if it stays within a thousandth for a
 * solution that is a quarter larger or smaller. */
static IbsStatus judge_optimum(const IbsSolver *solver, const IbsRule *rule, PetscInt best) {
  const IbsSample *optimum = &solver->samples[best];
  const double margin = 1e-3 * fabs(optimum->score);
  bool rises = false, has_rival = false;
  for (PetscInt i = 0; i < solver->count; i++) {
    const IbsSample *sample = &solver->samples[i];
    const double rise = sample->score - optimum->score;
    if (rise > margin) rises = true;
    if (rise <= margin && fabs(log(sample->norm / optimum->norm)) > log(1.25)) has_rival = true;
  }
  if (!rises) return IBS_FLAT;
  if (stays_level(solver, best, -1) || stays_level(solver, best, 1)) return IBS_AT_BOUND;
  return has_rival && !rule->compares_solutions ? IBS_FLAT : IBS_OK;
}

/* Moves a pick from the end of the range to a dip inside it, if there is a clear one. */
static PetscErrorCode yield_to_interior(IbsSolver *solver, const IbsRule *rule, PetscInt bound,
                                        bool refines, IbsPick *pick) {
  PetscInt interior = ibs_find_interior(solver, rule, bound, &pick->status);
  PetscCall(IBS_SHARE(solver->problem->comm, &interior, 1));
  if (interior < 0) return 0;
  IbsSample least = solver->samples[interior];
  if (refines) PetscCall(solver->request.method->range->refine(solver, rule, interior, &least));
  pick->parameter = least.parameter;
  pick->provisional = true;
  return 0;
}

static PetscErrorCode search_within(IbsSolver *solver, const IbsRule *rule, const IbsSearch *search,
                                    bool may_yield, IbsPick *pick) {
  MPI_Comm comm = solver->problem->comm;
  const bool refines = solver->request.method->range->refine && search->samples == 0;
  PetscCall(ibs_sample_sweep(solver, rule, search));
  PetscInt best = find_least_score(solver);
  *pick = (IbsPick){.parameter = solver->samples[best].parameter};
  if (refines) PetscCall(refine_dips(solver, rule, &best, &pick->parameter));
  pick->status = judge_optimum(solver, rule, best);
  if (rule->review) rule->review(solver, best, pick);
  /* A dip below round-off comes by chance from the last few terms, so the range has in effect
   * ended. */
  if (may_yield && pick->parameter < solver->roundoff) pick->status = IBS_AT_BOUND;
  PetscCall(IBS_SHARE(comm, pick, 1));
  if (pick->status != IBS_AT_BOUND || !may_yield) return 0;
  PetscCall(yield_to_interior(solver, rule, best, refines, pick));
  return IBS_SHARE(comm, pick, 1);
}

/* A user's range can cut the true optimum off, and then a dip inside it is no substitute. So the
 * whole range is searched first. */
PetscErrorCode ibs_search(IbsSolver *solver, const IbsRule *rule, IbsPick *pick) {
  static const IbsSearch everywhere = {0};
  const bool follows = solver->request.method->range->follows_search;
  const IbsSearch *search = follows ? &solver->problem->search : &everywhere;
  const bool may_yield = rule->least_prominence > 0;
  if (!may_yield || search->most == 0) return search_within(solver, rule, search, may_yield, pick);

  IbsPick whole;
  PetscCall(search_within(solver, rule, &everywhere, true, &whole));
  const double clipped = PetscClipInterval(whole.parameter, search->least, search->most);
  const bool inside = clipped == whole.parameter;
  if (!inside && rule->needs_whole_curve) {
    *pick = (IbsPick){.parameter = clipped,
                      .status = whole.status == IBS_OK ? IBS_OUT_OF_RANGE : whole.status,
                      .provisional = whole.provisional};
    return 0;
  }
  PetscCall(search_within(solver, rule, search, inside, pick));
  pick->provisional = whole.provisional;
  if (rule->needs_whole_curve && pick->status != IBS_AT_BOUND) pick->status = whole.status;
  return 0;
}

PetscErrorCode ibs_choose(IbsSolver *solver, IbsPick *pick) {
  const IbsRule *rule = solver->request.rule;
  *pick = (IbsPick){.parameter = solver->request.parameter};
  if (!rule) return 0;
  return rule->choose ? rule->choose(solver, pick) : ibs_search(solver, rule, pick);
}
