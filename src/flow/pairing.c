#include "flow/pairing.h"

/* The products of two lines of weights, summed by the distance between their nodes. */
typedef struct {
  PetscInt least, most; /* of the distances that have a sum, and are in the table */
  double sum[IBS_LARGEST_PAIRING_TABLE];
} Correlation;

static inline void correlate(PetscInt size, const IbsStencil *to, PetscInt k,
                             const IbsStencil *from, PetscInt l, int axis, Correlation *c) {
  const double *ours = ibs_stencil_line(to, axis, k), *theirs = ibs_stencil_line(from, axis, l);
  const PetscInt shift = to->start[axis][k] - from->start[axis][l];
  const PetscInt low = PetscMax(shift - from->width[axis] + 1, 1 - size);
  const PetscInt high = PetscMin(shift + to->width[axis] - 1, size - 1);
  c->least = PetscMax(0, PetscMax(low, -high));
  c->most = low <= high ? PetscMax(high, -low) : -1;
  for (PetscInt distance = c->least; distance <= c->most; distance++) c->sum[distance] = 0;
  for (PetscInt offset = low; offset <= high; offset++) {
    const PetscInt lag = offset - shift, end = PetscMin(to->width[axis], from->width[axis] + lag);
    double sum = 0;
    for (PetscInt a = PetscMax(lag, 0); a < end; a++) sum += ours[a] * theirs[a - lag];
    c->sum[PetscAbsInt(offset)] += sum;
  }
}

double ibs_pairing(IbsPairingTable table, const IbsStencil *to, PetscInt k, const IbsStencil *from,
                   PetscInt l) {
  Correlation x, y;
  double sum = 0;
  correlate(table.size, to, k, from, l, 0, &x);
  correlate(table.size, to, k, from, l, 1, &y);
  for (PetscInt i = x.least; i <= x.most; i++) {
    const double *row = table.value + (size_t)i * table.size;
    double along_row = 0;
    for (PetscInt j = y.least; j <= y.most; j++) along_row += y.sum[j] * row[j];
    sum += x.sum[i] * along_row;
  }
  return sum;
}
