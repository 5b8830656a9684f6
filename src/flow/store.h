/* An HDF5 file of numbers and arrays, with checksums on all of it. Rank 0 alone touches the file,
 * so the other ranks may make the same calls. A failure is remembered, and later calls do nothing.
 */
#ifndef IBS_SRC_STORE_H
#define IBS_SRC_STORE_H

#include "base/base.h"

#include <hdf5.h>

typedef struct {
  MPI_Comm comm;
  bool leads, writing;
  int error; /* an errno, or one of the causes in store.c */
  const char *path;
  char draft[PETSC_MAX_PATH_LEN + 8];
  hid_t file;
  H5E_auto2_t printer; /* HDF5's own, which is silenced meanwhile */
  void *printer_data;
} IbsStore;

PetscErrorCode ibs_store_open(MPI_Comm comm, const char *path, bool writing, IbsStore *store);

/* Fails on every rank if any call has. A written file gets its name only now. */
PetscErrorCode ibs_store_close(IbsStore *store);

/* These write or read, as the store was opened. What is read reaches every rank. */
PetscErrorCode ibs_store_number(IbsStore *store, const char *name, double *value);
PetscErrorCode ibs_store_text(IbsStore *store, const char *name, char text[64]);
PetscErrorCode ibs_store_array(IbsStore *store, const char *name, size_t rows, size_t columns,
                               double *values);

/* Some rows of the array `name`, whose rows are `pitch` apart in memory. They stay on rank 0. */
typedef struct {
  size_t rows, columns, first, count, pitch;
} IbsStoreBlock;

void ibs_store_block(IbsStore *store, const char *name, IbsStoreBlock block, double *values);

/* Reads a whole array only to check its shape and its checksums. */
PetscErrorCode ibs_store_verify(IbsStore *store, const char *name, size_t rows, size_t columns);

#endif
