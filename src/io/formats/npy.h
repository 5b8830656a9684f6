/* One NumPy array in memory, which is a .npy file or a member of a .npz file. */
#ifndef IBS_IO_NPY_H
#define IBS_IO_NPY_H

#include "io/formats/format.h"

typedef struct {
  char kind;    /* of the dtype: 'f', 'i', 'u' or 'b' if it holds real numbers */
  size_t width; /* of an element, in bytes */
  bool big_endian, fortran_order;
  int rank;
  size_t shape[3]; /* 1 past the rank */
  size_t count;
  const char *data;
} IbsNpy;

/* Reads the header. If the array is real, also checks that its data fill the rest. */
PetscErrorCode ibs_npy_parse(const IbsCatalog *catalog, const char *bytes, size_t size,
                             IbsNpy *array);
bool ibs_npy_is_real(const IbsNpy *array);

/* The element [i, j, k] of a real array of up to three dimensions. */
double ibs_npy_element(const IbsNpy *array, size_t i, size_t j, size_t k);

/* A 1-D array becomes a column. An array that is no real matrix gets a fault. */
PetscErrorCode ibs_npy_to_entries(const IbsNpy *array, IbsEntries *entries);

#endif
