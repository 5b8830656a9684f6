/* A row is a line along x times a line along y, so its field is a short sum of such products:
 *
 *   field(a, b) = sum over i of X_i(a) Y_i(b),
 *   X_i(a) = x(a - i) + x(a + i),   Y_i(b) = sum over j of G(i, j) [y(b - j) + y(b + j)],
 *
 * where a distance of 0 counts once. The X_i of each node lie side by side, and then the Y_i. */
#include "flow/moving/nearby.h"

#include "base/lanes.h"

/* The terms are padded with zeros to fill two Fours. */
enum { TABLE = IBS_NEARBY_TABLE, REACH = TABLE - 1, TERMS = 8 };

static PetscInt nodes_along(const IbsStencil *stencil, int axis) {
  return stencil->width[axis] + 2 * REACH;
}

size_t ibs_nearby_size(const IbsStencil *stencil) {
  return (size_t)TERMS * (nodes_along(stencil, 0) + nodes_along(stencil, 1));
}

/* Convolves the line with weight[|distance|][i], for each term i. */
static inline void convolve(const IbsStencil *stencil, int axis, PetscInt k,
                            const double *restrict weight, double *restrict factors) {
  const double *line = ibs_stencil_line(stencil, axis, k);
  for (PetscInt node = 0; node < nodes_along(stencil, axis); node++) {
    const PetscInt at = node - REACH, last = PetscMin(at + REACH, stencil->width[axis] - 1);
    Four lower = {0}, upper = {0};
    for (PetscInt a = PetscMax(at - REACH, 0); a <= last; a++) {
      const Four *terms = (const Four *)(weight + (size_t)PetscAbsInt(a - at) * TERMS);
      lower += line[a] * terms[0];
      upper += line[a] * terms[1];
    }
    Four *sums = (Four *)(factors + (size_t)node * TERMS);
    sums[0] = lower;
    sums[1] = upper;
  }
}

IBS_VECTORIZED void ibs_nearby_respond(const double green[], const IbsStencil *stencil, PetscInt k,
                                       double *field) {
  double along_x[TABLE * TERMS] = {0}, along_y[TABLE * TERMS] = {0};
  for (int i = 0; i < TABLE; i++) {
    along_x[i * TERMS + i] = 1;
    for (int j = 0; j < TABLE; j++) along_y[j * TERMS + i] = green[i * TABLE + j];
  }
  convolve(stencil, 0, k, along_x, field);
  convolve(stencil, 1, k, along_y, field + (size_t)TERMS * nodes_along(stencil, 0));
}

IBS_VECTORIZED double ibs_nearby_product(const double *field, const IbsStencil *stencil, PetscInt k,
                                         const IbsStencil *other, PetscInt l) {
  Four lower = {1, 1, 1, 1}, upper = lower; /* the terms' products over the axes */
  for (int axis = 0; axis < 2; axis++) {
    const double *line = ibs_stencil_line(other, axis, l);
    const PetscInt nodes = nodes_along(stencil, axis);
    const PetscInt shift = other->start[axis][l] - (stencil->start[axis][k] - REACH);
    const PetscInt end = PetscMin(other->width[axis], nodes - shift);
    Four lower_sum = {0}, upper_sum = {0};
    for (PetscInt a = PetscMax(-shift, 0); a < end; a++) {
      const Four *factors = (const Four *)(field + (size_t)(a + shift) * TERMS);
      lower_sum += line[a] * factors[0];
      upper_sum += line[a] * factors[1];
    }
    lower *= lower_sum;
    upper *= upper_sum;
    field += (size_t)TERMS * nodes;
  }
  const Four terms = lower + upper;
  return terms[0] + terms[1] + terms[2] + terms[3];
}
