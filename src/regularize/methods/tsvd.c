/* The truncated SVD keeps the first k terms of x = sum (u_j^T b / sigma_j) v_j. */
#include "regularize/decomposition.h"
#include "regularize/method.h"

static PetscErrorCode prepare(IbsSolver *solver) {
  PetscCall(ibs_need_standard_form(solver->problem, 0, &solver->form));
  solver->limits.most = solver->form->rank;
  return 0;
}

static PetscErrorCode evaluate(IbsSolver *solver, PETSC_UNUSED unsigned wanted, IbsSample *sample) {
  IbsRegularizer problem = solver->problem;
  const IbsStandardForm *form = solver->form;
  const PetscInt m = problem->m, n = problem->n;
  const PetscInt terms = PetscMin((PetscInt)sample->parameter, form->rank);
  if (solver->reached == 0 || terms < solver->reached) {
    PetscCall(PetscArrayzero(solver->x, n));
    PetscCall(PetscArraycpy(solver->r, problem->b, m));
    solver->reached = 0;
  }
  for (; solver->reached < terms; solver->reached++) {
    const PetscInt j = solver->reached;
    ibs_dense_add_column(form->X, j, form->beta[j] / form->sigma[j], solver->x);
    ibs_dense_add_column(form->U, j, -form->beta[j], solver->r);
  }
  const double dropped = ibs_array_norm(form->count - terms, form->beta + terms);
  sample->residual = hypot(dropped, ibs_array_norm(m, form->r0)) / problem->b_norm;
  sample->freedom = m - terms;
  if (sample->parameter > form->rank) solver->status = IBS_SINGULAR;
  return 0;
}

const IbsMethod ibs_method_tsvd = {
    .name = "tsvd",
    .description = "the leading terms of the SVD",
    .range = &ibs_range_terms,
    .needs = IBS_NEEDS_MATRIX,
    .prepare = prepare,
    .evaluate = evaluate,
    .knows = IBS_RESIDUAL_NORM | IBS_RESIDUAL_VECTOR | IBS_FREEDOM,
};
