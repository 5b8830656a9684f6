/* A surface in space and values at its points, as a .vtp file for ParaView. */
#ifndef STUDIES_PARAVIEW_H
#define STUDIES_PARAVIEW_H

#include "output/run.h"
#include "output/skin.h"

/* A number at each point, or a vector if it has all three components. */
typedef struct {
  const char *name;
  const double *component[3];
} Field;

/* A mesh is written as it is. Points with none get a cell each, which is their tile. The first
 * field is the one that ParaView shows at first. */
PetscErrorCode paraview_save(Run *run, const char *file, const Solid *solid, int count,
                             const Field fields[]);

#endif
