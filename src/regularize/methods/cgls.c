/* Iterate k of CGLS, or of LSQR, minimizes |b - A x| over the Krylov space of A^T A and A^T b of
 * dimension k. Stopping early regularizes, since the large singular values are met first. */
#include "regularize/decomposition.h"
#include "regularize/krylov.h"
#include "regularize/method.h"
#include "regularize/trust.h"

enum { MOST_FOR_RULES = 300 };

static IbsDenseWork dense_work(PETSC_UNUSED IbsRegularizer problem, const IbsRequest *request) {
  return ibs_request_counts(request) ? IBS_DENSE_DECOMPOSITION : IBS_DENSE_COPY;
}

/* The residuals only fall, so the discrepancy principle needs none after the first that is within
 * the noise. One more step is kept, in case the rule's own residual rounds the other way. */
static PetscErrorCode stop_at_noise(IbsRegularizer problem, PetscInt *steps) {
  for (PetscInt k = 1; k < *steps; k++) {
    double size, residual;
    PetscCall(ibs_krylov_grow(problem, IBS_GOLUB_KAHAN, k));
    if (problem->krylov[IBS_GOLUB_KAHAN].steps < k) break;
    PetscCall(ibs_krylov_measure(problem, k, &size, &residual));
    bool fits = residual <= problem->noise * problem->b_norm;
    PetscCall(IBS_SHARE(problem->comm, &fits, 1));
    if (!fits) continue;
    *steps = k + 1;
    break;
  }
  return 0;
}

/* A's SVD is made only for a rule that counts the freedom, or for a whole curve. */
static PetscErrorCode prepare(IbsSolver *solver) {
  IbsRegularizer problem = solver->problem;
  const double given = solver->request.parameter;
  PetscInt steps =
      isnan(given) ? PetscMin(MOST_FOR_RULES, ibs_krylov_limit(problem)) : (PetscInt)given;
  const bool traces_curve = !solver->request.rule && isnan(given);
  const IbsStandardForm *form;
  if (!problem->matrix_free && (traces_curve || ibs_request_counts(&solver->request)))
    PetscCall(ibs_need_standard_form(problem, 0, &form));
  if (ibs_request_meets_noise(&solver->request)) PetscCall(stop_at_noise(problem, &steps));
  PetscCall(ibs_krylov_grow(problem, IBS_GOLUB_KAHAN, steps));
  solver->limits.most = PetscMin(steps, problem->krylov[IBS_GOLUB_KAHAN].steps);
  return 0;
}

/* 1 - phi, for the filter factor phi = 1 - prod (1 - sigma^2 / theta_i^2) with the Ritz values
 * theta_i. Above the least of those, phi swings about 1 and the product is lost to round-off, so
 * such a sigma counts as fitted. */
static double share_unfitted(double sigma, PetscInt steps, const double *theta) {
  double product = 1;
  if (sigma >= theta[steps - 1]) return 0;
  for (PetscInt i = 0; i < steps; i++) product *= 1 - pow(sigma / theta[i], 2);
  return product;
}

/* The Krylov space adapts to b, so k iterations can fit far more than k degrees of freedom. The
 * filter factors count them. Without A's singular values, k has to stand in. */
static PetscErrorCode count_freedom(IbsRegularizer problem, IbsSample *sample) {
  const IbsStandardForm *form = &problem->forms[0];
  const PetscInt steps =
      PetscMin((PetscInt)sample->parameter, problem->krylov[IBS_GOLUB_KAHAN].steps);
  double *theta;
  sample->freedom = problem->m - sample->parameter;
  if (!form->sigma) return 0;
  PetscCall(PetscMalloc1(steps, &theta));
  const PetscErrorCode failed = ibs_krylov_ritz_values(problem, steps, theta);
  sample->freedom = problem->m - form->count;
  sample->variance = 0;
  for (PetscInt j = 0; j < form->count; j++) {
    const double unfitted = share_unfitted(form->sigma[j], steps, theta);
    sample->freedom += unfitted;
    sample->variance += pow(1 - unfitted, 2);
  }
  if (sample->freedom < 1) sample->freedom = 0; /* GCV would be a ratio of two round-offs */
  PetscCall(PetscFree(theta));
  return failed;
}

static PetscErrorCode evaluate(IbsSolver *solver, unsigned wanted, IbsSample *sample) {
  if (wanted & IBS_FREEDOM) PetscCall(count_freedom(solver->problem, sample));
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
  } else if (problem->matrix_free && ibs_request_counts(&solver->request)) {
    *status = IBS_BIASED;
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
    .dense_work = dense_work,
};
