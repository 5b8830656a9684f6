/* The words of a Tecplot record, such as the T="wall", I=40 that follows ZONE. */
#ifndef IBS_IO_TECPLOT_RECORD_H
#define IBS_IO_TECPLOT_RECORD_H

#include "base/base.h"

/* The next name or value of a record, without its quotes or brackets. Returns what follows it; NULL
 * if there is none. */
const char *ibs_record_token(const char *text, const char **token, size_t *length);

/* The value of "KEY = VALUE", up to the end of the record; NULL if it is absent. */
const char *ibs_record_value(const char *record, const char *key);

/* That value as a number: `fallback` if it is absent, and NaN if it is no number. */
double ibs_record_number(const char *record, const char *key, double fallback);

/* Whether that value starts with this word, in any case. */
bool ibs_record_says(const char *record, const char *key, const char *word);

#endif
