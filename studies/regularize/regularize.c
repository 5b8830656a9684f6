/* ibspec regularize: regularizers side by side, on any first-kind problem. */
#include "cli/lifecycle.h"
#include "output/convergence.h"
#include "output/table.h"
#include "regularize/diagnostics.h"

static const Option options[] = {
    {.name = "method",
     .placeholder = "LIST",
     .help = "each NAME or NAME:CHOICE, from those below, where CHOICE is a number or a rule "
             "[none,filter,filter:10,tikhonov:auto,tsvd:auto,corrected, or those that apply]"},
    {.name = "dx",
     .placeholder = "LIST",
     .fallback = "1/20,1/40,1/80,1/160",
     .help = "grid spacings; several give fitted orders"},
    {.name = "source",
     .placeholder = "EXPR",
     .fallback = "1+cos(3*theta)/2+sin(7*theta)/4",
     .help = "the exact source, a formula in x, y, s and theta"},
    {.name = "assume-noise",
     .placeholder = "LEVEL",
     .help = "b already holds this much noise, and none is added"},
    {.name = "range",
     .placeholder = "LO,HI",
     .help = "where rules look for lambda [sigma_min / 10, 10 sigma_1]"},
    {.name = "samples",
     .placeholder = "N",
     .help = "try only N values of lambda, evenly spaced in its logarithm [200, then refined]"},
    {.name = "no-diagnostics",
     .help = "skip the L-curve, Picard plot and their like, and the SVD that they need"},
    {0}};

static const Remedy remedies[] = {
    {.complaint = "needs the exact solution", .remedy = ", or give one with your matrix (--exact)"},
    {.complaint = "needs a noise level", .remedy = ", or give one (--noise, or --assume-noise)"},
    {0}};

typedef struct {
  List methods;
  double range[2];
  PetscInt samples;
  Table *errors, *solutions;
  Figure *figure;
  Diagnostics diagnostics;
} Experiment;

static PetscErrorCode read_experiment(Run *run, const Cases *cases, Experiment *e) {
  const char *truncation = cases->matrix_free ? "cgls" : "tsvd";
  e->methods =
      split(run, cases->item->poisson
                     ? run_format(run, "none,filter,filter:10,tikhonov:auto,%s:auto,corrected",
                                  truncation)
                     : run_format(run, "none,tikhonov:auto,%s:auto", truncation));
  PetscCall(option_list(run, "method", &e->methods));
  option_record_list(run, "method", e->methods);
  PetscCall(option_numbers(run, "range", 2, e->range));
  REQUIRE(!option_given(run, "range") || (e->range[0] > 0 && e->range[0] < e->range[1]),
          "--range: %g,%g must be positive and rising", e->range[0], e->range[1]);
  return option_integer(run, "samples", 3, 100000, &e->samples);
}

static PetscErrorCode create_regularizer(const Cases *cases, const Case *c, const Experiment *e,
                                         IbsRegularizer *r) {
  if (c->poisson) {
    PetscCall(IbsPoissonCreateRegularizer(c->poisson, r));
  } else {
    BLAME(c->kernel, IbsRegularizerCreate(c->system.A, c->system.b, r));
    if (c->system.exact) BLAME(c->kernel, IbsRegularizerSetExact(*r, c->system.exact));
    if (cases->matrix_free) PetscCall(IbsRegularizerSetMatrixFree(*r));
  }
  PetscCall(IbsRegularizerSetNoise(*r, cases->noise.level));
  PetscCall(IbsRegularizerSetSearch(*r, e->range[0], e->range[1], e->samples));
  failure_offer(remedies);
  for (int m = 0; m < e->methods.count; m++)
    BLAME("--method", IbsRegularizerCheck(*r, e->methods.item[m]));
  return 0;
}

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
                c->spacing);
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
  for (PetscInt k = 0; k < n; k++) {
    table_text(e->solutions, c->kernel);
    TABLE_NUMBERS(e->solutions, c->h);
    table_text(e->solutions, method);
    TABLE_NUMBERS(e->solutions, k, arc[k], values[k], exact_values ? exact_values[k] : NAN,
                  c->spacing);
  }
  if (c->finest)
    figure_series(e->figure, (Series){.name = run_format(run, "%s, %s", c->family, method),
                                      .style = c->style,
                                      .first = first,
                                      .last = first + (int)n - 1});
  return 0;
}

static PetscErrorCode compare(Run *run, const Cases *cases, Case *c, Experiment *e) {
  IbsRegularizer r;
  System system;
  Vec f;
  run_phase(run, "regularize");
  PetscCall(case_prepare(cases, c, &system));
  PetscCall(create_regularizer(cases, c, e, &r));
  PetscCall(MatCreateVecs(system.A, &f, NULL));
  for (const char **method = e->methods.item; method < e->methods.item + e->methods.count;
       method++) {
    const IbsChoice *choice;
    run_progress(run, "%s: %s", c->label, *method);
    BLAME(c->label, IbsRegularizerSolve(r, *method, f, &choice));
    if (choice->doubt)
      run_warn(run, "%s, %s: %s (%s)", c->label, *method, choice->doubt, choice->status);
    PetscCall(tabulate_errors(c, *method, choice, f, e));
    PetscCall(tabulate_solution(run, c, *method, f, system.exact, e));
  }
  run_phase(run, "diagnose");
  if (c->finest) BLAME(c->label, diagnostics_add(run, &e->diagnostics, c, r, f));
  PetscCall(VecDestroy(&f));
  return IbsRegularizerDestroy(&r);
}

static PetscErrorCode study_convergence(Run *run, const Cases *cases, const Experiment *e) {
  const int methods = e->methods.count, rows = methods * cases->grids;
  Table *orders = table_create(run, "orders.csv", "kernel,method,err_f,err_F,spacing");
  Figure *figure = figure_create(run, "errors", "methods.gp");
  figure_number(figure, "methods", methods);
  for (int k = 0; k < cases->count / cases->grids; k++) {
    const Case *c = &cases->item[(size_t)k * cases->grids];
    figure_text(figure, run_format(run, "kernel_%d", k + 1), c->family);
    for (int m = 0; m < methods; m++) {
      const int first = k * rows + m, last = first + rows - methods;
      double order[2];
      PetscCall(table_fit_order(e->errors, first, last, methods, "err_f", &order[0]));
      PetscCall(table_fit_order(e->errors, first, last, methods, "err_F", &order[1]));
      table_text(orders, c->kernel);
      table_text(orders, e->methods.item[m]);
      TABLE_NUMBERS(orders, order[0], order[1], cases_family_spacing(cases, c));
      figure_series(
          figure,
          (Series){.name = e->methods.item[m], .style = c->style, .first = first, .last = last});
    }
  }
  run_say(run, "Fitted orders in h:\n");
  table_explain(orders, ORDERS_EXPLAINED);
  table_print(orders, cases_columns(run, cases, "method,err_f,err_F"));
  return 0;
}

/* The diagnostics of Tikhonov's methods and of the truncations need A's SVD, even where the method
 * itself does not. */
static PetscErrorCode check_diagnostics(IbsRegularizer r) {
  BLAME("the diagnostics, which --no-diagnostics skips", IbsRegularizerCheck(r, "tsvd:1"));
  return 0;
}

/* The methods are checked on the case with the fewest points, and on that with the most. */
static PetscErrorCode check_methods(Run *run, const Cases *cases, const Experiment *e) {
  const Case *coarsest = cases->item, *finest = cases->item;
  for (const Case *c = cases->item + 1; c < cases->item + cases->count; c++) {
    if (c->points->count < coarsest->points->count) coarsest = c;
    if (c->points->count > finest->points->count) finest = c;
  }
  for (int i = 0; i < 1 + (finest != coarsest); i++) {
    IbsRegularizer r = NULL;
    PetscErrorCode refused = create_regularizer(cases, i ? finest : coarsest, e, &r);
    if (!refused && diagnostics_method(run, cases, e->methods)) refused = check_diagnostics(r);
    PetscCall(IbsRegularizerDestroy(&r));
    PetscCall(refused);
  }
  return 0;
}

static PetscErrorCode run_regularize(Run *run) {
  Experiment e = {0};
  Cases cases;
  PetscCall(cases_read(run, false, &cases));
  PetscCall(read_experiment(run, &cases, &e));
  PetscCall(check_methods(run, &cases, &e));
  PetscCall(run_start(run));
  e.errors = table_create(
      run, "errors.csv",
      "kernel,h,method,parameter,status,err_f,err_F,residual,seconds,F,change_F,spacing");
  e.solutions = table_create(run, "solutions.csv", "kernel,h,method,k,arc,f,f_exact,spacing");
  e.figure = figure_create(run, "solutions", "solutions.gp");
  figure_number(e.figure, "methods", e.methods.count);
  figure_number(e.figure, "has_exact", cases.has_exact);
  figure_text(e.figure, "along", cases.arc_label);
  diagnostics_create(run, &cases, e.methods, &e.diagnostics);
  for (Case *c = cases.item; c < cases.item + cases.count; c++) {
    PetscCall(compare(run, &cases, c, &e));
    PetscCall(case_destroy(c));
  }
  table_explain(e.errors, "parameter: lambda or a count; err_: relative errors; change_F: from the "
                          "first method's integral");
  table_print_where(
      e.errors,
      cases_columns(run, &cases, "h,method,parameter,status,err_f,err_F,change_F,residual,seconds"),
      "h", cases.finest);
  if (cases.grids > 1) PetscCall(study_convergence(run, &cases, &e));
  return 0;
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
               problem_options, system_options, output_options},
    .run = run_regularize};
