/* Type-I sine and cosine transforms of a few lines at once, over a period of 2 N nodes. */
#ifndef IBS_SRC_TRANSFORM_H
#define IBS_SRC_TRANSFORM_H

#include "base/base.h"

/* Holds work space for `threads` callers at a time, each of which passes its own index `thread`. */
typedef struct IbsTransform IbsTransform;

/* The plan is not timed, so that every run rounds alike. */
PetscErrorCode ibs_transform_create(PetscInt N, int threads, IbsTransform **transform);
PetscErrorCode ibs_transform_destroy(IbsTransform **transform);

/* Lines that wait to be transformed together. Each may be transformed in place. */
enum { IBS_BATCH = 4 };
typedef struct {
  int count;
  const double *in[IBS_BATCH];
  double *out[IBS_BATCH];
} IbsBatch;

/* Returns whether the batch is now full. */
static inline bool ibs_batch_add(IbsBatch *batch, const double *in, double *out) {
  batch->in[batch->count] = in;
  batch->out[batch->count] = out;
  return ++batch->count == IBS_BATCH;
}

/* out[m - 1] = scale times the sum of in[i - 1] sin(pi m i / N), for i and m from 1 to N - 1. Twice
 * gives N / 2 times the input. Empties the batch. */
void ibs_transform_sine(const IbsTransform *transform, int thread, double scale, IbsBatch *batch);

/* The same with a scale of 1, for `count` consecutive rows. Rows of zeros cost next to nothing, and
 * a spread source leaves many. */
void ibs_transform_rows(const IbsTransform *transform, int thread, size_t count, const double *in,
                        double *out);

/* In place, line[p] = line[0] + (-1)^p line[N] + 2 sum of line[m] cos(pi m p / N). */
void ibs_transform_cosine(const IbsTransform *transform, int thread, double *const line[2],
                          size_t stride);

/* 4 sin^2(pi m / 2N): minus the second difference's eigenvalue for mode m. */
double ibs_mode_eigenvalue(PetscInt m, PetscInt N);

#endif
