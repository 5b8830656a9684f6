/* How much fluid seems to pass through a body, as the grid slides under it.
 *
 * Take the flow about a fixed body and its point forces q, and carry both across one cell along x.
 * What is smooth in the flow goes along unchanged. But q is spread with other weights at each place
 * X, and the velocity u is read back with other weights too. So the leak
 *
 *   Q(X) = sum over the points of n_x (n . u) ds
 *
 * has the period of a cell, where without the grid it would be constant. */
#ifndef IBS_SRC_FLOW_LEAK_H
#define IBS_SRC_FLOW_LEAK_H

#include "flow/flow.h"

enum { IBS_LEAK_PLACES = 32 };

/* `leak` gets Q at X = 0, 1, ... times h / IBS_LEAK_PLACES, for a body that moves upstream at the
 * stream's speed. `psi` is the whole finest level, without the stream. Not collective. */
PetscErrorCode ibs_leak_find(IbsFlow flow, const double *psi, double leak[IBS_LEAK_PLACES]);

#endif
