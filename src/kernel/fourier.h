/* A kernel's Fourier transform phi^ as a spline, for integrals that need it at many wavenumbers. */
#ifndef IBS_SRC_FOURIER_H
#define IBS_SRC_FOURIER_H

#include "kernel/kernel.h"

#include <gsl/gsl_spline.h>

typedef struct {
  double step, most; /* of the wavenumber, in radians per cell */
  gsl_spline *spline;
} IbsFourier;

PetscErrorCode ibs_fourier_create(IbsKernel kernel, double most, IbsFourier *fourier);
void ibs_fourier_destroy(IbsFourier *fourier);

/* phi^(k), or 0 if |k| is `most` or more. */
double ibs_fourier_at(const IbsFourier *fourier, double k);

#endif
