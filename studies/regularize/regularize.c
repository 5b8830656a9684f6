/* ibspec regularize: regularizers side by side, on any first-kind problem. */
#include "cli/appearance.h"
#include "cli/lifecycle.h"
#include "output/convergence.h"
#include "output/table.h"
#include "regularize/draws.h"
#include "regularize/ranking.h"

static const Option options[] = {
    {.name = "method",
     .placeholder = "LIST",
     .help = "each NAME or NAME:CHOICE, from those below, where CHOICE is a number or a rule "
             "[none,filter,filter:10,tikhonov:auto,tsvd:auto,corrected, or those that apply]"},
    {.name = "dx",
     .placeholder = "LIST",
     .fallback = "1/20,1/40,1/80,1/160",
     .fallback_3d = "1/10,1/15,1/20",
     .help = "grid spacings; several give fitted orders"},
    {.name = "source",
     .placeholder = "EXPR",
     .fallback = "1+cos(3*theta)/2+sin(7*theta)/4",
     .fallback_3d = "1+cos(6*z)/2+sin(8*x)/4",
     .help = "the exact source, a formula in x, y, s and theta, or in 3-D in x, y and z"},
    {.name = "assume-noise",
     .placeholder = "LEVEL",
     .help = "b already holds this much noise, and none is added"},
    {.name = "norm",
     .placeholder = "max|2",
     .fallback = "max",
     .help = "of the error that 'best', the figures, the ranking and an ensemble use"},
    {.name = "penalty",
     .placeholder = "FILE",
     .help = "your own D for 'tikhonov', in any format of --matrix [the identity]"},
    {.name = "range",
     .placeholder = "LO,HI",
     .help = "where rules look for lambda [sigma_min / 10, 10 sigma_1]"},
    {.name = "samples",
     .placeholder = "N",
     .help = "try only N values of lambda, evenly spaced in its logarithm [200, then refined]"},
    {.name = "no-diagnostics",
     .help = "skip the L-curve, Picard plot and their like, and the SVD that they need"},
    {0}};

/* Several seeds are pooled, in the fit and in the figure. */
static PetscErrorCode study_convergence(Run *run, const Cases *cases, const Experiment *e) {
  const int methods = e->methods.count, rows = methods * ensemble_draws(cases) * cases->grids;
  Table *orders = table_create(run, "orders.csv", "kernel,method,err_f,err_F,spacing,err_f2");
  Figure *figure = figure_create(run, "errors", "methods.gp");
  figure_number(figure, "methods", methods);
  figure_text(figure, "error_norm", e->ensemble.norm);
  for (int k = 0; k < cases->count / cases->grids; k++) {
    const Case *c = &cases->item[(size_t)k * cases->grids];
    figure_text(figure, run_format(run, "kernel_%d", k + 1), c->family);
    for (int m = 0; m < methods; m++) {
      const int first = k * rows + m, last = first + rows - methods;
      double order[3];
      PetscCall(table_fit_order(e->errors, first, last, methods, "err_f", &order[0]));
      PetscCall(table_fit_order(e->errors, first, last, methods, "err_F", &order[1]));
      PetscCall(table_fit_order(e->errors, first, last, methods, "err_f2", &order[2]));
      table_text(orders, c->kernel);
      table_text(orders, e->methods.item[m]);
      TABLE_NUMBERS(orders, order[0], order[1], cases_family_spacing(cases, c), order[2]);
      figure_series(
          figure,
          (Series){.name = e->methods.item[m], .style = c->style, .first = first, .last = last});
    }
  }
  run_say(run, "Fitted orders in h:\n");
  table_explain(orders, ORDERS_EXPLAINED);
  table_print(orders,
              cases_columns(run, cases, run_format(run, "method,%s,err_F", e->error_column)));
  return 0;
}

static void print_errors(Run *run, const Cases *cases, const Experiment *e) {
  table_explain(e->errors,
                run_format(run, "parameter: lambda or a count; residual: |A f - b| / |b|%s%s",
                           cases->has_exact ? "; err_: relative errors, with f2 in the 2-norm" : "",
                           cases->immersed ? "; change_F: from the first method's integral" : ""));
  table_print_where(e->errors,
                    cases_columns(run, cases,
                                  "h,method,parameter,status,err_f,err_f2,err_F,change_F,residual,"
                                  "seconds"),
                    "h", cases->finest);
}

static void create_solutions(Run *run, const Cases *cases, Experiment *e) {
  e->solutions = table_create(run, "solutions.csv",
                              run_format(run, "kernel,h,method,k,arc,f,f_exact,spacing%s",
                                         run->is_3d ? ",x,y,z" : ",body"));
  if (run->is_3d) return; /* each kernel then has a figure of its own */
  e->figure = figure_create(run, "solutions", "solutions.gp");
  figure_number(e->figure, "methods", e->methods.count);
  figure_number(e->figure, "has_exact", cases->has_exact);
  figure_text(e->figure, "along", cases->arc_label);
}

static PetscErrorCode run_regularize(Run *run) {
  static const Remedy remedies[] = {
      {.complaint = "unknown problem", .remedy = " (or, on images, blur or tomo)"}, {0}};
  Experiment e = {0};
  Cases cases;
  failure_offer(remedies);
  PetscCall(cases_read_ensemble(run, &cases));
  PetscCall(experiment_read(run, &cases, &e));
  PetscCall(experiment_check(run, &cases, &e));
  PetscCall(cases_check_solves(&cases));
  PetscCall(run_start(run));
  e.errors = table_create(
      run, "errors.csv",
      "kernel,h,method,parameter,status,err_f,err_F,residual,seconds,F,change_F,spacing,"
      "err_f2,noise,seed");
  if (!e.images) create_solutions(run, &cases, &e);
  diagnostics_create(run, &cases, e.methods, e.error_column, &e.diagnostics);
  for (Case *c = cases.item; c < cases.item + cases.count; c++) {
    PetscCall(draws_solve(run, &cases, c, &e));
    PetscCall(case_destroy(c));
  }
  if (e.is_ensemble) {
    PetscCall(ensemble_report(run, &e.ensemble));
  } else {
    print_errors(run, &cases, &e);
  }
  if (cases.grids > 1 && cases.noise.levels == 1) PetscCall(study_convergence(run, &cases, &e));
  ranking_print(run, &e.ensemble);
  return MatDestroy(&e.penalty);
}

const Study regularize_study = {
    .name = "regularize",
    .summary = "the filter, Tikhonov and others, side by side",
    .about = "Solves the ill-conditioned A f = b by each method, and compares f with the exact "
             "one. The\n"
             "problem is that of 'ibspec solve', or a classic one, or your own. Tikhonov's method\n"
             "minimizes |A f - b|^2 + lambda^2 |D f|^2. A status other than 'ok' marks a result\n"
             "that is not to be trusted. The summary shows the finest grid.",
    .groups = {options, sweep_options, kernel_options, body_options, placement_options,
               problem_options, ensemble_options, system_options, view_options, output_options},
    .run = run_regularize};
