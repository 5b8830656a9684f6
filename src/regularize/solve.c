/* A method's life: its parameter is chosen, it solves, and the result is judged. */
#include "regularize/trial.h"

static const struct {
  const char *name, *doubt;
} statuses[] = {
    [IBS_OK] = {"ok", NULL},
    [IBS_AT_BOUND] = {"at-bound",
                      "the rule's optimum is at an end of its range, so it has found none"},
    [IBS_SECOND_BEST] =
        {"at-bound",
         "the rule's optimum is at an end of its range, so a lesser one inside it was taken"},
    [IBS_OUT_OF_RANGE] = {"at-bound",
                          "the L-curve's corner is outside the given range of lambda; widen it"},
    [IBS_FLAT] = {"flat", "the rule's curve is too flat to single out a parameter"},
    [IBS_NOT_CONVERGED] = {"not-converged", "the Krylov iteration did not converge"},
    [IBS_SINGULAR] =
        {"singular",
         "A is singular to working precision, so the data do not determine this solution"},
    [IBS_NOISY] = {"noisy", "most of this solution is magnified noise; regularize more strongly, "
                            "as tikhonov:auto does"},
};

/* Noise that was added on purpose is not the grid's, and passes into the corrected solution. The
 * discrepancy principle covers it, so the stronger of the two choices is taken. */
static PetscErrorCode choose(IbsTrial *t, const IbsRequest *q, PetscInt most, IbsPick *pick) {
  IbsRegularizer r = t->regularizer;
  *pick = (IbsPick){.parameter = q->parameter};
  if (!q->rule) return 0;
  PetscCall(ibs_trial_search(t, q->rule, most, pick));
  if (q->rule->score != IBS_DISTANCE) return 0;
  if (r->noise > 0) {
    const bool counts_terms = t->method->parameter == IBS_TERMS;
    IbsPick other;
    PetscCall(ibs_trial_search(t, ibs_rule_named("discrepancy"), most, &other));
    if (counts_terms ? other.parameter < pick->parameter : other.parameter > pick->parameter)
      *pick = other;
  }
  if (r->corrected_status) pick->status = r->corrected_status;
  return 0;
}

/* The hybrid method: choose lambda on a projection, and enlarge that until lambda has settled and
 * the solution for it is the whole problem's. A score that still falls at the projection's
 * smallest singular value may have its true optimum further down, so that too calls for more. */
static PetscErrorCode choose_by_projection(IbsTrial *t, const IbsRequest *q, IbsPick *pick,
                                           bool *converged) {
  IbsRegularizer r = t->regularizer;
  const IbsProcess process = ibs_request_suits_lanczos(r, q) ? IBS_LANCZOS : IBS_GOLUB_KAHAN;
  const IbsKrylov *k = &r->krylov[process];
  const PetscInt limit = ibs_krylov_limit(r);
  double previous = q->parameter;
  t->form = &k->form;
  for (PetscInt steps = PetscMin(16, limit);; steps = PetscMin(steps + steps / 3, limit)) {
    PetscCall(ibs_krylov_project(r, process, steps));
    PetscCall(choose(t, q, 0, pick));
    const bool whole = k->exhausted && k->steps <= steps;
    const bool settled = fabs(pick->parameter - previous) <= 1e-3 * previous &&
                         (!pick->provisional || steps == limit);
    *converged = whole || (settled && ibs_krylov_error(k, process, pick->parameter) < 1e-9);
    PetscCall(IBS_SHARE(r->comm, converged, 1));
    if (*converged || steps == limit) return 0;
    previous = pick->parameter;
  }
}

static PetscErrorCode settle(IbsTrial *t, const IbsRequest *q, IbsPick *pick) {
  IbsRegularizer r = t->regularizer;
  PetscInt most = !q->rule && q->method->parameter == IBS_TERMS ? (PetscInt)q->parameter : 0;
  if (ibs_request_uses(q, IBS_DISTANCE)) PetscCall(ibs_need_corrected(r));
  if (ibs_request_is_projected(r, q)) {
    bool converged;
    PetscCall(choose_by_projection(t, q, pick, &converged));
    if (!converged) pick->status = IBS_NOT_CONVERGED;
    if (converged || r->matrix_free) return 0;
  }
  PetscCall(q->method->prepare(t, &most));
  return choose(t, q, most, pick);
}

static PetscErrorCode begin_trial(IbsRegularizer r, const char *method, IbsRequest *q,
                                  IbsTrial *t) {
  PetscCall(ibs_request_parse(r, method, q));
  r->begun = true;
  r->used = 0;
  *t = (IbsTrial){.regularizer = r, .method = q->method};
  return PetscMalloc2(r->n, &t->x, r->m, &t->r);
}

static PetscErrorCode end_trial(IbsTrial *t) {
  PetscCall(PetscFree(t->scores));
  return PetscFree2(t->x, t->r);
}

static double seconds_spent(IbsRegularizer r, unsigned costs) {
  double sum = 0;
  for (int c = 0; c < IBS_COSTS; c++) sum += costs & 1U << c ? r->spent[c] : 0;
  return sum;
}

/* Fills f, and all of the regularizer's choice but the time. */
static PetscErrorCode solve(IbsTrial *t, const IbsRequest *q, const char *text, Vec f) {
  IbsRegularizer r = t->regularizer;
  double scores[IBS_SCORES];
  IbsPick pick;
  PetscCall(settle(t, q, &pick));
  PetscCall(ibs_trial_score(t, pick.parameter, IBS_SCORES, scores));
  PetscCall(IBS_SHARE(r->comm, scores, IBS_SCORES));
  PetscCall(IBS_SHARE(r->comm, t->x, r->n));
  PetscCheck(isfinite(scores[IBS_NORM] + scores[IBS_RESIDUAL]), r->comm, PETSC_ERR_FP,
             "the solution by '%s' overflows; rescale A and b", text);
  PetscCall(ibs_regularizer_give(r, t->x, f));
  if (!pick.status && q->method->judge)
    PetscCall(q->method->judge(t, pick.parameter, &pick.status));
  if (!pick.status) PetscCall(ibs_judge_noise(t, &pick.status));
  r->choice = (IbsChoice){.parameter = pick.parameter,
                          .status = statuses[pick.status].name,
                          .doubt = statuses[pick.status].doubt,
                          .residual = scores[IBS_RESIDUAL],
                          .norm = scores[IBS_NORM],
                          .gcv = scores[IBS_GCV],
                          .error = scores[IBS_ERROR]};
  return 0;
}

PetscErrorCode IbsRegularizerSolve(IbsRegularizer r, const char method[], Vec f,
                                   const IbsChoice **choice) {
  const double began = ibs_clock() - seconds_spent(r, ~0U);
  PetscInt size;
  IbsRequest q;
  IbsTrial t;
  PetscCall(VecGetSize(f, &size));
  IBS_REQUIRE(size == r->n, r->comm, "f has %d entries, but A needs %d", (int)size, (int)r->n);
  PetscCall(begin_trial(r, method, &q, &t));
  const PetscErrorCode failed = solve(&t, &q, method, f);
  PetscCall(end_trial(&t));
  PetscCall(failed);
  r->choice.seconds = ibs_clock() - began - seconds_spent(r, ~r->used);
  if (choice) *choice = &r->choice;
  return 0;
}

/* Samples every score, and moves them from the trial to the regularizer's loan. */
static PetscErrorCode trace(IbsTrial *t, const char *text) {
  IbsRegularizer r = t->regularizer;
  PetscInt most = 0;
  IBS_REQUIRE(t->method->parameter != IBS_NO_PARAMETER, r->comm, "'%s' has no parameter to vary",
              text);
  if (r->matrix_free && t->method->parameter == IBS_LAMBDA) {
    PetscCall(ibs_krylov_project(r, IBS_GOLUB_KAHAN, ibs_krylov_limit(r)));
    t->form = &r->krylov[IBS_GOLUB_KAHAN].form;
  } else {
    PetscCall(t->method->prepare(t, &most));
  }
  PetscCall(ibs_trial_sample(t, &r->search, most, IBS_SCORES));
  r->curve = (IbsCurve){.count = t->samples,
                        .parameter = ibs_trial_column(t, IBS_PARAMETER),
                        .residual = ibs_trial_column(t, IBS_RESIDUAL),
                        .norm = ibs_trial_column(t, IBS_NORM),
                        .gcv = ibs_trial_column(t, IBS_GCV),
                        .error = ibs_trial_column(t, IBS_ERROR),
                        .curvature = ibs_trial_column(t, IBS_CURVATURE)};
  PetscCall(PetscFree(r->loan));
  r->loan = t->scores;
  t->scores = NULL;
  return 0;
}

PetscErrorCode IbsRegularizerGetCurve(IbsRegularizer r, const char method[],
                                      const IbsCurve **curve) {
  IbsRequest q;
  IbsTrial t;
  PetscCall(begin_trial(r, method, &q, &t));
  const PetscErrorCode failed = trace(&t, method);
  PetscCall(end_trial(&t));
  PetscCall(failed);
  *curve = &r->curve;
  return 0;
}
