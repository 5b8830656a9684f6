/* The filter study's tables. They are written as the levels pass, so that memory does not grow with
 * the file. */
#ifndef STUDIES_FILTER_STREAMS_H
#define STUDIES_FILTER_STREAMS_H

#include "filter/results.h"

enum { MOST_STREAMS = 4 };

typedef struct {
  int count;                /* of those that have been begun */
  FILE *file[MOST_STREAMS]; /* on the leading rank */
} Streams;

/* Call streams_end() even if this fails. */
PetscErrorCode streams_begin(Run *run, Streams *streams);
PetscErrorCode streams_write(Run *run, const Streams *streams, const Result *result);

/* An `outcome` that is an error leaves no table half written, and is passed on. */
PetscErrorCode streams_end(Run *run, const Streams *streams, PetscErrorCode outcome);

#endif
