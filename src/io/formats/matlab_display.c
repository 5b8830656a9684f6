/* What MATLAB and Octave show at the prompt: "K =", perhaps a common factor such as "1.0e+03 *",
 * and the rows, in blocks under "Columns 1 through 8" if they are too wide. */
#include "io/formats/format.h"

#include <ctype.h>

typedef struct {
  IbsTable *table;
  IbsEntries *entries;
  double factor;
  PetscInt first_column, row; /* of the present block, and within it */
} Reader;

/* The length of the name in a line that is "name =" and no more; else 0. */
static int measure_heading(const char *line) {
  int length = 0;
  while (isalnum((unsigned char)line[length]) || line[length] == '_') length++;
  const char *rest = ibs_text_after(line + length, "=");
  return rest && strchr("\r\n", rest[strspn(rest, " \t")]) ? length : 0;
}

static PetscErrorCode end_block(Reader *reader) {
  const IbsEntries *entries = reader->entries;
  if (!entries) return 0;
  IBS_REQUIRE_LINE(reader->row == entries->m, &reader->table->lines,
                   "the columns that end here have %d rows, but those before have %d",
                   (int)reader->row, (int)entries->m);
  reader->first_column = entries->n;
  reader->row = 0;
  return 0;
}

static PetscErrorCode take_numbers(Reader *reader) {
  const IbsRow *row = &reader->table->row;
  IbsEntries *entries = reader->entries;
  for (PetscInt c = 0; c < row->count; c++) PetscCall(ibs_table_require_number(reader->table, c));
  if (reader->row == 0) entries->n = reader->first_column + row->count;
  IBS_REQUIRE_LINE(reader->first_column + row->count == entries->n, &reader->table->lines,
                   "it has %d numbers, but the rows above have %d", (int)row->count,
                   (int)(entries->n - reader->first_column));
  IBS_REQUIRE_LINE(reader->row < IBS_MOST_ROWS && entries->n <= IBS_MOST_ROWS,
                   &reader->table->lines, "the matrix is over the limit of %d rows or columns",
                   IBS_MOST_ROWS);
  for (PetscInt c = 0; c < row->count; c++)
    PetscCall(ibs_entries_add(entries, reader->row, reader->first_column + c,
                              reader->factor * row->field[c].number));
  reader->row++;
  if (reader->first_column == 0) entries->m = reader->row;
  return 0;
}

/* "Columns 9 through 16", "Columns 9 and 10" or "Column 9" must go on from the block before. */
static PetscErrorCode start_block(Reader *reader) {
  const IbsRow *row = &reader->table->row;
  double first;
  PetscCall(end_block(reader));
  if (row->count < 2 || !ibs_text_scan(row->field[1].text, &first)) return 0;
  IBS_REQUIRE_LINE(first == reader->first_column + 1 || *reader->entries->fault,
                   &reader->table->lines,
                   "column %g starts here, but %d come before it; copy the whole display", first,
                   (int)reader->first_column);
  return 0;
}

/* Other words, such as "Diagonal Matrix" or "4×4 single matrix", may stand above the numbers. */
static PetscErrorCode take_row(Reader *reader) {
  const IbsRow *row = &reader->table->row;
  const char *first = row->field[0].text, *last = row->field[row->count - 1].text;
  if (row->count == 2 && row->numbers == 1 && strcmp(last, "*") == 0) {
    reader->factor = row->field[0].number;
    return 0;
  }
  if (strncmp(first, "Column", strlen("Column")) == 0) return start_block(reader);
  if (*first == '(' || strcmp(first, "Compressed") == 0)
    ibs_entries_fault(reader->entries,
                      "is a sparse matrix as shown at the prompt; write it with save");
  const bool is_remark = row->numbers == 0 && row->field[0].kind == IBS_FIELD_TEXT &&
                         (!ibs_field_resembles_number(row->field) || isalpha((unsigned char)*last));
  if (*reader->entries->fault || strcmp(first, ">>") == 0) return 0;
  return is_remark && reader->entries->m == 0 ? 0 : take_numbers(reader);
}

static PetscErrorCode read_file(IbsTable *table, IbsCatalog *catalog) {
  Reader reader = {.table = table};
  for (char *line;;) {
    PetscCall(ibs_lines_next(&table->lines, &line));
    if (!line) return end_block(&reader);
    const int length = measure_heading(line);
    if (length) {
      PetscCall(end_block(&reader));
      line[length] = '\0';
      reader = (Reader){.table = table, .factor = 1};
      PetscCall(ibs_catalog_add(catalog, line, &reader.entries));
      reader.entries->sparse = true; /* the blocks come in no order of a dense matrix */
    } else if (reader.entries) {
      PetscCall(ibs_row_split(table->dialect, line, &table->row));
      if (table->row.count) PetscCall(take_row(&reader));
    }
  }
}

/* Both programs indent the numbers. A table that is merely titled "K =" need not. */
static bool recognize(const char *text, PETSC_UNUSED size_t size) {
  while (*text && (strchr("\r\n", *text) || ibs_text_after(text, ">>")))
    text = ibs_text_next_line(text);
  if (!measure_heading(text)) return false;
  text = ibs_text_next_line(text);
  return *text == ' ' ? !strchr(",;", text[strcspn(text, ",;\r\n")]) || strchr(text, '(')
                      : isalpha((unsigned char)*text) && strstr(text, "\n ");
}

const IbsFormat ibs_format_display = {
    .name = "MATLAB display", .recognize = recognize, .read = read_file};
