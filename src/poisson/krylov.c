/* The matrix-free solve of G q = b, by preconditioned conjugate gradients. It reads the -ksp_ and
 * -pc_ options. */
#include "poisson/poisson.h"

/* G = A diag(ds)^-1 */
static PetscErrorCode create_symmetric_form(IbsPoisson poisson, Mat *G) {
  Vec inverse_ds;
  PetscCall(IbsOperatorsCreateMat(poisson->operators, IBS_OPERATOR_A, G));
  PetscCall(VecDuplicate(poisson->f_exact, &inverse_ds));
  PetscCall(IbsVecFill(inverse_ds, poisson->operators->info.points->ds));
  PetscCall(VecReciprocal(inverse_ds));
  PetscCall(MatDiagonalScale(*G, NULL, inverse_ds));
  PetscCall(PetscObjectSetName((PetscObject)*G, "G"));
  PetscCall(MatSetOption(*G, MAT_SYMMETRIC, PETSC_TRUE));
  PetscCall(VecDestroy(&inverse_ds));
  return 0;
}

PetscErrorCode IbsPoissonSetMatrixFree(IbsPoisson poisson) {
  const double tolerance = 1e-12, divergence = 1e30; /* never stop for divergence */
  const PetscInt most_iterations = 1000;
  Mat G;
  PC pc;
  IBS_NOT_NULL(poisson);
  if (poisson->ksp) return 0;
  PetscCall(create_symmetric_form(poisson, &G));
  PetscCall(KSPCreate(poisson->operators->comm, &poisson->ksp));
  PetscCall(KSPSetOperators(poisson->ksp, G, G));
  PetscCall(MatDestroy(&G));
  PetscCall(KSPSetType(poisson->ksp, KSPCG));
  PetscCall(KSPSetTolerances(poisson->ksp, tolerance, 0, divergence, most_iterations));
  PetscCall(KSPGetPC(poisson->ksp, &pc));
  PetscCall(ibs_poisson_set_preconditioner(poisson->operators, pc));
  PetscCall(KSPSetFromOptions(poisson->ksp));
  return 0;
}

static PetscErrorCode solve(IbsPoisson poisson, Mat G, Vec x, Vec residual) {
  KSPConvergedReason reason;
  PetscCall(KSPSolve(poisson->ksp, poisson->b, x));
  PetscCall(KSPGetConvergedReason(poisson->ksp, &reason));
  PetscCall(KSPGetIterationNumber(poisson->ksp, &poisson->info.iterations));
  PetscCall(MatResidual(G, poisson->b, x, residual));
  PetscCheck(reason > 0, poisson->operators->comm, PETSC_ERR_NOT_CONVERGED,
             "the Krylov solve stopped after %d iterations (%s); raise -ksp_max_it, or if A is "
             "singular, use a larger spacing of the points",
             (int)poisson->info.iterations, KSPConvergedReasons[reason]);
  return 0;
}

/* Solves for the effect of the noise. The true residual is added to it first, so that the estimate
 * covers the solver's tolerance too. Only a digit or two are needed. */
static PetscErrorCode estimate_error(IbsPoisson poisson, Vec residual, Vec x, double *noise) {
  PetscReal relative, absolute, divergence;
  PetscInt most;
  PetscCall(IbsVecFill(x, noise));
  PetscCall(VecAXPY(residual, 1, x));
  PetscCall(KSPGetTolerances(poisson->ksp, &relative, &absolute, &divergence, &most));
  PetscCall(KSPSetTolerances(poisson->ksp, 1e-3, 0, divergence, most));
  PetscCall(KSPSolve(poisson->ksp, residual, x));
  PetscCall(KSPSetTolerances(poisson->ksp, relative, absolute, divergence, most));
  PetscCall(IbsVecGather(x, noise));
  return 0;
}

PetscErrorCode ibs_poisson_solve_krylov(IbsPoisson poisson, double *b, double *noise) {
  Vec x, residual;
  Mat G;
  PetscCall(KSPGetOperators(poisson->ksp, &G, NULL));
  PetscCall(MatCreateVecs(G, &x, &residual));
  PetscErrorCode failed = solve(poisson, G, x, residual);
  if (!failed) failed = IbsVecGather(x, b);
  if (!failed) failed = estimate_error(poisson, residual, x, noise);
  PetscCall(VecDestroy(&x));
  PetscCall(VecDestroy(&residual));
  return failed;
}
