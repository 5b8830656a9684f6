#include "cases/sources.h"

/* Round-off matters once it reaches the second digit of the error of f. */
static PetscErrorCode judge(Run *run, const Case *c, Vec f, const char **status) {
  const IbsPoissonInfo *info;
  double error;
  PetscCall(IbsPoissonGetInfo(c->poisson, &info));
  PetscCall(IbsPoissonMeasure(c->poisson, f, IBS_MEASURE_ERROR_SOURCE, &error));
  *status = "ok";
  if (info->singular) {
    *status = "singular";
    run_warn(run,
             "%s: A is numerically singular, so the unfiltered f means nothing; use the filtered "
             "one, 'ibspec regularize', or a larger --spacing",
             c->label);
  } else if (info->roundoff > 0.01 * error) {
    *status = "round-off";
    run_warn(run,
             "%s: round-off moves the unfiltered f by about %.0e, beside an error of %.2g; use the "
             "filtered one, 'ibspec regularize', or a larger --spacing",
             c->label, info->roundoff, error);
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
  return judge(run, c, sources[COMPUTED], status);
}

PetscErrorCode sources_destroy(Vec sources[SOURCES]) {
  for (int i = 0; i < SOURCES; i++) PetscCall(VecDestroy(&sources[i]));
  return 0;
}
