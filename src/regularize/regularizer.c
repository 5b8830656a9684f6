/* The creation of a regularizer, its renewal for other data, and its destruction. */
#include "regularize/krylov.h"

PetscErrorCode IbsRegularizerCreate(Mat A, Vec b, IbsRegularizer *regularizer) {
  IbsRegularizer problem;
  IBS_NOT_NULL(A);
  IBS_NOT_NULL(b);
  IBS_NOT_NULL(regularizer);
  PetscCall(PetscNew(&problem));
  PetscCall(PetscObjectReference((PetscObject)A));
  problem->A = A;
  problem->error_norm = NORM_MAX;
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

/* The shared work that depends on b, and so cannot serve other data. */
static PetscErrorCode destroy_work_on_data(IbsRegularizer problem) {
  for (int process = 0; process < IBS_PROCESSES; process++) {
    PetscCall(ibs_krylov_destroy(&problem->krylov[process]));
    problem->krylov[process] = (IbsKrylov){0};
    problem->costs[IBS_COST_KRYLOV + process].seconds = 0;
  }
  problem->costs[IBS_COST_PLAIN].seconds = 0;
  problem->costs[IBS_COST_CORRECTED].seconds = 0;
  PetscCall(PetscFree(problem->plain));
  PetscCall(PetscFree(problem->corrected));
  return PetscFree(problem->smoothed);
}

PetscErrorCode IbsRegularizerSetData(IbsRegularizer regularizer, Vec b, PetscReal level) {
  double *values;
  IBS_NOT_NULL(regularizer);
  IBS_NOT_NULL(b);
  IBS_REQUIRE(level >= 0 && isfinite(level), regularizer->comm,
              "the noise level %g must not be negative", level);
  PetscCall(ibs_problem_copy_vector(regularizer, b, regularizer->m, "b", &values));
  if (regularizer->weighted)
    for (PetscInt i = 0; i < regularizer->m; i++) values[i] *= regularizer->root[i];
  PetscCall(PetscFree(regularizer->b));
  regularizer->b = values;
  regularizer->noise = level;
  regularizer->solve = NULL;
  PetscCall(ibs_context_release(&regularizer->solve_context));
  PetscCall(ibs_problem_measure_data(regularizer));
  for (int order = 0; order < IBS_PENALTIES; order++)
    if (regularizer->forms[order].U)
      PetscCall(ibs_standard_form_expand(&regularizer->forms[order], values));
  return destroy_work_on_data(regularizer);
}

static PetscErrorCode destroy_shared_work(IbsRegularizer problem) {
  PetscCall(MatDestroy(&problem->dense));
  for (int order = 0; order < IBS_PENALTIES; order++)
    PetscCall(ibs_standard_form_destroy(&problem->forms[order]));
  PetscCall(destroy_work_on_data(problem));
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
