/* The direct solve of G q = b, by Cholesky. G is h^(2 - d) E W E^T, where W is the inverse of minus
 * the Laplacian of unit spacing. */
#include "linalg/array.h"
#include "linalg/factor.h"
#include "operators/routes.h"
#include "poisson/poisson.h"

PetscErrorCode ibs_poisson_solve_direct(IbsPoisson poisson, double *b, double *noise) {
  const PetscInt n = poisson->operators->points.count;
  IbsFactor factor;
  double shift;
  Mat G;
  PetscCall(ibs_dense_create(poisson->operators->comm, n, n, &G));
  const PetscErrorCode failed = ibs_operators_assemble(poisson->operators, 1, 0, G);
  if (failed) {
    PetscCall(MatDestroy(&G));
    return failed;
  }
  PetscCall(ibs_factor_cholesky(&G, &shift, &factor));
  poisson->info.singular = shift > 0 ? PETSC_TRUE : PETSC_FALSE;
  const IbsLattice *lattice = &poisson->operators->lattice;
  ibs_array_scale(n, pow(lattice->h, lattice->dimension - 2), b);
  ibs_array_scale(n, pow(lattice->h, lattice->dimension - 2), noise);
  PetscCall(ibs_factor_solve(factor, b));
  PetscCall(ibs_factor_solve(factor, noise));
  return ibs_factor_destroy(&factor);
}
