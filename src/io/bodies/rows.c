/* Points from a table: airfoil files, counted lists, and plain or named columns. */
#include "io/bodies/rows.h"

static bool is_count(const IbsField *field) {
  return field->kind == IBS_FIELD_NUMBER && field->number >= 2 &&
         field->number == floor(field->number);
}

static PetscErrorCode close_count(IbsPointReader *reader) {
  IbsBodyFile file = reader->file;
  const bool is_note =
      file->count == reader->counted_from && file->count > reader->first && !file->info.layout;
  if (is_note && reader->in_notes) reader->promised = 0; /* such as a year */
  if (reader->promised > 0 && !is_note) file->info.layout = "count, then points";
  if (reader->promised == file->count - reader->counted_from && reader->promised > 0)
    file->marks[reader->counted_from].before = IBS_BREAK_FIRM;
  if (reader->promised > 0 && reader->promised != file->count - reader->counted_from)
    PetscCall(ibs_outline_doubt(
        file, "%s, line %ld: it counts %.0f points, but %d follow; check that the file is whole",
        reader->table->lines.path, reader->count_line, reader->promised,
        (int)(file->count - reader->counted_from)));
  reader->promised = 0;
  return 0;
}

static PetscErrorCode take_count(IbsPointReader *reader) {
  PetscCall(close_count(reader));
  reader->promised = reader->table->row.field[0].number;
  reader->counted_from = reader->file->count;
  reader->count_line = reader->table->lines.number;
  ibs_outline_break(reader->file, IBS_BREAK_ODD, reader->count_line);
  return 0;
}

static PetscErrorCode take_point(IbsPointReader *reader, const IbsField *field, const IbsField *y,
                                 double z) {
  IbsBodyFile file = reader->file;
  const PetscInt k = file->count - reader->first;
  const long line = reader->table->lines.number;
  IBS_REQUIRE(!reader->damaged_line, file->comm,
              "%s, line %ld: it interrupts the points, but is not one; mend or delete it",
              reader->table->lines.path, reader->damaged_line);
  reader->in_notes = false;
  reader->suspect_line = 0;
  if (k == 0) {
    reader->first_number = field->number;
    file->has_counts = !reader->first && !reader->header.count && reader->promised == 0 &&
                       is_count(field) && is_count(y);
    if (reader->odd_title && reader->odd_title + 1 == line)
      PetscCall(ibs_outline_doubt(
          file, "%s, line %ld: it was passed over, but may be a damaged first point",
          reader->table->lines.path, reader->odd_title));
  }
  for (int axis = 0; axis < 2; axis++) {
    const IbsField *value = axis ? y : field;
    reader->has_negative |= value->number < 0;
    if (value->kind == IBS_FIELD_BRACKETED && value->number > 0 && !reader->brackets++)
      reader->bracket_line = line;
  }
  reader->numbered = (k == 0 || reader->numbered) && field->number == reader->first_number + k;
  if (k == reader->room)
    PetscCall(PetscRealloc((reader->room = 2 * reader->room + 256) * sizeof *reader->third,
                           &reader->third));
  reader->third[k] = fabs(z) < 1e29 ? z : 1e29;
  return ibs_outline_add(file, line, field->number, y->number);
}

static PetscErrorCode take_named(IbsPointReader *reader) {
  const IbsRow *row = &reader->table->row;
  const PetscInt *column = reader->header.column, z = column[IBS_ROLE_Z],
                 body = column[IBS_ROLE_BODY];
  if (z >= 0) PetscCall(ibs_table_require_number(reader->table, z));
  if (body >= 0 && body < row->count &&
      strncmp(reader->body, row->field[body].text, sizeof reader->body - 1) != 0) {
    IBS_REQUIRE_LINE(
        !*reader->body || reader->file->count > reader->body_start + 1, &reader->table->lines,
        "the body '%s' ends after one point; check its label, and group the rows by body",
        reader->body);
    reader->body_start = reader->file->count;
    PetscCall(PetscStrncpy(reader->body, row->field[body].text, sizeof reader->body));
    ibs_outline_break(reader->file, IBS_BREAK_FIRM, 0);
  }
  return take_point(reader, &row->field[column[IBS_ROLE_X]], &row->field[column[IBS_ROLE_Y]],
                    z >= 0 ? row->field[z].number : 0);
}

static PetscErrorCode take_numbers(IbsPointReader *reader, const IbsField *field, PetscInt count) {
  const IbsLines *lines = &reader->table->lines;
  const bool first = reader->file->count == reader->first;
  if (first && count > 3) { /* MSES gives its domain here */
    IBS_REQUIRE_LINE(
        reader->width == 0, lines,
        "it has %d columns, and a body needs x and y; keep those two, or name them in a header",
        (int)count);
    reader->width = count;
    reader->file->info.layout = "MSES";
    ibs_outline_skip(reader->file, lines->number);
    return 0;
  }
  if (first) reader->width = count;
  if (count != reader->width && reader->in_notes) return ibs_outline_pass_over(reader, count);
  IBS_REQUIRE_LINE(count == reader->width, lines, "it has %d numbers, but the points above have %d",
                   (int)count, (int)reader->width);
  return take_point(reader, &field[0], &field[1], count == 3 ? field[2].number : 0);
}

/* "999. 999.", unless the outline itself is heading there. */
static bool is_mses_marker(const IbsPointReader *reader) {
  const IbsRow *row = &reader->table->row;
  const PetscInt last = reader->file->count - 1;
  return row->count == 2 && floor(row->field[0].number) == 999 &&
         row->field[1].number == row->field[0].number && last >= 0 &&
         fabs(reader->file->y[last]) < 700 && reader->file->x[last] != row->field[0].number;
}

/* The count of numbers in a row like "0.0 0.0 leading edge"; else 0. Whole numbers before words are
 * a title or prose, unless they come straight after a point. */
static PetscInt count_before_remark(const IbsPointReader *reader) {
  const IbsRow *row = &reader->table->row;
  const bool follows =
      reader->file->count > reader->first && reader->file->next.before == IBS_BREAK_NONE;
  PetscInt count = 0, decimals = 0;
  for (; count < row->count && ibs_is_value(&row->field[count]); count++)
    decimals += strchr(row->field[count].text, reader->table->dialect.decimal) &&
                !is_count(&row->field[count]);
  if (reader->header.count || count < 2 || count > 3 || count == row->count ||
      row->field[count].kind != IBS_FIELD_TEXT || ibs_field_resembles_number(&row->field[count]))
    return 0;
  return follows || decimals >= 2 ? count : 0;
}

static PetscErrorCode take_row(IbsPointReader *reader) {
  const IbsRow *row = &reader->table->row;
  const PetscInt *column = reader->header.column;
  PetscInt values = 0, lead = 0;
  bool is_header = false;
  for (PetscInt c = 0; c < row->count; c++) values += ibs_is_value(&row->field[c]);
  while (lead < row->count && row->field[lead].kind == IBS_FIELD_EMPTY) lead++;
  if (reader->file->count == reader->first)
    PetscCall(ibs_header_consider(reader->table, &reader->header, &is_header));
  if (row->count == 0 || is_header) {
    if (row->comment || is_header) ibs_outline_skip(reader->file, reader->table->lines.number);
    ibs_outline_break(reader->file, IBS_BREAK_BLANK, 0);
    return 0;
  }
  if (is_mses_marker(reader)) {
    reader->file->info.layout = "MSES";
    ibs_outline_skip(reader->file, reader->table->lines.number);
    ibs_outline_break(reader->file, IBS_BREAK_FIRM, 0);
    return 0;
  }
  if (row->count == 1 && is_count(row->field)) return take_count(reader);
  if (reader->header.count > row->count && values == row->count &&
      reader->file->count == reader->first && values > 1)
    PetscCall(ibs_header_destroy(&reader->header)); /* that was prose about x and y */
  if (reader->header.count && PetscMax(column[0], column[1]) < row->count &&
      ibs_is_value(&row->field[column[0]]) && ibs_is_value(&row->field[column[1]])) {
    IBS_REQUIRE_LINE(row->count <= reader->header.count, &reader->table->lines,
                     "it has %d columns, but the header has %d", (int)row->count,
                     (int)reader->header.count);
    return take_named(reader);
  }
  if (!reader->header.count && values > 1 && values == row->count - lead)
    return take_numbers(reader, row->field + lead, values);
  const PetscInt before_remark = count_before_remark(reader);
  return before_remark ? take_numbers(reader, row->field, before_remark)
                       : ibs_outline_pass_over(reader, values);
}

/* The line where z has first changed by more than round-off; or 0. */
static long find_deep_line(const IbsPointReader *reader) {
  IbsBodyFile file = reader->file;
  double size[2], low = INFINITY, high = -INFINITY;
  ibs_outline_extent(file, reader->first, file->count, size);
  for (PetscInt k = reader->first; k < file->count; k++) {
    low = fmin(low, reader->third[k - reader->first]);
    high = fmax(high, reader->third[k - reader->first]);
    if (!ibs_points_are_flat(low, high, hypot(size[0], size[1]))) return file->marks[k].line;
  }
  return 0;
}

static PetscErrorCode require_plane(const IbsPointReader *reader) {
  IbsBodyFile file = reader->file;
  const long deep_line = find_deep_line(reader);
  const bool numbered =
      reader->numbered && (reader->first_number == 0 || reader->first_number == 1);
  if (deep_line && numbered && !reader->header.count) {
    for (PetscInt k = reader->first; k < file->count; k++) {
      file->x[k] = file->y[k];
      file->y[k] = reader->third[k - reader->first];
    }
    return 0;
  }
  IBS_REQUIRE(
      !deep_line, file->comm,
      "%s, line %ld: the third coordinate changes, so the body is 3-D; give one 2-D section%s",
      reader->table->lines.path, deep_line,
      reader->header.count ? "" : ", or name the x and y columns in a header");
  return 0;
}

static PetscErrorCode conclude(IbsPointReader *reader) {
  IbsBodyFile file = reader->file;
  const char *path = reader->table->lines.path;
  IBS_REQUIRE(file->count > reader->first, file->comm,
              "%s holds no points; expected rows of x and y", path);
  if (reader->suspect_line)
    PetscCall(ibs_outline_doubt(file,
                                "%s, line %ld: it was passed over, but may be a damaged last point",
                                path, reader->suspect_line));
  if (reader->brackets && !reader->has_negative) {
    static const char fault[] =
        "brackets may stand for minus signs, as no value has one; write the numbers plainly";
    IBS_REQUIRE(reader->brackets <= 2, file->comm, "%s, line %ld: %s", path, reader->bracket_line,
                fault);
    PetscCall(ibs_outline_doubt(file, "%s, line %ld: %s", path, reader->bracket_line, fault));
  }
  PetscCall(require_plane(reader));
  return close_count(reader);
}

static PetscErrorCode read_rows(IbsPointReader *reader) {
  const IbsRow *row;
  bool ignores = false;
  PetscCall(ibs_table_next(reader->table, &row));
  while (row) {
    const char *word = row->count ? row->field[0].text : "";
    if (strcasecmp(word, "Airfoil surface") == 0) reader->file->info.layout = "airfoiltools CSV";
    ignores |= reader->file->count > reader->first &&
               (strcasecmp(word, "Camber line") == 0 || strcasecmp(word, "Chord line") == 0);
    if (ignores) ibs_outline_skip(reader->file, reader->table->lines.number);
    if (!ignores) PetscCall(take_row(reader));
    PetscCall(ibs_table_next(reader->table, &row));
  }
  return conclude(reader);
}

PetscErrorCode ibs_outline_read_table(IbsBodyFile file, IbsTable *table) {
  IbsPointReader reader = {file, table, .first = file->count};
  const PetscErrorCode refused = read_rows(&reader);
  PetscCall(ibs_header_destroy(&reader.header));
  PetscCall(PetscFree(reader.third));
  return refused;
}
