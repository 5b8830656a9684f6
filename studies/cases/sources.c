#include "cases/sources.h"

/* One pass of the filter mends a spoilt f for some kernels only, so it is offered only where it
 * leaves a digit right. */
static const char *find_remedy(Run *run, double filtered_error) {
  if (filtered_error < 0.1)
    return "use the filtered one, 'ibspec regularize', or a larger --spacing";
  return run_format(
      run, "the filtered one still errs by %.2g, so use a larger --spacing, or 'ibspec regularize'",
      filtered_error);
}

/* Round-off matters once it reaches the second digit of the error of f. */
static PetscErrorCode judge(Run *run, const Case *c, Vec sources[SOURCES], const char **status) {
  const IbsPoissonInfo *info;
  double error, filtered_error;
  PetscCall(IbsPoissonGetInfo(c->poisson, &info));
  PetscCall(IbsPoissonMeasure(c->poisson, sources[COMPUTED], IBS_MEASURE_ERROR_SOURCE, &error));
  PetscCall(
      IbsPoissonMeasure(c->poisson, sources[FILTERED], IBS_MEASURE_ERROR_SOURCE, &filtered_error));
  const char *remedy = find_remedy(run, filtered_error);
  *status = "ok";
  if (info->singular) {
    *status = "singular";
    run_warn(run, "%s: A is numerically singular, so the unfiltered f means nothing; %s", c->label,
             remedy);
  } else if (info->roundoff > 0.01 * error) {
    *status = "round-off";
    run_warn(run, "%s: round-off moves the unfiltered f by about %.0e, beside an error of %.2g; %s",
             c->label, info->roundoff, error, remedy);
  }
  return 0;
}

static PetscErrorCode solve_flow(const Case *c, Vec sources[SOURCES]) {
  const IbsFlowInfo *info;
  Mat filter;
  PetscCall(IbsFlowGetInfo(c->flow, &info));
  while (info->steps < c->steps) BLAME(c->label, IbsFlowStep(c->flow));
  sources[EXACT] = NULL;
  PetscCall(
      IbsFlowCreateStress(c->flow, &sources[COMPUTED], info->has_exact ? &sources[EXACT] : NULL));
  PetscCall(VecDuplicate(sources[COMPUTED], &sources[FILTERED]));
  PetscCall(IbsFlowCreateMats(c->flow, NULL, &filter));
  PetscCall(MatMult(filter, sources[COMPUTED], sources[FILTERED]));
  return MatDestroy(&filter);
}

PetscErrorCode case_solve(Run *run, const Case *c, Vec sources[SOURCES], const char **status) {
  Vec exact;
  Mat filter;
  if (c->flow) return solve_flow(c, sources);
  PetscCall(IbsPoissonGetSystem(c->poisson, NULL, NULL, &exact));
  for (int i = 0; i < SOURCES; i++) PetscCall(VecDuplicate(exact, &sources[i]));
  PetscCall(VecCopy(exact, sources[EXACT]));
  BLAME(c->label, IbsPoissonSolve(c->poisson, sources[COMPUTED]));
  PetscCall(IbsOperatorsCreateMat(c->operators, IBS_OPERATOR_FILTER, &filter));
  PetscCall(MatMult(filter, sources[COMPUTED], sources[FILTERED]));
  PetscCall(MatDestroy(&filter));
  return judge(run, c, sources, status);
}

PetscErrorCode sources_destroy(Vec sources[SOURCES]) {
  for (int i = 0; i < SOURCES; i++) PetscCall(VecDestroy(&sources[i]));
  return 0;
}
