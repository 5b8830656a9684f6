/* A text file as lines of UTF-8, whatever its encoding and line ends. Every rank reads it. */
#ifndef IBS_SRC_LINES_H
#define IBS_SRC_LINES_H

#include "base/base.h"

#include <iconv.h>

typedef struct {
  MPI_Comm comm;
  const char *path;
  const char *encoding; /* "UTF-8", unless something else has been met */
  long number;          /* of the last line read */
  double size;          /* of the file in bytes; infinite for a pipe */
  bool unterminated;    /* the last line read had no end */
  /* The rest is private. */
  FILE *file;
  double limit, consumed;
  bool wide, ended;
  iconv_t converter;
  char *raw, *text, *recoded;
  size_t raw_count, at, end, capacity;
} IbsLines;

/* Refuses the line last read. */
#define IBS_REQUIRE_LINE(condition, lines, format, ...)                                          \
  IBS_REQUIRE(condition, (lines)->comm, "%s, line %ld: " format, (lines)->path, (lines)->number, \
              __VA_ARGS__)

/* Opens any file for reading. `size` is infinite for a pipe. */
PetscErrorCode ibs_file_open(MPI_Comm comm, const char *path, FILE **file, double *size);

/* `limit` is the most bytes to accept. Close it even if this fails. */
PetscErrorCode ibs_lines_open(MPI_Comm comm, const char *path, double limit, IbsLines *lines);
PetscErrorCode ibs_lines_close(IbsLines *lines);

/* The next line without its end, which the caller may alter; NULL after the last. */
PetscErrorCode ibs_lines_next(IbsLines *lines, char **line);

/* A copy of the whole lines among the next few hundred kilobytes, to be freed with PetscFree(). */
PetscErrorCode ibs_lines_preview(IbsLines *lines, char **text);

#endif
