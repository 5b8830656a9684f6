/* The SVD of an upper bidiagonal matrix B of order n, with its vectors in n log n numbers.
 *
 * Divide and conquer, after Gu and Eisenstat, splits B at its middle row, again and again. The
 * vectors of B are then a product of small dense matrices at the leaves of that tree, and of one
 * matrix for each merge, whose entries follow from a formula. So they need never be stored, and
 * applying them to a vector takes n^2 operations. Every rank keeps the tree whole. */
#ifndef IBS_SRC_BIDIAGONAL_H
#define IBS_SRC_BIDIAGONAL_H

#include "linalg/dense.h"

/* Overwrites `diagonal` with the singular values, the largest first, of the n x n lower bidiagonal
 * matrix that has the n - 1 entries of `below` under it. `below` is overwritten too. Only the
 * first rank's are read. Collective. */
PetscErrorCode ibs_bidiagonal_values(MPI_Comm comm, PetscInt n, double *diagonal, double *below);

typedef struct IbsBidiagonal_ *IbsBidiagonal;

/* B has `diagonal`, and the n - 1 entries of `above`. Only the first rank's are read. Collective.
 */
PetscErrorCode ibs_bidiagonal_create(MPI_Comm comm, PetscInt n, const double *diagonal,
                                     const double *above, IbsBidiagonal *tree);

PetscErrorCode ibs_bidiagonal_destroy(IbsBidiagonal *tree);

/* X <- W X, or W^T X, where W holds the vectors of one side, those of the largest values first. X
 * has n rows and `columns` columns, which are `pitch` apart. Not collective. */
PetscErrorCode ibs_bidiagonal_apply(IbsBidiagonal tree, IbsSide side, IbsTransposition how,
                                    PetscInt columns, double *X, PetscInt pitch);

#endif
