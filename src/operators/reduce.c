/* A triangle R with the singular values of E L^-1, without squaring away the small ones.
 *
 * E L^-2 E^T is a sum over sine modes. Those above a cutoff have so small a sum that its round-off
 * is harmless: they come from the Green's table, and Cholesky gives their factor. Those below are
 * written out, one row a mode, and folded into that factor by QR. All is at unit spacing until the
 * last step. */
#include "base/dense.h"
#include "elliptic/transform.h"
#include "operators/operators.h"

#include <cblas.h>
#include <lapacke.h>

enum { BLOCK_ROWS = 512, PANEL = 32 };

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
  PetscInt points, modes[2];
  double *table[2];
  PetscInt rows; /* waiting in the block */
  PetscInt mode[BLOCK_ROWS][2];
  double gain[BLOCK_ROWS];
  double *block, *reflectors, *work;
} LowModes;

static void fold_block(LowModes *low, double *triangle) {
  const PetscInt n = low->points, panel = PetscMin(PANEL, n);
#pragma omp parallel for
  for (PetscInt k = 0; k < n; k++) {
    const double *x = low->table[0] + (size_t)k * low->modes[0];
    const double *y = low->table[1] + (size_t)k * low->modes[1];
    for (PetscInt r = 0; r < low->rows; r++)
      low->block[(size_t)k * low->rows + r] =
          low->gain[r] * x[low->mode[r][0]] * y[low->mode[r][1]];
  }
  LAPACKE_dtpqrt_work(LAPACK_COL_MAJOR, low->rows, n, 0, panel, triangle, n, low->block, low->rows,
                      low->reflectors, panel, low->work);
  low->rows = 0;
}

static PetscErrorCode add_low_modes(IbsOperators o, double cutoff, double *triangle) {
  const PetscInt N[2] = {o->info.grid.nx + 1, o->info.grid.ny + 1};
  const size_t n = (size_t)o->stencil.count;
  LowModes low = {.points = o->stencil.count};
  PetscCall(ibs_event_begin(IBS_EVENT_LOW_MODES));
  for (int axis = 0; axis < 2; axis++) {
    low.modes[axis] = count_modes(N[axis], cutoff);
    PetscCall(tabulate_modes(&o->stencil, axis, N[axis], low.modes[axis], &low.table[axis]));
  }
  PetscCall(
      PetscMalloc3(BLOCK_ROWS * n, &low.block, PANEL * n, &low.reflectors, PANEL * n, &low.work));
  /* The largest rows go last, so that they pass through the fewest roundings. */
  for (PetscInt diagonal = low.modes[0] + low.modes[1]; diagonal >= 2; diagonal--) {
    for (PetscInt m = PetscMax(1, diagonal - low.modes[1]); m <= low.modes[0] && m < diagonal;
         m++) {
      const double lambda = ibs_mode_eigenvalue(m, N[0]) + ibs_mode_eigenvalue(diagonal - m, N[1]);
      if (lambda > cutoff) continue;
      low.mode[low.rows][0] = m - 1;
      low.mode[low.rows][1] = diagonal - m - 1;
      low.gain[low.rows++] = 1 / lambda;
      if (low.rows == BLOCK_ROWS) fold_block(&low, triangle);
    }
  }
  if (low.rows) fold_block(&low, triangle);
  PetscCall(PetscFree3(low.block, low.reflectors, low.work));
  for (int axis = 0; axis < 2; axis++) PetscCall(PetscFree(low.table[axis]));
  PetscCall(ibs_event_end(IBS_EVENT_LOW_MODES));
  return 0;
}

PetscErrorCode ibs_operators_reduce(IbsOperators o, double *triangle, double *gram_error) {
  const PetscInt n = o->stencil.count;
  const double h2 = o->info.grid.h * o->info.grid.h;
  double smallest, shift = 0;
  PetscCall(bound_smallest(o, triangle, &smallest));
  /* An irrational factor keeps the cutoff off the eigenvalues, which both halves compare with it.
   */
  const double cutoff = choose_cutoff(o, smallest) * (1 + 1e-6 * M_SQRT2);
  PetscCall(ibs_operators_assemble(o, 2, cutoff, triangle));
  const double largest = triangle[cblas_idamax(n, triangle, n + 1) * (n + 1)];
  if (largest > 0) PetscCall(ibs_dense_cholesky(n, triangle, &shift));
  for (PetscInt l = 0; l < n; l++)
    PetscCall(PetscArrayzero(triangle + (size_t)l * n + l + 1, n - l - 1));
  PetscCall(add_low_modes(o, cutoff, triangle));
  for (size_t i = 0; i < (size_t)n * n; i++) triangle[i] *= h2;
  *gram_error = (gram_roundoff * DBL_EPSILON * largest + 2 * shift) * h2 * h2;
  return 0;
}
