/* The five- or seven-point Laplacian with zero Dirichlet data, and its inverse, on a slab. */
#ifndef IBS_SRC_LAPLACIAN_H
#define IBS_SRC_LAPLACIAN_H

#include "grid/grid.h"

typedef struct IbsLaplacian IbsLaplacian;

/* For a 2-D or a 3-D lattice. Collective, as are the product and the solve. */
PetscErrorCode ibs_laplacian_create(const IbsSlab *slab, const IbsLattice *lattice,
                                    IbsLaplacian **laplacian);
PetscErrorCode ibs_laplacian_destroy(IbsLaplacian **laplacian);

/* out = L in, for distinct arrays. */
PetscErrorCode ibs_laplacian_apply(IbsLaplacian *laplacian, const double *in, double *out);

/* out = L^-1 in, which may be in place. Layers outside `wanted` are left holding scratch. */
PetscErrorCode ibs_laplacian_solve(IbsLaplacian *laplacian, const double *in, double *out,
                                   IbsRows wanted);

#endif
