/* The operators of the immersed boundary method, as PETSc shell matrices with transposes:
 *
 *   E[k, (i, j)] = phi((x_i - x_k) / h) phi((y_j - y_k) / h)      H = E^T diag(ds) / h^2
 *
 * and L, the five-point Laplacian with zero Dirichlet data. Get vectors from MatCreateVecs(). */
#ifndef IBSPEC_OPERATORS_H
#define IBSPEC_OPERATORS_H

#include <ibspec/grid.h>

typedef struct IbsOperators_ *IbsOperators;

typedef enum {
  IBS_OPERATOR_E,      /* interpolation, grid to surface */
  IBS_OPERATOR_H,      /* spreading, surface to grid */
  IBS_OPERATOR_L,      /* the Laplacian */
  IBS_OPERATOR_LINV,   /* its inverse */
  IBS_OPERATOR_FILTER, /* E~ H f = E (H f / H 1), which keeps constants and the integral */
  IBS_OPERATOR_ELINV,  /* E L^-1 */
  IBS_OPERATOR_ELINVH, /* E L^-1 H */
  IBS_OPERATOR_EH,     /* E H */
  IBS_OPERATOR_A       /* -E L^-1 H, whose eigenvalues are positive */
} IbsOperator;

typedef struct {
  IbsGrid grid;
  const IbsPoints *points;
  PetscReal lost_weight;    /* the largest share of a point's weight that falls off the grid */
  PetscReal sum_defect;     /* the largest |sum of a point's weights - 1|, before that loss */
  PetscBool negative_lobes; /* H 1 could vanish, so the filter uses |phi|, rescaled to unit sum */
} IbsOperatorsInfo;

/* Refuses a point outside the grid, or a lost weight above 1e-3. Allocates nothing of the grid's
 * size: that waits for the first product. */
IBS_EXTERN PetscErrorCode IbsOperatorsCreate(MPI_Comm comm, const IbsGrid *grid, IbsKernel kernel,
                                             IbsSurface surface, IbsOperators *operators);
IBS_EXTERN PetscErrorCode IbsOperatorsSetSurface(IbsOperators operators, IbsSurface surface);
IBS_EXTERN PetscErrorCode IbsOperatorsDestroy(IbsOperators *operators);
IBS_EXTERN PetscErrorCode IbsOperatorsGetInfo(IbsOperators operators,
                                              const IbsOperatorsInfo **info);

/* A new shell, to be freed with MatDestroy(). */
IBS_EXTERN PetscErrorCode IbsOperatorsCreateMat(IbsOperators operators, IbsOperator which,
                                                Mat *mat);

#endif
