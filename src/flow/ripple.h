/* The part of a point's smearing that depends on where it lies in its cell. */
#ifndef IBS_SRC_FLOW_RIPPLE_H
#define IBS_SRC_FLOW_RIPPLE_H

#include "flow/coupling.h"

/* In cells. A kernel that reaches farther is given no ripple. */
#define IBS_RIPPLE_REACH 8

/* Adds it to `smearing`, which holds d / h for each point. Not collective. */
PetscErrorCode ibs_ripple_add(const IbsGrid *grid, IbsKernel kernel, const IbsPoints *points,
                              double *smearing);

#endif
