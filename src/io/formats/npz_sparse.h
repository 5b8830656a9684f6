/* A sparse matrix as scipy.sparse.save_npz() writes it: a few arrays with fixed names. */
#ifndef IBS_IO_NPZ_SPARSE_H
#define IBS_IO_NPZ_SPARSE_H

#include "io/formats/npy.h"

/* A member of a .npz file. */
typedef struct {
  char name[IBS_NAME_SIZE];
  char *bytes;
  size_t size;
  IbsNpy array;
} IbsMember;

bool ibs_scipy_recognize(int count, const IbsMember members[]);
PetscErrorCode ibs_scipy_read(int count, const IbsMember members[], IbsEntries *entries);

#endif
