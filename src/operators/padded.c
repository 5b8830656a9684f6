/* Laying out a stencil's weights for convolution, and shortening them for distant pairs. */
#include "operators/padded.h"

/* The convolution of two Gaussians is only sqrt(2) times as wide as they are, so its ends are below
 * round-off. They are bounded by the envelope of all the lines, convolved with itself. */
static void trim(IbsPadded *padded, PetscInt points) {
  const PetscInt width = padded->width;
  double envelope[IBS_PADDED_WIDEST] = {0}, peak = 0;
  for (PetscInt k = 0; k < points; k++) {
    for (int axis = 0; axis < 2; axis++) {
      const double *forward = ibs_padded_line(padded, k, axis, false);
      const double *reversed = ibs_padded_line(padded, k, axis, true);
      for (PetscInt a = 0; a < width; a++)
        envelope[a] = fmax(envelope[a], fmax(fabs(forward[a]), fabs(reversed[a])));
    }
  }
  for (PetscInt a = 0; a < width; a++) peak = fmax(peak, envelope[a]);
  PetscInt skip = 0;
  for (; skip < width - 1; skip++) {
    double bound = 0;
    for (PetscInt a = 0; a <= skip; a++) bound += envelope[a] * envelope[skip - a];
    if (bound > IBS_NEGLIGIBLE * peak * peak) break;
  }
  padded->skip = skip;
  padded->length = 2 * (width - skip) - 1;
}

static PetscErrorCode pad(const IbsStencil *stencil, IbsPadded *padded) {
  const PetscInt width = PetscMax(stencil->width[0], stencil->width[1]), points = stencil->count;
  *padded = (IbsPadded){.width = width, .pitch = 2 * (size_t)width + IBS_PADDED_LANES};
  PetscCall(PetscCalloc3((4 * (size_t)points + 1) * padded->pitch, &padded->storage, points,
                         &padded->start[0], points, &padded->start[1]));
  for (int axis = 0; axis < 2; axis++) {
    PetscCall(PetscArraycpy(padded->start[axis], stencil->start[axis], points));
    for (PetscInt k = 0; k < points; k++) {
      const double *weights = ibs_stencil_line(stencil, axis, k);
      double *forward = ibs_padded_line(padded, k, axis, false);
      double *reversed = ibs_padded_line(padded, k, axis, true);
      for (PetscInt a = 0; a < stencil->width[axis]; a++) {
        forward[a] = weights[a];
        reversed[width - 1 - a] = weights[a];
      }
    }
  }
  trim(padded, points);
  return 0;
}

/* Lines of p weights err by `remainder` times the p-th derivative / p!, at each of the two points.
 * The p-th derivative of log(r) / 2 pi is at most (p - 1)! / (2 pi r^p), and a point's images are
 * farther than it is. The entries are of order 1, so this gives the r at which the error is lost.
 */
static PetscErrorCode pad_shorter(const IbsStencil *stencil, PetscInt p, IbsPadded *padded) {
  IbsStencil shorter = {0};
  double remainder;
  PetscCall(ibs_stencil_compress(stencil, p, &shorter, &remainder));
  PetscCall(pad(&shorter, padded));
  const double r = pow(2 * remainder / (2 * M_PI * p * IBS_NEGLIGIBLE), 1.0 / p);
  padded->least_square_distance = (p + r) * (p + r);
  return ibs_stencil_destroy(&shorter);
}

PetscErrorCode ibs_padded_create(const IbsStencil *stencil, bool shorten, IbsPaddedSet *set) {
  static const PetscInt shorter_widths[IBS_PADDED_MOST - 1] = {8, 12};
  const PetscInt narrower = PetscMin(stencil->width[0], stencil->width[1]);
  PetscCheck(PetscMax(stencil->width[0], stencil->width[1]) <= IBS_PADDED_WIDEST, PETSC_COMM_SELF,
             PETSC_ERR_SUP, "a kernel is over %d cells wide", IBS_PADDED_WIDEST);
  *set = (IbsPaddedSet){0};
  for (int i = 0; shorten && i < IBS_LENGTH(shorter_widths); i++) {
    const bool saves_work = shorter_widths[i] + 2 <= narrower;
    if (saves_work) PetscCall(pad_shorter(stencil, shorter_widths[i], &set->version[set->count++]));
  }
  return pad(stencil, &set->version[set->count++]);
}

PetscErrorCode ibs_padded_destroy(IbsPaddedSet *set) {
  for (IbsPadded *padded = set->version; padded < set->version + set->count; padded++)
    PetscCall(PetscFree3(padded->storage, padded->start[0], padded->start[1]));
  return 0;
}
