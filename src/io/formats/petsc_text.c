/* What MatView() and VecView() print: "Mat Object: NAME 1 MPI process", a type, and then rows such
 * as "row 0: (0, 4.)  (1, 1.)" or rows of numbers. The MATLAB view is a literal, and is read as
 * one.
 */
#include "io/formats/format.h"

typedef struct {
  IbsTable *table;
  IbsCatalog *catalog;
  IbsEntries *entries; /* of the present object */
  bool is_matrix;
  bool mirrored; /* the type stores only the upper triangle */
} Reader;

static const char *find_heading(const char *line) {
  const char *rest = ibs_text_after(line, "Mat Object:");
  return rest ? rest : ibs_text_after(line, "Vec Object:");
}

/* PETSc's own names, such as Vec_0x84000000_0, are no use to type. Neither is one that repeats. */
static PetscErrorCode start_object(Reader *reader, const char *line) {
  const char *rest = find_heading(line);
  char name[IBS_NAME_SIZE];
  rest += strspn(rest, " \t");
  (void)snprintf(name, sizeof name, "%.*s", (int)strcspn(rest, " \t"), rest);
  const bool named = *name && !strchr("0123456789(", *name) && !strstr(name, "_0x") &&
                     !ibs_catalog_find(reader->catalog, name);
  PetscCall(named ? ibs_catalog_add(reader->catalog, name, &reader->entries)
                  : ibs_catalog_add_numbered(reader->catalog, &reader->entries));
  reader->is_matrix = ibs_text_after(line, "Mat") != NULL;
  reader->mirrored = false;
  if (reader->is_matrix == reader->catalog->wants_vector)
    reader->entries->standing = IBS_STANDING_MINOR;
  return 0;
}

/* Reads a number and the punctuation after it. Returns what follows; NULL if they are not there. */
static const char *scan_before(const char *text, const char *mark, double *number) {
  if (text) text = ibs_text_scan(ibs_text_skip_blanks(text), number);
  return text ? ibs_text_after(text, mark) : NULL;
}

/* The view does not give the count of columns, so the last that holds an entry ends the matrix. */
static PetscErrorCode take_sparse_row(Reader *reader, const char *text) {
  const IbsLines *lines = &reader->table->lines;
  IbsEntries *entries = reader->entries;
  double i = 0, j = 0, value = 0;
  text = scan_before(text, ":", &i);
  IBS_REQUIRE_LINE(text && i == entries->m && entries->m < IBS_MOST_ROWS &&
                       (entries->sparse || !entries->m),
                   lines, "expected row %d; the file is damaged", (int)entries->m);
  entries->sparse = true;
  entries->m++;
  while (text[strspn(text, " \t")]) {
    IBS_REQUIRE_LINE(!strstr(text, " i)"), lines, "the matrix %s", IBS_FAULT_COMPLEX);
    text = scan_before(scan_before(ibs_text_after(text, "("), ",", &j), ")", &value);
    IBS_REQUIRE_LINE(
        text && j >= 0 && j < IBS_MOST_ROWS && j == floor(j), lines,
        "expected entries like (0, 1.5), each finite; the file is cut short or damaged");
    entries->n = PetscMax(entries->n, (PetscInt)j + 1);
    if (!reader->mirrored || j >= i)
      PetscCall(ibs_entries_add(entries, (PetscInt)i, (PetscInt)j, value));
    if (reader->mirrored && j > i)
      PetscCall(ibs_entries_add(entries, (PetscInt)j, (PetscInt)i, value));
  }
  return 0;
}

/* The index view of a vector has "0: 1.5". */
static PetscErrorCode take_dense_row(Reader *reader, char *line) {
  IbsTable *table = reader->table;
  IbsEntries *entries = reader->entries;
  double index = 0;
  const char *value = scan_before(line, ":", &index);
  if (value && index == entries->m) line += value - line;
  PetscCall(ibs_row_split(table->dialect, line, &table->row));
  const PetscInt count = table->row.count;
  if (count == 0) return 0;
  IBS_REQUIRE_LINE(strcmp(table->row.field[count - 1].text, "i") != 0, &table->lines,
                   "the object %s", IBS_FAULT_COMPLEX);
  for (PetscInt c = 0; c < count; c++) PetscCall(ibs_table_require_number(table, c));
  if (entries->m == 0) entries->n = reader->is_matrix ? count : 1;
  IBS_REQUIRE_LINE(count == entries->n && !entries->sparse && entries->m < IBS_MOST_ROWS,
                   &table->lines, "it has %d numbers, which does not fit the rows above",
                   (int)count);
  for (PetscInt c = 0; c < count; c++)
    PetscCall(ibs_entries_add(entries, 0, 0, table->row.field[c].number));
  entries->m++;
  return 0;
}

/* What a program prints between its objects starts with a word. */
static PetscErrorCode take_line(Reader *reader, char *line) {
  const char *start = ibs_text_skip_blanks(line);
  if (find_heading(line)) return start_object(reader, line);
  if (!reader->entries) return 0;
  if (ibs_text_after(line, "type:")) reader->mirrored |= strstr(line, "sbaij") != NULL;
  if (ibs_text_after(line, "rows=") || ibs_text_after(line, "length="))
    ibs_entries_fault(reader->entries, "is only described; view it without ascii_info");
  if (ibs_text_after(line, "row ")) return take_sparse_row(reader, ibs_text_after(line, "row "));
  const bool numeric = strspn(start, "0123456789+-.") || strncasecmp(start, "nan", 3) == 0 ||
                       strncasecmp(start, "inf.", 4) == 0 || strncasecmp(start, "inf ", 4) == 0 ||
                       strcasecmp(start, "inf") == 0;
  return numeric ? take_dense_row(reader, line) : 0;
}

static PetscErrorCode finish_object(const Reader *reader) {
  IbsEntries *entries = reader->entries;
  if (!entries || !reader->mirrored) return 0;
  IBS_REQUIRE(entries->n <= entries->m, entries->comm,
              "%s is cut short: a symmetric matrix has %d of its %d rows", entries->path,
              (int)entries->m, (int)entries->n);
  if (entries->sparse) entries->n = entries->m;
  return 0;
}

static PetscErrorCode read_file(IbsTable *table, IbsCatalog *catalog) {
  Reader reader = {.table = table, .catalog = catalog};
  for (char *line;;) {
    PetscCall(ibs_lines_next(&table->lines, &line));
    if (!line || find_heading(line)) PetscCall(finish_object(&reader));
    if (!line) return ibs_lines_require_end(&table->lines);
    PetscCall(take_line(&reader, line));
  }
}

static bool recognize(const char *text, PETSC_UNUSED size_t size) {
  for (; *text; text = ibs_text_next_line(text))
    if (find_heading(text)) return true;
  return false;
}

const IbsFormat ibs_format_petsc_text = {
    .name = "PETSc text", .recognize = recognize, .read = read_file};
