#include "io/formats/literal_brackets.h"

typedef struct {
  IbsLines *lines;
  IbsEntries *entries;
  bool printed;
  int depth, number_depth; /* of brackets: now, and around the first number */
  PetscInt in_row;         /* numbers so far */
  bool continued;          /* the line does not end the row */
} Scanner;

static void end_row(Scanner *s) {
  IbsEntries *e = s->entries;
  if (s->in_row == 0) return;
  if (e->m++ == 0) e->n = s->in_row;
  if (s->in_row != e->n)
    ibs_entries_fault(e, "has a row of %d numbers at line %ld, but the rows above have %d",
                      (int)s->in_row, s->lines->number, (int)e->n);
  s->in_row = 0;
}

static void describe_word(const Scanner *s, const char *word) {
  const size_t length = strlen(word);
  const long line = s->lines->number;
  const bool imaginary = strpbrk(word, "0123456789") && strchr("ijm", word[length - 1]);
  if (imaginary) ibs_entries_fault(s->entries, IBS_FAULT_COMPLEX);
  if (strcmp(word, "...") == 0 || strcmp(word, "\xE2\x80\xA6") == 0)
    ibs_entries_fault(s->entries, "has entries left out at line %ld; save it, and do not print it",
                      line);
  ibs_entries_fault(s->entries, "has '%.40s' at line %ld, which is not a finite number", word,
                    line);
}

static PetscErrorCode take_word(Scanner *s, const char *text, size_t length) {
  IbsEntries *e = s->entries;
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
      ibs_entries_fault(e, IBS_FAULT_COMPLEX);
    describe_word(s, word);
  }
  if (e->count == 0) s->number_depth = s->depth;
  if (s->depth > 2) ibs_entries_fault(e, IBS_FAULT_DIMENSIONS);
  if (s->depth != s->number_depth)
    ibs_entries_fault(e, "has uneven brackets at line %ld", s->lines->number);
  IBS_REQUIRE_LINE(e->m < IBS_MOST_ROWS && s->in_row < IBS_MOST_ROWS, s->lines,
                   "the matrix is over the limit of %d rows or columns", IBS_MOST_ROWS);
  s->in_row++;
  s->continued = false;
  return ibs_entries_add(e, 0, 0, value);
}

/* Takes one mark or word, and moves past it. */
static PetscErrorCode take_token(Scanner *s, const char **text) {
  const char *at = (*text)++;
  if (strchr("[({", *at)) {
    s->depth++;
  } else if (strchr("])}", *at)) {
    end_row(s);
    s->depth--;
  } else if (*at == ';') {
    if (at[1] == ';' && at[strspn(at, "; ")] != ']') /* Julia's way to a further dimension */
      ibs_entries_fault(s->entries, IBS_FAULT_DIMENSIONS);
    end_row(s);
  } else if (*at == ',' || *at == '\\') {
    s->continued = true;
  } else if (!strchr(" \t", *at)) {
    const size_t length = strcspn(at, " \t,;[](){}#%");
    *text = at + length;
    const bool continues = !s->printed && s->depth == 1 && length >= 3 &&
                           strncmp(*text - 3, "...", 3) == 0 &&
                           strchr("%", (*text)[strspn(*text, " \t")]);
    if (!continues || length > 3) PetscCall(take_word(s, at, continues ? length - 3 : length));
    s->continued = continues;
  }
  return 0;
}

PetscErrorCode ibs_brackets_read(IbsLines *lines, bool printed, const char **text, IbsEntries *e) {
  Scanner s = {.lines = lines, .entries = e, .printed = printed};
  const long first_line = lines->number;
  do {
    if (**text && !strchr("#%", **text)) {
      PetscCall(take_token(&s, text));
      continue;
    }
    char *line;
    if (s.depth == 1 && !s.continued && !printed) end_row(&s);
    PetscCall(ibs_lines_next(lines, &line));
    IBS_REQUIRE(line, lines->comm,
                "%s, line %ld: the bracket is never closed; the file is cut short", lines->path,
                first_line);
    *text = line;
  } while (s.depth > 0);
  return 0;
}
