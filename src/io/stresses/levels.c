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
static bool is_title(IbsStressFile file) {
  if (file->row->numbers != 1 || file->row->count >= file->header.count) return false;
  const IbsRole role = ibs_role_of(file->header.names[0]);
  return role != IBS_ROLE_BODY && role != IBS_ROLE_KERNEL && role != IBS_ROLE_OTHER &&
         file->row->field[0].kind == IBS_FIELD_TEXT &&
         !ibs_field_resembles_number(file->row->field);
}

/* A date may have a column of its own. */
static bool is_dated_note(IbsStressFile file) {
  for (PetscInt c = 0; c < file->row->count; c++)
    if (ibs_field_is_date(&file->row->field[c]) &&
        (file->row->numbers < 2 || c == file->header.column[0] || c == file->header.column[1]))
      return file->row->numbers < 3;
  return false;
}

/* With a header, a row is data if it is as wide and has numbers, or if either coordinate starts
 * like a number. */
static bool holds_point(IbsStressFile file) {
  if (file->table.sheet.columns)
    return file->row->count && file->row->field[0].kind != IBS_FIELD_TEXT;
  if (is_dated_note(file)) return false;
  if (file->row->count == file->header.count && file->row->numbers >= 2) return true;
  if (is_title(file)) return false;
  for (int axis = 0; axis < 2 && file->header.count; axis++) {
    const PetscInt c = file->header.column[axis];
    if (c < file->row->count && file->row->count > 1 && file->row->numbers > 0 &&
        ibs_field_resembles_number(&file->row->field[c]))
      return true;
  }
  return is_data(file->row) && (file->header.count || file->row->count >= 3);
}

/* Moves to the next row of data, past titles, blank lines and repeats of the header. */
static PetscErrorCode advance(IbsStressFile file, bool *set_off) {
  *set_off = false;
  do {
    PetscCall(ibs_table_next(&file->table, &file->row));
    *set_off |= file->row && !holds_point(file) && (file->row->count || file->row->comment);
  } while (file->row && !holds_point(file));
  return 0;
}

static PetscErrorCode invent_header(IbsStressFile file) {
  IbsRow names = {.count = file->row->count};
  char(*text)[24];
  PetscCall(PetscCalloc2(names.count, &names.field, names.count, &text));
  for (PetscInt c = 0; c < names.count; c++) {
    (void)snprintf(text[c], sizeof text[c], c < 2 ? (c ? "y" : "x") : "value%d", (int)c - 1);
    names.field[c].text = text[c];
  }
  PetscCall(ibs_header_set(&names, false, &file->header));
  return PetscFree2(names.field, text);
}

/* R gives the column of its row names no name. */
static PetscErrorCode name_row_names(IbsStressFile file) {
  IbsHeader old = file->header;
  IbsRow names = {0};
  file->header = (IbsHeader){0};
  for (PetscInt c = -1; c < old.count; c++)
    PetscCall(ibs_row_add(&names, (IbsField){.text = c < 0 ? "row" : old.names[c]}));
  PetscCall(ibs_header_set(&names, false, &file->header));
  PetscCall(PetscFree(names.field));
  return ibs_header_destroy(&old);
}

static PetscErrorCode find_header(IbsStressFile file) {
  const IbsLines *lines = &file->table.lines;
  PetscInt unnamed = 0; /* the count of words on the last line of text */
  long unnamed_line = 0;
  PetscCall(ibs_table_next(&file->table, &file->row));
  while (file->row && !holds_point(file)) {
    bool taken;
    PetscCall(ibs_header_consider(&file->table, &file->header, &taken));
    if (file->row->count && !file->row->numbers)
      unnamed = file->row->count, unnamed_line = lines->number;
    PetscCall(ibs_table_next(&file->table, &file->row));
  }
  IBS_REQUIRE(file->row, lines->comm, "%s holds no rows of x, y and values", lines->path);
  IBS_REQUIRE(file->header.count || !file->table.sheet.names, lines->comm,
              "%s has no variables called x and y; rename them", lines->path);
  IBS_REQUIRE(file->header.count || file->row->count >= 2, lines->comm,
              "%s has one column, and needs x, y and values", lines->path);
  IBS_REQUIRE(file->header.count || unnamed != file->row->count, lines->comm,
              "%s, line %ld: the header has no columns called x and y; rename them", lines->path,
              unnamed_line);
  IBS_REQUIRE_LINE(PetscMax(file->header.count, file->row->count) <= MOST_COLUMNS, lines,
                   "the table is over the limit of %d columns; give each point a row",
                   MOST_COLUMNS);
  file->unnamed = !file->header.count;
  if (file->unnamed) return invent_header(file);
  const bool row_names = file->row->count == file->header.count + 1 && file->row->field[0].quoted &&
                         !file->row->field[1].quoted;
  return row_names ? name_row_names(file) : 0;
}

static PetscErrorCode describe(IbsStressFile file) {
  const IbsHeader *header = &file->header;
  PetscCall(PetscCalloc1(header->count, &file->is_value));
  for (PetscInt c = 0; c < header->count; c++) {
    const IbsRole role = ibs_role_of(header->names[c]);
    IBS_REQUIRE(role >= IBS_ROLE_PLACE || header->column[role] == c, file->table.lines.comm,
                "%s is ambiguous: the columns '%.40s' and '%.40s' mean the same; rename one",
                file->table.lines.path, header->names[header->column[role]], header->names[c]);
    file->is_value[c] =
        (PetscBool)(role == IBS_ROLE_OTHER && *header->names[c] &&
                    (c >= file->row->count || file->row->field[c].kind != IBS_FIELD_TEXT ||
                     ibs_field_resembles_number(&file->row->field[c])));
  }
  file->info = (IbsStressFileInfo){header->count, (const char *const *)header->names,
                                   file->is_value, (PetscBool)(header->column[IBS_ROLE_DS] >= 0)};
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

static PetscErrorCode make_room(IbsStressFile file) {
  const size_t columns = (size_t)file->header.count;
  IBS_REQUIRE_LINE(file->level.count < IBS_MOST_POINTS, &file->table.lines,
                   "one time level is over the limit of %d points", IBS_MOST_POINTS);
  if (file->level.count < file->capacity) return 0;
  file->capacity = 2 * file->capacity + 1;
  PetscCall(ibs_require_memory(PETSC_COMM_SELF, 48.0 * file->capacity * columns, "one time level",
                               "keep fewer columns"));
  PetscCall(PetscRealloc(file->capacity * sizeof *file->lines, &file->lines));
  PetscCall(PetscRealloc(file->capacity * sizeof *file->arcs, &file->arcs));
  PetscCall(PetscRealloc(file->capacity * sizeof *file->order, &file->order));
  PetscCall(PetscRealloc(file->capacity * columns * sizeof *file->offsets, &file->offsets));
  PetscCall(PetscRealloc(file->capacity * columns * sizeof *file->text, &file->text));
  return PetscRealloc(file->capacity * columns * sizeof *file->number, &file->number);
}

static PetscErrorCode keep_row(IbsStressFile file, PetscInt count, const PetscInt columns[]) {
  const size_t first = (size_t)file->level.count * file->header.count;
  IBS_REQUIRE_LINE(file->row->count <= file->header.count, &file->table.lines,
                   "it has %d columns, but the table has %d", (int)file->row->count,
                   (int)file->header.count);
  for (int role = IBS_ROLE_X; role <= IBS_ROLE_DS; role++)
    if (file->header.column[role] >= 0)
      PetscCall(ibs_table_require_number(&file->table, file->header.column[role]));
  for (PetscInt i = 0; i < count; i++)
    PetscCall(ibs_table_require_number(&file->table, columns[i]));
  PetscCall(make_room(file));
  for (PetscInt c = 0; c < file->header.count; c++) {
    const IbsField field = c < file->row->count ? file->row->field[c]
                                                : (IbsField){.kind = IBS_FIELD_EMPTY, .text = ""};
    const size_t size = strlen(field.text) + 1;
    if (file->used + size > file->room)
      PetscCall(PetscRealloc(file->room = 2 * (file->used + size), &file->arena));
    memcpy(file->arena + file->used, field.text, size);
    file->offsets[first + c] = file->used;
    file->number[first + c] = field.kind == IBS_FIELD_NUMBER ? field.number : NAN;
    file->used += size;
  }
  file->arcs[file->level.count] = ibs_sheet_arc(&file->table.sheet, file->header.column[IBS_ROLE_X],
                                                file->header.column[IBS_ROLE_Y]);
  file->lines[file->level.count++] = file->table.lines.number;
  return 0;
}

/* The column that puts the next row in another level than the present one, or -1. */
static PetscInt find_change(IbsStressFile file) {
  for (int role = IBS_ROLE_TIME; role <= IBS_ROLE_H; role++) {
    const PetscInt c = file->header.column[role];
    if (c >= 0 && c < file->row->count && file->row->field[c].number != file->number[c] &&
        strcmp(file->row->field[c].text, ibs_stress_cell(file, 0, (IbsRole)role)) != 0)
      return c;
  }
  return -1;
}

static bool starts_level(IbsStressFile file, bool set_off) {
  for (int axis = 0; axis < 2; axis++) { /* under a new title, the same points again */
    const PetscInt c = file->header.column[axis];
    set_off &= c < file->row->count && file->row->field[c].number == file->number[c];
  }
  return set_off || find_change(file) >= 0;
}

PetscErrorCode IbsStressFileRead(IbsStressFile file, PetscInt count, const PetscInt columns[],
                                 const IbsStressLevel **level) {
  const PetscInt *column = file->header.column;
  bool set_off = false;
  *level = NULL;
  for (PetscInt i = 0; i < count; i++)
    IBS_REQUIRE(columns[i] >= 0 && columns[i] < file->header.count, file->table.lines.comm,
                "there is no column %d", (int)columns[i]);
  if (!file->row) return 0;
  file->level.count = 0;
  file->used = 0;
  while (file->row && (file->level.count == 0 || !starts_level(file, set_off))) {
    PetscCall(keep_row(file, count, columns));
    PetscCall(advance(file, &set_off));
  }
  const PetscInt changed = file->row ? find_change(file) : -1;
  IBS_REQUIRE_LINE(
      file->level.count >= 3 || changed < 0, &file->table.lines,
      "'%.40s' changes from '%.40s', so a time level ends with too few points (%d); group the "
      "rows by it, or rename it if it holds values",
      file->header.names[changed], file->arena + file->offsets[changed], (int)file->level.count);
  for (size_t i = 0; i < (size_t)file->level.count * file->header.count; i++)
    file->text[i] = file->arena + file->offsets[i];
  file->level.line = file->lines[0];
  file->level.t = column[IBS_ROLE_TIME] >= 0 ? file->number[column[IBS_ROLE_TIME]] : NAN;
  file->level.h = column[IBS_ROLE_H] >= 0 ? file->number[column[IBS_ROLE_H]] : NAN;
  file->level.kernel = ibs_stress_cell(file, 0, IBS_ROLE_KERNEL);
  file->level.text = file->text;
  file->level.number = file->number;
  PetscCall(ibs_stress_find_points(file));
  *level = &file->level;
  return 0;
}
