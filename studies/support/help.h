/* Help, written from the tables of studies and options. */
#ifndef STUDIES_HELP_H
#define STUDIES_HELP_H

#include "study.h"

/* For one study, or with NULL for the program. */
void help_print(const Study *study);

#endif
