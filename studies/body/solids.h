/* The parts of `ibspec body` that are for 3-D bodies. */
#ifndef STUDIES_BODY_SOLIDS_H
#define STUDIES_BODY_SOLIDS_H

#include "cases/bodies.h"

/* The columns of body.csv, in either dimension. */
#define SUMMARY \
  "body,points,closed,perimeter,x_min,x_max,y_min,y_max,orientation,corners,area,z_min,z_max"

/* Also tells what was mended in each mesh, and finds a spacing that resolves the bodies. */
PetscErrorCode tabulate_solids(Run *run, const Bodies *bodies, double *spacing);

PetscErrorCode draw_solids(Run *run, const Bodies *bodies, const IbsPoints *points,
                           const char *subject);

#endif
