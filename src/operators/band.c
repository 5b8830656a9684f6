/* E E^T, and the filter E~ H f = E (H f / H 1), on the band of nodes that the points touch. */
#include "operators/band.h"

#include "operators/reserve.h"
#include "operators/sides.h"

struct IbsBand {
  const IbsStencil *stencil;
  IbsStencil positive; /* the filter's weights, on the same nodes */
  IbsFootprint footprint;
  double *field;   /* what has been spread */
  double *density; /* the spread measure, which is H 1 up to a constant */
  size_t field_capacity, density_capacity;
  IbsSides *sides; /* or NULL, for the paper's filter */
};

/* With negative lobes H 1 passes through zero, and the quotient is unbounded. |phi| scaled to the
 * same sum makes the filter an average again, and leaves any other kernel as it is. */
static void make_line_positive(PetscInt width, const double *line, double *positive) {
  double sum = 0, magnitude = 0;
  for (PetscInt a = 0; a < width; a++) {
    sum += line[a];
    magnitude += fabs(line[a]);
  }
  const double scale = magnitude > 0 ? fabs(sum) / magnitude : 0;
  for (PetscInt a = 0; a < width; a++) positive[a] = fabs(line[a]) * scale;
}

static PetscErrorCode make_positive(const IbsStencil *from, IbsStencil *to) {
  PetscCall(ibs_stencil_resize(to, from->dimension, from->count, from->width));
  for (int axis = 0; axis < from->dimension; axis++) {
    PetscCall(PetscArraycpy(to->start[axis], from->start[axis], from->count));
    for (PetscInt k = 0; k < from->count; k++)
      make_line_positive(from->width[axis], ibs_stencil_line(from, axis, k),
                         ibs_stencil_line(to, axis, k));
  }
  return 0;
}

PetscErrorCode ibs_band_create(const IbsStencil *stencil, const double *measure, IbsBand **band) {
  PetscCall(PetscNew(band));
  (*band)->stencil = stencil;
  return ibs_band_update(*band, measure);
}

PetscErrorCode ibs_band_update(IbsBand *band, const double *measure) {
  PetscCall(ibs_sides_destroy(&band->sides));
  PetscCall(make_positive(band->stencil, &band->positive));
  PetscCall(ibs_footprint_set_band(&band->footprint, band->stencil));
  PetscCall(IBS_RESERVE(band->footprint.size, &band->field_capacity, &band->field));
  PetscCall(IBS_RESERVE(band->footprint.size, &band->density_capacity, &band->density));
  PetscCall(PetscArrayzero(band->density, band->footprint.size));
  ibs_spread(&band->positive, &band->footprint, 1, measure, band->density);
  return 0;
}

PetscErrorCode ibs_band_set_own_side(IbsBand *band, bool own_side, const IbsPointSet *points) {
  PetscCall(ibs_sides_destroy(&band->sides));
  return own_side ? ibs_sides_create(&band->positive, points, &band->sides) : 0;
}

PetscErrorCode ibs_band_destroy(IbsBand **band) {
  if (!*band) return 0;
  PetscCall(ibs_sides_destroy(&(*band)->sides));
  PetscCall(ibs_stencil_destroy(&(*band)->positive));
  PetscCall(ibs_footprint_destroy(&(*band)->footprint));
  PetscCall(PetscFree((*band)->field));
  PetscCall(PetscFree((*band)->density));
  return PetscFree(*band);
}

void ibs_band_overlap(IbsBand *band, double *values) {
  memset(band->field, 0, band->footprint.size * sizeof *band->field);
  ibs_spread(band->stencil, &band->footprint, 1, values, band->field);
  ibs_interpolate(band->stencil, &band->footprint, band->field, values);
}

void ibs_band_average(IbsBand *band, double *values) {
  if (band->sides) {
    ibs_sides_average(band->sides, values);
    return;
  }
  memset(band->field, 0, band->footprint.size * sizeof *band->field);
  ibs_spread(&band->positive, &band->footprint, 1, values, band->field);
  for (size_t i = 0; i < band->footprint.size; i++)
    if (band->field[i] != 0 && band->density[i] > 0) band->field[i] /= band->density[i];
  ibs_interpolate(&band->positive, &band->footprint, band->field, values);
}
