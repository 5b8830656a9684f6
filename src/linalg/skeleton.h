/* The skeleton of a tall matrix B of low rank: a few of its columns, B_S, such that B = B_S T to
 * round-off. If B_S = Q R, then the few rows of R T have the Gram matrix of all the rows of B.
 *
 * The low sine modes at the points of a surface are such a matrix. Long waves cannot tell
 * neighbouring points apart, so some fifth of the points of a curve carry them all. */
#ifndef IBS_SRC_SKELETON_H
#define IBS_SRC_SKELETON_H

#include "linalg/factor.h"

typedef struct {
  PetscInt rank;    /* 0 if B has no skeleton of under half its columns */
  PetscInt *column; /* the first `rank` are those of B_S */
  Mat weights;      /* T */
} IbsSkeleton;

/* B has as many columns as `model`, and T is stored as that is. Collective. */
PetscErrorCode ibs_skeleton_create(const IbsRowSource *B, Mat model, IbsSkeleton *skeleton);

PetscErrorCode ibs_skeleton_destroy(IbsSkeleton *skeleton);

#endif
