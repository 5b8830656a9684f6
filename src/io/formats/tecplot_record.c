/* Looking up the keys of a Tecplot record. Quoted text is one token, and so hides what it holds. */
#include "io/formats/tecplot_record.h"

#include "io/text/scan.h"

/* The characters that can end a token that opens with this one; NULL if it is no quote or bracket.
 */
static const char *find_closer(char opener) {
  if (opener == '"') return "\"";
  if (opener == '\'') return "'";
  return opener == '(' ? ")" : NULL;
}

const char *ibs_record_token(const char *text, const char **token, size_t *length) {
  static const char separators[] = " \t,=";
  text += strspn(text, separators);
  if (!*text) return NULL;
  const char *closer = find_closer(*text);
  *token = closer ? text + 1 : text;
  *length = strcspn(*token, closer ? closer : separators);
  const char *end = *token + *length;
  return closer && *end ? end + 1 : end;
}

const char *ibs_record_value(const char *record, const char *key) {
  const char *token;
  size_t length;
  for (const char *at = record; at && (at = ibs_record_token(at, &token, &length));) {
    const char *value = ibs_text_after(at, "=");
    if (value && ibs_text_is_word(token, length, key)) return value + strspn(value, " \t\"");
  }
  return NULL;
}

double ibs_record_number(const char *record, const char *key, double fallback) {
  const char *value = ibs_record_value(record, key);
  double number = fallback;
  return !value || ibs_text_scan(value, &number) ? number : NAN;
}

bool ibs_record_says(const char *record, const char *key, const char *word) {
  const char *value = ibs_record_value(record, key);
  return value && strncasecmp(value, word, strlen(word)) == 0;
}
