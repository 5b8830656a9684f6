/* Samples of a method. Whatever a rule reads and the method does not know is worked out here, from
 * the method's solutions alone. */
#include "regularize/sample.h"

bool ibs_method_has_freedom(const IbsMethod *method) {
  return method->solve || (method->knows & IBS_FREEDOM);
}

double ibs_sample_gcv(const IbsSample *sample) {
  return sample->freedom > 0 ? pow(sample->residual / sample->freedom, 2) : NAN;
}

static PetscErrorCode find_residual(IbsSolver *solver, unsigned wanted, IbsSample *sample) {
  IbsRegularizer problem = solver->problem;
  const unsigned knows = solver->request.method->knows;
  const unsigned missing = wanted & ~knows & (IBS_RESIDUAL_NORM | IBS_RESIDUAL_VECTOR);
  if (missing && !(knows & IBS_RESIDUAL_VECTOR)) {
    PetscCall(ibs_problem_multiply(problem, solver->x, solver->r));
    for (PetscInt i = 0; i < problem->m; i++) solver->r[i] = problem->b[i] - solver->r[i];
  }
  if (missing & IBS_RESIDUAL_NORM)
    sample->residual = ibs_array_norm(problem->m, solver->r) / problem->b_norm;
  return 0;
}

/* The trace of A dx/db is the mean of z^T A (dx/db) z over probes z of length sqrt(m). With few
 * data the probes lie along the m axes, and the trace is exact. With more they are random signs, as
 * in Hutchinson's estimate, whose standard deviation is under sqrt(2 trace / probes). Every
 * parameter gets the same probes, so that the score stays smooth. */
enum { MOST_AXES = 64, RANDOM_PROBES = 16 };

static PetscErrorCode make_probe(IbsRegularizer problem, PetscInt index, double *probe) {
  if (problem->m <= MOST_AXES) {
    PetscCall(PetscArrayzero(probe, problem->m));
    probe[index] = sqrt(problem->m);
    return 0;
  }
  return ibs_problem_draw_signs(problem, (uint64_t)index + 1, probe);
}

/* Adds one probe's terms to the sums for the trace and the variance. The derivative is a finite
 * difference, whose step is small beside b but large beside an iterative method's tolerance. `data`
 * and `x` are scratch. */
static PetscErrorCode add_influence(IbsSolver *solver, double parameter, const double *probe,
                                    double *data, double *x, double *trace, double *variance) {
  IbsRegularizer problem = solver->problem;
  const double step = 1e-5 * problem->b_norm / sqrt(problem->m);
  for (PetscInt i = 0; i < problem->m; i++) data[i] = problem->b[i] + step * probe[i];
  PetscCall(solver->request.method->solve(solver, parameter, data, x));
  ibs_array_axpy(problem->n, -1, solver->x, x);
  PetscCall(ibs_problem_multiply(problem, x, data));
  *trace += ibs_array_dot(problem->m, probe, data) / step;
  *variance += pow(ibs_array_norm(problem->m, data) / step, 2);
  return 0;
}

static PetscErrorCode estimate_freedom(IbsSolver *solver, IbsSample *sample) {
  IbsRegularizer problem = solver->problem;
  const PetscInt probes = problem->m <= MOST_AXES ? problem->m : RANDOM_PROBES;
  const IbsStatus status = solver->status;
  double *probe, *data, *x, trace = 0, variance = 0;
  PetscErrorCode failed = 0;
  PetscCall(PetscMalloc3(problem->m, &probe, problem->m, &data, problem->n, &x));
  for (PetscInt index = 0; index < probes && !failed; index++) {
    failed = make_probe(problem, index, probe);
    if (!failed)
      failed = add_influence(solver, sample->parameter, probe, data, x, &trace, &variance);
  }
  PetscCall(PetscFree3(probe, data, x));
  solver->status = status; /* it speaks of solver->x, and not of the probes */
  sample->freedom = problem->m - trace / probes;
  sample->variance = variance / probes;
  return failed;
}

PetscErrorCode ibs_sample_solve(IbsSolver *solver, double parameter, unsigned wanted,
                                IbsSample *sample) {
  IbsRegularizer problem = solver->problem;
  const IbsMethod *method = solver->request.method;
  *sample = (IbsSample){.parameter = parameter,
                        .residual = NAN,
                        .size = NAN,
                        .norm = NAN,
                        .error = NAN,
                        .error2 = NAN,
                        .freedom = NAN,
                        .variance = NAN,
                        .curvature = NAN,
                        .change = NAN,
                        .step = NAN,
                        .score = NAN};
  solver->status = IBS_OK;
  if (method->evaluate) {
    const bool norm_from_vector = wanted & ~method->knows & IBS_RESIDUAL_NORM;
    PetscCall(
        method->evaluate(solver, norm_from_vector ? wanted | IBS_RESIDUAL_VECTOR : wanted, sample));
  } else {
    PetscCall(method->solve(solver, parameter, problem->b, solver->x));
  }
  PetscCall(find_residual(solver, wanted, sample));
  sample->size = ibs_array_norm(problem->n, solver->x);
  if (isnan(sample->norm)) sample->norm = sample->size;
  if (problem->exact) {
    sample->error = ibs_problem_distance(problem, solver->x, problem->exact);
    sample->error2 = ibs_problem_distance2(problem, solver->x, problem->exact);
  }
  if ((wanted & ~method->knows & IBS_FREEDOM) && method->solve)
    PetscCall(estimate_freedom(solver, sample));
  if (isnan(sample->variance)) sample->variance = problem->m - sample->freedom;
  return 0;
}

/* ibs_sample_solve(), with the derivatives that the range can find at a single parameter. */
static PetscErrorCode take_sample(IbsSolver *solver, double parameter, unsigned wanted,
                                  IbsSample *sample) {
  const IbsMethod *method = solver->request.method;
  if ((wanted & ~method->knows & IBS_DERIVATIVES) && method->range->differentiate)
    return method->range->differentiate(solver, parameter, wanted, sample);
  return ibs_sample_solve(solver, parameter, wanted, sample);
}

static unsigned wanted_by(const IbsRule *rule) {
  if (!rule) return IBS_RESIDUAL_NORM | IBS_FREEDOM | IBS_DERIVATIVES;
  return rule->compares_solutions ? rule->reads : rule->reads | IBS_RESIDUAL_NORM;
}

PetscErrorCode ibs_sample_score(IbsSolver *solver, const IbsRule *rule, double parameter,
                                IbsSample *sample) {
  PetscCall(take_sample(solver, parameter, wanted_by(rule), sample));
  return rule->score(solver, sample);
}

/* The samples are solved by rising parameter, so that a method that steps can reuse its work. */
static PetscInt index_at_turn(const IbsSolver *solver, PetscInt turn) {
  return solver->request.method->range->larger_is_stronger ? solver->count - 1 - turn : turn;
}

/* `previous` is room for one solution. */
static PetscErrorCode visit(IbsSolver *solver, const IbsRule *rule, const double *parameters,
                            double *previous) {
  const PetscInt n = solver->problem->n;
  for (PetscInt turn = 0; turn < solver->count; turn++) {
    const PetscInt i = index_at_turn(solver, turn);
    PetscCall(take_sample(solver, parameters[i], wanted_by(rule), &solver->samples[i]));
    if (rule) PetscCall(rule->score(solver, &solver->samples[i]));
    if (turn > 0) {
      ibs_array_axpy(n, -1, solver->x, previous);
      solver->samples[PetscMin(i, index_at_turn(solver, turn - 1))].step =
          ibs_array_norm(n, previous);
    }
    PetscCall(PetscArraycpy(previous, solver->x, n));
  }
  return 0;
}

/* Derivatives that come from comparing samples arrive after the sweep, so a rule that reads them
 * scores again. The solutions are made again only if the rule reads those too. */
static PetscErrorCode score_again(IbsSolver *solver, const IbsRule *rule) {
  const bool reads_vectors = rule->compares_solutions || (rule->reads & IBS_RESIDUAL_VECTOR);
  for (PetscInt turn = 0; turn < solver->count; turn++) {
    IbsSample *sample = &solver->samples[index_at_turn(solver, turn)], unused;
    if (reads_vectors)
      PetscCall(
          ibs_sample_solve(solver, sample->parameter, rule->reads & IBS_RESIDUAL_VECTOR, &unused));
    PetscCall(rule->score(solver, sample));
  }
  return 0;
}

PetscErrorCode ibs_sample_sweep(IbsSolver *solver, const IbsRule *rule, const IbsSearch *search) {
  const IbsRange *range = solver->request.method->range;
  double *parameters, *previous;
  PetscCall(range->list(solver, search, &solver->count, &parameters));
  PetscCall(IBS_SHARE(solver->problem->comm, parameters, solver->count));
  PetscCall(PetscFree(solver->samples));
  PetscCall(PetscMalloc1(solver->count, &solver->samples));
  PetscCall(PetscMalloc1(solver->problem->n, &previous));
  const PetscErrorCode failed = visit(solver, rule, parameters, previous);
  PetscCall(PetscFree(parameters));
  PetscCall(PetscFree(previous));
  PetscCall(failed);
  if (range->compare_samples && (wanted_by(rule) & IBS_DERIVATIVES)) {
    range->compare_samples(solver);
    if (rule) PetscCall(score_again(solver, rule));
  }
  return IBS_SHARE(solver->problem->comm, solver->samples, solver->count);
}
