/* Take one sine mode along x, for which minus the second difference is a number lambda. Across the
 * rows j = 0 ... n - 1, the equation (a + b Laplacian) u = r is then tridiagonal:
 *
 *   u[j-1] - (2 + lambda - a / b) u[j] + u[j+1] = r[j] / b,     u[-1] = u[n] = 0.
 *
 * Write the diagonal as rho + 1 / rho, with 0 < rho < 1. The left side then factors into two
 * first-order recurrences, whose one coefficient is the same on every row:
 *
 *   forward    F[j] = r[j] + rho F[j-1],
 *   backward   V[j] = F[j] + rho V[j+1],     and u = -(rho / b) V.
 *
 * The backward one starts from V[n] = 0. The forward one must start from the F[-1] that makes
 * V[-1] = 0, which is not known beforehand. Nor does a segment of the rows know the F just below
 * it until the segments before it are done. Both have one cure, since the recurrences are linear:
 *
 *   1. Each segment sweeps forward as if the F below it were zero.
 *   2. The segments exchange two numbers a mode, from which each finds the true F below it and the
 *      true V above it.
 *   3. Each sweeps backward, first adding rho^(t+1) times that F to its row t.
 *
 * So ranks and threads share the solve, and the field is never transposed. */
#include "grid/sweep.h"

#include "grid/transform.h"

/* A segment's arrays, each over the modes. Its rows are t = 0 ... length - 1. */
typedef struct {
  double *decay;    /* rho^length: how much of a value at one end reaches the other */
  double *response; /* rho times the sum of rho^2t: the first V, for a unit F below */
  double *last_F;   /* as found in step 1 */
  double *first_V;  /* likewise, with zero above: the sum of rho^t F[t] */
  double *F_below;  /* as found in step 2 */
  double *V_above;  /* likewise; step 3 carries it down the rows */
} Segment;

struct IbsSweep {
  MPI_Comm comm;
  int ranks;
  size_t modes;
  size_t pitch;        /* the modes rounded up, so that each array starts a cache line */
  double *rho;         /* of each mode */
  double *gain;        /* takes V to the result */
  double *closure;     /* takes the V[0] that follows from F[-1] = 0 to the true F[-1] */
  double *V;           /* work space for step 2 */
  double *powers;      /* rho^t, for the leading modes in which it is not negligible */
  size_t *power_start; /* where row t of `powers` starts */
  int count;           /* of the segments of all ranks */
  Segment *all, *own;  /* those segments, and the first that is this rank's */
  PetscInt *lengths;   /* of this rank's segments */
  double *storage;     /* of the segments' arrays; it starts with what the ranks exchange */
  int *sent, *sent_at; /* how much of `storage` each rank sends, and from where */
};

/* The sum of rho^2t for t = 0 ... terms - 1. */
static double geometric_sum(double rho, double terms) {
  return expm1(2 * terms * log(rho)) / expm1(2 * log(rho));
}

static double power_or_zero(double rho, double exponent) {
  return exponent * log(rho) > log(IBS_NEGLIGIBLE / 10) ? pow(rho, exponent) : 0;
}

/* The last modes have the least rho, so the table is ragged: about 13 log(rows) numbers a mode. */
static PetscErrorCode tabulate_powers(IbsSweep *s, PetscInt longest) {
  size_t kept = s->modes;
  PetscCall(PetscCalloc1(longest + 1, &s->power_start));
  size_t *start = s->power_start;
  for (PetscInt t = 0; t < longest; t++) {
    while (kept > 0 && power_or_zero(s->rho[kept - 1], t) == 0) kept--;
    start[t + 1] = start[t] + kept;
  }
  PetscCall(PetscMalloc1(start[longest] + 1, &s->powers));
  for (PetscInt t = 0; t < longest; t++)
    for (size_t m = 0; m < start[t + 1] - start[t]; m++)
      s->powers[start[t] + m] = power_or_zero(s->rho[m], t);
  return 0;
}

static void set_up_segment(IbsSweep *s, int index, PetscInt length) {
  double *exchanged = s->storage + 2 * s->pitch * index;
  double *others = s->storage + 2 * s->pitch * s->count + 4 * s->pitch * index;
  Segment *segment = &s->all[index];
  *segment = (Segment){.last_F = exchanged,
                       .first_V = exchanged + s->pitch,
                       .decay = others,
                       .response = others + s->pitch,
                       .F_below = others + 2 * s->pitch,
                       .V_above = others + 3 * s->pitch};
  for (size_t m = 0; m < s->modes; m++) {
    segment->decay[m] = power_or_zero(s->rho[m], length);
    segment->response[m] = s->rho[m] * geometric_sum(s->rho[m], length);
  }
}

/* Ranks may differ in their counts of threads, so each tells the others how it is divided. */
static PetscErrorCode set_up_segments(IbsSweep *s, const IbsSlab *slab, int segments) {
  struct {
    int segments, rows;
  } * of_rank, mine = {.segments = segments, .rows = (int)slab->rows.count};
  int rank, rows = 0, index = 0;
  PetscCallMPI(MPI_Comm_rank(s->comm, &rank));
  PetscCall(PetscMalloc1(s->ranks, &of_rank));
  PetscCallMPI(MPI_Allgather(&mine, 2, MPI_INT, of_rank, 2, MPI_INT, s->comm));
  for (int r = 0; r < s->ranks; r++) {
    s->count += of_rank[r].segments;
    rows += of_rank[r].rows;
  }
  PetscCall(PetscMalloc1(s->count, &s->all));
  PetscCall(ibs_allocate_aligned(6 * s->pitch * s->count, &s->storage));
  for (int r = 0; r < s->ranks; r++) {
    const IbsRows theirs = {.count = of_rank[r].rows};
    if (r == rank) s->own = &s->all[index];
    s->sent_at[r] = 2 * (int)s->pitch * index;
    s->sent[r] = 2 * (int)s->pitch * of_rank[r].segments;
    for (int part = 0; part < of_rank[r].segments; part++)
      set_up_segment(s, index++, ibs_rows_part(theirs, part, of_rank[r].segments).count);
  }
  for (size_t m = 0; m < s->modes; m++)
    s->closure[m] = -s->rho[m] / geometric_sum(s->rho[m], rows + 1);
  return PetscFree(of_rank);
}

static double eigenvalue(const PetscInt nodes[2], PetscInt mode) {
  if (nodes[1] == 0) return ibs_mode_eigenvalue(mode + 1, nodes[0] + 1);
  return ibs_mode_eigenvalue(mode / nodes[1] + 1, nodes[0] + 1) +
         ibs_mode_eigenvalue(mode % nodes[1] + 1, nodes[1] + 1);
}

PetscErrorCode ibs_sweep_create(const IbsSlab *slab, const PetscInt nodes[2], int segments,
                                double a, double b, double gain, IbsSweep **sweep) {
  const PetscInt modes = nodes[0] * PetscMax(nodes[1], 1);
  IbsSweep *s;
  PetscCall(PetscNew(&s));
  s->comm = slab->comm;
  s->modes = (size_t)modes;
  PetscCallMPI(MPI_Comm_size(s->comm, &s->ranks));
  s->pitch = (s->modes + 7) / 8 * 8;
  PetscCall(ibs_allocate_aligned(4 * s->pitch, &s->rho));
  s->gain = s->rho + s->pitch;
  s->closure = s->gain + s->pitch;
  s->V = s->closure + s->pitch;
  PetscCall(PetscMalloc3(segments, &s->lengths, s->ranks, &s->sent, s->ranks, &s->sent_at));
  for (int i = 0; i < segments; i++) s->lengths[i] = ibs_rows_part(slab->rows, i, segments).count;
  for (PetscInt m = 0; m < modes; m++) {
    const double excess = eigenvalue(nodes, m) - a / b; /* rho + 1/rho - 2 */
    s->rho[m] = 1 / (1 + (excess / 2 + sqrt(excess * (1 + excess / 4))));
    s->gain[m] = -gain * s->rho[m] / b;
  }
  PetscCall(set_up_segments(s, slab, segments));
  PetscCall(tabulate_powers(s, s->lengths[0])); /* the first segment is the longest */
  *sweep = s;
  return 0;
}

PetscErrorCode ibs_sweep_destroy(IbsSweep **sweep) {
  IbsSweep *s = *sweep;
  if (!s) return 0;
  free(s->storage);
  free(s->rho);
  PetscCall(PetscFree3(s->lengths, s->sent, s->sent_at));
  PetscCall(PetscFree(s->all));
  PetscCall(PetscFree(s->power_start));
  PetscCall(PetscFree(s->powers));
  return PetscFree(*sweep);
}

/* Away from a source the recurrences decay into subnormal numbers, which are slow. */
static inline double flush(double value) {
  return fabs(value) < 1e-280 ? 0 : value;
}

IBS_VECTORIZED void ibs_sweep_forward(IbsSweep *sweep, int segment, PetscInt t, const double *in,
                                      const IbsSweepSides *sides, size_t pitch, double *row) {
  double *last_F = sweep->own[segment].last_F, *restrict first_V = sweep->own[segment].first_V;
  const double *rho = sweep->rho, *power = sweep->powers + sweep->power_start[t];
  const size_t modes = sweep->modes, kept = sweep->power_start[t + 1] - sweep->power_start[t];
  if (t == 0) {
    memset(last_F, 0, modes * sizeof *last_F);
    memset(first_V, 0, modes * sizeof *first_V);
  }
  const double *below = t > 0 ? row - pitch : last_F;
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
  for (size_t m = 0; m < kept; m++) first_V[m] += power[m] * row[m];
  if (t + 1 == sweep->lengths[segment]) memcpy(last_F, row, modes * sizeof *last_F);
}

/* The two recurrences, a whole segment at a step: F up from the F below the first segment, then V
 * down from zero. It leaves V[0] in sweep->V. */
IBS_VECTORIZED static void sweep_over_segments(const IbsSweep *sweep) {
  const size_t n = sweep->pitch;
  double *restrict V = sweep->V;
  for (int index = 0; index + 1 < sweep->count; index++) {
    const Segment s = sweep->all[index], next = sweep->all[index + 1];
#pragma omp simd
    for (size_t m = 0; m < n; m++) next.F_below[m] = s.last_F[m] + s.decay[m] * s.F_below[m];
  }
  memset(V, 0, n * sizeof *V);
  for (int index = sweep->count - 1; index >= 0; index--) {
    const Segment s = sweep->all[index];
#pragma omp simd
    for (size_t m = 0; m < n; m++) {
      s.V_above[m] = V[m];
      V[m] = s.first_V[m] + s.response[m] * s.F_below[m] + s.decay[m] * V[m];
    }
  }
}

/* A trial with F[-1] = 0 gives the true F[-1], and a second pass the true values everywhere. */
PetscErrorCode ibs_sweep_join(IbsSweep *sweep) {
  double *start = sweep->all[0].F_below;
  if (sweep->ranks > 1)
    PetscCallMPI(MPI_Allgatherv(MPI_IN_PLACE, 0, MPI_DOUBLE, sweep->storage, sweep->sent,
                                sweep->sent_at, MPI_DOUBLE, sweep->comm));
  PetscCall(PetscArrayzero(start, sweep->modes));
  sweep_over_segments(sweep);
  for (size_t m = 0; m < sweep->modes; m++) start[m] = sweep->closure[m] * sweep->V[m];
  sweep_over_segments(sweep);
  return 0;
}

IBS_VECTORIZED void ibs_sweep_backward(IbsSweep *sweep, int segment, PetscInt t,
                                       double *restrict row) {
  const double *restrict F_below = sweep->own[segment].F_below;
  double *restrict V = sweep->own[segment].V_above;
  const double *restrict rho = sweep->rho, *restrict gain = sweep->gain;
  const double *restrict power = sweep->powers + sweep->power_start[t];
  const size_t modes = sweep->modes, kept = sweep->power_start[t + 1] - sweep->power_start[t];
  for (size_t m = 0; m < kept; m++) row[m] += rho[m] * power[m] * F_below[m];
  for (size_t m = 0; m < modes; m++) {
    V[m] = flush(row[m] + rho[m] * V[m]);
    row[m] = gain[m] * V[m];
  }
}
