/* A folder that is used again. When a run is over, the folder holds that run's results and none of
 * the last one's. Nothing is removed unless a run is known to have written it. */
#ifndef STUDIES_FOLDER_H
#define STUDIES_FOLDER_H

#include "output/run.h"

/* Patterns for fnmatch() of a flow's files. What it needs to carry on is never removed here. */
#define CHECKPOINT_PATTERN "checkpoint?(-[1-9]*([0-9])).h5"
#define RESUME_FILE "resume.json"
#define STEP_PATTERN "?(-+([0-9]))_[0-9][0-9][0-9][0-9][0-9][0-9][0-9][0-9][0-9]"
#define FRAME_PATTERN "@(fields" STEP_PATTERN "@(.vtm|_+([0-9]).vti)|bodies" STEP_PATTERN ".vtp)"

/* Makes the folder, locks it, and learns what earlier runs wrote there. A flow must have its folder
 * to itself, and other studies may share one. The lock ends with the process at the latest. */
PetscErrorCode folder_open(Run *run);
void folder_close(Run *run);

/* A JSON file of ours in the folder, on every rank; NULL if there is none. Release it. */
PetscErrorCode folder_read_record(Run *run, const char *name, json_t **record);

/* The names that match `pattern`, in order. The list is empty on every rank but the first. */
List folder_find(Run *run, const char *pattern);

/* Whether the folder has such a file, on every rank. */
PetscErrorCode folder_holds(Run *run, const char *name, bool *holds);

/* Removes a file, if it is there. */
void folder_remove(Run *run, const char *name);

/* Removes the earlier runs' files that this run has not written again. It spares one that has been
 * edited since, and all of them if this run reads one. Those stay in `run->earlier`. */
void folder_clear(Run *run);

/* The checksum of each file of this run, by which a later one can tell that it has been edited. */
json_t *folder_checksums(Run *run);

#endif
