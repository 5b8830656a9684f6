/* Small steps through text. None of them reads past the closing zero. */
#include "io/text/scan.h"

const char *ibs_text_skip_blanks(const char *text) {
  return text + strspn(text, " \t");
}

const char *ibs_text_after(const char *text, const char *prefix) {
  text = ibs_text_skip_blanks(text);
  return strncmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : NULL;
}

bool ibs_text_is_word(const char *text, size_t length, const char *word) {
  return strlen(word) == length && strncasecmp(text, word, length) == 0;
}

const char *ibs_text_next_line(const char *text) {
  text += strcspn(text, "\r\n");
  return text + strspn(text, "\r\n");
}
