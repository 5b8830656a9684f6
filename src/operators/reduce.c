/* A triangle R with the singular values of E L^-1, found without squaring away the small ones:
 *
 *   R^T R = E L^-2 E^T = the sum over sine modes s of (E s) (E s)^T / lambda_s^2.
 *
 * The modes above a cutoff have so small a sum that its round-off is harmless. That sum comes from
 * the Green's table, and Cholesky gives its factor. The modes below are written out, one row
 * (E s)^T / lambda_s each, and folded into that factor by QR. The spacing is 1 until the last step.
 */
#include "grid/transform.h"
#include "linalg/factor.h"
#include "linalg/product.h"
#include "operators/routes.h"

/* Round-off in the high modes' Gram matrix moves an eigenvalue by at most this many times
 * epsilon times its largest entry. Against dense QR, the largest seen is under a quarter of it. */
static const double gram_roundoff = 16;

/* A lower bound on sigma_min^2: that of E, over the square of the Laplacian's norm. */
static PetscErrorCode bound_smallest(IbsOperators operators, double *bound) {
  const PetscInt n = operators->stencil.count;
  IbsFactor factor;
  Mat overlap;
  PetscCall(ibs_dense_create(operators->comm, n, n, &overlap));
  PetscCall(ibs_stencil_assemble_overlap(&operators->stencil, overlap));
  PetscCall(ibs_factor_cholesky(&overlap, NULL, &factor));
  PetscCall(ibs_factor_bound_smallest(factor, bound));
  *bound /= PetscSqr(4 * operators->lattice.dimension);
  return ibs_factor_destroy(&factor);
}

/* In 2-D the modes with lambda > c give a diagonal near 1 / (4 pi c), and a share c / (4 pi) of all
 * modes lie below c. In 3-D those are 1 / (2 pi^2 c^1/2) and c^3/2 / (6 pi^2). Take the c that
 * keeps every sigma to 1e-11, and so its square to 2e-11. But a low mode costs n^2 operations, so
 * do not go past c = 1/4, unless the work is too little to notice. */
static double choose_cutoff(IbsOperators operators, double smallest_square) {
  const double unnoticed_work = 2e9, n = operators->stencil.count;
  const double diagonal = 2e-11 * smallest_square / (gram_roundoff * DBL_EPSILON);
  const double share = unnoticed_work / (n * n) / ibs_lattice_size(&operators->lattice);
  const bool is_2d = operators->lattice.dimension == 2;
  const double wanted = is_2d ? 1 / (4 * M_PI * diagonal) : pow(2 * M_PI * M_PI * diagonal, -2);
  const double affordable =
      fmax(0.25, is_2d ? 4 * M_PI * share : pow(6 * M_PI * M_PI * share, 2.0 / 3));
  /* The table and the list of modes must agree on which side of the cutoff each eigenvalue lies. An
   * irrational factor keeps it from falling on one. */
  return fmin(wanted, affordable) * (1 + 1e-6 * M_SQRT2);
}

/* The sine modes along one axis whose eigenvalues are at most the cutoff. A mode of the grid is a
 * product of one for each axis, and so is its interpolant at a point. */
typedef struct {
  PetscInt cells, count;
  double *at_points; /* entry k count + m - 1 is point k's weights summed against mode m */
} AxisModes;

typedef struct {
  PetscInt index[IBS_MOST_AXES]; /* m - 1, on each axis */
  double gain;                   /* 1 / lambda */
} Mode;

typedef struct {
  int dimension;
  PetscInt count;
  AxisModes axis[IBS_MOST_AXES];
  Mode *list;
} LowModes;

/* Mode m at node i, counted from the boundary, is sine[m i mod 2 N], where N counts the cells. */
static PetscErrorCode tabulate_axis(IbsOperators operators, int axis, double cutoff,
                                    AxisModes *modes) {
  const IbsStencil *stencil = &operators->stencil;
  const PetscInt N = operators->lattice.nodes[axis] + 1;
  PetscInt count = 0;
  while (count + 1 < N && ibs_mode_eigenvalue(count + 1, N) <= cutoff) count++;
  double *sine, *table;
  PetscCall(PetscMalloc1((size_t)stencil->count * count + 1, &table));
  PetscCall(PetscMalloc1(2 * (size_t)N, &sine));
  for (PetscInt i = 0; i < N; i++) {
    sine[i] = sqrt(2.0 / N) * sin(M_PI * PetscMin(i, N - i) / N);
    sine[N + i] = -sine[i];
  }
#pragma omp parallel for
  for (PetscInt k = 0; k < stencil->count; k++) {
    const double *weights = ibs_stencil_line(stencil, axis, k);
    for (PetscInt m = 1; m <= count; m++) {
      PetscInt phase = (PetscInt)((int64_t)m * stencil->start[axis][k] % (2 * (int64_t)N));
      double sum = 0;
      for (PetscInt a = 0; a < stencil->width[axis]; a++) {
        phase += m;
        if (phase >= 2 * N) phase -= 2 * N;
        sum += weights[a] * sine[phase];
      }
      table[(size_t)k * count + m - 1] = sum;
    }
  }
  *modes = (AxisModes){.cells = N, .count = count, .at_points = table};
  return PetscFree(sine);
}

/* The modes (m, n, o) are listed by falling m + n + o, where o = 0 in 2-D. So the largest rows go
 * last, and pass through the fewest roundings. */
static PetscErrorCode list_modes(double cutoff, LowModes *low) {
  const AxisModes *x = &low->axis[0], *y = &low->axis[1], *z = &low->axis[2];
  PetscCall(PetscMalloc1((size_t)x->count * y->count * PetscMax(z->count, 1) + 1, &low->list));
  for (PetscInt sum = x->count + y->count + z->count; sum >= 2; sum--) {
    for (PetscInt o = low->dimension == 3 ? 1 : 0; o <= z->count; o++) {
      const double along_z = o ? ibs_mode_eigenvalue(o, z->cells) : 0;
      for (PetscInt m = PetscMax(1, sum - o - y->count); m <= x->count && m < sum - o; m++) {
        const PetscInt n = sum - o - m;
        const double lambda =
            ibs_mode_eigenvalue(m, x->cells) + (ibs_mode_eigenvalue(n, y->cells) + along_z);
        if (lambda <= cutoff)
          low->list[low->count++] = (Mode){.index = {m - 1, n - 1, o - 1}, .gain = 1 / lambda};
      }
    }
  }
  return 0;
}

static const double *modes_at(const AxisModes *modes, PetscInt point) {
  return modes->at_points + (size_t)point * modes->count;
}

static void fill_rows(const void *context, const IbsBlock *block) {
  const LowModes *low = context;
  for (PetscInt j = 0; j < block->columns; j++) {
    const PetscInt k = block->column[j];
    const double *x = modes_at(&low->axis[0], k), *y = modes_at(&low->axis[1], k);
    const double *z = low->dimension == 3 ? modes_at(&low->axis[2], k) : NULL;
    double *column = block->entries + j * block->pitch;
    for (PetscInt i = 0; i < block->rows; i++) {
      const Mode *mode = &low->list[block->row[i]];
      column[i] = mode->gain * x[mode->index[0]] * y[mode->index[1]] * (z ? z[mode->index[2]] : 1);
    }
  }
}

static PetscErrorCode find_low_modes(IbsOperators operators, double cutoff, LowModes *low) {
  for (int axis = 0; axis < low->dimension; axis++)
    PetscCall(tabulate_axis(operators, axis, cutoff, &low->axis[axis]));
  return list_modes(cutoff, low);
}

static PetscErrorCode add_low_modes(IbsOperators operators, double cutoff, Mat triangle) {
  LowModes low = {.dimension = operators->lattice.dimension};
  PetscCall(ibs_event_begin(IBS_EVENT_LOW_MODES));
  PetscCall(find_low_modes(operators, cutoff, &low));
  const IbsRowSource rows = {.count = low.count, .fill = fill_rows, .context = &low};
  PetscCall(ibs_dense_qr_add_rows(triangle, &rows));
  PetscCall(PetscFree(low.list));
  for (int axis = 0; axis < low.dimension; axis++) PetscCall(PetscFree(low.axis[axis].at_points));
  return ibs_event_end(IBS_EVENT_LOW_MODES);
}

PetscErrorCode ibs_operators_reduce(IbsOperators operators, Mat triangle, double *gram_error) {
  const double h2 = operators->lattice.h * operators->lattice.h;
  double smallest_square, shift = 0;
  PetscCall(bound_smallest(operators, &smallest_square));
  double cutoff = choose_cutoff(operators, smallest_square);
  PetscCall(IBS_SHARE(operators->comm, &cutoff, 1));

  PetscCall(ibs_operators_assemble(operators, 2, cutoff, triangle));
  const double largest = ibs_dense_largest_diagonal(triangle); /* 0 if all the modes are low */
  if (largest > 0) PetscCall(ibs_dense_cholesky_triangle(triangle, &shift));
  PetscCall(add_low_modes(operators, cutoff, triangle));

  ibs_dense_scale(triangle, h2);
  *gram_error = (gram_roundoff * DBL_EPSILON * largest + 2 * shift) * h2 * h2;
  return 0;
}
