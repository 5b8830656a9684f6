/* The degrees of freedom are the trace of H = phi(A A^T), for the filter factors phi. The
 * projection counts the part of it within the basis U. On an image that is a small part, so the
 * rest is taken to be z^T H z, for a vector z of random signs that is made orthogonal to U. A
 * second projection, from z, gives that for every lambda as a Gauss quadrature: sum beta_j^2
 * phi(sigma_j). */
#include "regularize/small.h"

#include "regularize/krylov.h"
#include "regularize/search.h"

extern const IbsMethod ibs_method_tikhonov;
extern const IbsRule ibs_rule_best;

/* What the small problem must be told of the whole one. */
typedef struct {
  PetscInt m;
  IbsStandardForm rest; /* of the projection from z; it is empty unless the rule counts freedom */
} Whole;

bool ibs_small_suffices(IbsRegularizer problem, const IbsRule *rule) {
  if (rule == &ibs_rule_best) return problem->error_norm == NORM_2;
  return !rule || !(rule->compares_solutions || (rule->reads & IBS_RESIDUAL_VECTOR));
}

/* It is private to the rank. */
static PetscErrorCode create_bidiagonal(const IbsKrylov *krylov, PetscInt steps, Mat *B) {
  PetscCall(ibs_dense_create(PETSC_COMM_SELF, steps + 1, steps, B));
  for (PetscInt j = 0; j < steps; j++) {
    ibs_dense_column(*B, j)[j] = krylov->alpha[j];
    ibs_dense_column(*B, j)[j + 1] = krylov->beta[j + 1];
  }
  return 0;
}

/* Sets the probe's data to z. `matters` is false if A^T z is round-off, as when U holds all of A's
 * range. `scratch` has room for n + 1 values. */
static PetscErrorCode draw_signs(IbsRegularizer problem, PetscInt steps, IbsRegularizer probe,
                                 double *scratch, bool *matters) {
  const IbsKrylov *krylov = &problem->krylov[IBS_GOLUB_KAHAN];
  PetscCall(ibs_problem_draw_signs(problem, 1, probe->b));
  ibs_dense_dot_columns(krylov->U, steps + 1, probe->b, scratch);
  ibs_dense_add_columns(krylov->U, steps + 1, -1, scratch, probe->b);
  PetscCall(IBS_SHARE(problem->comm, probe->b, problem->m));
  PetscCall(ibs_problem_measure_data(probe));
  PetscCall(ibs_problem_multiply_transpose(problem, probe->b, scratch));
  *matters = ibs_array_norm(problem->n, scratch) >
             ibs_problem_roundoff(problem) * krylov->alpha[0] * sqrt(problem->m);
  return IBS_SHARE(problem->comm, matters, 1);
}

static PetscErrorCode project_probe(IbsRegularizer probe, PetscInt steps, double *scratch,
                                    IbsStandardForm *form) {
  const IbsKrylov *krylov = &probe->krylov[IBS_GOLUB_KAHAN];
  Mat B;
  PetscCall(ibs_krylov_grow(probe, IBS_GOLUB_KAHAN, steps));
  PetscCall(create_bidiagonal(krylov, krylov->steps, &B));
  PetscCall(PetscArrayzero(scratch, krylov->steps + 1));
  scratch[0] = krylov->beta[0];
  return ibs_standard_form_create(&B, scratch, form);
}

/* The probe borrows all of the problem but its data and its basis. */
static PetscErrorCode probe_the_rest(IbsRegularizer problem, PetscInt steps,
                                     IbsStandardForm *rest) {
  struct IbsRegularizer_ probe = *problem;
  double *scratch;
  bool matters = false;
  probe.krylov[IBS_GOLUB_KAHAN] = (IbsKrylov){0};
  PetscCall(PetscMalloc2(problem->m, &probe.b, problem->n + 1, &scratch));
  PetscErrorCode failed = draw_signs(problem, steps, &probe, scratch, &matters);
  if (!failed && matters) failed = project_probe(&probe, steps, scratch, rest);
  PetscCall(ibs_krylov_destroy(&probe.krylov[IBS_GOLUB_KAHAN]));
  PetscCall(PetscFree2(probe.b, scratch));
  return failed;
}

/* The rules take the counts as shares of the data, so they are scaled to the small problem's. */
static PetscErrorCode evaluate(IbsSolver *small, unsigned wanted, IbsSample *sample) {
  const Whole *whole = small->data;
  const IbsStandardForm *rest = &whole->rest;
  const double rows = small->problem->m;
  PetscCall(ibs_method_tikhonov.evaluate(small, wanted, sample));
  double trace = rows - sample->freedom, variance = sample->variance;
  for (PetscInt j = 0; j < rest->count; j++) {
    const double phi = pow(rest->sigma[j] / hypot(rest->sigma[j], sample->parameter), 2);
    trace += rest->beta[j] * rest->beta[j] * phi;
    variance += pow(rest->beta[j] * phi, 2);
  }
  sample->freedom = rows * (1 - trace / whole->m);
  sample->variance = rows * variance / whole->m;
  return 0;
}

/* The part of the exact solution outside V adds the same to every error, so it is left out. */
static PetscErrorCode create_problem(const IbsSolver *solver, PetscInt steps,
                                     IbsRegularizer *small) {
  IbsRegularizer problem = solver->problem;
  const IbsKrylov *krylov = &problem->krylov[IBS_GOLUB_KAHAN];
  Mat B;
  Vec data;
  PetscCall(create_bidiagonal(krylov, steps, &B));
  PetscCall(MatCreateVecs(B, NULL, &data));
  PetscCall(VecSet(data, 0));
  PetscCall(VecSetValue(data, 0, krylov->beta[0], INSERT_VALUES));
  PetscCall(VecAssemblyBegin(data));
  PetscCall(VecAssemblyEnd(data));
  PetscCall(IbsRegularizerCreate(B, data, small));
  (*small)->noise = problem->noise;
  (*small)->search = problem->search;
  (*small)->error_norm = problem->error_norm;
  if (solver->request.rule == &ibs_rule_best) {
    PetscCall(PetscMalloc1(steps, &(*small)->exact));
    ibs_dense_dot_columns(krylov->V, steps, problem->exact, (*small)->exact);
  }
  PetscCall(VecDestroy(&data));
  return MatDestroy(&B);
}

static PetscErrorCode choose(const IbsSolver *solver, PetscInt steps, Whole *whole, IbsPick *pick) {
  IbsMethod method = ibs_method_tikhonov;
  IbsSolver small = {.request = solver->request, .active = {.most = INFINITY}, .data = whole};
  method.evaluate = evaluate;
  small.request.method = &method;
  PetscCall(create_problem(solver, steps, &small.problem));
  PetscCall(PetscCalloc2(steps, &small.x, steps + 1, &small.r));
  PetscErrorCode failed = method.prepare(&small);
  if (!failed) failed = ibs_choose(&small, pick);
  PetscCall(PetscFree(small.samples));
  PetscCall(PetscFree2(small.x, small.r));
  PetscCall(IbsRegularizerDestroy(&small.problem));
  return failed;
}

PetscErrorCode ibs_small_choose(const IbsSolver *solver, PetscInt steps, IbsPick *pick) {
  IbsRegularizer problem = solver->problem;
  Whole whole = {.m = problem->m};
  if (!solver->request.rule) {
    *pick = (IbsPick){.parameter = solver->request.parameter};
    return 0;
  }
  if (ibs_request_counts(&solver->request)) PetscCall(probe_the_rest(problem, steps, &whole.rest));
  const PetscErrorCode failed =
      IBS_ON_FIRST_RANK(problem->comm, choose(solver, steps, &whole, pick));
  PetscCall(ibs_standard_form_destroy(&whole.rest));
  return failed;
}
