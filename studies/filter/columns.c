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

static PetscErrorCode choose_named(Run *run, List names, Columns *c) {
  for (int i = 0; i < names.count; i++) {
    const char *nearest = NULL;
    for (PetscInt other = 0; other < c->file->columns; other++)
      nearest = IbsTextNearer(names.item[i], nearest, c->file->name[other]);
    c->index[c->count] = find(c->file, names.item[i]);
    REQUIRE(c->index[c->count++] < c->file->columns,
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
static void name_columns(Run *run, Columns *c) {
  const PetscInt width = c->file->columns;
  c->header = run_allocate(run, (size_t)width + c->count, sizeof *c->header);
  for (PetscInt i = 0; i < width; i++) c->header[i] = run_format(run, "%s", c->file->name[i]);
  for (int i = 0; i < c->count; i++) {
    const char *name = c->header[width + i] =
        run_format(run, "%s_filtered", c->file->name[c->index[i]]);
    const PetscInt clash = find(c->file, name);
    if (clash == width) continue;
    c->header[clash] = run_format(run, "%s_input", name);
    run_warn(run, "the file has a column %s already; it is kept as %s", name, c->header[clash]);
  }
}

PetscErrorCode columns_choose(Run *run, IbsStressFile file, bool staggered, Columns *c) {
  List names = {0};
  *c = (Columns){0};
  PetscCall(IbsStressFileGetInfo(file, &c->file));
  PetscCall(option_list(run, "columns", &names));
  if (!names.count && staggered && find(c->file, "fx") < c->file->columns &&
      find(c->file, "fy") < c->file->columns)
    names = split(run, "fx,fy");
  c->index = run_allocate(run, (size_t)c->file->columns + names.count, sizeof *c->index);
  PetscCall(choose_named(run, names, c));
  for (PetscInt i = 0; i < c->file->columns && !names.count; i++)
    if (c->file->is_value[i] && !is_filtered(c->file->name[i])) c->index[c->count++] = i;
  REQUIRE(c->count, "%s has no column of values beside x and y; add one, or name it in --columns",
          run->arguments->operand);
  REQUIRE(!staggered || c->count == 2,
          "--staggered needs two columns, not %d; name the x and y components in --columns",
          c->count);
  c->named = names.count > 0 || staggered;
  return 0;
}

/* Whatever its name, a first column that counts 1, 2, 3, ... in whole numbers numbers the points.
 */
static bool numbers_points(const Columns *c, const IbsStressLevel *level) {
  for (size_t k = 0; k < (size_t)level->count; k++) {
    const size_t cell = k * c->file->columns;
    if (level->number[cell] != level->number[0] + (double)k || strpbrk(level->text[cell], ".,eE"))
      return false;
  }
  return true;
}

void columns_settle(Run *run, const IbsStressLevel *level, Columns *c) {
  if (!c->named && c->count > 1 && c->index[0] == 0 && numbers_points(c, level)) {
    c->index++;
    c->count--;
  }
  name_columns(run, c);
}

void columns_write_headers(const Columns *c, FILE *filtered, FILE *integrals) {
  for (PetscInt i = 0; i < c->file->columns + c->count; i++) {
    write_csv_text(filtered, c->header[i]);
    (void)fputc(i + 1 < c->file->columns + c->count ? ',' : '\n', filtered);
  }
  (void)fputs("level,t,column,before,after,change\n", integrals);
}

/* Cells keep their digits, unless they have a decimal comma or the like. */
void columns_write_level(const Columns *c, const IbsStressLevel *level, const double *values,
                         FILE *file) {
  char text[32];
  for (size_t k = 0, cell = 0; k < (size_t)level->count; k++) {
    for (PetscInt i = 0; i < c->file->columns; i++, cell++) {
      const char *own = level->text[cell];
      const bool plain =
          isnan(level->number[cell]) ||
          (!own[strspn(own, "0123456789.eE+-")] && (strpbrk(own, "eE") || !strpbrk(own + 1, "+-")));
      if (!plain) format_number(level->number[cell], text);
      write_csv_text(file, plain ? own : text);
      (void)fputc(',', file);
    }
    for (int i = 0; i < c->count; i++) {
      format_number(values[(size_t)i * level->count + k], text);
      (void)fputs(text, file);
      (void)fputc(i + 1 < c->count ? ',' : '\n', file);
    }
  }
}

void columns_write_integrals(const Columns *c, long level, double t, const double *integrals,
                             FILE *file) {
  char time[32] = "", text[3][32];
  if (!isnan(t)) format_number(t, time);
  for (int i = 0; i < c->count; i++, integrals += 2) {
    format_number(integrals[0], text[0]);
    format_number(integrals[1], text[1]);
    format_number(integrals[1] - integrals[0], text[2]);
    (void)fprintf(file, "%ld,%s,", level, time);
    write_csv_text(file, c->header[c->index[i]]);
    (void)fprintf(file, ",%s,%s,%s\n", text[0], text[1], text[2]);
  }
}

void columns_print_integrals(Run *run, const Columns *c, long levels, const double *integrals) {
  int width = (int)strlen("column");
  for (int i = 0; i < c->count; i++) width = PetscMax(width, (int)strlen(c->header[c->index[i]]));
  run_say(run, "The integral of each column%s:\n%-*s  %14s  %14s  %9s\n",
          levels > 1 ? run_format(run, ", at the last of %ld time levels", levels) : "", width,
          "column", "before", "after", "change");
  for (int i = 0; i < c->count; i++, integrals += 2)
    run_say(run, "%-*s  %14.8g  %14.8g  %9.1e\n", width, c->header[c->index[i]], integrals[0],
            integrals[1], integrals[1] - integrals[0]);
  run_say(run, "\n");
}
