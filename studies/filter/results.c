/* The user's table with the filtered columns beside it, their integrals, and their figure. */
#include "filter/results.h"

#include "cases/kernels.h"
#include "output/figure.h"
#include "output/table.h"

enum { MOST_PANELS = 6 };

static void write_number(FILE *file, double number) {
  char text[32];
  format_number(number, text);
  (void)fputs(text, file);
}

void results_write_headers(const Columns *columns, const Tables *tables) {
  const PetscInt width = columns->file->columns + columns->count;
  for (PetscInt c = 0; c < width; c++) {
    write_csv_text(tables->filtered, columns->header[c]);
    (void)fputc(c + 1 < width ? ',' : '\n', tables->filtered);
  }
  (void)fputs("level,t,column,before,after,change,passes\n", tables->integrals);
}

/* Whether any program would read this number: it has no decimal comma, and no Fortran exponent. */
static bool is_plain_number(const char *text) {
  if (text[strspn(text, "0123456789.eE+-")]) return false;
  return strpbrk(text, "eE") || !strpbrk(text + 1, "+-");
}

/* A cell keeps the user's own digits where it can. */
static void copy_cell(const IbsStressLevel *level, size_t cell, FILE *file) {
  if (isnan(level->number[cell]) || is_plain_number(level->text[cell])) {
    write_csv_text(file, level->text[cell]);
  } else {
    write_number(file, level->number[cell]);
  }
}

static void write_rows(const Columns *columns, const IbsStressLevel *level, const double *values,
                       FILE *file) {
  const size_t width = (size_t)columns->file->columns;
  for (size_t k = 0; k < (size_t)level->count; k++) {
    for (size_t c = 0; c < width; c++) {
      copy_cell(level, k * width + c, file);
      (void)fputc(',', file);
    }
    for (int i = 0; i < columns->count; i++) {
      write_number(file, values[(size_t)i * level->count + k]);
      (void)fputc(i + 1 < columns->count ? ',' : '\n', file);
    }
  }
}

static void write_integrals(const Columns *columns, double t, const Result *result, FILE *file) {
  char time[32] = "", before[32], after[32], change[32];
  if (!isnan(t)) format_number(t, time);
  for (int i = 0; i < columns->count; i++) {
    const Integral *integral = &result->integrals[i];
    format_number(integral->before, before);
    format_number(integral->after, after);
    format_number(integral->after - integral->before, change);
    (void)fprintf(file, "%ld,%s,", result->number, time);
    write_csv_text(file, columns_name(columns, i));
    (void)fprintf(file, ",%s,%s,%s,%d\n", before, after, change, (int)result->passes);
  }
}

void results_write_level(const Columns *columns, const IbsStressLevel *level, const Result *result,
                         const Tables *tables) {
  write_rows(columns, level, result->values, tables->filtered);
  write_integrals(columns, level->t, result, tables->integrals);
}

void results_draw(Run *run, const Columns *columns, const IbsStressLevel *level,
                  const Result *result, const char *kernel) {
  const int style = kernel_styles(run, (List){.count = 1, .item = &kernel})[0];
  const int count = (int)level->count;
  Table *table = table_create(run, "profile.csv", "column,k,raw,filtered");
  Figure *figure = figure_create(run, "profile", "profile.gp");
  figure_text(figure, "body", basename(run->arguments->operand));
  figure_text(figure, "kernel", kernel);
  figure_text(figure, "moment", isnan(level->t) ? "" : run_format(run, "t = %g", level->t));
  for (int i = 0; i < PetscMin(columns->count, MOST_PANELS); i++) {
    const double *filtered = result->values + (size_t)i * count;
    for (int k = 0; k < count; k++) {
      const PetscInt row = level->order[k];
      TABLE_NUMBERS(table, columns->index[i] + 1, k, columns_value(columns, level, i, row),
                    filtered[row]);
    }
    figure_series(figure, (Series){.name = columns_name(columns, i),
                                   .style = style,
                                   .first = i * count,
                                   .last = (i + 1) * count - 1});
  }
}

void results_print(Run *run, const Columns *columns, long levels, const Integral integrals[]) {
  const char *when = levels > 1 ? run_format(run, ", at the last of %ld time levels", levels) : "";
  int width = (int)strlen("column");
  for (int i = 0; i < columns->count; i++)
    width = PetscMax(width, (int)strlen(columns_name(columns, i)));
  run_say(run, "The integral of each column%s:\n", when);
  run_say(run, "%-*s  %14s  %14s  %9s\n", width, "column", "before", "after", "change");
  for (int i = 0; i < columns->count; i++)
    run_say(run, "%-*s  %14.8g  %14.8g  %9.1e\n", width, columns_name(columns, i),
            integrals[i].before, integrals[i].after, integrals[i].after - integrals[i].before);
  run_say(run, "(the sum of each value times its ds, before and after the filter)\n\n");
}
