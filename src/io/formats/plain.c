/* A matrix as a plain table. Titles, a header, row labels, named columns of notes and a footer of
 * text are passed over; a row that might be damaged data never is. */
#include "io/formats/format.h"
#include "io/formats/plain_heading.h"
#include "io/text/dialect.h"

/* Cuts off the words after a row's numbers, if the header has columns for them. */
static void drop_notes(IbsRow *row, const IbsPlainLayout *layout, PetscInt least) {
  if (row->count > layout->names || row->numbers == 0) return;
  while (row->count > least && !ibs_field_resembles_number(&row->field[row->count - 1]) &&
         row->field[row->count - 1].kind != IBS_FIELD_NOT_FINITE)
    row->count--;
}

static PetscErrorCode add_row(const IbsTable *table, IbsPlainLayout *layout, IbsEntries *entries) {
  const IbsRow *row = &table->row;
  IBS_REQUIRE(!layout->footer_line, entries->comm, "%s, line %ld: text interrupts the matrix",
              entries->path, layout->footer_line);
  for (PetscInt c = layout->first; c < row->count; c++) {
    PetscCall(ibs_table_require_number(table, c));
    PetscCall(ibs_entries_add(entries, 0, 0, row->field[c].number));
    const bool integer = ibs_plain_is_integer(&row->field[c]);
    if (c == layout->first) layout->clues.first_is_integer &= integer;
    if (c > layout->first) layout->clues.rest_are_floats &= !integer;
    layout->has_floats |= entries->m > 0 && !integer;
    layout->has_integers |= entries->m > 0 && integer;
  }
  IBS_REQUIRE_LINE(row->count == layout->count &&
                       (layout->indexed || ibs_plain_count_labels(row) == layout->first),
                   &table->lines, "it has %d numbers, but the rows above have %d",
                   (int)row->numbers, (int)(layout->count - layout->first));
  IBS_REQUIRE_LINE(entries->m < IBS_MOST_ROWS && entries->count < PETSC_MAX_INT, &table->lines,
                   "the matrix is over the limit of %d rows", IBS_MOST_ROWS);
  entries->m++;
  entries->n = layout->count - layout->first;
  return 0;
}

static bool is_footer(const IbsRow *row, const IbsPlainLayout *layout) {
  for (PetscInt c = layout->first; c < row->count; c++)
    if (ibs_field_is_date(&row->field[c])) return true;
  /* pandas ends with "[4 rows x 4 columns]". */
  if (row->count == 5 && strcmp(row->field[1].text, "rows") == 0) return true;
  if (layout->footer_line && !layout->labelled && row->field[0].kind == IBS_FIELD_TEXT &&
      !ibs_field_resembles_number(row->field) && 2 * row->numbers <= row->count)
    return true;
  return ibs_plain_count_labels(row) == row->count &&
         !strchr("0123456789+-.(", *row->field[row->count - 1].text);
}

/* SciPy and MATLAB print a sparse matrix as "(0, 1)  4.0", without its size. */
static bool is_printed_entry(const IbsRow *row) {
  const char *first = row->field[0].text;
  if (row->count < 2 || row->count > 4 || *first != '(' || row->field[0].kind != IBS_FIELD_TEXT)
    return false;
  const char *rest = first + 1 + strspn(first + 1, "0123456789");
  return rest > first + 1 && (*rest == ',' || (!*rest && strchr(row->field[1].text, ')')));
}

static PetscErrorCode take_row(IbsTable *table, IbsPlainLayout *layout, IbsEntries *entries) {
  const IbsRow *row = &table->row;
  bool data = true;
  IBS_REQUIRE_LINE(!is_printed_entry(row), &table->lines,
                   "it is an entry of a sparse matrix as printed; write the matrix with save_npz, "
                   "mmwrite or save");
  IBS_REQUIRE_LINE(row->count != 2 || row->numbers != 1 || strcmp(row->field[1].text, "*") != 0,
                   &table->lines,
                   "it is a factor of MATLAB's display; put the line 'K =' above it");
  drop_notes(&table->row, layout, entries->m ? layout->count : 0);
  /* The second row may show that the first was a title, or pandas' numbers of the columns. */
  const bool headed = entries->m == 1 && layout->ordinals && row->count == layout->count + 1;
  const bool titled = entries->m == 1 && layout->labelled &&
                      (row->count != layout->count || ibs_plain_count_labels(row) != layout->first);
  if (headed || titled) PetscCall(ibs_entries_clear(entries));
  layout->indexed |= headed;
  if (entries->m == 0) {
    PetscCall(ibs_plain_consider(table, layout, &data));
  } else if (is_footer(row, layout)) {
    layout->footer_line = table->lines.number;
    data = false;
  }
  return data ? add_row(table, layout, entries) : 0;
}

static PetscErrorCode read_rows(IbsTable *table, IbsPlainLayout *layout, IbsEntries *entries) {
  bool empty = true;
  for (const IbsRow *row;;) {
    PetscCall(ibs_table_next(table, &row));
    if (!row) break;
    const char *word = row->count ? row->field[0].text : row->comment;
    IBS_REQUIRE_LINE(entries->m > 0 || !word || !strcasestr(word, "%MatrixMarket"), &table->lines,
                     "the banner is damaged; the file must start with %%%%MatrixMarket");
    if (row->count) PetscCall(take_row(table, layout, entries));
    empty &= row->count == 0;
  }
  IBS_REQUIRE(!empty, entries->comm, "%s is empty", entries->path);
  return 0;
}

static PetscErrorCode read_file(IbsTable *table, IbsCatalog *catalog) {
  IbsPlainLayout layout = {0};
  IbsEntries *entries;
  PetscCall(ibs_table_find_dialect(table, catalog->wants_vector));
  PetscCall(ibs_catalog_add(catalog, "", &entries));
  PetscCall(read_rows(table, &layout, entries));
  IBS_REQUIRE(entries->m > 0 || !layout.doubtful_line, entries->comm,
              "%s, line %ld: the rows mix numbers and text; delete the text, or name every column "
              "in a header",
              entries->path, layout.doubtful_line);
  IBS_REQUIRE(entries->m > 0 && (entries->m > 1 || !layout.labelled), entries->comm,
              "%s holds no rows of numbers, and is in no other format that is known",
              entries->path);
  if (layout.numbered && layout.has_floats && !layout.has_integers) { /* as pandas writes them */
    entries->m--;
    entries->count -= (size_t)entries->n;
    PetscCall(PetscArraymove(entries->value, entries->value + entries->n, entries->count));
    layout.numbered = layout.clues.first_is_integer = false;
  }
  IBS_REQUIRE(!layout.numbered || (!layout.has_floats && entries->m != entries->n + 1),
              entries->comm,
              "%s is ambiguous: its first row, 0, 1, 2, ..., may be a header; delete it, or "
              "write it with decimal points",
              entries->path);
  layout.clues.wants_vector = catalog->wants_vector;
  return ibs_indices_resolve(&layout.clues, entries);
}

static bool recognize(PETSC_UNUSED const char *text, PETSC_UNUSED size_t size) {
  return true;
}

const IbsFormat ibs_format_plain = {.name = "table", .recognize = recognize, .read = read_file};
