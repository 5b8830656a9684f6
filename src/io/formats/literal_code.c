/* Just enough of MATLAB, Python and Julia to see which variable a statement sets, and to what. */
#include "io/formats/literal_code.h"

#include "io/text/scan.h"

#include <ctype.h>

size_t ibs_code_measure_name(const char *text) {
  size_t length = 0;
  if (!isalpha((unsigned char)*text) && *text != '_') return 0;
  while (isalnum((unsigned char)text[length]) || text[length] == '_' || text[length] == '.')
    length++;
  return length;
}

static bool is_wrapper(const char *text, size_t length) {
  static const char *const names[] = {"array",  "asarray", "matrix", "tensor",  "sparse", "full",
                                      "double", "single",  "mat",    "float64", "float32"};
  const char *dot = memrchr(text, '.', length), *last = dot ? dot + 1 : text;
  length -= (size_t)(last - text);
  for (PetscInt i = 0; i < IBS_LENGTH(names); i++)
    if (ibs_text_is_word(last, length, names[i])) return true;
  return false;
}

IbsStatement ibs_code_parse(const char *line) {
  const char *after_const = ibs_text_after(line, "const ");
  const char *start = ibs_text_skip_blanks(after_const ? after_const : line);
  const size_t name_length = ibs_code_measure_name(start);
  const char *value = name_length ? ibs_text_after(start + name_length, "=") : NULL;
  IbsStatement statement = {.value = value ? ibs_text_skip_blanks(value) : start,
                            .assigns = value != NULL};
  if (line[strcspn(line, "=\r\n")] == '=')
    (void)snprintf(statement.name, sizeof statement.name, "%.*s", (int)name_length, start);

  const char *at = statement.value;
  while (is_wrapper(at, ibs_code_measure_name(at))) {
    at += ibs_code_measure_name(at);
    at = ibs_text_skip_blanks(*at == '(' ? at + 1 : at);
    statement.wrapped = true;
  }
  const bool opens_tuples = *at == '(' && ibs_text_after(at + 1, "(");
  if (*at == '[' || *at == '{' || opens_tuples) statement.bracket = at;
  return statement;
}

/* MATLAB's spconvert() takes rows "i j value". The last may be a zero that gives the sizes. */
static PetscErrorCode convert_triplets(IbsEntries *rows, IbsEntries *entries) {
  double m = 0, n = 0;
  for (size_t k = 0; k < rows->count; k++) {
    if (k % 3 == 0) m = fmax(m, rows->value[k]);
    if (k % 3 == 1) n = fmax(n, rows->value[k]);
    PetscCall(ibs_entries_add(entries, 0, 0, rows->value[k]));
  }
  rows->standing = IBS_STANDING_NONE;
  return ibs_entries_from_triplets(entries, 0, m, n, 1);
}

/* The variable NAME, if the value is "spconvert(NAME)" and no more; else NULL. */
static IbsEntries *find_triplets(const char *value, const IbsCatalog *catalog) {
  const char *argument = ibs_text_after(value, "spconvert(");
  char name[IBS_NAME_SIZE];
  if (!argument) return NULL;
  (void)snprintf(name, sizeof name, "%.*s", (int)ibs_code_measure_name(argument), argument);
  const char *end = ibs_text_after(argument + strlen(name), ")");
  return end && strchr(";%", *ibs_text_skip_blanks(end)) ? ibs_catalog_find(catalog, name) : NULL;
}

/* A string or a single number. */
static bool is_constant(const char *value) {
  return strchr("'\"", *value) || strchr(";#%", value[strspn(value, "0123456789+-.eE ")]);
}

static void blame_code(long line, IbsEntries *entries) {
  ibs_entries_fault(entries, "is made or changed by code at line %ld; save the result in its place",
                    line);
}

PetscErrorCode ibs_code_take(const IbsStatement *statement, long line, IbsCatalog *catalog) {
  const bool known = ibs_catalog_find(catalog, statement->name) != NULL;
  if (!*statement->name || (!statement->assigns && !known)) return 0;
  IbsEntries *rows = find_triplets(statement->value, catalog), *entries;
  PetscCall(ibs_catalog_add(catalog, statement->name, &entries));
  if (rows) {
    if (rows->n == 4) ibs_entries_fault(entries, IBS_FAULT_COMPLEX);
    if (*rows->fault) ibs_entries_fault(entries, "%s", rows->fault);
    if (*entries->fault) {
      rows->standing = IBS_STANDING_NONE;
    } else if (rows->n == 3 && !rows->by_columns) {
      return convert_triplets(rows, entries);
    }
  }
  blame_code(line, entries);
  if (!known && is_constant(statement->value)) entries->standing = IBS_STANDING_NONE;
  return 0;
}

/* Whether `text`, which follows a name, is like "= 1", "(i, j) = 1" or "[i][j] *= 2". */
static bool is_assignment(const char *text) {
  int depth = 0;
  for (; *text && (depth > 0 || strchr("([ \t", *text)); text++) {
    if (strchr("([", *text)) depth++;
    if (strchr(")]", *text)) depth--;
  }
  text += strspn(text, "+-*/^@.");
  return text[0] == '=' && text[1] != '=';
}

void ibs_code_note_changes(const char *text, size_t length, long line, const IbsCatalog *catalog) {
  int depth = 0; /* a name in brackets is an argument, or is in a string to be printed */
  for (const char *at = text; at < text + length; at++) {
    const size_t name_length = ibs_code_measure_name(at);
    if (strchr("([{", *at)) depth++;
    if (strchr(")]}", *at)) depth--;
    if (name_length == 0) continue;
    if (depth == 0 && at > text && is_assignment(at + name_length)) {
      char name[IBS_NAME_SIZE];
      (void)snprintf(name, sizeof name, "%.*s", (int)name_length, at);
      IbsEntries *entries = ibs_catalog_find(catalog, name);
      if (entries) blame_code(line, entries);
    }
    at += name_length - 1;
  }
}
