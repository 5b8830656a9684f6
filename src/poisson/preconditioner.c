/* A preconditioner for G = -E L^-1 E^T / h^2.
 *
 * G's condition number reaches 1e12, and nearly all of it comes from E. So take the least-squares
 * inverse of each factor in turn:
 *
 *   M^-1 (-h^2 E L E^T) M^-1,   with the narrowly banded M = E E^T.
 *
 * That is right for short waves along the body, for any kernel, and leaves only the long ones. */
#include "base/share.h"
#include "poisson/poisson.h"

typedef struct {
  IbsOperators operators;
  Mat E, L;
  Mat factor;               /* of M, on the first rank alone */
  Vec right_side, solution; /* of a solve with M, whole on every rank */
  Vec spread, laplacian;    /* a field, and L times it */
} Preconditioner;

/* The upper triangle of M, as a sparse matrix. */
static PetscErrorCode create_overlap(const IbsStencil *stencil, Mat *M) {
  const PetscInt n = stencil->count;
  PetscInt *row_lengths;
  PetscCall(PetscCalloc1(n, &row_lengths));
  for (PetscInt k = 0; k < n; k++)
    for (PetscInt l = k; l < n; l++)
      if (ibs_stencil_overlap(stencil, k, l) != 0) row_lengths[k]++;
  PetscCall(MatCreate(PETSC_COMM_SELF, M));
  PetscCall(MatSetSizes(*M, n, n, n, n));
  PetscCall(MatSetType(*M, MATSEQSBAIJ));
  PetscCall(MatSeqSBAIJSetPreallocation(*M, 1, 0, row_lengths));
  for (PetscInt k = 0; k < n; k++) {
    for (PetscInt l = k; l < n; l++) {
      const double value = ibs_stencil_overlap(stencil, k, l);
      if (value != 0) PetscCall(MatSetValue(*M, k, l, value, INSERT_VALUES));
    }
  }
  PetscCall(MatAssemblyBegin(*M, MAT_FINAL_ASSEMBLY));
  PetscCall(MatAssemblyEnd(*M, MAT_FINAL_ASSEMBLY));
  PetscCall(PetscFree(row_lengths));
  return 0;
}

/* The shift keeps the factor definite when points crowd and M is singular. M is applied twice, so
 * its smallest eigenvalue must stay well above the square root of round-off. */
static PetscErrorCode factor_overlap(Preconditioner *self) {
  const double relative_shift = 1e-9;
  MatFactorInfo options;
  Mat M;
  IS rows, columns;
  PetscCall(create_overlap(&self->operators->stencil, &M));
  PetscCall(MatShift(M, relative_shift * ibs_stencil_overlap(&self->operators->stencil, 0, 0)));
  PetscCall(MatFactorInfoInitialize(&options));
  options.fill = 3;
  PetscCall(MatGetOrdering(M, MATORDERINGNATURAL, &rows, &columns));
  PetscCall(MatGetFactor(M, MATSOLVERPETSC, MAT_FACTOR_CHOLESKY, &self->factor));
  PetscCall(MatCholeskyFactorSymbolic(self->factor, M, rows, &options));
  PetscCall(MatCholeskyFactorNumeric(self->factor, M, &options));
  PetscCall(ISDestroy(&rows));
  PetscCall(ISDestroy(&columns));
  return MatDestroy(&M);
}

static PetscErrorCode set_up(PC pc) {
  Preconditioner *self;
  PetscCall(PCShellGetContext(pc, &self));
  PetscCall(IBS_ON_FIRST_RANK(self->operators->comm, factor_overlap(self)));
  PetscCall(VecCreateSeq(PETSC_COMM_SELF, self->operators->stencil.count, &self->right_side));
  PetscCall(VecDuplicate(self->right_side, &self->solution));
  PetscCall(IbsOperatorsCreateMat(self->operators, IBS_OPERATOR_E, &self->E));
  PetscCall(IbsOperatorsCreateMat(self->operators, IBS_OPERATOR_L, &self->L));
  return MatCreateVecs(self->L, &self->spread, &self->laplacian);
}

/* y = M^-1 x, where y may be x. The solve magnifies round-off, so one rank does it for all. */
static PetscErrorCode solve_overlap(const Preconditioner *self, Vec x, Vec y) {
  double *values;
  PetscCall(VecGetArray(self->right_side, &values));
  PetscCall(IbsVecGather(x, values));
  PetscCall(VecRestoreArray(self->right_side, &values));
  PetscCall(IBS_ON_FIRST_RANK(self->operators->comm,
                              MatSolve(self->factor, self->right_side, self->solution)));
  PetscCall(VecGetArray(self->solution, &values));
  PetscCall(IBS_SHARE(self->operators->comm, values, self->operators->stencil.count));
  PetscCall(IbsVecFill(y, values));
  PetscCall(VecRestoreArray(self->solution, &values));
  return 0;
}

static PetscErrorCode precondition(PC pc, Vec x, Vec y) {
  Preconditioner *self;
  PetscCall(PCShellGetContext(pc, &self));
  const double h = self->operators->info.grid.h;
  PetscCall(solve_overlap(self, x, y));
  PetscCall(MatMultTranspose(self->E, y, self->spread));
  PetscCall(MatMult(self->L, self->spread, self->laplacian));
  PetscCall(MatMult(self->E, self->laplacian, y));
  PetscCall(VecScale(y, -h * h));
  PetscCall(solve_overlap(self, y, y));
  return 0;
}

static PetscErrorCode destroy(PC pc) {
  Preconditioner *self;
  PetscCall(PCShellGetContext(pc, &self));
  PetscCall(VecDestroy(&self->right_side));
  PetscCall(VecDestroy(&self->solution));
  PetscCall(VecDestroy(&self->spread));
  PetscCall(VecDestroy(&self->laplacian));
  PetscCall(MatDestroy(&self->E));
  PetscCall(MatDestroy(&self->L));
  PetscCall(MatDestroy(&self->factor));
  PetscCall(PetscFree(self));
  return 0;
}

PetscErrorCode ibs_poisson_set_preconditioner(IbsOperators operators, PC pc) {
  Preconditioner *self;
  PetscCall(PetscNew(&self));
  self->operators = operators;
  PetscCall(PCSetType(pc, PCSHELL));
  PetscCall(PCShellSetContext(pc, self));
  PetscCall(PCShellSetName(pc, "least-squares inverse"));
  PetscCall(PCShellSetSetUp(pc, set_up));
  PetscCall(PCShellSetApply(pc, precondition));
  return PCShellSetDestroy(pc, destroy);
}
