/* Total variation: the least |A x - b|^2 / 2 + lambda sum |grad f|, which keeps jumps sharp.
 *
 * The corner of |.| is rounded over a width mu, as in variation.h, and TAO's Newton method finds
 * that minimum. Then mu is cut by ten, again and again, until the solution stops moving. */
#include "regularize/costly.h"
#include "regularize/minimize.h"
#include "regularize/variation.h"

/* The last move of x, over |x|. A rule's trials need fewer digits than the solution does. */
static double find_tolerance(const IbsSolver *solver) {
  if (solver->on_trial) return 5e-4;
  return solver->problem->image_width ? 5e-5 : 5e-6;
}

/* The relative residual to which each Newton step is solved. Where A is severely ill-conditioned,
 * a loose solve misses the weak directions, and its short step passes for convergence. An image's
 * products cost much, so its solves are only as tight as a penalty of this weight calls for. */
static double find_forcing(const IbsSolver *solver, double weight) {
  if (!solver->problem->image_width) return 1e-9;
  return solver->on_trial ? 1e-2 : PetscClipInterval(100 * weight, 1e-9, 1e-2);
}

/* The problem for y = x / unit, with A over its norm, which makes all of it of order one. */
typedef struct {
  IbsRegularizer problem;
  IbsVariation variation;
  double norm, unit, weight;
  double *image, *slope, *previous;
} Scaled;

/* The solution is constant once lambda outweighs the sums of A^T r along a line, and the range
 * starts from an estimate of that. */
static PetscErrorCode prepare(IbsSolver *solver) {
  IbsRegularizer problem = solver->problem;
  const double lines = problem->image_width ? sqrt(problem->n) : 1;
  double sum = 0;
  PetscCall(ibs_need_dense(problem));
  PetscCall(ibs_problem_multiply_transpose(problem, problem->b, solver->x));
  for (PetscInt i = 0; i < problem->n; i++) sum += fabs(solver->x[i]);
  PetscCall(IBS_SHARE(problem->comm, &sum, 1));
  IBS_REQUIRE(sum > 0, problem->comm, "A^T b is zero or not finite, so b says nothing of f");
  solver->limits = (IbsInterval){.least = sum / lines * (problem->image_width ? 1e-8 : 1e-12),
                                 .most = sum / lines};
  return PetscArrayzero(solver->x, problem->n);
}

static PetscErrorCode evaluate_scaled(void *context, const double *y, double *value,
                                      double *gradient) {
  Scaled *s = context;
  IbsRegularizer problem = s->problem;
  double variation;
  PetscCall(ibs_problem_multiply(problem, y, s->image));
  for (PetscInt i = 0; i < problem->m; i++)
    s->image[i] = (s->image[i] - problem->b[i] / s->unit) / s->norm;
  PetscCall(ibs_problem_multiply_transpose(problem, s->image, gradient));
  PetscCall(ibs_variation_evaluate(&s->variation, y, &variation, s->slope));
  ibs_array_scale(problem->n, 1 / s->norm, gradient);
  ibs_array_axpy(problem->n, s->weight, s->slope, gradient);
  *value = ibs_array_dot(problem->m, s->image, s->image) / 2 + s->weight * variation;
  return 0;
}

/* The preconditioner has a multiple of I in place of A^T A, from the midst of its spectrum. */
static PetscErrorCode linearize(void *context, const double *y) {
  Scaled *s = context;
  return ibs_variation_linearize(&s->variation, y, s->weight, fmin(1, 10 * s->weight + 1e-10));
}

static PetscErrorCode multiply(void *context, const double *v, double *product) {
  Scaled *s = context;
  PetscCall(ibs_problem_multiply(s->problem, v, s->image));
  ibs_array_scale(s->problem->m, 1 / s->norm, s->image);
  PetscCall(ibs_problem_multiply_transpose(s->problem, s->image, product));
  ibs_array_scale(s->problem->n, 1 / s->norm, product);
  return ibs_variation_add_product(&s->variation, s->weight, v, product);
}

static PetscErrorCode precondition(void *context, const double *v, double *result) {
  Scaled *s = context;
  PetscCall(ibs_variation_divide(&s->variation, v, result));
  return IBS_SHARE(s->problem->comm, result, s->problem->n);
}

static PetscErrorCode sharpen(IbsSolver *solver, Scaled *s) {
  enum { LEVELS = 10, MOST_FAILURES = 2 };
  const double tolerance = find_tolerance(solver);
  double *y = solver->x;
  int failures = 0;
  const PetscInt n = s->problem->n;
  IbsObjective objective = {.type = TAONLS,
                            .prefix = "tv_",
                            .context = s,
                            .evaluate = evaluate_scaled,
                            .linearize = linearize,
                            .multiply = multiply,
                            .precondition = precondition,
                            .gradient_tolerance = 4 * DBL_EPSILON * sqrt(n),
                            .forcing = find_forcing(solver, s->weight),
                            .most_steps = 60};
  for (int level = 0; level < LEVELS; level++) {
    bool converged;
    const double share = pow(10, -2 - level);
    s->variation.mu = share * fmax(1, ibs_array_norm(n, y) / sqrt(n));
    PetscCall(IBS_SHARE(s->problem->comm, &s->variation.mu, 1));
    objective.step_tolerance = fmax(tolerance / 5, share);
    ibs_array_copy(n, y, s->previous);
    PetscCall(ibs_minimize(s->problem, &objective, y, &converged));
    ibs_array_axpy(n, -1, y, s->previous);
    bool settled = converged && level > 0 &&
                   ibs_array_norm(n, s->previous) <= tolerance * ibs_array_norm(n, y);
    PetscCall(IBS_SHARE(s->problem->comm, &settled, 1));
    if (settled) return 0;
    if (!converged && ++failures == MOST_FAILURES) break;
  }
  solver->status = IBS_NOT_CONVERGED;
  return 0;
}

/* Along a line, the fit has a degree of freedom for each level piece of f (Tibshirani and Taylor,
 * 2012). In an image an edge can also bend, so the pieces are too few. */
static bool can_count(IbsRegularizer problem) {
  return !problem->image_width;
}

static PetscErrorCode count_freedom(Scaled *s, const double *y, IbsSample *sample) {
  PetscInt pieces;
  PetscCall(ibs_variation_count_pieces(&s->variation, y, &pieces));
  sample->freedom = PetscMax(s->problem->m - pieces, 0);
  return 0;
}

/* The last solution, or zero, is the first guess. */
static PetscErrorCode minimize(IbsSolver *solver, Scaled *s, IbsSample *sample) {
  IbsRegularizer problem = solver->problem;
  PetscCall(ibs_variation_create(problem, &s->variation));
  PetscCall(ibs_estimate_norm(problem, &s->norm));
  s->unit = problem->b_norm / s->norm / sqrt(problem->n);
  s->weight = sample->parameter / s->norm / s->norm / s->unit;
  ibs_array_scale(problem->n, 1 / s->unit, solver->x);
  PetscCall(sharpen(solver, s));
  if (ibs_request_counts(&solver->request)) PetscCall(count_freedom(s, solver->x, sample));
  s->variation.mu = 0;
  PetscCall(ibs_variation_evaluate(&s->variation, solver->x, &sample->norm, NULL));
  sample->norm *= s->unit;
  ibs_array_scale(problem->n, s->unit, solver->x);
  return 0;
}

static PetscErrorCode evaluate(IbsSolver *solver, PETSC_UNUSED unsigned wanted, IbsSample *sample) {
  IbsRegularizer problem = solver->problem;
  Scaled s = {.problem = problem};
  PetscCall(PetscMalloc3(problem->m, &s.image, problem->n, &s.slope, problem->n, &s.previous));
  const PetscErrorCode failed = minimize(solver, &s, sample);
  PetscCall(ibs_variation_destroy(&s.variation));
  PetscCall(PetscFree3(s.image, s.slope, s.previous));
  return failed;
}

static PetscErrorCode choose(IbsSolver *solver, IbsPick *pick) {
  solver->on_trial = true;
  const PetscErrorCode failed = ibs_choose_sparingly(solver, pick);
  solver->on_trial = false;
  return failed;
}

const IbsMethod ibs_method_tv = {
    .name = "tv",
    .description = "total variation: a penalty lambda sum |grad f|, which keeps jumps sharp",
    .range = &ibs_range_lambda,
    .costly = true,
    .kinked = true,
    .prepare = prepare,
    .evaluate = evaluate,
    .choose = choose,
    .can_count = can_count,
};
