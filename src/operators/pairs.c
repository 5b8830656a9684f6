/* E W E^T without a solve. The kernel is a tensor product, so an entry is the four images of the
 * Green's table contracted with 1-D convolutions of the two points' weights: one over the
 * differences of their nodes and one over the sums, on each axis. Far apart, where the Green's
 * function is smooth, shorter lines of weights give the same entry. */
#include "grid/green.h"
#include "linalg/dense.h"
#include "operators/operators.h"

/* A vector type of eight would go through memory on a machine whose registers hold four, so the
 * lanes are arrays, and each instruction set gets vectors of its own width. */
enum { LANES = 8, SHORTEST = 8, WIDEST = 160 };

static inline __attribute__((always_inline)) void add_multiple(double sum[LANES], double factor,
                                                               const double *lanes) {
#pragma omp simd
  for (int j = 0; j < LANES; j++) sum[j] += factor * lanes[j];
}

/* Every line of weights, forward and reversed, with zeros around it so that any shift is a load. */
typedef struct {
  PetscInt width;
  PetscInt skip, length; /* the part of a convolution, 2 width - 1 long, that matters */
  size_t pitch;
  double *storage;
  PetscInt *start[2];
  double nearest; /* the square of the least distance, in cells, of a pair that they serve */
} Lines;

static double *line(const Lines *lines, PetscInt k, int axis, bool reversed) {
  return lines->storage + (4 * (size_t)k + 2 * (size_t)axis + reversed + 1) * lines->pitch;
}

/* A Gaussian's convolution is only sqrt(2) times as wide as it is: the ends are below round-off. */
static void trim(Lines *lines, PetscInt count) {
  const PetscInt w = lines->width;
  double envelope[WIDEST] = {0}, peak = 0;
  for (PetscInt k = 0; k < count; k++)
    for (int which = 0; which < 4; which++)
      for (PetscInt a = 0; a < w; a++)
        envelope[a] = fmax(envelope[a], fabs(line(lines, k, which / 2, which % 2)[a]));
  for (PetscInt a = 0; a < w; a++) peak = fmax(peak, envelope[a]);
  for (lines->skip = 0; lines->skip < w - 1; lines->skip++) {
    double bound = 0;
    for (PetscInt a = 0; a <= lines->skip; a++) bound += envelope[a] * envelope[lines->skip - a];
    if (bound > IBS_NEGLIGIBLE * peak * peak) break;
  }
  lines->length = 2 * (w - lines->skip) - 1;
}

static PetscErrorCode lines_create(const IbsStencil *stencil, Lines *lines) {
  const PetscInt w = PetscMax(stencil->width[0], stencil->width[1]);
  PetscCheck(w <= WIDEST, PETSC_COMM_SELF, PETSC_ERR_SUP, "a kernel is over %d cells wide", WIDEST);
  *lines = (Lines){w, .pitch = 2 * (size_t)w + LANES};
  PetscCall(PetscCalloc3((4 * (size_t)stencil->count + 1) * lines->pitch, &lines->storage,
                         stencil->count, &lines->start[0], stencil->count, &lines->start[1]));
  for (int axis = 0; axis < 2; axis++) {
    PetscCall(PetscArraycpy(lines->start[axis], stencil->start[axis], stencil->count));
    for (PetscInt k = 0; k < stencil->count; k++)
      for (PetscInt a = 0; a < stencil->width[axis]; a++)
        line(lines, k, axis, false)[a] = line(lines, k, axis, true)[w - 1 - a] =
            ibs_stencil_line(stencil, axis, k)[a];
  }
  trim(lines, stencil->count);
  return 0;
}

/* The p-th derivative of log(r) / 2 pi is at most (p - 1)! / (2 pi r^p), and a point's images are
 * farther than it is. The entries themselves are of order 1. */
static PetscErrorCode add_short_lines(const IbsStencil *stencil, Lines *lines, int *count) {
  for (PetscInt p = SHORTEST; p <= SHORTEST + 4; p += 4) {
    IbsStencil shorter;
    double remainder;
    if (p + 2 > PetscMin(stencil->width[0], stencil->width[1])) break;
    PetscCall(ibs_stencil_compress(stencil, p, &shorter, &remainder));
    PetscCall(lines_create(&shorter, &lines[*count]));
    lines[(*count)++].nearest =
        pow(p + pow(2 * remainder / (2 * M_PI * p * IBS_NEGLIGIBLE), 1.0 / p), 2);
    PetscCall(ibs_stencil_destroy(&shorter));
  }
  return 0;
}

/* The convolution of u and v, whose first entry belongs to table index `first`. */
typedef struct {
  const double *u, *v;
  ptrdiff_t first;
} Term;

/* The table holds only 0 ... N and a margin. Mirroring a term into it reverses both lines. */
static inline void find_terms(const Lines *s, PetscInt N, int axis, PetscInt k, PetscInt l,
                              Term terms[2]) {
  const PetscInt difference = s->start[axis][k] - s->start[axis][l], last = s->width - 1;
  const PetscInt middle = s->start[axis][k] + s->start[axis][l] + 2 + last;
  const bool negative = difference < 0;
  const bool beyond = middle > N;
  terms[0] = (Term){line(s, k, axis, negative), line(s, l, axis, !negative),
                    PetscAbsInt(difference) - last + s->skip};
  terms[1] = (Term){line(s, k, axis, beyond), line(s, l, axis, beyond),
                    (beyond ? 2 * N - middle : middle) - last + s->skip};
}

static inline __attribute__((always_inline)) void convolve(const Lines *s, const Term terms[4],
                                                           double out[4][2 * WIDEST]) {
  for (PetscInt t = 0; t < s->length; t += LANES) {
    const PetscInt at = s->skip + t, end = PetscMin(s->width, at + LANES);
    double sum[4][LANES] = {{0}};
    for (PetscInt a = PetscMax(0, at - s->width + 1); a < end; a++)
      for (int i = 0; i < 4; i++) add_multiple(sum[i], terms[i].u[a], terms[i].v + at - a);
    for (int i = 0; i < 4; i++) memcpy(out[i] + t, sum[i], sizeof sum[i]);
  }
}

static inline __attribute__((always_inline)) double entry(const Lines *s, const IbsGreen *g,
                                                          PetscInt k, PetscInt l) {
  _Alignas(64) double c[4][2 * WIDEST];
  Term terms[4]; /* x difference, x sum, y difference, y sum */
  double total[LANES] = {0};
  find_terms(s, g->N[0], 0, k, l, terms);
  find_terms(s, g->N[1], 1, k, l, terms + 2);
  convolve(s, terms, c);
  for (PetscInt t = 0; t < s->length; t += LANES) {
    const double *near = g->origin + terms[2].first * g->stride + t;
    const double *image = g->origin + terms[3].first * g->stride + t;
    double sum[4][LANES] = {{0}};
    for (PetscInt q = 0; q < s->length; q++, near += g->stride, image += g->stride) {
      for (int i = 0; i < 2; i++) {
        add_multiple(sum[i], c[2][q], near + terms[i].first);
        add_multiple(sum[2 + i], c[3][q], image + terms[i].first);
      }
    }
#pragma omp simd
    for (int j = 0; j < LANES; j++)
      total[j] += c[0][t + j] * (sum[0][j] - sum[2][j]) - c[1][t + j] * (sum[1][j] - sum[3][j]);
  }
  return ((total[0] + total[4]) + (total[1] + total[5])) +
         ((total[2] + total[6]) + (total[3] + total[7]));
}

/* Neighbouring points read neighbouring parts of the table, so tiles keep it in cache. */
enum { TILE = 16 };

static inline const Lines *shortest_for(const Lines *s, PetscInt k, PetscInt l) {
  const double x = s->start[0][k] - s->start[0][l], y = s->start[1][k] - s->start[1][l];
  while (x * x + y * y < s->nearest) s++;
  return s;
}

IBS_VECTORIZED static void fill_columns(const Lines *lines, const IbsGreen *green, PetscInt n,
                                        PetscInt first, double *matrix) {
  const PetscInt end = PetscMin(first + TILE, n);
  for (PetscInt k = 0; k < end; k++)
    for (PetscInt l = PetscMax(first, k); l < end; l++)
      matrix[(size_t)l * n + k] = entry(shortest_for(lines, k, l), green, k, l);
}

PetscErrorCode ibs_operators_assemble(IbsOperators o, int power, double cutoff, double *matrix) {
  const PetscInt n = o->stencil.count, tiles = (n + TILE - 1) / TILE;
  IbsGreen green;
  Lines lines[3]; /* the shortest first */
  int rank, ranks, last = 0;
  PetscCallMPI(MPI_Comm_rank(o->comm, &rank));
  PetscCallMPI(MPI_Comm_size(o->comm, &ranks));
  if (power == 1 && cutoff == 0) PetscCall(add_short_lines(&o->stencil, lines, &last));
  PetscCall(lines_create(&o->stencil, &lines[last]));
  PetscCall(ibs_green_create(&o->info.grid, power, cutoff, lines[last].width + LANES, &green));
  PetscCall(ibs_event_begin(IBS_EVENT_PAIRS));
#pragma omp parallel for schedule(dynamic)
  for (PetscInt tile = tiles - 1; tile >= 0; tile--)
    if (tile % ranks == rank) fill_columns(lines, &green, n, tile * TILE, matrix);
  for (PetscInt tile = 0; tile < tiles && ranks > 1; tile++)
    PetscCallMPI(MPI_Bcast(matrix + (size_t)tile * TILE * n, PetscMin(TILE, n - tile * TILE) * n,
                           MPI_DOUBLE, tile % ranks, o->comm));
  ibs_dense_mirror(n, matrix);
  PetscCall(ibs_event_end(IBS_EVENT_PAIRS));
  PetscCall(ibs_green_destroy(&green));
  for (Lines *s = lines; s <= lines + last; s++)
    PetscCall(PetscFree3(s->storage, s->start[0], s->start[1]));
  return 0;
}
