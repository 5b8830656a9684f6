/* The variables of a MAT-file, as matio reads them in a process of its own. A damaged file can make
 * matio or HDF5 crash, print, leak or loop, and none of that may reach the caller. */
#ifndef IBS_IO_MATFILE_CHILD_H
#define IBS_IO_MATFILE_CHILD_H

#include "io/arrays/entries.h"

#include <sys/types.h>

typedef enum {
  IBS_MAT_END, /* the whole file has been read */
  IBS_MAT_DENSE,
  IBS_MAT_SPARSE,
  IBS_MAT_UNREAD, /* it is empty, or another is wanted */
  IBS_MAT_COMPLEX,
  IBS_MAT_DEEP, /* it has more than two dimensions */
  IBS_MAT_OTHER
} IbsMatKind;

/* Doubles follow each record: `count` dense entries by columns, or as many sparse ones as i, j and
 * the value. */
typedef struct {
  IbsMatKind kind;
  char name[IBS_NAME_SIZE];
  size_t m, n, count;
} IbsMatRecord;

typedef struct {
  pid_t process;
  FILE *records;
} IbsMatDump;

/* Starts to read the file of `size` bytes at `path`. `wanted` is a variable's name, or empty. */
PetscErrorCode ibs_matdump_start(const char *path, size_t size, const char *wanted,
                                 IbsMatDump *dump);
void ibs_matdump_stop(IbsMatDump *dump);

#endif
