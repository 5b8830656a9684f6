/* The plain solution: by the problem's own solver, or else x = sum (beta_j / sigma_j) X_j over the
 * singular values that are not round-off. */
#include "regularize/plain.h"

#include "regularize/decomposition.h"
#include "regularize/krylov.h"
#include "regularize/projection.h"

PetscErrorCode ibs_need_singular_values(IbsRegularizer problem, const IbsStandardForm **form) {
  if (!problem->matrix_free) return ibs_need_standard_form(problem, 0, form);
  return ibs_need_projection(problem, IBS_GOLUB_KAHAN, ibs_krylov_limit(problem), form);
}

static IbsStatus judge_expansion(IbsRegularizer problem, const IbsStandardForm *form) {
  if (!problem->matrix_free)
    return form->rank < PetscMin(problem->m, problem->n) ? IBS_SINGULAR : IBS_OK;
  if (form->rank < problem->krylov[IBS_GOLUB_KAHAN].form_steps) return IBS_SINGULAR;
  const double error = ibs_projection_error(form, IBS_GOLUB_KAHAN, form->sigma[form->rank - 1]);
  return error > IBS_PLAIN_TOLERANCE ? IBS_NOT_CONVERGED : IBS_OK;
}

static PetscErrorCode solve_by_expansion(IbsRegularizer problem, const IbsStandardForm *form) {
  PetscCall(PetscCalloc1(problem->n, &problem->plain));
  for (PetscInt j = 0; j < form->rank; j++)
    ibs_dense_add_column(form->X, j, form->beta[j] / form->sigma[j], problem->plain);
  problem->plain_status = judge_expansion(problem, form);
  PetscCall(IBS_SHARE(problem->comm, &problem->plain_status, 1));
  return IBS_SHARE(problem->comm, problem->plain, problem->n);
}

static PetscErrorCode solve_by_callback(IbsRegularizer problem) {
  PetscBool singular = PETSC_FALSE;
  PetscCall(problem->solve(problem->solve_context.pointer, problem->right, &singular));
  problem->plain_status = singular ? IBS_SINGULAR : IBS_OK;
  PetscCall(IBS_SHARE(problem->comm, &problem->plain_status, 1));
  PetscCall(PetscMalloc1(problem->n, &problem->plain));
  return ibs_problem_from_vec(problem, problem->right, problem->plain);
}

PetscErrorCode ibs_need_plain(IbsRegularizer problem) {
  const IbsStandardForm *form = NULL;
  if (!problem->solve) PetscCall(ibs_need_singular_values(problem, &form));
  const double began = ibs_clock();
  if (!problem->plain)
    PetscCall(form ? solve_by_expansion(problem, form) : solve_by_callback(problem));
  ibs_problem_charge(problem, IBS_COST_PLAIN, ibs_clock() - began);
  return 0;
}

IbsDenseWork ibs_plain_dense_work(IbsRegularizer problem, PETSC_UNUSED const IbsRequest *request) {
  return problem->solve ? IBS_NO_DENSE_WORK : IBS_DENSE_DECOMPOSITION;
}
