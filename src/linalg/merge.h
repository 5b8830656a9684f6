/* One merge in the tree of bidiagonal.h. In the singular vectors of its two halves, the matrix is
 * a diagonal of "poles" p_i, and one full row z. Rotations zero the z_i of poles that coincide, and
 * a permutation puts the poles with z_i = 0 last. Those are singular values already. Each other
 * value sigma lies between two poles, and has the vectors
 *
 *   v_i ~ z_i / (p_i^2 - sigma^2),      u_i ~ p_i v_i, but for u_0 ~ -1. */
#ifndef IBS_SRC_MERGE_H
#define IBS_SRC_MERGE_H

#include "linalg/dense.h"

/* Rows that LAPACK lists are counted from 1. */
typedef struct {
  int size, middle; /* the rows, and the one between the halves, which goes first */
  bool has_extra_column;
  double extra_cosine, extra_sine; /* of the rotation that merges it into the first */
  int rotations;
  const int *rotated[2];
  const double *cosine, *sine;
  const int *source; /* of each row after the first, in the permutation */
  int coupled;       /* the poles with z_i != 0 */
  const double *z, *pole, *value;
  const double *from_pole, *from_next_pole; /* value_j - pole_j, and value_j - pole_{j+1} */
} IbsMerge;

enum { IBS_MERGE_PANEL = 32 };

/* X <- W X, or W^T X, for the vectors W of one side. */
typedef struct {
  IbsSide side;
  IbsTransposition how;
  int columns, pitch;
  double *X;
  double *work, *panel; /* as large as X, and as IBS_MERGE_PANEL of its columns */
} IbsMergeJob;

void ibs_merge_apply(const IbsMerge *merge, const IbsMergeJob *job);

#endif
