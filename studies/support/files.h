/* Files in the run's folder, written whole or not at all. Rank 0 writes, and all share its fate. */
#ifndef STUDIES_FILES_H
#define STUDIES_FILES_H

#include "support/run.h"

PetscErrorCode files_make_folder(Run *run);

/* `write` returns nonzero if it fails. */
PetscErrorCode files_write(Run *run, const char *name, int (*write)(FILE *file, const void *data),
                           const void *data);

/* A `write` for data that is text. */
int write_text(FILE *file, const void *text);

/* The same in two calls. `file` is NULL on the other ranks. An `outcome` that is an error discards
 * the file, and is passed on. */
PetscErrorCode files_begin(Run *run, const char *name, FILE **file);
PetscErrorCode files_end(Run *run, const char *name, FILE *file, PetscErrorCode outcome);

/* The text of a file in the folder, on every rank; NULL if it cannot be read. */
PetscErrorCode files_read(Run *run, const char *name, const char **text);

/* The name under which a file is made, before files_publish() gives it its own. */
const char *files_draft(Run *run, const char *name);

/* Renames the draft, or removes it and fails if `error` (an errno of rank 0's) is set. */
PetscErrorCode files_publish(Run *run, const char *name, int error);

/* Fails on every rank if `error`, an errno of rank 0's, is set. */
PetscErrorCode files_share_fate(Run *run, const char *name, int error);

/* Names a file in run.json that was written by other means. */
void files_list(Run *run, const char *name);

const char *files_path(Run *run, const char *name);

#endif
