/* What a flow keeps in its folder so that it can carry on: a checkpoint for each job, and
 * resume.json, which holds the options that they were started with. */
#ifndef STUDIES_FLOW_STORAGE_H
#define STUDIES_FLOW_STORAGE_H

#include "flow/job.h"

/* Of the index-th job's files: "" for the first, then "-2", "-3", ... */
const char *storage_suffix(Run *run, int index);
const char *storage_checkpoint_name(Run *run, int index);

/* How many jobs the earlier run in the folder had. Other files named like checkpoints are the
 * user's own. */
PetscErrorCode storage_count_earlier(Run *run, int *count);

/* A number from the index-th checkpoint, by its name in docs/formats.md. */
PetscErrorCode storage_read_number(Run *run, int index, const char *name, double *value);

/* Refuses to write over another run's checkpoints, or to resume from any that are damaged or are of
 * another flow. It changes nothing. */
PetscErrorCode storage_check(Run *run, int count, const Job *jobs);

/* Once nothing can be refused any more: clears away what the jobs do not carry on from. */
PetscErrorCode storage_claim(Run *run, int count, const Job *jobs);

/* Writes resume.json. */
PetscErrorCode storage_record(Run *run, int count, bool finished);

#endif
