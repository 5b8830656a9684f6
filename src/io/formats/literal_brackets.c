/* Scanning the marks and words between brackets. A row ends at a semicolon or a closing bracket,
 * and in MATLAB at the end of a line. */
#include "io/formats/literal_brackets.h"

typedef struct {
  IbsLines *lines;
  IbsEntries *entries;
  bool printed;
  int depth, number_depth; /* of brackets: now, and around the first number */
  PetscInt in_row;         /* numbers so far */
  bool continued;          /* the line does not end the row */
} Scanner;

static void end_row(Scanner *scanner) {
  IbsEntries *entries = scanner->entries;
  if (scanner->in_row == 0) return;
  if (entries->m++ == 0) entries->n = scanner->in_row;
  if (scanner->in_row != entries->n)
    ibs_entries_fault(entries, "has a row of %d numbers at line %ld, but the rows above have %d",
                      (int)scanner->in_row, scanner->lines->number, (int)entries->n);
  scanner->in_row = 0;
}

static void describe_word(const Scanner *scanner, const char *word) {
  const size_t length = strlen(word);
  const long line = scanner->lines->number;
  const bool imaginary = strpbrk(word, "0123456789") && strchr("ijm", word[length - 1]);
  if (imaginary) ibs_entries_fault(scanner->entries, IBS_FAULT_COMPLEX);
  if (strcmp(word, "...") == 0 || strcmp(word, "\xE2\x80\xA6") == 0)
    ibs_entries_fault(scanner->entries,
                      "has entries left out at line %ld; save it, and do not print it", line);
  ibs_entries_fault(scanner->entries, "has '%.40s' at line %ld, which is not a finite number", word,
                    line);
}

static PetscErrorCode take_word(Scanner *scanner, const char *text, size_t length) {
  IbsEntries *entries = scanner->entries;
  char word[128];
  double value = 0;
  (void)snprintf(word, sizeof word, "%.*s", (int)PetscMin(length, sizeof word), text);
  if (strcasecmp(word, "true") == 0 || strcasecmp(word, "false") == 0) {
    value = strcasecmp(word, "true") == 0;
  } else if (length >= sizeof word || !ibs_text_to_reals(word, 1, &value)) {
    const bool is_sign = length == 1 && strchr("+-", *word);
    const char *next = text + length + strspn(text + length, " ");
    const size_t next_length = strcspn(next, " \t,;])}");
    if (is_sign && next_length && strchr("ijm", next[next_length - 1]))
      ibs_entries_fault(entries, IBS_FAULT_COMPLEX);
    describe_word(scanner, word);
  }
  if (entries->count == 0) scanner->number_depth = scanner->depth;
  if (scanner->depth > 2) ibs_entries_fault(entries, IBS_FAULT_DIMENSIONS);
  if (scanner->depth != scanner->number_depth)
    ibs_entries_fault(entries, "has uneven brackets at line %ld", scanner->lines->number);
  IBS_REQUIRE_LINE(entries->m < IBS_MOST_ROWS && scanner->in_row < IBS_MOST_ROWS, scanner->lines,
                   "the matrix is over the limit of %d rows or columns", IBS_MOST_ROWS);
  scanner->in_row++;
  scanner->continued = false;
  return ibs_entries_add(entries, 0, 0, value);
}

/* Takes one mark or word, and moves past it. */
static PetscErrorCode take_token(Scanner *scanner, const char **text) {
  const char *at = (*text)++;
  if (strchr("[({", *at)) {
    scanner->depth++;
  } else if (strchr("])}", *at)) {
    end_row(scanner);
    scanner->depth--;
  } else if (*at == ';') {
    if (at[1] == ';' && at[strspn(at, "; ")] != ']') /* Julia's way to a further dimension */
      ibs_entries_fault(scanner->entries, IBS_FAULT_DIMENSIONS);
    end_row(scanner);
  } else if (*at == ',' || *at == '\\') {
    scanner->continued = true;
  } else if (!strchr(" \t", *at)) {
    const size_t length = strcspn(at, " \t,;[](){}#%");
    *text = at + length;
    const bool continues = !scanner->printed && scanner->depth == 1 && length >= 3 &&
                           strncmp(*text - 3, "...", 3) == 0 &&
                           strchr("%", (*text)[strspn(*text, " \t")]);
    if (!continues || length > 3)
      PetscCall(take_word(scanner, at, continues ? length - 3 : length));
    scanner->continued = continues;
  }
  return 0;
}

PetscErrorCode ibs_brackets_read(IbsLines *lines, bool printed, const char **text,
                                 IbsEntries *entries) {
  Scanner scanner = {.lines = lines, .entries = entries, .printed = printed};
  const long first_line = lines->number;
  do {
    if (**text && !strchr("#%", **text)) {
      PetscCall(take_token(&scanner, text));
      continue;
    }
    char *line;
    if (scanner.depth == 1 && !scanner.continued && !printed) end_row(&scanner);
    PetscCall(ibs_lines_next(lines, &line));
    IBS_REQUIRE(line, lines->comm,
                "%s, line %ld: the bracket is never closed; the file is cut short", lines->path,
                first_line);
    *text = line;
  } while (scanner.depth > 0);
  return 0;
}
