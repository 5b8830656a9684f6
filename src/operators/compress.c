/* Shorter lines of weights, for a field that is smooth across them. Interpolating the field at p
 * nodes turns the weight w_a at node a into w_a times Lagrange's polynomials there. The error is
 * w_a, times the product of the distances from a to those nodes, times the p-th derivative / p!. */
#include "operators/stencil.h"

/* Returns the sum over the line of the first two factors of that error. */
static double compress_line(const IbsStencil *from, IbsStencil *to, int axis, PetscInt k) {
  const PetscInt width = from->width[axis], p = to->width[axis];
  const double *line = ibs_stencil_line(from, axis, k);
  double mass = DBL_MIN, moment = 0, remainder = 0;
  for (PetscInt a = 0; a < width; a++) mass += fabs(line[a]), moment += a * fabs(line[a]);
  const PetscInt first =
      PetscClipInterval((PetscInt)round(moment / mass - (p - 1) / 2.0), 0, width - p);
  to->start[axis][k] = from->start[axis][k] + first;
  for (PetscInt node = first; node < first + p; node++) {
    long double sum = 0, scale = 1;
    for (PetscInt other = first; other < first + p; other++)
      scale *= other == node ? 1 : node - other;
    for (PetscInt a = 0; a < width; a++) {
      double product = 1; /* of small whole numbers */
      for (PetscInt other = first; other < first + p; other++)
        product *= other == node ? 1 : a - other;
      sum += (long double)product * line[a];
      if (node == first) remainder += fabs(product * (a - node) * line[a]);
    }
    ibs_stencil_line(to, axis, k)[node - first] = (double)(sum / scale);
  }
  return remainder;
}

PetscErrorCode ibs_stencil_compress(const IbsStencil *from, PetscInt width, IbsStencil *to,
                                    double *remainder) {
  double most = 0;
  PetscCall(ibs_stencil_allocate(from->count, (const PetscInt[]){width, width}, to));
#pragma omp parallel for reduction(max : most)
  for (PetscInt k = 0; k < from->count; k++)
    most = fmax(most, compress_line(from, to, 0, k) + compress_line(from, to, 1, k));
  *remainder = most;
  return 0;
}
