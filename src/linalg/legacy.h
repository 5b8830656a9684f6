/* The functions on raw arrays that the rest of this folder replaces. Do not add callers. */
#ifndef IBS_SRC_LEGACY_H
#define IBS_SRC_LEGACY_H

#include "base/share.h"
#include "linalg/decompose.h"

#include <slepcsvd.h>

/* The fast routes that a Mat may offer to code that knows nothing else about it. */
typedef struct {
  /* Fills in the m x n entries. */
  PetscErrorCode (*assemble)(Mat mat, double *entries);
  /* Fills in an upper triangular m x m matrix R with R^T R = M M^T. Round-off moves each
   * sigma_j(R)^2 by up to `gram_error`, beyond that of a backward stable QR. Both routes are
   * collective, but only the first rank's result is used. */
  PetscErrorCode (*reduce)(Mat mat, double *triangle, double *gram_error);
} IbsRoutes;

/* Names a shell, and gives it its product, that of its transpose, and its destructor. */
typedef PetscErrorCode IbsProduct(Mat mat, Vec x, Vec y);
PetscErrorCode ibs_shell_set_up(Mat mat, const char *name, IbsProduct *multiply,
                                IbsProduct *transpose, PetscErrorCode (*destroy)(Mat));

/* `routes` must outlive the Mat. */
PetscErrorCode ibs_routes_offer(Mat mat, const IbsRoutes *routes);

/* Never NULL, though its members may be. */
PetscErrorCode ibs_routes_query(Mat mat, const IbsRoutes **routes);

/* The entries of any Mat: by its fast route or its rows, else from min(m, n) products. They
 * are the same on every rank, as is the result of the next function. */
PetscErrorCode ibs_dense_from_mat(Mat mat, double *entries);

/* The factorizations below are not collective: make them on one rank, as base/share.h explains. */

/* Overwrites the upper triangle of a symmetric semidefinite matrix with R, where R^T R = A +
 * shift I. The shift is zero, or the least power of ten times round-off that lets R exist. The
 * strict lower triangle must hold A too, and is kept. */
PetscErrorCode ibs_dense_cholesky(PetscInt n, double *a, double *shift);

/* x <- (R^T R)^-1 x */
void ibs_dense_cholesky_solve(PetscInt n, const double *factor, double *x);

#endif
