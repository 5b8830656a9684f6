/* Errors against the spacing. Each series is a kernel's rows in errors.csv. */
#ifndef STUDIES_CONVERGENCE_H
#define STUDIES_CONVERGENCE_H

#include "output/figure.h"

#define ORDERS_EXPLAINED "p in error ~ h^p: 1 is first order, and 0 or less is no convergence"

/* The order of errors that are measured against a grid of spacing `reference_h`, in place of an
 * exact solution. It is NaN unless they support one: the reference's own spacing does not count,
 * there must be `fewest` others, and the error must move the same way at every refinement. Two
 * errors that rise show nothing but a chance cancellation on the coarser grid. */
PetscErrorCode convergence_order(Run *run, int count, const double *h, const double *error,
                                 double reference_h, int fewest, double *order);

/* Fits and prints the order of each of `columns`, and makes orders.csv of them. `reference_h` is
 * zero if the errors are against an exact solution. */
PetscErrorCode convergence_fit(Run *run, const Table *errors, const char *columns,
                               double reference_h, int count, const Series *series);

/* A figure with a panel for each of the words in `columns`. */
void convergence_draw(Run *run, const char *name, const char *columns, int count,
                      const Series *series);

#endif
