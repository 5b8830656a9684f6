/* Tikhonov's method with a sign: the least |A x - b|^2 + lambda^2 |x|^2 over x >= 0.
 *
 * A line search compares values of the function, which resolve only half the digits of x. So TAO
 * is given the change d from the present x, whose gradient is g,
 *
 *   minimize g . d + d . H d / 2 over d >= -x,    with H = A^T A + lambda^2 I,
 *
 * and that is repeated, as in iterative refinement. H has no eigenvalue under lambda^2, so the
 * error of x is at most |g| / lambda^2, counting only the part of g that the bounds leave free. */
#include "linalg/decompose.h"
#include "linalg/entries.h"
#include "regularize/costly.h"
#include "regularize/minimize.h"

static const double tolerance = 1e-7;

/* H is divided by `curvature`, which makes it of order one. */
typedef struct {
  IbsRegularizer problem;
  double lambda, curvature;
  double *gradient, *lower, *change, *image;
} Quadratic;

static PetscErrorCode prepare(IbsSolver *solver) {
  double norm;
  PetscCall(ibs_estimate_norm(solver->problem, &norm));
  solver->limits = (IbsInterval){.least = 1e-5 * norm, .most = 10 * norm};
  return 0;
}

static PetscErrorCode multiply(void *context, const double *d, double *product) {
  const Quadratic *q = context;
  PetscCall(ibs_problem_multiply(q->problem, d, q->image));
  PetscCall(ibs_problem_multiply_transpose(q->problem, q->image, product));
  ibs_array_axpy(q->problem->n, q->lambda * q->lambda, d, product);
  ibs_array_scale(q->problem->n, 1 / q->curvature, product);
  return 0;
}

static PetscErrorCode evaluate_change(void *context, const double *d, double *value,
                                      double *gradient) {
  const Quadratic *q = context;
  const PetscInt n = q->problem->n;
  PetscCall(multiply(context, d, gradient));
  *value = ibs_array_dot(n, q->gradient, d) + ibs_array_dot(n, gradient, d) / 2;
  ibs_array_axpy(n, 1, q->gradient, gradient);
  return 0;
}

/* Finds the gradient at x, over the curvature. `excess` is the length of its free part. */
static PetscErrorCode measure(const Quadratic *q, const double *x, double *excess, double *size) {
  IbsRegularizer problem = q->problem;
  PetscCall(ibs_problem_multiply(problem, x, q->image));
  ibs_array_axpy(problem->m, -1, problem->b, q->image);
  PetscCall(ibs_problem_multiply_transpose(problem, q->image, q->gradient));
  for (PetscInt i = 0; i < problem->n; i++) {
    q->gradient[i] = (q->gradient[i] + q->lambda * q->lambda * x[i]) / q->curvature;
    q->change[i] = x[i] > 0 ? q->gradient[i] : fmin(q->gradient[i], 0);
  }
  *excess = ibs_array_norm(problem->n, q->change);
  *size = ibs_array_norm(problem->n, x);
  PetscCall(IBS_SHARE(problem->comm, excess, 1));
  return IBS_SHARE(problem->comm, size, 1);
}

/* The unit is a power of two, so that an entry that reaches its bound becomes exactly zero. */
static PetscErrorCode improve(Quadratic *q, double excess, double allowed, double *x) {
  const PetscInt n = q->problem->n;
  const double unit = ldexp(1, ilogb(excess));
  const double condition = q->curvature / (q->lambda * q->lambda);
  const IbsObjective objective = {.type = TAOBNLS,
                                  .prefix = "nonneg_",
                                  .context = q,
                                  .evaluate = evaluate_change,
                                  .multiply = multiply,
                                  .lower = q->lower,
                                  .gradient_tolerance = fmax(allowed / unit / 100, 1e-6),
                                  .forcing = PetscClipInterval(10 / condition, 1e-8, 0.1),
                                  .most_steps = 200};
  bool converged;
  for (PetscInt i = 0; i < n; i++) {
    q->gradient[i] /= unit;
    q->lower[i] = -x[i] / unit;
    q->change[i] = 0;
  }
  PetscCall(ibs_minimize(q->problem, &objective, q->change, &converged));
  for (PetscInt i = 0; i < n; i++) x[i] = fmax(x[i] + unit * q->change[i], 0);
  return 0;
}

/* For a small lambda, round-off in g is above what the tolerance allows. A round that starts and
 * ends at that level has then done all that can be done. */
static PetscErrorCode refine(Quadratic *q, double *x, IbsStatus *status) {
  enum { MOST_ROUNDS = 10 };
  bool was_roundoff = false;
  for (int round = 0;; round++) {
    double excess, size;
    PetscCall(measure(q, x, &excess, &size));
    const double allowed = tolerance * size * q->lambda * q->lambda / q->curvature;
    const bool is_roundoff = excess <= 4 * DBL_EPSILON * size;
    if (excess <= allowed || (is_roundoff && was_roundoff)) return 0;
    if (round == MOST_ROUNDS || !isfinite(excess)) break;
    PetscCall(improve(q, excess, allowed, x));
    was_roundoff = is_roundoff;
  }
  *status = IBS_NOT_CONVERGED;
  return 0;
}

/* A small change of b leaves the same entries of x at zero. So the degrees of freedom are those of
 * Tikhonov's method on the other columns of A. */
static PetscErrorCode count_freedom(IbsSolver *solver, IbsSample *sample) {
  IbsRegularizer problem = solver->problem;
  PetscInt positive = 0;
  double *sigma, *column;
  Mat columns;
  PetscCall(IBS_SHARE(problem->comm, solver->x, problem->n));
  for (PetscInt j = 0; j < problem->n; j++) positive += solver->x[j] > 0;
  sample->freedom = problem->m;
  sample->variance = 0;
  if (positive == 0) return 0;
  PetscCall(ibs_dense_create(problem->comm, problem->m, positive, &columns));
  PetscCall(PetscMalloc2(positive, &sigma, problem->m, &column));
  for (PetscInt j = 0, kept = 0; j < problem->n; j++) {
    if (solver->x[j] <= 0) continue;
    ibs_dense_get_column(problem->dense, j, column);
    ibs_dense_set_column(columns, kept++, column);
  }
  const PetscErrorCode failed = ibs_dense_svd(&columns, sigma, NULL, NULL);
  for (PetscInt j = 0; !failed && j < PetscMin(positive, problem->m); j++) {
    const double phi = pow(sigma[j] / hypot(sigma[j], sample->parameter), 2);
    sample->freedom -= phi;
    sample->variance += phi * phi;
  }
  PetscCall(PetscFree2(sigma, column));
  return failed;
}

static bool can_count(IbsRegularizer problem) {
  return !problem->matrix_free;
}

/* The last solution, or zero, is the first guess. */
static PetscErrorCode evaluate(IbsSolver *solver, PETSC_UNUSED unsigned wanted, IbsSample *sample) {
  IbsRegularizer problem = solver->problem;
  const PetscInt n = problem->n;
  double norm;
  PetscCall(ibs_estimate_norm(problem, &norm));
  Quadratic q = {.problem = problem,
                 .lambda = sample->parameter,
                 .curvature = norm * norm + sample->parameter * sample->parameter};
  PetscCall(PetscMalloc4(n, &q.gradient, n, &q.lower, n, &q.change, problem->m, &q.image));
  const PetscErrorCode failed = refine(&q, solver->x, &solver->status);
  PetscCall(PetscFree4(q.gradient, q.lower, q.change, q.image));
  PetscCall(failed);
  return ibs_request_counts(&solver->request) ? count_freedom(solver, sample) : 0;
}

const IbsMethod ibs_method_nonneg = {
    .name = "nonneg",
    .description = "a penalty lambda^2 |f|^2, with f >= 0",
    .range = &ibs_range_lambda,
    .costly = true,
    .prepare = prepare,
    .evaluate = evaluate,
    .choose = ibs_choose_sparingly,
    .can_count = can_count,
};
