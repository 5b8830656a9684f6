/* A text file as lines of UTF-8, whatever its encoding and line ends. Every rank reads it. */
#ifndef IBS_IO_LINES_H
#define IBS_IO_LINES_H

#include "io/text/scan.h"
#include "io/text/source.h"

#include <iconv.h>

typedef struct {
  MPI_Comm comm;
  const char *path;
  const char *encoding; /* "UTF-8", unless something else has been met */
  long number;          /* of the last line read */
  bool unterminated;    /* the last line read had no end */
  IbsSource source;
  /* The rest is private. */
  bool wide;  /* the encoding is UTF-16 or UTF-32 */
  bool ended; /* the source has no more */
  iconv_t converter;
  char *raw; /* bytes that are not yet decoded */
  size_t raw_count;
  char *text; /* decoded; what is still to be served runs from `at` to `end` */
  size_t at, end, capacity;
  char *recoded; /* the last line, if it was not UTF-8 */
} IbsLines;

/* Refuses the line last read. */
#define IBS_REQUIRE_LINE(condition, lines, format, ...)                                          \
  IBS_REQUIRE(condition, (lines)->comm, "%s, line %ld: " format, (lines)->path, (lines)->number, \
              ##__VA_ARGS__)

/* Opens the source, which may yet prove to be binary. Close the lines even if this fails. */
PetscErrorCode ibs_lines_open(MPI_Comm comm, const char *path, double limit, IbsLines *lines);

/* Takes the source for text, and finds its encoding. */
PetscErrorCode ibs_lines_start(IbsLines *lines);
PetscErrorCode ibs_lines_close(IbsLines *lines);

/* The next line without its end, which the caller may alter; NULL after the last. */
PetscErrorCode ibs_lines_next(IbsLines *lines, char **line);

/* A copy of the whole lines among the next few hundred kilobytes, to be freed with PetscFree(). */
PetscErrorCode ibs_lines_preview(IbsLines *lines, char **text);

/* Refuses a last line that has no end, in a format whose writer ends them all. */
PetscErrorCode ibs_lines_require_end(const IbsLines *lines);

#endif
