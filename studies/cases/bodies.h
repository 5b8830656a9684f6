/* Bodies from the options that name them. */
#ifndef STUDIES_BODIES_H
#define STUDIES_BODIES_H

#include "cases/placement.h"

/* --body itself. */
extern const Option body_options[];

typedef struct {
  PetscInt count;
  IbsBody *body;
  bool *owned; /* by this list, and not by a file */
  int file_count;
  IbsBodyFile *files;
  int dimension;        /* of them all: 2 or 3 */
  bool circular;        /* one circle, so that arc length is an angle */
  double size;          /* the longest side of the box that holds them all */
  double unplaced_size; /* the same before --scale and --angle; 0 if --body is repeated */
  IbsSampling sampling;
  double amount; /* ds / h, or the count of points */
  int ratios;    /* how many ds / h were listed, where --spacing takes a list; or else 1 */
  double *ratio; /* those, of which `amount` is the first; NULL with --points */
} Bodies;

/* `fallback` is the body to use if no --body is given. */
PetscErrorCode bodies_read(Run *run, const char *fallback, Bodies *bodies);
PetscErrorCode bodies_destroy(Bodies *bodies);

/* Whether a --body names a file. A file wins over a shape of the same name, but "circle:0.5" is no
 * variable of a file "circle". */
bool body_is_file(Run *run, const char *spec);

#endif
