#include "cli/help.h"

#include "cli/arguments.h"
#include "cli/catalogue.h"

enum { INDENT = 26, PAGE = 88 };

/* Prints words from `column` on, wrapping to `indent`. Returns the column reached. */
static int print_wrapped(const char *text, int column, int indent) {
  while (*text) {
    const int length = (int)strcspn(text, " ");
    if (column > indent && column + 1 + length > PAGE) column = printf("\n%*s", indent, "") - 1;
    column += printf("%s%.*s", column > indent ? " " : "", length, text);
    text += length + (text[length] == ' ');
  }
  return column;
}

static void print_option(const Study *study, const Option *option) {
  char fallback[128];
  int column = printf("  --%s %s", option->name, option->placeholder ? option->placeholder : "");
  if (column >= INDENT) column = printf("\n") - 1;
  printf("%*s", INDENT - column, "");
  column = print_wrapped(option->help, INDENT, INDENT);
  if (option->fallback) {
    (void)snprintf(fallback, sizeof fallback, "[%s]", option->fallback);
    column = print_wrapped(fallback, column, INDENT);
  }
  if (option->fallback_3d && study_find_option(study, "body")) {
    (void)snprintf(fallback, sizeof fallback, "[in 3-D %s]", option->fallback_3d);
    print_wrapped(fallback, column, INDENT);
  }
  putchar('\n');
}

static void print_catalogues(const Study *study) {
  const char *name, *description;
  for (const Catalogue *c = catalogues; c->title; c++) {
    if (!study_find_option(study, c->option)) continue;
    printf("\n%s:\n", c->title);
    for (PetscInt i = 0; !c->get(i, &name, &description) && name; i++) {
      print_wrapped(description, printf("  %-*s", INDENT - 2, name), INDENT);
      putchar('\n');
    }
  }
}

static void print_studies(const Study *const *studies) {
  puts("ibspec shows why immersed boundary surface stresses are noisy, and mends them.\n\n"
       "Usage: ibspec STUDY [--option value]... [-petsc_option value]...\n\nStudies:");
  for (const Study *const *study = studies; *study; study++)
    printf("  %-12s%s\n", (*study)->name, (*study)->summary);
  puts("\n'ibspec STUDY --help' states a study's problem and options. Options with one dash go\n"
       "to PETSc and SLEPc. The exit status is 0 when done, 1 if the computation or a write\n"
       "failed, and 2 for bad input or a job too large for the machine.\n\n"
       "'ibspec --man' prints the man page, and 'ibspec --completion' a script for bash.");
}

void help_print(const Study *const *studies, const Study *study) {
  if (!study) {
    print_studies(studies);
    return;
  }
  printf("Usage: ibspec %s %s%s[--option value]... [-petsc_option value]...\n\n%s\n\n"
         "Options, with defaults in brackets:\n",
         study->name, study->operand ? study->operand : "", study->operand ? " " : "",
         study->about);
  for (int i = 0; study_option(study, i); i++) print_option(study, study_option(study, i));
  print_catalogues(study);
}
