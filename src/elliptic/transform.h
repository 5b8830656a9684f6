/* Type-I sine and cosine transforms of two lines at once, over a period of 2 N nodes. */
#ifndef IBS_SRC_TRANSFORM_H
#define IBS_SRC_TRANSFORM_H

#include "base/base.h"

/* Holds one buffer for each of `lanes` callers that may run at the same time. */
typedef struct IbsTransform IbsTransform;

/* `tuned` spends a moment timing FFTW's plans, for a transform that will be used very often. */
PetscErrorCode ibs_transform_create(PetscInt N, int lanes, bool tuned, IbsTransform **transform);
PetscErrorCode ibs_transform_destroy(IbsTransform **transform);

/* out[m - 1] = sum of in[i - 1] sin(pi m i / N), for i and m from 1 to N - 1. Twice gives N / 2
 * times the input. The lines may be transformed in place, and the second may repeat the first. */
void ibs_transform_sine(const IbsTransform *transform, int lane, const double *const in[2],
                        double *const out[2]);

/* In place, line[p] = line[0] + (-1)^p line[N] + 2 sum of line[m] cos(pi m p / N). */
void ibs_transform_cosine(const IbsTransform *transform, int lane, double *const line[2],
                          size_t stride);

/* 4 sin^2(pi m / 2N): minus the second difference's eigenvalue for mode m. */
double ibs_mode_eigenvalue(PetscInt m, PetscInt N);

#endif
