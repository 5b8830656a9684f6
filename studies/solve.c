/* ibspec solve: the model problem against its exact solution, over kernels and spacings. */
#include "cases/sources.h"
#include "cli/appearance.h"
#include "cli/lifecycle.h"
#include "output/convergence.h"
#include "output/paraview.h"
#include "output/solid.h"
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

static void tabulate_source(Run *run, const Case *c, const double *values[SOURCES], Table *table) {
  const IbsPoints *p = c->info->points;
  const double *arc = arc_fractions(run, p);
  for (PetscInt b = 0; b < p->bodies; b++) {
    for (PetscInt k = p->first[b]; k < p->first[b + 1]; k++) {
      table_text(table, c->kernel);
      TABLE_NUMBERS(table, c->h, b, k - p->first[b], p->s[k], p->ds[k], p->x[k], p->y[k],
                    values[COMPUTED][k], values[FILTERED][k], values[EXACT][k], arc[k], c->spacing);
      if (p->z) TABLE_NUMBERS(table, p->z[k]);
    }
  }
}

/* The figures of the source. */
static const struct {
  Source source;
  const char *name, *column, *symbol, *title;
} shown[] = {{.source = COMPUTED,
              .name = "source",
              .column = "f",
              .symbol = "f",
              .title = "Computed source"},
             {.source = FILTERED,
              .name = "source_filtered",
              .column = "f_filtered",
              .symbol = "f̃",
              .title = "Filtered source"}};

static Figure *source_figure(Run *run, const Cases *cases, int i) {
  if (run->is_3d) return solid_figure(run, shown[i].name, shown[i].title, "");
  Figure *figure = figure_create(run, shown[i].name, "source.gp");
  figure_text(figure, "value", shown[i].column);
  figure_text(figure, "symbol", shown[i].symbol);
  figure_text(figure, "along", cases->arc_label);
  return figure;
}

static const char *panel_name(Run *run, const Case *c) {
  return run_format(run, "%s, h = %s", c->family, run_spacing(run, c->h));
}

/* The exact source opens each figure. */
static PetscErrorCode show_on_surface(Run *run, const Cases *cases, const Case *c,
                                      const double *values[SOURCES], Figure *figures[]) {
  const Solid solid = solid_of_points(c->points, &cases->shape);
  const Field fields[] = {{.name = "f", .component = {values[COMPUTED]}},
                          {.name = "f_filtered", .component = {values[FILTERED]}},
                          {.name = "f_exact", .component = {values[EXACT]}}};
  for (int i = 0; i < LENGTH(shown); i++) {
    if (c < cases->item + cases->grids)
      PetscCall(solid_panel(run, figures[i], &solid,
                            (Panel){.symbol = "f", .name = "exact", .values = values[EXACT]}));
    PetscCall(solid_panel(run, figures[i], &solid,
                          (Panel){.symbol = shown[i].symbol,
                                  .name = panel_name(run, c),
                                  .values = values[shown[i].source]}));
  }
  return paraview_save(run, run_format(run, "source_%s.vtp", cases_file_name(run, cases, c)),
                       &solid, LENGTH(fields), fields);
}

static PetscErrorCode report_source(Run *run, const Cases *cases, const Case *c, Vec f[SOURCES],
                                    Table *table, Figure *figures[]) {
  const int first = table_rows(table);
  const double *values[SOURCES];
  for (int i = 0; i < SOURCES; i++) PetscCall(run_gather(run, f[i], &values[i]));
  tabulate_source(run, c, values, table);
  if (!c->finest) return 0;
  if (run->is_3d) return show_on_surface(run, cases, c, values, figures);
  for (int i = 0; i < LENGTH(shown); i++)
    figure_series(figures[i], (Series){.name = panel_name(run, c),
                                       .style = c->style,
                                       .first = first,
                                       .last = table_rows(table) - 1});
  return 0;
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
  PetscCall(cases_check_solves(&cases));
  PetscCall(run_start(run));
  Table *errors = table_create(run, "errors.csv",
                               "kernel,h,n_b,F," ERRORS ",roundoff,iterations,status,spacing");
  Table *source =
      table_create(run, "source.csv",
                   run_format(run, "kernel,h,body,k,s,ds,x,y,f,f_filtered,f_exact,arc,spacing%s",
                              run->is_3d ? ",z" : ""));
  Figure *figures[] = {source_figure(run, &cases, 0), source_figure(run, &cases, 1)};
  for (Case *c = cases.item; c < cases.item + cases.count; c++) {
    const char *status;
    Vec f[SOURCES];
    run_progress(run, "solving %s", c->label);
    run_phase(run, "solve");
    PetscCall(case_solve(run, c, f, &status));
    run_phase(run, "measure");
    PetscCall(tabulate_errors(c, f, status, errors));
    PetscCall(report_source(run, &cases, c, f, source, figures));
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
               problem_options, view_options, output_options},
    .run = run_solve};
