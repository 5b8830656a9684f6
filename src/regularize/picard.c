/* The Picard plot: the data, the solution and the filter in the basis of A's singular vectors. */
#include "regularize/decomposition.h"
#include "regularize/plain.h"

static PetscErrorCode find_filter_factors(IbsRegularizer problem, const IbsStandardForm *form,
                                          double *ratio, double *diagonal) {
  const PetscInt n = problem->n;
  double *filtered_solution, *filtered_vector;
  PetscCall(ibs_need_plain(problem));
  PetscCall(PetscMalloc2(n, &filtered_solution, n, &filtered_vector));
  ibs_array_copy(n, problem->plain, filtered_solution);
  PetscCall(ibs_problem_filter(problem, filtered_solution));
  for (PetscInt j = 0; j < form->count; j++) {
    const double *v = ibs_dense_column(form->X, j);
    const bool zero_by_symmetry = fabs(form->beta[j]) <= 1e3 * DBL_EPSILON * problem->b_norm;
    ibs_array_copy(n, v, filtered_vector);
    PetscCall(ibs_problem_filter(problem, filtered_vector));
    diagonal[j] = ibs_array_dot(n, v, filtered_vector);
    if (!zero_by_symmetry)
      ratio[j] = ibs_array_dot(n, v, filtered_solution) / ibs_array_dot(n, v, problem->plain);
  }
  return PetscFree2(filtered_solution, filtered_vector);
}

PetscErrorCode IbsRegularizerGetPicard(IbsRegularizer regularizer, const IbsPicard **picard) {
  double *data, *exact, *ratio, *diagonal;
  double **columns[] = {&data, &exact, &ratio, &diagonal};
  const IbsStandardForm *form;
  IBS_NOT_NULL(regularizer);
  IBS_NOT_NULL(picard);
  PetscCall(IbsRegularizerCheck(regularizer, "tsvd:1")); /* which needs the same decomposition */
  regularizer->begun = true;
  PetscCall(ibs_need_standard_form(regularizer, 0, &form));
  PetscCall(ibs_problem_allocate_results(regularizer, form->count, IBS_LENGTH(columns), columns));
  for (PetscInt j = 0; j < form->count; j++) {
    const double *v = ibs_dense_column(form->X, j);
    data[j] = fabs(form->beta[j]);
    exact[j] =
        regularizer->exact ? fabs(ibs_array_dot(regularizer->n, v, regularizer->exact)) : NAN;
    ratio[j] = NAN;
    diagonal[j] = NAN;
  }
  if (regularizer->filter) PetscCall(find_filter_factors(regularizer, form, ratio, diagonal));
  PetscCall(IBS_SHARE(regularizer->comm, regularizer->results,
                      (size_t)IBS_LENGTH(columns) * form->count));
  regularizer->picard = (IbsPicard){.count = form->count,
                                    .sigma = form->sigma,
                                    .data = data,
                                    .exact = exact,
                                    .filter_ratio = ratio,
                                    .filter_diagonal = diagonal};
  *picard = &regularizer->picard;
  return 0;
}
