/* Octave's text format. A variable is "# name: K" and "# type: matrix", more such marks for its
 * sizes, and then its numbers. The members of a struct or a cell follow it as variables. */
#include "io/formats/format.h"

#include <ctype.h>

enum { DEEPEST = 32 };

/* The marks that hold a number. */
enum { ROWS, COLUMNS, NNZ, NDIMS, SIZE, LENGTH, MARKS };
static const char *const mark_names[MARKS] = {
    "rows:", "columns:", "nnz:", "ndims:", "size:", "length:"};

typedef struct {
  char name[IBS_NAME_SIZE], type[64];
  long line, stray_line; /* of its name, and of the first row that is not all numbers */
  double mark[MARKS];    /* NaN if absent */
  bool by_rows;          /* a permutation lists the column of each row */
  IbsEntries numbers;    /* all that follow the marks */
} Variable;

/* A struct or a cell whose members are still to come. */
typedef struct {
  char name[IBS_NAME_SIZE]; /* empty if they cannot be named */
  double members;
} Parent;

typedef struct {
  IbsCatalog *catalog;
  Variable variable;
  Parent parent[DEEPEST];
  int depth;
} Reader;

static PetscErrorCode require_count(const Variable *variable, double count) {
  const IbsEntries *entries = &variable->numbers;
  IBS_REQUIRE((double)entries->count == count, entries->comm,
              "%s, line %ld: '%s' has %zu numbers, which its sizes do not match; the file is cut "
              "short or damaged",
              entries->path, variable->line, variable->name, entries->count);
  return 0;
}

static PetscErrorCode fill(const Variable *variable, size_t first, double m, double n,
                           IbsEntries *entries) {
  PetscCall(require_count(variable, (double)first + m * n));
  if (m * n == 0) return 0;
  PetscCall(ibs_entries_claim(entries, variable->line, m, n, m * n, INFINITY));
  for (size_t k = first; k < variable->numbers.count; k++)
    PetscCall(ibs_entries_add(entries, 0, 0, variable->numbers.value[k]));
  return 0;
}

static PetscErrorCode read_scalar(const Variable *variable, IbsEntries *entries) {
  return fill(variable, 0, 1, 1, entries);
}

/* Under "ndims", the sizes are the first numbers and the rest run by columns. */
static PetscErrorCode read_dense(const Variable *variable, IbsEntries *entries) {
  if (isnan(variable->mark[NDIMS]))
    return fill(variable, 0, variable->mark[ROWS], variable->mark[COLUMNS], entries);
  if (variable->mark[NDIMS] != 2) {
    ibs_entries_fault(entries, IBS_FAULT_DIMENSIONS);
    return 0;
  }
  if (variable->numbers.count < 2) return require_count(variable, 2);
  entries->by_columns = true;
  return fill(variable, 2, variable->numbers.value[0], variable->numbers.value[1], entries);
}

static PetscErrorCode start_sparse(const Variable *variable, double m, double n, double count,
                                   IbsEntries *entries) {
  PetscCall(require_count(variable, count));
  entries->sparse = true;
  return m * n == 0 ? 0 : ibs_entries_claim(entries, variable->line, m, n, count, INFINITY);
}

static PetscErrorCode read_sparse(const Variable *variable, IbsEntries *entries) {
  const double *number = variable->numbers.value;
  PetscCall(start_sparse(variable, variable->mark[ROWS], variable->mark[COLUMNS],
                         3 * variable->mark[NNZ], entries));
  for (size_t k = 0; k + 2 < variable->numbers.count; k += 3)
    PetscCall(ibs_entries_place(entries, number[k] - 1, number[k + 1] - 1, number[k + 2]));
  return 0;
}

static PetscErrorCode read_diagonal(const Variable *variable, IbsEntries *entries) {
  const double m = variable->mark[ROWS], n = variable->mark[COLUMNS];
  PetscCall(start_sparse(variable, m, n, fmin(m, n), entries));
  for (size_t k = 0; k < variable->numbers.count; k++)
    PetscCall(ibs_entries_place(entries, (double)k, (double)k, variable->numbers.value[k]));
  return 0;
}

static PetscErrorCode read_permutation(const Variable *variable, IbsEntries *entries) {
  PetscCall(start_sparse(variable, variable->mark[SIZE], variable->mark[SIZE], variable->mark[SIZE],
                         entries));
  for (size_t k = 0; k < variable->numbers.count; k++) {
    const double own = (double)k, other = variable->numbers.value[k] - 1;
    PetscCall(ibs_entries_place(entries, variable->by_rows ? own : other,
                                variable->by_rows ? other : own, 1));
  }
  return 0;
}

/* A base, a limit and an increment. Round-off must not cost 0:0.1:0.3 its last element. */
static PetscErrorCode read_range(const Variable *variable, IbsEntries *entries) {
  PetscCall(require_count(variable, 3));
  const double base = variable->numbers.value[0], limit = variable->numbers.value[1],
               step = variable->numbers.value[2];
  const double count = floor((limit - base) / step * (1 + 4 * DBL_EPSILON)) + 1;
  if (count < 1) return 0;
  PetscCall(ibs_entries_claim(entries, variable->line, 1, count, count, INFINITY));
  for (PetscInt k = 0; k < entries->n; k++)
    PetscCall(ibs_entries_add(entries, 0, 0, base + k * step));
  return 0;
}

/* The first of these words that is in the type decides, as in "global sparse bool matrix". */
static const struct {
  const char *word;
  PetscErrorCode (*read)(const Variable *variable, IbsEntries *entries);
} types[] = {{"struct", NULL},
             {"null", NULL},
             {"sparse", read_sparse},
             {"diagonal", read_diagonal},
             {"permutation", read_permutation},
             {"range", read_range},
             {"matrix", read_dense},
             {"scalar", read_scalar},
             {"bool", read_scalar}};

static PetscErrorCode add_variable(IbsCatalog *catalog, const Variable *variable,
                                   const char *name) {
  IbsEntries *entries;
  PetscInt t = 0;
  while (t < IBS_LENGTH(types) && !strstr(variable->type, types[t].word)) t++;
  PetscCall(ibs_catalog_add(catalog, name, &entries));
  if (t == IBS_LENGTH(types) || !types[t].read) {
    ibs_entries_fault(entries, IBS_FAULT_NO_NUMBERS);
    entries->standing = IBS_STANDING_NONE;
    return 0;
  }
  if (strstr(variable->type, "complex")) {
    ibs_entries_fault(entries, IBS_FAULT_COMPLEX);
    return 0;
  }
  IBS_REQUIRE(!variable->stray_line, entries->comm,
              "%s, line %ld: it is part of '%s', but not all numbers", entries->path,
              variable->stray_line, variable->name);
  return types[t].read(variable, entries);
}

static double count_members(const Variable *variable) {
  double count = 1;
  if (strstr(variable->type, "string")) return 0;
  if (!strstr(variable->type, "cell"))
    return isnan(variable->mark[LENGTH]) ? 0 : variable->mark[LENGTH];
  if (isnan(variable->mark[NDIMS])) return variable->mark[ROWS] * variable->mark[COLUMNS];
  for (size_t k = 0; k < variable->numbers.count; k++) count *= variable->numbers.value[k];
  return count;
}

/* The fields of a single struct are variables called STRUCT.FIELD. Other members are passed over.
 */
static PetscErrorCode finish_variable(Reader *reader) {
  const Variable *variable = &reader->variable;
  const IbsCatalog *catalog = reader->catalog;
  Parent *parent = reader->depth ? &reader->parent[reader->depth - 1] : NULL;
  Parent own = {.members = count_members(variable)};
  IBS_REQUIRE(*variable->type, catalog->comm,
              "%s, line %ld: '%s' has no type; the file is cut short or damaged", catalog->path,
              variable->line, variable->name);
  if (!parent) (void)snprintf(own.name, sizeof own.name, "%s", variable->name);
  if (parent && *parent->name)
    (void)snprintf(own.name, sizeof own.name, "%.63s.%.63s", parent->name, variable->name);
  if (parent) parent->members--;
  if (!strstr(variable->type, "scalar struct")) {
    if (*own.name) PetscCall(add_variable(reader->catalog, variable, own.name));
    *own.name = '\0';
  }
  IBS_REQUIRE(reader->depth < DEEPEST, catalog->comm,
              "%s, line %ld: it is nested too deeply; save the matrix alone", catalog->path,
              variable->line);
  reader->parent[reader->depth++] = own;
  while (reader->depth && !(reader->parent[reader->depth - 1].members > 0)) reader->depth--;
  return 0;
}

/* What follows "# KEY" on a line; NULL if that is not how it starts. */
static const char *find_mark(const char *line, const char *key) {
  const char *value = *line == '#' || *line == '%' ? ibs_text_after(line + 1, key) : NULL;
  return value ? ibs_text_skip_blanks(value) : NULL;
}

static PetscErrorCode take_line(Reader *reader, IbsTable *table, char *line) {
  Variable *variable = &reader->variable;
  const char *value = find_mark(line, "name:");
  if (value) {
    if (variable->line) PetscCall(finish_variable(reader));
    PetscCall(ibs_entries_clear(&variable->numbers));
    *variable = (Variable){.line = table->lines.number, .numbers = variable->numbers};
    for (int m = 0; m < MARKS; m++) variable->mark[m] = NAN;
    (void)snprintf(variable->name, sizeof variable->name, "%.*s", (int)strcspn(value, " \t"),
                   value);
  }
  if ((value = find_mark(line, "type:")))
    (void)snprintf(variable->type, sizeof variable->type, "%s", value);
  if ((value = find_mark(line, "orient:"))) variable->by_rows = *value == 'r';
  for (int m = 0; m < MARKS; m++)
    if ((value = find_mark(line, mark_names[m])) && !ibs_text_scan(value, &variable->mark[m]))
      variable->mark[m] = NAN;
  PetscCall(ibs_row_split(table->dialect, line, &table->row));
  for (PetscInt c = 0; c < table->row.count; c++) {
    const IbsField *field = &table->row.field[c];
    if (field->kind != IBS_FIELD_NUMBER && field->kind != IBS_FIELD_NOT_FINITE &&
        !variable->stray_line)
      variable->stray_line = table->lines.number;
    if (field->kind != IBS_FIELD_EMPTY)
      PetscCall(ibs_entries_add(&variable->numbers, 0, 0, field->number));
  }
  return 0;
}

static PetscErrorCode read_variables(Reader *reader, IbsTable *table) {
  for (char *line;;) {
    PetscCall(ibs_lines_next(&table->lines, &line));
    if (!line) break;
    PetscCall(take_line(reader, table, line));
  }
  PetscCall(finish_variable(reader));
  IBS_REQUIRE_LINE(reader->depth == 0, &table->lines, "the file is cut short in a %s",
                   "struct or cell");
  return ibs_lines_require_end(&table->lines);
}

static PetscErrorCode read_file(IbsTable *table, IbsCatalog *catalog) {
  Reader reader = {.catalog = catalog,
                   .variable.numbers = {.comm = catalog->comm, .path = catalog->path}};
  const PetscErrorCode refused = read_variables(&reader, table);
  PetscCall(ibs_entries_clear(&reader.variable.numbers));
  return refused;
}

/* A table's own comments may give a name and a type too, but not one of Octave's. */
static bool recognize(const char *text, PETSC_UNUSED size_t size) {
  static const char *const others[] = {"string", "cell", "function handle", "class", "object"};
  for (; *text && !isdigit((unsigned char)text[strspn(text, " -")]);
       text = ibs_text_next_line(text)) {
    const char *type =
        find_mark(text, "name:") ? find_mark(ibs_text_next_line(text), "type:") : NULL;
    if (!type) continue;
    const size_t length = strcspn(type, "\r\n");
    for (PetscInt t = 0; t < IBS_LENGTH(types) + IBS_LENGTH(others); t++) {
      const char *word = t < IBS_LENGTH(types) ? types[t].word : others[t - IBS_LENGTH(types)];
      if (memmem(type, length, word, strlen(word))) return true;
    }
  }
  return false;
}

const IbsFormat ibs_format_octave = {
    .name = "Octave text", .recognize = recognize, .read = read_file};
