/* Products that go from the points to the grid and straight back. They touch only a band of nodes,
 * so every rank computes them whole, and the grid needs no bounds. */
#ifndef IBS_SRC_BAND_H
#define IBS_SRC_BAND_H

#include "operators/stencil.h"

typedef struct IbsBand IbsBand;

bool ibs_stencil_has_negative(const IbsStencil *stencil);

/* `stencil` must outlive the band. */
PetscErrorCode ibs_band_create(const IbsStencil *stencil, const double *ds, IbsBand **band);
PetscErrorCode ibs_band_destroy(IbsBand **band);

/* values <- E E^T values */
void ibs_band_overlap(IbsBand *band, double *values);

/* values <- E (E^T values / E^T ds), which is the paper's filter of f when values = f ds. */
void ibs_band_average(IbsBand *band, double *values);

#endif
