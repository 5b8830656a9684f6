/* Files in the run's folder. Rank 0 writes, and all share its fate. A file is first a draft under a
 * hidden name, and the drafts get their own names together, so a failed run changes nothing. */
#ifndef STUDIES_FILES_H
#define STUDIES_FILES_H

#include "output/run.h"

/* For fnmatch(), the names that files_draft() gives. */
#define DRAFT_PATTERN ".*.@(csv|gp|svg|png|gif|pdf|eps|tex|json|vt[imp]|pvd|html|txt).+([0-9]).part"

/* `write` returns nonzero if it fails. */
PetscErrorCode files_write(Run *run, const char *name, int (*write)(FILE *file, const void *data),
                           const void *data);

/* Each is a `write`, for text and for a json_t. */
int write_text(FILE *file, const void *text);
int write_json(FILE *file, const void *record);

/* Gives the drafts their own names. Refuses to replace a file of the user's that the run reads. */
PetscErrorCode files_commit(Run *run);

/* Removes the drafts that are left. */
void files_discard(Run *run);

/* The same in two calls. `file` is NULL on the other ranks. An `outcome` that is an error discards
 * the file, and is passed on. */
PetscErrorCode files_begin(Run *run, const char *name, FILE **file);
PetscErrorCode files_end(Run *run, const char *name, FILE *file, PetscErrorCode outcome);

/* The text of a file in the folder, on every rank; NULL if it cannot be read. */
PetscErrorCode files_read(Run *run, const char *name, const char **text);

/* The same for a file anywhere, and what files_checksum() gives for a file of such a text. */
PetscErrorCode files_read_path(Run *run, const char *path, const char **text);
const char *files_checksum_of_text(Run *run, const char *text);

/* The name under which a file is made, before files_commit() gives it its own. */
const char *files_draft(Run *run, const char *name);

/* Notes that a draft is whole, or fails if `error` (an errno of rank 0's) is set. */
PetscErrorCode files_stage(Run *run, const char *name, int error);

/* Fails on every rank if `error`, an errno of rank 0's, is set. */
PetscErrorCode files_share_fate(Run *run, const char *name, int error);

/* Names a file in run.json that was written by other means. */
void files_list(Run *run, const char *name);
bool files_is_listed(const Run *run, const char *name);

const char *files_path(Run *run, const char *name);

/* The path of the file that an argument such as FILE or FILE:VARIABLE names; NULL if none. */
const char *files_named(Run *run, const char *argument);

/* The rest is for rank 0 alone. */

/* Whether one of the run's arguments names this file of the folder. */
bool files_is_input(Run *run, const char *name);

/* The 64-bit FNV-1a hash of a file, in hexadecimal; NULL if it cannot be read. */
const char *files_checksum(Run *run, const char *name);

/* Whether a file differs from the checksum that a record has for it, if it has one. */
bool files_is_edited(Run *run, const char *name, const json_t *checksum);

#endif
