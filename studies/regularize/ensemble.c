#include "regularize/ensemble.h"

#include "output/figure.h"
#include "output/table.h"

#include <gsl/gsl_sort.h>
#include <gsl/gsl_statistics.h>

const Option ensemble_options[] = {
    {.name = "problem",
     .placeholder = "LIST",
     .help = "problems from those below, each NAME or NAME:N, with N points [128]"},
    {.name = "noise",
     .placeholder = "LIST",
     .help = "levels of white noise e to add to b, each as |e| / |b|"},
    {.name = "seeds",
     .placeholder = "N",
     .help = "draw each level of noise N times, from --seed on, and report the statistics [1]"},
    {0}};

/* In place of a case or a level of noise, this pools them all. */
enum { ALL = -1 };

int ensemble_draws(const Cases *cases) {
  return cases->noise.levels * (int)cases->noise.seeds;
}

static bool has_several_problems(const Cases *cases) {
  return !cases->immersed && cases->count > 1;
}

bool ensemble_is_wanted(const Run *run, const Cases *cases) {
  return option_given(run, "seeds") || cases->noise.levels > 1 || has_several_problems(cases);
}

Outcome *ensemble_outcomes(const Ensemble *e, const Case *c, int draw) {
  return &e->outcomes[((c - e->cases->item) * ensemble_draws(e->cases) + draw) * e->methods.count];
}

/* The runs of one method that a row of the table describes. Each array is sorted. */
typedef struct {
  size_t runs, warned, over_ten;
  double *error, *ratio;
} Group;

static void gather(const Ensemble *e, int which_case, int level, int method, Group *group) {
  *group = (Group){.error = group->error, .ratio = group->ratio};
  for (int c = 0; c < e->cases->count; c++) {
    if (which_case != ALL && c != which_case) continue;
    for (int draw = 0; draw < ensemble_draws(e->cases); draw++) {
      if (level != ALL && draw / e->cases->noise.seeds != level) continue;
      const Outcome *outcome = &ensemble_outcomes(e, &e->cases->item[c], draw)[method];
      const double ratio = outcome->error == outcome->best ? 1 : outcome->error / outcome->best;
      group->error[group->runs] = outcome->error;
      group->ratio[group->runs++] = ratio;
      group->warned += outcome->warned;
      group->over_ten += ratio > 10;
    }
  }
  gsl_sort(group->error, 1, group->runs);
  gsl_sort(group->ratio, 1, group->runs);
}

/* It interpolates between neighbours in rank, as NumPy's does. */
static double quantile(const Group *group, const double *sorted, double share) {
  if (share == 1) return sorted[group->runs - 1];
  return gsl_stats_quantile_from_sorted_data(sorted, 1, group->runs, share);
}

/* The p of median error ~ noise^p, over the levels above zero. */
static PetscErrorCode fit_rate(Run *run, const Ensemble *e, int which_case, int method,
                               Group *group, double *rate) {
  const Noise *noise = &e->cases->noise;
  double *level = run_allocate(run, 2 * (size_t)noise->levels, sizeof *level);
  double *median = level + noise->levels;
  int count = 0;
  for (int l = 0; l < noise->levels; l++) {
    if (noise->level[l] == 0) continue;
    gather(e, which_case, l, method, group);
    level[count] = noise->level[l];
    median[count++] = quantile(group, group->error, 0.5);
  }
  *rate = NAN;
  return count > 1 ? IbsFitOrder(count, level, median, rate) : 0;
}

static void add_statistics(Table *table, const Group *group) {
  const double *sorted[] = {group->error, group->ratio}, runs = (double)group->runs;
  TABLE_NUMBERS(table, runs);
  for (int i = 0; i < LENGTH(sorted); i++)
    TABLE_NUMBERS(table, quantile(group, sorted[i], 0.5), quantile(group, sorted[i], 0.9),
                  quantile(group, sorted[i], 1));
  TABLE_NUMBERS(table, isnan(group->ratio[0]) ? NAN : (double)group->over_ten / runs,
                (double)group->warned / runs);
  for (int i = 0; i < LENGTH(sorted); i++)
    TABLE_NUMBERS(table, quantile(group, sorted[i], 0.1), quantile(group, sorted[i], 0.25),
                  quantile(group, sorted[i], 0.75));
}

/* Adds a row for each method at one level. */
static void add_rows(const Ensemble *e, int which_case, int level, const double *rates,
                     Group *group, Table *table) {
  static const Case pooled = {.kernel = "all", .h = NAN, .spacing = NAN};
  const Case *c = which_case == ALL ? &pooled : &e->cases->item[which_case];
  for (int m = 0; m < e->methods.count; m++) {
    gather(e, which_case, level, m, group);
    table_text(table, c->kernel);
    TABLE_NUMBERS(table, c->h, level == ALL ? NAN : e->cases->noise.level[level]);
    table_text(table, e->methods.item[m]);
    add_statistics(table, group);
    TABLE_NUMBERS(table, rates[m], c->spacing);
  }
}

/* The pooled problems end with rows that pool the levels too. */
static PetscErrorCode add_case(Run *run, const Ensemble *e, int which_case, Group *group,
                               Table *table) {
  const int levels = e->cases->noise.levels;
  double *rates = run_allocate(run, (size_t)e->methods.count, sizeof *rates);
  for (int m = 0; m < e->methods.count; m++)
    PetscCall(fit_rate(run, e, which_case, m, group, &rates[m]));
  for (int l = 0; l < levels; l++) add_rows(e, which_case, l, rates, group, table);
  if (which_case == ALL && levels > 1) add_rows(e, ALL, ALL, rates, group, table);
  return 0;
}

/* Each figure has a panel for every case on the finest grid, and one for the pooled problems. */
static void draw(Run *run, const Ensemble *e, const char *name, const char *script) {
  const Cases *cases = e->cases;
  const int rows = cases->noise.levels * e->methods.count;
  Figure *figure = figure_create(run, name, script);
  figure_text(figure, "kind", name);
  figure_text(figure, "error_norm", e->norm);
  for (int c = 0; c < cases->count + has_several_problems(cases); c++) {
    if (c < cases->count && !cases->item[c].finest) continue;
    figure_series(figure, (Series){.name = c < cases->count ? cases->item[c].label : "all",
                                   .first = c * rows,
                                   .last = (c + 1) * rows - 1});
    figure_series_number(figure, "methods", e->methods.count);
  }
}

static bool has_ratios(const Ensemble *e) {
  for (int m = 0; m < e->methods.count; m++)
    if (isfinite(e->outcomes[m].best)) return true;
  return false;
}

/* Of several problems the summary shows only the pooled rows, and of several grids the finest. */
static void summarize(Run *run, const Ensemble *e, Table *table, int first_shown) {
  table_explain(table,
                run_format(run,
                           "err_f%s over the runs; ratio_: over the method's own best; "
                           "over_10, warned: shares of the runs; rate: p in median ~ noise^p",
                           strcmp(e->norm, "2") == 0 ? "2" : ""));
  table_print_from(table,
                   cases_columns(run, e->cases,
                                 "h,noise,method,runs,median,p90,ratio_median,ratio_p90,over_10,"
                                 "warned,rate"),
                   first_shown, "h", e->cases->finest);
}

/* One warning for each method stands for those of all its runs. */
static void warn(Run *run, const Ensemble *e, Group *group) {
  for (int m = 0; m < e->methods.count; m++) {
    gather(e, ALL, ALL, m, group);
    if (group->warned)
      run_warn(run, "%s: the status is not 'ok' in %zu of %zu runs; errors.csv has each",
               e->methods.item[m], group->warned, group->runs);
  }
}

PetscErrorCode ensemble_report(Run *run, const Ensemble *e) {
  const Cases *cases = e->cases;
  const size_t most = (size_t)cases->count * ensemble_draws(cases);
  Group group = {.error = run_allocate(run, most, sizeof(double)),
                 .ratio = run_allocate(run, most, sizeof(double))};
  Table *table = table_create(run, "ensemble.csv",
                              "kernel,h,noise,method,runs,median,p90,worst,ratio_median,ratio_p90,"
                              "ratio_worst,over_10,warned,p10,p25,p75,ratio_p10,ratio_p25,"
                              "ratio_p75,rate,spacing");
  int first_shown = 0, positive_levels = 0;
  for (int c = 0; c < cases->count; c++) PetscCall(add_case(run, e, c, &group, table));
  if (has_several_problems(cases)) {
    PetscCall(add_case(run, e, ALL, &group, table));
    first_shown = table_rows(table) - e->methods.count;
  }
  for (int l = 0; l < cases->noise.levels; l++) positive_levels += cases->noise.level[l] > 0;
  draw(run, e, "ensemble", "ensemble.gp");
  if (has_ratios(e)) draw(run, e, "ratios", "ensemble.gp");
  if (positive_levels > 1) draw(run, e, "noise", "noise.gp");
  warn(run, e, &group);
  summarize(run, e, table, first_shown);
  return 0;
}
