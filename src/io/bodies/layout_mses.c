/* The blade files of MSES: perhaps a line with the bounds of the domain, and then the elements of a
 * wing, with "999. 999." between one and the next. */
#include "io/bodies/layout.h"

/* One row of four or more numbers, above the points. A header that is wider is only prose. */
static bool is_domain(const IbsPointReader *reader) {
  const IbsRow *row = &reader->table->row;
  PetscInt first = 0;
  while (first < row->count && row->field[first].kind == IBS_FIELD_EMPTY) first++;
  for (PetscInt c = first; c < row->count; c++)
    if (!ibs_is_value(&row->field[c])) return false;
  const bool has_header = reader->header.count && (first || reader->header.count <= row->count);
  return row->count - first > 3 && !has_header && !ibs_reader_has_points(reader) &&
         reader->width == 0;
}

/* The marker is a point like any other if the outline itself is heading there. */
static bool is_marker(const IbsPointReader *reader) {
  const IbsRow *row = &reader->table->row;
  const PetscInt last = reader->file->count - 1;
  if (row->count != 2 || last < 0) return false;
  const double x = row->field[0].number, y = row->field[1].number;
  return floor(x) == 999 && y == x && fabs(reader->file->y[last]) < 700 &&
         reader->file->x[last] != x;
}

static PetscErrorCode take_row(IbsPointReader *reader, bool *taken) {
  if (is_marker(reader)) {
    ibs_outline_break(reader->file, IBS_BREAK_FIRM, 0);
  } else if (is_domain(reader)) {
    reader->width = reader->table->row.count; /* so that a second such row is no domain */
    PetscCall(ibs_header_destroy(&reader->header));
  } else {
    return 0;
  }
  *taken = true;
  reader->file->info.layout = ibs_layout_mses.name;
  ibs_outline_skip(reader->file, reader->table->lines.number);
  return 0;
}

const IbsLayout ibs_layout_mses = {.name = "MSES", .take_row = take_row};
