/* Reading a table of stresses, a time level at a time. */
#include "io/stresses/stresses.h"

#include "geometry/body.h"

enum { MOST_COLUMNS = 4096 };

static bool is_data(const IbsRow *row) {
  PetscInt like_numbers = 0;
  for (PetscInt c = 0; c < row->count; c++)
    like_numbers +=
        ibs_field_resembles_number(&row->field[c]) || row->field[c].kind == IBS_FIELD_NOT_FINITE;
  return like_numbers >= 2 && 2 * like_numbers > row->count;
}

/* A short row like "Step 12", with a word where the table has a number. */
static bool is_title(IbsStressFile f) {
  if (f->row->numbers != 1 || f->row->count >= f->header.count) return false;
  const IbsRole role = ibs_role_of(f->header.names[0]);
  return role != IBS_ROLE_BODY && role != IBS_ROLE_KERNEL && role != IBS_ROLE_OTHER &&
         f->row->field[0].kind == IBS_FIELD_TEXT && !ibs_field_resembles_number(f->row->field);
}

/* A date may have a column of its own. */
static bool is_dated_note(IbsStressFile f) {
  for (PetscInt c = 0; c < f->row->count; c++)
    if (ibs_field_is_date(&f->row->field[c]) &&
        (f->row->numbers < 2 || c == f->header.column[0] || c == f->header.column[1]))
      return f->row->numbers < 3;
  return false;
}

/* With a header, a row is data if it is as wide and has numbers, or if either coordinate starts
 * like a number. */
static bool holds_point(IbsStressFile f) {
  if (f->table.sheet.columns) return f->row->count && f->row->field[0].kind != IBS_FIELD_TEXT;
  if (is_dated_note(f)) return false;
  if (f->row->count == f->header.count && f->row->numbers >= 2) return true;
  if (is_title(f)) return false;
  for (int axis = 0; axis < 2 && f->header.count; axis++) {
    const PetscInt c = f->header.column[axis];
    if (c < f->row->count && f->row->count > 1 && f->row->numbers > 0 &&
        ibs_field_resembles_number(&f->row->field[c]))
      return true;
  }
  return is_data(f->row) && (f->header.count || f->row->count >= 3);
}

/* Moves to the next row of data, past titles, blank lines and repeats of the header. */
static PetscErrorCode advance(IbsStressFile f, bool *set_off) {
  *set_off = false;
  do {
    PetscCall(ibs_table_next(&f->table, &f->row));
    *set_off |= f->row && !holds_point(f) && (f->row->count || f->row->comment);
  } while (f->row && !holds_point(f));
  return 0;
}

static PetscErrorCode invent_header(IbsStressFile f) {
  IbsRow names = {.count = f->row->count};
  char(*text)[24];
  PetscCall(PetscCalloc2(names.count, &names.field, names.count, &text));
  for (PetscInt c = 0; c < names.count; c++) {
    (void)snprintf(text[c], sizeof text[c], c < 2 ? (c ? "y" : "x") : "value%d", (int)c - 1);
    names.field[c].text = text[c];
  }
  PetscCall(ibs_header_set(&names, false, &f->header));
  return PetscFree2(names.field, text);
}

/* R gives the column of its row names no name. */
static PetscErrorCode name_row_names(IbsStressFile f) {
  IbsHeader old = f->header;
  IbsRow names = {0};
  f->header = (IbsHeader){0};
  for (PetscInt c = -1; c < old.count; c++)
    PetscCall(ibs_row_add(&names, (IbsField){.text = c < 0 ? "row" : old.names[c]}));
  PetscCall(ibs_header_set(&names, false, &f->header));
  PetscCall(PetscFree(names.field));
  return ibs_header_destroy(&old);
}

static PetscErrorCode find_header(IbsStressFile f) {
  const IbsLines *lines = &f->table.lines;
  PetscInt unnamed = 0; /* the count of words on the last line of text */
  long unnamed_line = 0;
  PetscCall(ibs_table_next(&f->table, &f->row));
  while (f->row && !holds_point(f)) {
    bool taken;
    PetscCall(ibs_header_consider(&f->table, &f->header, &taken));
    if (f->row->count && !f->row->numbers) unnamed = f->row->count, unnamed_line = lines->number;
    PetscCall(ibs_table_next(&f->table, &f->row));
  }
  IBS_REQUIRE(f->row, lines->comm, "%s holds no rows of x, y and values", lines->path);
  IBS_REQUIRE(f->header.count || !f->table.sheet.names, lines->comm,
              "%s has no variables called x and y; rename them", lines->path);
  IBS_REQUIRE(f->header.count || f->row->count >= 2, lines->comm,
              "%s has one column, and needs x, y and values", lines->path);
  IBS_REQUIRE(f->header.count || unnamed != f->row->count, lines->comm,
              "%s, line %ld: the header has no columns called x and y; rename them", lines->path,
              unnamed_line);
  IBS_REQUIRE_LINE(PetscMax(f->header.count, f->row->count) <= MOST_COLUMNS, lines,
                   "the table is over the limit of %d columns; give each point a row",
                   MOST_COLUMNS);
  f->unnamed = !f->header.count;
  if (f->unnamed) return invent_header(f);
  const bool row_names =
      f->row->count == f->header.count + 1 && f->row->field[0].quoted && !f->row->field[1].quoted;
  return row_names ? name_row_names(f) : 0;
}

static PetscErrorCode describe(IbsStressFile f) {
  const IbsHeader *h = &f->header;
  PetscCall(PetscCalloc1(h->count, &f->is_value));
  for (PetscInt c = 0; c < h->count; c++) {
    const IbsRole role = ibs_role_of(h->names[c]);
    IBS_REQUIRE(role >= IBS_ROLE_PLACE || h->column[role] == c, f->table.lines.comm,
                "%s is ambiguous: the columns '%.40s' and '%.40s' mean the same; rename one",
                f->table.lines.path, h->names[h->column[role]], h->names[c]);
    f->is_value[c] = (PetscBool)(role == IBS_ROLE_OTHER && *h->names[c] &&
                                 (c >= f->row->count || f->row->field[c].kind != IBS_FIELD_TEXT ||
                                  ibs_field_resembles_number(&f->row->field[c])));
  }
  f->info = (IbsStressFileInfo){h->count, (const char *const *)h->names, f->is_value,
                                (PetscBool)(h->column[IBS_ROLE_DS] >= 0)};
  return 0;
}

PetscErrorCode IbsStressFileOpen(MPI_Comm comm, const char path[], IbsStressFile *file) {
  PetscCall(PetscNew(file));
  const char *format;
  PetscErrorCode refused =
      ibs_points_open(comm, path, INFINITY, IBS_FOR_STRESSES, &(*file)->table, &format);
  if (!refused) refused = find_header(*file);
  if (!refused) refused = describe(*file);
  if (refused) PetscCall(IbsStressFileClose(file));
  return refused;
}

PetscErrorCode IbsStressFileClose(IbsStressFile *file) {
  IbsStressFile f = *file;
  if (!f) return 0;
  void *arrays[] = {f->is_value, f->lines,  f->arcs,  f->order, f->offsets,
                    f->text,     f->number, f->arena, f->points};
  for (PetscInt i = 0; i < IBS_LENGTH(arrays); i++) PetscCall(PetscFree(arrays[i]));
  PetscCall(ibs_header_destroy(&f->header));
  PetscCall(ibs_table_close(&f->table));
  return PetscFree(*file);
}

PetscErrorCode IbsStressFileGetInfo(IbsStressFile file, const IbsStressFileInfo **info) {
  *info = &file->info;
  return 0;
}

static PetscErrorCode make_room(IbsStressFile f) {
  const size_t columns = (size_t)f->header.count;
  IBS_REQUIRE_LINE(f->level.count < IBS_MOST_POINTS, &f->table.lines,
                   "one time level is over the limit of %d points", IBS_MOST_POINTS);
  if (f->level.count < f->capacity) return 0;
  f->capacity = 2 * f->capacity + 1;
  PetscCall(ibs_require_memory(PETSC_COMM_SELF, 48.0 * f->capacity * columns, "one time level",
                               "keep fewer columns"));
  PetscCall(PetscRealloc(f->capacity * sizeof *f->lines, &f->lines));
  PetscCall(PetscRealloc(f->capacity * sizeof *f->arcs, &f->arcs));
  PetscCall(PetscRealloc(f->capacity * sizeof *f->order, &f->order));
  PetscCall(PetscRealloc(f->capacity * columns * sizeof *f->offsets, &f->offsets));
  PetscCall(PetscRealloc(f->capacity * columns * sizeof *f->text, &f->text));
  return PetscRealloc(f->capacity * columns * sizeof *f->number, &f->number);
}

static PetscErrorCode keep_row(IbsStressFile f, PetscInt count, const PetscInt columns[]) {
  const size_t first = (size_t)f->level.count * f->header.count;
  IBS_REQUIRE_LINE(f->row->count <= f->header.count, &f->table.lines,
                   "it has %d columns, but the table has %d", (int)f->row->count,
                   (int)f->header.count);
  for (int role = IBS_ROLE_X; role <= IBS_ROLE_DS; role++)
    if (f->header.column[role] >= 0)
      PetscCall(ibs_table_require_number(&f->table, f->header.column[role]));
  for (PetscInt i = 0; i < count; i++) PetscCall(ibs_table_require_number(&f->table, columns[i]));
  PetscCall(make_room(f));
  for (PetscInt c = 0; c < f->header.count; c++) {
    const IbsField field =
        c < f->row->count ? f->row->field[c] : (IbsField){.kind = IBS_FIELD_EMPTY, .text = ""};
    const size_t size = strlen(field.text) + 1;
    if (f->used + size > f->room)
      PetscCall(PetscRealloc(f->room = 2 * (f->used + size), &f->arena));
    memcpy(f->arena + f->used, field.text, size);
    f->offsets[first + c] = f->used;
    f->number[first + c] = field.kind == IBS_FIELD_NUMBER ? field.number : NAN;
    f->used += size;
  }
  f->arcs[f->level.count] =
      ibs_sheet_arc(&f->table.sheet, f->header.column[IBS_ROLE_X], f->header.column[IBS_ROLE_Y]);
  f->lines[f->level.count++] = f->table.lines.number;
  return 0;
}

/* The column that puts the next row in another level than the present one, or -1. */
static PetscInt find_change(IbsStressFile f) {
  for (int role = IBS_ROLE_TIME; role <= IBS_ROLE_H; role++) {
    const PetscInt c = f->header.column[role];
    if (c >= 0 && c < f->row->count && f->row->field[c].number != f->number[c] &&
        strcmp(f->row->field[c].text, ibs_stress_cell(f, 0, (IbsRole)role)) != 0)
      return c;
  }
  return -1;
}

static bool starts_level(IbsStressFile f, bool set_off) {
  for (int axis = 0; axis < 2; axis++) { /* under a new title, the same points again */
    const PetscInt c = f->header.column[axis];
    set_off &= c < f->row->count && f->row->field[c].number == f->number[c];
  }
  return set_off || find_change(f) >= 0;
}

PetscErrorCode IbsStressFileRead(IbsStressFile f, PetscInt count, const PetscInt columns[],
                                 const IbsStressLevel **level) {
  const PetscInt *column = f->header.column;
  bool set_off = false;
  *level = NULL;
  for (PetscInt i = 0; i < count; i++)
    IBS_REQUIRE(columns[i] >= 0 && columns[i] < f->header.count, f->table.lines.comm,
                "there is no column %d", (int)columns[i]);
  if (!f->row) return 0;
  f->level.count = 0;
  f->used = 0;
  while (f->row && (f->level.count == 0 || !starts_level(f, set_off))) {
    PetscCall(keep_row(f, count, columns));
    PetscCall(advance(f, &set_off));
  }
  const PetscInt changed = f->row ? find_change(f) : -1;
  IBS_REQUIRE_LINE(
      f->level.count >= 3 || changed < 0, &f->table.lines,
      "'%.40s' changes from '%.40s', so a time level ends with too few points (%d); group the "
      "rows by it, or rename it if it holds values",
      f->header.names[changed], f->arena + f->offsets[changed], (int)f->level.count);
  for (size_t i = 0; i < (size_t)f->level.count * f->header.count; i++)
    f->text[i] = f->arena + f->offsets[i];
  f->level.line = f->lines[0];
  f->level.t = column[IBS_ROLE_TIME] >= 0 ? f->number[column[IBS_ROLE_TIME]] : NAN;
  f->level.h = column[IBS_ROLE_H] >= 0 ? f->number[column[IBS_ROLE_H]] : NAN;
  f->level.kernel = ibs_stress_cell(f, 0, IBS_ROLE_KERNEL);
  f->level.text = f->text;
  f->level.number = f->number;
  PetscCall(ibs_stress_find_points(f));
  *level = &f->level;
  return 0;
}
