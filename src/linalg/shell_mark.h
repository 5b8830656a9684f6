/* What ties a MATSHELL to its type. Only shell.c needs this. */
#ifndef IBS_SRC_SHELL_MARK_H
#define IBS_SRC_SHELL_MARK_H

#include "linalg/shell.h"

typedef struct {
  const IbsShellType *type;
  void *context;
} IbsShellMark;

/* Lets ibs_shell_query() find `mark`, which must last as long as `mat`. */
PetscErrorCode ibs_shell_mark(Mat mat, IbsShellMark *mark);

#endif
