/* What a format must provide to be written. Each has a file of its own, and a row in write.c. */
#ifndef IBS_IO_WRITER_H
#define IBS_IO_WRITER_H

#include "base/base.h"

/* A whole matrix or vector, on one rank. Dense values run column by column. Sparse ones run along
 * "lines", which are the rows, or the columns if the writer asks for that. Line l has the entries
 * from start[l] to start[l + 1] - 1, and `index` has their places along it, rising from 0. */
typedef struct {
  const char *name;
  PetscInt m, n;
  bool is_vector, sparse;
  size_t count; /* of the values */
  const double *value;
  const PetscInt *start, *index;
} IbsArray;

typedef struct {
  const char *name, *description;
  bool by_columns;
  /* If the format has a limit, this refuses a matrix past it. Only the sizes are set. */
  PetscErrorCode (*check)(MPI_Comm comm, const IbsArray *array);
  /* The caller looks for the stream's errors. This returns false, with errno, for any other. */
  bool (*write)(FILE *file, const IbsArray *array);
} IbsWriter;

extern const IbsWriter ibs_writer_market, ibs_writer_npy, ibs_writer_npz, ibs_writer_matfile,
    ibs_writer_petsc;

#endif
