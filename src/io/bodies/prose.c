/* The rows among points that are none: titles, prose, markers, and points that are damaged. */
#include "io/bodies/rows.h"

#include <ctype.h>

static PetscErrorCode require_value(const IbsPointReader *r, PetscInt column) {
  const IbsRow *row = &r->table->row;
  if (column < row->count && ibs_is_value(&row->field[column])) return 0;
  return ibs_table_require_number(r->table, column);
}

/* A row is surely damaged if every part of it starts like a number, or if it fits the header.
 * Between blocks of two columns, though, the title "Element 2" fits too. */
static PetscErrorCode refuse_damage(const IbsPointReader *r, PetscInt values, bool all_numeric) {
  const PetscInt count = r->table->row.count;
  const bool begun = r->file->count > r->first;
  if (values && count == r->header.count && (!begun || count > 2))
    for (int axis = 0; axis < 2; axis++) PetscCall(require_value(r, r->header.column[axis]));
  if (all_numeric && (count > 1 || (begun && values)))
    for (PetscInt c = 0; c < PetscMax(2, count); c++) PetscCall(require_value(r, c));
  return 0;
}

static bool is_word(const IbsField *field) {
  int letters = 0;
  for (const char *c = field->text; *c; c++) letters += isalpha((unsigned char)*c) || *c & 0x80;
  return field->kind == IBS_FIELD_TEXT && letters >= 2 && !ibs_field_resembles_number(field);
}

/* A date, a rule of dashes, or words that do not follow a coordinate: "Page 3", but not "0.5 abc".
 */
static bool is_note(const IbsPointReader *r, PetscInt values) {
  const IbsRow *row = &r->table->row;
  PetscInt words = 0;
  for (PetscInt c = 0; c < row->count; c++) {
    if (ibs_field_is_date(&row->field[c])) return true;
    words += is_word(&row->field[c]) || strspn(row->field[c].text, "-=*_") >= 3;
  }
  if (ibs_is_value(row->field) && strchr(row->field[0].text, r->table->dialect.decimal))
    return words > 1;
  return words > 0 && (values < 2 || words > 1);
}

PetscErrorCode ibs_outline_pass_over(IbsPointReader *r, PetscInt values) {
  const IbsRow *row = &r->table->row;
  const long line = r->table->lines.number;
  PetscInt like_numbers = 0, dots = 0, nans = 0, decimals = 0;
  for (const IbsField *f = row->field; f < row->field + row->count; f++) {
    like_numbers += ibs_field_resembles_number(f) || f->kind == IBS_FIELD_NOT_FINITE ||
                    f->kind == IBS_FIELD_EMPTY;
    dots += strlen(f->text) > 1 && !f->text[strspn(f->text, ".-")];
    nans += strcasecmp(f->text, "nan") == 0;
    decimals += strchr(f->text, r->table->dialect.decimal) != NULL;
  }
  ibs_outline_skip(r->file, line);
  if (dots && values && dots + values == row->count) return 0; /* an ordinate left out in print */
  const bool begun = r->file->count > r->first, note = is_note(r, values);
  const bool all_numeric = like_numbers == row->count;
  const bool fits_header = values && row->count == r->header.count && row->count > 2;
  const bool parts = begun && nans == row->count; /* MATLAB parts polygons with a row of NaN */
  if (begun && (note || r->in_notes)) {
    const bool fits_points = !note && row->count == r->width && ibs_is_value(row->field);
    if ((fits_header || fits_points || (all_numeric && values)) && !r->damaged_line)
      r->damaged_line = line;
  } else if (!parts && !(note && all_numeric)) {
    PetscCall(refuse_damage(r, values, all_numeric));
  }
  const bool labelled = values >= 2 && values + 1 == row->count;
  if (labelled || (row->count == 2 && values == 1 && decimals == 2)) r->odd_title = line;
  const bool odd = labelled || (like_numbers && row->count <= PetscMax(r->width, r->header.count));
  r->in_notes |= begun && note;
  if (odd && begun && !r->in_notes && !parts && !r->suspect_line) r->suspect_line = line;
  ibs_outline_break(r->file, odd ? IBS_BREAK_ODD : IBS_BREAK_BLANK, line);
  return 0;
}
