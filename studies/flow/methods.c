#include "flow/methods.h"

void methods_create(Run *run, Results *r) {
  if (r->methods.count == 1) return;
  r->by_method = table_create(run, "methods.csv", "kernel,h,method,body,k,s,arc,fx,fy,fn,ft,gauge");
  r->choices = table_create(run, "choices.csv", "kernel,h,method,parameter,status,residual,err_f");
  table_explain(r->choices, "parameter: lambda or a count; residual: of E B H f = r; err_f: the "
                            "stress's relative error, if the exact one is known");
  r->comparison = figure_create(run, "methods", "stress_methods.gp");
  figure_text(r->comparison, "along", r->arc_label);
}

static PetscErrorCode tabulate_choice(const Job *job, const char *method, const IbsChoice *choice,
                                      Vec stress, Table *table) {
  double error = NAN;
  if (job->info->has_exact)
    PetscCall(IbsFlowMeasure(job->flow, stress, NULL, NULL, IBS_FLOW_ERROR_STRESS, &error));
  table_text(table, job->kernel);
  TABLE_NUMBERS(table, job->h);
  table_text(table, method);
  TABLE_NUMBERS(table, choice->parameter);
  table_text(table, choice->status);
  TABLE_NUMBERS(table, choice->residual, error);
  return 0;
}

static PetscErrorCode tabulate_stress(Run *run, const Results *r, const Job *job,
                                      const char *method, Vec stress) {
  const IbsPoints *p = job->info->points;
  const int first = table_rows(r->by_method);
  const double *f, *arc = arc_fractions(run, p);
  double *normal = run_allocate(run, (size_t)p->count, sizeof *normal);
  double *tangential = run_allocate(run, (size_t)p->count, sizeof *tangential);
  double *gauge = run_allocate(run, (size_t)p->bodies, sizeof *gauge);
  PetscCall(run_gather(run, stress, &f));
  PetscCall(IbsFlowResolveStress(job->flow, stress, normal, tangential, gauge));
  for (PetscInt b = 0; b < p->bodies; b++) {
    for (PetscInt k = p->first[b]; k < p->first[b + 1]; k++) {
      table_text(r->by_method, job->kernel);
      TABLE_NUMBERS(r->by_method, job->h);
      table_text(r->by_method, method);
      TABLE_NUMBERS(r->by_method, b, k - p->first[b], p->s[k], arc[k], f[k], f[p->count + k],
                    normal[k], tangential[k], gauge[b]);
    }
  }
  if (job->finest)
    figure_series(r->comparison, (Series){.name = run_format(run, "%s, %s", job->kernel, method),
                                          .style = job->style,
                                          .first = first,
                                          .last = table_rows(r->by_method) - 1});
  return 0;
}

/* One regularizer serves them all, so they share its decompositions. */
PetscErrorCode methods_add(Run *run, const Results *r, Job *job) {
  IbsRegularizer regularizer;
  Vec other;
  PetscCall(IbsFlowCreateStress(job->flow, &job->raw, NULL));
  PetscCall(VecDuplicate(job->raw, &job->filtered));
  PetscCall(VecDuplicate(job->raw, &other));
  PetscCall(IbsFlowCreateRegularizer(job->flow, &regularizer));
  for (int m = 0; m < r->methods.count; m++) {
    const char *method = r->methods.item[m];
    const IbsChoice *choice;
    Vec stress = m == 0 ? job->filtered : other;
    BLAME("--regularize", IbsRegularizerSolve(regularizer, method, stress, &choice));
    if (choice->doubt)
      run_warn(run, "%s, %s: %s (%s)", job->label, method, choice->doubt, choice->status);
    if (m == 0 && isfinite(choice->parameter))
      json_object_set_new(job->record, "parameter", json_real(choice->parameter));
    if (!r->choices) continue;
    PetscCall(tabulate_choice(job, method, choice, stress, r->choices));
    PetscCall(tabulate_stress(run, r, job, method, stress));
  }
  PetscCall(VecDestroy(&other));
  return IbsRegularizerDestroy(&regularizer);
}
