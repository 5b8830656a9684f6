/* The creation and the destruction of a regularizer. */
#include "regularize/krylov.h"

PetscErrorCode IbsRegularizerCreate(Mat A, Vec b, IbsRegularizer *regularizer) {
  IbsRegularizer problem;
  IBS_NOT_NULL(A);
  IBS_NOT_NULL(b);
  IBS_NOT_NULL(regularizer);
  PetscCall(PetscNew(&problem));
  PetscCall(PetscObjectReference((PetscObject)A));
  problem->A = A;
  problem->comm = PetscObjectComm((PetscObject)A);
  PetscCall(MatGetSize(A, &problem->m, &problem->n));
  PetscCall(MatCreateVecs(A, &problem->right, &problem->left));
  PetscCall(PetscMalloc1(problem->n, &problem->root));
  for (PetscInt i = 0; i < problem->n; i++) problem->root[i] = 1;
  const PetscErrorCode refused = ibs_problem_copy_vector(problem, b, problem->m, "b", &problem->b);
  if (refused) {
    PetscCall(IbsRegularizerDestroy(&problem));
    return refused;
  }
  PetscCall(ibs_problem_measure_data(problem));
  *regularizer = problem;
  return 0;
}

static PetscErrorCode destroy_shared_work(IbsRegularizer problem) {
  PetscCall(MatDestroy(&problem->dense));
  for (int order = 0; order < IBS_PENALTIES; order++)
    PetscCall(ibs_standard_form_destroy(&problem->forms[order]));
  for (int process = 0; process < IBS_PROCESSES; process++)
    PetscCall(ibs_krylov_destroy(&problem->krylov[process]));
  PetscCall(PetscFree(problem->plain));
  PetscCall(PetscFree(problem->corrected));
  PetscCall(PetscFree(problem->smoothed));
  return PetscFree(problem->results);
}

static PetscErrorCode destroy_settings(IbsRegularizer problem) {
  PetscCall(PetscFree(problem->root));
  PetscCall(PetscFree(problem->exact));
  for (int order = 0; order < IBS_PENALTIES; order++)
    PetscCall(MatDestroy(&problem->penalty[order]));
  PetscCall(MatDestroy(&problem->filter));
  PetscCall(VecDestroy(&problem->unfiltered));
  PetscCall(VecDestroy(&problem->filtered));
  PetscCall(ibs_context_release(&problem->solve_context));
  return ibs_context_release(&problem->unit_data_context);
}

PetscErrorCode IbsRegularizerDestroy(IbsRegularizer *regularizer) {
  IBS_NOT_NULL(regularizer);
  IbsRegularizer problem = *regularizer;
  if (!problem) return 0;
  PetscCall(destroy_shared_work(problem));
  PetscCall(destroy_settings(problem));
  PetscCall(PetscFree(problem->b));
  PetscCall(VecDestroy(&problem->left));
  PetscCall(VecDestroy(&problem->right));
  PetscCall(MatDestroy(&problem->A));
  return PetscFree(*regularizer);
}
