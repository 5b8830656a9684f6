/* Integrals to round-off. */
#ifndef IBS_SRC_QUADRATURE_H
#define IBS_SRC_QUADRATURE_H

#include <gsl/gsl_math.h>

/* The integral from a to b, to an absolute `tolerance` for each piece that bisection makes. */
double ibs_integrate(const gsl_function *f, double a, double b, double tolerance);

#endif
