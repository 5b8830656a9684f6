/* The problems on images. Each is a descriptor, with a row in imaging.c. */
#ifndef IBS_SRC_CLASSIC_IMAGING_H
#define IBS_SRC_CLASSIC_IMAGING_H

#include "linalg/shell.h"

#include <ibspec/image.h>

typedef struct {
  const char *name, *description;
  PetscErrorCode (*create)(MPI_Comm comm, IbsImageSize size, Mat *A, IbsImageSize *data_size);
} IbsImaging;

extern const IbsImaging ibs_imaging_blur, ibs_imaging_tomo;

#endif
