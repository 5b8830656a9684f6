/* The singular vectors on one side of a matrix. A dense SVD keeps them as a product. A Krylov SVD
 * stores them, and each rank then has the rows that it has of a Vec. */
#ifndef IBS_SRC_BASIS_H
#define IBS_SRC_BASIS_H

#include "linalg/svd.h"

typedef struct {
  PetscInt size; /* of a whole vector */
  PetscInt rows; /* this rank's part of one */
  Mat vectors;   /* those rows, with a column for each vector, if they are stored */
  IbsSvd svd;    /* or else the dense SVD, which is only lent, */
  IbsSide side;  /* and the side of it that they are */
} IbsBasis;

/* Refuses a Vec that is not laid out as the basis is. */
PetscErrorCode ibs_basis_require_layout(const IbsBasis *basis, Vec vector);

static inline bool ibs_basis_exists(const IbsBasis *basis) {
  return basis->vectors || basis->svd;
}

/* Copies column j into `vector`. Collective. */
PetscErrorCode ibs_basis_get(const IbsBasis *basis, PetscInt j, Vec vector);

/* Stores `vector` as column j, after moving columns j ... last - 1 up by one. */
PetscErrorCode ibs_basis_insert(IbsBasis *basis, PetscInt j, PetscInt last, Vec vector);

/* The products of the first `count` columns with `vector`. A dense SVD gives all its columns'.
 * Collective. */
PetscErrorCode ibs_basis_project(const IbsBasis *basis, PetscInt count, Vec vector,
                                 double *products);

/* Removes from `vector` its part in the span of the first `count` stored columns. `work` has room
 * for `count` numbers. Collective. */
PetscErrorCode ibs_basis_remove(const IbsBasis *basis, PetscInt count, Vec vector, double *work);

#endif
