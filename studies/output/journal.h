/* A table that grows as a run goes, by whole lines. An earlier one stays until the first flush. */
#ifndef STUDIES_JOURNAL_H
#define STUDIES_JOURNAL_H

#include "output/run.h"

/* One of all zeros is not open, and flushing or closing it does nothing. */
typedef struct {
  Run *run;
  const char *name, *header;
  bool begun;
  int descriptor;
  FILE *pending; /* the rows that await a flush; NULL on every rank but the first */
  char *text;
  size_t size;
} Journal;

PetscErrorCode journal_open(Run *run, const char *name, const char *header, Journal *journal);

/* For a table whose first column is the step: keeps the rows that an earlier run wrote up to
 * `step`, and adds to those. `last` gets the step of the last row kept; 0 if there is none. */
PetscErrorCode journal_carry_on(Journal *journal, PetscInt step, PetscInt *last);

/* Ends a row with these numbers. */
void journal_numbers(Journal *journal, int count, const double numbers[]);

PetscErrorCode journal_flush(Journal *journal);

/* Flushes, and waits until the rows would outlast a crash of the machine. */
PetscErrorCode journal_sync(Journal *journal);

/* Drops any rows that await a flush. */
PetscErrorCode journal_close(Journal *journal);

#endif
