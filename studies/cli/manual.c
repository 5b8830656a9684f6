/* The man page, in roff. */
#include "cli/arguments.h"
#include "cli/catalogue.h"
#include "cli/help.h"

static const char opening[] =
    ".TH IBSPEC 1 \"\" \"ibspec " IBS_VERSION "\" \"User Commands\"\n"
    ".nh\n.ad l\n"
    ".SH NAME\n"
    "ibspec \\- show why immersed boundary surface stresses are noisy, and mend them\n"
    ".SH SYNOPSIS\n"
    ".B ibspec\n"
    "\\fISTUDY\\fR [\\fB\\-\\-\\fIoption value\\fR]... [\\fB\\-\\fIpetsc_option value\\fR]...\n"
    ".br\n"
    ".B ibspec\n"
    "[\\fISTUDY\\fR] \\fB\\-\\-help\\fR\n"
    ".br\n"
    ".B ibspec\n"
    "\\fB\\-\\-version\\fR | \\fB\\-\\-man\\fR | \\fB\\-\\-completion\\fR\n"
    ".SH DESCRIPTION\n"
    "The surface stress of an immersed boundary method solves an equation of the first kind.\n"
    "Each study is one experiment on such equations.\n"
    "It prints a summary, and writes CSV tables, figures with their gnuplot scripts, and\n"
    ".I run.json\n"
    "to a folder.\n"
    ".PP\n"
    "Options with two dashes are listed below, with their defaults in brackets.\n"
    "Options with one dash go to PETSc and SLEPc.\n"
    "A LIST takes commas and no spaces, and a number may be a fraction such as 1/80.\n"
    ".B \\-\\-man\n"
    "prints the source of this page, and\n"
    ".B \\-\\-completion\n"
    "a completion script for bash.\n";

static const char closing[] =
    ".SH EXIT STATUS\n"
    ".TP\n.B 0\nDone. Warnings go to standard error and into\n.IR run.json .\n"
    ".TP\n.B 1\nThe computation or a write failed.\n"
    ".TP\n.B 2\nBad input, or a job too large for the machine.\n"
    ".SH SEE ALSO\n"
    ".BR gnuplot (1),\n.BR mpiexec (1)\n"
    ".PP\n"
    "A. Goza, S. Liska, B. Morley and T. Colonius, Accurate computation of surface stresses and\n"
    "forces with immersed boundary methods, J. Comput. Phys. 321 (2016) 860\\(en873.\n";

/* Roff would read these characters as markup, or set them as something that cannot be pasted. */
static void print_escaped(const char *text, size_t length) {
  static const char special[] = "\\-'`^~\"";
  static const char *const escapes[] = {"\\e", "\\-", "\\(aq", "\\(ga", "\\(ha", "\\(ti", "\\(dq"};
  if (*text == '.') printf("\\&");
  for (const char *c = text; c < text + length; c++) {
    if (strchr(special, *c)) {
      printf("%s", escapes[strchr(special, *c) - special]);
    } else {
      putchar(*c);
    }
  }
}

static void print_between(const char *before, const char *text, const char *after) {
  printf("%s", before);
  print_escaped(text, strlen(text));
  printf("%s", after);
}

/* A blank line ends a paragraph, and indented lines are set as they stand. */
static void print_paragraphs(const char *text) {
  bool verbatim = false;
  while (*text) {
    const size_t length = strcspn(text, "\n");
    if (verbatim != (*text == ' ')) puts(verbatim ? ".fi" : ".nf");
    verbatim = *text == ' ';
    print_escaped(text, length);
    puts(length ? "" : ".PP");
    text += length + (text[length] == '\n');
  }
  if (verbatim) puts(".fi");
}

static void print_option(const Option *option) {
  print_between(".TP\n\\fB\\-\\-", option->name, "\\fR");
  if (option->placeholder) print_between(" \\fI", option->placeholder, "\\fR");
  print_between("\n", option->help, "");
  if (option->fallback) print_between(" [", option->fallback, "]");
  if (option->fallback_3d) print_between(" [in 3-D ", option->fallback_3d, "]");
  putchar('\n');
}

/* How many studies take this very option, among those before `end`; NULL for all. */
static int count_takers(const Study *const *studies, const Option *option, const Study *end) {
  int count = 0;
  for (const Study *const *study = studies; *study != end; study++)
    count += study_find_option(*study, option->name) == option;
  return count;
}

static void print_study(const Study *const *studies, const Study *study) {
  const Option *option;
  int shared = 0;
  printf(".SS ibspec %s %s\n", study->name, study->operand ? study->operand : "");
  print_paragraphs(study->about);
  for (int i = 0; (option = study_option(study, i)); i++)
    if (count_takers(studies, option, NULL) == 1) print_option(option);
  for (int i = 0; (option = study_option(study, i)); i++)
    if (count_takers(studies, option, NULL) > 1)
      print_between(shared++ ? ",\n\\fB\\-\\-" : ".PP\nShared options:\n\\fB\\-\\-", option->name,
                    "\\fR");
  if (shared) puts(".");
}

static void print_shared_options(const Study *const *studies) {
  const Option *option;
  for (const Study *const *study = studies; *study; study++)
    for (int i = 0; (option = study_option(*study, i)); i++)
      if (count_takers(studies, option, NULL) > 1 && !count_takers(studies, option, *study))
        print_option(option);
}

static void print_term(const char *name, const char *description) {
  print_between(".TP 14\n\\fB", name, "\\fR\n");
  print_between("", description, "\n");
}

void manual_print(const Study *const *studies) {
  const char *name, *description;
  printf("%s.SH STUDIES\n", opening);
  for (const Study *const *study = studies; *study; study++)
    print_term((*study)->name, (*study)->summary);
  for (const Study *const *study = studies; *study; study++) print_study(studies, *study);
  puts(".SH SHARED OPTIONS");
  print_shared_options(studies);
  puts(".SH NAMES");
  for (const Catalogue *c = catalogues; c->title; c++) {
    print_between(".SS ", c->title, "\n");
    for (PetscInt i = 0; !c->get(i, &name, &description) && name; i++)
      print_term(name, description);
  }
  printf("%s", closing);
}
