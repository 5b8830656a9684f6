/* Tikhonov's method minimizes |A x - b|^2 + lambda^2 |D x|^2, where D is the identity or a first or
 * second derivative. In standard form its filter factors are
 *
 *   phi_j = sigma_j^2 / (sigma_j^2 + lambda^2),
 *
 * and all that a rule reads follows from them in closed form. With D = I the standard form may be
 * that of a Krylov projection, which grows until it gives the whole problem's solution. */
#include "regularize/decomposition.h"
#include "regularize/krylov.h"
#include "regularize/plain.h"
#include "regularize/projection.h"
#include "regularize/search.h"
#include "regularize/trust.h"

static PetscErrorCode prepare(IbsSolver *solver) {
  const int order = solver->request.method->order;
  if (order == 0) return ibs_need_singular_values(solver->problem, &solver->form);
  return ibs_need_standard_form(solver->problem, order, &solver->form);
}

/* The signed curvature of (log |r|, log |D x|). Its slope is -t, where t = (|r| / lambda |D x|)^2,
 * and e is -d log |D x|^2 / d log lambda. */
static double curvature(double t, double e) {
  return 2 * t * (t * (2 - e) - e) / (e * pow(1 + t * t, 1.5));
}

/* The coefficient phi_j beta_j / sigma_j of the solution, formed so that no square overflows. */
static double coefficient(const IbsStandardForm *form, PetscInt j, double length) {
  return form->beta[j] * (form->sigma[j] / length) / length;
}

/* The freedom is m - sum phi_j, and the variance is sum phi_j^2. A projection lacks some sigma_j,
 * such as the second of each equal pair, so A's own are counted if they have been found. */
static void count_freedom(const IbsSolver *solver, IbsSample *sample) {
  const IbsStandardForm *whole = &solver->problem->forms[0];
  const IbsStandardForm *form = solver->form->ritz_residual && whole->sigma ? whole : solver->form;
  const double lambda = sample->parameter;
  sample->freedom = solver->problem->m - form->fixed - form->count;
  sample->variance = form->fixed;
  for (PetscInt j = 0; j < form->count; j++) {
    const double sine = lambda / hypot(form->sigma[j], lambda);
    sample->freedom += sine * sine;
    sample->variance += pow(1 - sine * sine, 2);
  }
}

static PetscErrorCode evaluate(IbsSolver *solver, unsigned wanted, IbsSample *sample) {
  const IbsStandardForm *form = solver->form;
  const PetscInt m = solver->problem->m, n = solver->problem->n, count = form->count;
  const double lambda = sample->parameter;
  double *solution, *misfit; /* the coefficients of x and of r */
  double *damped, *moving;   /* those of x, times sqrt(1 - phi) and 1 - phi */
  PetscCall(PetscMalloc4(count, &solution, count, &misfit, count, &damped, count, &moving));
  if (wanted & IBS_FREEDOM) count_freedom(solver, sample);
  for (PetscInt j = 0; j < count; j++) {
    const double length = hypot(form->sigma[j], lambda), sine = lambda / length;
    solution[j] = coefficient(form, j, length);
    misfit[j] = form->beta[j] * sine * sine;
    damped[j] = solution[j] * sine;
    moving[j] = solution[j] * sine * sine;
  }
  const double residual = hypot(ibs_array_norm(count, misfit), ibs_array_norm(m, form->r0));
  sample->residual = residual / solver->problem->b_norm;
  sample->norm = ibs_array_norm(count, solution);
  sample->curvature = curvature(pow(residual / (lambda * sample->norm), 2),
                                pow(2 * ibs_array_norm(count, damped) / sample->norm, 2));
  sample->change = 2 * ibs_array_norm(count, moving);
  PetscCall(PetscArraycpy(solver->x, form->x0, n));
  ibs_dense_add_columns(form->X, count, 1, solution, solver->x);
  if (wanted & IBS_RESIDUAL_VECTOR) {
    PetscCall(PetscArraycpy(solver->r, form->r0, m));
    ibs_dense_add_columns(form->U, count, 1, misfit, solver->r);
  }
  return PetscFree4(solution, misfit, damped, moving);
}

/* The share of the solution that comes from singular values that are only round-off. */
static double share_of_roundoff(const IbsStandardForm *form, double lambda, double least_sigma) {
  double whole = DBL_MIN, part = 0;
  for (PetscInt j = 0; j < form->count; j++) {
    const double term = coefficient(form, j, hypot(form->sigma[j], lambda));
    whole = hypot(whole, term);
    if (form->sigma[j] <= least_sigma) part = hypot(part, term);
  }
  return part / whole;
}

static PetscErrorCode judge(IbsSolver *solver, double lambda, IbsStatus *status) {
  IbsRegularizer problem = solver->problem;
  const IbsStandardForm *form = solver->form;
  if (form->count == 0) return 0;
  const double least_sigma = ibs_problem_roundoff(problem) * form->sigma[0];
  const PetscInt size = PetscMin(problem->m, problem->n);
  const bool unregularized = lambda < least_sigma;
  const bool partial =
      form->ritz_residual && form->count < size; /* a projection may not show A's rank */
  const bool deficient = form->rank < form->count || (!partial && form->rank + form->fixed < size);
  if ((unregularized && deficient) || share_of_roundoff(form, lambda, least_sigma) > 0.1)
    *status = IBS_SINGULAR;
  PetscCall(IBS_SHARE(problem->comm, status, 1));
  if (*status == IBS_OK && unregularized && partial) PetscCall(ibs_judge_matrix(problem, status));
  return 0;
}

/* A positive A needs no decomposition for a given lambda, or for a rule that compares solutions. */
static bool suits_lanczos(IbsRegularizer problem, const IbsRule *rule) {
  if (!problem->positive) return false;
  return !rule || (rule->compares_solutions && (rule->avoids_svd || problem->matrix_free));
}

static bool is_projected(IbsRegularizer problem, const IbsRule *rule) {
  return problem->matrix_free || suits_lanczos(problem, rule);
}

static IbsDenseWork dense_work(IbsRegularizer problem, const IbsRequest *request) {
  return is_projected(problem, request->rule) ? IBS_DENSE_COPY : IBS_DENSE_DECOMPOSITION;
}

/* Chooses lambda on a projection, and enlarges that until lambda has settled and the solution for
 * it is the whole problem's. A score that still falls at the projection's smallest singular value
 * may have its true optimum further down, so that too calls for more. */
static PetscErrorCode choose_on_projection(IbsSolver *solver, IbsPick *pick, bool *converged) {
  IbsRegularizer problem = solver->problem;
  const IbsProcess process =
      suits_lanczos(problem, solver->request.rule) ? IBS_LANCZOS : IBS_GOLUB_KAHAN;
  const IbsKrylov *krylov = &problem->krylov[process];
  const PetscInt limit = ibs_krylov_limit(problem);
  double previous = solver->request.parameter;
  for (PetscInt steps = PetscMin(16, limit);; steps = PetscMin(steps + steps / 3, limit)) {
    PetscCall(ibs_need_projection(problem, process, steps, &solver->form));
    PetscCall(ibs_choose(solver, pick));
    const bool whole = krylov->exhausted && krylov->steps <= steps;
    const bool settled = fabs(pick->parameter - previous) <= 1e-3 * previous &&
                         (!pick->provisional || steps == limit);
    *converged =
        whole || (settled && ibs_projection_error(solver->form, process, pick->parameter) < 1e-9);
    PetscCall(IBS_SHARE(problem->comm, converged, 1));
    if (*converged || steps == limit) return 0;
    previous = pick->parameter;
  }
}

/* If a projection does not converge and the matrix is at hand, the SVD takes over. */
static PetscErrorCode choose(IbsSolver *solver, IbsPick *pick) {
  if (is_projected(solver->problem, solver->request.rule)) {
    bool converged;
    PetscCall(choose_on_projection(solver, pick, &converged));
    if (!converged) pick->status = IBS_NOT_CONVERGED;
    if (converged || solver->problem->matrix_free) return 0;
  }
  PetscCall(prepare(solver));
  return ibs_choose(solver, pick);
}

enum { KNOWN = IBS_RESIDUAL_NORM | IBS_RESIDUAL_VECTOR | IBS_FREEDOM | IBS_DERIVATIVES };

static const IbsMethod with_own_penalty = {
    .name = "tikhonov",
    .range = &ibs_range_lambda,
    .needs = IBS_NEEDS_MATRIX,
    .order = IBS_OWN_PENALTY,
    .prepare = prepare,
    .evaluate = evaluate,
    .knows = KNOWN,
    .judge = judge,
};

const IbsMethod ibs_method_tikhonov = {
    .name = "tikhonov",
    .description = "a penalty lambda^2 |f|^2",
    .range = &ibs_range_lambda,
    .prepare = prepare,
    .evaluate = evaluate,
    .knows = KNOWN,
    .with_own_penalty = &with_own_penalty,
    .choose = choose,
    .judge = judge,
    .dense_work = dense_work,
};

const IbsMethod ibs_method_tikhonov1 = {
    .name = "tikhonov1",
    .description = "a penalty on the first derivative",
    .range = &ibs_range_lambda,
    .needs = IBS_NEEDS_MATRIX,
    .order = 1,
    .prepare = prepare,
    .evaluate = evaluate,
    .knows = KNOWN,
    .judge = judge,
};

const IbsMethod ibs_method_tikhonov2 = {
    .name = "tikhonov2",
    .description = "a penalty on the second derivative",
    .range = &ibs_range_lambda,
    .needs = IBS_NEEDS_MATRIX,
    .order = 2,
    .prepare = prepare,
    .evaluate = evaluate,
    .knows = KNOWN,
    .judge = judge,
};
