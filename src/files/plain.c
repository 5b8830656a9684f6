/* A matrix as a plain table. Titles, a header, row labels, named columns of notes and a footer of
 * text are passed over; a row that might be damaged data never is. */
#include "files/entries.h"

typedef struct {
  PetscInt first, count; /* the columns of numbers are first ... count - 1 */
  bool labelled;         /* by text, which a title such as "Run 12" also looks like */
  bool indexed;          /* a header with an empty corner announced a column of row names */
  long doubtful_line;    /* the last row passed over that was mostly numbers, and its fields */
  PetscInt doubtful_count, doubtful_numbers;
  PetscInt names; /* in the last row above the data that is all text */
  long footer_line;
  bool numbered; /* the first row is 0, 1, 2, ..., and might be a header */
} Layout;

static bool counts_from_zero(const IbsRow *row, PetscInt first) {
  for (PetscInt c = first; c < row->count; c++)
    if (row->field[c].number != c - first || strpbrk(row->field[c].text, ".,eE")) return false;
  return row->count > first;
}

static PetscInt count_labels(const IbsRow *row) {
  PetscInt first = 0;
  while (first < row->count &&
         (row->field[first].kind == IBS_FIELD_EMPTY || row->field[first].kind == IBS_FIELD_TEXT))
    first++;
  return first;
}

/* Cuts off the words after a row's numbers, if the header has columns for them. */
static void drop_notes(IbsRow *row, const Layout *l, PetscInt least) {
  if (row->count > l->names || row->numbers == 0) return;
  while (row->count > least && !ibs_field_resembles_number(&row->field[row->count - 1]) &&
         row->field[row->count - 1].kind != IBS_FIELD_NOT_FINITE)
    row->count--;
}

/* Decides whether a row above the data starts them. One whose every field resembles a number does,
 * so that its faults are reported. */
static PetscErrorCode consider(const IbsTable *table, Layout *l, bool *starts) {
  const IbsRow *row = &table->row;
  const PetscInt first = PetscMax(count_labels(row), l->indexed);
  const bool corner =
      row->field[0].kind == IBS_FIELD_EMPTY && !l->indexed && row->field[1].kind != IBS_FIELD_EMPTY;
  PetscInt numeric = 0, texts = 0;
  for (PetscInt c = 0; c < row->count; c++) {
    numeric += ibs_field_resembles_number(&row->field[c]);
    texts += c >= first && row->field[c].kind == IBS_FIELD_TEXT;
  }
  const bool faulty = row->numbers == 0 && numeric == row->count && numeric > 1;
  *starts = (first < row->count && !texts) || faulty;
  if (corner && (row->numbers == 0 || counts_from_zero(row, 1))) {
    l->indexed = true;
    *starts = false;
  } else if (*starts) {
    IBS_REQUIRE(l->doubtful_count != row->count && l->doubtful_numbers != row->count,
                table->lines.comm,
                "%s, line %ld: it looks like a row of the matrix, but not all of it is numbers",
                table->lines.path, l->doubtful_line);
    *l = (Layout){faulty ? 0 : first,
                  row->count,
                  !faulty && row->field[0].kind == IBS_FIELD_TEXT,
                  l->indexed,
                  .names = l->names,
                  .numbered = row->count - first >= 3 && counts_from_zero(row, first)};
  }
  if (!corner && (!*starts || l->labelled) && 2 * numeric > row->count) {
    l->doubtful_line = table->lines.number;
    l->doubtful_count = row->count;
    l->doubtful_numbers = row->numbers;
  }
  if (!*starts && row->numbers == 0) l->names = row->count;
  return 0;
}

static PetscErrorCode add_row(const IbsTable *table, Layout *l, IbsEntries *e) {
  const IbsRow *row = &table->row;
  IBS_REQUIRE(!l->footer_line, e->comm, "%s, line %ld: text interrupts the matrix", e->path,
              l->footer_line);
  for (PetscInt c = l->first; c < row->count; c++) {
    PetscCall(ibs_table_require_number(table, c));
    PetscCall(ibs_entries_add(e, 0, 0, row->field[c].number));
    IBS_REQUIRE(!l->numbered || row->field[c].number == floor(row->field[c].number), e->comm,
                "%s is ambiguous: its first row, 0, 1, 2, ..., may be a header; delete it, or "
                "write it with decimal points",
                e->path);
  }
  IBS_REQUIRE_LINE(row->count == l->count && (l->indexed || count_labels(row) == l->first),
                   &table->lines, "it has %d numbers, but the rows above have %d",
                   (int)row->numbers, (int)(l->count - l->first));
  IBS_REQUIRE_LINE(e->m < IBS_MOST_ROWS && e->count < PETSC_MAX_INT, &table->lines,
                   "the matrix is over the limit of %d rows", IBS_MOST_ROWS);
  e->m++;
  e->n = l->count - l->first;
  return 0;
}

PetscErrorCode ibs_read_plain(IbsTable *table, const IbsRow *row, IbsEntries *e) {
  Layout layout = {0};
  while (row) {
    bool data = row->count > 0;
    drop_notes(&table->row, &layout, e->m ? layout.count : 0);
    if (data && e->m == 1 && layout.labelled &&
        (row->count != layout.count || count_labels(row) != layout.first))
      e->count = (size_t)(e->m = 0); /* that was a title */
    if (data && e->m == 0) PetscCall(consider(table, &layout, &data));
    if (data && e->m > 0 && count_labels(row) == row->count &&
        !strchr("0123456789+-.(", *row->field[row->count - 1].text)) {
      layout.footer_line = table->lines.number;
      data = false;
    }
    if (data) PetscCall(add_row(table, &layout, e));
    PetscCall(ibs_table_next(table, &row));
  }
  IBS_REQUIRE(e->m > 0 || !layout.doubtful_line, e->comm,
              "%s, line %ld: the rows mix numbers and text; delete the text, or name every column "
              "in a header",
              e->path, layout.doubtful_line);
  IBS_REQUIRE(e->m > 0 && (e->m > 1 || !layout.labelled), e->comm,
              "%s holds no rows of numbers; expected Matrix Market, PETSc binary or a table",
              e->path);
  return 0;
}
