/* From "NAME:CHOICE" to a method and a rule, and whether they apply to the problem and fit in
 * memory. */
#include "regularize/request.h"

#include "regularize/decomposition.h"
#include "regularize/sample.h"
#include "regularize/table.h"

/* What to say of each need that is not met. Each follows the request's text. */
static const struct {
  unsigned need;
  const char *refusal;
} refusals[] = {
    {.need = IBS_NEEDS_MATRIX,
     .refusal = "needs the whole matrix; matrix-free, use hybrid, tikhonov or cgls"},
    {.need = IBS_NEEDS_FILTER,
     .refusal = "belongs to problems that have a filter; here use tikhonov or cgls"},
    {.need = IBS_NEEDS_UNIT_DATA,
     .refusal = "belongs to problems that know the data of f = 1; here use tikhonov or cgls"},
    {.need = IBS_NEEDS_EXACT, .refusal = "needs the exact solution; use another rule"},
    {.need = IBS_NEEDS_NOISE, .refusal = "needs a noise level; use another rule"},
};

static unsigned unmet_needs(IbsRegularizer problem, unsigned needs) {
  unsigned met = 0;
  if (!problem->matrix_free) met |= IBS_NEEDS_MATRIX;
  if (problem->filter) met |= IBS_NEEDS_FILTER;
  if (problem->unit_data) met |= IBS_NEEDS_UNIT_DATA;
  if (problem->exact) met |= IBS_NEEDS_EXACT;
  if (problem->noise > 0) met |= IBS_NEEDS_NOISE;
  return needs & ~met;
}

static unsigned needs_of(const IbsRequest *request) {
  return request->method->needs | (request->rule ? request->rule->needs : 0);
}

/* NULL if the text names no method. */
static const IbsMethod *find_method(const char *text) {
  for (PetscInt i = 0; ibs_methods[i]; i++) {
    const IbsMethod *method = ibs_methods[i];
    if (ibs_text_names(text, method->name)) return method;
    if (method->alias && ibs_text_names(text, method->alias)) return method;
  }
  return NULL;
}

/* Only the methods that apply to this problem are suggested. */
static const char *suggest_method(IbsRegularizer problem, IbsAdvice *advice) {
  for (PetscInt i = 0; ibs_methods[i]; i++) {
    if (unmet_needs(problem, ibs_methods[i]->needs)) continue;
    ibs_advice_offer(advice, ibs_methods[i]->name);
    if (ibs_methods[i]->alias) ibs_advice_offer(advice, ibs_methods[i]->alias);
  }
  return ibs_advice_text(advice);
}

static PetscErrorCode read_choice(IbsRegularizer problem, const char *text, const char *choice,
                                  IbsRequest *request) {
  IbsAdvice advice = {.typed = choice};
  const IbsRule *rule = NULL;
  double number;
  if (IbsTextToReal(choice, &number)) {
    request->parameter = number;
    IBS_REQUIRE(number != 0 || !request->method->kinked, problem->comm,
                "in '%s', lambda must be above 0; for no penalty, use none", text);
    return request->method->range->check(problem, text, number);
  }
  for (PetscInt i = 0; ibs_rules[i]; i++) {
    ibs_advice_offer(&advice, ibs_rules[i]->name);
    if (strcmp(ibs_rules[i]->name, choice) == 0) rule = ibs_rules[i];
  }
  IBS_REQUIRE(rule, problem->comm, "in '%s', '%s' is neither a finite number nor a rule; %s", text,
              choice, ibs_advice_text(&advice));
  request->rule = rule->resolve ? rule->resolve(problem, request->method) : rule;
  return 0;
}

static PetscErrorCode check_applies(IbsRegularizer problem, const char *text,
                                    const IbsRequest *request) {
  const IbsMethod *method = request->method;
  const unsigned unmet = unmet_needs(problem, needs_of(request));
  for (PetscInt i = 0; i < IBS_LENGTH(refusals); i++)
    IBS_REQUIRE(!(unmet & refusals[i].need), problem->comm, "'%s' %s", text, refusals[i].refusal);
  IBS_REQUIRE(problem->n > method->order || method->order == IBS_OWN_PENALTY, problem->comm,
              "'%s' needs more than %d unknowns; use tikhonov", text, method->order);
  const bool counts =
      method->can_count ? method->can_count(problem) : ibs_method_has_freedom(method);
  IBS_REQUIRE(
      counts || !ibs_request_counts(request), problem->comm,
      "'%s' is not defined, as '%s' cannot count its degrees of freedom here; use another rule",
      text, method->name);
  IBS_REQUIRE(!(method->kinked && request->rule && (request->rule->reads & IBS_DERIVATIVES)),
              problem->comm,
              "'%s' is not defined, as the solution has kinks in lambda; use another rule", text);
  return 0;
}

static IbsDenseWork find_dense_work(IbsRegularizer problem, const IbsRequest *request) {
  const IbsMethod *method = request->method;
  if (problem->matrix_free) return IBS_NO_DENSE_WORK;
  if (!method->dense_work)
    return needs_of(request) & IBS_NEEDS_MATRIX ? IBS_DENSE_DECOMPOSITION : IBS_DENSE_COPY;
  const IbsDenseWork work = method->dense_work(problem, request);
  const bool corrects = needs_of(request) & IBS_NEEDS_UNIT_DATA;
  return work == IBS_NO_DENSE_WORK && corrects ? IBS_DENSE_COPY : work;
}

static PetscErrorCode check_size(IbsRegularizer problem, const char *text,
                                 const IbsRequest *request) {
  const IbsDenseWork work = find_dense_work(problem, request);
  const int order = request->method->order;
  if (work == IBS_DENSE_DECOMPOSITION)
    PetscCall(ibs_decomposition_check_workspace(problem, order, text));
  if (work == IBS_NO_DENSE_WORK || problem->begun) return 0; /* what it holds would count twice */
  return ibs_decomposition_check_memory(problem, order, text);
}

PetscErrorCode ibs_request_parse_choice(IbsRegularizer problem, const IbsMethod *method,
                                        const char *text, IbsRequest *request) {
  const char *colon = strchr(text, ':');
  *request = (IbsRequest){.method = method, .parameter = NAN};
  IBS_REQUIRE(!colon || method->range, problem->comm, "'%s' has no parameter; write just '%s'",
              text, method->name);
  if (method->range)
    PetscCall(read_choice(problem, text, colon ? colon + 1 : method->range->usual, request));
  PetscCall(check_applies(problem, text, request));
  return check_size(problem, text, request);
}

PetscErrorCode ibs_request_parse(IbsRegularizer problem, const char *text, IbsRequest *request) {
  const IbsMethod *method = find_method(text);
  IbsAdvice advice = {.typed = text};
  IBS_REQUIRE(method, problem->comm, "unknown method '%s'; %s", text,
              suggest_method(problem, &advice));
  if (method->with_own_penalty && problem->penalty[IBS_OWN_PENALTY]) {
    IBS_REQUIRE(!problem->matrix_free, problem->comm,
                "'%s' with a penalty of your own needs the whole matrix; drop the penalty, or do "
                "not work matrix-free",
                text);
    method = method->with_own_penalty;
  }
  return ibs_request_parse_choice(problem, method, text, request);
}

PetscErrorCode IbsRegularizerCheck(IbsRegularizer regularizer, const char method[]) {
  IbsRequest request;
  IBS_NOT_NULL(regularizer);
  IBS_NOT_NULL(method);
  return ibs_request_parse(regularizer, method, &request);
}

/* The first row of the table that solves as this method does: the Tikhonov methods share one. */
static PetscInt find_family(const IbsMethod *method) {
  PetscInt row = 0;
  while (ibs_methods[row]->evaluate != method->evaluate || ibs_methods[row]->solve != method->solve)
    row++;
  return row;
}

PetscErrorCode IbsRegularizerPickCurve(PetscInt count, const char *const methods[],
                                       PetscInt *index) {
  PetscInt first_family = PETSC_MAX_INT;
  IBS_NOT_NULL(methods);
  IBS_NOT_NULL(index);
  *index = -1;
  for (PetscInt i = 0; i < count; i++) {
    const IbsMethod *method = find_method(methods[i]);
    if (!method || !method->range || !ibs_method_has_freedom(method)) continue;
    if (find_family(method) >= first_family) continue;
    first_family = find_family(method);
    *index = i;
  }
  return 0;
}
