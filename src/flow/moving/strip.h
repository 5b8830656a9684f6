/* A model of the response S that touches only the rows of the grid that the points do. It is the
 * response on an endless uniform grid. So it has all that depends on where the points lie in their
 * cells, and differs from S only by a faint, smooth flow that the nested boxes reflect. Nothing
 * here is collective. */
#ifndef IBS_SRC_FLOW_MOVING_STRIP_H
#define IBS_SRC_FLOW_MOVING_STRIP_H

#include "flow/coupling.h"

typedef struct IbsStrip IbsStrip;

/* The coupling must be attached, and outlive the strip. */
PetscErrorCode ibs_strip_create(const IbsCoupling *coupling, IbsStrip **strip);
PetscErrorCode ibs_strip_destroy(IbsStrip **strip);

/* Lays the strip around the points. It must come before a product, and follow each move. */
PetscErrorCode ibs_strip_follow(IbsStrip *strip);

/* velocity = the model's S q. */
void ibs_strip_respond(IbsStrip *strip, const double *q, double *velocity);

#endif
