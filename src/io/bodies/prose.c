/* The rows among points that are none: titles, prose, markers, and points that are damaged. */
#include "io/bodies/rows.h"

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
  const bool begun = reader->file->count > reader->first;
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

PetscErrorCode ibs_outline_pass_over(IbsPointReader *reader, PetscInt values) {
  const IbsRow *row = &reader->table->row;
  const long line = reader->table->lines.number;
  PetscInt like_numbers = 0, dots = 0, nans = 0, decimals = 0;
  for (const IbsField *field = row->field; field < row->field + row->count; field++) {
    like_numbers += ibs_field_resembles_number(field) || field->kind == IBS_FIELD_NOT_FINITE ||
                    field->kind == IBS_FIELD_EMPTY;
    dots += strlen(field->text) > 1 && !field->text[strspn(field->text, ".-")];
    nans += strcasecmp(field->text, "nan") == 0;
    decimals += strchr(field->text, reader->table->dialect.decimal) != NULL;
  }
  ibs_outline_skip(reader->file, line);
  if (dots && values && dots + values == row->count) return 0; /* an ordinate left out in print */
  const bool begun = reader->file->count > reader->first, note = is_note(reader, values);
  const bool all_numeric = like_numbers == row->count;
  const bool fits_header = values && row->count == reader->header.count && row->count > 2;
  const bool parts = begun && nans == row->count; /* MATLAB parts polygons with a row of NaN */
  if (begun && (note || reader->in_notes)) {
    const bool fits_points = !note && row->count == reader->width && ibs_is_value(row->field);
    if ((fits_header || fits_points || (all_numeric && values)) && !reader->damaged_line)
      reader->damaged_line = line;
  } else if (!parts && !(note && all_numeric)) {
    PetscCall(refuse_damage(reader, values, all_numeric));
  }
  const bool labelled = values >= 2 && values + 1 == row->count;
  if (labelled || (row->count == 2 && values == 1 && decimals == 2)) reader->odd_title = line;
  const bool odd =
      labelled || (like_numbers && row->count <= PetscMax(reader->width, reader->header.count));
  reader->in_notes |= begun && note;
  if (odd && begun && !reader->in_notes && !parts && !reader->suspect_line)
    reader->suspect_line = line;
  ibs_outline_break(reader->file, odd ? IBS_BREAK_ODD : IBS_BREAK_BLANK, line);
  return 0;
}
