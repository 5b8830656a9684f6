/* Curves through points that come in no order. */
#ifndef IBS_IO_TRACE_H
#define IBS_IO_TRACE_H

#include "io/order/chains.h"
#include "io/order/neighbours.h"

/* Finds smooth curves, which do not cross, through all of the distinct `points`. If there are none
 * that the points leave in no doubt, `curves` is left with a count of 0. Destroy it either way. */
PetscErrorCode ibs_trace(const IbsPolygon *points, IbsChains *curves);

#endif
