#include "filter/columns.h"

#include "output/table.h"

/* In the same case if it can be found so; `columns` if there is none. */
static PetscInt find(const IbsStressFileInfo *file, const char *name) {
  PetscInt found = file->columns;
  for (PetscInt c = file->columns - 1; c >= 0; c--)
    if (strcmp(file->name[c], name) == 0 ||
        (found == file->columns && strcasecmp(file->name[c], name) == 0))
      found = c;
  return found;
}

static PetscErrorCode choose_named(Run *run, List names, Columns *columns) {
  for (int i = 0; i < names.count; i++) {
    const char *nearest = NULL;
    for (PetscInt other = 0; other < columns->file->columns; other++)
      nearest = IbsTextNearer(names.item[i], nearest, columns->file->name[other]);
    columns->index[columns->count] = find(columns->file, names.item[i]);
    REQUIRE(columns->index[columns->count++] < columns->file->columns,
            "--columns: %s has no column '%s'; did you mean '%s'?", run->arguments->operand,
            names.item[i], nearest);
  }
  return 0;
}

static bool is_filtered(const char *name) {
  return strlen(name) > strlen("_filtered") &&
         strcmp(name + strlen(name) - strlen("_filtered"), "_filtered") == 0;
}

/* A column that a result's name would hide is kept under another. */
static void name_columns(Run *run, Columns *columns) {
  const PetscInt width = columns->file->columns;
  columns->header = run_allocate(run, (size_t)width + columns->count, sizeof *columns->header);
  for (PetscInt i = 0; i < width; i++)
    columns->header[i] = run_format(run, "%s", columns->file->name[i]);
  for (int i = 0; i < columns->count; i++) {
    const char *name = columns->header[width + i] =
        run_format(run, "%s_filtered", columns->file->name[columns->index[i]]);
    const PetscInt clash = find(columns->file, name);
    if (clash == width) continue;
    columns->header[clash] = run_format(run, "%s_input", name);
    run_warn(run, "the file has a column %s already; it is kept as %s", name,
             columns->header[clash]);
  }
}

PetscErrorCode columns_choose(Run *run, IbsStressFile file, bool staggered, Columns *columns) {
  List names = {0};
  *columns = (Columns){0};
  PetscCall(IbsStressFileGetInfo(file, &columns->file));
  PetscCall(option_list(run, "columns", &names));
  if (!names.count && staggered && find(columns->file, "fx") < columns->file->columns &&
      find(columns->file, "fy") < columns->file->columns)
    names = split(run, "fx,fy");
  columns->index =
      run_allocate(run, (size_t)columns->file->columns + names.count, sizeof *columns->index);
  PetscCall(choose_named(run, names, columns));
  for (PetscInt i = 0; i < columns->file->columns && !names.count; i++)
    if (columns->file->is_value[i] && !is_filtered(columns->file->name[i]))
      columns->index[columns->count++] = i;
  REQUIRE(columns->count,
          "%s has no column of values beside x and y; add one, or name it in --columns",
          run->arguments->operand);
  REQUIRE(!staggered || columns->count == 2,
          "--staggered needs two columns, not %d; name the x and y components in --columns",
          columns->count);
  columns->named = names.count > 0 || staggered;
  return 0;
}

/* Whatever its name, a first column that counts 1, 2, 3, ... in whole numbers numbers the points.
 */
static bool numbers_points(const Columns *columns, const IbsStressLevel *level) {
  for (size_t k = 0; k < (size_t)level->count; k++) {
    const size_t cell = k * columns->file->columns;
    if (level->number[cell] != level->number[0] + (double)k || strpbrk(level->text[cell], ".,eE"))
      return false;
  }
  return true;
}

void columns_settle(Run *run, const IbsStressLevel *level, Columns *columns) {
  if (!columns->named && columns->count > 1 && columns->index[0] == 0 &&
      numbers_points(columns, level)) {
    columns->index++;
    columns->count--;
  }
  name_columns(run, columns);
}

void columns_write_headers(const Columns *columns, FILE *filtered, FILE *integrals) {
  for (PetscInt i = 0; i < columns->file->columns + columns->count; i++) {
    write_csv_text(filtered, columns->header[i]);
    (void)fputc(i + 1 < columns->file->columns + columns->count ? ',' : '\n', filtered);
  }
  (void)fputs("level,t,column,before,after,change\n", integrals);
}

/* Cells keep their digits, unless they have a decimal comma or the like. */
void columns_write_level(const Columns *columns, const IbsStressLevel *level, const double *values,
                         FILE *file) {
  char text[32];
  for (size_t k = 0, cell = 0; k < (size_t)level->count; k++) {
    for (PetscInt i = 0; i < columns->file->columns; i++, cell++) {
      const char *own = level->text[cell];
      const bool plain =
          isnan(level->number[cell]) ||
          (!own[strspn(own, "0123456789.eE+-")] && (strpbrk(own, "eE") || !strpbrk(own + 1, "+-")));
      if (!plain) format_number(level->number[cell], text);
      write_csv_text(file, plain ? own : text);
      (void)fputc(',', file);
    }
    for (int i = 0; i < columns->count; i++) {
      format_number(values[(size_t)i * level->count + k], text);
      (void)fputs(text, file);
      (void)fputc(i + 1 < columns->count ? ',' : '\n', file);
    }
  }
}

void columns_write_integrals(const Columns *columns, long level, double t, const double *integrals,
                             FILE *file) {
  char time[32] = "", text[3][32];
  if (!isnan(t)) format_number(t, time);
  for (int i = 0; i < columns->count; i++, integrals += 2) {
    format_number(integrals[0], text[0]);
    format_number(integrals[1], text[1]);
    format_number(integrals[1] - integrals[0], text[2]);
    (void)fprintf(file, "%ld,%s,", level, time);
    write_csv_text(file, columns->header[columns->index[i]]);
    (void)fprintf(file, ",%s,%s,%s\n", text[0], text[1], text[2]);
  }
}

void columns_print_integrals(Run *run, const Columns *columns, long levels,
                             const double *integrals) {
  int width = (int)strlen("column");
  for (int i = 0; i < columns->count; i++)
    width = PetscMax(width, (int)strlen(columns->header[columns->index[i]]));
  run_say(run, "The integral of each column%s:\n%-*s  %14s  %14s  %9s\n",
          levels > 1 ? run_format(run, ", at the last of %ld time levels", levels) : "", width,
          "column", "before", "after", "change");
  for (int i = 0; i < columns->count; i++, integrals += 2)
    run_say(run, "%-*s  %14.8g  %14.8g  %9.1e\n", width, columns->header[columns->index[i]],
            integrals[0], integrals[1], integrals[1] - integrals[0]);
  run_say(run, "\n");
}
