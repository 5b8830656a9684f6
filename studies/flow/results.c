/* What a finished job adds to the tables and figures. */
#include "flow/job.h"

void results_create(Run *run, Results *r) {
  r->stress =
      table_create(run, "stress.csv",
                   "kernel,h,body,k,s,ds,x,y,fx,fy,fn,ft,"
                   "fx_filtered,fy_filtered,fn_filtered,ft_filtered,gauge,gauge_filtered,arc");
  r->summary = table_create(run, "final.csv", "kernel,h,n_b,steps,t,body,cd,cl,cm,slip,cfl");
  r->shedding = table_create(run, "shedding.csv",
                             "kernel,h,st,cd_mean,cd_amplitude,cl_amplitude,cl_mean,cycles,status");
  table_explain(
      r->summary,
      "cd, cl, cm: drag, lift and moment coefficients; slip: largest velocity error on the body");
  table_explain(r->shedding,
                "st: Strouhal number; means and amplitudes are over that many whole cycles");
  r->exact = table_create(run, "exact.csv", "t,ft,cm");
  r->forces = figure_create(run, "forces", "forces.gp");
  r->stresses = figure_create(run, "stress", "stress.gp");
  figure_number(r->forces, "streams", r->streams);
  figure_text(r->stresses, "along", r->arc_label);
  figure_text(r->stresses, "method", strcmp(r->method, "filter") == 0 ? "filtered" : r->method);
}

static PetscErrorCode find_stresses(Run *run, const Results *r, Job *job) {
  const IbsChoice *choice;
  IbsRegularizer regularizer;
  PetscCall(IbsFlowCreateStress(job->flow, &job->raw, NULL));
  PetscCall(VecDuplicate(job->raw, &job->filtered));
  PetscCall(IbsFlowCreateRegularizer(job->flow, &regularizer));
  BLAME("--regularize", IbsRegularizerSolve(regularizer, r->method, job->filtered, &choice));
  if (choice->doubt)
    run_warn(run, "%s, %s: %s (%s)", job->label, r->method, choice->doubt, choice->status);
  if (isfinite(choice->parameter))
    json_object_set_new(job->record, "parameter", json_real(choice->parameter));
  return IbsRegularizerDestroy(&regularizer);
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

static PetscErrorCode summarize(const Job *job, Table *table) {
  double values[FORCE_COLUMNS];
  for (PetscInt b = 0; b < job->info->points->bodies; b++) {
    table_text(table, job->kernel);
    TABLE_NUMBERS(table, job->h, job->info->points->first[b + 1] - job->info->points->first[b],
                  job->steps, job->steps * job->info->dt, b);
    PetscCall(job_forces(job, job->steps, b, values));
    table_numbers(table, FORCE_COLUMNS, values);
  }
  return 0;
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
  PetscCall(find_stresses(run, r, job));
  PetscCall(tabulate_stress(run, job, r->stress));
  PetscCall(summarize(job, r->summary));
  if (r->streams) PetscCall(tabulate_shedding(run, job, r->shedding));
  if (!job->finest) return 0;
  if (first == 0) PetscCall(tabulate_exact(job, r));
  if (first == 0) {
    const bool kicked = json_number_value(json_object_get(job->record, "kick")) != 0;
    figure_number(r->forces, "bodies", bodies);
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

enum { MOST_COLUMNS = 600 }; /* of a picture */

static PetscErrorCode tabulate_vorticity(Run *run, const Job *job, const IbsGrid *g,
                                         const char *file) {
  double *omega = run_allocate(run, (size_t)g->nx * g->ny, sizeof *omega);
  PetscCall(IbsFlowSample(job->flow, IBS_FLOW_VORTICITY, PETSC_DECIDE, g, omega));
  Table *table = table_create(run, file, "x,y,vorticity");
  for (PetscInt j = 0; j < g->ny; j++)
    for (PetscInt i = 0; i < g->nx; i++)
      TABLE_NUMBERS(table, g->x0 + i * g->h, g->y0 + j * g->h, omega[j * g->nx + i]);
  return 0;
}

/* The part of the finest box that holds the bodies, and as much again of their wake. */
static IbsGrid near_bodies(const IbsGrid *fine, const IbsPoints *p) {
  double left = INFINITY, right = -INFINITY, bottom = INFINITY, top = -INFINITY;
  for (PetscInt k = 0; k < p->count; k++) {
    left = fmin(left, p->x[k]);
    right = fmax(right, p->x[k]);
    bottom = fmin(bottom, p->y[k]);
    top = fmax(top, p->y[k]);
  }
  const double size = fmax(right - left, top - bottom),
               h = fmax(fine->h / 2, 2.25 * size / (0.5 * MOST_COLUMNS));
  left = fmax(left - size / 4, fine->x0);
  right = fmin(right + size, fine->x0 + (fine->nx - 1) * fine->h);
  bottom = fmax(bottom - size / 4, fine->y0);
  top = fmin(top + size / 4, fine->y0 + (fine->ny - 1) * fine->h);
  return (IbsGrid){.nx = (PetscInt)((right - left) / h) + 1,
                   .ny = (PetscInt)((top - bottom) / h) + 1,
                   .x0 = left,
                   .y0 = bottom,
                   .h = h};
}

/* The picture is the finest box, and in a stream as much of the wake as the levels hold, up to
 * three boxes in all. */
PetscErrorCode results_draw_vorticity(Run *run, const Results *r, const Job *job) {
  const IbsGrid *fine = &job->info->grid;
  IbsGrid widest;
  PetscCall(IbsFlowGetGrid(job->flow, job->info->levels - 1, &widest));
  const double width = fmin((r->streams ? 3 : 1) * (fine->nx - 1) * fine->h,
                            widest.x0 + (widest.nx - 1) * widest.h - fine->x0);
  const double height = (fine->ny - 1) * fine->h,
               h = fmax(fine->h, fmax(width, height) / MOST_COLUMNS);
  const IbsGrid picture = {.nx = (PetscInt)(width / h) + 1,
                           .ny = (PetscInt)(height / h) + 1,
                           .x0 = fine->x0,
                           .y0 = fine->y0,
                           .h = h};
  const IbsGrid near = near_bodies(fine, job->info->points);
  PetscCall(tabulate_vorticity(run, job, &picture, "vorticity.csv"));
  if (r->streams) PetscCall(tabulate_vorticity(run, job, &near, "vorticity_near.csv"));
  Figure *figure = figure_create(run, "vorticity", "vorticity.gp");
  figure_text(figure, "subject",
              run_format(run, "%s, t = %.4g", job->label, job->steps * job->info->dt));
  figure_number(figure, "streams", r->streams);
  if (r->streams) figure_number(figure, "has_near", true);
  for (PetscInt b = 0, base = table_rows(r->stress) - job->info->points->count;
       b < job->info->points->bodies; b++)
    figure_series(figure, (Series){.name = "",
                                   .style = job->info->points->closed[b],
                                   .first = (int)(base + job->info->points->first[b]),
                                   .last = (int)(base + job->info->points->first[b + 1]) - 1});
  return 0;
}
