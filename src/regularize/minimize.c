/* TAO's vectors are divided among the ranks, so its sums, and the decisions that follow from them,
 * are the same on all. The hooks work on whole arrays, of which each rank keeps its own part. */
#include "regularize/minimize.h"

#include "linalg/shell.h"

enum { MOST_CG_STEPS = 1000 };

typedef struct {
  IbsRegularizer problem;
  const IbsObjective *objective;
  double *in, *out;
  Tao tao;
  Mat hessian;
  Vec x, previous, lower, upper;
} Minimizer;

static PetscErrorCode evaluate(PETSC_UNUSED Tao tao, Vec x, PetscReal *value, Vec gradient,
                               void *context) {
  const Minimizer *m = context;
  PetscCall(IbsVecGather(x, m->in));
  PetscCall(m->objective->evaluate(m->objective->context, m->in, value, m->out));
  PetscCall(IBS_SHARE(m->problem->comm, value, 1));
  return IbsVecFill(gradient, m->out);
}

/* Assembling a shell clears any shift that TAO has given it. */
static PetscErrorCode linearize(PETSC_UNUSED Tao tao, Vec x, Mat hessian,
                                PETSC_UNUSED Mat preconditioner, void *context) {
  const Minimizer *m = context;
  if (m->objective->linearize) {
    PetscCall(IbsVecGather(x, m->in));
    PetscCall(m->objective->linearize(m->objective->context, m->in));
  }
  PetscCall(MatAssemblyBegin(hessian, MAT_FINAL_ASSEMBLY));
  return MatAssemblyEnd(hessian, MAT_FINAL_ASSEMBLY);
}

static PetscErrorCode multiply(void *context, Vec v, Vec product) {
  const Minimizer *m = context;
  PetscCall(IbsVecGather(v, m->in));
  PetscCall(m->objective->multiply(m->objective->context, m->in, m->out));
  return IbsVecFill(product, m->out);
}

static PetscErrorCode precondition(PC pc, Vec v, Vec result) {
  const Minimizer *m;
  PetscCall(PCShellGetContext(pc, &m));
  PetscCall(IbsVecGather(v, m->in));
  PetscCall(m->objective->precondition(m->objective->context, m->in, m->out));
  return IbsVecFill(result, m->out);
}

/* A step that the line search has cut short says nothing of the distance to the minimum. */
static PetscErrorCode test_convergence(Tao tao, void *context) {
  const Minimizer *m = context;
  PetscReal gradient, share, step, size;
  PetscInt steps;
  PetscCall(TaoGetSolutionStatus(tao, &steps, NULL, &gradient, NULL, &share, NULL));
  PetscCall(VecAXPY(m->previous, -1, m->x));
  PetscCall(VecNorm(m->previous, NORM_2, &step));
  PetscCall(VecNorm(m->x, NORM_2, &size));
  PetscCall(VecCopy(m->x, m->previous));
  if (gradient <= m->objective->gradient_tolerance)
    return TaoSetConvergedReason(tao, TAO_CONVERGED_GATOL);
  if (steps > 0 && step < share * m->objective->step_tolerance * size)
    return TaoSetConvergedReason(tao, TAO_CONVERGED_STEPTOL);
  return TaoSetConvergedReason(tao, steps < m->objective->most_steps ? TAO_CONTINUE_ITERATING
                                                                     : TAO_DIVERGED_MAXITS);
}

/* In PETSc 3.22, though not in 3.18, CG heeds TAO's trust radius, which the line search then lets
 * shrink until the steps crawl. A radius of zero is none. */
static PetscErrorCode drop_trust_radius(KSP ksp, PETSC_UNUSED Vec b, PETSC_UNUSED Vec x,
                                        PETSC_UNUSED void *context) {
  return KSPCGSetRadius(ksp, 0);
}

static PetscErrorCode set_up_steps(Minimizer *m) {
  KSP ksp;
  PC pc;
  PetscCall(TaoGetKSP(m->tao, &ksp));
  PetscCall(KSPSetType(ksp, KSPCG));
  PetscCall(KSPSetPreSolve(ksp, drop_trust_radius, NULL));
  PetscCall(
      KSPSetTolerances(ksp, m->objective->forcing, PETSC_DEFAULT, PETSC_DEFAULT, MOST_CG_STEPS));
  PetscCall(KSPGetPC(ksp, &pc));
  if (!m->objective->precondition) return PCSetType(pc, PCNONE);
  PetscCall(PCSetType(pc, PCSHELL));
  PetscCall(PCShellSetContext(pc, m));
  return PCShellSetApply(pc, precondition);
}

static PetscErrorCode set_up_bounds(Minimizer *m) {
  PetscCall(VecDuplicate(m->x, &m->lower));
  PetscCall(VecDuplicate(m->x, &m->upper));
  PetscCall(IbsVecFill(m->lower, m->objective->lower));
  PetscCall(VecSet(m->upper, PETSC_INFINITY));
  return TaoSetVariableBounds(m->tao, m->lower, m->upper);
}

static PetscErrorCode run(Minimizer *m, double *x, bool *converged) {
  static const IbsShellType hessian = {
      .name = "Hessian", .multiply = multiply, .multiply_transpose = multiply};
  IbsRegularizer problem = m->problem;
  TaoConvergedReason reason;
  PetscInt own;
  PetscCall(VecDuplicate(problem->right, &m->x));
  PetscCall(VecDuplicate(problem->right, &m->previous));
  PetscCall(IbsVecFill(m->x, x));
  PetscCall(VecCopy(m->x, m->previous));
  PetscCall(VecGetLocalSize(m->x, &own));
  PetscCall(
      ibs_shell_create(problem->comm, own, own, problem->n, problem->n, &hessian, m, &m->hessian));
  PetscCall(TaoCreate(problem->comm, &m->tao));
  PetscCall(TaoSetOptionsPrefix(m->tao, m->objective->prefix));
  PetscCall(TaoSetType(m->tao, m->objective->type));
  PetscCall(TaoSetSolution(m->tao, m->x));
  PetscCall(TaoSetObjectiveAndGradient(m->tao, NULL, evaluate, m));
  PetscCall(TaoSetHessian(m->tao, m->hessian, m->hessian, linearize, m));
  PetscCall(TaoSetConvergenceTest(m->tao, test_convergence, m));
  if (m->objective->lower) PetscCall(set_up_bounds(m));
  PetscCall(set_up_steps(m));
  PetscCall(TaoSetFromOptions(m->tao));
  PetscCall(TaoSolve(m->tao));
  PetscCall(TaoGetConvergedReason(m->tao, &reason));
  *converged = reason > 0;
  return IbsVecGather(m->x, x);
}

PetscErrorCode ibs_minimize(IbsRegularizer problem, const IbsObjective *objective, double *x,
                            bool *converged) {
  Minimizer m = {.problem = problem, .objective = objective};
  PetscCall(PetscMalloc2(problem->n, &m.in, problem->n, &m.out));
  const PetscErrorCode failed = run(&m, x, converged);
  Vec vectors[] = {m.x, m.previous, m.lower, m.upper};
  PetscCall(TaoDestroy(&m.tao));
  PetscCall(MatDestroy(&m.hessian));
  for (PetscInt i = 0; i < IBS_LENGTH(vectors); i++) PetscCall(VecDestroy(&vectors[i]));
  PetscCall(PetscFree2(m.in, m.out));
  return failed;
}
