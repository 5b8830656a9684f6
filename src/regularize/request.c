/* From "NAME:CHOICE" to a method and a rule, and whether they apply to the problem and fit in
 * memory. */
#include "regularize/trial.h"

/* A `least_rise` reflects how much the score wavers where it means nothing. GCV's true minimum is
 * shallow, while quasi-optimality dips between any two singular values that are far apart. */
static const IbsRule rules[] = {
    {.name = "auto",
     .description = "the solution nearest to 'corrected'; for other problems, discrepancy if the "
                    "noise is known, else quasiopt (lcurve with a derivative penalty)",
     .score = IBS_DISTANCE},
    {.name = "gcv",
     .description = "generalized cross-validation",
     .score = IBS_GCV,
     .least_rise = 0.01},
    {.name = "lcurve",
     .description = "the corner of the L-curve",
     .score = IBS_BLUNTNESS,
     .least_rise = 0.1},
    {.name = "discrepancy",
     .description = "a residual as large as the noise",
     .score = IBS_DISCREPANCY},
    {.name = "quasiopt",
     .description = "the least change with the parameter",
     .score = IBS_CHANGE,
     .least_rise = 0.5},
    {.name = "ncp",
     .description = "the residual most like white noise",
     .score = IBS_COLOUR,
     .least_rise = 0.1},
    {.name = "best", .description = "the least error, from the exact solution", .score = IBS_ERROR},
};

PetscErrorCode IbsRegularizerGetRule(PetscInt index, const char **name, const char **description) {
  const bool known = index >= 0 && index < IBS_LENGTH(rules);
  *name = known ? rules[index].name : NULL;
  *description = known ? rules[index].description : NULL;
  return 0;
}

const IbsRule *ibs_rule_named(const char *name) {
  for (const IbsRule *rule = rules; rule < rules + IBS_LENGTH(rules); rule++)
    if (strcmp(rule->name, name) == 0) return rule;
  return NULL;
}

bool ibs_request_uses(const IbsRequest *q, IbsScore score) {
  return q->rule && q->rule->score == score;
}

bool ibs_request_suits_lanczos(IbsRegularizer r, const IbsRequest *q) {
  return r->positive && (!q->rule || ibs_request_uses(q, IBS_DISTANCE) ||
                         (ibs_request_uses(q, IBS_ERROR) && r->matrix_free));
}

bool ibs_request_is_projected(IbsRegularizer r, const IbsRequest *q) {
  return q->method->parameter == IBS_LAMBDA && q->method->order == 0 &&
         (r->matrix_free || ibs_request_suits_lanczos(r, q));
}

static PetscErrorCode check_number(IbsRegularizer r, const char *text, const IbsRequest *q) {
  const double p = q->parameter;
  const double most = q->method->parameter == IBS_PASSES ? 1e6 : PetscMin(r->m, r->n);
  if (q->method->parameter == IBS_LAMBDA) {
    IBS_REQUIRE(p >= 0, r->comm, "in '%s', lambda must not be negative", text);
  } else {
    IBS_REQUIRE(p >= 1 && p <= most && p == floor(p), r->comm,
                "in '%s', the count must be a whole number from 1 to %.0f", text, most);
  }
  return 0;
}

static PetscErrorCode parse_choice(IbsRegularizer r, const char *text, const char *choice,
                                   IbsRequest *q) {
  IbsAdvice advice = {.typed = choice};
  if (IbsTextToReal(choice, &q->parameter)) return check_number(r, text, q);
  for (PetscInt i = 0; i < IBS_LENGTH(rules); i++) ibs_advice_offer(&advice, rules[i].name);
  q->rule = ibs_rule_named(choice);
  IBS_REQUIRE(q->rule, r->comm, "in '%s', '%s' is neither a finite number nor a rule; %s", text,
              choice, ibs_advice_text(&advice));
  /* Otherwise "auto" is the rule that does best on the classic problems; see the manual. */
  if (q->rule->score == IBS_DISTANCE && !r->unit_data)
    q->rule = ibs_rule_named(r->noise > 0       ? "discrepancy"
                             : q->method->order ? "lcurve"
                                                : "quasiopt");
  return 0;
}

static bool has_hooks(IbsRegularizer r, const IbsMethod *method) {
  return (!method->needs_filter || r->filter) && (!method->needs_unit_data || r->unit_data);
}

/* Only methods that apply to this problem are suggested. */
static PetscErrorCode find_method(IbsRegularizer r, const char *text, const IbsMethod **found) {
  IbsAdvice advice = {.typed = text};
  const IbsMethod *method = ibs_methods;
  for (; method->name; method++) {
    if (ibs_text_names(text, method->name)) break;
    if (method->alias && ibs_text_names(text, method->alias)) break;
    if (!has_hooks(r, method) || (method->needs_matrix && r->matrix_free)) continue;
    ibs_advice_offer(&advice, method->name);
    if (method->alias) ibs_advice_offer(&advice, method->alias);
  }
  *found = method;
  IBS_REQUIRE(method->name, r->comm, "unknown method '%s'; %s", text, ibs_advice_text(&advice));
  return 0;
}

static PetscErrorCode check_applies(IbsRegularizer r, const char *text, const IbsRequest *q) {
  const IbsMethod *method = q->method;
  IBS_REQUIRE(!method->needs_matrix || !r->matrix_free, r->comm,
              "'%s' needs the whole matrix; matrix-free, use tikhonov or cgls", text);
  IBS_REQUIRE(has_hooks(r, method), r->comm,
              "'%s' belongs to the immersed boundary %sproblem; here use tikhonov%s or cgls", text,
              method->needs_filter ? "" : "Poisson ", r->matrix_free ? "" : ", tsvd");
  IBS_REQUIRE(r->n > method->order, r->comm, "'%s' needs more than %d unknowns; use tikhonov", text,
              method->order);
  IBS_REQUIRE(!ibs_request_uses(q, IBS_GCV) || method->parameter != IBS_PASSES, r->comm,
              "'%s' is not defined, as the filter fits nothing; use another rule", text);
  IBS_REQUIRE(!ibs_request_uses(q, IBS_ERROR) || r->exact, r->comm,
              "'%s' needs the exact solution; %suse another rule", text,
              r->filter ? "" : "give one (--exact), or ");
  IBS_REQUIRE(!ibs_request_uses(q, IBS_DISCREPANCY) || r->noise > 0, r->comm,
              "'%s' needs a noise level; %suse another rule", text,
              ibs_regularizer_is_flow(r) ? "" : "give one (--noise, or --assume-noise), or ");
  return 0;
}

static bool decomposes(IbsRegularizer r, const IbsRequest *q) {
  if (q->method->needs_plain) return !r->solve;
  return q->method->needs_form && !ibs_request_is_projected(r, q);
}

/* A problem's own plain solution, and the filter, need no copy of A. */
static bool copies_matrix(IbsRegularizer r, const IbsRequest *q) {
  if (r->matrix_free) return false;
  return !q->method->needs_plain || !r->solve || ibs_request_uses(q, IBS_DISTANCE);
}

static PetscErrorCode check_size(IbsRegularizer r, const char *text, const IbsRequest *q) {
  const double m = r->m, n = r->n, k = fmin(m, n);
  const int order = q->method->order;
  if (!copies_matrix(r, q)) return 0;
  if (decomposes(r, q)) PetscCall(ibs_form_require_workspace(r, order, text));
  if (r->begun) return 0; /* what it holds already would count twice */
  /* The dense copy, the factors of one form, and LAPACK's or SLEPc's workspace. */
  const double workspace = (r->positive && !order ? 2 : 12) * k * k;
  return ibs_require_memory(r->comm, 8 * (3 * m * n + workspace + (order ? n * n : 0)), text,
                            ibs_regularizer_size_remedy(r));
}

PetscErrorCode ibs_request_parse(IbsRegularizer r, const char *text, IbsRequest *q) {
  const char *colon = strchr(text, ':');
  *q = (IbsRequest){.parameter = NAN};
  PetscCall(find_method(r, text, &q->method));
  const char *usual = q->method->parameter == IBS_PASSES ? "1" : "auto";
  IBS_REQUIRE(!colon || q->method->parameter != IBS_NO_PARAMETER, r->comm,
              "'%s' has no parameter; write just '%s'", text, q->method->name);
  if (q->method->parameter != IBS_NO_PARAMETER)
    PetscCall(parse_choice(r, text, colon ? colon + 1 : usual, q));
  PetscCall(check_applies(r, text, q));
  return check_size(r, text, q);
}

PetscErrorCode IbsRegularizerCheck(IbsRegularizer r, const char method[]) {
  IbsRequest q;
  return ibs_request_parse(r, method, &q);
}
