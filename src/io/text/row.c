/* From a line to its fields: separators, blanks, quotes, brackets and comments. */
#include "io/text/row.h"

/* The length of the blank at `text`: a space, a tab, or a no-break or thin space. */
static size_t measure_blank(const char *text) {
  if (*text == ' ' || *text == '\t' || *text == '\f' || *text == '\v') return 1;
  if (strncmp(text, "\xC2\xA0", 2) == 0) return 2;
  return strncmp(text, "\xE2\x80\xAF", 3) == 0 || strncmp(text, "\xE2\x80\x8B", 3) == 0 ? 3 : 0;
}

/* A tab that is the separator is no blank. */
static char *skip_blanks(char *text, char separator) {
  while (measure_blank(text) && (*text != separator || separator == ' '))
    text += measure_blank(text);
  return text;
}

static void trim_end(char *text) {
  char *end = text;
  while (*text) {
    const size_t length = measure_blank(text);
    text += length ? length : 1;
    if (!length) end = text;
  }
  *end = '\0';
}

/* Removes the quotes from the start of `text`, and returns what follows the closing one. */
static char *unquote(char *text) {
  char *in = text + 1, *out = text;
  while (*in && (*in != '"' || in[1] == '"')) {
    if (*in == '"') in++; /* a doubled quote stands for one */
    *out++ = *in++;
  }
  if (*in == '"') in++;
  memset(out, ' ', (size_t)(in - out));
  return in;
}

/* A '#' starts a comment at the start of a line or after a blank, but "#N/A" is a value. */
static bool starts_comment(const char *at, const char *line) {
  const bool spreadsheet = strncmp(at, "#N/A", 4) == 0 || strncmp(at, "#DIV/", 5) == 0 ||
                           strncmp(at, "#NUM!", 5) == 0 || strncmp(at, "#VALUE!", 7) == 0;
  return *at == '#' && !spreadsheet &&
         (at == line || at[-1] == ' ' || at[-1] == '\t' || at[-1] == '\0');
}

void ibs_row_clear(IbsRow *row) {
  *row = (IbsRow){.field = row->field, .capacity = row->capacity};
}

PetscErrorCode ibs_row_add(IbsRow *row, IbsField field) {
  if (row->count == row->capacity) {
    row->capacity = 2 * row->capacity + 16;
    PetscCall(PetscRealloc(row->capacity * sizeof *row->field, &row->field));
  }
  row->field[row->count++] = field;
  if (field.kind == IBS_FIELD_NUMBER) {
    row->numbers++;
  } else if (field.kind != IBS_FIELD_EMPTY) {
    row->others++;
  }
  return 0;
}

/* Blanks the brackets of a row such as "(0.5, 1)," or "[0.5 1]". */
static void open_tuple(char *text, char separator) {
  if (*text != '(' && *text != '[') return;
  char *close = text + 1 + strcspn(text + 1, "()[]");
  if (*close != (*text == '(' ? ')' : ']') || close[1 + strspn(close + 1, ", \t")]) return;
  char *first = skip_blanks(text + 1, ' ');
  if (!memchr(first, separator, (size_t)(close - first))) return;
  *text = ' ';
  *close = '\0';
}

/* The text of a line that is all comment, or NULL. Tecplot's list of names counts as one. */
static char *find_comment(char *text) {
  static const char names[] = "variables";
  if (*text == '%' || *text == '!') return text + 1;
  if (strncmp(text, "//", 2) == 0) return text + 2;
  if (strncasecmp(text, names, strlen(names)) != 0) return NULL;
  text = skip_blanks(text + strlen(names), ' ');
  return *text == '=' ? text + 1 : NULL;
}

/* The length of the separator at `text`; 0 if there is none. */
static size_t measure_separator(const char *text, char separator) {
  if (separator == ' ') return measure_blank(text);
  return *text == separator ? 1 : 0;
}

/* Adds the field that starts at `at`, and moves past it and its separator. */
static PetscErrorCode take_field(IbsDialect dialect, const char *line, char **at, IbsRow *row) {
  char *text = skip_blanks(*at, dialect.separator);
  const bool quoted = *text == '"';
  char *end = quoted ? unquote(text) : text;
  while (*end && !measure_separator(end, dialect.separator) && !starts_comment(end, line)) end++;
  if (starts_comment(end, line)) row->comment = end + 1;
  *at = end + measure_separator(end, dialect.separator);
  *end = '\0';
  trim_end(text);
  IbsField field = ibs_field_read(skip_blanks(text, ' '), dialect.decimal);
  field.quoted = quoted;
  return ibs_row_add(row, field);
}

PetscErrorCode ibs_row_split(IbsDialect dialect, char *line, IbsRow *row) {
  char *start = skip_blanks(line, ' ');
  ibs_row_clear(row);
  row->comment = find_comment(start);
  open_tuple(start, dialect.separator);
  for (char *at = line; *at && !row->comment;) PetscCall(take_field(dialect, line, &at, row));
  while (row->count > 0 && row->field[row->count - 1].kind == IBS_FIELD_EMPTY) row->count--;
  return 0;
}
