/* Shorter lines of weights, for a field u that is smooth across them. Interpolating u at p nodes,
 * with Lagrange's polynomials l_n, gives
 *
 *   sum over a of w_a u(a)  ~  sum over those nodes n of (sum over a of w_a l_n(a)) u(n).
 *
 * The error at node a is w_a, times the product of its distances from the p nodes, times the p-th
 * derivative of u / p!. */
#include "operators/stencil.h"

/* The p consecutive nodes of a line that are centred on its weight. */
static IbsRows choose_nodes(PetscInt width, const double *line, PetscInt p) {
  double mass = DBL_MIN, moment = 0;
  for (PetscInt a = 0; a < width; a++) {
    mass += fabs(line[a]);
    moment += a * fabs(line[a]);
  }
  const PetscInt first = (PetscInt)round(moment / mass - (p - 1) / 2.0);
  return (IbsRows){.first = PetscClipInterval(first, 0, width - p), .count = p};
}

/* The product of a - n over the `nodes` n other than `skipped`: Lagrange's polynomial, unscaled. */
static double distance_product(IbsRows nodes, PetscInt skipped, PetscInt a) {
  double product = 1;
  for (PetscInt n = nodes.first; n < nodes.first + nodes.count; n++)
    if (n != skipped) product *= a - n;
  return product;
}

/* Returns the sum over the line of the first two factors of the error. */
static double compress_line(const IbsStencil *from, IbsStencil *to, int axis, PetscInt k) {
  const PetscInt width = from->width[axis];
  const double *line = ibs_stencil_line(from, axis, k);
  const IbsRows nodes = choose_nodes(width, line, to->width[axis]);
  double *shorter = ibs_stencil_line(to, axis, k), remainder = 0;
  to->start[axis][k] = from->start[axis][k] + nodes.first;
  for (PetscInt n = nodes.first; n < nodes.first + nodes.count; n++) {
    long double sum = 0;
    for (PetscInt a = 0; a < width; a++) {
      const double product = distance_product(nodes, n, a);
      sum += (long double)product * line[a];
      if (n == nodes.first) remainder += fabs(product * (a - n) * line[a]);
    }
    shorter[n - nodes.first] = (double)(sum / distance_product(nodes, n, n));
  }
  return remainder;
}

PetscErrorCode ibs_stencil_compress(const IbsStencil *from, PetscInt width, IbsStencil *to,
                                    double *remainder) {
  const PetscInt widths[IBS_MOST_AXES] = {width, width, width};
  double most = 0;
  *to = (IbsStencil){0};
  PetscCall(ibs_stencil_resize(to, from->dimension, from->count, widths));
#pragma omp parallel for reduction(max : most)
  for (PetscInt k = 0; k < from->count; k++) {
    double sum = 0;
    for (int axis = 0; axis < from->dimension; axis++) sum += compress_line(from, to, axis, k);
    most = fmax(most, sum);
  }
  *remainder = most;
  return 0;
}
