/* A real parameter lambda >= 0 on the scale of A's singular values, where larger is stronger. It is
 * sampled evenly in its logarithm, and a dip is refined by Brent's method. */
#include "regularize/plain.h"
#include "regularize/sample.h"

#include <gsl/gsl_min.h>

enum { DEFAULT_SAMPLES = 200, COSTLY_SAMPLES = 25 };

static PetscErrorCode check(IbsRegularizer problem, const char *text, double lambda) {
  IBS_REQUIRE(lambda >= 0, problem->comm, "in '%s', lambda must not be negative", text);
  return 0;
}

/* Where lambda matters: within the method's own limits, or else around the singular values. Below
 * the smallest of those the solution stops changing, and the L-curve curls up into a false corner.
 * Like Hansen, we look for the corner only above that value, and above round-off. */
static PetscErrorCode delimit(IbsSolver *solver, IbsInterval *interval) {
  solver->true_curvature = true;
  if (solver->limits.least > 0) {
    *interval = solver->limits;
    return 0;
  }
  if (!solver->form) PetscCall(ibs_need_singular_values(solver->problem, &solver->form));
  const IbsStandardForm *form = solver->form;
  if (form->count == 0) { /* the penalty sees nothing that A does, so any lambda will do */
    *interval = (IbsInterval){.least = 0.1, .most = 10};
    solver->active = (IbsInterval){0};
    return 0;
  }
  solver->active = (IbsInterval){.least = form->sigma[form->count - 1], .most = form->sigma[0]};
  solver->roundoff = ibs_problem_roundoff(solver->problem) * form->sigma[0];
  solver->lowest_corner = fmax(solver->active.least, 16 * DBL_EPSILON * solver->active.most);
  *interval = (IbsInterval){.least = solver->active.least / 10, .most = 10 * solver->active.most};
  return 0;
}

static PetscErrorCode list(IbsSolver *solver, const IbsSearch *search, PetscInt *count,
                           double **lambdas) {
  IbsInterval interval = {0};
  PetscCall(delimit(solver, &interval));
  if (search->most > 0) interval = (IbsInterval){.least = search->least, .most = search->most};
  *count = solver->request.method->costly ? COSTLY_SAMPLES : DEFAULT_SAMPLES;
  if (search->samples) *count = search->samples;
  PetscCall(PetscMalloc1(*count, lambdas));
  for (PetscInt i = 0; i < *count; i++)
    (*lambdas)[i] = interval.most * pow(interval.least / interval.most, i / (*count - 1.0));
  return 0;
}

/* The step of central differences in log lambda. Their error is near its square, and they magnify
 * the error of a solve by the inverse of that. */
static const double log_step = 0.02;

/* The signed curvature of (log |r|, log |D x|). Where the curve all but stands still, its
 * differences are round-off, and it has none. */
static double curvature(const IbsSample *below, const IbsSample *at, const IbsSample *above) {
  const double dx = log(above->residual / below->residual) / 2;
  const double dy = log(above->norm / below->norm) / 2;
  const double ddx = log(above->residual / at->residual) - log(at->residual / below->residual);
  const double ddy = log(above->norm / at->norm) - log(at->norm / below->norm);
  const double speed = hypot(dx, dy);
  return speed > 1e-6 ? (dx * ddy - ddx * dy) / pow(speed, 3) : NAN;
}

/* `difference` is room for one solution. The middle solve is the last, so that its x remains. */
static PetscErrorCode solve_thrice(IbsSolver *solver, double lambda, unsigned wanted,
                                   double *difference, IbsSample *sample) {
  const PetscInt n = solver->problem->n;
  IbsSample below, above;
  PetscCall(ibs_sample_solve(solver, lambda * exp(-log_step), IBS_RESIDUAL_NORM, &below));
  PetscCall(PetscArraycpy(difference, solver->x, n));
  PetscCall(ibs_sample_solve(solver, lambda * exp(log_step), IBS_RESIDUAL_NORM, &above));
  ibs_array_axpy(n, -1, solver->x, difference);
  PetscCall(ibs_sample_solve(solver, lambda, wanted | IBS_RESIDUAL_NORM, sample));
  sample->change = ibs_array_norm(n, difference) / (2 * log_step);
  sample->curvature = curvature(&below, sample, &above);
  return 0;
}

static PetscErrorCode differentiate(IbsSolver *solver, double lambda, unsigned wanted,
                                    IbsSample *sample) {
  double *difference;
  PetscCall(PetscMalloc1(solver->problem->n, &difference));
  const PetscErrorCode failed = solve_thrice(solver, lambda, wanted, difference, sample);
  PetscCall(PetscFree(difference));
  return failed;
}

/* A rule's score as a function of log(lambda / centre). */
typedef struct {
  IbsSolver *solver;
  const IbsRule *rule;
  double centre;
  PetscErrorCode error;
} Objective;

/* Every rank sees the first one's numbers, so that they all take the same steps. */
static PetscErrorCode score_together(const Objective *objective, double offset, double *score) {
  MPI_Comm comm = objective->solver->problem->comm;
  double lambda = objective->centre * exp(offset);
  IbsSample sample;
  PetscCall(IBS_SHARE(comm, &lambda, 1));
  PetscCall(ibs_sample_score(objective->solver, objective->rule, lambda, &sample));
  *score = sample.score;
  return IBS_SHARE(comm, score, 1);
}

static double score_for_gsl(double offset, void *data) {
  Objective *objective = data;
  double score = NAN;
  if (!objective->error) objective->error = score_together(objective, offset, &score);
  return isfinite(score) ? score : DBL_MAX; /* GSL aborts on NaN */
}

/* A minimum can be placed only to about the square root of the precision. */
static PetscErrorCode refine(IbsSolver *solver, const IbsRule *rule, PetscInt i, IbsSample *least) {
  enum { MOST_STEPS = 100 };
  const double width = solver->request.method->costly ? 0.1 : 2e-8;
  const IbsSample *dip = &solver->samples[i], *above = dip - 1, *below = dip + 1;
  Objective objective = {.solver = solver, .rule = rule, .centre = dip->parameter};
  gsl_function function = {.function = score_for_gsl, .params = &objective};
  IbsInterval bracket = {.least = log(below->parameter / dip->parameter),
                         .most = log(above->parameter / dip->parameter)};
  PetscCall(IBS_SHARE(solver->problem->comm, &bracket, 1));
  gsl_min_fminimizer *brent = gsl_min_fminimizer_alloc(gsl_min_fminimizer_brent);
  gsl_min_fminimizer_set_with_values(brent, &function, 0, dip->score, bracket.least, below->score,
                                     bracket.most, above->score);
  for (int step = 0; step < MOST_STEPS && brent->x_upper - brent->x_lower > width; step++)
    gsl_min_fminimizer_iterate(brent);
  *least =
      (IbsSample){.parameter = dip->parameter * exp(brent->x_minimum), .score = brent->f_minimum};
  gsl_min_fminimizer_free(brent);
  return objective.error;
}

const IbsRange ibs_range_lambda = {
    .usual = "auto",
    .larger_is_stronger = true,
    .follows_search = true,
    .check = check,
    .list = list,
    .differentiate = differentiate,
    .refine = refine,
};
