/* Arithmetic on small arrays that a rank holds whole. Nothing here is collective. */
#ifndef IBS_SRC_ARRAY_H
#define IBS_SRC_ARRAY_H

#include "base/base.h"

/* The 2-norm of x. It neither overflows nor underflows where the result need not. */
double ibs_array_norm(PetscInt n, const double *x);

/* The largest |x_i|, or 0 if n <= 0. */
double ibs_array_norm_max(PetscInt n, const double *x);

double ibs_array_dot(PetscInt n, const double *x, const double *y);

/* y <- y + a x */
void ibs_array_axpy(PetscInt n, double a, const double *x, double *y);

/* x <- a x */
void ibs_array_scale(PetscInt n, double a, double *x);

/* y <- x */
void ibs_array_copy(PetscInt n, const double *x, double *y);

#endif
