/* The frame of a MAT-file: its version, and the lengths and checksums that matio does not check.
 * It would take a file that is cut short for one with fewer variables, or fill an array with zeros.
 */
#ifndef IBS_SRC_MATFRAME_H
#define IBS_SRC_MATFRAME_H

#include "files/source.h"

/* Whether the first bytes are those of version 4, of versions 5 to 7, or of version 7.3. */
bool ibs_matframe_recognize(const char *bytes, size_t size);

/* Whether a file that is recognized is whole. HDF5 sees to that in version 7.3. */
bool ibs_matframe_is_whole(const char *bytes, size_t size);

#endif
