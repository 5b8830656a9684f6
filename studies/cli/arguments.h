/* The command line, split before PETSc starts so that help and mistakes answer at once. */
#ifndef STUDIES_ARGUMENTS_H
#define STUDIES_ARGUMENTS_H

#include "study.h"

typedef enum {
  REQUEST_RUN,
  REQUEST_HELP,
  REQUEST_VERSION,
  REQUEST_MANUAL,
  REQUEST_COMPLETION,
  REQUEST_REFUSED
} Request;

/* `studies` are those that the first word may name, and end with NULL. */
Request arguments_parse(const Study *const *studies, int argc, char **argv, Arguments *arguments);
void arguments_free(Arguments *arguments);

/* The index-th of a study's options, without those that it restates; NULL past the end. */
const Option *study_option(const Study *study, int index);
const Option *study_find_option(const Study *study, const char *name);

#endif
