/* The head P on the edges of the widest box. The streamfunction is held there, so the pressure must
 * not accelerate the fluid through them. With P = 0 it would, and the whole field would tilt by
 * about the force over the box's area. P is found only up to a constant: its mean along the bottom
 * and the top, which the wake does not cross, is the free stream's. */
#ifndef IBS_SRC_FLOW_OUTER_BOX_H
#define IBS_SRC_FLOW_OUTER_BOX_H

#include "flow/fluid.h"

/* From the field `head` that is zero on the edges, finds the edge values that it should have. They
 * are laid out as in grid/nested/boundary.h; free them with PetscFree(). Collective. */
PetscErrorCode ibs_outer_box_find_head(const IbsFluid *fluid, const double *head, double **edges);

/* Moves those values to the right side of -Laplacian P, in row j of the widest box. */
void ibs_outer_box_impose(const IbsNest *nest, const double *edges, PetscInt j, double *row);

/* Gives a field's edges on the widest box the values of the nodes beside them. */
void ibs_outer_box_extend(const IbsNest *nest, double *field);

#endif
