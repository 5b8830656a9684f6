/* Dense matrices: where they are made, and how their entries are reached.
 *
 * A dense Mat belongs to the ranks of the communicator that it was created on. Each of them holds
 * all of it, column by column, in a MATSEQDENSE. Only this folder relies on that, apart from the
 * loops that fill or read columns through ibs_dense_column(). Use the functions of this folder on
 * such a Mat, and free it with MatDestroy(). One that is created on PETSC_COMM_SELF is private to
 * its rank, and then nothing here communicates.
 *
 * Factorizations, decompositions and products of matrices are collective. The first rank computes
 * them and the others receive its result, for the reasons in base/share.h. */
#ifndef IBS_SRC_DENSE_H
#define IBS_SRC_DENSE_H

#include "base/share.h"
#include "linalg/entries.h"

/* Creates a matrix of zeros. Either size may be 0. Memory is taken only as entries are written.
 * `comm` must outlive the matrix. */
PetscErrorCode ibs_dense_create(MPI_Comm comm, PetscInt rows, PetscInt columns, Mat *dense);

/* The same, for a matrix whose columns are reached through ibs_dense_column(). */
PetscErrorCode ibs_dense_create_whole(MPI_Comm comm, PetscInt rows, PetscInt columns, Mat *dense);

PetscErrorCode ibs_dense_duplicate(Mat dense, Mat *copy);

/* Makes a Mat of `count` columns of `dense`, from column `first` on, without copying them. It must
 * be destroyed before `dense` is destroyed, resized or handed to a function that consumes it. */
PetscErrorCode ibs_dense_borrow_columns(Mat dense, PetscInt first, PetscInt count, Mat *part);

/* The same for all of this rank's copy, as a matrix private to the rank. It lets work that one rank
 * does alone use the collective functions. */
PetscErrorCode ibs_dense_borrow_privately(Mat dense, Mat *own);

/* Replaces *dense by a matrix of another size with the same leading block, in the same memory if
 * it can. New columns are not initialized. The number of rows may not grow. */
PetscErrorCode ibs_dense_resize(Mat *dense, PetscInt rows, PetscInt columns);

/* Replaces *dense by `count` of its rows, from row `first` on, as a matrix private to this rank. */
PetscErrorCode ibs_dense_keep_rows(Mat *dense, PetscInt first, PetscInt count);

/* Overwrites every rank's entries with the first rank's. Collective. */
PetscErrorCode ibs_dense_share(Mat dense);

/* The next four cannot fail, on a Mat that was made here. */
MPI_Comm ibs_dense_comm(Mat dense);
PetscInt ibs_dense_rows(Mat dense);
PetscInt ibs_dense_columns(Mat dense);

/* Column j, to read or write. Column j + 1 follows it directly. Every rank must write the same
 * values, or else ibs_dense_share() must follow. Call it outside inner loops. */
double *ibs_dense_column(Mat dense, PetscInt j);

/* Copies the strict upper triangle of a square matrix onto the lower one, and the reverse. */
void ibs_dense_mirror_upper(Mat dense);
void ibs_dense_mirror_lower(Mat dense);

/* ibs_dense_fill_upper(), and then the mirror image below. Collective. */
PetscErrorCode ibs_dense_fill_symmetric(Mat dense, IbsFill fill, const void *context);

#endif
