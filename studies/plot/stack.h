/* The tables of several runs, one under the other. */
#ifndef STUDIES_PLOT_STACK_H
#define STUDIES_PLOT_STACK_H

#include "plot/finished.h"

typedef struct {
  const char *name;
  int count;          /* of runs */
  const char **text;  /* of each run's table, or NULL */
  int *start;         /* run r has the rows from start[r] up to start[r + 1] */
  const char *header; /* the longest; NULL if no run has the table */
} Stack;

PetscErrorCode stack_read(Run *run, int count, const Finished runs[], const char *name,
                          Stack *stack);

/* With several runs, a last column `run` counts them from 1. */
PetscErrorCode stack_write(Run *run, const Stack *stack);

#endif
