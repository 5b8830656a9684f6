/* Iterate k of CGLS, or of LSQR, minimizes |b - A x| over the Krylov space of A^T A and A^T b of
 * dimension k. Stopping early regularizes, since the large singular values are met first. */
#include "regularize/krylov.h"
#include "regularize/method.h"
#include "regularize/trust.h"

enum { MOST_FOR_RULES = 300 };

static PetscErrorCode prepare(IbsSolver *solver) {
  IbsRegularizer problem = solver->problem;
  const double given = solver->request.parameter;
  const PetscInt steps =
      isnan(given) ? PetscMin(MOST_FOR_RULES, ibs_krylov_limit(problem)) : (PetscInt)given;
  PetscCall(ibs_krylov_grow(problem, IBS_GOLUB_KAHAN, steps));
  solver->limits.most = PetscMin(steps, problem->krylov[IBS_GOLUB_KAHAN].steps);
  return 0;
}

/* Counting a degree of freedom an iteration is the usual stand-in: CGLS is not linear in b. */
static PetscErrorCode evaluate(IbsSolver *solver, PETSC_UNUSED unsigned wanted, IbsSample *sample) {
  sample->freedom = solver->problem->m - sample->parameter;
  return ibs_krylov_iterate(solver->problem, (PetscInt)sample->parameter, solver->x, solver->r);
}

/* An iterate solves the projected problem exactly, so it is as good as that one's condition. */
static PetscErrorCode judge(IbsSolver *solver, double iterations, IbsStatus *status) {
  IbsRegularizer problem = solver->problem;
  const PetscInt steps = problem->krylov[IBS_GOLUB_KAHAN].steps;
  double largest, smallest;
  PetscCall(
      ibs_krylov_extremes(problem, PetscMin((PetscInt)iterations, steps), &largest, &smallest));
  if (smallest <= ibs_problem_roundoff(problem) * largest) {
    *status = IBS_SINGULAR;
  } else if (iterations > steps) {
    PetscCall(ibs_judge_matrix(problem, status));
  }
  return 0;
}

const IbsMethod ibs_method_cgls = {
    .name = "cgls",
    .alias = "lsqr",
    .description = "conjugate gradients on the normal equations, stopped early; also called lsqr",
    .range = &ibs_range_terms,
    .prepare = prepare,
    .evaluate = evaluate,
    .knows = IBS_RESIDUAL_VECTOR | IBS_FREEDOM,
    .judge = judge,
};
