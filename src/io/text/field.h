/* One cell of a table: its text, and the number that it holds if it holds one. */
#ifndef IBS_IO_FIELD_H
#define IBS_IO_FIELD_H

#include "base/base.h"

typedef enum {
  IBS_FIELD_EMPTY,
  IBS_FIELD_NUMBER,
  IBS_FIELD_BRACKETED, /* "(0.5)": a plain number in airfoil tables, but negative to accountants */
  IBS_FIELD_NOT_FINITE,
  IBS_FIELD_TEXT
} IbsFieldKind;

typedef struct {
  IbsFieldKind kind;
  const char *text; /* without quotes and outer blanks */
  double number;
  bool quoted;
} IbsField;

/* The field that trimmed text makes, in a file with this decimal mark. It points into the text. */
IbsField ibs_field_read(const char *text, char decimal);

/* Why it is no plain number, as in "is not finite". */
const char *ibs_field_explain(const IbsField *field);

/* Whether it starts like a number, and so may be a damaged one. */
bool ibs_field_resembles_number(const IbsField *field);

/* Whether it is a date or a time of day, which no damaged number looks like. */
bool ibs_field_is_date(const IbsField *field);

#endif
