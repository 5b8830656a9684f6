/* The formats of images. Each decodes a whole file that is already in memory. */
#ifndef IBS_IO_PICTURE_H
#define IBS_IO_PICTURE_H

#include "io/text/source.h"

#include <ibspec/image.h>

/* The most pixels that a file may have. */
#define IBS_MOST_PIXELS 2e8

typedef struct {
  IbsImageSize size;
  double *grey; /* from PetscMalloc(); the caller frees it, even after a failure */
} IbsPicture;

PetscErrorCode ibs_png_decode(const IbsSource *source, IbsPicture *picture);
PetscErrorCode ibs_pgm_decode(const IbsSource *source, IbsPicture *picture);

#endif
