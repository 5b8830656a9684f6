/* A count and then that many points, perhaps several times over: the body files of PetIBM, cuIBM,
 * IBAMR and IB2d, and the raw files of ibpm. */
#include "io/bodies/layout.h"

/* A count that proves true starts a body. A lone number below the points may be a year or a page.
 */
static PetscErrorCode check_count(IbsPointReader *reader) {
  IbsBodyFile file = reader->file;
  const double promised = reader->count.promised;
  const PetscInt found = file->count - reader->count.first;
  const bool may_be_note = found == 0 && ibs_reader_has_points(reader) && !file->info.layout;
  reader->count.promised = 0;
  if (promised == 0 || (may_be_note && reader->in_notes)) return 0;
  if (!may_be_note) file->info.layout = ibs_layout_counted.name;
  if (promised == found) {
    file->marks[reader->count.first].before = IBS_BREAK_FIRM;
    return 0;
  }
  return ibs_outline_doubt(
      file, "%s, line %ld: it counts %.0f points, but %d follow; check that the file is whole",
      reader->table->lines.path, reader->count.line, promised, (int)found);
}

static PetscErrorCode take_row(IbsPointReader *reader, bool *taken) {
  const IbsRow *row = &reader->table->row;
  *taken = row->count == 1 && ibs_is_count(&row->field[0]);
  if (!*taken) return 0;
  PetscCall(check_count(reader));
  reader->count.promised = row->field[0].number;
  reader->count.first = reader->file->count;
  reader->count.line = reader->table->lines.number;
  ibs_outline_break(reader->file, IBS_BREAK_ODD, reader->count.line);
  return 0;
}

const IbsLayout ibs_layout_counted = {
    .name = "count, then points", .take_row = take_row, .end_table = check_count};
