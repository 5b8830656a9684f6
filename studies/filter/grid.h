/* The user's grid and kernel, and the filters that they make for the points of a time level. */
#ifndef STUDIES_FILTER_GRID_H
#define STUDIES_FILTER_GRID_H

#include "cli/options.h"

enum { MOST_FILTERS = 3 };

typedef struct {
  /* What the options say. Where they are silent, the file's columns speak, and then a guess. */
  const char *given_kernel; /* or NULL */
  double given_h;           /* or 0 */
  double origin[3];
  bool staggered, own_side;

  /* What the present filters are made for. */
  const char *kernel_name;
  IbsKernel kernel; /* NULL before the first level */
  double h;
  double *x, *y, *ds;             /* the level's points, in its `order` */
  IbsFilter filter[MOST_FILTERS]; /* one for all columns or, if staggered, for each component */
  bool is_new;                    /* they were made for the present level */

  /* A warning is given once, however many levels there are. */
  bool warned_of_names, warned_of_spacing, warned_of_order;
} UserGrid;

PetscErrorCode user_grid_read_options(Run *run, UserGrid *grid);

/* Makes the filters for a level, unless its points, kernel and h are those of the one before. */
PetscErrorCode user_grid_prepare(Run *run, const IbsStressLevel *level, UserGrid *grid);
PetscErrorCode user_grid_destroy(UserGrid *grid);

#endif
