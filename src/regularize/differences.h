/* The forward differences of a problem's unknowns, for total variation. */
#ifndef IBS_SRC_REGULARIZE_DIFFERENCES_H
#define IBS_SRC_REGULARIZE_DIFFERENCES_H

#include "regularize/problem.h"

/* Creates a MATSEQAIJ on each rank, which takes x to the differences of the unweighted f. Each
 * place has `components` rows: two in an image, and otherwise one. Collective. */
PetscErrorCode ibs_differences_create(IbsRegularizer problem, Mat *G, PetscInt *components);

#endif
