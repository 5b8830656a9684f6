/* An array as source code, such as "K = [4 1; 0 3];" or "np.array([[4, 1], [0, 3]])". PETSc's
 * MATLAB view is one too. No code is run: a variable that code makes or changes gets a fault. */
#include "io/formats/format.h"
#include "io/formats/literal_brackets.h"
#include "io/formats/literal_code.h"

#include <ctype.h>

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

static bool is_bare_comma(const char *text) {
  const char *rest = ibs_text_after(text, ",");
  return rest && !*ibs_text_skip_blanks(rest);
}

/* Moves past the type that ends a call such as "array([1, 2], dtype=float32)". NumPy gives it a
 * line of its own if the last is full. */
static PetscErrorCode skip_type(IbsLines *lines, const char **text) {
  const char *argument = ibs_text_after(*text, ",");
  if (is_bare_comma(*text)) {
    char *line;
    PetscCall(ibs_lines_next(lines, &line));
    argument = line ? line : "";
    *text = ","; /* anything but a type or the end of the call is code */
    if (!*argument || ibs_text_after(argument, ")")) *text = argument;
  }
  if (argument && ibs_text_after(argument, "dtype")) *text = argument + strcspn(argument, ")");
  return 0;
}

/* After the brackets and the type come at most a transpose and the next statement. */
static const char *read_tail(const char *text, long line, IbsEntries *entries) {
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

static PetscErrorCode take_line(IbsLines *lines, const char *text, IbsCatalog *catalog) {
  while (!strchr("#%", *ibs_text_skip_blanks(text))) {
    text = ibs_text_skip_blanks(text);
    const IbsStatement statement = ibs_code_parse(text);
    IbsEntries *entries;
    IBS_REQUIRE_LINE(statement.assigns || !strchr("0123456789+-.])}", *statement.value), lines,
                     "it has numbers outside the brackets; mend or delete it");
    if (!statement.bracket) {
      const size_t length = strcspn(text, ";#%[");
      const bool goes_on = text[length] == ';';
      ibs_code_note_changes(text, goes_on ? length : strcspn(text, "#%"), lines->number, catalog);
      PetscCall(ibs_code_take(&statement, lines->number, catalog));
      if (!goes_on) return 0;
      text += length + 1;
      continue;
    }
    PetscCall(statement.assigns ? ibs_catalog_add(catalog, statement.name, &entries)
                                : ibs_catalog_add_numbered(catalog, &entries));
    /* NumPy prints no name, and wraps a list that starts on the bracket's line. */
    const bool printed =
        !statement.assigns && catalog->wants_vector && *ibs_text_skip_blanks(statement.bracket + 1);
    text = statement.bracket;
    PetscCall(ibs_brackets_read(lines, printed, &text, entries));
    if (statement.wrapped) PetscCall(skip_type(lines, &text));
    if (!statement.wrapped && is_bare_comma(text)) return 0;
    text = read_tail(text, lines->number, entries);
  }
  return 0;
}

/* Whether a line is one of the marks of a block comment, in MATLAB, Octave or Julia. It
 * then changes the depth of such comments. */
static bool marks_comment(const char *line, int *depth) {
  static const char *const marks[][2] = {{"%{", "%}"}, {"#{", "#}"}, {"#=", "=#"}};
  line = ibs_text_skip_blanks(line);
  const size_t length = strcspn(line, " \t\r\n");
  if (!strchr("\r\n", *ibs_text_skip_blanks(line + length))) return false;
  for (PetscInt i = 0; i < IBS_LENGTH(marks); i++) {
    if (*depth > 0 && ibs_text_is_word(line, length, marks[i][1])) {
      (*depth)--;
      return true;
    }
    if (ibs_text_is_word(line, length, marks[i][0])) {
      (*depth)++;
      return true;
    }
  }
  return false;
}

/* Whether any of a line is between Python's triple quotes, which also serve to comment code out. */
static bool touches_long_string(const char *line, bool *in_string) {
  static const char quotes[] = "\"\"\"";
  if (!*in_string && strchr("#%", *ibs_text_skip_blanks(line))) return false;
  const bool touches = *in_string || strstr(line, quotes);
  for (const char *at = strstr(line, quotes); at; at = strstr(at + strlen(quotes), quotes))
    *in_string = !*in_string;
  return touches;
}

static PetscErrorCode read_file(IbsTable *table, IbsCatalog *catalog) {
  int comments = 0;
  bool in_string = false;
  for (char *line;;) {
    PetscCall(ibs_lines_next(&table->lines, &line));
    if (!line) break;
    if (touches_long_string(line, &in_string) || marks_comment(line, &comments) || comments > 0)
      continue;
    PetscCall(take_line(&table->lines, line, catalog));
  }
  IBS_REQUIRE_LINE(comments == 0, &table->lines,
                   "a block comment is still open; put its closing mark on a line of its own");
  const IbsEntries *triplets = ibs_catalog_find(catalog, "zzz"); /* PETSc's name for them */
  IBS_REQUIRE_LINE(!triplets || triplets->standing == IBS_STANDING_NONE, &table->lines,
                   "the file is cut short before the line that calls spconvert(zzz)");
  return 0;
}

/* A table may have each row in brackets of its own, and so may a title. */
static bool opens_literal(const IbsStatement *statement) {
  if (!statement->bracket) return false;
  const char *inside = statement->bracket + 1;
  const bool closes = strchr("])}", inside[strcspn(inside, "[({])};\r\n")]) != NULL;
  if (isalpha((unsigned char)*ibs_text_skip_blanks(inside)) && !statement->assigns &&
      !statement->wrapped)
    return false;
  return statement->assigns || statement->wrapped || !closes;
}

/* The first statement of a line that assigns a literal; or else its last that assigns anything. */
static IbsStatement find_literal(const char *line) {
  IbsStatement statement = ibs_code_parse(line);
  while (!statement.bracket) {
    line += strcspn(line, ";#%\r\n");
    if (*line != ';') break;
    const IbsStatement next = ibs_code_parse(++line);
    if (next.assigns) statement = next;
  }
  return statement;
}

/* Whether a line of this length is a call, an assignment or words, and so no row of a table. */
static bool is_code(const char *line, size_t length) {
  const bool uses_name =
      ibs_code_measure_name(ibs_text_skip_blanks(line)) && strcspn(line, "=(") < length;
  return uses_name || strcspn(line, "0123456789") >= length;
}

/* There is a literal, and no line outside the brackets looks like a row of a table. */
static bool recognize(const char *text, PETSC_UNUSED size_t size) {
  bool found = false;
  for (long depth = 0; *text; text = ibs_text_next_line(text)) {
    const size_t length = strcspn(text, "#%\r\n");
    if (depth <= 0) {
      const IbsStatement statement = find_literal(text);
      if (opens_literal(&statement)) {
        found = true;
      } else if (!is_code(text, length)) {
        return false;
      }
    }
    for (size_t i = 0; i < length; i++) {
      if (strchr("[({", text[i])) depth++;
      if (strchr("])}", text[i])) depth--;
    }
  }
  return found;
}

const IbsFormat ibs_format_literal = {.name = "literal", .recognize = recognize, .read = read_file};
