#include "filter/results.h"

#include "cases/kernels.h"
#include "output/figure.h"
#include "output/table.h"

static Figure *create_figure(Run *run, const Result *result, const char *name, const char *script) {
  const double t = result->level->t;
  Figure *figure = figure_create(run, name, script);
  figure_text(figure, "body", basename(run->arguments->operand));
  figure_text(figure, "moment", isnan(t) ? "" : run_format(run, "t = %g", t));
  return figure;
}

/* Adds the rows of one column by one method, and returns them as a series with no name or style. */
static Series tabulate(const Result *result, const Method *method, int i, Table *table) {
  const IbsStressLevel *level = result->level;
  const int first = table_rows(table), count = (int)level->count;
  for (int k = 0; k < count; k++) {
    TABLE_NUMBERS(table, result->columns->index[i] + 1, k,
                  columns_value(result->columns, level, i, level->order[k]),
                  method->values[(size_t)i * count + k]);
    table_text(table, method->label);
  }
  return (Series){.first = first, .last = first + count - 1};
}

void results_draw(Run *run, const Result *result, const char *kernel) {
  const Methods *methods = result->methods;
  const int drawn = PetscMin(result->columns->count, MOST_COLUMNS_DRAWN);
  const int style = kernel_styles(run, (List){.count = 1, .item = &kernel})[0];
  Table *table = table_create(run, "profile.csv", "column,k,raw,filtered,method");
  Figure *profile = create_figure(run, result, "profile", "profile.gp");
  Figure *comparison =
      methods->count > 1 ? create_figure(run, result, "methods", "profile_methods.gp") : NULL;
  figure_text(profile, "kernel", methods->item[0].passes ? kernel : methods->item[0].label);
  if (comparison) figure_number(comparison, "columns", drawn);
  for (int m = 0; m < methods->count; m++) {
    for (int i = 0; i < drawn; i++) {
      Series series = tabulate(result, &methods->item[m], i, table);
      series.name = columns_name(result->columns, i);
      series.style = style;
      if (m == 0) figure_series(profile, series);
      series.name = run_format(run, "%s, %s", series.name, methods->item[m].label);
      if (comparison) figure_series(comparison, series);
    }
  }
}

static void print_choices(Run *run, const Columns *columns, const Methods *methods, int width,
                          const char *when) {
  run_say(run, "The parameter of each method%s:\n", when);
  run_say(run, "%-*s  %-20s  %9s  %s\n", width, "column", "method", "parameter", "status");
  for (const Method *method = methods->item; method < methods->item + methods->count; method++) {
    for (int i = 0; i < columns->count; i++) {
      const Outcome *outcome = &method->outcomes[i];
      run_say(run, "%-*s  %-20s  %9s  %s\n", width, columns_name(columns, i), method->label,
              isnan(outcome->parameter) ? "" : run_format(run, "%.3g", outcome->parameter),
              outcome->status);
    }
  }
  run_say(run, "(lambda, or a count of passes)\n\n");
}

void results_print(Run *run, const Columns *columns, const Methods *methods, long levels) {
  const Method *first = &methods->item[0];
  const char *when = levels > 1 ? run_format(run, ", at the last of %ld time levels", levels) : "";
  int width = (int)strlen("column");
  for (int i = 0; i < columns->count; i++)
    width = PetscMax(width, (int)strlen(columns_name(columns, i)));
  if (option_given(run, "method")) {
    print_choices(run, columns, methods, width, when);
  } else if (first->chooses_passes) {
    run_say(run, "Passes chosen for the last time level: %d\n\n", (int)first->passes);
  }
  run_say(run, "The integral of each column%s:\n", when);
  run_say(run, "%-*s  %14s  %14s  %9s\n", width, "column", "before", "after", "change");
  for (int i = 0; i < columns->count; i++) {
    const Outcome *outcome = &first->outcomes[i];
    run_say(run, "%-*s  %14.8g  %14.8g  %9.1e\n", width, columns_name(columns, i), outcome->before,
            outcome->after, outcome->after - outcome->before);
  }
  run_say(run, "(the sum of each value times its ds, before and after the filter)\n\n");
}
