/* A triangle R with the singular values of E L^-1, without squaring away the small ones.
 *
 * E L^-2 E^T is a sum over sine modes. Those above a cutoff have so small a sum that its round-off
 * is harmless: they come from the Green's table, and Cholesky gives their factor. Those below are
 * written out, one row a mode, and folded into that factor by QR. All is at unit spacing until the
 * last step. */
#include "grid/transform.h"
#include "linalg/dense.h"
#include "operators/operators.h"

#include <cblas.h>
#include <lapacke.h>
#include <omp.h>

enum { BLOCK_ROWS = 384, PANEL = 32, MOST_SHARES = 4 };

/* Round-off in the high modes' Gram matrix moves an eigenvalue by at most this many times
 * epsilon times its largest entry. Against dense QR, the largest seen is under a quarter of it. */
static const double gram_roundoff = 16;

/* A lower bound on sigma_min^2: that of E, over the square of the Laplacian's norm, 8. */
static PetscErrorCode bound_smallest(IbsOperators o, double *work, double *bound) {
  const PetscInt n = o->stencil.count;
  double shift;
  ibs_stencil_assemble_overlap(&o->stencil, work);
  PetscCall(ibs_dense_cholesky(n, work, &shift));
  LAPACKE_dpocon(LAPACK_COL_MAJOR, 'U', n, work, n, 1, bound);
  *bound /= 64;
  return 0;
}

/* Modes with lambda > c give a diagonal near 1 / (4 pi c), and c Nx Ny / (4 pi) modes lie below c.
 * Take the c that keeps every sigma to 1e-11, within a limit on the work. */
static double choose_cutoff(IbsOperators o, double smallest) {
  const double n = o->stencil.count, nodes = (o->info.grid.nx + 1.0) * (o->info.grid.ny + 1.0);
  const double wanted = gram_roundoff * DBL_EPSILON / (4 * M_PI * 2e-11 * smallest);
  const double free_of_cost = 2e9 / (n * n) * 4 * M_PI / nodes;
  return fmin(wanted, fmax(0.25, free_of_cost));
}

static PetscInt count_modes(PetscInt N, double limit) {
  PetscInt m = 0;
  while (m + 1 < N && ibs_mode_eigenvalue(m + 1, N) <= limit) m++;
  return m;
}

/* table[k modes + m - 1] = point k's weights summed against the normalized sine mode m. */
static PetscErrorCode tabulate_modes(const IbsStencil *stencil, int axis, PetscInt N,
                                     PetscInt modes, double **table) {
  double *sine;
  PetscCall(PetscMalloc1((size_t)stencil->count * modes + 1, table));
  PetscCall(PetscMalloc1(2 * (size_t)N, &sine));
  for (PetscInt i = 0; i < N; i++) {
    sine[i] = sqrt(2.0 / N) * sin(M_PI * PetscMin(i, N - i) / N);
    sine[N + i] = -sine[i];
  }
#pragma omp parallel for
  for (PetscInt k = 0; k < stencil->count; k++) {
    for (PetscInt m = 1; m <= modes; m++) {
      PetscInt phase = (PetscInt)((int64_t)m * stencil->start[axis][k] % (2 * (int64_t)N));
      double sum = 0;
      for (PetscInt a = 0; a < stencil->width[axis]; a++) {
        phase += phase + m < 2 * N ? m : m - 2 * N;
        sum += ibs_stencil_line(stencil, axis, k)[a] * sine[phase];
      }
      (*table)[(size_t)k * modes + m - 1] = sum;
    }
  }
  PetscCall(PetscFree(sine));
  return 0;
}

typedef struct {
  PetscInt index[2];
  double gain;
} Mode;

typedef struct {
  PetscInt points, modes[2];
  double *table[2];
  Mode *list;
  PetscInt count;
} LowModes;

/* The largest rows go last, so that they pass through the fewest roundings. */
static PetscErrorCode list_modes(const PetscInt N[2], double cutoff, LowModes *low) {
  PetscCall(PetscMalloc1((size_t)low->modes[0] * low->modes[1] + 1, &low->list));
  for (PetscInt diagonal = low->modes[0] + low->modes[1]; diagonal >= 2; diagonal--) {
    for (PetscInt m = PetscMax(1, diagonal - low->modes[1]); m <= low->modes[0] && m < diagonal;
         m++) {
      const double lambda = ibs_mode_eigenvalue(m, N[0]) + ibs_mode_eigenvalue(diagonal - m, N[1]);
      if (lambda <= cutoff) low->list[low->count++] = (Mode){{m - 1, diagonal - m - 1}, 1 / lambda};
    }
  }
  return 0;
}

/* Replaces `triangle` by that of the QR of itself over `rows`. */
static void fold(PetscInt n, double *triangle, PetscInt count, bool triangular, double *rows,
                 double *work) {
  const PetscInt panel = PetscMin(PANEL, n);
  LAPACKE_dtpqrt_work(LAPACK_COL_MAJOR, count, n, triangular ? n : 0, panel, triangle, n, rows,
                      count, work, panel, work + (size_t)PANEL * n);
}

static void fold_modes(const LowModes *low, IbsRows share, double *triangle, double *work) {
  double *block = work + 2 * (size_t)PANEL * low->points;
  for (PetscInt done = 0; done < share.count; done += BLOCK_ROWS) {
    const PetscInt rows = PetscMin(BLOCK_ROWS, share.count - done);
    const Mode *mode = low->list + share.first + done;
    for (size_t k = 0; k < (size_t)low->points; k++) {
      const double *x = low->table[0] + k * low->modes[0], *y = low->table[1] + k * low->modes[1];
      for (PetscInt r = 0; r < rows; r++)
        block[k * rows + r] = mode[r].gain * x[mode[r].index[0]] * y[mode[r].index[1]];
    }
    fold(low->points, triangle, rows, false, block, work);
  }
}

/* LAPACK's QR gains little from threads, so each thread folds its share of the modes into a
 * triangle of its own, and those are folded together. */
static PetscErrorCode fold_in_shares(const LowModes *low, double *triangle) {
  const size_t n = (size_t)low->points, room = (BLOCK_ROWS + 2 * PANEL) * n;
  const int threads = openblas_get_num_threads(),
            most = PetscMin(omp_get_max_threads(), MOST_SHARES);
  const int shares = PetscClipInterval((int)(low->count / n), 1, most);
  double *work;
  PetscCall(ibs_allocate_aligned(shares * room + (shares - 1) * n * n, &work));
  double *others = work + shares * room;
  const bool pooled = shares > 1 && openblas_get_parallel() == OPENBLAS_THREAD;
  if (pooled) openblas_set_num_threads(1); /* its OpenMP build does this by itself */
#pragma omp parallel for num_threads(shares) if (shares > 1)
  for (int s = 0; s < shares; s++)
    fold_modes(low, ibs_rows_part((IbsRows){0, low->count}, s, shares),
               s ? others + (s - 1) * n * n : triangle, work + s * room);
  if (pooled) openblas_set_num_threads(threads);
  for (int s = 1; s < shares; s++)
    fold(low->points, triangle, low->points, true, others + (s - 1) * n * n, work);
  free(work);
  return 0;
}

static PetscErrorCode add_low_modes(IbsOperators o, double cutoff, double *triangle) {
  const PetscInt N[2] = {o->info.grid.nx + 1, o->info.grid.ny + 1};
  LowModes low = {.points = o->stencil.count};
  PetscCall(ibs_event_begin(IBS_EVENT_LOW_MODES));
  for (int axis = 0; axis < 2; axis++) {
    low.modes[axis] = count_modes(N[axis], cutoff);
    PetscCall(tabulate_modes(&o->stencil, axis, N[axis], low.modes[axis], &low.table[axis]));
  }
  PetscCall(list_modes(N, cutoff, &low));
  PetscCall(fold_in_shares(&low, triangle));
  PetscCall(PetscFree(low.list));
  for (int axis = 0; axis < 2; axis++) PetscCall(PetscFree(low.table[axis]));
  return ibs_event_end(IBS_EVENT_LOW_MODES);
}

/* From the Gram matrix of the high modes, in `triangle`, to R. */
static PetscErrorCode factor(IbsOperators o, double cutoff, double *triangle, double *gram_error) {
  const PetscInt n = o->stencil.count;
  const double h2 = o->info.grid.h * o->info.grid.h;
  const double largest = triangle[cblas_idamax(n, triangle, n + 1) * (n + 1)];
  double shift = 0;
  if (largest > 0) PetscCall(ibs_dense_cholesky(n, triangle, &shift));
  for (PetscInt l = 0; l < n; l++)
    PetscCall(PetscArrayzero(triangle + (size_t)l * n + l + 1, n - l - 1));
  PetscCall(add_low_modes(o, cutoff, triangle));
  for (size_t i = 0; i < (size_t)n * n; i++) triangle[i] *= h2;
  *gram_error = (gram_roundoff * DBL_EPSILON * largest + 2 * shift) * h2 * h2;
  return 0;
}

/* Each rank assembles some columns of the Gram matrix, so all must leave out the same modes. */
PetscErrorCode ibs_operators_reduce(IbsOperators o, double *triangle, double *gram_error) {
  double smallest = 0;
  PetscCall(IBS_ON_FIRST_RANK(o->comm, bound_smallest(o, triangle, &smallest)));
  PetscCall(IBS_SHARE(o->comm, &smallest, 1));
  /* An irrational factor keeps the cutoff off the eigenvalues: both halves compare with it. */
  const double cutoff = choose_cutoff(o, smallest) * (1 + 1e-6 * M_SQRT2);
  PetscCall(ibs_operators_assemble(o, 2, cutoff, triangle));
  return IBS_ON_FIRST_RANK(o->comm, factor(o, cutoff, triangle, gram_error));
}
