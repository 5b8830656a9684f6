/* A 2-D stencil's weights, laid out for the convolutions of pairs.c. Each line of weights is kept
 * forward and reversed, with zeros around it, so that a shifted line is one plain load. */
#ifndef IBS_SRC_PADDED_H
#define IBS_SRC_PADDED_H

#include "operators/stencil.h"

enum {
  IBS_PADDED_LANES = 8,    /* the entries of a convolution that are found at once */
  IBS_PADDED_WIDEST = 160, /* the longest line */
  IBS_PADDED_MOST = 3      /* the versions of one stencil */
};

typedef struct {
  PetscInt width; /* of a line, on both axes */
  /* A convolution of two lines has 2 width - 1 entries. Only `length` of them, after the first
   * `skip`, are above round-off. */
  PetscInt skip, length;
  PetscInt *start[2];
  size_t pitch; /* from one line to the next */
  double *storage;
  double least_square_distance; /* in cells, of a pair of points that these lines may serve */
} IbsPadded;

/* Versions of one stencil, the shortest lines first. The last is the stencil itself, which serves
 * any pair. The others serve pairs so far apart that the Green's function is smooth across them. */
typedef struct {
  int count;
  IbsPadded version[IBS_PADDED_MOST];
} IbsPaddedSet;

static inline double *ibs_padded_line(const IbsPadded *padded, PetscInt k, int axis,
                                      bool reversed) {
  const size_t index = 4 * (size_t)k + 2 * (size_t)axis + (reversed ? 1 : 0);
  return padded->storage + (index + 1) * padded->pitch; /* zeros come before the first line too */
}

/* `shorten` adds the shorter versions, which hold only for the Laplacian's own Green's function. */
PetscErrorCode ibs_padded_create(const IbsStencil *stencil, bool shorten, IbsPaddedSet *set);
PetscErrorCode ibs_padded_destroy(IbsPaddedSet *set);

#endif
