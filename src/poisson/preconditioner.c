/* A preconditioner for G = -E L^-1 E^T / h^d.
 *
 * G's condition number reaches 1e12, and nearly all of it comes from E. So take the least-squares
 * inverse of each factor in turn:
 *
 *   M^-1 (-h^d E L E^T) M^-1,   with the sparse M = E E^T.
 *
 * That is right for short waves along the body, for any kernel, and leaves only the long ones. */
#include "base/share.h"
#include "linalg/memory.h"
#include "poisson/poisson.h"

typedef struct {
  IbsOperators operators;
  Mat E, L;
  Mat factor;               /* of M, on the first rank alone */
  Vec right_side, solution; /* of a solve with M, whole on every rank */
  Vec spread, laplacian;    /* a field, and L times it */
} Preconditioner;

/* Lists the entries of M, or only counts them. A point can overlap only those near it in `order`.
 */
static PetscCount list_overlaps(const IbsStencil *stencil, const PetscInt *order, PetscInt *rows,
                                PetscInt *columns, double *values) {
  const PetscInt *start = stencil->start[stencil->dimension - 1], n = stencil->count;
  const PetscInt width = stencil->width[stencil->dimension - 1];
  PetscCount count = 0;
  for (const PetscInt *k = order, *lowest = order; k < order + n; k++) {
    while (start[*lowest] + width <= start[*k]) lowest++;
    for (const PetscInt *l = lowest; l < order + n && start[*l] < start[*k] + width; l++) {
      const double value = ibs_stencil_overlap(stencil, PetscMin(*k, *l), PetscMax(*k, *l));
      if (value == 0) continue;
      if (values) {
        rows[count] = *k;
        columns[count] = *l;
        values[count] = value;
      }
      count++;
    }
  }
  return count;
}

static PetscErrorCode create_overlap(const IbsStencil *stencil, Mat *M) {
  const PetscInt n = stencil->count;
  PetscInt *order, *rows, *columns;
  double *values;
  PetscCall(PetscMalloc1(n, &order));
  PetscCall(ibs_stencil_sort(stencil, stencil->dimension - 1, order));
  const PetscCount count = list_overlaps(stencil, order, NULL, NULL, NULL);
  const double bytes_per_entry = 120; /* for the lists, PETSc's copies of them, and the factor */
  const PetscErrorCode refused =
      ibs_require_memory(PETSC_COMM_SELF, bytes_per_entry * (double)count, "the preconditioner",
                         "use a narrower kernel or a larger spacing");
  if (refused) PetscCall(PetscFree(order));
  PetscCall(refused);
  PetscCall(PetscMalloc3(count, &rows, count, &columns, count, &values));
  list_overlaps(stencil, order, rows, columns, values);
  PetscCall(MatCreate(PETSC_COMM_SELF, M));
  PetscCall(MatSetSizes(*M, n, n, n, n));
  PetscCall(MatSetType(*M, MATSEQAIJ));
  PetscCall(MatSetPreallocationCOO(*M, count, rows, columns));
  PetscCall(MatSetValuesCOO(*M, values, INSERT_VALUES));
  PetscCall(PetscFree3(rows, columns, values));
  return PetscFree(order);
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
  /* Along a curve M is narrowly banded as it stands. A surface is cut up by nested dissection, and
   * its factor has dense blocks, at which CHOLMOD is many times faster than PETSc. */
  const bool is_curve = self->operators->lattice.dimension == 2;
  const bool by_cholmod = !is_curve && PetscDefined(HAVE_SUITESPARSE);
  PetscCall(MatGetOrdering(M, is_curve ? MATORDERINGNATURAL : MATORDERINGND, &rows, &columns));
  PetscCall(MatGetFactor(M, by_cholmod ? MATSOLVERCHOLMOD : MATSOLVERPETSC, MAT_FACTOR_CHOLESKY,
                         &self->factor));
  PetscCall(MatCholeskyFactorSymbolic(self->factor, M, rows, &options));
  PetscCall(MatCholeskyFactorNumeric(self->factor, M, &options));
  PetscCall(ISDestroy(&rows));
  PetscCall(ISDestroy(&columns));
  return MatDestroy(&M);
}

static PetscErrorCode set_up(PC pc) {
  Preconditioner *self;
  PetscCall(PCShellGetContext(pc, &self));
  const IbsDenseNeeds fields = {.divided = 2 * ibs_lattice_size(&self->operators->lattice)};
  PetscCall(ibs_dense_require_memory(self->operators->comm, fields, "the preconditioner",
                                     "use a larger spacing"));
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
  const IbsLattice *lattice = &self->operators->lattice;
  PetscCall(solve_overlap(self, x, y));
  PetscCall(MatMultTranspose(self->E, y, self->spread));
  PetscCall(MatMult(self->L, self->spread, self->laplacian));
  PetscCall(MatMult(self->E, self->laplacian, y));
  PetscCall(VecScale(y, -pow(lattice->h, lattice->dimension)));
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
