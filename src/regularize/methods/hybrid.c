/* The hybrid method is Tikhonov's on a Golub-Kahan projection: with A V = U B, it takes x = V y for
 *
 *   the least |B y - |b| e_0|^2 + lambda^2 |y|^2,
 *
 * and chooses lambda afresh as the projection grows. Where "tikhonov" goes on to nine digits of the
 * whole problem's solution, this stops once lambda and x have settled to 1 %.
 *
 * |y| and the small problem's residual are those of x. So a rule that reads only norms works on the
 * small problem, and its cost does not depend on the size of A. */
#include "regularize/krylov.h"
#include "regularize/projection.h"
#include "regularize/search.h"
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

/* An optimum at a bound may yet move inside, as smaller singular values appear. */
static bool lambda_has_settled(const IbsPick *pick, double previous) {
  const double slack = pick->status == IBS_OK ? tolerance : tolerance / 100;
  return !pick->provisional && fabs(pick->parameter - previous) <= slack * previous;
}

static PetscErrorCode create_small_problem(IbsRegularizer problem, PetscInt steps,
                                           IbsRegularizer *small) {
  const IbsKrylov *krylov = &problem->krylov[IBS_GOLUB_KAHAN];
  Mat B;
  Vec data;
  PetscCall(ibs_dense_create(PETSC_COMM_SELF, steps + 1, steps, &B));
  for (PetscInt j = 0; j < steps; j++) {
    ibs_dense_column(B, j)[j] = krylov->alpha[j];
    ibs_dense_column(B, j)[j + 1] = krylov->beta[j + 1];
  }
  PetscCall(MatCreateVecs(B, NULL, &data));
  PetscCall(VecSet(data, 0));
  PetscCall(VecSetValue(data, 0, krylov->beta[0], INSERT_VALUES));
  PetscCall(VecAssemblyBegin(data));
  PetscCall(VecAssemblyEnd(data));
  PetscCall(IbsRegularizerCreate(B, data, small));
  (*small)->noise = problem->noise;
  (*small)->search = problem->search;
  PetscCall(VecDestroy(&data));
  return MatDestroy(&B);
}

static PetscErrorCode choose_by_norms(const IbsSolver *solver, PetscInt steps, IbsPick *pick) {
  IbsSolver small = {.request = solver->request, .active = {.most = INFINITY}};
  small.request.method = &ibs_method_tikhonov;
  PetscCall(create_small_problem(solver->problem, steps, &small.problem));
  PetscCall(PetscCalloc2(steps, &small.x, steps + 1, &small.r));
  PetscErrorCode failed = ibs_method_tikhonov.prepare(&small);
  if (!failed) failed = ibs_choose(&small, pick);
  PetscCall(PetscFree(small.samples));
  PetscCall(PetscFree2(small.x, small.r));
  PetscCall(IbsRegularizerDestroy(&small.problem));
  return failed;
}

static PetscErrorCode choose_by_vectors(IbsSolver *solver, PetscInt steps, IbsPick *pick) {
  PetscCall(ibs_need_projection(solver->problem, IBS_GOLUB_KAHAN, steps, &solver->form));
  return ibs_choose(solver, pick);
}

static PetscErrorCode choose(IbsSolver *solver, IbsPick *pick) {
  IbsRegularizer problem = solver->problem;
  const IbsKrylov *krylov = &problem->krylov[IBS_GOLUB_KAHAN];
  const IbsRule *rule = solver->request.rule;
  const bool by_vectors = rule && (rule->compares_solutions || (rule->reads & IBS_RESIDUAL_VECTOR));
  const PetscInt limit = PetscMin(MOST_STEPS, ibs_krylov_limit(problem));
  double previous = solver->request.parameter;
  for (PetscInt steps = PetscMin(8, limit);;) {
    PetscCall(ibs_krylov_grow(problem, IBS_GOLUB_KAHAN, steps));
    solver->reached = steps = PetscMin(steps, krylov->steps);
    PetscCall(by_vectors ? choose_by_vectors(solver, steps, pick)
                         : IBS_ON_FIRST_RANK(problem->comm, choose_by_norms(solver, steps, pick)));
    PetscCall(IBS_SHARE(problem->comm, pick, 1));
    bool converged = (krylov->exhausted && krylov->steps == steps) ||
                     (lambda_has_settled(pick, previous) &&
                      solution_has_settled(krylov, steps, pick->parameter));
    PetscCall(IBS_SHARE(problem->comm, &converged, 1));
    if (converged) return 0;
    if (steps == limit) {
      pick->status = IBS_NOT_CONVERGED;
      return 0;
    }
    previous = pick->parameter;
    steps = PetscMin(steps + 1 + steps / (by_vectors ? 3 : 32), limit);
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

const IbsMethod ibs_method_hybrid = {
    .name = "hybrid",
    .description = "tikhonov on a Golub-Kahan projection, stopped once it settles; for large A",
    .range = &ibs_range_lambda,
    .prepare = prepare,
    .evaluate = evaluate,
    .knows = IBS_RESIDUAL_NORM | IBS_RESIDUAL_VECTOR | IBS_DERIVATIVES,
    .choose = choose,
    .judge = judge,
};
