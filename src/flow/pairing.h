/* One entry of C G C^T, for an operator G on an endless grid that is given by a table. */
#ifndef IBS_SRC_FLOW_PAIRING_H
#define IBS_SRC_FLOW_PAIRING_H

#include "operators/stencil.h"

enum { IBS_LARGEST_PAIRING_TABLE = 96 };

/* G between a node and the one (i, j) away is value[|i| size + |j|], and zero past the table. */
typedef struct {
  PetscInt size;
  const double *value;
} IbsPairingTable;

/* Row k of one stencil, times G, times row l of another. */
double ibs_pairing(IbsPairingTable table, const IbsStencil *to, PetscInt k, const IbsStencil *from,
                   PetscInt l);

#endif
