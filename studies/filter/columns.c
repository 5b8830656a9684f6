/* Choosing the columns to filter, from --columns or from what the file holds. */
#include "filter/columns.h"

enum { ABSENT = -1 };

static const char suffix[] = "_filtered";

/* The column of this name, in the same case if there is one. */
static PetscInt find(const IbsStressFileInfo *file, const char *name) {
  for (PetscInt c = 0; c < file->columns; c++)
    if (strcmp(file->name[c], name) == 0) return c;
  for (PetscInt c = file->columns - 1; c >= 0; c--)
    if (strcasecmp(file->name[c], name) == 0) return c;
  return ABSENT;
}

/* What to tell a user whose name is not in the file: a near one, or else those that are. */
static const char *advise(Run *run, const IbsStressFileInfo *file, const char *typed) {
  enum { MOST_LISTED = 20 };
  const char *nearest = NULL, *list = "";
  for (PetscInt c = 0; c < file->columns; c++)
    if (*file->name[c] && IbsTextIsNear(typed, file->name[c]))
      nearest = IbsTextNearer(typed, nearest, file->name[c]);
  if (nearest) return run_format(run, "did you mean '%s'?", nearest);
  for (PetscInt c = 0; c < PetscMin(file->columns, MOST_LISTED); c++)
    if (*file->name[c]) list = run_format(run, "%s%s%.40s", list, *list ? ", " : "", file->name[c]);
  return run_format(run, "use one of %s%s", list, file->columns > MOST_LISTED ? ", ..." : "");
}

static PetscErrorCode choose_named(Run *run, List names, Columns *columns) {
  for (int i = 0; i < names.count; i++) {
    const PetscInt column = find(columns->file, names.item[i]);
    REQUIRE(column != ABSENT, "--columns: %s has no column '%s'; %s", run->arguments->operand,
            names.item[i], advise(run, columns->file, names.item[i]));
    columns->index[columns->count++] = column;
  }
  return 0;
}

/* Whether a column is the result of an earlier run. */
static bool is_filtered(const char *name) {
  const size_t length = strlen(name);
  return length > strlen(suffix) && strcmp(name + length - strlen(suffix), suffix) == 0;
}

static void choose_values(Columns *columns) {
  const IbsStressFileInfo *file = columns->file;
  for (PetscInt c = 0; c < file->columns; c++)
    if (file->is_value[c] && !is_filtered(file->name[c])) columns->index[columns->count++] = c;
}

PetscErrorCode columns_choose(Run *run, IbsStressFile file, bool staggered, Columns *columns) {
  const IbsStressFileInfo *info;
  List names = {0};
  PetscCall(IbsStressFileGetInfo(file, &info));
  PetscCall(option_list(run, "columns", &names));
  if (!names.count && staggered && find(info, "fx") != ABSENT && find(info, "fy") != ABSENT)
    names = split(run, info->dimension == 3 && find(info, "fz") != ABSENT ? "fx,fy,fz" : "fx,fy");
  *columns = (Columns){
      .file = info,
      .index = run_allocate(run, (size_t)info->columns + names.count, sizeof *columns->index),
      .named = names.count > 0 || staggered};
  PetscCall(choose_named(run, names, columns));
  if (!names.count) choose_values(columns);
  REQUIRE(columns->count, "%s has no column of values beside %s; add one, or name it in --columns",
          run->arguments->operand, info->dimension == 3 ? "x, y, z and the area" : "x and y");
  return 0;
}

/* Whatever its name, a first column that counts by one in whole numbers numbers the points. */
static bool numbers_points(const Columns *columns, const IbsStressLevel *level) {
  for (size_t k = 0; k < (size_t)level->count; k++) {
    const size_t cell = k * columns->file->columns;
    if (level->number[cell] != level->number[0] + (double)k || strpbrk(level->text[cell], ".,eE"))
      return false;
  }
  return true;
}

/* A column that a result's name would hide is kept under another. */
static void name_columns(Run *run, Columns *columns) {
  const IbsStressFileInfo *file = columns->file;
  const char **header = run_allocate(run, (size_t)file->columns + columns->count, sizeof *header);
  for (PetscInt c = 0; c < file->columns; c++) header[c] = run_format(run, "%s", file->name[c]);
  for (int i = 0; i < columns->count; i++) {
    const char *name = run_format(run, "%s%s", file->name[columns->index[i]], suffix);
    const PetscInt clash = find(file, name);
    header[file->columns + i] = name;
    if (clash == ABSENT) continue;
    header[clash] = run_format(run, "%s_input", name);
    run_warn(run, "the file has a column %s already; it is kept as %s", name, header[clash]);
  }
  columns->header = header;
}

/* The reader has not checked a column that was chosen after the level was read. */
static PetscErrorCode require_numbers(Run *run, const IbsStressLevel *level,
                                      const Columns *columns) {
  for (int i = 0; i < columns->count; i++)
    for (PetscInt k = 0; k < level->count; k++)
      REQUIRE(isfinite(columns_value(columns, level, i, k)),
              "%s: %.40s is not a finite number in row %d of the points", run->arguments->operand,
              columns->file->name[columns->index[i]], (int)k + 1);
  return 0;
}

PetscErrorCode columns_settle(Run *run, const IbsStressLevel *level, bool staggered,
                              Columns *columns) {
  REQUIRE(!staggered || columns->count == columns->file->dimension,
          "--staggered needs %s columns, not %d; name the %s components in --columns",
          level->z ? "three" : "two", columns->count, level->z ? "x, y and z" : "x and y");
  PetscCall(require_numbers(run, level, columns));
  if (!columns->named && columns->count > 1 && columns->index[0] == 0 &&
      numbers_points(columns, level)) {
    columns->index++;
    columns->count--;
  }
  name_columns(run, columns);
  return 0;
}
