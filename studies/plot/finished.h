/* A finished run, whose folder is only read. Whatever it holds is data: the scripts that draw it
 * are the program's own, and nothing from the folder becomes a command or a path. */
#ifndef STUDIES_PLOT_FINISHED_H
#define STUDIES_PLOT_FINISHED_H

#include "output/run.h"

typedef struct {
  const char *folder, *study;
  const char *label; /* the user's name for it, or NULL */
  json_t *record;    /* its run.json */
  json_t *figures;   /* their descriptions, which the record owns */
} Finished;

/* Reads and checks the descriptions. Close it even if this fails. */
PetscErrorCode finished_open(Run *run, const char *folder, Finished *finished);
void finished_close(Finished *finished);

/* The description of the figure of that name, or NULL. */
json_t *finished_figure(const Finished *finished, const char *name);

/* The text of one of its tables; NULL if the run wrote none of that name. */
PetscErrorCode finished_table(Run *run, const Finished *finished, const char *name,
                              const char **text);

/* The text that an object has under `key`; "" if it has none. */
const char *text_at(const json_t *object, const char *key);

#endif
