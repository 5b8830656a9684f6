/* From a line to its fields, and from a field to its number. */
#include "io/text/table.h"

enum { LONGEST_NUMBER = 400 };

/* The length of the blank at `text`: a space, a tab, or a no-break or thin space. */
static size_t blank(const char *text) {
  if (*text == ' ' || *text == '\t' || *text == '\f' || *text == '\v') return 1;
  if (strncmp(text, "\xC2\xA0", 2) == 0) return 2;
  return strncmp(text, "\xE2\x80\xAF", 3) == 0 || strncmp(text, "\xE2\x80\x8B", 3) == 0 ? 3 : 0;
}

static char *skip_blanks(char *text, char separator) {
  while (blank(text) && (*text != separator || separator == ' ')) text += blank(text);
  return text;
}

static void trim_end(char *text) {
  char *end = text;
  while (*text) {
    const size_t length = blank(text);
    text += length ? length : 1;
    if (!length) end = text;
  }
  *end = '\0';
}

static bool is_not_finite(const char *text) {
  static const char *const words[] = {"nan",  "inf",     "infinity", "na",     "n/a",
                                      "#n/a", "#div/0!", "#num!",    "#value!"};
  text += *text == '-' || *text == '+';
  for (PetscInt i = 0; i < IBS_LENGTH(words); i++)
    if (strcasecmp(text, words[i]) == 0) return true;
  return false;
}

/* Takes the dialect's decimal mark, the minus sign of typesetters, and Fortran's exponents: 1.5D3,
 * and 1.5-103 where three digits leave no room for the letter. */
static bool read_number(const char *text, size_t length, char decimal, double *number) {
  char plain[LONGEST_NUMBER + 2];
  size_t n = 0;
  if (length == 0 || length > LONGEST_NUMBER) return false;
  for (size_t i = 0; i < length; i++) {
    char c = text[i];
    if (strncmp(text + i, "\xE2\x88\x92", 3) == 0) {
      c = '-';
      i += 2;
    }
    if (c == '.' && decimal != '.') return false;
    if ((c == '-' || c == '+') && i + 4 == length && n > 2 && plain[n - 1] >= '0' &&
        plain[n - 1] <= '9' && memchr(plain, '.', n))
      plain[n++] = 'e';
    plain[n++] = (char)(c == decimal ? '.' : c == 'D' || c == 'd' ? 'e' : c);
  }
  plain[n] = '\0';
  return ibs_text_scan(plain, number) == plain + n;
}

static IbsField classify(const char *text, char decimal) {
  const size_t length = strlen(text);
  IbsField field = {.kind = length ? IBS_FIELD_TEXT : IBS_FIELD_EMPTY, .text = text, .number = NAN};
  const bool bracketed = length > 2 && text[0] == '(' && text[length - 1] == ')';
  double number;
  if (read_number(text + bracketed, length - 2 * (size_t)bracketed, decimal, &number)) {
    field.kind = !isfinite(number) ? IBS_FIELD_NOT_FINITE
                 : bracketed       ? IBS_FIELD_BRACKETED
                                   : IBS_FIELD_NUMBER;
    field.number = number;
  } else if (is_not_finite(text)) {
    field.kind = IBS_FIELD_NOT_FINITE;
  } else if (strcmp(text, "\xE2\x8B\x85") == 0) { /* Julia prints a dot for a structural zero */
    field.kind = IBS_FIELD_NUMBER;
    field.number = 0;
  } else if (text[0] == '\'' && text[1] && strchr("=+-@\t", text[1])) {
    field.text++; /* the apostrophe only keeps a spreadsheet from seeing a formula */
  }
  return field;
}

/* Removes the quotes from the start of `text`, and returns what follows the closing one. */
static char *unquote(char *text) {
  char *in = text + 1, *out = text;
  while (*in && (*in != '"' || in[1] == '"')) {
    in += *in == '"';
    *out++ = *in++;
  }
  in += *in == '"';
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

PetscErrorCode ibs_row_add(IbsRow *row, IbsField field) {
  if (row->count == row->capacity) {
    row->capacity = 2 * row->capacity + 16;
    PetscCall(PetscRealloc(row->capacity * sizeof *row->field, &row->field));
  }
  row->field[row->count++] = field;
  row->numbers += field.kind == IBS_FIELD_NUMBER;
  row->others += field.kind > IBS_FIELD_NUMBER;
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

PetscErrorCode ibs_row_split(IbsDialect dialect, char *line, IbsRow *row) {
  const char separator = dialect.separator;
  char *at = skip_blanks(line, ' ');
  *row = (IbsRow){.field = row->field, .capacity = row->capacity};
  row->comment = find_comment(at);
  open_tuple(at, separator);
  for (at = line; !row->comment && *at;) {
    char *text = skip_blanks(at, separator);
    const bool quoted = *text == '"';
    at = quoted ? unquote(text) : text;
    while (*at && (separator == ' ' ? !blank(at) : *at != separator) && !starts_comment(at, line))
      at++;
    if (starts_comment(at, line)) row->comment = at + 1;
    char *next = at + (separator == ' ' ? blank(at) : *at != '\0');
    *at = '\0';
    trim_end(text);
    IbsField field = classify(skip_blanks(text, ' '), dialect.decimal);
    field.quoted = quoted;
    PetscCall(ibs_row_add(row, field));
    at = next;
  }
  while (row->count > 0 && row->field[row->count - 1].kind == IBS_FIELD_EMPTY) row->count--;
  return 0;
}

bool ibs_field_resembles_number(const IbsField *field) {
  return field->kind == IBS_FIELD_NUMBER ||
         (*field->text && strchr("0123456789(+-.", *field->text) &&
          strpbrk(field->text, "0123456789"));
}

/* Such as 03/04/2019, 2019-04-03T12:00, 3.4.2019, 3-Apr-19 and 12:30. */
bool ibs_field_is_date(const IbsField *field) {
  static const char digits[] = "0123456789";
  const char *text = field->text;
  const size_t first = strspn(text, digits);
  const char mark = text[first];
  if (field->kind != IBS_FIELD_TEXT || first < 1 || first > 4 || !mark || !strchr("/-.:", mark))
    return false;
  text += first + 1;
  size_t second = strspn(text, digits);
  if (mark == ':') return first <= 2 && second == 2;
  const bool named_month = !second && strspn(text, "ADFJMNOS") == 1 && strnlen(text, 4) == 4;
  if (named_month) second = 3;
  if (text[second] != mark || (!named_month && (second < 1 || second > 2))) return false;
  const size_t third = strspn(text + second + 1, digits);
  return first == 4 ? third == 1 || third == 2 : third == 4 || (third == 2 && mark != '.');
}
