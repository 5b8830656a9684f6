/* The command line, split before PETSc starts so that help and mistakes answer at once. */
#ifndef STUDIES_ARGUMENTS_H
#define STUDIES_ARGUMENTS_H

#include "study.h"

typedef struct {
  const Option *option;
  const char *value; /* "" for a flag */
} Given;

typedef struct {
  int argc;
  char **argv;
  const Study *study;
  const char *operand;
  Given *given; /* in the order typed */
  int count;
  char **petsc_words;
  int petsc_count;
  char complaint[512];
} Arguments;

typedef enum {
  REQUEST_RUN,
  REQUEST_HELP,
  REQUEST_VERSION,
  REQUEST_MANUAL,
  REQUEST_COMPLETION,
  REQUEST_REFUSED
} Request;

Request arguments_parse(int argc, char **argv, Arguments *arguments);
void arguments_free(Arguments *arguments);

/* The index-th of a study's options, without those that it restates; NULL past the end. */
const Option *study_option(const Study *study, int index);
const Option *study_find_option(const Study *study, const char *name);

#endif
