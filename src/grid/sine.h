/* The sine transform of four lines at once, one in each element of a SIMD vector. It takes only
 * lengths with small factors, which is what flows have, and is there some four times as fast as
 * FFTW: that must extend each line to twice its length, and vectorizes within one transform. */
#ifndef IBS_SRC_SINE_H
#define IBS_SRC_SINE_H

#include "base/base.h"

typedef struct IbsSine IbsSine;

/* Whether N is a multiple of 4 whose odd part is made of 3s and 5s, and is 45 at most. */
bool ibs_sine_suits(PetscInt N);

PetscErrorCode ibs_sine_create(PetscInt N, IbsSine **sine);
PetscErrorCode ibs_sine_destroy(IbsSine **sine);

/* As ibs_transform_sine(). `work` is aligned to 64 bytes, and holds 8 N + 8 numbers. */
void ibs_sine_apply(const IbsSine *sine, double *work, double scale, const double *const in[4],
                    double *const out[4]);

#endif
