/* The hybrid method is Tikhonov's on a Golub-Kahan projection: with A V = U B, it takes x = V y for
 *
 *   the least |B y - |b| e_0|^2 + lambda^2 |y|^2,
 *
 * and chooses lambda afresh as the projection grows. Where "tikhonov" goes on to nine digits of the
 * whole problem's solution, this stops once lambda and x have settled to 1 %. */
#include "regularize/krylov.h"
#include "regularize/projection.h"
#include "regularize/search.h"
#include "regularize/small.h"
#include "regularize/trust.h"

extern const IbsMethod ibs_method_tikhonov;

enum { MOST_STEPS = 300 };
static const double tolerance = 1e-2;

/* Finds y for k steps. Two rotations a column, as in LSQR, make [B; lambda I] upper bidiagonal.
 * `upper` is room for k values. */
static void solve_small(const IbsKrylov *krylov, PetscInt k, double lambda, double *upper,
                        double *y) {
  double pivot = krylov->alpha[0], rest = krylov->beta[0];
  for (PetscInt j = 0; j < k; j++) {
    const double damped = hypot(pivot, lambda), diagonal = hypot(damped, krylov->beta[j + 1]);
    const double cosine = damped / diagonal, sine = krylov->beta[j + 1] / diagonal;
    rest *= pivot / damped;
    y[j] = cosine * rest / diagonal;
    upper[j] = sine * krylov->alpha[j + 1] / diagonal;
    pivot = -cosine * krylov->alpha[j + 1];
    rest *= sine;
  }
  for (PetscInt j = k - 2; j >= 0; j--) y[j] -= upper[j] * y[j + 1];
}

/* The last quarter of the steps must have moved x little. That could be a mere pause, so a bound on
 * the error must also be under half of x: the residual of the whole problem's normal equations is
 * alpha_k beta_k y_{k-1}, and their inverse has a norm of at most 1 / lambda^2. */
static bool solution_has_settled(const IbsKrylov *krylov, PetscInt k, double lambda) {
  double upper[MOST_STEPS], y[MOST_STEPS], earlier[MOST_STEPS] = {0};
  solve_small(krylov, 3 * k / 4, lambda, upper, earlier);
  solve_small(krylov, k, lambda, upper, y);
  ibs_array_axpy(k, -1, y, earlier);
  const double size = ibs_array_norm(k, y);
  const double bound = (krylov->alpha[k] / lambda) * (krylov->beta[k] / lambda) * fabs(y[k - 1]);
  return ibs_array_norm(k, earlier) <= tolerance * size && bound <= size / 2;
}

/* An optimum at a bound may yet move inside, as smaller singular values appear. A count of freedom
 * is a random estimate, which is drawn again for each projection, and so is never quite still. */
static bool lambda_has_settled(const IbsRequest *request, const IbsPick *pick, double previous) {
  double slack = pick->status == IBS_OK ? tolerance : tolerance / 100;
  if (ibs_request_counts(request)) slack = 2 * tolerance;
  return !pick->provisional && fabs(pick->parameter - previous) <= slack * previous;
}

static PetscErrorCode choose_by_vectors(IbsSolver *solver, PetscInt steps, IbsPick *pick) {
  PetscCall(ibs_need_projection(solver->problem, IBS_GOLUB_KAHAN, steps, &solver->form));
  return ibs_choose(solver, pick);
}

/* Where each choice is dear, the projection grows by more between them. */
static PetscErrorCode choose(IbsSolver *solver, IbsPick *pick) {
  IbsRegularizer problem = solver->problem;
  const IbsKrylov *krylov = &problem->krylov[IBS_GOLUB_KAHAN];
  const IbsRule *rule = solver->request.rule;
  const bool by_vectors = !ibs_small_suffices(problem, rule);
  const bool is_cheap = !by_vectors && !ibs_request_counts(&solver->request);
  const PetscInt limit = PetscMin(MOST_STEPS, ibs_krylov_limit(problem));
  double previous = solver->request.parameter;
  for (PetscInt steps = PetscMin(8, limit);;) {
    PetscCall(ibs_krylov_grow(problem, IBS_GOLUB_KAHAN, steps));
    solver->reached = steps = PetscMin(steps, krylov->steps);
    PetscCall(by_vectors ? choose_by_vectors(solver, steps, pick)
                         : ibs_small_choose(solver, steps, pick));
    PetscCall(IBS_SHARE(problem->comm, pick, 1));
    bool converged = (krylov->exhausted && krylov->steps == steps) ||
                     (lambda_has_settled(&solver->request, pick, previous) &&
                      solution_has_settled(krylov, steps, pick->parameter));
    PetscCall(IBS_SHARE(problem->comm, &converged, 1));
    if (converged) return 0;
    if (steps == limit) {
      pick->status = IBS_NOT_CONVERGED;
      return 0;
    }
    previous = pick->parameter;
    steps = PetscMin(steps + 1 + steps / (is_cheap ? 32 : 3), limit);
  }
}

/* A curve over every lambda is drawn on the largest projection. */
static PetscErrorCode prepare(IbsSolver *solver) {
  return ibs_need_projection(solver->problem, IBS_GOLUB_KAHAN,
                             PetscMin(MOST_STEPS, ibs_krylov_limit(solver->problem)),
                             &solver->form);
}

/* Without the projection's singular vectors, which double the memory, x is formed as V y. Those
 * vectors are too few to count the whole problem's degrees of freedom. */
static PetscErrorCode evaluate(IbsSolver *solver, unsigned wanted, IbsSample *sample) {
  IbsRegularizer problem = solver->problem;
  const IbsKrylov *krylov = &problem->krylov[IBS_GOLUB_KAHAN];
  double upper[MOST_STEPS], y[MOST_STEPS];
  if (solver->form) {
    PetscCall(ibs_method_tikhonov.evaluate(solver, wanted, sample));
    sample->freedom = sample->variance = NAN;
    return 0;
  }
  solve_small(krylov, solver->reached, sample->parameter, upper, y);
  PetscCall(PetscArrayzero(solver->x, problem->n));
  ibs_dense_add_columns(krylov->V, solver->reached, 1, y, solver->x);
  PetscCall(IBS_SHARE(problem->comm, solver->x, problem->n));
  PetscCall(ibs_problem_multiply(problem, solver->x, solver->r));
  for (PetscInt i = 0; i < problem->m; i++) solver->r[i] = problem->b[i] - solver->r[i];
  sample->residual = ibs_array_norm(problem->m, solver->r) / problem->b_norm;
  return 0;
}

/* A lambda that is only round-off leaves the solution as good as A's condition. */
static PetscErrorCode judge(IbsSolver *solver, double lambda, IbsStatus *status) {
  IbsRegularizer problem = solver->problem;
  double largest, smallest;
  PetscCall(ibs_krylov_extremes(problem, solver->reached, &largest, &smallest));
  const double roundoff = ibs_problem_roundoff(problem) * largest;
  if (lambda > roundoff) return 0;
  if (smallest > roundoff) return ibs_judge_matrix(problem, status);
  *status = IBS_SINGULAR;
  return 0;
}

static bool can_count(PETSC_UNUSED IbsRegularizer problem) {
  return true;
}

const IbsMethod ibs_method_hybrid = {
    .name = "hybrid",
    .description = "tikhonov on a Golub-Kahan projection, stopped once it settles; for large A",
    .range = &ibs_range_lambda,
    .prepare = prepare,
    .evaluate = evaluate,
    .knows = IBS_RESIDUAL_NORM | IBS_RESIDUAL_VECTOR | IBS_DERIVATIVES,
    .choose = choose,
    .can_count = can_count,
    .judge = judge,
};
