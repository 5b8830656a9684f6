/* E H and the filter E~ H f = E (H f / H 1). */
#include "operators/band.h"

struct IbsBand {
  const IbsStencil *stencil;
  IbsStencil positive; /* the filter's weights */
  IbsFootprint footprint;
  double *field, *density;
};

bool ibs_stencil_has_negative(const IbsStencil *stencil) {
  for (int axis = 0; axis < 2; axis++)
    for (size_t i = 0; i < (size_t)stencil->count * stencil->width[axis]; i++)
      if (stencil->weight[axis][i] < -DBL_EPSILON) return true;
  return false;
}

/* With negative lobes H 1 passes through zero, and the quotient is unbounded. |phi| scaled to the
 * same sum makes the filter an average again, and leaves any other kernel as it is. */
static PetscErrorCode make_positive(const IbsStencil *from, IbsStencil *to) {
  PetscCall(ibs_stencil_allocate(from->count, from->width, to));
  for (int axis = 0; axis < 2; axis++) {
    for (PetscInt k = 0; k < from->count; k++) {
      const double *line = ibs_stencil_line(from, axis, k);
      double sum = 0, magnitude = 0;
      for (PetscInt a = 0; a < from->width[axis]; a++) {
        sum += line[a];
        magnitude += fabs(line[a]);
      }
      for (PetscInt a = 0; a < from->width[axis] && magnitude > 0; a++)
        ibs_stencil_line(to, axis, k)[a] = fabs(line[a]) * (fabs(sum) / magnitude);
    }
  }
  return 0;
}

PetscErrorCode ibs_band_create(const IbsStencil *stencil, const double *ds, IbsBand **band) {
  IbsBand *b;
  PetscCall(PetscNew(&b));
  b->stencil = stencil;
  PetscCall(make_positive(stencil, &b->positive));
  PetscCall(ibs_footprint_band(stencil, &b->footprint));
  PetscCall(PetscCalloc2(b->footprint.size, &b->field, b->footprint.size, &b->density));
  ibs_spread(&b->positive, &b->footprint, 1, ds, b->density);
  *band = b;
  return 0;
}

PetscErrorCode ibs_band_destroy(IbsBand **band) {
  if (!*band) return 0;
  PetscCall(ibs_stencil_destroy(&(*band)->positive));
  PetscCall(ibs_footprint_destroy(&(*band)->footprint));
  PetscCall(PetscFree2((*band)->field, (*band)->density));
  PetscCall(PetscFree(*band));
  return 0;
}

void ibs_band_overlap(IbsBand *band, double *values) {
  memset(band->field, 0, band->footprint.size * sizeof *band->field);
  ibs_spread(band->stencil, &band->footprint, 1, values, band->field);
  ibs_interpolate(band->stencil, &band->footprint, band->field, values);
}

void ibs_band_average(IbsBand *band, double *values) {
  memset(band->field, 0, band->footprint.size * sizeof *band->field);
  ibs_spread(&band->positive, &band->footprint, 1, values, band->field);
  for (size_t i = 0; i < band->footprint.size; i++)
    if (band->field[i] != 0 && band->density[i] > 0) band->field[i] /= band->density[i];
  ibs_interpolate(&band->positive, &band->footprint, band->field, values);
}
