#include "regularize/draws.h"

#include "output/paraview.h"
#include "output/solid.h"
#include "output/table.h"
#include "regularize/gallery.h"

/* The change in F is from the first method's, which by default is the unregularized one. */
static PetscErrorCode tabulate_errors(const Case *c, const char *method, const IbsChoice *choice,
                                      Vec f, const Experiment *e) {
  const int row = table_rows(e->errors), first = row - row % e->methods.count;
  double error_F = NAN, F = NAN;
  if (c->poisson) {
    PetscCall(IbsPoissonMeasure(c->poisson, f, IBS_MEASURE_ERROR_INTEGRAL, &error_F));
    PetscCall(IbsPoissonMeasure(c->poisson, f, IBS_MEASURE_INTEGRAL, &F));
  }
  const double change = F - (row > first ? table_number(e->errors, first, "F") : F);
  table_text(e->errors, c->kernel);
  TABLE_NUMBERS(e->errors, c->h);
  table_text(e->errors, method);
  TABLE_NUMBERS(e->errors, choice->parameter);
  table_text(e->errors, choice->status);
  TABLE_NUMBERS(e->errors, choice->error, error_F, choice->residual, choice->seconds, F, change,
                c->spacing, choice->error2);
  return 0;
}

static PetscErrorCode tabulate_solution(Run *run, const Case *c, const char *method, Vec f,
                                        Vec exact, const Experiment *e) {
  const double *values, *exact_values = NULL, *arc;
  const int first = table_rows(e->solutions);
  PetscInt n;
  PetscCall(VecGetSize(f, &n));
  PetscCall(run_gather(run, f, &values));
  if (exact) PetscCall(run_gather(run, exact, &exact_values));
  arc = case_positions(run, c, n);
  for (PetscInt k = 0, body = 0; k < n; k++) {
    if (c->points && k == c->points->first[body + 1]) body++;
    table_text(e->solutions, c->kernel);
    TABLE_NUMBERS(e->solutions, c->h);
    table_text(e->solutions, method);
    TABLE_NUMBERS(e->solutions, k, arc[k], values[k], exact_values ? exact_values[k] : NAN,
                  c->spacing);
    if (c->points && c->points->z) {
      TABLE_NUMBERS(e->solutions, c->points->x[k], c->points->y[k], c->points->z[k]);
    } else {
      TABLE_NUMBERS(e->solutions, c->points ? (double)body : NAN);
    }
  }
  if (!c->finest || !e->figure) return 0;
  figure_series(e->figure, (Series){.name = run_format(run, "%s, %s", c->family, method),
                                    .style = c->style,
                                    .first = first,
                                    .last = first + (int)n - 1});
  figure_series_number(e->figure, "bodies", c->points ? c->points->bodies : 1);
  return 0;
}

/* The solutions of a 3-D case are the table's last rows, one method after another. */
static PetscErrorCode show_on_surface(Run *run, const Cases *cases, const Case *c,
                                      const Experiment *e) {
  const Solid solid = solid_of_points(c->points, &cases->shape);
  const int n = (int)solid.count, panels = 1 + e->methods.count;
  const int first = table_rows(e->solutions) - e->methods.count * n;
  const char *name = run_format(run, "solutions_%s", cases_file_name(run, cases, c));
  Figure *figure = solid_figure(run, name, "Solutions $f$", c->label);
  Field *fields = run_allocate(run, (size_t)panels, sizeof *fields);
  for (int p = 0; p < panels; p++) {
    double *values = run_allocate(run, (size_t)n, sizeof *values);
    for (int k = 0; k < n; k++)
      values[k] = p == 0 ? table_number(e->solutions, first + k, "f_exact")
                         : table_number(e->solutions, first + (p - 1) * n + k, "f");
    fields[p] = (Field){.name = p == 0 ? "exact" : e->methods.item[p - 1], .component = {values}};
    PetscCall(solid_panel(run, figure, &solid, (Panel){.name = fields[p].name, .values = values}));
  }
  return paraview_save(run, run_format(run, "%s.vtp", name), &solid, panels, fields);
}

/* A case at work: its regularizer, its system, and room for a solution. */
typedef struct {
  const Case *c;
  System system;
  IbsRegularizer regularizer;
  Vec f;
} Bench;

static double error_of(const Experiment *e, const IbsChoice *choice) {
  return e->norm == NORM_2 ? choice->error2 : choice->error;
}

/* Fills in each outcome's `best`. A method is solved for that once, unless it has been already. */
static PetscErrorCode find_best(Run *run, const Experiment *e, const Bench *bench,
                                Outcome *outcomes) {
  const char **methods = e->methods.item;
  for (int m = 0; m < e->methods.count; m++) {
    const int length = (int)strcspn(methods[m], ":");
    const char *best = run_format(run, "%.*s:best", length, methods[m]);
    const IbsChoice *choice;
    for (int other = 0; other < e->methods.count; other++) {
      if (strcmp(methods[other], best) == 0) outcomes[m].best = outcomes[other].error;
      if (other < m && strncmp(methods[other], best, (size_t)length + 1) == 0)
        outcomes[m].best = outcomes[other].best;
    }
    if (!isnan(outcomes[m].best) || !method_applies(bench->regularizer, best)) continue;
    BLAME(bench->c->label, IbsRegularizerSolve(bench->regularizer, best, bench->f, &choice));
    outcomes[m].best = error_of(e, choice);
  }
  return 0;
}

/* Solves the present data by each method. Only the first draw's solutions are kept. */
static PetscErrorCode solve_draw(Run *run, const Experiment *e, const Bench *bench, int draw) {
  const Case *c = bench->c;
  const Noise *noise = &e->ensemble.cases->noise;
  const double level = noise->level[draw / noise->seeds], seed = noise->seed + draw % noise->seeds;
  Outcome *outcomes = ensemble_outcomes(&e->ensemble, c, draw);
  for (int m = 0; m < e->methods.count; m++) {
    const char *method = e->methods.item[m];
    const IbsChoice *choice;
    run_progress(run, "%s: %s%s", c->label, method,
                 draw ? run_format(run, ", draw %d", draw + 1) : "");
    BLAME(c->label, IbsRegularizerSolve(bench->regularizer, method, bench->f, &choice));
    if (choice->doubt && !e->is_ensemble)
      run_warn(run, "%s, %s: %s (%s)%s", c->label, method, choice->doubt, choice->status,
               e->images && level == 0
                   ? "; these data are exact, so add --noise 0.01, say, or use cgls:100"
                   : "");
    outcomes[m] = (Outcome){.error = error_of(e, choice), .best = NAN, .warned = choice->doubt};
    PetscCall(tabulate_errors(c, method, choice, bench->f, e));
    TABLE_NUMBERS(e->errors, level, noise->added ? seed : NAN);
    if (draw > 0) continue;
    PetscCall(e->images ? run_gather(run, bench->f, &e->images[m])
                        : tabulate_solution(run, c, method, bench->f, bench->system.exact, e));
  }
  return e->is_ensemble ? find_best(run, e, bench, outcomes) : 0;
}

/* The draws after the first reuse the regularizer, and so its decompositions. */
static PetscErrorCode solve_later_draws(Run *run, const Experiment *e, const Bench *bench,
                                        Vec clean) {
  const Noise *noise = &e->ensemble.cases->noise;
  for (int draw = 1; draw < ensemble_draws(e->ensemble.cases); draw++) {
    const double level = noise->level[draw / noise->seeds];
    PetscCall(VecCopy(clean, bench->system.b));
    PetscCall(IbsVecAddNoise(bench->system.b, level, noise->seed + draw % noise->seeds));
    BLAME(bench->c->label, IbsRegularizerSetData(bench->regularizer, bench->system.b, level));
    PetscCall(solve_draw(run, e, bench, draw));
  }
  return 0;
}

PetscErrorCode draws_solve(Run *run, const Cases *cases, const Case *c, const Experiment *e) {
  Bench bench = {.c = c};
  Vec clean;
  run_phase(run, "regularize");
  PetscCall(case_get_system(c, &bench.system));
  PetscCall(MatCreateVecs(bench.system.A, &bench.f, &clean));
  PetscCall(VecCopy(bench.system.b, clean));
  PetscCall(case_prepare(cases, c, &bench.system));
  PetscCall(experiment_create_regularizer(cases, c, e, cases->noise.level[0], &bench.regularizer));
  PetscCall(solve_draw(run, e, &bench, 0));
  if (e->images) PetscCall(gallery_add(run, c, e->methods, e->images));
  if (run->is_3d && c->finest) PetscCall(show_on_surface(run, cases, c, e));
  run_phase(run, "diagnose");
  if (c->finest)
    BLAME(c->label, diagnostics_add(run, &e->diagnostics, c, bench.regularizer, bench.f));
  run_phase(run, "regularize");
  PetscCall(solve_later_draws(run, e, &bench, clean));
  PetscCall(VecDestroy(&clean));
  PetscCall(VecDestroy(&bench.f));
  return IbsRegularizerDestroy(&bench.regularizer);
}
