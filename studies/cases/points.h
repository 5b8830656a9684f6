/* The points on the bodies, for one grid. */
#ifndef STUDIES_POINTS_H
#define STUDIES_POINTS_H

#include "cases/bodies.h"

PetscErrorCode bodies_sample(Run *run, const Bodies *bodies, double h, IbsSurface *surface);

/* Refuses more points than a direct solve could hold. Sampling that many on a surface would take
 * minutes, so this comes first. */
PetscErrorCode bodies_check_size(Run *run, const Bodies *bodies, double h);

/* Warns if a polygon is so coarse that a grid of spacing h would show its kinks. */
PetscErrorCode bodies_warn_of_kinks(Run *run, const Bodies *bodies, double h);

/* The label of an axis of arc_fractions(). */
const char *bodies_arc_label(const Bodies *bodies);

/* Adds an entry to the cases in run.json, and lends it. */
json_t *bodies_record_case(Run *run, const char *kernel, const IbsGrid *grid,
                           const IbsPoints *points);

/* Each point's place along all the bodies in turn, from 0 to 1. */
const double *arc_fractions(Run *run, const IbsPoints *points);

#endif
