/* The matrix-free solve: conjugate gradients on G = -E L^-1 E^T / h^2.
 *
 * G's condition number reaches 1e12, nearly all of it from E. The preconditioner is the
 * least-squares inverse M^-1 (-h^2 E L E^T) M^-1, with the narrowly banded M = E E^T. It is right
 * for short waves along the body, and leaves only the long ones, for any kernel. */
#include "base/share.h"
#include "poisson/poisson.h"

typedef struct {
  IbsOperators operators;
  Mat E, L, factor; /* the factor of M, on the first rank alone */
  Vec field[2], whole[2];
} Preconditioner;

static PetscErrorCode create_overlap(const IbsStencil *stencil, Mat *M) {
  const PetscInt n = stencil->count;
  PetscInt *entries;
  PetscCall(PetscCalloc1(n, &entries));
  for (PetscInt k = 0; k < n; k++)
    for (PetscInt l = k; l < n; l++) entries[k] += ibs_stencil_overlap(stencil, k, l) != 0;
  PetscCall(MatCreate(PETSC_COMM_SELF, M));
  PetscCall(MatSetSizes(*M, n, n, n, n));
  PetscCall(MatSetType(*M, MATSEQSBAIJ));
  PetscCall(MatSeqSBAIJSetPreallocation(*M, 1, 0, entries));
  for (PetscInt k = 0; k < n; k++) {
    for (PetscInt l = k; l < n; l++) {
      const double value = ibs_stencil_overlap(stencil, k, l);
      if (value != 0) PetscCall(MatSetValue(*M, k, l, value, INSERT_VALUES));
    }
  }
  PetscCall(MatAssemblyBegin(*M, MAT_FINAL_ASSEMBLY));
  PetscCall(MatAssemblyEnd(*M, MAT_FINAL_ASSEMBLY));
  PetscCall(PetscFree(entries));
  return 0;
}

/* The shift keeps the factor definite when points crowd and M is singular. M is applied twice, so
 * its smallest eigenvalue must stay well above the square root of round-off. */
static PetscErrorCode factor_overlap(Preconditioner *c) {
  const double relative_shift = 1e-9;
  MatFactorInfo options;
  Mat M;
  IS rows, columns;
  PetscCall(create_overlap(&c->operators->stencil, &M));
  PetscCall(MatShift(M, relative_shift * ibs_stencil_overlap(&c->operators->stencil, 0, 0)));
  PetscCall(MatFactorInfoInitialize(&options));
  options.fill = 3;
  PetscCall(MatGetOrdering(M, MATORDERINGNATURAL, &rows, &columns));
  PetscCall(MatGetFactor(M, MATSOLVERPETSC, MAT_FACTOR_CHOLESKY, &c->factor));
  PetscCall(MatCholeskyFactorSymbolic(c->factor, M, rows, &options));
  PetscCall(MatCholeskyFactorNumeric(c->factor, M, &options));
  PetscCall(ISDestroy(&rows));
  PetscCall(ISDestroy(&columns));
  return MatDestroy(&M);
}

static PetscErrorCode set_up(PC pc) {
  Preconditioner *c;
  PetscCall(PCShellGetContext(pc, &c));
  PetscCall(IBS_ON_FIRST_RANK(c->operators->comm, factor_overlap(c)));
  for (int i = 0; i < 2; i++)
    PetscCall(VecCreateSeq(PETSC_COMM_SELF, c->operators->stencil.count, &c->whole[i]));
  PetscCall(IbsOperatorsCreateMat(c->operators, IBS_OPERATOR_E, &c->E));
  PetscCall(IbsOperatorsCreateMat(c->operators, IBS_OPERATOR_L, &c->L));
  return MatCreateVecs(c->L, &c->field[0], &c->field[1]);
}

static PetscErrorCode solve_overlap(const Preconditioner *c, Vec x, Vec y) {
  double *values;
  PetscCall(VecGetArray(c->whole[0], &values));
  PetscCall(IbsVecGather(x, values));
  PetscCall(VecRestoreArray(c->whole[0], &values));
  PetscCall(IBS_ON_FIRST_RANK(c->operators->comm, MatSolve(c->factor, c->whole[0], c->whole[1])));
  PetscCall(VecGetArray(c->whole[1], &values));
  PetscCall(IBS_SHARE(c->operators->comm, values, c->operators->stencil.count));
  PetscCall(IbsVecFill(y, values));
  PetscCall(VecRestoreArray(c->whole[1], &values));
  return 0;
}

static PetscErrorCode precondition(PC pc, Vec x, Vec y) {
  Preconditioner *c;
  PetscCall(PCShellGetContext(pc, &c));
  const double h = c->operators->info.grid.h;
  PetscCall(solve_overlap(c, x, y));
  PetscCall(MatMultTranspose(c->E, y, c->field[0]));
  PetscCall(MatMult(c->L, c->field[0], c->field[1]));
  PetscCall(MatMult(c->E, c->field[1], y));
  PetscCall(VecScale(y, -h * h));
  PetscCall(solve_overlap(c, y, y));
  return 0;
}

static PetscErrorCode destroy(PC pc) {
  Preconditioner *c;
  PetscCall(PCShellGetContext(pc, &c));
  for (int i = 0; i < 2; i++) {
    PetscCall(VecDestroy(&c->field[i]));
    PetscCall(VecDestroy(&c->whole[i]));
  }
  PetscCall(MatDestroy(&c->E));
  PetscCall(MatDestroy(&c->L));
  PetscCall(MatDestroy(&c->factor));
  PetscCall(PetscFree(c));
  return 0;
}

/* G = A diag(ds)^-1 */
static PetscErrorCode create_symmetric_form(IbsPoisson p, Mat *G) {
  Vec inverse_ds;
  PetscCall(IbsOperatorsCreateMat(p->operators, IBS_OPERATOR_A, G));
  PetscCall(VecDuplicate(p->f_exact, &inverse_ds));
  PetscCall(IbsVecFill(inverse_ds, p->operators->info.points->ds));
  PetscCall(VecReciprocal(inverse_ds));
  PetscCall(MatDiagonalScale(*G, NULL, inverse_ds));
  PetscCall(MatSetOption(*G, MAT_SYMMETRIC, PETSC_TRUE));
  PetscCall(VecDestroy(&inverse_ds));
  return 0;
}

PetscErrorCode IbsPoissonSetMatrixFree(IbsPoisson p) {
  Preconditioner *c;
  Mat G;
  PC pc;
  if (p->ksp) return 0;
  PetscCall(create_symmetric_form(p, &G));
  PetscCall(KSPCreate(p->operators->comm, &p->ksp));
  PetscCall(KSPSetOperators(p->ksp, G, G));
  PetscCall(MatDestroy(&G));
  PetscCall(KSPSetType(p->ksp, KSPCG));
  PetscCall(KSPSetTolerances(p->ksp, 1e-12, 0, 1e30, 1000));
  PetscCall(KSPGetPC(p->ksp, &pc));
  PetscCall(PCSetType(pc, PCSHELL));
  PetscCall(PetscNew(&c));
  c->operators = p->operators;
  PetscCall(PCShellSetContext(pc, c));
  PetscCall(PCShellSetName(pc, "least-squares inverse"));
  PetscCall(PCShellSetSetUp(pc, set_up));
  PetscCall(PCShellSetApply(pc, precondition));
  PetscCall(PCShellSetDestroy(pc, destroy));
  PetscCall(KSPSetFromOptions(p->ksp));
  return 0;
}

static PetscErrorCode solve(IbsPoisson p, Mat G, Vec x, Vec residual) {
  KSPConvergedReason reason;

  PetscCall(KSPSolve(p->ksp, p->b, x));
  PetscCall(KSPGetConvergedReason(p->ksp, &reason));
  PetscCall(KSPGetIterationNumber(p->ksp, &p->info.iterations));
  PetscCall(MatResidual(G, p->b, x, residual));
  PetscCheck(reason > 0, p->operators->comm, PETSC_ERR_NOT_CONVERGED,
             "the Krylov solve stopped after %d iterations (%s); raise -ksp_max_it, or if A is "
             "singular, use a larger spacing of the points",
             (int)p->info.iterations, KSPConvergedReasons[reason]);
  return 0;
}

/* The estimate also covers the tolerance: the true residual joins the noise. It needs only a digit
 * or two. */
static PetscErrorCode estimate(IbsPoisson p, Vec residual, Vec x, double *noise) {
  PetscReal relative, absolute, divergence;
  PetscInt most;
  PetscCall(IbsVecFill(x, noise));
  PetscCall(VecAXPY(residual, 1, x));
  PetscCall(KSPGetTolerances(p->ksp, &relative, &absolute, &divergence, &most));
  PetscCall(KSPSetTolerances(p->ksp, 1e-3, 0, divergence, most));
  PetscCall(KSPSolve(p->ksp, residual, x));
  PetscCall(KSPSetTolerances(p->ksp, relative, absolute, divergence, most));
  PetscCall(IbsVecGather(x, noise));
  return 0;
}

PetscErrorCode ibs_poisson_solve_krylov(IbsPoisson p, double *b, double *noise) {
  Vec x, residual;
  Mat G;
  PetscCall(KSPGetOperators(p->ksp, &G, NULL));
  PetscCall(MatCreateVecs(G, &x, &residual));
  PetscErrorCode failed = solve(p, G, x, residual);
  if (!failed) failed = IbsVecGather(x, b);
  if (!failed) failed = estimate(p, residual, x, noise);
  PetscCall(VecDestroy(&x));
  PetscCall(VecDestroy(&residual));
  return failed;
}
