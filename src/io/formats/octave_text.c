/* Octave's text format. A variable is "# name: K" and "# type: matrix", more such marks for its
 * sizes, and then its numbers. The members of a struct or a cell follow it as variables. */
#include "io/formats/format.h"
#include "io/formats/octave_types.h"

#include <ctype.h>

enum { DEEPEST = 32 };

/* As they are spelled in the file. */
static const char *const mark_names[IBS_OCTAVE_MARKS] = {
    "rows:", "columns:", "nnz:", "ndims:", "size:", "length:"};

/* A struct or a cell whose members are still to come. */
typedef struct {
  char name[IBS_NAME_SIZE]; /* empty if they cannot be named */
  double members;
} Parent;

typedef struct {
  IbsCatalog *catalog;
  IbsOctaveVariable variable;
  Parent parent[DEEPEST];
  int depth;
} Reader;

static double count_members(const IbsOctaveVariable *variable) {
  double count = 1;
  if (strstr(variable->type, "string")) return 0;
  if (!strstr(variable->type, "cell"))
    return isnan(variable->mark[IBS_OCTAVE_LENGTH]) ? 0 : variable->mark[IBS_OCTAVE_LENGTH];
  if (isnan(variable->mark[IBS_OCTAVE_NDIMS]))
    return variable->mark[IBS_OCTAVE_ROWS] * variable->mark[IBS_OCTAVE_COLUMNS];
  for (size_t k = 0; k < variable->numbers.count; k++) count *= variable->numbers.value[k];
  return count;
}

/* The fields of a single struct are variables called STRUCT.FIELD. Other members are passed over.
 */
static PetscErrorCode finish_variable(Reader *reader) {
  const IbsOctaveVariable *variable = &reader->variable;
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
    if (*own.name) PetscCall(ibs_octave_add(reader->catalog, variable, own.name));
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
  IbsOctaveVariable *variable = &reader->variable;
  const char *value = find_mark(line, "name:");
  if (value) {
    if (variable->line) PetscCall(finish_variable(reader));
    PetscCall(ibs_entries_clear(&variable->numbers));
    *variable = (IbsOctaveVariable){.line = table->lines.number, .numbers = variable->numbers};
    for (int m = 0; m < IBS_OCTAVE_MARKS; m++) variable->mark[m] = NAN;
    (void)snprintf(variable->name, sizeof variable->name, "%.*s", (int)strcspn(value, " \t"),
                   value);
  }
  if ((value = find_mark(line, "type:")))
    (void)snprintf(variable->type, sizeof variable->type, "%s", value);
  if ((value = find_mark(line, "orient:"))) variable->by_rows = *value == 'r';
  for (int m = 0; m < IBS_OCTAVE_MARKS; m++)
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
  IBS_REQUIRE_LINE(reader->depth == 0, &table->lines, "the file is cut short in a struct or cell");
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
  for (; *text && !isdigit((unsigned char)text[strspn(text, " -")]);
       text = ibs_text_next_line(text)) {
    const char *type =
        find_mark(text, "name:") ? find_mark(ibs_text_next_line(text), "type:") : NULL;
    if (type && ibs_octave_knows_type(type, strcspn(type, "\r\n"))) return true;
  }
  return false;
}

const IbsFormat ibs_format_octave = {
    .name = "Octave text", .recognize = recognize, .read = read_file};
