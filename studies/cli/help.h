/* Help, the man page and bash completion, all written from the tables of studies and options. */
#ifndef STUDIES_HELP_H
#define STUDIES_HELP_H

#include "study.h"

/* For one study, or with NULL for the program. */
void help_print(const Study *study);

void manual_print(void);
void completion_print(void);

#endif
