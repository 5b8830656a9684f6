/* A matrix as a plain table. Titles, a header, row labels, named columns of notes and a footer of
 * text are passed over; a row that might be damaged data never is. */
#include "io/formats/format.h"
#include "io/formats/plain_indices.h"
#include "io/text/dialect.h"
#include "io/text/header.h"

typedef struct {
  PetscInt first, count; /* the columns of numbers are first ... count - 1 */
  bool labelled;         /* by text, which a title such as "Run 12" also looks like */
  bool indexed;          /* a header with an empty corner announced a column of row names */
  long doubtful_line;    /* the last row passed over that was mostly numbers, and its fields */
  PetscInt doubtful_count, doubtful_numbers;
  PetscInt names; /* in the last row above the data that is all text */
  long footer_line;
  bool numbered;                 /* the first row is 0, 1, 2, ..., and might be a header */
  bool ordinals;                 /* the same, however short */
  IbsHeaderKind naming;          /* of the row of names, if it proves to be as wide as the data */
  bool terse;                    /* its words are too short, or too well marked, to be a title */
  bool has_floats, has_integers; /* as the numbers below the first row are spelled */
  IbsIndexClues clues;
} Layout;

static bool is_integer(const IbsField *field) {
  return field->kind == IBS_FIELD_NUMBER && !strpbrk(field->text, ".,eEdD");
}

static bool counts_from_zero(const IbsRow *row, PetscInt first) {
  for (PetscInt c = first; c < row->count; c++)
    if (row->field[c].number != c - first || !is_integer(&row->field[c])) return false;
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
static void drop_notes(IbsRow *row, const Layout *layout, PetscInt least) {
  if (row->count > layout->names || row->numbers == 0) return;
  while (row->count > least && !ibs_field_resembles_number(&row->field[row->count - 1]) &&
         row->field[row->count - 1].kind != IBS_FIELD_NOT_FINITE)
    row->count--;
}

static bool is_one_of(const char *word, const char *list) {
  char key[16];
  return snprintf(key, sizeof key, " %s ", word) < (int)sizeof key && strcasestr(list, key);
}

static void note_names(const IbsTable *table, Layout *layout) {
  const IbsRow *row = &table->row;
  const bool triplets = row->count == 3 && is_one_of(row->field[0].text, " i row rows ") &&
                        is_one_of(row->field[1].text, " j col cols column ");
  layout->names = row->count;
  layout->naming = triplets ? IBS_HEADER_TRIPLETS : IBS_HEADER_DATA;
  layout->clues.index_column = 0;
  for (PetscInt c = 0; c < row->count && layout->naming == IBS_HEADER_DATA; c++) {
    /* A lone i, k or n is as likely the name of any column, unless it comes first. */
    if (!ibs_name_is_number(row->field[c].text) || (c > 0 && strlen(row->field[c].text) < 2))
      continue;
    layout->naming = IBS_HEADER_INDEX;
    layout->clues.index_column = c;
  }
  layout->terse = true;
  for (PetscInt c = 0; c < row->count && table->dialect.separator == ' '; c++) {
    const IbsField *field = &row->field[c];
    layout->terse &=
        field->quoted || strlen(field->text) <= 2 || strpbrk(field->text, "0123456789");
  }
}

static void start_data(const IbsRow *row, PetscInt first, bool faulty, Layout *layout) {
  const bool bare = first == 0 && !faulty && row->count > 1;
  const bool short_header = bare && layout->names == row->count - 1;
  /* R quotes the names of its rows, and no numbers. */
  const bool row_names =
      bare && row->field[0].quoted && is_integer(row->field) && !row->field[1].quoted;
  *layout = (Layout){.first = faulty ? 0 : first + row_names,
                     .count = row->count,
                     .labelled = !faulty && row->field[0].kind == IBS_FIELD_TEXT,
                     .indexed = layout->indexed || row_names,
                     .names = layout->names,
                     .numbered = row->count - first >= 3 && counts_from_zero(row, first) &&
                                 !layout->indexed,
                     .ordinals = bare && counts_from_zero(row, 0),
                     .naming = layout->naming,
                     .terse = layout->terse,
                     .clues = {.header = IBS_HEADER_NONE,
                               .index_column = layout->clues.index_column,
                               .first_is_integer = true,
                               .rest_are_floats = true}};
  if (layout->names >= row->count && (layout->terse || layout->naming != IBS_HEADER_DATA))
    layout->clues.header = layout->naming;
  if (short_header) layout->clues.header = layout->terse ? IBS_HEADER_SHORT : IBS_HEADER_OR_TITLE;
  if (layout->first) layout->clues.header = IBS_HEADER_LABELS;
}

/* Decides whether a row above the data starts them. One whose every field resembles a number does,
 * so that its faults are reported. */
static PetscErrorCode consider(const IbsTable *table, Layout *layout, bool *starts) {
  const IbsRow *row = &table->row;
  const PetscInt first = PetscMax(count_labels(row), layout->indexed);
  const bool corner = !layout->indexed && row->count > 1 && row->field[1].kind != IBS_FIELD_EMPTY &&
                      (row->field[0].kind == IBS_FIELD_EMPTY ||
                       (ibs_name_is_number(row->field[0].text) && counts_from_zero(row, 1)));
  PetscInt numeric = 0, texts = 0;
  for (PetscInt c = 0; c < row->count; c++) {
    numeric += ibs_field_resembles_number(&row->field[c]);
    texts += c >= first && row->field[c].kind == IBS_FIELD_TEXT;
  }
  const bool faulty = row->numbers == 0 && numeric == row->count && numeric > 1;
  *starts = (first < row->count && !texts) || faulty;
  if (corner && (row->numbers == 0 || counts_from_zero(row, 1))) {
    layout->indexed = true;
    *starts = false;
  } else if (*starts) {
    IBS_REQUIRE(layout->doubtful_count != row->count && layout->doubtful_numbers != row->count,
                table->lines.comm,
                "%s, line %ld: it looks like a row of the matrix, but not all of it is numbers",
                table->lines.path, layout->doubtful_line);
    start_data(row, first, faulty, layout);
  }
  if (!corner && (!*starts || layout->labelled) && 2 * numeric > row->count) {
    layout->doubtful_line = table->lines.number;
    layout->doubtful_count = row->count;
    layout->doubtful_numbers = row->numbers;
  }
  if (!*starts && row->numbers == 0) note_names(table, layout);
  return 0;
}

static PetscErrorCode add_row(const IbsTable *table, Layout *layout, IbsEntries *entries) {
  const IbsRow *row = &table->row;
  IBS_REQUIRE(!layout->footer_line, entries->comm, "%s, line %ld: text interrupts the matrix",
              entries->path, layout->footer_line);
  for (PetscInt c = layout->first; c < row->count; c++) {
    PetscCall(ibs_table_require_number(table, c));
    PetscCall(ibs_entries_add(entries, 0, 0, row->field[c].number));
    const bool integer = is_integer(&row->field[c]);
    if (c == layout->first) layout->clues.first_is_integer &= integer;
    if (c > layout->first) layout->clues.rest_are_floats &= !integer;
    layout->has_floats |= entries->m > 0 && !integer;
    layout->has_integers |= entries->m > 0 && integer;
  }
  IBS_REQUIRE_LINE(row->count == layout->count &&
                       (layout->indexed || count_labels(row) == layout->first),
                   &table->lines, "it has %d numbers, but the rows above have %d",
                   (int)row->numbers, (int)(layout->count - layout->first));
  IBS_REQUIRE_LINE(entries->m < IBS_MOST_ROWS && entries->count < PETSC_MAX_INT, &table->lines,
                   "the matrix is over the limit of %d rows", IBS_MOST_ROWS);
  entries->m++;
  entries->n = layout->count - layout->first;
  return 0;
}

static bool is_footer(const IbsRow *row, const Layout *layout) {
  for (PetscInt c = layout->first; c < row->count; c++)
    if (ibs_field_is_date(&row->field[c])) return true;
  /* pandas ends with "[4 rows x 4 columns]". */
  if (row->count == 5 && strcmp(row->field[1].text, "rows") == 0) return true;
  if (layout->footer_line && !layout->labelled && row->field[0].kind == IBS_FIELD_TEXT &&
      !ibs_field_resembles_number(row->field) && 2 * row->numbers <= row->count)
    return true;
  return count_labels(row) == row->count &&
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

static PetscErrorCode take_row(IbsTable *table, Layout *layout, IbsEntries *entries) {
  const IbsRow *row = &table->row;
  bool data = true;
  IBS_REQUIRE_LINE(!is_printed_entry(row), &table->lines,
                   "it is an entry of a sparse matrix as printed; write the matrix with %s",
                   "save_npz, mmwrite or save");
  IBS_REQUIRE_LINE(row->count != 2 || row->numbers != 1 || strcmp(row->field[1].text, "*") != 0,
                   &table->lines, "it is a factor of MATLAB's display; put the line '%s' above it",
                   "K =");
  drop_notes(&table->row, layout, entries->m ? layout->count : 0);
  /* The second row may show that the first was a title, or pandas' numbers of the columns. */
  const bool headed = entries->m == 1 && layout->ordinals && row->count == layout->count + 1;
  const bool titled = entries->m == 1 && layout->labelled &&
                      (row->count != layout->count || count_labels(row) != layout->first);
  if (headed || titled) PetscCall(ibs_entries_clear(entries));
  layout->indexed |= headed;
  if (entries->m == 0) {
    PetscCall(consider(table, layout, &data));
  } else if (is_footer(row, layout)) {
    layout->footer_line = table->lines.number;
    data = false;
  }
  return data ? add_row(table, layout, entries) : 0;
}

static PetscErrorCode read_rows(IbsTable *table, Layout *layout, IbsEntries *entries) {
  bool empty = true;
  for (const IbsRow *row;;) {
    PetscCall(ibs_table_next(table, &row));
    if (!row) break;
    const char *word = row->count ? row->field[0].text : row->comment ? row->comment : "";
    IBS_REQUIRE_LINE(entries->m > 0 || !strcasestr(word, "%MatrixMarket"), &table->lines,
                     "the banner is damaged; the file must start with %s", "%%MatrixMarket");
    if (row->count) PetscCall(take_row(table, layout, entries));
    empty &= row->count == 0;
  }
  IBS_REQUIRE(!empty, entries->comm, "%s is empty", entries->path);
  return 0;
}

static PetscErrorCode read_file(IbsTable *table, IbsCatalog *catalog) {
  Layout layout = {0};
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
