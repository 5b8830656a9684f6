/* The frame of a MAT-file: its version, and the lengths and checksums that matio does not check.
 * It would take a file that is cut short for one with fewer variables, or fill an array with zeros.
 */
#ifndef IBS_IO_MATFILE_FRAME_H
#define IBS_IO_MATFILE_FRAME_H

#include "io/text/source.h"

/* Whether the first bytes are those of version 4, of versions 5 to 7, or of version 7.3. */
bool ibs_matframe_recognize(const char *bytes, size_t size);

typedef struct {
  bool whole;  /* HDF5 sees to that in version 7.3 */
  bool mended; /* the file has a known slip of its writer's, so matio must read `bytes` instead */
  char *bytes; /* a copy of the file, in version 5 with its variables inflated */
  size_t count, capacity;
} IbsMatFrame;

/* Checks a source that has been recognized and loaded. Free the frame's bytes even if this fails.
 */
PetscErrorCode ibs_matframe_check(const IbsSource *source, IbsMatFrame *frame);

#endif
