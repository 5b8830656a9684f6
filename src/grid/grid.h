/* Checks on the grids that users give. */
#ifndef IBS_SRC_GRID_H
#define IBS_SRC_GRID_H

#include "grid/lattice.h"
#include "grid/slab.h"

/* Refuses a body that leaves the grid, or has another dimension. */
PetscErrorCode ibs_surface_require_inside(MPI_Comm comm, IbsSurface surface,
                                          const IbsLattice *lattice);

/* Refuses a grid that is empty, not finite, or too large to index or to hold. */
PetscErrorCode ibs_grid_check(MPI_Comm comm, double nx, double ny, double h);
PetscErrorCode ibs_lattice_check(MPI_Comm comm, const IbsLattice *lattice);

/* The same for the 2-D grid of about this spacing over a box. */
PetscErrorCode ibs_grid_check_box(MPI_Comm comm, const double box[4], double h);

/* Whether a length is a whole number of cells, and at least one. */
bool ibs_grid_divides(double h, double length);

#endif
