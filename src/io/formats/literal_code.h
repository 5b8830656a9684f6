/* The statements around the literals of a script. None is run. */
#ifndef IBS_IO_LITERAL_CODE_H
#define IBS_IO_LITERAL_CODE_H

#include "io/arrays/catalog.h"

typedef struct {
  char name[IBS_NAME_SIZE]; /* the first word, if the line has an equals sign */
  const char *value;        /* what follows "name =", or else the whole line */
  bool assigns;             /* it is "name = value", and not "name(1) = value" or the like */
  const char *bracket;      /* that opens the value, perhaps in calls that leave it as it is */
  bool wrapped;             /* there are such calls, as in "np.array([" */
} IbsStatement;

/* The length of the name at `text`, such as "K" or "np.array"; 0 if there is none. */
size_t ibs_code_measure_name(const char *text);

/* Looks at the first statement of a line. */
IbsStatement ibs_code_parse(const char *line);

/* Takes a statement that is no literal. The variable that it makes or changes gets a fault, unless
 * it only calls spconvert(). */
PetscErrorCode ibs_code_take(const IbsStatement *statement, long line, IbsCatalog *catalog);

/* Gives a fault to each variable that is set in the midst of this much code, as K is in
 * "for i = 1:2, K(i, i) = 0". */
void ibs_code_note_changes(const char *text, size_t length, long line, const IbsCatalog *catalog);

#endif
