/* G times one row of a stencil, for an operator G that reaches only a few cells. Its products with
 * the other rows are then the entries of C G C^T, and each costs little. */
#ifndef IBS_SRC_FLOW_MOVING_NEARBY_H
#define IBS_SRC_FLOW_MOVING_NEARBY_H

#include "operators/stencil.h"

/* G between a node and the one (i, j) away is green[|i| size + |j|], for a table of this size. */
enum { IBS_NEARBY_TABLE = 5 };

/* How many numbers the field of one of this stencil's rows takes. */
size_t ibs_nearby_size(const IbsStencil *stencil);

/* Fills `field` with G times row k. */
void ibs_nearby_respond(const double green[], const IbsStencil *stencil, PetscInt k, double *field);

/* Row l of `other`, times the field of row k of `stencil`. */
double ibs_nearby_product(const double *field, const IbsStencil *stencil, PetscInt k,
                          const IbsStencil *other, PetscInt l);

#endif
