/* The entries of the dense matrices of linalg/dense.h. These functions serve both storages. The
 * arrays that they take and give are whole on every rank. */
#ifndef IBS_SRC_ENTRIES_H
#define IBS_SRC_ENTRIES_H

#include "base/base.h"

#include <petscmat.h>

/* Some rows of some columns. Entry (row[i], column[j]) is entries[j pitch + i]. */
typedef struct {
  PetscInt rows, columns;
  const PetscInt *row, *column;
  double *entries;
  size_t pitch;
} IbsBlock;

/* Writes the entries of a block. Several threads call it at once. */
typedef void (*IbsFill)(const void *context, const IbsBlock *block);

enum { IBS_TILE = 16 };

/* Has each rank fill its share of a matrix. A block has all of the rank's rows, and up to IBS_TILE
 * of its columns. Both lists rise. Collective, as is the next. */
PetscErrorCode ibs_dense_fill(Mat dense, IbsFill fill, const void *context);

/* The same for the entries on and above the diagonal. A block's rows stop at its last column. */
PetscErrorCode ibs_dense_fill_upper(Mat dense, IbsFill fill, const void *context);

/* Copies the entries above the diagonal to below it. Collective. */
void ibs_dense_mirror_upper(Mat dense);

/* The last two in turn, on a matrix of zeros, for a route that makes whole columns at once. A block
 * may also have rows that are other ranks'. Collective. */
PetscErrorCode ibs_dense_fill_symmetric(Mat dense, IbsFill fill, const void *context);

/* Every rank makes the next five calls with the same values, and writes the entries that it has.
 * They do not communicate. */
void ibs_dense_set_column(Mat dense, PetscInt j, const double *values);
void ibs_dense_set_row(Mat dense, PetscInt i, const double *values);
void ibs_dense_add_entry(Mat dense, PetscInt i, PetscInt j, double value);
void ibs_dense_add_diagonal(Mat dense, const double *values);
void ibs_dense_zero_lower(Mat dense);

/* Copies column j. Collective, as is the next. */
void ibs_dense_get_column(Mat dense, PetscInt j, double *values);

/* Copies the diagonal that lies `offset` columns to the right of the main one. */
void ibs_dense_get_diagonal(Mat dense, PetscInt offset, double *values);

#endif
