#include "flow/moving/iteration.h"

#include "linalg/shell.h"

static PetscErrorCode apply(const IbsIteration *iteration, IbsArrayMap *map, Vec x, Vec y) {
  PetscCall(IbsVecGather(x, iteration->in));
  PetscCall(map(iteration->context, iteration->in, iteration->out));
  return IbsVecFill(y, iteration->out);
}

static PetscErrorCode multiply(void *context, Vec x, Vec y) {
  const IbsIteration *iteration = context;
  return apply(iteration, iteration->multiply, x, y);
}

static PetscErrorCode precondition(PC pc, Vec x, Vec y) {
  const IbsIteration *iteration;
  PetscCall(PCShellGetContext(pc, (void *)&iteration));
  return apply(iteration, iteration->precondition, x, y);
}

static const IbsShellType operator_type = {.name = "forcing", .multiply = multiply};

PetscErrorCode ibs_iteration_set_up(IbsIteration *it, MPI_Comm comm, PetscInt n) {
  Mat A;
  PC pc;
  PetscCall(PetscMalloc2(n, &it->in, n, &it->out));
  PetscCall(ibs_shell_create(comm, PETSC_DECIDE, PETSC_DECIDE, n, n, &operator_type, it, &A));
  PetscCall(MatCreateVecs(A, &it->solution, &it->right_side));
  PetscCall(KSPCreate(comm, &it->ksp));
  PetscCall(KSPSetOperators(it->ksp, A, A));
  PetscCall(MatDestroy(&A));
  PetscCall(KSPSetType(it->ksp, KSPFGMRES));
  PetscCall(KSPGMRESSetRestart(it->ksp, it->most));
  PetscCall(KSPGMRESSetCGSRefinementType(it->ksp, KSP_GMRES_CGS_REFINE_IFNEEDED));
  PetscCall(KSPSetTolerances(it->ksp, it->tolerance, PETSC_DEFAULT, PETSC_DEFAULT, it->most));
  PetscCall(KSPGetPC(it->ksp, &pc));
  PetscCall(PCSetType(pc, PCSHELL));
  PetscCall(PCShellSetContext(pc, it));
  PetscCall(PCShellSetApply(pc, precondition));
  PetscCall(KSPSetOptionsPrefix(it->ksp, it->prefix));
  return KSPSetFromOptions(it->ksp);
}

PetscErrorCode ibs_iteration_destroy(IbsIteration *it) {
  PetscCall(KSPDestroy(&it->ksp));
  PetscCall(VecDestroy(&it->right_side));
  PetscCall(VecDestroy(&it->solution));
  return PetscFree2(it->in, it->out);
}

PetscErrorCode ibs_iteration_solve(IbsIteration *it, const double *right_side, double *solution,
                                   PetscInt *count, bool *converged) {
  KSPConvergedReason reason;
  PetscCall(IbsVecFill(it->right_side, right_side));
  PetscCall(KSPSolve(it->ksp, it->right_side, it->solution));
  PetscCall(KSPGetIterationNumber(it->ksp, count));
  PetscCall(KSPGetConvergedReason(it->ksp, &reason));
  *converged = reason > 0;
  return IbsVecGather(it->solution, solution);
}
