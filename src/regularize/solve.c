/* The stages of a solve: the method is prepared, its parameter is chosen, it solves, and the result
 * is judged. */
#include "regularize/solve.h"

#include "regularize/request.h"
#include "regularize/sample.h"
#include "regularize/search.h"
#include "regularize/trust.h"

static const struct {
  const char *name, *doubt;
} statuses[] = {
    [IBS_OK] = {.name = "ok"},
    [IBS_AT_BOUND] = {.name = "at-bound",
                      .doubt =
                          "the rule's optimum is at an end of its range, so it has found none"},
    [IBS_SECOND_BEST] = {.name = "at-bound",
                         .doubt =
                             "the rule's best score is at an end of its range, so it took a local "
                             "minimum inside the range, which may be a poor choice"},
    [IBS_OUT_OF_RANGE] =
        {.name = "at-bound",
         .doubt = "the L-curve's corner is outside the given range of lambda; widen it"},
    [IBS_FLAT] = {.name = "flat",
                  .doubt = "the rule's curve is too flat to single out a parameter"},
    [IBS_NOT_CONVERGED] = {.name = "not-converged", .doubt = "the iteration did not converge"},
    [IBS_SINGULAR] = {.name = "singular",
                      .doubt = "A is singular to working precision, so the data do not determine "
                               "this solution"},
    [IBS_NOISY] = {.name = "noisy",
                   .doubt = "most of this solution is magnified noise; regularize more strongly, "
                            "as tikhonov:auto does"},
    [IBS_BIASED] = {.name = "biased",
                    .doubt = "matrix-free, this rule undercounts what an iteration fits, and so "
                             "tends to stop late; use discrepancy or quasiopt"},
};

static PetscErrorCode create_solver(IbsRegularizer problem, const IbsRequest *request,
                                    IbsSolver *solver) {
  problem->begun = true;
  *solver = (IbsSolver){.problem = problem, .request = *request, .active = {.most = INFINITY}};
  return PetscCalloc2(problem->n, &solver->x, problem->m, &solver->r);
}

static PetscErrorCode destroy_solver(IbsSolver *solver) {
  PetscCall(PetscFree(solver->samples));
  PetscCall(PetscFree(solver->data));
  return PetscFree2(solver->x, solver->r);
}

/* A method that solves for any b will take many products, so it gets the dense copy of A. */
static PetscErrorCode prepare_method(IbsSolver *solver) {
  const IbsMethod *method = solver->request.method;
  if (method->solve) PetscCall(ibs_need_dense(solver->problem));
  return method->prepare ? method->prepare(solver) : 0;
}

static PetscErrorCode choose_parameter(IbsSolver *solver, IbsPick *pick) {
  const IbsRequest *request = &solver->request;
  if (request->rule && request->rule->prepare) PetscCall(request->rule->prepare(solver->problem));
  if (request->method->choose) return request->method->choose(solver, pick);
  PetscCall(prepare_method(solver));
  return ibs_choose(solver, pick);
}

/* The first doubt stands: the rule's, the solve's own, the method's judge's, and then the noise. */
static PetscErrorCode judge(IbsSolver *solver, IbsPick *pick) {
  const IbsMethod *method = solver->request.method;
  MPI_Comm comm = solver->problem->comm;
  if (pick->status == IBS_OK) pick->status = solver->status;
  PetscCall(IBS_SHARE(comm, &pick->status, 1));
  if (pick->status == IBS_OK && method->judge)
    PetscCall(method->judge(solver, pick->parameter, &pick->status));
  PetscCall(IBS_SHARE(comm, &pick->status, 1));
  if (pick->status == IBS_OK) PetscCall(ibs_judge_noise(solver->problem, solver->x, &pick->status));
  return 0;
}

static PetscErrorCode solve(IbsSolver *solver, Vec f) {
  IbsRegularizer problem = solver->problem;
  IbsSample sample;
  IbsPick pick;
  PetscCall(choose_parameter(solver, &pick));
  PetscCall(ibs_sample_solve(solver, pick.parameter, IBS_RESIDUAL_NORM | IBS_FREEDOM, &sample));
  PetscCall(IBS_SHARE(problem->comm, &sample, 1));
  PetscCall(IBS_SHARE(problem->comm, solver->x, problem->n));
  PetscCheck(isfinite(sample.norm + sample.residual), problem->comm, PETSC_ERR_FP,
             "the solution by '%s' overflows; rescale A and b", solver->request.method->name);
  PetscCall(ibs_problem_to_vec(problem, solver->x, f));
  PetscCall(judge(solver, &pick));
  problem->choice = (IbsChoice){.parameter = pick.parameter,
                                .status = statuses[pick.status].name,
                                .doubt = statuses[pick.status].doubt,
                                .residual = sample.residual,
                                .norm = sample.norm,
                                .gcv = ibs_sample_gcv(&sample),
                                .error = sample.error,
                                .error2 = sample.error2};
  return 0;
}

PetscErrorCode ibs_solve_request(IbsRegularizer problem, const IbsRequest *request, Vec f) {
  IbsSolver solver;
  PetscCall(create_solver(problem, request, &solver));
  const PetscErrorCode failed = solve(&solver, f);
  PetscCall(destroy_solver(&solver));
  return failed;
}

/* The seconds spent so far on shared work, or on that which the present method has not used. */
static double shared_seconds(IbsRegularizer problem, bool only_unused) {
  double sum = 0;
  for (int cost = 0; cost < IBS_COSTS; cost++)
    if (!only_unused || !problem->costs[cost].used) sum += problem->costs[cost].seconds;
  return sum;
}

PetscErrorCode IbsRegularizerSolve(IbsRegularizer regularizer, const char method[], Vec f,
                                   const IbsChoice **choice) {
  IbsRequest request;
  PetscInt size;
  IBS_NOT_NULL(regularizer);
  IBS_NOT_NULL(method);
  IBS_NOT_NULL(f);
  const double began = ibs_clock(), earlier_work = shared_seconds(regularizer, false);
  PetscCall(VecGetSize(f, &size));
  IBS_REQUIRE(size == regularizer->n, regularizer->comm, "f has %d entries, but A needs %d",
              (int)size, (int)regularizer->n);
  PetscCall(ibs_request_parse(regularizer, method, &request));
  for (int cost = 0; cost < IBS_COSTS; cost++) regularizer->costs[cost].used = false;
  PetscCall(ibs_solve_request(regularizer, &request, f));
  regularizer->choice.seconds =
      ibs_clock() - began + earlier_work - shared_seconds(regularizer, true);
  if (choice) *choice = &regularizer->choice;
  return 0;
}

static PetscErrorCode trace(IbsSolver *solver) {
  IbsRegularizer problem = solver->problem;
  double *parameter, *residual, *norm, *gcv, *error, *curvature, *error2;
  double **columns[] = {&parameter, &residual, &norm, &gcv, &error, &curvature, &error2};
  PetscCall(prepare_method(solver));
  PetscCall(ibs_sample_sweep(solver, NULL, &problem->search));
  PetscCall(ibs_problem_allocate_results(problem, solver->count, IBS_LENGTH(columns), columns));
  for (PetscInt i = 0; i < solver->count; i++) {
    const IbsSample *sample = &solver->samples[i];
    parameter[i] = sample->parameter;
    residual[i] = sample->residual;
    norm[i] = sample->norm;
    gcv[i] = ibs_sample_gcv(sample);
    error[i] = sample->error;
    error2[i] = sample->error2;
    curvature[i] = sample->curvature;
  }
  problem->curve = (IbsCurve){.count = solver->count,
                              .parameter = parameter,
                              .residual = residual,
                              .norm = norm,
                              .gcv = gcv,
                              .error = error,
                              .curvature = curvature,
                              .error2 = error2};
  return 0;
}

PetscErrorCode ibs_trace_curve(IbsRegularizer problem, const IbsMethod *method) {
  IbsSolver solver;
  PetscCall(create_solver(problem, &(IbsRequest){.method = method, .parameter = NAN}, &solver));
  const PetscErrorCode failed = trace(&solver);
  PetscCall(destroy_solver(&solver));
  return failed;
}

PetscErrorCode IbsRegularizerGetCurve(IbsRegularizer regularizer, const char method[],
                                      const IbsCurve **curve) {
  IbsRequest request;
  IBS_NOT_NULL(regularizer);
  IBS_NOT_NULL(method);
  IBS_NOT_NULL(curve);
  PetscCall(ibs_request_parse(regularizer, method, &request));
  IBS_REQUIRE(request.method->range, regularizer->comm, "'%s' has no parameter to vary", method);
  PetscCall(ibs_trace_curve(regularizer, request.method));
  *curve = &regularizer->curve;
  return 0;
}
