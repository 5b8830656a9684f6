/* From any Mat to a dense one of linalg/dense.h. Collective. */
#ifndef IBS_SRC_ASSEMBLE_H
#define IBS_SRC_ASSEMBLE_H

#include "linalg/dense.h"

/* A user may scale or shift a shell, which its routes do not see. So a route's result is tried
 * against one product. Anything past half the digits is an alteration, not round-off. */
#define IBS_PROBE_TOLERANCE 1e-8

/* Creates a dense copy of `mat`: by its `assemble` route, or from its stored rows, or else from
 * min(m, n) products. Refuses entries that are not finite, and then leaves *dense NULL. */
PetscErrorCode ibs_dense_assemble(Mat mat, Mat *dense);

/* Creates the triangle of the `reduce` route of `mat`; see linalg/shell.h. *triangle is NULL if
 * there is no such route, or if the Mat has been scaled or shifted so that it no longer holds. */
PetscErrorCode ibs_dense_assemble_reduced(Mat mat, Mat *triangle, double *gram_error);

#endif
