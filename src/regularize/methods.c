/* The regularizers. To add one, write its solve() and give it a row in the table. */
#include "regularize/trial.h"

#include <cblas.h>

enum { MOST_PASSES = 1024 };

static PetscErrorCode find_residual(IbsTrial *t) {
  IbsRegularizer r = t->regularizer;
  if (t->skip_residual) return 0;
  PetscCall(ibs_regularizer_apply(r, false, t->x, t->r));
  for (PetscInt i = 0; i < r->m; i++) t->r[i] = r->b[i] - t->r[i];
  return 0;
}

static PetscErrorCode prepare_plain(IbsTrial *t, PetscInt *most) {
  PetscCall(ibs_need_plain(t->regularizer));
  *most = MOST_PASSES;
  return 0;
}

/* With no parameter, which is NaN, this makes no pass. */
static PetscErrorCode solve_filtered(IbsTrial *t, double passes,
                                     PETSC_UNUSED double scores[IBS_SCORES]) {
  IbsRegularizer r = t->regularizer;
  if (t->reached == 0 || passes < t->reached) {
    PetscCall(PetscArraycpy(t->x, r->plain, r->n));
    t->reached = 0;
  }
  for (; t->reached < passes; t->reached++) PetscCall(ibs_regularizer_filter(r, t->x));
  return find_residual(t);
}

static PetscErrorCode prepare_corrected(IbsTrial *t, PETSC_UNUSED PetscInt *most) {
  return ibs_need_corrected(t->regularizer);
}

static PetscErrorCode judge_corrected(IbsTrial *t, PETSC_UNUSED double parameter,
                                      IbsStatus *status) {
  *status = t->regularizer->corrected_status;
  return 0;
}

static PetscErrorCode solve_corrected(IbsTrial *t, PETSC_UNUSED double parameter,
                                      PETSC_UNUSED double scores[IBS_SCORES]) {
  PetscCall(PetscArraycpy(t->x, t->regularizer->corrected, t->regularizer->n));
  return find_residual(t);
}

static PetscErrorCode prepare_form(IbsTrial *t, PetscInt *most) {
  PetscCall(ibs_need_form(t->regularizer, t->method->order));
  t->form = &t->regularizer->forms[t->method->order];
  *most = t->form->rank;
  return 0;
}

/* The signed curvature of (log |r|, log |D x|). With t = (|r| / lambda |D x|)^2 its slope is -t,
 * and e is -d log |D x|^2 / d log lambda. */
static double curvature(double t, double e) {
  return 2 * t * (t * (2 - e) - e) / (e * pow(1 + t * t, 1.5));
}

/* Below the smallest singular value the solution stops changing, and the L-curve curls up into a
 * false corner. Like Hansen, we look only above that value, and above round-off. */
static double lowest_corner(const IbsForm *form) {
  if (form->count == 0) return 0;
  return fmax(form->sigma[form->count - 1], 16 * DBL_EPSILON * form->sigma[0]);
}

/* phi = sigma^2 / (sigma^2 + lambda^2), formed so that no square overflows. */
static PetscErrorCode solve_tikhonov(IbsTrial *t, double lambda, double scores[IBS_SCORES]) {
  const IbsForm *form = t->form;
  const PetscInt m = t->regularizer->m, n = t->regularizer->n, count = form->count;
  double *kept, *left, *moving, *damped, unexplained = m - form->fixed - count;
  PetscCall(PetscMalloc4(count, &kept, count, &left, count, &moving, count, &damped));
  for (PetscInt j = 0; j < count; j++) {
    const double length = hypot(form->sigma[j], lambda), s = lambda / length;
    kept[j] = form->beta[j] * (form->sigma[j] / length) / length;
    left[j] = form->beta[j] * s * s;
    damped[j] = kept[j] * s;
    moving[j] = kept[j] * s * s;
    unexplained += s * s;
  }
  const double residual = hypot(cblas_dnrm2(count, left, 1), cblas_dnrm2(m, form->r0, 1));
  const double norm = cblas_dnrm2(count, kept, 1);
  scores[IBS_RESIDUAL] = residual;
  scores[IBS_NORM] = norm;
  scores[IBS_GCV] = unexplained;
  scores[IBS_CURVATURE] = curvature(pow(residual / (lambda * norm), 2),
                                    pow(2 * cblas_dnrm2(count, damped, 1) / norm, 2));
  if (lambda >= lowest_corner(form)) scores[IBS_BLUNTNESS] = -scores[IBS_CURVATURE];
  /* |lambda dx / d lambda| vanishes outside the spectrum for any data, so it says nothing there. */
  if (count && lambda <= form->sigma[0] && lambda >= form->sigma[count - 1])
    scores[IBS_CHANGE] = 2 * cblas_dnrm2(count, moving, 1);
  cblas_dcopy(n, form->x0, 1, t->x, 1);
  cblas_dgemv(CblasColMajor, CblasNoTrans, n, count, 1, form->X, n, kept, 1, 1, t->x, 1);
  if (!t->skip_residual) {
    cblas_dcopy(m, form->r0, 1, t->r, 1);
    cblas_dgemv(CblasColMajor, CblasNoTrans, m, count, 1, form->U, m, left, 1, 1, t->r, 1);
  }
  return PetscFree4(kept, left, moving, damped);
}

static PetscErrorCode solve_truncated(IbsTrial *t, double terms, double scores[IBS_SCORES]) {
  IbsRegularizer r = t->regularizer;
  const IbsForm *form = t->form;
  if (t->reached == 0 || terms < t->reached) {
    PetscCall(PetscArrayzero(t->x, r->n));
    PetscCall(PetscArraycpy(t->r, r->b, r->m));
    t->reached = 0;
  }
  for (; t->reached < fmin(terms, form->rank); t->reached++) {
    const size_t j = (size_t)t->reached;
    cblas_daxpy(r->n, form->beta[j] / form->sigma[j], form->X + j * r->n, 1, t->x, 1);
    cblas_daxpy(r->m, -form->beta[j], form->U + j * r->m, 1, t->r, 1);
  }
  scores[IBS_RESIDUAL] = hypot(cblas_dnrm2(form->count - t->reached, form->beta + t->reached, 1),
                               cblas_dnrm2(r->m, form->r0, 1));
  scores[IBS_GCV] = r->m - t->reached;
  return 0;
}

/* On entry `most` is the count asked for, or 0 if a rule is to choose. */
static PetscErrorCode prepare_cgls(IbsTrial *t, PetscInt *most) {
  enum { MOST_FOR_RULES = 300 };
  IbsRegularizer r = t->regularizer;
  const PetscInt steps =
      *most ? PetscMin(*most, PetscMin(r->m, r->n)) : PetscMin(MOST_FOR_RULES, ibs_krylov_limit(r));
  PetscCall(ibs_krylov_grow(r, IBS_GOLUB_KAHAN, steps));
  *most = PetscMin(steps, r->krylov[IBS_GOLUB_KAHAN].steps);
  return 0;
}

/* Counting a degree of freedom an iteration is the usual stand-in: CGLS is not linear in b. */
static PetscErrorCode solve_cgls(IbsTrial *t, double iterations, double scores[IBS_SCORES]) {
  scores[IBS_GCV] = t->regularizer->m - iterations;
  return ibs_krylov_iterate(t->regularizer, (PetscInt)iterations, t->x, t->r);
}

const IbsMethod ibs_methods[] = {
    {.name = "none",
     .description = "the plain solution; if A is singular, the shortest",
     .parameter = IBS_NO_PARAMETER,
     .needs_plain = true,
     .prepare = prepare_plain,
     .solve = solve_filtered,
     .judge = ibs_judge_plain},
    {.name = "filter",
     .description = "passes of the paper's E~ H; one unless told otherwise",
     .parameter = IBS_PASSES,
     .needs_filter = true,
     .needs_plain = true,
     .prepare = prepare_plain,
     .solve = solve_filtered,
     .judge = ibs_judge_filtered},
    {.name = "tikhonov",
     .description = "a penalty lambda^2 |f|^2",
     .parameter = IBS_LAMBDA,
     .needs_form = true,
     .prepare = prepare_form,
     .solve = solve_tikhonov,
     .judge = ibs_judge_tikhonov},
    {.name = "tikhonov1",
     .description = "a penalty on the first derivative",
     .parameter = IBS_LAMBDA,
     .order = 1,
     .needs_matrix = true,
     .needs_form = true,
     .prepare = prepare_form,
     .solve = solve_tikhonov,
     .judge = ibs_judge_tikhonov},
    {.name = "tikhonov2",
     .description = "a penalty on the second derivative",
     .parameter = IBS_LAMBDA,
     .order = 2,
     .needs_matrix = true,
     .needs_form = true,
     .prepare = prepare_form,
     .solve = solve_tikhonov,
     .judge = ibs_judge_tikhonov},
    {.name = "tsvd",
     .description = "the leading terms of the SVD",
     .parameter = IBS_TERMS,
     .needs_matrix = true,
     .needs_form = true,
     .prepare = prepare_form,
     .solve = solve_truncated,
     .judge = ibs_judge_truncated},
    {.name = "cgls",
     .alias = "lsqr",
     .description = "conjugate gradients on the normal equations, stopped early; also called lsqr",
     .parameter = IBS_TERMS,
     .prepare = prepare_cgls,
     .solve = solve_cgls,
     .judge = ibs_judge_cgls},
    {.name = "corrected",
     .description = "A plus the diagonal that makes it exact for f = 1",
     .parameter = IBS_NO_PARAMETER,
     .needs_unit_data = true,
     .prepare = prepare_corrected,
     .solve = solve_corrected,
     .judge = judge_corrected},
    {0},
};

PetscErrorCode IbsRegularizerGetMethod(PetscInt index, const char **name,
                                       const char **description) {
  const IbsMethod *method =
      &ibs_methods[index >= 0 && index < IBS_LENGTH(ibs_methods) ? index
                                                                 : IBS_LENGTH(ibs_methods) - 1];
  *name = method->name;
  *description = method->description;
  return 0;
}
