/* From "NAME:CHOICE" to a solution. */
#include "regularize/regularizer.h"

static const IbsRule rules[] = {
    {"auto",
     "the solution nearest to 'corrected'; for other problems, discrepancy if the noise is known, "
     "else quasiopt (lcurve with a derivative penalty)",
     IBS_DISTANCE},
    {"gcv", "generalized cross-validation", IBS_GCV},
    {"lcurve", "the corner of the L-curve", IBS_BLUNTNESS},
    {"discrepancy", "a residual as large as the noise", IBS_DISCREPANCY},
    {"quasiopt", "the least change with the parameter", IBS_CHANGE},
    {"ncp", "the residual most like white noise", IBS_COLOUR},
    {"best", "the least error, from the exact solution", IBS_ERROR},
};

static const char *const doubts[][2] = {
    {"at-bound", "the rule's optimum is at an end of its range, so it has found none"},
    {"flat", "the rule's curve is too flat to single out a parameter"},
    {"not-converged", "the Krylov iteration did not converge"},
    {"singular", "A is singular to working precision, so the data do not determine this solution"},
};

typedef struct {
  const IbsMethod *method;
  IbsScore score; /* IBS_PARAMETER if there is no rule */
  double parameter;
} Request;

PetscErrorCode IbsRegularizerGetRule(PetscInt index, const char **name, const char **description) {
  const bool known = index >= 0 && index < IBS_LENGTH(rules);
  *name = known ? rules[index].name : NULL;
  *description = known ? rules[index].description : NULL;
  return 0;
}

static PetscErrorCode parse_choice(IbsRegularizer r, const char *text, const char *choice,
                                   Request *q) {
  const char *nearest = NULL;
  if (IbsTextToReal(choice, &q->parameter)) {
    const double p = q->parameter,
                 most = q->method->parameter == IBS_PASSES ? 1e6 : PetscMin(r->m, r->n);
    if (q->method->parameter == IBS_LAMBDA) {
      IBS_REQUIRE(p >= 0, r->comm, "in '%s', lambda must not be negative", text);
    } else {
      IBS_REQUIRE(p >= 1 && p <= most && p == floor(p), r->comm,
                  "in '%s', the count must be a whole number from 1 to %.0f", text, most);
    }
    return 0;
  }
  for (const IbsRule *rule = rules; rule < rules + IBS_LENGTH(rules); rule++) {
    if (strcmp(rule->name, choice) == 0) q->score = rule->score;
    nearest = IbsTextNearer(choice, nearest, rule->name);
  }
  IBS_REQUIRE(q->score != IBS_PARAMETER, r->comm,
              "in '%s', '%s' is neither a finite number nor a rule; did you mean '%s'?", text,
              choice, nearest);
  /* Otherwise "auto" is the rule that does best on the classic problems; see the manual. */
  if (q->score == IBS_DISTANCE && !r->immersed.unit_data)
    q->score = r->noise > 0 ? IBS_DISCREPANCY : q->method->order ? IBS_BLUNTNESS : IBS_CHANGE;
  return 0;
}

static PetscErrorCode parse(IbsRegularizer r, const char *text, Request *q) {
  const char *nearest = NULL, *colon = strchr(text, ':');
  const IbsMethod *method = ibs_methods;
  for (; method->name && !ibs_text_names(text, method->name); method++)
    nearest = IbsTextNearer(text, nearest, method->name);
  IBS_REQUIRE(method->name, r->comm, "unknown method '%s'; did you mean '%s'?", text, nearest);
  *q = (Request){method, IBS_PARAMETER, NAN};
  IBS_REQUIRE(!colon || method->parameter != IBS_NO_PARAMETER, r->comm,
              "'%s' has no parameter; write just '%s'", text, method->name);
  if (method->parameter != IBS_NO_PARAMETER)
    PetscCall(parse_choice(r, text,
                           colon                             ? colon + 1
                           : method->parameter == IBS_PASSES ? "1"
                                                             : "auto",
                           q));
  IBS_REQUIRE(!method->needs_matrix || !r->matrix_free, r->comm,
              "'%s' needs the whole matrix; matrix-free, use tikhonov or cgls", text);
  IBS_REQUIRE((!method->needs_filter || r->immersed.filter) &&
                  (!method->needs_unit_data || r->immersed.unit_data),
              r->comm,
              "'%s' belongs to the immersed boundary %sproblem; here use tikhonov, tsvd or cgls",
              text, method->needs_filter ? "" : "Poisson ");
  IBS_REQUIRE(r->n > method->order, r->comm, "'%s' needs more than %d unknowns", text,
              method->order);
  IBS_REQUIRE(q->score != IBS_GCV || method->parameter != IBS_PASSES, r->comm,
              "'%s' is not defined, as the filter fits nothing; use another rule", text);
  IBS_REQUIRE(q->score != IBS_ERROR || r->exact, r->comm, "'%s' needs the exact solution; give one",
              text);
  IBS_REQUIRE(q->score != IBS_DISCREPANCY || r->noise > 0, r->comm,
              "'%s' needs a noise level; give one (--noise, or --assume-noise)", text);
  return 0;
}

/* A positive A needs no decomposition for a given lambda, or for the rule that compares solutions.
 */
static bool suits_lanczos(IbsRegularizer r, const Request *q) {
  return r->immersed.symmetric && (q->score == IBS_PARAMETER || q->score == IBS_DISTANCE ||
                                   (q->score == IBS_ERROR && r->matrix_free));
}

PetscErrorCode IbsRegularizerCheck(IbsRegularizer r, const char method[]) {
  const double m = r->m, n = r->n, k = fmin(m, n);
  Request q;
  PetscCall(parse(r, method, &q));
  if (r->matrix_free || r->begun) return 0;
  /* The dense copy, the factors of one form, and LAPACK's or SLEPc's workspace. */
  const double workspace = (r->immersed.symmetric && !q.method->order ? 2 : 12) * k * k;
  return ibs_require_memory(r->comm, 8 * (3 * m * n + workspace + (q.method->order ? n * n : 0)),
                            method, "use a smaller problem, or work matrix-free");
}

/* Noise that was added on purpose is not the grid's, and passes into the corrected solution. The
 * discrepancy principle covers it, so the stronger of the two choices is taken. */
static PetscErrorCode choose(IbsTrial *t, const Request *q, PetscInt most, double *parameter,
                             const char **status) {
  IbsRegularizer r = t->regularizer;
  *parameter = q->parameter;
  *status = NULL;
  if (q->score == IBS_PARAMETER) return 0;
  PetscCall(ibs_trial_sample(t, most, q->score));
  PetscCall(ibs_trial_search(t, q->score, parameter, status));
  if (q->score != IBS_DISTANCE) return 0;
  if (r->noise > 0) {
    const char *doubt;
    double other;
    PetscCall(ibs_trial_sample(t, most, IBS_DISCREPANCY));
    PetscCall(ibs_trial_search(t, IBS_DISCREPANCY, &other, &doubt));
    if (t->method->parameter == IBS_TERMS ? other < *parameter : other > *parameter) {
      *parameter = other;
      *status = doubt;
    }
  }
  if (r->corrected_status) *status = r->corrected_status;
  return 0;
}

/* The hybrid method: choose lambda on a projection, and enlarge that until lambda has settled and
 * the solution for it is the whole problem's. */
static PetscErrorCode choose_by_projection(IbsTrial *t, const Request *q, double *parameter,
                                           const char **status, bool *converged) {
  IbsRegularizer r = t->regularizer;
  const IbsProcess process = suits_lanczos(r, q) ? IBS_LANCZOS : IBS_GOLUB_KAHAN;
  const IbsKrylov *k = &r->krylov[process];
  const PetscInt limit = ibs_krylov_limit(r);
  double previous = q->parameter;
  t->form = &k->form;
  for (PetscInt steps = PetscMin(16, limit);; steps = PetscMin(steps + steps / 3, limit)) {
    PetscCall(ibs_krylov_project(r, process, steps));
    PetscCall(choose(t, q, 0, parameter, status));
    const bool whole = k->exhausted && k->steps <= steps;
    *converged = whole || (fabs(*parameter - previous) <= 1e-3 * previous &&
                           ibs_krylov_error(k, process, *parameter) < 1e-9);
    if (*converged || steps == limit) return 0;
    previous = *parameter;
  }
}

static PetscErrorCode settle(IbsTrial *t, const Request *q, double *parameter,
                             const char **status) {
  IbsRegularizer r = t->regularizer;
  const bool plain_tikhonov = q->method->parameter == IBS_LAMBDA && q->method->order == 0;
  PetscInt most =
      q->score == IBS_PARAMETER && q->method->parameter == IBS_TERMS ? (PetscInt)q->parameter : 0;
  if (q->score == IBS_DISTANCE) PetscCall(ibs_need_corrected(r));
  if (plain_tikhonov && (r->matrix_free || suits_lanczos(r, q))) {
    bool converged;
    PetscCall(choose_by_projection(t, q, parameter, status, &converged));
    if (!converged) *status = "not-converged";
    if (converged || r->matrix_free) return 0;
  }
  PetscCall(q->method->prepare(t, &most));
  return choose(t, q, most, parameter, status);
}

static PetscErrorCode begin_trial(IbsRegularizer r, const char *method, Request *q, IbsTrial *t) {
  PetscCall(IbsRegularizerCheck(r, method));
  PetscCall(parse(r, method, q));
  r->begun = true;
  r->used = 0;
  *t = (IbsTrial){r, .method = q->method};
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

PetscErrorCode IbsRegularizerSolve(IbsRegularizer r, const char method[], Vec f,
                                   const IbsChoice **choice) {
  const double began = ibs_clock() - seconds_spent(r, ~0U);
  double parameter, scores[IBS_SCORES];
  const char *status;
  PetscInt size;
  Request q;
  IbsTrial t;
  PetscCall(VecGetSize(f, &size));
  IBS_REQUIRE(size == r->n, r->comm, "f has %d entries, but A needs %d", (int)size, (int)r->n);
  PetscCall(begin_trial(r, method, &q, &t));
  PetscCall(settle(&t, &q, &parameter, &status));
  PetscCall(ibs_trial_score(&t, parameter, IBS_SCORES, scores));
  PetscCheck(isfinite(scores[IBS_NORM] + scores[IBS_RESIDUAL]), r->comm, PETSC_ERR_FP,
             "the solution by '%s' overflows; rescale A and b", method);
  PetscCall(ibs_regularizer_give(r, t.x, f));
  if (!status) status = t.status;
  /* A lambda at the level of A's round-off regularizes nothing. */
  if (!status && q.method->parameter == IBS_LAMBDA && t.form->count &&
      t.form->rank + t.form->fixed < PetscMin(r->m, r->n) && !t.form->leak &&
      parameter < r->n * DBL_EPSILON * t.form->sigma[0])
    status = "singular";
  r->choice = (IbsChoice){parameter,
                          status ? status : "ok",
                          NULL,
                          scores[IBS_RESIDUAL],
                          scores[IBS_NORM],
                          scores[IBS_GCV],
                          scores[IBS_ERROR],
                          ibs_clock() - began - seconds_spent(r, ~r->used)};
  for (PetscInt i = 0; i < IBS_LENGTH(doubts); i++)
    if (strcmp(doubts[i][0], r->choice.status) == 0) r->choice.doubt = doubts[i][1];
  if (choice) *choice = &r->choice;
  return end_trial(&t);
}

PetscErrorCode IbsRegularizerGetCurve(IbsRegularizer r, const char method[],
                                      const IbsCurve **curve) {
  PetscInt most = 0;
  Request q;
  IbsTrial t;
  PetscCall(begin_trial(r, method, &q, &t));
  IBS_REQUIRE(q.method->parameter != IBS_NO_PARAMETER, r->comm, "'%s' has no parameter to vary",
              method);
  if (r->matrix_free && q.method->parameter == IBS_LAMBDA) {
    PetscCall(ibs_krylov_project(r, IBS_GOLUB_KAHAN, ibs_krylov_limit(r)));
    t.form = &r->krylov[IBS_GOLUB_KAHAN].form;
  } else {
    PetscCall(q.method->prepare(&t, &most));
  }
  PetscCall(ibs_trial_sample(&t, most, IBS_SCORES));
  r->curve = (IbsCurve){t.samples,
                        ibs_trial_column(&t, IBS_PARAMETER),
                        ibs_trial_column(&t, IBS_RESIDUAL),
                        ibs_trial_column(&t, IBS_NORM),
                        ibs_trial_column(&t, IBS_GCV),
                        ibs_trial_column(&t, IBS_ERROR),
                        ibs_trial_column(&t, IBS_CURVATURE)};
  PetscCall(PetscFree(r->loan));
  r->loan = t.scores;
  t.scores = NULL;
  *curve = &r->curve;
  return end_trial(&t);
}
