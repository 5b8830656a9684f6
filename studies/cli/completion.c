/* Bash completion: the tables as shell functions, and then completion.bash. */
#include "cli/arguments.h"
#include "cli/catalogue.h"
#include "cli/help.h"
#include "output/figure.h"

#include <regex.h>

static bool takes_from(const Option *option, const Catalogue *c) {
  return strcmp(option->name, c->option) == 0 ||
         (c->placeholder && strcmp(option->placeholder, c->placeholder) == 0);
}

/* A pattern such as "gauss:SIGMA" is offered up to its colon. */
static void print_names(const Option *option, bool after_colon) {
  const char *name, *description;
  for (const Catalogue *c = catalogues; c->title; c++)
    if (takes_from(option, c) && c->follows_colon == after_colon)
      for (PetscInt i = 0; !c->get(i, &name, &description) && name; i++)
        printf(" %.*s", (int)strcspn(name, ":") + 1, name);
}

/* An option with a few fixed values lists them in its help: "a, b or c", as a clause of its own. */
static void print_choices(const char *help) {
  static const char pattern[] = "(^|: )([[:alnum:]]+(, [[:alnum:]-]+)*,? or [[:alnum:]-]+)($|[:;])";
  regmatch_t match[3];
  regex_t list;
  if (regcomp(&list, pattern, REG_EXTENDED) != 0) return;
  if (regexec(&list, help, LENGTH(match), match, 0) == 0) {
    for (const char *word = help + match[2].rm_so; word < help + match[2].rm_eo;) {
      const int length = (int)strcspn(word, ", :;");
      if (strncmp(word, "or ", 3) != 0) printf(" %.*s", length, word);
      word += length + strspn(word + length, ", ");
    }
  }
  regfree(&list);
}

static void print_value(const Study *study, const Option *option) {
  printf("  '%s --%s') placeholder='%s' names='", study->name, option->name, option->placeholder);
  print_names(option, false);
  print_choices(option->help);
  printf("' choices='");
  print_names(option, true);
  puts("' ;;");
}

void completion_print(const Study *const *studies) {
  const Option *option;
  printf("# shellcheck shell=bash\n# Written by 'ibspec --completion'.\n\n"
         "_ibspec_studies() {\n  names='");
  for (const Study *const *study = studies; *study; study++) printf(" %s", (*study)->name);
  puts("'\n}\n\n_ibspec_options() {\n  case $1 in");
  for (const Study *const *study = studies; *study; study++) {
    printf("  %s) placeholder='%s' names='--help", (*study)->name,
           (*study)->operand ? (*study)->operand : "");
    for (int i = 0; (option = study_option(*study, i)); i++) printf(" --%s", option->name);
    puts("' ;;");
  }
  puts("  esac\n}\n\n_ibspec_value() {\n  case \"$1 $2\" in");
  for (const Study *const *study = studies; *study; study++)
    for (int i = 0; (option = study_option(*study, i)); i++)
      if (option->placeholder) print_value(*study, option);
  printf("  *) return 1 ;;\n  esac\n}\n\n%s", embedded_file("completion.bash"));
}
