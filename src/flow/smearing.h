/* How much of a point's tangential velocity a kernel smears away. In Stokes flow a tangential
 * stress f gives the velocity a kink, and the kernel's mean over the kink falls short of its tip by
 * Re d f. The length d is about a third of a cell, and c = d / h. */
#ifndef IBS_SRC_FLOW_SMEARING_H
#define IBS_SRC_FLOW_SMEARING_H

#include "flow/coupling.h"

/* The mean of c over the places in a cell and the directions of a body, with ds = h. */
PetscErrorCode ibs_smearing_find_mean(IbsKernel kernel, double *mean);

/* The same mean for each point's own ds. It suits points that cross cells and turn. */
PetscErrorCode ibs_smearing_find_moving(double h, IbsKernel kernel, const IbsPoints *points,
                                        double *c);

/* The c of each point, from its direction, its ds and its place in its cell. Not collective. */
PetscErrorCode ibs_smearing_find(const IbsGrid *grid, IbsKernel kernel, const IbsPoints *points,
                                 double *c);

#endif
