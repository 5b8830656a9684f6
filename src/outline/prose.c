/* The rows among points that are none: titles, prose, markers, and points that are damaged. */
#include "outline/rows.h"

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
  /* MATLAB parts polygons with a row of NaN. */
  if (nans < row->count || r->file->count == r->first)
    PetscCall(refuse_damage(r, values, like_numbers == row->count));
  const bool labelled = values >= 2 && values + 1 == row->count;
  if (labelled || (row->count == 2 && values == 1 && decimals == 2)) r->odd_title = line;
  const bool odd = labelled || (like_numbers && row->count <= PetscMax(r->width, r->header.count));
  ibs_outline_break(r->file, odd ? IBS_BREAK_ODD : IBS_BREAK_BLANK, line);
  return 0;
}
