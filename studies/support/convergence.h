/* Errors against the spacing. Each series is a kernel's rows in errors.csv. */
#ifndef STUDIES_CONVERGENCE_H
#define STUDIES_CONVERGENCE_H

#include "support/figure.h"

/* Fits and prints the order of each of `columns`, and makes orders.csv of them. */
PetscErrorCode convergence_fit(Run *run, const Table *errors, const char *columns, int count,
                               const Series *series);

/* A figure with a panel for each of the words in `columns`. */
void convergence_draw(Run *run, const char *name, const char *columns, int count,
                      const Series *series);

#endif
