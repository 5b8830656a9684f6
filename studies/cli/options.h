/* The values of options. Each reader records what it resolves for run.json, and leaves its result
 * alone if the option has neither a value nor a default. */
#ifndef STUDIES_OPTIONS_H
#define STUDIES_OPTIONS_H

#include "cli/arguments.h"
#include "output/run.h"

bool option_given(const Run *run, const char *name);
bool option_flag(Run *run, const char *name);
const char *option_text(Run *run, const char *name);

/* Every value of a repeatable option. The second does not record them. */
List option_repeats(Run *run, const char *name);
List option_values(Run *run, const char *name);

/* Distinct items, separated by commas. */
PetscErrorCode option_list(Run *run, const char *name, List *list);
PetscErrorCode option_integer(Run *run, const char *name, PetscInt least, PetscInt most,
                              PetscInt *value);
PetscErrorCode option_positive(Run *run, const char *name, double *value);
PetscErrorCode option_numbers(Run *run, const char *name, int count, double *values);
PetscErrorCode option_positives(Run *run, const char *name, int *count, double **values);

/* The index of the value among `choices`, which end with NULL. */
PetscErrorCode option_choice(Run *run, const char *name, const char *const choices[], int *index);

/* Refuses `name` together with any of `others`, which end with NULL. */
PetscErrorCode option_excludes(const Run *run, const char *name, const char *const others[]);

/* Takes over `value`. */
void option_record(Run *run, const char *name, json_t *value);
void option_record_list(Run *run, const char *name, List list);

/* The same readers, for text that belongs to the option `name`. */
PetscErrorCode choose(const char *name, const char *text, const char *const choices[], int *index);
PetscErrorCode parse_numbers(Run *run, const char *name, const char *text, int count,
                             double *values);
PetscErrorCode parse_integer(const char *name, const char *text, PetscInt least, PetscInt most,
                             PetscInt *value);

#endif
