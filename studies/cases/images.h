/* From --problem and --image to a problem whose unknown is an image. */
#ifndef STUDIES_CASES_IMAGES_H
#define STUDIES_CASES_IMAGES_H

#include "cli/options.h"

typedef struct {
  IbsImageSize size, data_size; /* of f and of b; zeros if the problem is not on images */
} Imaging;

/* Whether `problem`, "NAME" or "NAME:N", is one on images. It may be NULL. */
bool images_names_problem(const char *problem);

/* The exact solution is that of --image, or else the phantom. */
PetscErrorCode images_read(Run *run, const char *problem, Imaging *imaging, Mat *A, Vec *exact);

#endif
