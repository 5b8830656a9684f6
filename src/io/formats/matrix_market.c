/* Matrix Market: "%%MatrixMarket matrix FORMAT FIELD SYMMETRY", the sizes, then the entries. */
#include "io/formats/format.h"
#include "io/text/dialect.h"

typedef struct {
  bool coordinate; /* each entry comes with its place; else they all come, column by column */
  bool pattern;    /* the places come without values, and hold ones */
  int mirror;      /* the sign of the entry across the diagonal; 0 if the file gives that itself */
} Banner;

static bool is(const char *word, const char *known) {
  return strcasecmp(word, known) == 0;
}

static PetscErrorCode read_banner(IbsTable *table, char *text, Banner *banner) {
  const IbsRow *row = &table->row;
  const char *word[] = {"", "", "", "", "general"};
  PetscCall(ibs_row_split((IbsDialect){.separator = ' ', .decimal = '.'}, text, &table->row));
  for (PetscInt i = 0; i < PetscMin(row->count, IBS_LENGTH(word)); i++)
    word[i] = row->field[i].text;
  const char *object = word[1], *format = word[2], *field = word[3], *symmetry = word[4];
  *banner = (Banner){.coordinate = is(format, "coordinate"), .pattern = is(field, "pattern")};
  if (is(symmetry, "symmetric")) banner->mirror = 1;
  if (is(symmetry, "skew-symmetric")) banner->mirror = -1;
  IBS_REQUIRE_LINE(!is(field, "complex") && !is(symmetry, "hermitian"), &table->lines,
                   "the matrix is complex, and only real ones are supported");
  const bool is_real = is(field, "real") || is(field, "double") || is(field, "integer") ||
                       is(field, "unsigned-integer");
  const bool is_known = is(object, "matrix") && (banner->coordinate || is(format, "array")) &&
                        (is_real || (banner->pattern && banner->coordinate)) &&
                        (banner->mirror || is(symmetry, "general"));
  IBS_REQUIRE_LINE(
      is_known, &table->lines,
      "unknown kind '%.20s %.20s %.20s %.20s'; expected one like 'matrix coordinate real general'",
      object, format, field, symmetry);
  return 0;
}

/* The next line that is not blank must be `count` numbers. `number` is NULL at the file's end. */
static PetscErrorCode next_numbers(IbsTable *table, PetscInt count, const IbsField **number) {
  const IbsRow *row;
  do {
    PetscCall(ibs_table_next(table, &row));
  } while (row && row->count == 0);
  *number = row ? row->field : NULL;
  if (!row) return 0;
  for (PetscInt c = 0; c < row->count; c++) PetscCall(ibs_table_require_number(table, c));
  IBS_REQUIRE_LINE(row->count == count, &table->lines, "expected %d numbers, but found %d",
                   (int)count, (int)row->count);
  return 0;
}

static PetscErrorCode add_coordinate(const IbsLines *lines, const Banner *banner,
                                     const IbsField *number, int *side, IbsEntries *entries) {
  const double i = number[0].number, j = number[1].number,
               value = banner->pattern ? 1 : number[2].number;
  IBS_REQUIRE_LINE(i >= 1 && i <= entries->m && j >= 1 && j <= entries->n && i == floor(i) &&
                       j == floor(j),
                   lines, "(%g, %g) is not a place in a %d x %d matrix, which counts from 1", i, j,
                   (int)entries->m, (int)entries->n);
  PetscCall(ibs_entries_add(entries, (PetscInt)i - 1, (PetscInt)j - 1, value));
  if (!banner->mirror || i == j) return 0;
  IBS_REQUIRE_LINE(*side != (i > j ? -1 : 1), lines,
                   "a symmetric file may list only one triangle, but (%g, %g) is in the other", i,
                   j);
  *side = i > j ? 1 : -1;
  return ibs_entries_add(entries, (PetscInt)j - 1, (PetscInt)i - 1, banner->mirror * value);
}

/* From the packed lower triangle, without its diagonal if skew. */
static PetscErrorCode unpack(const Banner *banner, IbsEntries *entries) {
  const size_t n = (size_t)entries->n;
  double *full;
  PetscCall(PetscCalloc1(n * n, &full));
  for (size_t j = 0, k = 0; j < n; j++) {
    for (size_t i = banner->mirror < 0 ? j + 1 : j; i < n; i++, k++) {
      full[i * n + j] = banner->mirror * entries->value[k];
      full[j * n + i] = entries->value[k];
    }
  }
  PetscCall(PetscFree(entries->value));
  entries->value = full;
  entries->count = entries->capacity = n * n;
  return 0;
}

/* Sets the matrix's sizes, and `count` to that of the entries that the file lists. */
static PetscErrorCode read_sizes(IbsTable *table, const Banner *banner, IbsEntries *entries,
                                 double *count) {
  const IbsLines *lines = &table->lines;
  const IbsField *number;
  PetscCall(next_numbers(table, banner->coordinate ? 3 : 2, &number));
  IBS_REQUIRE_LINE(number, lines, "the file ends before its sizes");
  const double m = number[0].number, n = number[1].number;
  IBS_REQUIRE_LINE(!banner->mirror || m == n, lines, "a symmetric matrix cannot be %g x %g", m, n);
  *count = banner->mirror ? n * (n + banner->mirror) / 2 : m * n;
  if (banner->coordinate) *count = number[2].number;
  /* A file that is merely cut short is read up to its end, for a message with the line. */
  return ibs_entries_claim(entries, lines->number, m, n, *count, fmax(lines->source.size, 1e4));
}

static PetscErrorCode read_entries(IbsTable *table, const Banner *banner, double count,
                                   IbsEntries *entries) {
  const IbsLines *lines = &table->lines;
  const PetscInt indices = banner->coordinate ? 2 : 0, values = banner->pattern ? 0 : 1;
  const IbsField *number;
  int side = 0; /* of the diagonal, that the entries so far are on */
  entries->sparse = banner->coordinate;
  entries->by_columns = true;
  for (long k = 0; k < (long)count; k++) {
    PetscCall(next_numbers(table, indices + values, &number));
    IBS_REQUIRE_LINE(number, lines, "the file is cut short after %ld of %.0f entries", k, count);
    PetscCall(banner->coordinate ? add_coordinate(lines, banner, number, &side, entries)
                                 : ibs_entries_add(entries, 0, 0, number->number));
  }
  PetscCall(next_numbers(table, indices + values, &number));
  IBS_REQUIRE_LINE(!number, lines, "there are more entries than the %.0f that the header claims",
                   count);
  return 0;
}

static PetscErrorCode read_matrix(IbsTable *table, char *text, IbsEntries *entries) {
  Banner banner = {0};
  double count = 0;
  PetscCall(read_banner(table, text, &banner));
  if (table->dialect.separator == '\t' || table->dialect.separator == ',')
    table->dialect.separator = ' ';
  PetscCall(read_sizes(table, &banner, entries, &count));
  PetscCall(read_entries(table, &banner, count, entries));
  return banner.mirror && !banner.coordinate ? unpack(&banner, entries) : 0;
}

static const char signature[] = "MatrixMarket";

/* The banner may stand under other comments. */
static bool recognize(const char *text, PETSC_UNUSED size_t size) {
  for (; *text; text = ibs_text_next_line(text)) {
    text += strspn(text, " \t");
    const size_t marks = strspn(text, "%#");
    if (marks && strncasecmp(text + marks, signature, strlen(signature)) == 0) return true;
    if (!marks && !strchr("\r\n", text[strspn(text, ",;")])) break;
  }
  return false;
}

static PetscErrorCode read_file(IbsTable *table, IbsCatalog *catalog) {
  IbsEntries *entries;
  char *line, *banner = NULL;
  PetscCall(ibs_table_find_dialect(table, catalog->wants_vector));
  PetscCall(ibs_catalog_add(catalog, "", &entries));
  while (!banner) {
    PetscCall(ibs_lines_next(&table->lines, &line));
    IBS_REQUIRE(line, catalog->comm, "%s has a damaged banner", catalog->path);
    line += strspn(line, " \t%#");
    if (strncasecmp(line, signature, strlen(signature)) == 0) banner = line;
  }
  return read_matrix(table, banner, entries);
}

const IbsFormat ibs_format_market = {
    .name = "Matrix Market", .recognize = recognize, .read = read_file};
