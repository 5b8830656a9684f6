#include "cli/options.h"

static const Given *find_given(const Run *run, const char *name) {
  for (int i = 0; i < run->arguments->count; i++)
    if (strcmp(run->arguments->given[i].option->name, name) == 0) return &run->arguments->given[i];
  return NULL;
}

bool option_given(const Run *run, const char *name) {
  return find_given(run, name) != NULL;
}

void option_record(Run *run, const char *name, json_t *value) {
  json_object_set_new(run->parameters, name, value);
}

void option_record_list(Run *run, const char *name, List list) {
  json_t *record = json_array();
  for (int i = 0; i < list.count; i++) json_array_append_new(record, json_text(list.item[i]));
  option_record(run, name, record);
}

bool option_flag(Run *run, const char *name) {
  option_record(run, name, json_boolean(option_given(run, name)));
  return option_given(run, name);
}

const char *option_text(Run *run, const char *name) {
  const Given *given = find_given(run, name);
  const Option *option = study_find_option(run->arguments->study, name);
  const char *text = given ? given->value : option ? option->fallback : NULL;
  if (!given && option && option->fallback_3d && run->is_3d) text = option->fallback_3d;
  if (text) option_record(run, name, json_text(text));
  return text;
}

List option_values(Run *run, const char *name) {
  const Arguments *a = run->arguments;
  List list = {.count = 0, .item = run_allocate(run, (size_t)a->count, sizeof *list.item)};
  for (int i = 0; i < a->count; i++)
    if (strcmp(a->given[i].option->name, name) == 0) list.item[list.count++] = a->given[i].value;
  return list;
}

List option_repeats(Run *run, const char *name) {
  const List list = option_values(run, name);
  if (list.count) option_record_list(run, name, list);
  return list;
}

PetscErrorCode option_list(Run *run, const char *name, List *list) {
  const char *text = option_text(run, name);
  if (!text) return 0;
  *list = split(run, text);
  for (int i = 0; i < list->count; i++) {
    REQUIRE(*list->item[i], "--%s: '%s' has an empty item; remove the extra comma", name, text);
    for (int j = 0; j < i; j++)
      REQUIRE(strcmp(list->item[i], list->item[j]) != 0, "--%s: '%s' is listed twice", name,
              list->item[i]);
  }
  option_record_list(run, name, *list);
  return 0;
}

PetscErrorCode parse_integer(const char *name, const char *text, PetscInt least, PetscInt most,
                             PetscInt *value) {
  double number;
  REQUIRE(IbsTextToReal(text, &number) && number == floor(number) && number >= least &&
              number <= most,
          "--%s: '%s' is not a whole number from %ld to %ld", name, text, (long)least, (long)most);
  *value = (PetscInt)number;
  return 0;
}

PetscErrorCode option_integer(Run *run, const char *name, PetscInt least, PetscInt most,
                              PetscInt *value) {
  const char *text = option_text(run, name);
  if (!text) return 0;
  PetscCall(parse_integer(name, text, least, most, value));
  option_record(run, name, json_integer(*value));
  return 0;
}

static PetscErrorCode parse_positive(const char *name, const char *text, double *value) {
  REQUIRE(IbsTextToReal(text, value) && *value > 0,
          "--%s: '%s' is not a positive number; write one like 0.0125 or 1/80", name, text);
  return 0;
}

PetscErrorCode option_positive(Run *run, const char *name, double *value) {
  const char *text = option_text(run, name);
  if (!text) return 0;
  PetscCall(parse_positive(name, text, value));
  option_record(run, name, json_real(*value));
  return 0;
}

PetscErrorCode parse_numbers(Run *run, const char *name, const char *text, int count,
                             double *values) {
  const List list = split(run, text);
  bool valid = list.count == count;
  for (int i = 0; i < count && valid; i++) valid = IbsTextToReal(list.item[i], &values[i]);
  REQUIRE(valid, "--%s: cannot read '%s'; give %s as %s", name, text,
          study_find_option(run->arguments->study, name)->placeholder,
          count == 1 ? "a finite number" : "finite numbers");
  return 0;
}

static void record_numbers(Run *run, const char *name, int count, const double *values) {
  json_t *record = json_array();
  for (int i = 0; i < count; i++) json_array_append_new(record, json_real(values[i]));
  option_record(run, name, record);
}

PetscErrorCode option_numbers(Run *run, const char *name, int count, double *values) {
  const char *text = option_text(run, name);
  if (!text) return 0;
  PetscCall(parse_numbers(run, name, text, count, values));
  record_numbers(run, name, count, values);
  if (count == 1) option_record(run, name, json_real(*values));
  return 0;
}

PetscErrorCode option_positives(Run *run, const char *name, int *count, double **values) {
  List list = {0};
  PetscCall(option_list(run, name, &list));
  if (!list.count) return 0;
  *count = list.count;
  *values = run_allocate(run, (size_t)list.count, sizeof **values);
  for (int i = 0; i < list.count; i++) {
    PetscCall(parse_positive(name, list.item[i], &(*values)[i]));
    for (int j = 0; j < i; j++)
      REQUIRE((*values)[i] != (*values)[j], "--%s: '%s' is listed twice", name, list.item[i]);
  }
  record_numbers(run, name, list.count, *values);
  return 0;
}

PetscErrorCode choose(const char *name, const char *text, const char *const choices[], int *index) {
  const char *nearest = NULL;
  char all[256] = "";
  for (*index = 0; choices[*index]; ++*index) {
    if (strcmp(choices[*index], text) == 0) return 0;
    nearest = IbsTextNearer(text, nearest, choices[*index]);
    PetscCall(PetscStrlcat(all,
                           *index == 0           ? ""
                           : choices[*index + 1] ? ", "
                                                 : " or ",
                           sizeof all));
    PetscCall(PetscStrlcat(all, choices[*index], sizeof all));
  }
  REQUIRE(IbsTextIsNear(text, nearest), "--%s: unknown value '%s'; use %s", name, text, all);
  REQUIRE(false, "--%s: unknown value '%s'; did you mean '%s'?", name, text, nearest);
}

PetscErrorCode option_choice(Run *run, const char *name, const char *const choices[], int *index) {
  const char *text = option_text(run, name);
  if (text) PetscCall(choose(name, text, choices, index));
  return 0;
}

PetscErrorCode option_excludes(const Run *run, const char *name, const char *const others[]) {
  for (; *others && option_given(run, name); others++)
    REQUIRE(!option_given(run, *others), "--%s does not go with --%s; drop one of them", *others,
            name);
  return 0;
}
