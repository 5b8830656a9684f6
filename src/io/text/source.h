/* A user's file as bytes, unpacked if it is gzipped. Every rank reads it. */
#ifndef IBS_IO_SOURCE_H
#define IBS_IO_SOURCE_H

#include "base/base.h"

typedef struct {
  MPI_Comm comm;
  const char *path;     /* as the user typed it, for messages */
  char *file;           /* the FILE of FILE:NAME */
  const char *variable; /* its NAME, or NULL */
  double size;          /* in bytes; infinite for a pipe or a gzipped file */
  /* The first `count` bytes, and a zero after them. They are enough to know the format by. */
  char *bytes;
  size_t count;
  /* The rest is private. */
  struct gzFile_s *stream;
  size_t served; /* of `bytes`, by ibs_source_read() */
  double limit, consumed;
} IbsSource;

/* `path` is a file's name or, if there is no such file, FILE:NAME. `limit` is the most bytes to
 * accept. Close the source even if this fails. */
PetscErrorCode ibs_source_open(MPI_Comm comm, const char *path, double limit, IbsSource *source);
PetscErrorCode ibs_source_close(IbsSource *source);

/* Reads on, from the first byte. `count` is less than `size` only at the end of the file. */
PetscErrorCode ibs_source_read(IbsSource *source, char *buffer, size_t size, size_t *count);

/* In place of that, makes `bytes` the whole file. */
PetscErrorCode ibs_source_load(IbsSource *source);

/* The unsigned integer in the `width` bytes at `at`. */
uint64_t ibs_bytes_to_word(const char *at, size_t width, bool big_endian);

#endif
