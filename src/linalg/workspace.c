/* The largest matrices that LAPACK, with its 32-bit integers, can decompose. */
#include "linalg/decompose.h"

/* The workspace that LAPACK asks for is square n^2 + linear n + constant items. */
static const struct {
  const char *name;
  double square, linear, constant;
} workspaces[] = {
    [IBS_SVD] = {.name = "SVD", .square = 3, .linear = 7},        /* dgesdd and dbdsdc */
    [IBS_SVD_OBLONG] = {.name = "SVD", .square = 4, .linear = 7}, /* dgesdd, with its own QR */
    [IBS_SVD_SENT] = {.name = "SVD", .square = 24, .linear = 32}, /* three matrices, in bytes */
    [IBS_EIGEN] = {.name = "eigendecomposition",
                   .square = 2,
                   .linear = 6,
                   .constant = 1}, /* dsyevd */
};

PetscErrorCode ibs_require_workspace(MPI_Comm comm, IbsDecomposition decomposition, double n,
                                     const char *job, const char *remedy) {
  const double a = workspaces[decomposition].square, b = workspaces[decomposition].linear;
  const double room = INT32_MAX - workspaces[decomposition].constant;
  const double most = floor((sqrt(b * b + 4 * a * room) - b) / (2 * a));
  IBS_CHECK(n <= most, comm, PETSC_ERR_MEM,
            "%s needs a dense %s of order %.0f, and its 32-bit workspace overflows past %.0f; %s",
            job, workspaces[decomposition].name, n, most, remedy);
  return 0;
}
