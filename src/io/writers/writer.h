/* What a format must provide to be written. Each has a file of its own, and a row in write.c. */
#ifndef IBS_IO_WRITER_H
#define IBS_IO_WRITER_H

#include "io/writers/feed.h"

/* A matrix or vector, as the one rank that writes sees it. A dense matrix is fetched a row or a
 * column at a time. A sparse one is there whole. Its values run along "lines", which are the rows,
 * or the columns if the writer asks for that. Line l has the entries from start[l] to
 * start[l + 1] - 1, and `index` has their places along it, rising from 0. */
typedef struct {
  const char *name;
  PetscInt m, n;
  bool is_vector, sparse;
  size_t count;        /* of the values */
  const double *value; /* of a sparse matrix, or of a vector */
  const PetscInt *start, *index;
  IbsFeed *feed; /* of a dense matrix */
} IbsArray;

/* Column j of a dense matrix or a vector. It lasts until the next call. */
static inline const double *ibs_array_column(const IbsArray *array, PetscInt j) {
  return array->is_vector ? array->value : ibs_feed_fetch(array->feed, IBS_COLUMN, j);
}

/* Writes the bytes of all those columns. */
static inline void ibs_array_put_columns(FILE *file, const IbsArray *array) {
  for (PetscInt j = 0; j < array->n && array->m > 0; j++)
    (void)fwrite(ibs_array_column(array, j), sizeof(double), (size_t)array->m, file);
}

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
