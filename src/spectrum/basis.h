/* The singular vectors on one side of a matrix. Each rank keeps the rows that it has of a Vec. */
#ifndef IBS_SRC_BASIS_H
#define IBS_SRC_BASIS_H

#include "linalg/dense.h"

typedef struct {
  PetscInt size;        /* of a whole vector */
  PetscInt first, rows; /* this rank's part of one */
  Mat vectors;          /* those rows, with a column for each vector; NULL until they are found */
} IbsBasis;

/* Refuses a Vec that is not laid out as the basis is. */
PetscErrorCode ibs_basis_require_layout(const IbsBasis *basis, Vec vector);

/* Takes over a dense matrix of whole vectors, and drops the other ranks' rows. */
PetscErrorCode ibs_basis_adopt(IbsBasis *basis, Mat *whole);

/* Copies column j into `vector`. */
PetscErrorCode ibs_basis_get(const IbsBasis *basis, PetscInt j, Vec vector);

/* Makes `vector` column j, after moving columns j ... last - 1 up by one. */
PetscErrorCode ibs_basis_insert(IbsBasis *basis, PetscInt j, PetscInt last, Vec vector);

/* The products of the first `count` columns with `vector`. Collective. */
PetscErrorCode ibs_basis_project(const IbsBasis *basis, PetscInt count, Vec vector,
                                 double *products);

/* Removes from `vector` its part in the span of the first `count` columns. `work` has room for
 * `count` numbers. Collective. */
PetscErrorCode ibs_basis_remove(const IbsBasis *basis, PetscInt count, Vec vector, double *work);

#endif
