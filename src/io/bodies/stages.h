/* The stages from a run of points to bodies, in the order that read.c calls them. docs/inputs.md
 * states their rules. */
#ifndef IBS_IO_STAGES_H
#define IBS_IO_STAGES_H

#include "io/bodies/outline.h"

/* reorder.c: puts points that come in a mesh's order along their curves, or refuses them. */
PetscErrorCode ibs_outline_reorder(IbsBodyFile file, IbsClosure closure);

/* faults.c: these refuse a point far from its neighbours, and points that fill an area. */
PetscErrorCode ibs_outline_refuse_strays(IbsBodyFile file);
PetscErrorCode ibs_outline_refuse_cloud(IbsBodyFile file);

/* split.c: leaves a firm break at the start of each body, and no other break. Points within
 * `tolerance` of one another are the same. */
PetscErrorCode ibs_outline_split(IbsBodyFile file, IbsClosure closure, double tolerance);

/* closure.c: makes a body, open or closed, from the points between each two firm breaks. */
PetscErrorCode ibs_outline_make_bodies(IbsBodyFile file, IbsClosure closure, double tolerance);

/* faults.c: refuses bodies that cross or touch. */
PetscErrorCode ibs_outline_refuse_crossing(IbsBodyFile file);

/* closure.c: whether the points first ... end - 1 are a loop, though they may not return. */
bool ibs_outline_looks_closed(IbsBodyFile file, PetscInt first, PetscInt end);

#endif
