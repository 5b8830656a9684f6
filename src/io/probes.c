/* A table of loose points. Titles above them and notes below are passed over; a row that might be a
 * damaged point never is. */
#include "io/formats/point_table.h"
#include "io/text/header.h"

#include <ibspec/probes.h>

enum { MOST_PROBES = 1000000 };

static const double most_bytes = 1e9;

typedef struct {
  IbsTable table;
  IbsHeader header;
  long note_line; /* the first line of text below a point */
  PetscInt count, capacity;
  double *coordinate[2];
} Reader;

static bool might_be_number(const IbsRow *row, PetscInt column) {
  if (column >= row->count || ibs_field_is_date(&row->field[column])) return false;
  return ibs_field_resembles_number(&row->field[column]) ||
         row->field[column].kind == IBS_FIELD_NOT_FINITE;
}

/* A spreadsheet's last row may add up the others. */
static bool is_summary(const IbsRow *row) {
  static const char *const words[] = {"total", "sum", "mean", "average"};
  for (PetscInt i = 0; i < IBS_LENGTH(words) && row->count; i++)
    if (strcasecmp(row->field[0].text, words[i]) == 0) return true;
  return false;
}

/* A whole number alone above the points may count them. */
static bool holds_point(const Reader *r) {
  const IbsRow *row = &r->table.row;
  PetscInt like_numbers = 0;
  if (r->count > 0 && is_summary(row)) return false;
  if (r->header.count)
    return might_be_number(row, r->header.column[IBS_ROLE_X]) ||
           might_be_number(row, r->header.column[IBS_ROLE_Y]);
  if (r->count == 0 && row->count == 1 && row->numbers == 1)
    return row->field[0].number != floor(row->field[0].number);
  for (PetscInt c = 0; c < row->count; c++) like_numbers += might_be_number(row, c);
  return 2 * like_numbers > row->count || (row->count == 2 && might_be_number(row, 0)) ||
         (row->count == 2 && r->count > 0 && like_numbers > 0);
}

static PetscErrorCode require_width(const Reader *r) {
  const IbsRow *row = &r->table.row;
  IBS_REQUIRE_LINE(r->header.count || row->count <= 2, &r->table.lines,
                   "it has %d columns, and a probe needs x and y; keep those two, or name them in "
                   "a header",
                   (int)row->count);
  IBS_REQUIRE_LINE(!r->header.count || row->count <= r->header.count, &r->table.lines,
                   "it has %d columns, but the header has %d", (int)row->count,
                   (int)r->header.count);
  return 0;
}

static PetscErrorCode take_point(Reader *r) {
  const IbsLines *lines = &r->table.lines;
  IBS_REQUIRE(!r->note_line, lines->comm,
              "%s, line %ld: text interrupts the points; delete it, or start it with #",
              lines->path, r->note_line);
  IBS_REQUIRE_LINE(r->count < MOST_PROBES, lines, "there are over %d points", MOST_PROBES);
  PetscCall(require_width(r));
  const bool is_full = r->count == r->capacity;
  if (is_full) r->capacity = 2 * r->capacity + 64;
  for (IbsRole axis = IBS_ROLE_X; axis <= IBS_ROLE_Y; axis++) {
    const PetscInt column = r->header.count ? r->header.column[axis] : (PetscInt)axis;
    PetscCall(ibs_table_require_number(&r->table, column));
    if (is_full) PetscCall(PetscRealloc(r->capacity * sizeof(double), &r->coordinate[axis]));
    r->coordinate[axis][r->count] = r->table.row.field[column].number;
  }
  r->count++;
  return 0;
}

static PetscErrorCode read_points(MPI_Comm comm, const char *path, Reader *r) {
  const char *format;
  const IbsRow *row;
  bool is_header;
  PetscCall(ibs_points_open(comm, path, most_bytes, IBS_FOR_OUTLINE, &r->table, &format));
  PetscCall(ibs_table_next(&r->table, &row));
  while (row) {
    if (holds_point(r)) {
      PetscCall(take_point(r));
    } else if (r->count == 0) {
      PetscCall(ibs_header_consider(&r->table, &r->header, &is_header));
    } else if (row->count && !r->note_line) {
      r->note_line = r->table.lines.number;
    }
    PetscCall(ibs_table_next(&r->table, &row));
  }
  IBS_REQUIRE(r->count, comm, "%s holds no points; give x and y on each line", path);
  return 0;
}

PetscErrorCode IbsProbesRead(MPI_Comm comm, const char path[], PetscInt *count, PetscReal **x,
                             PetscReal **y) {
  IBS_NOT_NULL(path);
  IBS_NOT_NULL(count);
  IBS_NOT_NULL(x);
  IBS_NOT_NULL(y);
  Reader reader = {0};
  const PetscErrorCode refused = read_points(comm, path, &reader);
  PetscCall(ibs_header_destroy(&reader.header));
  PetscCall(ibs_table_close(&reader.table));
  for (int axis = 0; axis < 2 && refused; axis++) PetscCall(PetscFree(reader.coordinate[axis]));
  *count = refused ? 0 : reader.count;
  *x = reader.coordinate[0];
  *y = reader.coordinate[1];
  return refused;
}
