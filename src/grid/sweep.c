/* Each sine mode obeys u[j-1] - (rho + 1/rho) u[j] + u[j+1] = r[j] / b, with 0 < rho < 1. That is
 * two recurrences with a constant coefficient,
 *
 *   F[j] = rho F[j-1] + r[j],   V[j] = F[j] + rho V[j+1],   u = -(rho / b) V,
 *
 * so no pivots are stored. V starts from the zero above the last row, and F from the value that
 * makes V zero below the first. A segment runs F from zero; what it should have started from
 * enters later as a multiple of rho^t. Segments thus share two numbers a mode, and no transpose. */
#include "grid/sweep.h"

#include "grid/transform.h"

struct IbsSweep {
  MPI_Comm comm;
  size_t modes;
  int ranks, own, total; /* own: this rank's first segment among the `total` */
  int *shares, *offsets; /* of each rank in `ends` */
  PetscInt *lengths;     /* of this rank's segments */
  size_t pitch;          /* of every array over the modes, so that each starts a cache line */
  double *rho, *gain, *scratch;
  double *whole;  /* the sum of rho^2j over all rows and the ring */
  double *powers; /* rho^t from start[t] on, for the leading modes in which it matters */
  size_t *start;
  double *spans;  /* for each segment: rho^length, and rho times the sum of rho^2t */
  double *ends;   /* its last F, and its sum of rho^t F[t], both as run from zero */
  double *inflow; /* the true F below it, and the V above it */
};

static double *pair(const IbsSweep *sweep, double *array, int segment, int which) {
  return array + (2 * (size_t)segment + which) * sweep->pitch;
}

static double geometric_sum(double rho, double terms) {
  return expm1(2 * terms * log(rho)) / expm1(2 * log(rho));
}

static double power_or_zero(double rho, double exponent) {
  return exponent * log(rho) > log(IBS_NEGLIGIBLE / 10) ? pow(rho, exponent) : 0;
}

/* rho falls with the mode, so the table is ragged: about 13 log(rows) numbers a mode. */
static PetscErrorCode tabulate_powers(IbsSweep *s, PetscInt longest) {
  size_t kept = s->modes;
  PetscCall(PetscCalloc1(longest + 1, &s->start));
  for (PetscInt t = 0; t < longest; t++) {
    while (kept > 0 && power_or_zero(s->rho[kept - 1], t) == 0) kept--;
    s->start[t + 1] = s->start[t] + kept;
  }
  PetscCall(PetscMalloc1(s->start[longest] + 1, &s->powers));
  for (PetscInt t = 0; t < longest; t++)
    for (size_t m = 0; m < s->start[t + 1] - s->start[t]; m++)
      s->powers[s->start[t] + m] = pow(s->rho[m], t);
  return 0;
}

static PetscErrorCode describe_segments(IbsSweep *s, const IbsSlab *slab, int segments) {
  int rank, rows = 0, (*layout)[2], mine[2] = {segments, (int)slab->rows.count};
  PetscCallMPI(MPI_Comm_rank(s->comm, &rank));
  PetscCall(PetscMalloc1(s->ranks, &layout));
  PetscCallMPI(MPI_Allgather(mine, 2, MPI_INT, layout, 2, MPI_INT, s->comm));
  for (int r = 0; r < s->ranks; r++) {
    if (r == rank) s->own = s->total;
    s->offsets[r] = 2 * (int)s->pitch * s->total;
    s->shares[r] = 2 * (int)s->pitch * layout[r][0];
    s->total += layout[r][0];
    rows += layout[r][1];
  }
  const size_t size = 2 * s->pitch * s->total;
  PetscCall(ibs_allocate_aligned(3 * size, &s->spans));
  s->ends = s->spans + size;
  s->inflow = s->ends + size;
  for (int r = 0, g = 0; r < s->ranks; r++) {
    for (int part = 0; part < layout[r][0]; part++, g++) {
      const PetscInt length = ibs_rows_part((IbsRows){0, layout[r][1]}, part, layout[r][0]).count;
      for (size_t m = 0; m < s->modes; m++) {
        pair(s, s->spans, g, 0)[m] = power_or_zero(s->rho[m], length);
        pair(s, s->spans, g, 1)[m] = s->rho[m] * geometric_sum(s->rho[m], length);
      }
    }
  }
  for (size_t m = 0; m < s->modes; m++) s->whole[m] = geometric_sum(s->rho[m], rows + 1);
  PetscCall(PetscFree(layout));
  return 0;
}

PetscErrorCode ibs_sweep_create(const IbsSlab *slab, PetscInt modes, int segments, double a,
                                double b, double gain, IbsSweep **sweep) {
  IbsSweep *s;
  PetscCall(PetscNew(&s));
  s->comm = slab->comm;
  s->modes = (size_t)modes;
  PetscCallMPI(MPI_Comm_size(s->comm, &s->ranks));
  s->pitch = (s->modes + 7) / 8 * 8;
  PetscCall(ibs_allocate_aligned(4 * s->pitch, &s->rho));
  s->gain = s->rho + s->pitch;
  s->scratch = s->gain + s->pitch;
  s->whole = s->scratch + s->pitch;
  PetscCall(PetscMalloc3(segments, &s->lengths, s->ranks, &s->shares, s->ranks, &s->offsets));
  for (int i = 0; i < segments; i++) s->lengths[i] = ibs_rows_part(slab->rows, i, segments).count;
  for (PetscInt m = 0; m < modes; m++) {
    const double excess = ibs_mode_eigenvalue(m + 1, modes + 1) - a / b; /* rho + 1/rho - 2 */
    s->rho[m] = 1 / (1 + (excess / 2 + sqrt(excess * (1 + excess / 4))));
    s->gain[m] = -gain * s->rho[m] / b;
  }
  PetscCall(describe_segments(s, slab, segments));
  PetscCall(tabulate_powers(s, s->lengths[0]));
  *sweep = s;
  return 0;
}

PetscErrorCode ibs_sweep_destroy(IbsSweep **sweep) {
  IbsSweep *s = *sweep;
  if (!s) return 0;
  PetscCall(PetscFree3(s->lengths, s->shares, s->offsets));
  free(s->spans);
  free(s->rho);
  PetscCall(PetscFree(s->start));
  PetscCall(PetscFree(s->powers));
  PetscCall(PetscFree(*sweep));
  return 0;
}

/* Away from a source the recurrences decay into subnormal numbers, which are slow. */
static inline double flush(double value) {
  return fabs(value) < 1e-280 ? 0 : value;
}

IBS_VECTORIZED void ibs_sweep_up(IbsSweep *sweep, int segment, PetscInt t, const double *in,
                                 const IbsSweepSides *sides, size_t pitch, double *row) {
  double *last = pair(sweep, sweep->ends, sweep->own + segment, 0);
  double *restrict sum = last + sweep->pitch;
  const double *rho = sweep->rho, *power = sweep->powers + sweep->start[t],
               *below = t ? row - pitch : last;
  const size_t modes = sweep->modes, kept = sweep->start[t + 1] - sweep->start[t];
  if (t == 0) memset(last, 0, 2 * sweep->pitch * sizeof *last);
  if (sides && (sides->factor[0] != 0 || sides->factor[1] != 0)) {
    const IbsSweepSides s = *sides;
#pragma omp simd
    for (size_t m = 0; m < modes; m++)
      row[m] = flush(rho[m] * below[m] +
                     (in[m] + s.factor[0] * s.modes[0][m] + s.factor[1] * s.modes[1][m]));
  } else {
#pragma omp simd
    for (size_t m = 0; m < modes; m++) row[m] = flush(rho[m] * below[m] + in[m]);
  }
  for (size_t m = 0; m < kept; m++) sum[m] += power[m] * row[m];
  if (t + 1 == sweep->lengths[segment]) memcpy(last, row, modes * sizeof *last);
}

/* Carries F up through the segments from inflow[0], then V down from zero. Leaves in `next` the F
 * below the first row that would make V zero there. */
IBS_VECTORIZED static void carry(const IbsSweep *s, double *restrict next) {
  const size_t n = s->pitch;
  for (int g = 0; g + 1 < s->total; g++) {
    const double *span = pair(s, s->spans, g, 0), *end = pair(s, s->ends, g, 0);
    double *inflow = pair(s, s->inflow, g, 0);
#pragma omp simd
    for (size_t m = 0; m < n; m++) inflow[2 * n + m] = end[m] + span[m] * inflow[m];
  }
  memset(next, 0, n * sizeof *next);
  for (int g = s->total - 1; g >= 0; g--) {
    const double *span = pair(s, s->spans, g, 0), *end = pair(s, s->ends, g, 0);
    double *inflow = pair(s, s->inflow, g, 0);
#pragma omp simd
    for (size_t m = 0; m < n; m++) {
      inflow[n + m] = next[m];
      next[m] = end[n + m] + span[n + m] * inflow[m] + span[m] * next[m];
    }
  }
  for (size_t m = 0; m < s->modes; m++) next[m] *= -s->rho[m] / s->whole[m];
}

PetscErrorCode ibs_sweep_join(IbsSweep *sweep) {
  if (sweep->ranks > 1)
    PetscCallMPI(MPI_Allgatherv(MPI_IN_PLACE, 0, MPI_DOUBLE, sweep->ends, sweep->shares,
                                sweep->offsets, MPI_DOUBLE, sweep->comm));
  PetscCall(PetscArrayzero(sweep->inflow, sweep->modes));
  carry(sweep, sweep->scratch);
  PetscCall(PetscArraycpy(sweep->inflow, sweep->scratch, sweep->modes));
  carry(sweep, sweep->scratch);
  return 0;
}

IBS_VECTORIZED void ibs_sweep_down(IbsSweep *sweep, int segment, PetscInt t, double *restrict row) {
  const double *restrict below = pair(sweep, sweep->inflow, sweep->own + segment, 0);
  double *restrict above = pair(sweep, sweep->inflow, sweep->own + segment, 1);
  const double *restrict rho = sweep->rho, *restrict gain = sweep->gain;
  const double *restrict power = sweep->powers + sweep->start[t];
  const size_t modes = sweep->modes, kept = sweep->start[t + 1] - sweep->start[t];
  for (size_t m = 0; m < kept; m++) row[m] += rho[m] * power[m] * below[m];
  for (size_t m = 0; m < modes; m++) {
    above[m] = flush(row[m] + rho[m] * above[m]);
    row[m] = gain[m] * above[m];
  }
}
