#include "filter/methods.h"

#include "filter/passes.h"

/* Any hook may be NULL. */
struct MethodType {
  const char *name;
  /* `choice` follows the colon, or is NULL. */
  PetscErrorCode (*read)(Run *run, const char *choice, Method *method);
  PetscErrorCode (*prepare)(Run *run, const Stresses *stresses, Smoother smoother[],
                            Method *method);
  /* Replaces the method's values, which are the raw ones. */
  PetscErrorCode (*apply)(Run *run, const Stresses *stresses, Smoother smoother[], Method *method);
};

static PetscErrorCode read_nothing(PETSC_UNUSED Run *run, const char *choice, Method *method) {
  REQUIRE(!choice, "--method: '%s' has no parameter; write just '%s'", method->label,
          method->type->name);
  return 0;
}

static PetscErrorCode read_passes(Run *run, const char *choice, Method *method) {
  enum { MOST = 1000000 };
  const char *text = choice ? choice : option_text(run, "passes");
  method->chooses_passes = strcmp(text, "auto") == 0 || strcmp(text, "quasiopt") == 0;
  if (method->chooses_passes) return 0;
  return choice ? parse_integer("method", choice, 1, MOST, &method->passes)
                : option_integer(run, "passes", 1, MOST, &method->passes);
}

static PetscErrorCode apply_filter(Run *run, const Stresses *stresses,
                                   PETSC_UNUSED Smoother smoother[], Method *method) {
  const char *doubt = NULL;
  if (method->chooses_passes) PetscCall(passes_choose(run, stresses, &method->passes, &doubt));
  for (int i = 0; i < stresses->columns; i++) {
    Outcome *outcome = &method->outcomes[i];
    PetscCall(IbsFilterApply(stresses_filter(stresses, i), stresses->quantity, method->passes,
                             method->values + (size_t)i * stresses->count, NULL));
    outcome->parameter = method->passes;
    outcome->doubt = doubt;
    if (doubt) outcome->status = "one-pass";
  }
  return 0;
}

static PetscErrorCode prepare_smoothers(Run *run, const Stresses *stresses, Smoother smoother[],
                                        Method *method) {
  for (int i = 0; i < stresses->columns; i++) {
    Smoother *own = &smoother[stresses_place(stresses, i)];
    if (!own->regularizer) BLAME("--method", smoother_create(run, stresses, i, own));
    BLAME("--method", IbsRegularizerCheck(own->regularizer, method->label));
  }
  return 0;
}

static PetscErrorCode apply_smoothers(PETSC_UNUSED Run *run, const Stresses *stresses,
                                      Smoother smoother[], Method *method) {
  for (int i = 0; i < stresses->columns; i++)
    BLAME("--method",
          smoother_apply(&smoother[stresses_place(stresses, i)], method->label, stresses->quantity,
                         method->values + (size_t)i * stresses->count, &method->outcomes[i]));
  return 0;
}

/* The first two need no matrix, so they suit any number of points. The last is any other method. */
static const MethodType types[] = {
    {.name = "filter", .read = read_passes, .apply = apply_filter},
    {.name = "none", .read = read_nothing},
    {.prepare = prepare_smoothers, .apply = apply_smoothers},
};

static PetscErrorCode read_method(Run *run, const char *text, Method *method) {
  const char *name = run_format(run, "%.*s", (int)strcspn(text, ":"), text);
  const char *colon = strchr(text, ':');
  const MethodType *type = types;
  while (type->name && strcmp(type->name, name) != 0) type++;
  *method = (Method){.type = type, .label = text};
  return type->read ? type->read(run, colon ? colon + 1 : NULL, method) : 0;
}

PetscErrorCode methods_read(Run *run, Methods *methods) {
  List list = split(run, "filter");
  bool takes_passes = false;
  PetscCall(option_list(run, "method", &list));
  methods->item = run_allocate(run, (size_t)list.count, sizeof *methods->item);
  for (int m = 0; m < list.count; m++) {
    PetscCall(read_method(run, list.item[m], &methods->item[m]));
    takes_passes |= strcmp(list.item[m], "filter") == 0;
  }
  REQUIRE(takes_passes || !option_given(run, "passes"),
          "--passes belongs to a bare 'filter', which is not in --method");
  methods->count = list.count;
  return 0;
}

static PetscErrorCode destroy_smoothers(Methods *methods) {
  for (int i = 0; i < MOST_FILTERS; i++) PetscCall(smoother_destroy(&methods->smoother[i]));
  return 0;
}

PetscErrorCode methods_prepare(Run *run, const Stresses *stresses, Methods *methods) {
  const size_t bytes = (size_t)stresses->columns * stresses->count * sizeof(double);
  PetscCall(destroy_smoothers(methods));
  for (Method *method = methods->item; method < methods->item + methods->count; method++) {
    if (!method->outcomes)
      method->outcomes = run_allocate(run, (size_t)stresses->columns, sizeof(Outcome));
    PetscCall(PetscRealloc(bytes, &method->values));
    if (method->type->prepare)
      PetscCall(method->type->prepare(run, stresses, methods->smoother, method));
  }
  return 0;
}

/* The filter integrates a column, and with no passes it does nothing else. */
static PetscErrorCode integrate(const Stresses *stresses, int column, double *values,
                                double *total) {
  double integral[2];
  PetscCall(IbsFilterApply(stresses_filter(stresses, column), stresses->quantity, 0,
                           values + (size_t)column * stresses->count, integral));
  *total = integral[0];
  return 0;
}

static PetscErrorCode apply(Run *run, const Stresses *stresses, Smoother smoother[],
                            Method *method) {
  PetscCall(
      PetscArraycpy(method->values, stresses->values, (size_t)stresses->columns * stresses->count));
  for (int i = 0; i < stresses->columns; i++) {
    method->outcomes[i] = (Outcome){.parameter = NAN, .status = "ok"};
    PetscCall(integrate(stresses, i, method->values, &method->outcomes[i].before));
  }
  if (method->type->apply) PetscCall(method->type->apply(run, stresses, smoother, method));
  for (int i = 0; i < stresses->columns; i++)
    PetscCall(integrate(stresses, i, method->values, &method->outcomes[i].after));
  return 0;
}

/* A method warns once, however many levels there are. */
static void warn(Run *run, const Outcome *outcome, long line, Method *method) {
  if (!outcome->doubt || method->has_warned) return;
  if (method->chooses_passes) {
    run_warn(run, "choosing the passes at line %ld: %s; such levels get one pass", line,
             outcome->doubt);
  } else {
    run_warn(run, "%s, at line %ld: %s (%s); choices.csv has every status", method->label, line,
             outcome->doubt, outcome->status);
  }
  method->has_warned = true;
}

PetscErrorCode methods_apply(Run *run, const Stresses *stresses, long line, Methods *methods) {
  for (Method *method = methods->item; method < methods->item + methods->count; method++) {
    PetscCall(apply(run, stresses, methods->smoother, method));
    for (int i = 0; i < stresses->columns; i++) warn(run, &method->outcomes[i], line, method);
  }
  return 0;
}

PetscErrorCode methods_destroy(Methods *methods) {
  for (int m = 0; m < methods->count; m++) PetscCall(PetscFree(methods->item[m].values));
  return destroy_smoothers(methods);
}
