/* The numbers between the brackets of a literal, as Python, MATLAB, Julia and Mathematica write
 * them and as NumPy prints them. */
#ifndef IBS_IO_LITERAL_BRACKETS_H
#define IBS_IO_LITERAL_BRACKETS_H

#include "io/arrays/entries.h"
#include "io/text/lines.h"

/* Reads from the opening bracket at `text`, over as many lines as it takes, and leaves `text` after
 * the closing one. `printed` says that a plain list may be wrapped over lines, which otherwise are
 * rows. What is no real matrix gets a fault. */
PetscErrorCode ibs_brackets_read(IbsLines *lines, bool printed, const char **text,
                                 IbsEntries *entries);

#endif
