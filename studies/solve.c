/* ibspec solve: the model problem against its exact solution, over kernels and spacings. */
#include "cases/sources.h"
#include "cli/lifecycle.h"
#include "output/convergence.h"
#include "output/table.h"

#define ERRORS "err_F,err_f,err_f_filtered,err_psi,err_Hf,err_ELinvHf"

static const Option options[] = {{.name = "dx",
                                  .placeholder = "LIST",
                                  .fallback = "1/20,1/40,1/80,1/160",
                                  .fallback_3d = "1/10,1/20,1/30",
                                  .help = "grid spacings; several give fitted orders"},
                                 {0}};

static PetscErrorCode tabulate_errors(const Case *c, Vec f[SOURCES], const char *status,
                                      Table *table) {
  static const struct {
    Source source;
    IbsMeasure measure;
  } columns[] = {{.source = COMPUTED, .measure = IBS_MEASURE_INTEGRAL},
                 {.source = COMPUTED, .measure = IBS_MEASURE_ERROR_INTEGRAL},
                 {.source = COMPUTED, .measure = IBS_MEASURE_ERROR_SOURCE},
                 {.source = FILTERED, .measure = IBS_MEASURE_ERROR_SOURCE},
                 {.source = COMPUTED, .measure = IBS_MEASURE_ERROR_PSI},
                 {.source = COMPUTED, .measure = IBS_MEASURE_ERROR_HF},
                 {.source = COMPUTED, .measure = IBS_MEASURE_ERROR_ELINVHF}};
  const IbsPoissonInfo *info;
  table_text(table, c->kernel);
  TABLE_NUMBERS(table, c->h, c->info->points->count);
  for (int i = 0; i < LENGTH(columns); i++) {
    double value;
    PetscCall(IbsPoissonMeasure(c->poisson, f[columns[i].source], columns[i].measure, &value));
    TABLE_NUMBERS(table, value);
  }
  PetscCall(IbsPoissonGetInfo(c->poisson, &info));
  TABLE_NUMBERS(table, info->roundoff, info->iterations ? (double)info->iterations : NAN);
  table_text(table, status);
  TABLE_NUMBERS(table, c->spacing);
  return 0;
}

static PetscErrorCode tabulate_source(Run *run, const Case *c, Vec f[SOURCES], Table *table) {
  const IbsPoints *p = c->info->points;
  const double *arc = arc_fractions(run, p), *values[SOURCES];
  for (int i = 0; i < SOURCES; i++) PetscCall(run_gather(run, f[i], &values[i]));
  for (PetscInt b = 0; b < p->bodies; b++) {
    for (PetscInt k = p->first[b]; k < p->first[b + 1]; k++) {
      table_text(table, c->kernel);
      TABLE_NUMBERS(table, c->h, b, k - p->first[b], p->s[k], p->ds[k], p->x[k], p->y[k],
                    values[COMPUTED][k], values[FILTERED][k], values[EXACT][k], arc[k], c->spacing);
      if (p->z) TABLE_NUMBERS(table, p->z[k]);
    }
  }
  return 0;
}

static Figure *source_figure(Run *run, const Cases *cases, const char *name, const char *column,
                             const char *symbol) {
  Figure *figure = figure_create(run, name, "source.gp");
  figure_text(figure, "value", column);
  figure_text(figure, "symbol", symbol);
  figure_text(figure, "along", cases->arc_label);
  return figure;
}

static PetscErrorCode fit_orders(Run *run, const Cases *cases, const Table *errors) {
  const List columns = split(run, ERRORS);
  Table *orders = table_create(run, "orders.csv", "kernel," ERRORS ",spacing");
  for (int first = 0; first < cases->count; first += cases->grids) {
    table_text(orders, cases->item[first].kernel);
    for (int i = 0; i < columns.count; i++) {
      double order;
      PetscCall(
          table_fit_order(errors, first, first + cases->grids - 1, 1, columns.item[i], &order));
      TABLE_NUMBERS(orders, order);
    }
    TABLE_NUMBERS(orders, cases_family_spacing(cases, &cases->item[first]));
  }
  run_say(run, "Fitted orders in h:\n");
  table_explain(orders, ORDERS_EXPLAINED);
  table_print(orders, cases_columns(run, cases, ERRORS));
  return 0;
}

static PetscErrorCode study_convergence(Run *run, const Cases *cases, const Table *errors) {
  static const char *const figures[][2] = {{"errors", "err_psi err_f err_F"},
                                           {"errors_filtered", "err_psi err_f_filtered err_F"},
                                           {"errors_operator", "err_ELinvHf err_Hf"}};
  const int count = cases->count / cases->grids;
  Series *series = run_allocate(run, (size_t)count, sizeof *series);
  for (int k = 0, first = 0; k < count; k++, first += cases->grids)
    series[k] = (Series){.name = cases->item[first].family,
                         .style = cases->item[first].style,
                         .first = first,
                         .last = first + cases->grids - 1};
  for (int i = 0; i < LENGTH(figures); i++)
    convergence_draw(run, figures[i][0], figures[i][1], count, series);
  return fit_orders(run, cases, errors);
}

static PetscErrorCode run_solve(Run *run) {
  Cases cases;
  PetscCall(cases_read(run, false, &cases));
  PetscCall(run_start(run));
  Table *errors = table_create(run, "errors.csv",
                               "kernel,h,n_b,F," ERRORS ",roundoff,iterations,status,spacing");
  Table *source =
      table_create(run, "source.csv",
                   run_format(run, "kernel,h,body,k,s,ds,x,y,f,f_filtered,f_exact,arc,spacing%s",
                              run->is_3d ? ",z" : ""));
  Figure *figures[] = {source_figure(run, &cases, "source", "f", "f"),
                       source_figure(run, &cases, "source_filtered", "f_filtered", "f̃")};
  for (Case *c = cases.item; c < cases.item + cases.count; c++) {
    const int first = table_rows(source);
    const char *status;
    Vec f[SOURCES];
    run_progress(run, "solving %s", c->label);
    run_phase(run, "solve");
    PetscCall(case_solve(run, c, f, &status));
    run_phase(run, "measure");
    PetscCall(tabulate_errors(c, f, status, errors));
    PetscCall(tabulate_source(run, c, f, source));
    for (int i = 0; i < LENGTH(figures) && c->finest; i++)
      figure_series(figures[i], (Series){.name = run_format(run, "%s, h = %s", c->family,
                                                            run_spacing(run, c->h)),
                                         .style = c->style,
                                         .first = first,
                                         .last = table_rows(source) - 1});
    PetscCall(sources_destroy(f));
    PetscCall(case_destroy(c));
  }
  table_explain(
      errors,
      "relative errors of the integral F, the source f raw and filtered, psi, H f and E L^-1 H f");
  table_print(errors, cases_columns(run, &cases, "h,n_b," ERRORS ",iterations"));
  if (cases.grids > 1) PetscCall(study_convergence(run, &cases, errors));
  return 0;
}

const Study solve_study = {
    .name = "solve",
    .summary = "the Poisson model problem against its exact solution",
    .about = "Finds the surface source f that holds psi at its given values on the body:\n\n"
             "  L psi = -H f + b_L,   E psi = psi_Gamma.\n\n"
             "psi and F = sum f ds converge for every kernel. f solves an equation of the first "
             "kind and\n"
             "does not. The filtered source E~ H f converges if the kernel is smooth enough.",
    .groups = {options, sweep_options, kernel_options, body_options, placement_options,
               problem_options, output_options},
    .run = run_solve};
