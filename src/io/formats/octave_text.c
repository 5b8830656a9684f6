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

static PetscErrorCode require_count(const Variable *v, double count) {
  const IbsEntries *e = &v->numbers;
  IBS_REQUIRE((double)e->count == count, e->comm,
              "%s, line %ld: '%s' has %zu numbers, which its sizes do not match; the file is cut "
              "short or damaged",
              e->path, v->line, v->name, e->count);
  return 0;
}

static PetscErrorCode fill(const Variable *v, size_t first, double m, double n, IbsEntries *e) {
  PetscCall(require_count(v, (double)first + m * n));
  if (m * n == 0) return 0;
  PetscCall(ibs_entries_claim(e, v->line, m, n, m * n, INFINITY));
  for (size_t k = first; k < v->numbers.count; k++)
    PetscCall(ibs_entries_add(e, 0, 0, v->numbers.value[k]));
  return 0;
}

static PetscErrorCode read_scalar(const Variable *v, IbsEntries *e) {
  return fill(v, 0, 1, 1, e);
}

/* Under "ndims", the sizes are the first numbers and the rest run by columns. */
static PetscErrorCode read_dense(const Variable *v, IbsEntries *e) {
  if (isnan(v->mark[NDIMS])) return fill(v, 0, v->mark[ROWS], v->mark[COLUMNS], e);
  if (v->mark[NDIMS] != 2) {
    ibs_entries_fault(e, IBS_FAULT_DIMENSIONS);
    return 0;
  }
  if (v->numbers.count < 2) return require_count(v, 2);
  e->by_columns = true;
  return fill(v, 2, v->numbers.value[0], v->numbers.value[1], e);
}

static PetscErrorCode start_sparse(const Variable *v, double m, double n, double count,
                                   IbsEntries *e) {
  PetscCall(require_count(v, count));
  e->sparse = true;
  return m * n == 0 ? 0 : ibs_entries_claim(e, v->line, m, n, count, INFINITY);
}

static PetscErrorCode read_sparse(const Variable *v, IbsEntries *e) {
  const double *number = v->numbers.value;
  PetscCall(start_sparse(v, v->mark[ROWS], v->mark[COLUMNS], 3 * v->mark[NNZ], e));
  for (size_t k = 0; k + 2 < v->numbers.count; k += 3)
    PetscCall(ibs_entries_place(e, number[k] - 1, number[k + 1] - 1, number[k + 2]));
  return 0;
}

static PetscErrorCode read_diagonal(const Variable *v, IbsEntries *e) {
  const double m = v->mark[ROWS], n = v->mark[COLUMNS];
  PetscCall(start_sparse(v, m, n, fmin(m, n), e));
  for (size_t k = 0; k < v->numbers.count; k++)
    PetscCall(ibs_entries_place(e, (double)k, (double)k, v->numbers.value[k]));
  return 0;
}

static PetscErrorCode read_permutation(const Variable *v, IbsEntries *e) {
  PetscCall(start_sparse(v, v->mark[SIZE], v->mark[SIZE], v->mark[SIZE], e));
  for (size_t k = 0; k < v->numbers.count; k++) {
    const double own = (double)k, other = v->numbers.value[k] - 1;
    PetscCall(ibs_entries_place(e, v->by_rows ? own : other, v->by_rows ? other : own, 1));
  }
  return 0;
}

/* A base, a limit and an increment. Round-off must not cost 0:0.1:0.3 its last element. */
static PetscErrorCode read_range(const Variable *v, IbsEntries *e) {
  PetscCall(require_count(v, 3));
  const double base = v->numbers.value[0], limit = v->numbers.value[1], step = v->numbers.value[2];
  const double count = floor((limit - base) / step * (1 + 4 * DBL_EPSILON)) + 1;
  if (count < 1) return 0;
  PetscCall(ibs_entries_claim(e, v->line, 1, count, count, INFINITY));
  for (PetscInt k = 0; k < e->n; k++) PetscCall(ibs_entries_add(e, 0, 0, base + k * step));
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

static PetscErrorCode add_variable(IbsCatalog *catalog, const Variable *v, const char *name) {
  IbsEntries *e;
  PetscInt t = 0;
  while (t < IBS_LENGTH(types) && !strstr(v->type, types[t].word)) t++;
  PetscCall(ibs_catalog_add(catalog, name, &e));
  if (t == IBS_LENGTH(types) || !types[t].read) {
    ibs_entries_fault(e, IBS_FAULT_NO_NUMBERS);
    e->standing = IBS_STANDING_NONE;
    return 0;
  }
  if (strstr(v->type, "complex")) {
    ibs_entries_fault(e, IBS_FAULT_COMPLEX);
    return 0;
  }
  IBS_REQUIRE(!v->stray_line, e->comm, "%s, line %ld: it is part of '%s', but not all numbers",
              e->path, v->stray_line, v->name);
  return types[t].read(v, e);
}

static double count_members(const Variable *v) {
  double count = 1;
  if (strstr(v->type, "string")) return 0;
  if (!strstr(v->type, "cell")) return isnan(v->mark[LENGTH]) ? 0 : v->mark[LENGTH];
  if (isnan(v->mark[NDIMS])) return v->mark[ROWS] * v->mark[COLUMNS];
  for (size_t k = 0; k < v->numbers.count; k++) count *= v->numbers.value[k];
  return count;
}

/* The fields of a single struct are variables called STRUCT.FIELD. Other members are passed over.
 */
static PetscErrorCode finish_variable(Reader *r) {
  const Variable *v = &r->variable;
  const IbsCatalog *c = r->catalog;
  Parent *parent = r->depth ? &r->parent[r->depth - 1] : NULL;
  Parent own = {.members = count_members(v)};
  IBS_REQUIRE(*v->type, c->comm, "%s, line %ld: '%s' has no type; the file is cut short or damaged",
              c->path, v->line, v->name);
  if (!parent) (void)snprintf(own.name, sizeof own.name, "%s", v->name);
  if (parent && *parent->name)
    (void)snprintf(own.name, sizeof own.name, "%.63s.%.63s", parent->name, v->name);
  if (parent) parent->members--;
  if (!strstr(v->type, "scalar struct")) {
    if (*own.name) PetscCall(add_variable(r->catalog, v, own.name));
    *own.name = '\0';
  }
  IBS_REQUIRE(r->depth < DEEPEST, c->comm,
              "%s, line %ld: it is nested too deeply; save the matrix alone", c->path, v->line);
  r->parent[r->depth++] = own;
  while (r->depth && !(r->parent[r->depth - 1].members > 0)) r->depth--;
  return 0;
}

/* What follows "# KEY" on a line; NULL if that is not how it starts. */
static const char *find_mark(const char *line, const char *key) {
  const char *value = *line == '#' || *line == '%' ? ibs_text_after(line + 1, key) : NULL;
  return value ? value + strspn(value, " \t") : NULL;
}

static PetscErrorCode take_line(Reader *r, IbsTable *table, char *line) {
  Variable *v = &r->variable;
  const char *value = find_mark(line, "name:");
  if (value) {
    if (v->line) PetscCall(finish_variable(r));
    PetscCall(ibs_entries_clear(&v->numbers));
    *v = (Variable){.line = table->lines.number, .numbers = v->numbers};
    for (int m = 0; m < MARKS; m++) v->mark[m] = NAN;
    (void)snprintf(v->name, sizeof v->name, "%.*s", (int)strcspn(value, " \t"), value);
  }
  if ((value = find_mark(line, "type:"))) (void)snprintf(v->type, sizeof v->type, "%s", value);
  if ((value = find_mark(line, "orient:"))) v->by_rows = *value == 'r';
  for (int m = 0; m < MARKS; m++)
    if ((value = find_mark(line, mark_names[m])) && !ibs_text_scan(value, &v->mark[m]))
      v->mark[m] = NAN;
  PetscCall(ibs_row_split(table->dialect, line, &table->row));
  for (PetscInt c = 0; c < table->row.count; c++) {
    const IbsField *f = &table->row.field[c];
    if (f->kind != IBS_FIELD_NUMBER && f->kind != IBS_FIELD_NOT_FINITE && !v->stray_line)
      v->stray_line = table->lines.number;
    if (f->kind != IBS_FIELD_EMPTY) PetscCall(ibs_entries_add(&v->numbers, 0, 0, f->number));
  }
  return 0;
}

static PetscErrorCode read_variables(Reader *r, IbsTable *table) {
  for (char *line;;) {
    PetscCall(ibs_lines_next(&table->lines, &line));
    if (!line) break;
    PetscCall(take_line(r, table, line));
  }
  PetscCall(finish_variable(r));
  IBS_REQUIRE_LINE(r->depth == 0, &table->lines, "the file is cut short in a %s", "struct or cell");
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
