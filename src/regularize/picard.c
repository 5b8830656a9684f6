/* The Picard plot: the data, the solution and the filter in the basis of A's singular vectors. */
#include "regularize/decomposition.h"
#include "regularize/plain.h"

static PetscErrorCode find_filter_factors(IbsRegularizer problem, const IbsStandardForm *form,
                                          double *ratio, double *diagonal) {
  const PetscInt n = problem->n;
  double *filtered_solution, *filtered_vector, *v;
  PetscCall(ibs_need_plain(problem));
  PetscCall(PetscMalloc3(n, &filtered_solution, n, &filtered_vector, n, &v));
  ibs_array_copy(n, problem->plain, filtered_solution);
  PetscCall(ibs_problem_filter(problem, filtered_solution));
  for (PetscInt j = 0; j < form->count; j++) {
    ibs_dense_get_column(form->X, j, v);
    const bool zero_by_symmetry = fabs(form->beta[j]) <= 1e3 * DBL_EPSILON * problem->b_norm;
    ibs_array_copy(n, v, filtered_vector);
    PetscCall(ibs_problem_filter(problem, filtered_vector));
    diagonal[j] = ibs_array_dot(n, v, filtered_vector);
    if (!zero_by_symmetry)
      ratio[j] = ibs_array_dot(n, v, filtered_solution) / ibs_array_dot(n, v, problem->plain);
  }
  return PetscFree3(filtered_solution, filtered_vector, v);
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
  if (regularizer->exact) ibs_dense_dot_columns(form->X, form->count, regularizer->exact, exact);
  for (PetscInt j = 0; j < form->count; j++) {
    data[j] = fabs(form->beta[j]);
    exact[j] = regularizer->exact ? fabs(exact[j]) : NAN;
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
