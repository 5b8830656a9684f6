/* The operators of the immersed boundary method, as PETSc shell matrices with transposes:
 *
 *   E[k, (i, j)] = phi((x_i - x_k) / h) phi((y_j - y_k) / h)      H = E^T diag(ds) / h^2
 *
 * and L, the five-point Laplacian with zero Dirichlet data. In 3-D, E has a third factor, ds is an
 * area and is divided by h^3, and L has seven points. Get vectors from MatCreateVecs(). */
#ifndef IBSPEC_OPERATORS_H
#define IBSPEC_OPERATORS_H

#include <ibspec/grid.h>

typedef struct IbsOperators_ *IbsOperators;

/* A grid vector is laid out as in grid.h, and a surface vector has one entry for each point. */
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

/* What the operators were made from, and how well the kernel sits on the grid. */
typedef struct {
  IbsGrid grid;             /* as given; of a 3-D grid, its first plane */
  const IbsPoints *points;  /* of the present surface */
  PetscReal lost_weight;    /* the largest share of a point's weight that falls off the grid */
  PetscReal sum_defect;     /* the largest |sum of a point's weights - 1|, before that loss */
  PetscBool negative_lobes; /* H 1 could vanish, so the filter uses |phi|, rescaled to unit sum */
  IbsGrid3D grid3d;         /* as given; a 2-D grid is the one plane z = 0 */
} IbsOperatorsInfo;

/* Finds the weights that tie a surface to a grid. It refuses a body outside the grid, or a lost
 * weight above 1e-3. It allocates nothing of the grid's size: that waits for the first product.
 * Collective.
 *
 *   comm        the ranks that share the grid, all with the same arguments
 *   grid        the grid, which is copied
 *   kernel      the delta kernel, which the operators keep alive
 *   surface     the points, which the operators keep alive
 *   operators   gets the operators, to be freed with IbsOperatorsDestroy() */
IBS_EXTERN PetscErrorCode IbsOperatorsCreate(MPI_Comm comm, const IbsGrid *grid, IbsKernel kernel,
                                             IbsSurface surface, IbsOperators *operators);

/* IbsOperatorsCreate() in 3-D. All that takes operators takes these too. Collective.
 *
 *   comm        the ranks that share the grid, all with the same arguments
 *   grid        the grid, which is copied
 *   kernel      the delta kernel, which the operators keep alive
 *   surface     points on 3-D bodies, which the operators keep alive
 *   operators   gets the operators, to be freed with IbsOperatorsDestroy() */
IBS_EXTERN PetscErrorCode IbsOperatorsCreate3D(MPI_Comm comm, const IbsGrid3D *grid,
                                               IbsKernel kernel, IbsSurface surface,
                                               IbsOperators *operators);

/* Replaces the points, as when a body has moved. The grid, the kernel and the set-up of L^-1 are
 * kept, and the weights are refilled in place. Shells that exist then act as new ones would.
 * What was computed from a shell (a dense copy, a spectrum, a regularizer, a KSP's
 * preconditioner) still describes the old points, so make it again. Collective.
 *
 * It refuses what IbsOperatorsCreate() does, another count of points while any shell exists, and
 * any change while an IbsPoisson uses the operators. After a refusal they are as they were.
 *
 *   operators   the operators; read `points` from their info again, since the old surface is
 *               given up
 *   surface     the new points, the same on every rank, which the operators keep alive */
IBS_EXTERN PetscErrorCode IbsOperatorsSetSurface(IbsOperators operators, IbsSurface surface);

/* Makes the filter keep to each point's own side of a thin body, as IbsFilterSetOwnSide() says.
 * Shells that exist follow. It is refused in 3-D. Collective.
 *
 *   operators   the operators
 *   own_side    whether it does; by default it is the paper's, which does not */
IBS_EXTERN PetscErrorCode IbsOperatorsSetOwnSide(IbsOperators operators, PetscBool own_side);

/* Gives up the operators. They last as long as any of their shells. Collective.
 *
 *   operators   the operators, or a NULL handle; it is set to NULL */
IBS_EXTERN PetscErrorCode IbsOperatorsDestroy(IbsOperators *operators);

/* Describes the operators. Not collective.
 *
 *   operators   the operators
 *   info        gets a view that belongs to them, and follows IbsOperatorsSetSurface() */
IBS_EXTERN PetscErrorCode IbsOperatorsGetInfo(IbsOperators operators,
                                              const IbsOperatorsInfo **info);

/* Creates a shell matrix, which has MatMult() and MatMultTranspose(). The shells of one set of
 * operators share work space, so apply one at a time. IbsMatAssemble() gives a shell's entries, and
 * MatView() shows them. Collective.
 *
 *   operators   the operators, which the shell keeps alive
 *   which       the operator
 *   mat         gets the shell, to be freed with MatDestroy() */
IBS_EXTERN PetscErrorCode IbsOperatorsCreateMat(IbsOperators operators, IbsOperator which,
                                                Mat *mat);

#endif
