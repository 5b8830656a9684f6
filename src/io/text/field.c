/* From the text of a field to its number, as people, spreadsheets and Fortran write numbers. */
#include "io/text/field.h"

#include <ctype.h>

enum { LONGEST_NUMBER = 400 };

#define DIGITS "0123456789"

static const char minus_sign[] = "\xE2\x88\x92";  /* U+2212, of typesetters */
static const char centred_dot[] = "\xE2\x8B\x85"; /* U+22C5, which Julia prints for a zero */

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
  char plain[LONGEST_NUMBER + 2]; /* the number as C spells it */
  size_t used = 0;
  if (length == 0 || length > LONGEST_NUMBER) return false;
  for (size_t i = 0; i < length; i++) {
    char c = text[i];
    if (strncmp(text + i, minus_sign, strlen(minus_sign)) == 0) {
      c = '-';
      i += strlen(minus_sign) - 1;
    }
    if (c == '.' && decimal != '.') return false;
    if (c == decimal) c = '.';
    if (c == 'D' || c == 'd') c = 'e';
    const bool signs_three_digits = (c == '-' || c == '+') && i + 4 == length;
    if (signs_three_digits && used > 2 && isdigit((unsigned char)plain[used - 1]) &&
        memchr(plain, '.', used))
      plain[used++] = 'e';
    plain[used++] = c;
  }
  plain[used] = '\0';
  return ibs_text_scan(plain, number) == plain + used;
}

IbsField ibs_field_read(const char *text, char decimal) {
  const size_t length = strlen(text);
  const bool bracketed = length > 2 && text[0] == '(' && text[length - 1] == ')';
  IbsField field = {.kind = length ? IBS_FIELD_TEXT : IBS_FIELD_EMPTY, .text = text, .number = NAN};
  double number;
  if (read_number(bracketed ? text + 1 : text, bracketed ? length - 2 : length, decimal, &number)) {
    field.kind = bracketed ? IBS_FIELD_BRACKETED : IBS_FIELD_NUMBER;
    if (!isfinite(number)) field.kind = IBS_FIELD_NOT_FINITE;
    field.number = number;
  } else if (is_not_finite(text)) {
    field.kind = IBS_FIELD_NOT_FINITE;
  } else if (strcmp(text, centred_dot) == 0) {
    field.kind = IBS_FIELD_NUMBER;
    field.number = 0;
  } else if (text[0] == '\'' && text[1] && strchr("=+-@\t", text[1])) {
    field.text++; /* the apostrophe only keeps a spreadsheet from seeing a formula */
  }
  return field;
}

/* Whether the text has a digit and one of `marks`, and no character outside `alphabet`. */
static bool is_spelled_with(const char *text, const char *alphabet, const char *marks) {
  return strpbrk(text, DIGITS) && strpbrk(text, marks) && !text[strspn(text, alphabet)];
}

const char *ibs_field_explain(const IbsField *field) {
  if (field->kind == IBS_FIELD_NOT_FINITE) return "is not finite";
  if (field->kind == IBS_FIELD_BRACKETED)
    return "is in brackets, which may or may not mean negative";
  if (is_spelled_with(field->text, DIGITS "+-.eE()ij*I ", "ijI"))
    return "is complex, and only real numbers are supported";
  if (is_spelled_with(field->text, DIGITS "+-.,eE' ", ".,"))
    return "is not one number with the file's own decimal mark and no thousands separator";
  return "is not a number";
}

bool ibs_field_resembles_number(const IbsField *field) {
  return field->kind == IBS_FIELD_NUMBER ||
         (*field->text && strchr("0123456789(+-.", *field->text) &&
          strpbrk(field->text, "0123456789"));
}

/* The length of the month at `text`, as in 4, 04 or Apr; 0 if there is none. */
static size_t measure_month(const char *text) {
  const size_t digits = strspn(text, DIGITS);
  if (digits) return digits <= 2 ? digits : 0;
  return strspn(text, "ADFJMNOS") == 1 && strnlen(text, 4) == 4 ? 3 : 0;
}

/* Such as 03/04/2019, 2019-04-03T12:00, 3.4.2019, 3-Apr-19 and 12:30. */
bool ibs_field_is_date(const IbsField *field) {
  const size_t first = strspn(field->text, DIGITS);
  const char mark = field->text[first];
  if (field->kind != IBS_FIELD_TEXT || first < 1 || first > 4 || !mark || !strchr("/-.:", mark))
    return false;
  const char *rest = field->text + first + 1;
  if (mark == ':') return first <= 2 && strspn(rest, DIGITS) == 2;
  const size_t month = measure_month(rest);
  if (month == 0 || rest[month] != mark) return false;
  const size_t last = strspn(rest + month + 1, DIGITS);
  if (first == 4) return last == 1 || last == 2; /* the year comes first */
  return last == 4 || (last == 2 && mark != '.');
}
