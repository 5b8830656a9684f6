/* Solves A f = b on a ring, and filters f. The kernel is a product, so an entry of A is the Green's
 * function summed against the correlations of two points' weights along x and along y. */
#include "kernel/ring_trial.h"

#include <gsl/gsl_linalg.h>

PetscErrorCode ibs_ring_table_create(int count, const IbsRingPlan plans[], double reach,
                                     IbsRingTable *table) {
  double *impulse, *quadrant;
  int size = 1;
  for (int i = 0; i < count; i++) size = PetscMax(size, ibs_ring_size(&plans[i], reach));
  PetscCall(PetscCalloc2(size * size, &impulse, size * size, &quadrant));
  impulse[0] = 1;
  PetscCall(ibs_unbounded_solve(size, impulse, quadrant));

  const int span = size - 1, side = 2 * span + 1;
  table->span = span;
  PetscCall(PetscMalloc1(side * side, &table->value));
  for (int i = 0; i < side; i++)
    for (int j = 0; j < side; j++)
      table->value[i * side + j] = quadrant[abs(i - span) * size + abs(j - span)];
  return PetscFree2(impulse, quadrant);
}

/* Multiples of the golden ratio's inverse spread evenly over a line, and those of the plastic
 * number's inverse and its square over a cell. */
IbsRingPlan ibs_ring_plan(int index, int count, double ds) {
  const double golden = 0.6180339887, plastic = 0.7548776662, n = index + 1;
  return (IbsRingPlan){.count = count,
                       .ds = ds,
                       .turn = fmod(n * golden, 1),
                       .centre = {fmod(n * plastic, 1), fmod(n * plastic * plastic, 1)}};
}

/* correlation[width - 1 + m] is the sum of the products of weights of p and q that are m apart. */
static void correlate(const IbsRing *ring, int axis, int p, int q, double *correlation) {
  const int width = ring->width;
  const double *of_p = ring->weight[axis] + p * width, *of_q = ring->weight[axis] + q * width;
  for (int m = 0; m < width; m++) {
    double ahead = 0, behind = 0;
    for (int i = m; i < width; i++) {
      ahead += of_p[i] * of_q[i - m];
      behind += of_p[i - m] * of_q[i];
    }
    correlation[width - 1 + m] = ahead;
    correlation[width - 1 - m] = behind;
  }
}

static PetscErrorCode assemble(const IbsRingTable *table, const IbsRing *ring, double *A) {
  const int n = ring->plan.count, lags = 2 * ring->width - 1, side = 2 * table->span + 1;
  const int origin = table->span - (ring->width - 1);
  double *along_x, *along_y;
  PetscCall(PetscCalloc2(lags, &along_x, lags, &along_y));
  for (int p = 0; p < n; p++) {
    for (int q = 0; q <= p; q++) {
      const int row = origin + ring->first[0][p] - ring->first[0][q];
      const int column = origin + ring->first[1][p] - ring->first[1][q];
      double entry = 0;
      correlate(ring, 0, p, q, along_x);
      correlate(ring, 1, p, q, along_y);
      for (int i = 0; i < lags; i++) {
        const double *green = table->value + (row + i) * side + column;
        double sum = 0;
        for (int j = 0; j < lags; j++) sum += along_y[j] * green[j];
        entry += along_x[i] * sum;
      }
      A[p * n + q] = A[q * n + p] = entry * ring->plan.ds;
    }
  }
  return PetscFree2(along_x, along_y);
}

/* Overwrites b with the solution, or with NaN if there is none. A is positive definite, but GSL's
 * Cholesky aborts the program where round-off says otherwise. */
static PetscErrorCode solve(size_t n, double *A, double *b) {
  gsl_matrix_view matrix = gsl_matrix_view_array(A, n, n);
  gsl_vector_view vector = gsl_vector_view_array(b, n);
  gsl_permutation pivots = {.size = n};
  bool singular = false;
  int sign;
  PetscCall(PetscMalloc1(n, &pivots.data));
  (void)gsl_linalg_LU_decomp(&matrix.matrix, &pivots, &sign);
  for (size_t i = 0; i < n; i++) singular |= !(fabs(A[i * n + i]) > 0);
  if (singular) {
    gsl_vector_set_all(&vector.vector, NAN);
  } else {
    (void)gsl_linalg_LU_svx(&matrix.matrix, &pivots, &vector.vector);
  }
  return PetscFree(pivots.data);
}

/* f becomes E (H f / H 1), as in IbsFilterApply(). The ring is left with the filter's weights. */
static PetscErrorCode filter(IbsRing *ring, double *f) {
  const int nodes = ring->size * ring->size;
  double *ones, *density, *field;
  PetscCall(PetscMalloc3(ring->plan.count, &ones, nodes, &density, nodes, &field));
  for (int point = 0; point < ring->plan.count; point++) ones[point] = 1;
  ibs_ring_make_positive(ring);
  ibs_ring_spread(ring, ones, density);
  ibs_ring_spread(ring, f, field);
  for (int node = 0; node < nodes; node++)
    if (density[node] > 0) field[node] /= density[node];
  ibs_ring_interpolate(ring, field, f);
  return PetscFree3(ones, density, field);
}

/* What depends on the direction alone has the symmetry of the grid, so it is a series in
 * cos(4 m angle). That is smearing, which a small ring exaggerates, and it is taken out. */
static void keep_noise(const IbsRing *ring, double *f) {
  enum { HARMONICS = 4 };
  const int n = ring->plan.count;
  double mean = 0;
  for (int point = 0; point < n; point++) mean += f[point] / n;
  for (int point = 0; point < n; point++) f[point] = f[point] / mean - 1;
  for (int m = 1; m <= HARMONICS; m++) {
    double amplitude = 0;
    for (int point = 0; point < n; point++)
      amplitude += 2 * f[point] * cos(4 * m * ibs_ring_angle(ring, point)) / n;
    for (int point = 0; point < n; point++)
      f[point] -= amplitude * cos(4 * m * ibs_ring_angle(ring, point));
  }
}

PetscErrorCode ibs_ring_trial(const IbsRingTable *table, const IbsRingPlan *plan,
                              const IbsProfile *profile, double *smearing, double *noise) {
  const int n = plan->count;
  double *A, *f;
  IbsRing ring;
  PetscCall(ibs_ring_create(plan, profile, &ring));
  PetscCall(PetscCalloc2(n * n, &A, n, &f));
  PetscCall(assemble(table, &ring, A));
  for (int p = 0; p < n; p++) {
    f[p] = smearing[p] = ibs_ring_datum(&ring, p);
    for (int q = 0; q < n; q++) smearing[p] -= A[p * n + q];
  }
  PetscCall(solve((size_t)n, A, f));
  PetscCall(filter(&ring, f));
  keep_noise(&ring, f);
  PetscCall(PetscArraycpy(noise, f, n));
  PetscCall(PetscFree2(A, f));
  return ibs_ring_destroy(&ring);
}
