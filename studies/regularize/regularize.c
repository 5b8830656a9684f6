/* ibspec regularize: regularizers side by side, on any first-kind problem. */
#include "cli/lifecycle.h"
#include "output/convergence.h"
#include "output/table.h"
#include "regularize/diagnostics.h"
#include "regularize/gallery.h"
#include "regularize/ranking.h"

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

static const Remedy remedies[] = {
    {.complaint = "unknown problem", .remedy = " (or, on images, blur or tomo)"},
    {.complaint = "needs the exact solution", .remedy = ", or give one with your matrix (--exact)"},
    {.complaint = "needs a noise level", .remedy = ", or give one (--noise, or --assume-noise)"},
    {0}};

typedef struct {
  List methods;
  double range[2];
  PetscInt samples;
  NormType norm;
  const char *error_column; /* that of the norm */
  bool is_ensemble;
  Ensemble ensemble;     /* every outcome, even of a single draw */
  Mat penalty;           /* NULL unless it is given */
  const double **images; /* each method's solution, if that is an image; else NULL */
  Table *errors, *solutions;
  Figure *figure;
  Diagnostics diagnostics;
} Experiment;

static PetscErrorCode read_ensemble(Run *run, const Cases *cases, Experiment *e) {
  static const char *const norms[] = {"max", "2", NULL};
  const double most_solves = 1e6;
  const double solves = (double)cases->count * ensemble_draws(cases) * e->methods.count;
  int norm = 0;
  PetscCall(option_choice(run, "norm", norms, &norm));
  e->norm = norm ? NORM_2 : NORM_MAX;
  e->error_column = norm ? "err_f2" : "err_f";
  e->is_ensemble = ensemble_is_wanted(run, cases);
  REQUIRE(cases->has_exact || !e->is_ensemble,
          "an ensemble compares errors, so it needs the exact solution; give one with --exact");
  REQUIRE(solves <= most_solves, "%.0f solves are more than a million; use fewer --seeds", solves);
  e->ensemble = (Ensemble){.cases = cases,
                           .methods = e->methods,
                           .norm = norms[norm],
                           .outcomes = run_allocate(run, (size_t)solves, sizeof(Outcome))};
  return 0;
}

static PetscErrorCode read_penalty(Run *run, Experiment *e) {
  bool is_used = false;
  if (!option_given(run, "penalty")) return 0;
  for (int m = 0; m < e->methods.count; m++)
    if (strcmp(e->methods.item[m], "tikhonov") == 0 || !strncmp(e->methods.item[m], "tikhonov:", 9))
      is_used = true;
  REQUIRE(is_used, "--penalty belongs to 'tikhonov', which is not in --method");
  BLAME("--penalty", IbsMatRead(run->comm, option_text(run, "penalty"), &e->penalty));
  return 0;
}

/* A problem on images is matrix-free, and its answers are kept for one figure. */
static PetscErrorCode read_images(Run *run, Cases *cases, Experiment *e) {
  for (const Case *c = cases->item; c < cases->item + cases->count; c++) {
    if (!c->system.imaging.size.width) continue;
    REQUIRE(cases->count == 1, "--problem: %s is on images, so it needs a run of its own",
            c->kernel);
    cases->matrix_free = true;
    e->methods = split(run, "hybrid");
  }
  return 0;
}

static PetscErrorCode read_experiment(Run *run, Cases *cases, Experiment *e) {
  const char *truncation = cases->matrix_free ? "cgls" : "tsvd";
  e->methods =
      split(run, cases->item->poisson
                     ? run_format(run, "none,filter,filter:10,tikhonov:auto,%s:auto,corrected",
                                  truncation)
                     : run_format(run, "none,tikhonov:auto,%s:auto", truncation));
  PetscCall(read_images(run, cases, e));
  PetscCall(option_list(run, "method", &e->methods));
  option_record_list(run, "method", e->methods);
  if (cases->item->system.imaging.size.width)
    e->images = run_allocate(run, (size_t)e->methods.count, sizeof *e->images);
  PetscCall(read_penalty(run, e));
  PetscCall(read_ensemble(run, cases, e));
  PetscCall(option_numbers(run, "range", 2, e->range));
  REQUIRE(!option_given(run, "range") || (e->range[0] > 0 && e->range[0] < e->range[1]),
          "--range: %g,%g must be positive and rising", e->range[0], e->range[1]);
  return option_integer(run, "samples", 3, 100000, &e->samples);
}

static PetscErrorCode create_regularizer(const Cases *cases, const Case *c, const Experiment *e,
                                         double noise, IbsRegularizer *r) {
  if (c->poisson) {
    PetscCall(IbsPoissonCreateRegularizer(c->poisson, r));
  } else {
    BLAME(c->kernel, IbsRegularizerCreate(c->system.A, c->system.b, r));
    if (c->system.exact) BLAME(c->kernel, IbsRegularizerSetExact(*r, c->system.exact));
    if (cases->matrix_free) PetscCall(IbsRegularizerSetMatrixFree(*r));
  }
  const IbsImageSize size = c->system.imaging.size;
  if (e->images) PetscCall(IbsRegularizerSetImage(*r, size.width, size.height));
  if (e->penalty) BLAME("--penalty", IbsRegularizerSetPenalty(*r, 0, e->penalty));
  PetscCall(IbsRegularizerSetNoise(*r, noise));
  PetscCall(IbsRegularizerSetNorm(*r, e->norm));
  PetscCall(IbsRegularizerSetSearch(*r, e->range[0], e->range[1], e->samples));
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
      run_warn(run, "%s, %s: %s (%s)", c->label, method, choice->doubt, choice->status);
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

static PetscErrorCode compare(Run *run, const Cases *cases, const Case *c, const Experiment *e) {
  Bench bench = {.c = c};
  Vec clean;
  run_phase(run, "regularize");
  PetscCall(case_get_system(c, &bench.system));
  PetscCall(MatCreateVecs(bench.system.A, &bench.f, &clean));
  PetscCall(VecCopy(bench.system.b, clean));
  PetscCall(case_prepare(cases, c, &bench.system));
  PetscCall(create_regularizer(cases, c, e, cases->noise.level[0], &bench.regularizer));
  PetscCall(solve_draw(run, e, &bench, 0));
  if (e->images) PetscCall(gallery_add(run, c, e->methods, e->images));
  run_phase(run, "diagnose");
  if (c->finest)
    BLAME(c->label, diagnostics_add(run, &e->diagnostics, c, bench.regularizer, bench.f));
  run_phase(run, "regularize");
  PetscCall(solve_later_draws(run, e, &bench, clean));
  PetscCall(VecDestroy(&clean));
  PetscCall(VecDestroy(&bench.f));
  return IbsRegularizerDestroy(&bench.regularizer);
}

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

/* The diagnostics of Tikhonov's methods and of the truncations need A's SVD, even where the method
 * itself does not. */
static PetscErrorCode check_diagnostics(IbsRegularizer r) {
  BLAME("the diagnostics, which --no-diagnostics skips", IbsRegularizerCheck(r, "tsvd:1"));
  return 0;
}

/* The least noise is the likeliest to be refused, since zero stands for an unknown level. */
static PetscErrorCode check_case(Run *run, const Cases *cases, const Case *c, const Experiment *e) {
  IbsRegularizer r = NULL;
  double noise = INFINITY;
  for (int l = 0; l < cases->noise.levels; l++) noise = fmin(noise, cases->noise.level[l]);
  PetscErrorCode refused = create_regularizer(cases, c, e, noise, &r);
  if (!refused && diagnostics_method(run, cases, e->methods)) refused = check_diagnostics(r);
  PetscCall(IbsRegularizerDestroy(&r));
  return refused;
}

/* The methods are checked on each system, or on the cases with the fewest points and the most. */
static PetscErrorCode check_methods(Run *run, const Cases *cases, const Experiment *e) {
  const Case *end = cases->item + cases->count, *coarsest = cases->item, *finest = cases->item;
  for (const Case *c = cases->item; cases->immersed && c < end; c++) {
    if (c->points->count < coarsest->points->count) coarsest = c;
    if (c->points->count > finest->points->count) finest = c;
  }
  for (const Case *c = cases->item; c < end; c++)
    if (!cases->immersed || c == coarsest || c == finest) PetscCall(check_case(run, cases, c, e));
  return 0;
}

static void print_errors(Run *run, const Cases *cases, const Experiment *e) {
  table_explain(e->errors, "parameter: lambda or a count; err_: relative errors, with f2 in the "
                           "2-norm; change_F: from the first method's integral");
  table_print_where(e->errors,
                    cases_columns(run, cases,
                                  "h,method,parameter,status,err_f,err_f2,err_F,change_F,residual,"
                                  "seconds"),
                    "h", cases->finest);
}

static void create_solutions(Run *run, const Cases *cases, Experiment *e) {
  e->solutions = table_create(run, "solutions.csv", "kernel,h,method,k,arc,f,f_exact,spacing");
  e->figure = figure_create(run, "solutions", "solutions.gp");
  figure_number(e->figure, "methods", e->methods.count);
  figure_number(e->figure, "has_exact", cases->has_exact);
  figure_text(e->figure, "along", cases->arc_label);
}

static PetscErrorCode run_regularize(Run *run) {
  Experiment e = {0};
  Cases cases;
  failure_offer(remedies);
  PetscCall(cases_read_ensemble(run, &cases));
  PetscCall(read_experiment(run, &cases, &e));
  PetscCall(check_methods(run, &cases, &e));
  PetscCall(run_start(run));
  e.errors = table_create(
      run, "errors.csv",
      "kernel,h,method,parameter,status,err_f,err_F,residual,seconds,F,change_F,spacing,"
      "err_f2,noise,seed");
  if (!e.images) create_solutions(run, &cases, &e);
  diagnostics_create(run, &cases, e.methods, e.error_column, &e.diagnostics);
  for (Case *c = cases.item; c < cases.item + cases.count; c++) {
    PetscCall(compare(run, &cases, c, &e));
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
               problem_options, ensemble_options, system_options, output_options},
    .run = run_regularize};
