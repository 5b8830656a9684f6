/* Points from a table: airfoil files, counted lists, and plain or named columns. */
#include "io/bodies/rows.h"

static bool is_count(const IbsField *f) {
  return f->kind == IBS_FIELD_NUMBER && f->number >= 2 && f->number == floor(f->number);
}

static PetscErrorCode close_count(IbsPointReader *r) {
  IbsBodyFile f = r->file;
  const bool is_note = f->count == r->counted_from && f->count > r->first && !f->info.layout;
  if (is_note && r->in_notes) r->promised = 0; /* such as a year */
  if (r->promised > 0 && !is_note) f->info.layout = "count, then points";
  if (r->promised == f->count - r->counted_from && r->promised > 0)
    f->marks[r->counted_from].before = IBS_BREAK_FIRM;
  if (r->promised > 0 && r->promised != f->count - r->counted_from)
    PetscCall(ibs_outline_doubt(
        f, "%s, line %ld: it counts %.0f points, but %d follow; check that the file is whole",
        r->table->lines.path, r->count_line, r->promised, (int)(f->count - r->counted_from)));
  r->promised = 0;
  return 0;
}

static PetscErrorCode take_count(IbsPointReader *r) {
  PetscCall(close_count(r));
  r->promised = r->table->row.field[0].number;
  r->counted_from = r->file->count;
  r->count_line = r->table->lines.number;
  ibs_outline_break(r->file, IBS_BREAK_ODD, r->count_line);
  return 0;
}

static PetscErrorCode take_point(IbsPointReader *r, const IbsField *x, const IbsField *y,
                                 double z) {
  IbsBodyFile f = r->file;
  const PetscInt k = f->count - r->first;
  const long line = r->table->lines.number;
  IBS_REQUIRE(!r->damaged_line, f->comm,
              "%s, line %ld: it interrupts the points, but is not one; mend or delete it",
              r->table->lines.path, r->damaged_line);
  r->in_notes = false;
  r->suspect_line = 0;
  if (k == 0) {
    r->first_number = x->number;
    f->has_counts = !r->first && !r->header.count && r->promised == 0 && is_count(x) && is_count(y);
    if (r->odd_title && r->odd_title + 1 == line)
      PetscCall(
          ibs_outline_doubt(f, "%s, line %ld: it was passed over, but may be a damaged first point",
                            r->table->lines.path, r->odd_title));
  }
  for (int axis = 0; axis < 2; axis++) {
    const IbsField *value = axis ? y : x;
    r->has_negative |= value->number < 0;
    if (value->kind == IBS_FIELD_BRACKETED && value->number > 0 && !r->brackets++)
      r->bracket_line = line;
  }
  r->numbered = (k == 0 || r->numbered) && x->number == r->first_number + k;
  if (k == r->room)
    PetscCall(PetscRealloc((r->room = 2 * r->room + 256) * sizeof *r->third, &r->third));
  r->third[k] = fabs(z) < 1e29 ? z : 1e29;
  return ibs_outline_add(f, line, x->number, y->number);
}

static PetscErrorCode take_named(IbsPointReader *r) {
  const IbsRow *row = &r->table->row;
  const PetscInt *column = r->header.column, z = column[IBS_ROLE_Z], body = column[IBS_ROLE_BODY];
  if (z >= 0) PetscCall(ibs_table_require_number(r->table, z));
  if (body >= 0 && body < row->count &&
      strncmp(r->body, row->field[body].text, sizeof r->body - 1) != 0) {
    IBS_REQUIRE_LINE(
        !*r->body || r->file->count > r->body_start + 1, &r->table->lines,
        "the body '%s' ends after one point; check its label, and group the rows by body", r->body);
    r->body_start = r->file->count;
    PetscCall(PetscStrncpy(r->body, row->field[body].text, sizeof r->body));
    ibs_outline_break(r->file, IBS_BREAK_FIRM, 0);
  }
  return take_point(r, &row->field[column[IBS_ROLE_X]], &row->field[column[IBS_ROLE_Y]],
                    z >= 0 ? row->field[z].number : 0);
}

static PetscErrorCode take_numbers(IbsPointReader *r, const IbsField *field, PetscInt count) {
  const IbsLines *lines = &r->table->lines;
  const bool first = r->file->count == r->first;
  if (first && count > 3) { /* MSES gives its domain here */
    IBS_REQUIRE_LINE(
        r->width == 0, lines,
        "it has %d columns, and a body needs x and y; keep those two, or name them in a header",
        (int)count);
    r->width = count;
    r->file->info.layout = "MSES";
    ibs_outline_skip(r->file, lines->number);
    return 0;
  }
  if (first) r->width = count;
  if (count != r->width && r->in_notes) return ibs_outline_pass_over(r, count);
  IBS_REQUIRE_LINE(count == r->width, lines, "it has %d numbers, but the points above have %d",
                   (int)count, (int)r->width);
  return take_point(r, &field[0], &field[1], count == 3 ? field[2].number : 0);
}

/* "999. 999.", unless the outline itself is heading there. */
static bool is_mses_marker(const IbsPointReader *r) {
  const IbsRow *row = &r->table->row;
  const PetscInt last = r->file->count - 1;
  return row->count == 2 && floor(row->field[0].number) == 999 &&
         row->field[1].number == row->field[0].number && last >= 0 &&
         fabs(r->file->y[last]) < 700 && r->file->x[last] != row->field[0].number;
}

/* The count of numbers in a row like "0.0 0.0 leading edge"; else 0. Whole numbers before words are
 * a title or prose, unless they come straight after a point. */
static PetscInt count_before_remark(const IbsPointReader *r) {
  const IbsRow *row = &r->table->row;
  const bool follows = r->file->count > r->first && r->file->next.before == IBS_BREAK_NONE;
  PetscInt count = 0, decimals = 0;
  for (; count < row->count && ibs_is_value(&row->field[count]); count++)
    decimals +=
        strchr(row->field[count].text, r->table->dialect.decimal) && !is_count(&row->field[count]);
  if (r->header.count || count < 2 || count > 3 || count == row->count ||
      row->field[count].kind != IBS_FIELD_TEXT || ibs_field_resembles_number(&row->field[count]))
    return 0;
  return follows || decimals >= 2 ? count : 0;
}

static PetscErrorCode take_row(IbsPointReader *r) {
  const IbsRow *row = &r->table->row;
  const PetscInt *column = r->header.column;
  PetscInt values = 0, lead = 0;
  bool is_header = false;
  for (PetscInt c = 0; c < row->count; c++) values += ibs_is_value(&row->field[c]);
  while (lead < row->count && row->field[lead].kind == IBS_FIELD_EMPTY) lead++;
  if (r->file->count == r->first) PetscCall(ibs_header_consider(r->table, &r->header, &is_header));
  if (row->count == 0 || is_header) {
    if (row->comment || is_header) ibs_outline_skip(r->file, r->table->lines.number);
    ibs_outline_break(r->file, IBS_BREAK_BLANK, 0);
    return 0;
  }
  if (is_mses_marker(r)) {
    r->file->info.layout = "MSES";
    ibs_outline_skip(r->file, r->table->lines.number);
    ibs_outline_break(r->file, IBS_BREAK_FIRM, 0);
    return 0;
  }
  if (row->count == 1 && is_count(row->field)) return take_count(r);
  if (r->header.count > row->count && values == row->count && r->file->count == r->first &&
      values > 1)
    PetscCall(ibs_header_destroy(&r->header)); /* that was prose about x and y */
  if (r->header.count && PetscMax(column[0], column[1]) < row->count &&
      ibs_is_value(&row->field[column[0]]) && ibs_is_value(&row->field[column[1]])) {
    IBS_REQUIRE_LINE(row->count <= r->header.count, &r->table->lines,
                     "it has %d columns, but the header has %d", (int)row->count,
                     (int)r->header.count);
    return take_named(r);
  }
  if (!r->header.count && values > 1 && values == row->count - lead)
    return take_numbers(r, row->field + lead, values);
  const PetscInt before_remark = count_before_remark(r);
  return before_remark ? take_numbers(r, row->field, before_remark)
                       : ibs_outline_pass_over(r, values);
}

/* The line where z has first changed by more than round-off; or 0. */
static long find_deep_line(const IbsPointReader *r) {
  IbsBodyFile f = r->file;
  double size[2], low = INFINITY, high = -INFINITY;
  ibs_outline_extent(f, r->first, f->count, size);
  for (PetscInt k = r->first; k < f->count; k++) {
    low = fmin(low, r->third[k - r->first]);
    high = fmax(high, r->third[k - r->first]);
    if (!ibs_points_are_flat(low, high, hypot(size[0], size[1]))) return f->marks[k].line;
  }
  return 0;
}

static PetscErrorCode require_plane(const IbsPointReader *r) {
  IbsBodyFile f = r->file;
  const long deep_line = find_deep_line(r);
  const bool numbered = r->numbered && (r->first_number == 0 || r->first_number == 1);
  if (deep_line && numbered && !r->header.count) {
    for (PetscInt k = r->first; k < f->count; k++) {
      f->x[k] = f->y[k];
      f->y[k] = r->third[k - r->first];
    }
    return 0;
  }
  IBS_REQUIRE(
      !deep_line, f->comm,
      "%s, line %ld: the third coordinate changes, so the body is 3-D; give one 2-D section%s",
      r->table->lines.path, deep_line,
      r->header.count ? "" : ", or name the x and y columns in a header");
  return 0;
}

static PetscErrorCode conclude(IbsPointReader *r) {
  IbsBodyFile f = r->file;
  const char *path = r->table->lines.path;
  IBS_REQUIRE(f->count > r->first, f->comm, "%s holds no points; expected rows of x and y", path);
  if (r->suspect_line)
    PetscCall(ibs_outline_doubt(f,
                                "%s, line %ld: it was passed over, but may be a damaged last point",
                                path, r->suspect_line));
  if (r->brackets && !r->has_negative) {
    static const char fault[] =
        "brackets may stand for minus signs, as no value has one; write the numbers plainly";
    IBS_REQUIRE(r->brackets <= 2, f->comm, "%s, line %ld: %s", path, r->bracket_line, fault);
    PetscCall(ibs_outline_doubt(f, "%s, line %ld: %s", path, r->bracket_line, fault));
  }
  PetscCall(require_plane(r));
  return close_count(r);
}

static PetscErrorCode read_rows(IbsPointReader *r) {
  const IbsRow *row;
  bool ignores = false;
  PetscCall(ibs_table_next(r->table, &row));
  while (row) {
    const char *word = row->count ? row->field[0].text : "";
    if (strcasecmp(word, "Airfoil surface") == 0) r->file->info.layout = "airfoiltools CSV";
    ignores |= r->file->count > r->first &&
               (strcasecmp(word, "Camber line") == 0 || strcasecmp(word, "Chord line") == 0);
    if (ignores) ibs_outline_skip(r->file, r->table->lines.number);
    if (!ignores) PetscCall(take_row(r));
    PetscCall(ibs_table_next(r->table, &row));
  }
  return conclude(r);
}

PetscErrorCode ibs_outline_read_table(IbsBodyFile file, IbsTable *table) {
  IbsPointReader reader = {file, table, .first = file->count};
  const PetscErrorCode refused = read_rows(&reader);
  PetscCall(ibs_header_destroy(&reader.header));
  PetscCall(PetscFree(reader.third));
  return refused;
}
