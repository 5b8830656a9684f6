/* What lies behind a dense Mat. Only this folder includes it.
 *
 * A spread matrix is cut into square blocks, which are dealt like cards to a grid of ranks: block
 * (I, J) goes to the rank at (I mod P, J mod Q). A matrix that is held whole is the case P = Q = 1,
 * so loops over a rank's own entries serve both. */
#ifndef IBS_SRC_STORAGE_H
#define IBS_SRC_STORAGE_H

#include "base/share.h"

#include <petscmat.h>

#ifdef PETSC_HAVE_SCALAPACK
#define IBS_CAN_SPREAD 1
#else
#define IBS_CAN_SPREAD 0
#endif

/* The shares differ by up to a block on each side, for which an estimate leaves a twentieth. */
#define IBS_UNEVEN_SHARES 1.05

/* How the rows, or the columns, are dealt. */
typedef struct {
  PetscInt size;   /* of the whole matrix */
  PetscInt block;  /* the indices that are dealt at a time */
  int seats, seat; /* P or Q, and this rank's place among them */
  PetscInt count;  /* of the indices that this rank has */
  PetscInt *index; /* those, rising */
} IbsDeal;

/* Where ScaLAPACK's descriptor keeps the sizes, and its own length. */
enum { IBS_DESCRIPTOR_ROWS = 2, IBS_DESCRIPTOR_COLUMNS = 3, IBS_DESCRIPTOR_LENGTH = 9 };

typedef struct {
  MPI_Comm comm;
  bool spread;
  IbsDeal rows, columns;
  double *entries; /* this rank's, column by column */
  PetscInt pitch;  /* from one column to the next; BLAS wants at least 1 */
  bool owns_entries;
  /* These are a spread matrix's alone. */
  int descriptor[IBS_DESCRIPTOR_LENGTH]; /* ScaLAPACK's */
  double *down, *across;                 /* work space: this rank's part of a column and a row */
} IbsStorage;

/* P for the squarest grid of this many ranks, with P <= Q. */
int ibs_storage_grid_height(int ranks);

/* Gives `dense` a copy of `contents`, after working out the indices and the work space. */
PetscErrorCode ibs_storage_attach(IbsStorage contents, Mat dense);

IbsStorage *ibs_storage(Mat dense);

/* How many of this rank's indices are less than i. If it has i, that is where it keeps it. */
PetscInt ibs_deal_count_before(const IbsDeal *deal, PetscInt i);

static inline bool ibs_deal_has(const IbsDeal *deal, PetscInt i) {
  return i / deal->block % deal->seats == deal->seat;
}

/* This rank's column j, counted among its own. */
static inline double *ibs_storage_column(const IbsStorage *storage, PetscInt j) {
  return storage->entries + (size_t)j * storage->pitch;
}

/* Entry (i, j) of the whole matrix, or NULL if it is another rank's. */
double *ibs_storage_find(const IbsStorage *storage, PetscInt i, PetscInt j);

/* Combines `count` numbers over the ranks of a spread matrix, and does nothing for a whole one. */
void ibs_storage_combine(const IbsStorage *storage, MPI_Op how, size_t count, double *values);

#endif
