/* Telling "x y z" from "number x y", and both from a body in three dimensions. */
#include "io/bodies/plane.h"

#include "io/formats/point_table.h"

/* The line where z has first changed by more than round-off; or 0. */
static long find_line_off_plane(const IbsPointReader *reader) {
  IbsBodyFile file = reader->file;
  const double size = ibs_outline_diagonal(file, reader->first, file->count);
  double low = INFINITY, high = -INFINITY;
  for (PetscInt k = reader->first; k < file->count; k++) {
    low = fmin(low, reader->z[k - reader->first]);
    high = fmax(high, reader->z[k - reader->first]);
    if (!ibs_points_are_flat(low, high, size)) return file->marks[k].line;
  }
  return 0;
}

/* Whether the first of the unnamed columns counts by one, from 0 or from 1. */
static bool is_numbered(const IbsPointReader *reader) {
  const double *x = reader->file->x + reader->first;
  for (PetscInt k = 1; k < reader->file->count - reader->first; k++)
    if (x[k] != x[0] + k) return false;
  return !reader->header.count && (x[0] == 0 || x[0] == 1);
}

/* "1 0.0 0", "2 0.1 0", ... is read as x, y and z, but may as well be a numbered plate along x. */
static PetscErrorCode doubt_numbers(const IbsPointReader *reader) {
  IbsBodyFile file = reader->file;
  double size[2];
  ibs_outline_extent(file, reader->first, file->count, size);
  if (reader->width != 3 || size[1] == 0 || !is_numbered(reader)) return 0;
  return ibs_outline_doubt(
      file,
      "%s, line %ld: the first column is read as x, but may number the points; "
      "name the columns in a header",
      reader->table->lines.path, file->marks[reader->first].line);
}

PetscErrorCode ibs_plane_settle(const IbsPointReader *reader) {
  IbsBodyFile file = reader->file;
  const long line = find_line_off_plane(reader);
  if (!line) return doubt_numbers(reader);
  IBS_REQUIRE(
      is_numbered(reader), file->comm,
      "%s, line %ld: the third coordinate changes, so the body is 3-D; give one 2-D section%s",
      reader->table->lines.path, line,
      reader->header.count ? "" : ", or name the x and y columns in a header");
  for (PetscInt k = reader->first; k < file->count; k++) {
    file->x[k] = file->y[k];
    file->y[k] = reader->z[k - reader->first];
  }
  return 0;
}
