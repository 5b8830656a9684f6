/* Help, the man page and bash completion, all written from the tables of studies and options. */
#ifndef STUDIES_HELP_H
#define STUDIES_HELP_H

#include "study.h"

/* For one study, or with NULL for the program. `studies` end with NULL. */
void help_print(const Study *const *studies, const Study *study);

void manual_print(const Study *const *studies);
void completion_print(const Study *const *studies);

#endif
