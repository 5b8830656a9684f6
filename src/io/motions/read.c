/* A user's table of a motion: the columns t, x, y and angle. With a header they may come in any
 * order, and those that are zero may be left out. */
#include "io/formats/point_table.h"
#include "io/motions/rows.h"
#include "io/text/header.h"

#include <ctype.h>

enum { TIME = IBS_POSE_ENTRIES, COLUMNS }; /* the others are those of a pose */

typedef struct {
  IbsTable table;
  IbsHeader header;
  PetscInt column[COLUMNS]; /* or -1 */
  bool in_radians;
  IbsMotionRows rows;
} Reader;

static bool names_angle(const char *name) {
  static const char *const words[] = {"angle", "theta",   "alpha", "pitch",
                                      "turn",  "degrees", "θ",     "α"};
  for (PetscInt i = 0; i < IBS_LENGTH(words); i++) {
    const size_t length = strlen(words[i]);
    if (strncasecmp(name, words[i], length) == 0 && !isalpha((unsigned char)name[length]))
      return true;
  }
  return false;
}

/* "Grad" and "grados" are degrees. */
static bool says_radians(const char *text) {
  for (const char *at = strcasestr(text, "rad"); at; at = strcasestr(at + 1, "rad"))
    if (at == text || !isalpha((unsigned char)at[-1])) return true;
  return false;
}

/* Such as "pitch rate" or "y [m/s]". */
static bool names_rate(const char *name) {
  static const char *const words[] = {"dot", "rate", "vel", "speed", "acc", "/s", "/dt"};
  for (PetscInt i = 0; i < IBS_LENGTH(words); i++)
    if (strcasestr(name, words[i])) return true;
  return false;
}

/* Which of the columns a name is, or -1. */
static int meaning_of(const char *name) {
  const IbsRole role = ibs_role_of(name);
  if (role == IBS_ROLE_TIME) return TIME;
  if (names_rate(name)) return -1;
  if (names_angle(name)) return IBS_POSE_ANGLE;
  if (role == IBS_ROLE_X) return IBS_POSE_X;
  return role == IBS_ROLE_Y ? IBS_POSE_Y : -1;
}

/* A column that is missing counts as zero. So one of an unknown name may be that column, misnamed.
 */
static PetscErrorCode find_columns(Reader *r) {
  const char *unknown = NULL;
  int found = 0;
  for (int i = 0; i < COLUMNS; i++) r->column[i] = -1;
  for (PetscInt c = 0; c < r->header.count; c++) {
    const char *name = r->header.names[c];
    const int meaning = meaning_of(name);
    if (meaning < 0 && *name && (ibs_role_of(name) == IBS_ROLE_OTHER || names_rate(name)))
      unknown = name;
    if (meaning < 0) continue;
    IBS_REQUIRE_LINE(r->column[meaning] < 0, &r->table.lines,
                     "'%.40s' and '%.40s' mean the same; keep one",
                     r->header.names[r->column[meaning]], name);
    r->column[meaning] = c;
    found++;
    if (meaning == IBS_POSE_ANGLE) r->in_radians = says_radians(name);
  }
  IBS_REQUIRE_LINE(!unknown || found == COLUMNS, &r->table.lines,
                   "the column '%.40s' is unknown; call it x, y or angle, or delete it", unknown);
  return 0;
}

/* A header names the time, and at least one other of the columns. */
static PetscErrorCode consider_header(Reader *r, const IbsRow *row, char separator) {
  bool has_time = false, has_other = false;
  for (PetscInt c = 0; c < row->count && row->numbers == 0; c++) {
    const int meaning = meaning_of(row->field[c].text);
    has_time |= meaning == TIME;
    has_other |= meaning >= 0 && meaning != TIME;
  }
  if (!has_time || !has_other) return 0;
  PetscCall(ibs_header_set(row, separator == ' ', &r->header));
  return find_columns(r);
}

/* A comment is often written with another separator than the data. */
static PetscErrorCode consider_comment(Reader *r, const char *comment) {
  char separator = strchr(comment, ',') ? ',' : ' ', *copy;
  IbsRow row = {0};
  if (strchr(comment, r->table.dialect.separator) && r->table.dialect.separator != ' ')
    separator = r->table.dialect.separator;
  PetscCall(PetscStrallocpy(comment, &copy));
  PetscCall(ibs_row_split((IbsDialect){.separator = separator, .decimal = '.'}, copy, &row));
  const PetscErrorCode refused = consider_header(r, &row, separator);
  PetscCall(PetscFree(row.field));
  PetscCall(PetscFree(copy));
  return refused;
}

/* A line above the numbers is a header, a line of units below one, or a title. */
static PetscErrorCode read_heading(Reader *r, const IbsRow *row) {
  const PetscInt angle = r->header.count ? r->column[IBS_POSE_ANGLE] : -1;
  if (angle >= 0 && angle < row->count && says_radians(row->field[angle].text))
    r->in_radians = true;
  if (!row->count && row->comment) return consider_comment(r, row->comment);
  return consider_header(r, row, r->table.dialect.separator);
}

static PetscInt width_of(const Reader *r) {
  return r->header.count ? r->header.count : COLUMNS;
}

/* Once the rows have begun, a line that may be a damaged one is not passed over as a note. */
static bool holds_pose(const Reader *r, const IbsRow *row) {
  PetscInt like_numbers = 0;
  for (PetscInt c = 0; c < row->count; c++)
    like_numbers +=
        ibs_field_resembles_number(&row->field[c]) && !ibs_field_is_date(&row->field[c]);
  const bool is_mostly_numbers = like_numbers >= 2 && 2 * like_numbers >= row->count;
  if (r->rows.count == 0) return is_mostly_numbers;
  return is_mostly_numbers || (row->numbers > 0 && row->count == width_of(r)) ||
         (r->column[TIME] < row->count && row->field[r->column[TIME]].kind == IBS_FIELD_NUMBER);
}

static PetscErrorCode read_pose(Reader *r, const IbsRow *row) {
  const PetscInt width = width_of(r);
  double value[COLUMNS] = {0};
  IBS_REQUIRE_LINE(r->header.count || row->count == COLUMNS, &r->table.lines,
                   "it has %d columns; give t, x, y and angle, or name the columns above them",
                   (int)row->count);
  IBS_REQUIRE_LINE(row->count <= width, &r->table.lines, "it has %d columns, but the header has %d",
                   (int)row->count, (int)width);
  for (int i = 0; i < COLUMNS; i++) {
    if (r->column[i] < 0) continue;
    PetscCall(ibs_table_require_number(&r->table, r->column[i]));
    value[i] = row->field[r->column[i]].number;
  }
  const double angle = value[IBS_POSE_ANGLE] * (r->in_radians ? -1 : IBS_CLOCKWISE_DEGREE);
  return ibs_motion_rows_add(&r->rows, &r->table.lines, value[TIME],
                             (IbsPose){.place = {value[IBS_POSE_X], value[IBS_POSE_Y], angle}});
}

static PetscErrorCode read_table(MPI_Comm comm, const char *path, Reader *r) {
  const char *format;
  const IbsRow *row;
  PetscCall(ibs_points_open(comm, path, IBS_MOTION_BYTES, IBS_FOR_STRESSES, &r->table, &format));
  PetscCall(ibs_table_next(&r->table, &row));
  while (row) {
    if (holds_pose(r, row))
      PetscCall(read_pose(r, row));
    else if (r->rows.count == 0)
      PetscCall(read_heading(r, row));
    PetscCall(ibs_table_next(&r->table, &row));
  }
  IBS_REQUIRE(r->rows.count >= 2, comm,
              "%s has %d rows of t, x, y and angle; a motion needs 2 at least", path,
              (int)r->rows.count);
  return 0;
}

PetscErrorCode IbsMotionRead(MPI_Comm comm, const char path[], IbsMotion *motion) {
  Reader r = {.column = {[TIME] = 0, [IBS_POSE_X] = 1, [IBS_POSE_Y] = 2, [IBS_POSE_ANGLE] = 3}};
  IBS_NOT_NULL(path);
  IBS_NOT_NULL(motion);
  PetscErrorCode refused = read_table(comm, path, &r);
  if (!refused)
    refused = ibs_samples_create_spline(comm, r.rows.count, r.rows.t, r.rows.pose, motion);
  PetscCall(ibs_motion_rows_destroy(&r.rows));
  PetscCall(ibs_header_destroy(&r.header));
  PetscCall(ibs_table_close(&r.table));
  return refused;
}
