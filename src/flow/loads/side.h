/* The loads on one side of one body, and the arrays that hold them. */
#ifndef IBS_SRC_FLOW_LOADS_SIDE_H
#define IBS_SRC_FLOW_LOADS_SIDE_H

#include "flow/loads/wall.h"

#include <ibspec/loads.h>

typedef struct {
  double *cp, *cf;
  PetscBool *resolved; /* by its shape */
  PetscBool *trusted;  /* that, and by its values too */
  IbsStation *station;
  IbsSeparation *separation;
  double layer_cells; /* as in IbsLoadsInfo */
} IbsSideArrays;

/* Allocates `arrays`, and completes `side`, whose body and facing are set. `wall` has all the
 * flow's points, and `sigma` is its blur. Collective. */
PetscErrorCode ibs_side_create(IbsFlow flow, double sigma, const IbsWall *wall, IbsLoadsSide *side,
                               IbsSideArrays *arrays);
PetscErrorCode ibs_side_destroy(IbsSideArrays *arrays);

#endif
