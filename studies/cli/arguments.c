/* Two dashes are ours and one is PETSc's. getopt_long cannot pass the latter through: it would
 * read -svd_type as a run of short options. */
#include "cli/arguments.h"

#include <stdarg.h>
#include <unistd.h>

const Option *study_find_option(const Study *study, const char *name) {
  for (const Option *const *group = study->groups; *group; group++)
    for (const Option *option = *group; option->name; option++)
      if (strcmp(option->name, name) == 0) return option;
  return NULL;
}

const Option *study_option(const Study *study, int index) {
  for (const Option *const *group = study->groups; *group; group++)
    for (const Option *option = *group; option->name; option++)
      if (study_find_option(study, option->name) == option && index-- == 0) return option;
  return NULL;
}

__attribute__((format(printf, 2, 3))) static Request refuse(Arguments *a, const char *format, ...) {
  va_list values;
  va_start(values, format);
  (void)vsnprintf(a->complaint, sizeof a->complaint, format, values);
  va_end(values);
  return REQUEST_REFUSED;
}

static bool is_help(const char *word) {
  return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0 || strcmp(word, "-help") == 0;
}

static Request refuse_unknown(Arguments *a, const char *name) {
  const char *nearest = NULL;
  if (strcmp(name, a->study->name) == 0 && a->study->operand)
    return refuse(a, "drop --%s: the usage is 'ibspec %s %s'", name, name, a->study->operand);
  for (const Study *const *other = a->studies; *other; other++)
    if (study_find_option(*other, name))
      return refuse(a, "--%s is an option of %s, but not of %s; see 'ibspec %s --help'", name,
                    (*other)->name, a->study->name, a->study->name);
  for (int i = 0; study_option(a->study, i); i++)
    nearest = IbsTextNearer(name, nearest, study_option(a->study, i)->name);
  if (!IbsTextIsNear(name, nearest))
    return refuse(a, "unknown option '--%s'; 'ibspec %s --help' lists them", name, a->study->name);
  return refuse(a, "unknown option '--%s'; did you mean '--%s'?", name, nearest);
}

static Request take_option(Arguments *a, int *at) {
  const char *word = a->argv[*at] + 2, *equals = strchr(word, '='), *value = "";
  char name[64];
  (void)snprintf(name, sizeof name, "%.*s", (int)strcspn(word, "="), word);
  const Option *option = study_find_option(a->study, name);
  if (!option) return refuse_unknown(a, name);
  if (equals && !option->placeholder) return refuse(a, "--%s takes no value", name);
  if (equals) {
    value = equals + 1;
  } else if (option->placeholder && *at + 1 < a->argc && strncmp(a->argv[*at + 1], "--", 2) != 0) {
    value = a->argv[++*at];
  }
  if (option->placeholder && !*value)
    return refuse(a, "--%s needs a value: --%s %s", name, name, option->placeholder);
  for (int i = 0; i < a->count && !option->repeatable; i++)
    if (a->given[i].option == option)
      return refuse(a, "--%s is given twice; give it once, with commas if it takes a list", name);
  a->given[a->count++] = (Given){.option = option, .value = value};
  return REQUEST_RUN;
}

static Request take_petsc_option(Arguments *a, int *at) {
  char *name = a->argv[*at], *value = *at + 1 < a->argc ? a->argv[*at + 1] : NULL, *end;
  if (study_find_option(a->study, name + 1))
    return refuse(a, "'%s' would go to PETSc; did you mean '-%s'?", name, name);
  a->petsc_words[a->petsc_count++] = name;
  if (!value) return REQUEST_RUN;
  const double number = strtod(value, &end);
  const bool numeric = end > value && !*end;
  if (value[0] == '-' && !numeric) return REQUEST_RUN;
  /* PETSc would accept nan, and wrap a long integer. */
  if (numeric && (!isfinite(number) || (!strpbrk(value, ".eE") && fabs(number) > INT_MAX)))
    return refuse(a, "%s: '%s' is out of range; give a finite number of ordinary size", name,
                  value);
  a->petsc_words[a->petsc_count++] = a->argv[++*at];
  return REQUEST_RUN;
}

static Request take_word(Arguments *a, int *at) {
  const char *word = a->argv[*at];
  if (strncmp(word, "--", 2) == 0) return take_option(a, at);
  if (word[0] == '-' && word[1] >= 'a' && word[1] <= 'z') return take_petsc_option(a, at);
  if (study_find_option(a->study, "body") && access(word, F_OK) == 0)
    return refuse(a, "unexpected '%s'; a file follows an option, such as --body", word);
  if (!a->study->operand || (a->operand && !strstr(a->study->operand, "...")))
    return refuse(
        a, "unexpected '%s'; a list takes commas and no spaces, and a formula needs quotes", word);
  a->operands[a->operand_count++] = word;
  a->operand = a->operands[0];
  return REQUEST_RUN;
}

static Request find_study(Arguments *a, const char *name) {
  const char *nearest = NULL;
  for (const Study *const *study = a->studies; *study; study++) {
    if (strcmp((*study)->name, name) == 0) a->study = *study;
    nearest = IbsTextNearer(name, nearest, (*study)->name);
  }
  if (a->study) return REQUEST_RUN;
  if (name[0] == '-')
    return refuse(a, "name a study before '%s'; 'ibspec --help' lists them", name);
  if (!IbsTextIsNear(name, nearest))
    return refuse(a, "unknown study '%s'; 'ibspec --help' lists them", name);
  return refuse(a, "unknown study '%s'; did you mean '%s'?", name, nearest);
}

static Request take_alone(Arguments *a, Request request) {
  if (a->argc == 2) return request;
  return refuse(a, "unexpected '%s'; write just 'ibspec %s'", a->argv[2], a->argv[1]);
}

Request arguments_parse(const Study *const *studies, int argc, char **argv, Arguments *a) {
  *a = (Arguments){.argc = argc,
                   .argv = argv,
                   .studies = studies,
                   .operands = calloc((size_t)argc, sizeof *a->operands),
                   .given = calloc((size_t)argc, sizeof *a->given),
                   .petsc_words = calloc((size_t)argc + 3, sizeof *a->petsc_words)};
  if (!a->operands || !a->given || !a->petsc_words) return refuse(a, "out of memory");
  if (argc < 2) return refuse(a, "name a study, as in 'ibspec solve'; 'ibspec --help' lists them");
  if (strcmp(argv[1], "--man") == 0) return take_alone(a, REQUEST_MANUAL);
  if (strcmp(argv[1], "--completion") == 0) return take_alone(a, REQUEST_COMPLETION);
  Request request = find_study(a, argv[strcmp(argv[1], "help") == 0 && argc > 2 ? 2 : 1]);
  if (strcmp(argv[1], "help") == 0) return REQUEST_HELP;
  for (int i = 1; i < argc; i++) {
    if (is_help(argv[i])) return REQUEST_HELP;
    if (strcmp(argv[i], "--version") == 0) return REQUEST_VERSION;
  }
  a->petsc_words[a->petsc_count++] = argv[0];
  a->petsc_words[a->petsc_count++] = "-skip_petscrc"; /* a stray file must not change results */
  a->petsc_words[a->petsc_count++] = "-no_signal_handler";
  for (int i = 2; i < argc && request == REQUEST_RUN; i++) request = take_word(a, &i);
  if (request == REQUEST_RUN && a->study->operand && !a->operand)
    return refuse(a, "%s needs a %s: ibspec %s %s", a->study->name,
                  strstr(a->study->operand, "DIR") ? "folder" : "file", a->study->name,
                  a->study->operand);
  return request;
}

void arguments_free(Arguments *arguments) {
  free(arguments->operands);
  free(arguments->given);
  free(arguments->petsc_words);
}
