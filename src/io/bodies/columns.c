/* Points from the rows of a table, in plain or named columns. */
#include "io/bodies/columns.h"

#include "io/bodies/plane.h"
#include "io/bodies/prose.h"

/* Tells of a line just above the first point that may have been meant as one. */
static PetscErrorCode start_points(IbsPointReader *reader, const IbsField *x, const IbsField *y) {
  const IbsLines *lines = &reader->table->lines;
  const bool is_bare = reader->first == 0 && !reader->header.count && reader->count.promised == 0;
  reader->file->has_counts = is_bare && ibs_is_count(x) && ibs_is_count(y);
  if (!reader->odd_title || reader->odd_title + 1 != lines->number) return 0;
  return ibs_outline_doubt(reader->file,
                           "%s, line %ld: it was passed over, but may be a damaged first point",
                           lines->path, reader->odd_title);
}

static void note_brackets(IbsPointReader *reader, const IbsField *field) {
  if (field->kind != IBS_FIELD_BRACKETED || field->number <= 0) return;
  if (reader->brackets.count == 0) reader->brackets.line = reader->table->lines.number;
  reader->brackets.count++;
}

static PetscErrorCode take_point(IbsPointReader *reader, const IbsField *x, const IbsField *y,
                                 double z) {
  const IbsLines *lines = &reader->table->lines;
  const PetscInt k = reader->file->count - reader->first;
  IBS_REQUIRE(!reader->damaged_line, lines->comm, IBS_INTERRUPTION, lines->path,
              reader->damaged_line);
  reader->in_notes = false;
  reader->suspect_line = 0;
  if (k == 0) PetscCall(start_points(reader, x, y));
  note_brackets(reader, x);
  note_brackets(reader, y);
  if (k == reader->capacity) {
    reader->capacity = 2 * reader->capacity + 256;
    PetscCall(PetscRealloc(reader->capacity * sizeof *reader->z, &reader->z));
  }
  reader->z[k] = fabs(z) < IBS_FARTHEST ? z : IBS_FARTHEST;
  return ibs_outline_add(reader->file, lines->number, x->number, y->number);
}

/* A change of label starts a body. */
static PetscErrorCode take_label(IbsPointReader *reader, const char *label) {
  if (strncmp(reader->body.label, label, sizeof reader->body.label - 1) == 0) return 0;
  IBS_REQUIRE_LINE(
      !*reader->body.label || reader->file->count > reader->body.first + 1, &reader->table->lines,
      "the body '%s' ends after one point; check its label, and group the rows by body",
      reader->body.label);
  reader->body.first = reader->file->count;
  ibs_outline_break(reader->file, IBS_BREAK_FIRM, 0);
  return PetscStrncpy(reader->body.label, label, sizeof reader->body.label);
}

static bool has_named_point(const IbsPointReader *reader) {
  const IbsRow *row = &reader->table->row;
  const PetscInt x = reader->header.column[IBS_ROLE_X], y = reader->header.column[IBS_ROLE_Y];
  return reader->header.count && PetscMax(x, y) < row->count && ibs_is_value(&row->field[x]) &&
         ibs_is_value(&row->field[y]);
}

static PetscErrorCode take_named_point(IbsPointReader *reader) {
  const IbsRow *row = &reader->table->row;
  const PetscInt *column = reader->header.column;
  const PetscInt z = column[IBS_ROLE_Z], body = column[IBS_ROLE_BODY];
  IBS_REQUIRE_LINE(row->count <= reader->header.count, &reader->table->lines,
                   "it has %d columns, but the header has %d", (int)row->count,
                   (int)reader->header.count);
  if (z >= 0) PetscCall(ibs_table_require_number(reader->table, z));
  if (body >= 0 && body < row->count) PetscCall(take_label(reader, row->field[body].text));
  return take_point(reader, &row->field[column[IBS_ROLE_X]], &row->field[column[IBS_ROLE_Y]],
                    z >= 0 ? row->field[z].number : 0);
}

/* With no header, every point has the two or three numbers that the first has. */
static PetscErrorCode take_numbers(IbsPointReader *reader, const IbsField *field, PetscInt count) {
  const IbsLines *lines = &reader->table->lines;
  if (!ibs_reader_has_points(reader)) {
    IBS_REQUIRE_LINE(
        count <= 3, lines,
        "it has %d columns, and a body needs x and y; keep those two, or name them in a header",
        (int)count);
    reader->width = count;
  }
  if (count != reader->width && reader->in_notes) return ibs_prose_pass_over(reader, count);
  IBS_REQUIRE_LINE(count == reader->width, lines, "it has %d numbers, but the points above have %d",
                   (int)count, (int)reader->width);
  return take_point(reader, &field[0], &field[1], count == 3 ? field[2].number : 0);
}

/* A row that is neither blank, nor a header, nor any layout's own. */
static PetscErrorCode take_point_or_prose(IbsPointReader *reader) {
  const IbsRow *row = &reader->table->row;
  PetscInt values = 0, first = 0;
  for (PetscInt c = 0; c < row->count; c++) values += ibs_is_value(&row->field[c]);
  while (row->field[first].kind == IBS_FIELD_EMPTY) first++;
  const bool is_numbers = values > 1 && values == row->count - first;
  /* A header that is wider than the first point was only prose about x and y. */
  if (is_numbers && first == 0 && values < reader->header.count && !ibs_reader_has_points(reader))
    PetscCall(ibs_header_destroy(&reader->header));
  if (has_named_point(reader)) return take_named_point(reader);
  if (is_numbers && !reader->header.count) return take_numbers(reader, row->field + first, values);
  const PetscInt before_remark = ibs_prose_count_before_remark(reader);
  if (before_remark) return take_numbers(reader, row->field, before_remark);
  return ibs_prose_pass_over(reader, values);
}

static PetscErrorCode take_row(IbsPointReader *reader) {
  const IbsRow *row = &reader->table->row;
  bool taken = false, is_header = false;
  for (const IbsLayout *const *layout = reader->file->layouts; *layout && !taken; layout++)
    if ((*layout)->take_row) PetscCall((*layout)->take_row(reader, &taken));
  if (taken) return 0;
  if (!ibs_reader_has_points(reader))
    PetscCall(ibs_header_consider(reader->table, &reader->header, &is_header));
  if (row->count && !is_header) return take_point_or_prose(reader);
  if (row->comment || is_header) ibs_outline_skip(reader->file, reader->table->lines.number);
  ibs_outline_break(reader->file, IBS_BREAK_BLANK, 0);
  return 0;
}

/* Old airfoil tables put a value or two in brackets, and mean nothing by it. */
static PetscErrorCode check_brackets(const IbsPointReader *reader) {
  static const char fault[] =
      "brackets may stand for minus signs, as no value has one; write the numbers plainly";
  IbsBodyFile file = reader->file;
  const char *path = reader->table->lines.path;
  if (reader->brackets.count == 0) return 0;
  for (PetscInt k = reader->first; k < file->count; k++)
    if (file->x[k] < 0 || file->y[k] < 0) return 0;
  IBS_REQUIRE(reader->brackets.count <= 2, file->comm, "%s, line %ld: %s", path,
              reader->brackets.line, fault);
  return ibs_outline_doubt(file, "%s, line %ld: %s", path, reader->brackets.line, fault);
}

static PetscErrorCode end_table(IbsPointReader *reader) {
  IbsBodyFile file = reader->file;
  const char *path = reader->table->lines.path;
  IBS_REQUIRE(ibs_reader_has_points(reader), file->comm,
              "%s holds no points; expected rows of x and y, or a mesh", path);
  if (reader->suspect_line)
    PetscCall(ibs_outline_doubt(file,
                                "%s, line %ld: it was passed over, but may be a damaged last point",
                                path, reader->suspect_line));
  PetscCall(check_brackets(reader));
  PetscCall(ibs_plane_settle(reader));
  for (const IbsLayout *const *layout = file->layouts; *layout; layout++)
    if ((*layout)->end_table) PetscCall((*layout)->end_table(reader));
  return 0;
}

static PetscErrorCode read_rows(IbsPointReader *reader) {
  const IbsRow *row;
  PetscCall(ibs_table_next(reader->table, &row));
  while (row) {
    PetscCall(take_row(reader));
    PetscCall(ibs_table_next(reader->table, &row));
  }
  return end_table(reader);
}

PetscErrorCode ibs_columns_read(IbsBodyFile file, IbsTable *table) {
  IbsPointReader reader = {.file = file, .table = table, .first = file->count};
  const PetscErrorCode refused = read_rows(&reader);
  PetscCall(ibs_header_destroy(&reader.header));
  PetscCall(PetscFree(reader.z));
  return refused;
}

static bool describes(PETSC_UNUSED IbsBodyFile file) {
  return true;
}

const IbsLayout ibs_layout_columns = {.name = "table of x and y", .describes = describes};
