/* A uniform grid. A grid vector holds node (i, j) at j nx + i, and each rank owns whole rows j. */
#ifndef IBSPEC_GRID_H
#define IBSPEC_GRID_H

#include <ibspec/body.h>
#include <ibspec/kernel.h>

/* Unknowns sit at (x0 + i h, y0 + j h) for 0 <= i < nx and 0 <= j < ny. Dirichlet data sit on the
 * ring one spacing outside them. */
typedef struct {
  PetscInt nx, ny;
  PetscReal x0, y0, h;
} IbsGrid;

/* The grid that covers box = {x_min, x_max, y_min, y_max}, edges included. h must divide it. */
IBS_EXTERN PetscErrorCode IbsGridCover(MPI_Comm comm, const PetscReal box[4], PetscReal h,
                                       IbsGrid *grid);

/* A grid with nodes at multiples of h that leaves half the bodies' extent, and at least the
 * kernel's reach, on each side of them. */
IBS_EXTERN PetscErrorCode IbsGridFit(MPI_Comm comm, PetscInt count, const IbsBody bodies[],
                                     IbsKernel kernel, PetscReal h, IbsGrid *grid);

#endif
