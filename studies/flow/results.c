/* What a finished job adds to the tables and figures. */
#include "flow/methods.h"
#include "flow/surface.h"

void results_create(Run *run, Results *r) {
  const char *method = r->methods.item[0];
  r->stress =
      table_create(run, "stress.csv",
                   "kernel,h,body,k,s,ds,x,y,fx,fy,fn,ft,"
                   "fx_filtered,fy_filtered,fn_filtered,ft_filtered,gauge,gauge_filtered,arc");
  r->summary = table_create(run, "final.csv",
                            "kernel,h,n_b,steps,t,body,cd,cl,cm,slip,cfl,"
                            "cd_pressure,cd_friction,cl_pressure,cl_friction");
  r->shedding = table_create(run, "shedding.csv",
                             "kernel,h,st,cd_mean,cd_amplitude,cl_amplitude,cl_mean,cycles,status");
  const char *slip =
      r->forcing == IBS_FORCING_CORRECTED
          ? "the smeared velocity on the body, which this forcing expects, so it is no error"
          : "largest velocity error on the body";
  table_explain(r->summary, run_format(run,
                                       "cd, cl: drag and lift coefficients; cm: counter-clockwise "
                                       "moment, about the body's origin or --pivot; slip: %s",
                                       slip));
  table_explain(r->shedding, "once the forces settle: the Strouhal number st, and their means and "
                             "amplitudes over whole cycles");
  r->exact = table_create(run, "exact.csv", "t,ft,cm");
  surface_create(run, r);
  methods_create(run, r);
  r->forces = figure_create(run, "forces", "forces.gp");
  r->stresses = figure_create(run, "stress", "stress.gp");
  figure_number(r->forces, "streams", r->streams);
  figure_text(r->stresses, "along", r->arc_label);
  figure_text(r->stresses, "method",
              strcmp(method, "filter") == 0 ? "filtered"
              : strcmp(method, "none") == 0 ? "raw"
                                            : method);
}

/* A stress at every point, in both of its pairs of components. */
typedef struct {
  const double *x, *y;
  double *normal, *tangential;
  double *gauge; /* of each body */
} Components;

static PetscErrorCode resolve(Run *run, const Job *job, Vec stress, Components *c) {
  const IbsPoints *p = job->info->points;
  c->normal = run_allocate(run, (size_t)p->count, sizeof *c->normal);
  c->tangential = run_allocate(run, (size_t)p->count, sizeof *c->tangential);
  c->gauge = run_allocate(run, (size_t)p->bodies, sizeof *c->gauge);
  PetscCall(run_gather(run, stress, &c->x));
  c->y = c->x + p->count;
  return IbsFlowResolveStress(job->flow, stress, c->normal, c->tangential, c->gauge);
}

static PetscErrorCode tabulate_stress(Run *run, const Job *job, Table *table) {
  const IbsPoints *p = job->info->points;
  const double *arc = arc_fractions(run, p);
  Components raw, filtered;
  PetscCall(resolve(run, job, job->raw, &raw));
  PetscCall(resolve(run, job, job->filtered, &filtered));
  for (PetscInt b = 0; b < p->bodies; b++) {
    for (PetscInt k = p->first[b]; k < p->first[b + 1]; k++) {
      table_text(table, job->kernel);
      TABLE_NUMBERS(table, job->h, b, k - p->first[b], p->s[k], p->ds[k], p->x[k], p->y[k]);
      TABLE_NUMBERS(table, raw.x[k], raw.y[k], raw.normal[k], raw.tangential[k]);
      TABLE_NUMBERS(table, filtered.x[k], filtered.y[k], filtered.normal[k],
                    filtered.tangential[k]);
      TABLE_NUMBERS(table, raw.gauge[b], filtered.gauge[b], arc[k]);
    }
  }
  return 0;
}

static PetscErrorCode summarize(const Job *job, const IbsForceSplit *split, Table *table) {
  double values[FORCE_COLUMNS];
  for (PetscInt b = 0; b < job->info->points->bodies; b++) {
    table_text(table, job->kernel);
    TABLE_NUMBERS(table, job->h, job->info->points->first[b + 1] - job->info->points->first[b],
                  job->steps, job->steps * job->info->dt, b);
    PetscCall(job_forces(job, job->steps, b, values));
    table_numbers(table, FORCE_COLUMNS, values);
    TABLE_NUMBERS(table, split[b].pressure[0], split[b].friction[0], split[b].pressure[1],
                  split[b].friction[1]);
  }
  return 0;
}

static PetscErrorCode add_loads(Run *run, Results *r, const Job *job) {
  const IbsLoadsInfo *info;
  IbsLoads loads;
  PetscCall(IbsFlowCreateLoads(job->flow, job->filtered, &loads));
  PetscCall(IbsLoadsGetInfo(loads, &info));
  PetscCall(summarize(job, info->split, r->summary));
  surface_add(run, r, job, info);
  return IbsLoadsDestroy(&loads);
}

static PetscErrorCode tabulate_shedding(Run *run, const Job *job, Table *table) {
  const IbsShedding *s;
  PetscCall(IbsFlowGetShedding(job->flow, &s));
  table_text(table, job->kernel);
  TABLE_NUMBERS(table, job->h, s->frequency, s->cd_mean, s->cd_amplitude, s->cl_amplitude,
                s->cl_mean, s->cycles ? (double)s->cycles : NAN);
  table_text(table, s->status);
  if (isnan(s->cd_mean))
    run_warn(run,
             "the forces have not settled by t = %.4g, so shedding.csv has no numbers for them; "
             "carry on with --resume and a later --until",
             job->steps * job->info->dt);
  if (strcmp(s->status, "steady") == 0 && table_rows(table) == 1 && !option_given(run, "levels"))
    run_note(run, "A steady wake feels the edge of the widest box, which can raise the drag by "
                  "several percent; compare a run with --levels 8.");
  return 0;
}

static PetscErrorCode tabulate_exact(const Job *job, Results *r) {
  enum { SAMPLES = 200 };
  double stress = NAN, moment;
  for (int i = 1; i <= SAMPLES && job->info->has_exact; i++) {
    const double t = job->info->dt * (1 + (job->steps - 1) * pow((double)i / SAMPLES, 2));
    PetscCall(IbsFlowGetExact(job->flow, t, &stress, &moment));
    TABLE_NUMBERS(r->exact, t, stress, moment);
  }
  figure_number(r->forces, "exact", stress);
  figure_number(r->stresses, "exact", stress);
  return 0;
}

PetscErrorCode results_add(Run *run, Results *r, Job *job) {
  const int first = table_rows(r->stress), bodies = (int)job->info->points->bodies;
  run_phase(run, "stresses");
  PetscCall(methods_add(run, r, job));
  PetscCall(tabulate_stress(run, job, r->stress));
  PetscCall(add_loads(run, r, job));
  if (r->streams) PetscCall(tabulate_shedding(run, job, r->shedding));
  if (job->info->moves)
    json_object_update_new(job->record,
                           json_pack("{sI si}", "iterations", (json_int_t)job->info->iterations,
                                     "renewals", (int)job->info->renewals));
  if (!job->finest) return 0;
  if (first == 0) PetscCall(tabulate_exact(job, r));
  if (first == 0) {
    const bool kicked = json_number_value(json_object_get(job->record, "kick")) != 0;
    figure_text(r->loads, "subject",
                run_format(run, "Re = %g, t = %.4g",
                           json_number_value(json_object_get(job->record, "re")),
                           job->steps * job->info->dt));
    figure_number(r->forces, "bodies", bodies);
    if (job->info->moves) figure_number(r->forces, "moves", true);
    figure_number(r->forces, "kick_end", kicked ? job->info->kick_end : 0);
  }
  figure_series(r->stresses, (Series){.name = job->label,
                                      .style = job->style,
                                      .first = first,
                                      .last = table_rows(r->stress) - 1});
  figure_series(r->forces, (Series){.name = job->label,
                                    .style = job->style,
                                    .first = job->first_force,
                                    .last = job->first_force + bodies * (int)job->steps - 1});
  return 0;
}
