/* Normals for points that came without any, from the places of their neighbours. */
#ifndef STUDIES_NORMALS_H
#define STUDIES_NORMALS_H

#include "output/tile.h"

/* Fills the arrays of x, y and z components, for the `count` points of a tiling whose own normals
 * are not read. A normal may point to either side. */
PetscErrorCode normals_fit(const Tiling *tiling, PetscInt count, double *const normal[3]);

#endif
