/* An array as source code, such as "K = [4 1; 0 3];" or "np.array([[4, 1], [0, 3]])". PETSc's
 * MATLAB view is one too. No code is run: a variable that code makes or changes gets a fault. */
#include "io/formats/format.h"
#include "io/formats/literal_brackets.h"

#include <ctype.h>

typedef struct {
  char name[IBS_NAME_SIZE]; /* the first word, if the line has an equals sign */
  const char *value;        /* what follows "name =", or else the whole line */
  bool assigns;             /* it is "name = value", and not "name(1) = value" or the like */
  const char *bracket;      /* that opens the value, perhaps in calls that leave it as it is */
  bool wrapped;
} Statement;

static size_t measure_name(const char *text) {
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

static Statement parse(const char *line) {
  Statement statement = {.value = ibs_text_skip_blanks(line)};
  if (ibs_text_after(line, "const "))
    statement.value = ibs_text_skip_blanks(ibs_text_after(line, "const "));
  size_t length = measure_name(statement.value);
  if (line[strcspn(line, "=\r\n")] == '=')
    (void)snprintf(statement.name, sizeof statement.name, "%.*s", (int)length, statement.value);
  const char *at = length ? ibs_text_after(statement.value + length, "=") : NULL;
  statement.assigns = at != NULL;
  if (statement.assigns) statement.value = ibs_text_skip_blanks(at);
  for (at = statement.value; (length = measure_name(at)) && is_wrapper(at, length);
       statement.wrapped = true)
    at = ibs_text_skip_blanks(at + length + (at[length] == '('));
  const bool tuples = *at == '(' && *ibs_text_skip_blanks(at + 1) == '(';
  if (*at == '[' || *at == '{' || tuples) statement.bracket = at;
  return statement;
}

static void transpose(IbsEntries *entries) {
  const PetscInt m = entries->m;
  entries->m = entries->n;
  entries->n = m;
  entries->by_columns = !entries->by_columns;
}

/* What follows MATLAB's or NumPy's mark of a transpose; NULL if there is none. */
static const char *skip_transpose(const char *text) {
  static const char *const marks[] = {"'", ".'", ".T"};
  for (PetscInt i = 0; i < IBS_LENGTH(marks); i++)
    if (ibs_text_after(text, marks[i])) return ibs_text_after(text, marks[i]);
  return NULL;
}

/* After the closing bracket come at most a type, a transpose and the next statement. */
static const char *read_tail(const char *text, long line, IbsEntries *entries) {
  const char *type = ibs_text_after(text, ",");
  if (type && (!*ibs_text_skip_blanks(type) || ibs_text_after(type, "dtype")))
    text += strcspn(text, ")");
  text += strspn(text, " \t)");
  const char *transposed = skip_transpose(text);
  if (transposed) {
    transpose(entries);
    text = ibs_text_skip_blanks(transposed);
  }
  if (*text == ';') return text + 1;
  if (!strchr("#%", *text))
    ibs_entries_fault(entries, "is changed by code at line %ld; save the result in its place",
                      line);
  return "";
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

static PetscErrorCode take_code(const Statement *statement, long line, IbsCatalog *catalog) {
  const char *argument = ibs_text_after(statement->value, "spconvert(");
  IbsEntries *rows = NULL, *e;
  if (!*statement->name || (!statement->assigns && !ibs_catalog_find(catalog, statement->name)))
    return 0;
  if (argument) {
    char name[IBS_NAME_SIZE];
    (void)snprintf(name, sizeof name, "%.*s", (int)measure_name(argument), argument);
    const char *end = ibs_text_after(argument + strlen(name), ")");
    if (end && strchr(";%", *ibs_text_skip_blanks(end))) rows = ibs_catalog_find(catalog, name);
  }
  const bool known = ibs_catalog_find(catalog, statement->name) != NULL;
  PetscCall(ibs_catalog_add(catalog, statement->name, &e));
  if (rows && rows->n == 4) ibs_entries_fault(e, IBS_FAULT_COMPLEX);
  if (rows && *rows->fault) ibs_entries_fault(e, "%s", rows->fault);
  if (rows && *e->fault) rows->standing = IBS_STANDING_NONE;
  if (rows && rows->n == 3 && !rows->by_columns && !*e->fault) return convert_triplets(rows, e);
  ibs_entries_fault(e, "is made or changed by code at line %ld; save the result in its place",
                    line);
  const bool is_constant =
      strchr("'\"", *statement->value) ||
      strchr(";#%", statement->value[strspn(statement->value, "0123456789+-.eE ")]);
  if (is_constant && !known) e->standing = IBS_STANDING_NONE;
  return 0;
}

static PetscErrorCode take_line(IbsLines *lines, const char *text, IbsCatalog *catalog) {
  while (!strchr("#%", *ibs_text_skip_blanks(text))) {
    const Statement statement = parse(text);
    IbsEntries *entries;
    IBS_REQUIRE_LINE(statement.assigns || !strchr("0123456789+-.])}", *statement.value), lines,
                     "it has %s outside the brackets; mend or delete it", "numbers");
    if (!statement.bracket) {
      PetscCall(take_code(&statement, lines->number, catalog));
      text += strcspn(text, ";#%[");
      if (*text++ != ';') return 0;
      continue;
    }
    PetscCall(statement.assigns ? ibs_catalog_add(catalog, statement.name, &entries)
                                : ibs_catalog_add_numbered(catalog, &entries));
    /* NumPy prints no name, and wraps a list that starts on the bracket's line. */
    const bool printed =
        !statement.assigns && catalog->wants_vector && *ibs_text_skip_blanks(statement.bracket + 1);
    text = statement.bracket;
    PetscCall(ibs_brackets_read(lines, printed, &text, entries));
    text = read_tail(text, lines->number, entries);
  }
  return 0;
}

static PetscErrorCode read_file(IbsTable *table, IbsCatalog *catalog) {
  for (char *line;;) {
    PetscCall(ibs_lines_next(&table->lines, &line));
    if (!line) break;
    PetscCall(take_line(&table->lines, line, catalog));
  }
  const IbsEntries *triplets = ibs_catalog_find(catalog, "zzz"); /* PETSc's name for them */
  IBS_REQUIRE_LINE(!triplets || triplets->standing == IBS_STANDING_NONE, &table->lines,
                   "the file is cut short before the line that calls %s", "spconvert(zzz)");
  return 0;
}

/* A table may have each row in brackets of its own, and so may a title. */
static bool opens_literal(const Statement *statement) {
  if (!statement->bracket) return false;
  const char *inside = statement->bracket + 1;
  const bool closes = strchr("])}", inside[strcspn(inside, "[({])};\r\n")]) != NULL;
  if (isalpha((unsigned char)*ibs_text_skip_blanks(inside)) && !statement->assigns &&
      !statement->wrapped)
    return false;
  return statement->assigns || statement->wrapped || !closes;
}

/* There is a literal, and no line outside the brackets looks like a row of a table. */
static bool recognize(const char *text, PETSC_UNUSED size_t size) {
  bool found = false;
  for (long depth = 0; *text; text = ibs_text_next_line(text)) {
    const size_t length = strcspn(text, "#%\r\n");
    if (depth <= 0) {
      Statement statement = parse(text);
      for (const char *at = text; !statement.bracket && *(at += strcspn(at, ";#%\r\n")) == ';';)
        if (parse(++at).assigns) statement = parse(at);
      const bool is_code =
          (measure_name(ibs_text_skip_blanks(text)) && strcspn(text, "=(") < length) ||
          strcspn(text, "0123456789") >= length;
      if (!opens_literal(&statement) && !is_code) return false;
      found |= opens_literal(&statement);
    }
    for (size_t i = 0; i < length; i++)
      depth += (strchr("[({", text[i]) != NULL) - (strchr("])}", text[i]) != NULL);
  }
  return found;
}

const IbsFormat ibs_format_literal = {.name = "literal", .recognize = recognize, .read = read_file};
