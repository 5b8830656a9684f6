/* Points from a table: airfoil files, counted lists, and plain or named columns. */
#include "files/header.h"
#include "outline/outline.h"

typedef struct {
  IbsBodyFile file;
  IbsTable *table;
  IbsHeader header;
  PetscInt first;  /* the file's count of points when this table began */
  PetscInt width;  /* of the rows of points */
  double promised; /* by the last count line, or 0 */
  PetscInt counted_from;
  long count_line;
  char body[64]; /* the last label in a column of bodies */
  /* With no header, three columns are x, y and a constant z, or a running number, x and y. */
  bool numbered;
  double top[3], *third;
  PetscInt room;
  long deep_line; /* where z first changes */
} Reader;

static bool is_value(const IbsField *f) {
  return f->kind == IBS_FIELD_NUMBER || f->kind == IBS_FIELD_BRACKETED;
}

static bool is_count(const IbsField *f) {
  return f->kind == IBS_FIELD_NUMBER && f->number >= 2 && f->number == floor(f->number);
}

static PetscErrorCode close_count(Reader *r) {
  IbsBodyFile f = r->file;
  if (r->promised == f->count - r->counted_from && r->promised > 0)
    f->marks[r->counted_from].before = IBS_BREAK_FIRM;
  if (r->promised > 0 && r->promised != f->count - r->counted_from)
    PetscCall(ibs_outline_doubt(
        f, "%s, line %ld: it counts %.0f points, but %d follow; check that the file is whole",
        r->table->lines.path, r->count_line, r->promised, (int)(f->count - r->counted_from)));
  r->promised = 0;
  return 0;
}

static PetscErrorCode take_count(Reader *r) {
  PetscCall(close_count(r));
  r->promised = r->table->row.field[0].number;
  r->counted_from = r->file->count;
  r->count_line = r->table->lines.number;
  r->file->info.layout = "count, then points";
  ibs_outline_break(r->file, IBS_BREAK_ODD, r->count_line);
  return 0;
}

static PetscErrorCode take_point(Reader *r, const IbsField *x, const IbsField *y, double z) {
  IbsBodyFile f = r->file;
  const PetscInt k = f->count - r->first;
  if (k == 0) {
    r->top[0] = x->number, r->top[2] = z;
    f->has_counts = !r->first && !r->header.count && r->promised == 0 && is_count(x) && is_count(y);
  }
  if (z != r->top[2] && !r->deep_line) r->deep_line = r->table->lines.number;
  r->numbered = (k == 0 || r->numbered) && x->number == r->top[0] + k;
  if (r->width == 3 && !r->header.count) {
    if (k == r->room)
      PetscCall(PetscRealloc((r->room = 2 * r->room + 256) * sizeof *r->third, &r->third));
    r->third[k] = fabs(z) < 1e29 ? z : 1e29;
  }
  return ibs_outline_add(f, r->table->lines.number, x->number, y->number);
}

static PetscErrorCode take_named(Reader *r) {
  const IbsRow *row = &r->table->row;
  const PetscInt *column = r->header.column, z = column[IBS_ROLE_Z], body = column[IBS_ROLE_BODY];
  if (z >= 0) PetscCall(ibs_table_require_number(r->table, z));
  if (body >= 0 && body < row->count &&
      strncmp(r->body, row->field[body].text, sizeof r->body - 1) != 0) {
    PetscCall(PetscStrncpy(r->body, row->field[body].text, sizeof r->body));
    ibs_outline_break(r->file, IBS_BREAK_FIRM, 0);
  }
  return take_point(r, &row->field[column[IBS_ROLE_X]], &row->field[column[IBS_ROLE_Y]],
                    z >= 0 ? row->field[z].number : 0);
}

static PetscErrorCode take_numbers(Reader *r, const IbsField *field, PetscInt count) {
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
  IBS_REQUIRE_LINE(count == r->width, lines, "it has %d numbers, but the points above have %d",
                   (int)count, (int)r->width);
  return take_point(r, &field[0], &field[1], count == 3 ? field[2].number : 0);
}

/* Text is a title or prose, unless every part of it starts like a number. */
static PetscErrorCode take_text(Reader *r, PetscInt values) {
  const IbsRow *row = &r->table->row;
  const bool begun = r->file->count > r->first;
  PetscInt like_numbers = 0, dots = 0;
  for (const IbsField *f = row->field; f < row->field + row->count; f++) {
    like_numbers += ibs_field_resembles_number(f) || f->kind == IBS_FIELD_NOT_FINITE ||
                    f->kind == IBS_FIELD_EMPTY;
    dots += strlen(f->text) > 1 && !f->text[strspn(f->text, ".-")];
  }
  if (like_numbers == row->count && (row->count > 1 || (begun && values)))
    for (PetscInt c = 0; c <= PetscMax(1, row->count - 1); c++)
      if (c >= row->count || !is_value(&row->field[c]))
        PetscCall(ibs_table_require_number(r->table, c));
  ibs_outline_skip(r->file, r->table->lines.number);
  if (dots && dots + values == row->count && values)
    return 0; /* an ordinate that a printed table leaves out */
  ibs_outline_break(r->file,
                    like_numbers && row->count <= PetscMax(r->width, r->header.count)
                        ? IBS_BREAK_ODD
                        : IBS_BREAK_BLANK,
                    r->table->lines.number);
  return 0;
}

static PetscErrorCode take_row(Reader *r) {
  const IbsRow *row = &r->table->row;
  const PetscInt *column = r->header.column;
  PetscInt values = 0, lead = 0;
  bool is_header = false;
  for (PetscInt c = 0; c < row->count; c++) values += is_value(&row->field[c]);
  while (lead < row->count && row->field[lead].kind == IBS_FIELD_EMPTY) lead++;
  if (r->file->count == r->first) PetscCall(ibs_header_consider(r->table, &r->header, &is_header));
  if (row->count == 0 || is_header) {
    if (row->comment || is_header) ibs_outline_skip(r->file, r->table->lines.number);
    ibs_outline_break(r->file, IBS_BREAK_BLANK, 0);
    return 0;
  }
  if (row->count == 2 && row->field[0].number >= 999 && row->field[0].number < 1000 &&
      row->field[1].number == row->field[0].number && r->file->count &&
      hypot(r->file->x[r->file->count - 1], r->file->y[r->file->count - 1]) < 700) {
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
      is_value(&row->field[column[0]]) && is_value(&row->field[column[1]])) {
    IBS_REQUIRE_LINE(row->count <= r->header.count, &r->table->lines,
                     "it has %d columns, but the header has %d", (int)row->count,
                     (int)r->header.count);
    return take_named(r);
  }
  if (!r->header.count && values > 1 && values == row->count - lead)
    return take_numbers(r, row->field + lead, values);
  return take_text(r, values);
}

static PetscErrorCode conclude(Reader *r) {
  IbsBodyFile f = r->file;
  const char *path = r->table->lines.path;
  IBS_REQUIRE(f->count > r->first, f->comm, "%s holds no points; expected rows of x and y", path);
  if (f->next.before == IBS_BREAK_ODD)
    PetscCall(ibs_outline_doubt(f,
                                "%s, line %ld: it was passed over, but may be a damaged last point",
                                path, f->next.odd_line));
  if (r->third && r->numbered && r->deep_line && (r->top[0] == 0 || r->top[0] == 1)) {
    for (PetscInt k = r->first; k < f->count; k++)
      f->x[k] = f->y[k], f->y[k] = r->third[k - r->first];
    r->deep_line = 0;
  }
  IBS_REQUIRE(
      !r->deep_line, f->comm,
      "%s, line %ld: the third coordinate changes, so the body is 3-D; give one 2-D section%s",
      path, r->deep_line, r->header.count ? "" : ", or name the x and y columns in a header");
  return close_count(r);
}

static PetscErrorCode read_rows(Reader *r) {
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
  Reader reader = {file, table, .first = file->count};
  const PetscErrorCode refused = read_rows(&reader);
  PetscCall(ibs_header_destroy(&reader.header));
  PetscCall(PetscFree(reader.third));
  return refused;
}
