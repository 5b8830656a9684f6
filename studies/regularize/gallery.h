/* The tables and the figure of a problem on images: the truth, the data and each method's answer.
 */
#ifndef STUDIES_GALLERY_H
#define STUDIES_GALLERY_H

#include "cases/cases.h"

/* `solutions` holds the pixels of each of the `methods`. */
PetscErrorCode gallery_add(Run *run, const Case *c, List methods, const double *const *solutions);

#endif
