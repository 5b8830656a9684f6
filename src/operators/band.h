/* Products that go from the points to the grid and straight back. They touch only a band of nodes,
 * so every rank computes them whole, and the grid needs no bounds. */
#ifndef IBS_SRC_BAND_H
#define IBS_SRC_BAND_H

#include "operators/footprint.h"

typedef struct IbsBand IbsBand;

/* `stencil` must outlive the band, at the same address. `measure` is each point's length or area,
 * and is not kept. */
PetscErrorCode ibs_band_create(const IbsStencil *stencil, const double *measure, IbsBand **band);

/* Follows the stencil, whose points have been set again. Memory is allocated only if the band has
 * to grow. */
PetscErrorCode ibs_band_update(IbsBand *band, const double *measure);
PetscErrorCode ibs_band_destroy(IbsBand **band);

/* Makes the filter that of sides.h, or the paper's. `points` are the stencil's. An update makes it
 * the paper's again. */
PetscErrorCode ibs_band_set_own_side(IbsBand *band, bool own_side, const IbsPointSet *points);

/* values <- E E^T values */
void ibs_band_overlap(IbsBand *band, double *values);

/* values <- E (E^T values / E^T measure), which is the paper's filter of f when `values` holds f
 * times the measure. */
void ibs_band_average(IbsBand *band, double *values);

#endif
