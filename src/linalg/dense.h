/* Dense matrices: where they are made, and how they are stored.
 *
 * A dense Mat belongs to the ranks of the communicator that it was created on, and is stored in one
 * of two ways.
 *
 * - Spread: a MATSCALAPACK, of which each rank has a share. All the ranks compute with it.
 * - Whole: a MATSEQDENSE on each rank. The first rank computes its factors, decompositions and
 *   products, and the others receive the result, for the reasons in base/share.h.
 *
 * A matrix is spread if there are several ranks, and it has more entries than a square of order
 * -ibs_whole_order (1024). The functions of this folder take either storage, and any mixture, so a
 * caller need not know which it has. They are collective unless they say otherwise. Reach the
 * entries through entries.h, and free a matrix with MatDestroy(). */
#ifndef IBS_SRC_DENSE_H
#define IBS_SRC_DENSE_H

#include "base/share.h"
#include "linalg/entries.h"

typedef enum { IBS_AS_IS, IBS_TRANSPOSED } IbsTransposition;
typedef enum { IBS_LEFT, IBS_RIGHT } IbsSide;

/* Whether ibs_dense_create() would spread a matrix of this size. Not collective. */
PetscErrorCode ibs_dense_spreads(MPI_Comm comm, double rows, double columns, bool *spread);

/* The fewest ranks whose shares of such a matrix ScaLAPACK's 32-bit integers can count. */
double ibs_dense_fewest_ranks(double rows, double columns);

/* Creates a matrix of zeros. Either size may be 0. `comm` must outlive the matrix. */
PetscErrorCode ibs_dense_create(MPI_Comm comm, PetscInt rows, PetscInt columns, Mat *dense);

/* The same, but whole at any size. It is for a matrix of few columns, such as a Krylov basis.
 * Memory is taken only as entries are written. */
PetscErrorCode ibs_dense_create_whole(MPI_Comm comm, PetscInt rows, PetscInt columns, Mat *dense);

/* The same, with the ranks and the storage of `model`. */
PetscErrorCode ibs_dense_create_like(Mat model, PetscInt rows, PetscInt columns, Mat *dense);

/* Copies the leading rows and columns that the two have in common. */
PetscErrorCode ibs_dense_copy(Mat from, Mat to);

PetscErrorCode ibs_dense_duplicate(Mat dense, Mat *copy);

/* Replaces *dense by a matrix of another size, with the same storage and the same leading block.
 * New columns are not initialized. The number of rows may not grow. */
PetscErrorCode ibs_dense_resize(Mat *dense, PetscInt rows, PetscInt columns);

/* Overwrites every rank's copy of a whole matrix with the first rank's. A spread one is left. */
PetscErrorCode ibs_dense_share(Mat dense);

/* The next four are not collective, and cannot fail on a Mat that was made here. */
MPI_Comm ibs_dense_comm(Mat dense);
PetscInt ibs_dense_rows(Mat dense);
PetscInt ibs_dense_columns(Mat dense);
bool ibs_dense_is_spread(Mat dense);

/* The rest are for whole matrices alone, and are not collective. */

/* Column j, to read or write. Column j + 1 follows it directly. Every rank must write the same
 * values, or else ibs_dense_share() must follow. Call it outside inner loops. */
double *ibs_dense_column(Mat dense, PetscInt j);

/* Makes a Mat of `count` columns of `dense`, from column `first` on, without copying them. It must
 * be destroyed before `dense` is destroyed, resized or handed to a function that consumes it. */
PetscErrorCode ibs_dense_borrow_columns(Mat dense, PetscInt first, PetscInt count, Mat *part);

/* The same for all of this rank's copy, as a matrix private to the rank. It lets work that one rank
 * does alone use the collective functions. */
PetscErrorCode ibs_dense_borrow_privately(Mat dense, Mat *own);

#endif
