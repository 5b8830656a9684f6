/* Uniform grids. A grid vector holds node (i, j) at j nx + i, and each rank owns whole rows j. In
 * 3-D it holds node (i, j, l) at (l ny + j) nx + i, and each rank owns whole planes l. */
#ifndef IBSPEC_GRID_H
#define IBSPEC_GRID_H

#include <ibspec/body.h>
#include <ibspec/kernel.h>

/* Unknowns sit at (x0 + i h, y0 + j h) for 0 <= i < nx and 0 <= j < ny. Dirichlet data sit on the
 * ring one spacing outside them. */
typedef struct {
  PetscInt nx, ny;     /* the counts of nodes along x and y */
  PetscReal x0, y0, h; /* the position of node (0, 0), and the spacing */
} IbsGrid;

/* Finds the grid that covers a box, with nodes on its edges. Collective.
 *
 *   comm   the ranks that make the call, all with the same arguments
 *   box    x_min, x_max, y_min, y_max
 *   h      the spacing; one that does not divide both sides is refused, with the nearest that
 *          does
 *   grid   gets the grid */
IBS_EXTERN PetscErrorCode IbsGridCover(MPI_Comm comm, const PetscReal box[4], PetscReal h,
                                       IbsGrid *grid);

/* Finds a grid with nodes at multiples of the spacing that leaves half the bodies' extent, and
 * at least the kernel's reach, on each side of them. Collective.
 *
 *   comm     the ranks that make the call, all with the same arguments
 *   count    of the bodies, at least 1
 *   bodies   the bodies, as placed
 *   kernel   the widest kernel that will be used
 *   h        the spacing
 *   grid     gets the grid */
IBS_EXTERN PetscErrorCode IbsGridFit(MPI_Comm comm, PetscInt count, const IbsBody bodies[],
                                     IbsKernel kernel, PetscReal h, IbsGrid *grid);

/* The same in 3-D: unknowns sit at (x0 + i h, y0 + j h, z0 + l h), and Dirichlet data one spacing
 * outside them. */
typedef struct {
  PetscInt nx, ny, nz;     /* the counts of nodes along x, y and z */
  PetscReal x0, y0, z0, h; /* the position of node (0, 0, 0), and the spacing */
} IbsGrid3D;

/* IbsGridCover() in 3-D. Collective.
 *
 *   comm   the ranks that make the call, all with the same arguments
 *   box    x_min, x_max, y_min, y_max, z_min, z_max
 *   h      the spacing, which must divide all three sides
 *   grid   gets the grid */
IBS_EXTERN PetscErrorCode IbsGridCover3D(MPI_Comm comm, const PetscReal box[6], PetscReal h,
                                         IbsGrid3D *grid);

/* IbsGridFit() in 3-D. Collective.
 *
 *   comm     the ranks that make the call, all with the same arguments
 *   count    of the bodies, at least 1
 *   bodies   3-D bodies, as placed
 *   kernel   the widest kernel that will be used
 *   h        the spacing
 *   grid     gets the grid */
IBS_EXTERN PetscErrorCode IbsGridFit3D(MPI_Comm comm, PetscInt count, const IbsBody bodies[],
                                       IbsKernel kernel, PetscReal h, IbsGrid3D *grid);

#endif
