/* The rows among points that are none: titles, prose, markers, and points that are damaged. */
#include "io/bodies/prose.h"

#include <ctype.h>

static PetscErrorCode require_value(const IbsPointReader *reader, PetscInt column) {
  const IbsRow *row = &reader->table->row;
  if (column < row->count && ibs_is_value(&row->field[column])) return 0;
  return ibs_table_require_number(reader->table, column);
}

/* A row is surely damaged if every part of it starts like a number, or if it fits the header.
 * Between blocks of two columns, though, the title "Element 2" fits too. */
static PetscErrorCode refuse_damage(const IbsPointReader *reader, PetscInt values,
                                    bool all_numeric) {
  const PetscInt count = reader->table->row.count;
  const bool begun = ibs_reader_has_points(reader);
  if (values && count == reader->header.count && (!begun || count > 2))
    for (int axis = 0; axis < 2; axis++)
      PetscCall(require_value(reader, reader->header.column[axis]));
  if (all_numeric && (count > 1 || (begun && values)))
    for (PetscInt c = 0; c < PetscMax(2, count); c++) PetscCall(require_value(reader, c));
  return 0;
}

static bool is_word(const IbsField *field) {
  int letters = 0;
  for (const char *c = field->text; *c; c++) letters += isalpha((unsigned char)*c) || *c & 0x80;
  return field->kind == IBS_FIELD_TEXT && letters >= 2 && !ibs_field_resembles_number(field);
}

/* A date, a rule of dashes, or words that do not follow a coordinate: "Page 3", but not "0.5 abc".
 */
static bool is_note(const IbsPointReader *reader, PetscInt values) {
  const IbsRow *row = &reader->table->row;
  PetscInt words = 0;
  for (PetscInt c = 0; c < row->count; c++) {
    if (ibs_field_is_date(&row->field[c])) return true;
    words += is_word(&row->field[c]) || strspn(row->field[c].text, "-=*_") >= 3;
  }
  if (ibs_is_value(row->field) && strchr(row->field[0].text, reader->table->dialect.decimal))
    return words > 1;
  return words > 0 && (values < 2 || words > 1);
}

/* Whole numbers before words are a title or prose, unless they come straight after a point. */
PetscInt ibs_prose_count_before_remark(const IbsPointReader *reader) {
  const IbsRow *row = &reader->table->row;
  const bool follows_point =
      ibs_reader_has_points(reader) && reader->file->next.before == IBS_BREAK_NONE;
  PetscInt count = 0, fractions = 0;
  for (; count < row->count && ibs_is_value(&row->field[count]); count++) {
    const IbsField *field = &row->field[count];
    if (strchr(field->text, reader->table->dialect.decimal) && !ibs_is_count(field)) fractions++;
  }
  if (reader->header.count || count < 2 || count > 3 || count == row->count) return 0;
  const IbsField *remark = &row->field[count];
  if (remark->kind != IBS_FIELD_TEXT || ibs_field_resembles_number(remark)) return 0;
  return follows_point || fractions >= 2 ? count : 0;
}

/* How many of a row's fields are of each sort. */
typedef struct {
  PetscInt like_numbers; /* they start as one does, or are empty, or are not finite */
  PetscInt dots;         /* "......", for an ordinate that is left out in print */
  PetscInt nans;
  PetscInt decimals; /* they hold the decimal mark */
} Census;

static Census take_census(const IbsTable *table) {
  Census census = {0};
  for (PetscInt c = 0; c < table->row.count; c++) {
    const IbsField *field = &table->row.field[c];
    if (ibs_field_resembles_number(field) || field->kind == IBS_FIELD_NOT_FINITE ||
        field->kind == IBS_FIELD_EMPTY)
      census.like_numbers++;
    if (strlen(field->text) > 1 && !field->text[strspn(field->text, ".-")]) census.dots++;
    if (strcasecmp(field->text, "nan") == 0) census.nans++;
    if (strchr(field->text, table->dialect.decimal)) census.decimals++;
  }
  return census;
}

/* Notes may hold anything, so a row among them that is like a point is a fault only if more points
 * follow. Remembers the first. */
static void watch_notes(IbsPointReader *reader, PetscInt values, bool all_numeric, bool note) {
  const IbsRow *row = &reader->table->row;
  const bool fits_header = values && row->count == reader->header.count && row->count > 2;
  const bool fits_points = !note && row->count == reader->width && ibs_is_value(&row->field[0]);
  if (!reader->damaged_line && (fits_header || fits_points || (all_numeric && values)))
    reader->damaged_line = reader->table->lines.number;
}

PetscErrorCode ibs_prose_pass_over(IbsPointReader *reader, PetscInt values) {
  const PetscInt count = reader->table->row.count;
  const long line = reader->table->lines.number;
  const Census census = take_census(reader->table);
  ibs_outline_skip(reader->file, line);
  if (census.dots && values && census.dots + values == count) return 0;

  const bool begun = ibs_reader_has_points(reader), note = is_note(reader, values);
  const bool all_numeric = census.like_numbers == count;
  const bool parts_polygons = begun && census.nans == count; /* as MATLAB does, by a row of NaN */
  if (begun && (note || reader->in_notes)) {
    watch_notes(reader, values, all_numeric, note);
  } else if (!parts_polygons && !(note && all_numeric)) {
    PetscCall(refuse_damage(reader, values, all_numeric));
  }
  if (begun && note) reader->in_notes = true;

  /* What is left may still be a damaged point, as "P 0.5 0.1" and "1.0 O.003" may. */
  const bool labelled = values >= 2 && values + 1 == count;
  const bool odd =
      labelled || (census.like_numbers && count <= PetscMax(reader->width, reader->header.count));
  if (labelled || (count == 2 && values == 1 && census.decimals == 2)) reader->odd_title = line;
  if (odd && begun && !reader->in_notes && !parts_polygons && !reader->suspect_line)
    reader->suspect_line = line;
  ibs_outline_break(reader->file, odd ? IBS_BREAK_ODD : IBS_BREAK_BLANK, line);
  return 0;
}
