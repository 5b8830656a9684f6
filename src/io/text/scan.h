/* Small steps through a line, or through the preview of a file. */
#ifndef IBS_IO_SCAN_H
#define IBS_IO_SCAN_H

#include "base/base.h"

/* The text after `prefix`, if it starts with that after any blanks; else NULL. */
const char *ibs_text_after(const char *text, const char *prefix);

/* Whether the `length` characters at `text` are this word, in any case. */
bool ibs_text_is_word(const char *text, size_t length, const char *word);

/* The start of the line after the one at `text`, in a preview; or its closing zero. */
const char *ibs_text_next_line(const char *text);

/* The text after any spaces and tabs. */
const char *ibs_text_skip_blanks(const char *text);

#endif
