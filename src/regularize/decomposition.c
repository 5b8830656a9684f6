/* From the general form, min |A x - b|^2 + lambda^2 |D x|^2, to the standard form.
 *
 * With N and R as in penalty.h, write x = N c + R^-1 y. The best c follows from y, and what is left
 * is plain Tikhonov for y, with the matrix P A R^-1, where P removes the range of A N. */
#include "regularize/decomposition.h"

#include "linalg/decompose.h"
#include "linalg/memory.h"
#include "regularize/penalty.h"

static const char size_remedy[] =
    "use a smaller problem, or in 'ibspec regularize' tikhonov or cgls with --matrix-free";

static bool uses_eigenvectors(IbsRegularizer problem, int order) {
  return problem->positive && order == 0;
}

/* The most is held at one of two times. While a penalty is factored, there are A, two dense copies
 * of D, and its triangle. Afterwards there are A, the triangle, the copy that is decomposed, and
 * the vectors. The gradient on a surface has some 3 n rows, so its D is the largest matrix. */
static PetscErrorCode count_needs(IbsRegularizer problem, int order, IbsDenseNeeds *needs) {
  const double m = problem->m, n = problem->n, k = fmin(m, n);
  const bool symmetric = uses_eigenvectors(problem, order);
  PetscInt penalty_rows = 0;
  if (order > 0 && problem->penalty[order])
    PetscCall(MatGetSize(problem->penalty[order], &penalty_rows, NULL));
  const double triangle = order > 0 ? n * n : 0, D = order > 0 ? fmax(n, penalty_rows) * n : 0;
  const double factoring = m * n + 2 * D + triangle;
  const double decomposing = 3 * m * n + triangle + (symmetric ? 0 : k * k);
  const double most = fmax(factoring, decomposing), workspace = (symmetric ? 2 : 11) * k * k;
  const double rows = fmax(m, D / n);
  *needs = (IbsDenseNeeds){.rows = rows,
                           .columns = n,
                           .copies = most / (rows * n),
                           .if_whole = fmax(0, decomposing + workspace - most)};
  return 0;
}

/* The routines of a spread matrix need little workspace. */
PetscErrorCode ibs_decomposition_check_workspace(IbsRegularizer problem, int order,
                                                 const char *job) {
  IbsDenseNeeds needs;
  IbsRankAdvice advice;
  bool spread;
  PetscCall(ibs_dense_spreads(problem->comm, problem->m, problem->n, &spread));
  if (spread) return 0;
  PetscCall(count_needs(problem, order, &needs));
  PetscCall(ibs_dense_advise(problem->comm, needs, size_remedy, advice));
  return ibs_require_workspace(problem->comm,
                               uses_eigenvectors(problem, order) ? IBS_EIGEN : IBS_SVD,
                               PetscMin(problem->m, problem->n), job, advice);
}

PetscErrorCode ibs_decomposition_check_memory(IbsRegularizer problem, int order, const char *job) {
  IbsDenseNeeds needs;
  PetscCall(count_needs(problem, order, &needs));
  return ibs_dense_require_memory(problem->comm, needs, job, size_remedy);
}

/* The fit of the data by the null space: the form of A N, cut to the directions that A sees. Its
 * sigma becomes 1 / sigma, and its X becomes N X / sigma, so that X U^T is N (A N)^+. */
static PetscErrorCode fit_null_space(IbsRegularizer problem, Mat null, IbsStandardForm *fit) {
  const double negligible = problem->n * DBL_EPSILON * ibs_dense_norm_frobenius(problem->dense);
  Mat image, lengthened;
  PetscCall(ibs_dense_create_product(problem->dense, IBS_AS_IS, null, &image));
  PetscCall(ibs_standard_form_create(&image, problem->b, fit));
  while (fit->count > 0 && fit->sigma[fit->count - 1] <= negligible) fit->count--;
  PetscCall(IBS_SHARE(problem->comm, &fit->count, 1));
  PetscCall(ibs_dense_resize(&fit->U, problem->m, fit->count));
  PetscCall(ibs_dense_resize(&fit->X, ibs_dense_columns(null), fit->count));
  PetscCall(ibs_dense_create_product(null, IBS_AS_IS, fit->X, &lengthened));
  for (PetscInt q = 0; q < fit->count; q++) fit->sigma[q] = 1 / fit->sigma[q];
  ibs_dense_scale_diagonal(lengthened, NULL, fit->sigma);
  PetscCall(MatDestroy(&fit->X));
  fit->X = lengthened;
  return 0;
}

/* The form of P A R^-1. `fitted` is U^T A, for the U of the fit. */
static PetscErrorCode decompose_remainder(IbsRegularizer problem, Mat triangle,
                                          const IbsStandardForm *fit, Mat fitted,
                                          IbsStandardForm *form) {
  Mat matrix;
  PetscCall(ibs_dense_duplicate(problem->dense, &matrix));
  PetscCall(ibs_dense_add_product(-1, fit->U, IBS_AS_IS, fitted, matrix));
  PetscCall(ibs_dense_divide_right(matrix, triangle));
  return ibs_standard_form_create(&matrix, problem->b, form);
}

/* Keeps no more terms than are `possible`, since the others are round-off. */
static PetscErrorCode trim(IbsRegularizer problem, PetscInt possible, IbsStandardForm *form) {
  form->count = PetscMin(form->count, possible);
  form->rank = PetscMin(form->rank, form->count);
  return ibs_dense_resize(&form->X, problem->n, form->count);
}

/* From y back to x = (I - N (A N)^+ A) R^-1 y + N (A N)^+ b. */
static PetscErrorCode transform_back(Mat triangle, const IbsStandardForm *fit, Mat fitted,
                                     IbsStandardForm *form) {
  Mat shift;
  PetscCall(ibs_dense_divide_left(triangle, form->X));
  PetscCall(ibs_dense_create_product(fitted, IBS_AS_IS, form->X, &shift));
  PetscCall(ibs_dense_add_product(-1, fit->X, IBS_AS_IS, shift, form->X));
  return MatDestroy(&shift);
}

static PetscErrorCode transform(IbsRegularizer problem, const IbsPenalty *penalty,
                                IbsStandardForm *form) {
  const PetscInt nulls = ibs_dense_columns(penalty->null);
  IbsStandardForm fit;
  Mat fitted;
  PetscCall(fit_null_space(problem, penalty->null, &fit));
  PetscCall(ibs_dense_create_product(fit.U, IBS_TRANSPOSED, problem->dense, &fitted));
  PetscCall(decompose_remainder(problem, penalty->triangle, &fit, fitted, form));
  form->fixed = fit.count;
  PetscCall(trim(problem, PetscMin(problem->m - fit.count, problem->n - nulls), form));
  PetscCall(transform_back(penalty->triangle, &fit, fitted, form));
  PetscCall(MatDestroy(&fitted));
  form->fixed_U = fit.U;
  form->fixed_X = fit.X;
  fit.U = fit.X = NULL;
  PetscCall(ibs_standard_form_destroy(&fit));
  return ibs_standard_form_expand(form, problem->b);
}

static PetscErrorCode decompose_with_penalty(IbsRegularizer problem, int order,
                                             IbsStandardForm *form) {
  IbsPenalty penalty;
  PetscErrorCode failed = ibs_penalty_factor(problem, order, &penalty);
  if (!failed) failed = transform(problem, &penalty, form);
  PetscCall(ibs_penalty_destroy(&penalty));
  return failed;
}

static PetscErrorCode decompose(IbsRegularizer problem, int order, IbsStandardForm *form) {
  Mat copy;
  if (order > 0) return decompose_with_penalty(problem, order, form);
  PetscCall(ibs_dense_duplicate(problem->dense, &copy));
  if (uses_eigenvectors(problem, order))
    return ibs_standard_form_create_positive(&copy, problem->b, form);
  return ibs_standard_form_create(&copy, problem->b, form);
}

PetscErrorCode ibs_need_standard_form(IbsRegularizer problem, int order,
                                      const IbsStandardForm **form) {
  IbsStandardForm *kept = &problem->forms[order];
  IBS_REQUIRE(!problem->matrix_free, problem->comm,
              "this method needs the whole matrix; matrix-free, use hybrid, tikhonov or cgls");
  PetscCall(ibs_decomposition_check_workspace(problem, order, "this method"));
  PetscCall(ibs_need_dense(problem));
  const double began = ibs_clock();
  if (!kept->U) PetscCall(decompose(problem, order, kept));
  IBS_REQUIRE(kept->count + kept->fixed > 0, problem->comm,
              "the matrix is zero, so b says nothing of f");
  ibs_problem_charge(problem, IBS_COST_FORM + order, ibs_clock() - began);
  *form = kept;
  return 0;
}
