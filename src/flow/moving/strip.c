/* The strip is N cells wide, endless along y, and has psi = 0 on its two walls. With lambda for
 * minus the Laplacian of unit spacing, and beta = 2 Re h^2 / dt, a force makes
 *
 *   psi = dt [1 / lambda - 1 / (lambda + beta)] C^T q.
 *
 * In sine modes along x, each of those two inverses is a sum over the rows with the weights
 * rho^|j - l| / (1 / rho - rho), which one pass up and one pass down give.
 *
 * The walls are then taken away again, by the method of images. In complex numbers, with z from the
 * strip's middle in units of its width L, the images of a force Q at zeta lack the velocity
 *
 *   u - i v = dt / (2 pi L^2) [Q F(z - zeta) + conj(Q) G(z + conj(zeta))],
 *
 * where -F(w) sums 1 / (w - k)^2 over the even k but 0, and G(w) over the odd k. Both are power
 * series, so all the points act through a few moments. */
#include "flow/moving/strip.h"

#include "geometry/motion/frame.h"
#include "grid/sine.h"

#include <gsl/gsl_sf.h>

/* The strip is twice as wide as the points' span, so the series fall by half with each term. */
enum { TERMS = 16 };

enum { POISSON, DIFFUSION, INVERSES };

struct IbsStrip {
  const IbsCoupling *coupling;
  /* These depend on the width alone. */
  PetscInt cells; /* N, which is also the distance between rows */
  IbsTransform *transform;
  double *rho[INVERSES], *weight[INVERSES], *carried[INVERSES]; /* for each mode */
  /* These follow the points. */
  PetscInt rows;
  IbsFootprint footprint[2];
  double *field, *sums; /* a row's entry 0 lies on the wall */
  size_t capacity;
  double *real, *imaginary; /* of z^j at each point, for one j after another */
  /* The coefficient of z^i, from moment j and from its conjugate. */
  double direct[TERMS][TERMS], mirrored[TERMS][TERMS];
};

static void expand_images(IbsStrip *strip) {
  for (int i = 0; i < TERMS; i++) {
    for (int j = i % 2; i + j < TERMS; j += 2) {
      const int n = i + j;
      const double all =
          2 * (n + 1) * gsl_sf_zeta_int(n + 2) * gsl_sf_choose((unsigned)n, (unsigned)i);
      const double even = ldexp(all, -n - 2);
      strip->direct[i][j] = j % 2 ? even : -even;
      strip->mirrored[i][j] = all - even;
    }
  }
}

PetscErrorCode ibs_strip_create(const IbsCoupling *coupling, IbsStrip **strip) {
  const size_t powers = (size_t)TERMS * coupling->points->count;
  PetscCall(PetscNew(strip));
  (*strip)->coupling = coupling;
  expand_images(*strip);
  return PetscMalloc2(powers, &(*strip)->real, powers, &(*strip)->imaginary);
}

static PetscErrorCode free_modes(IbsStrip *s) {
  for (int i = 0; i < INVERSES; i++) PetscCall(PetscFree3(s->rho[i], s->weight[i], s->carried[i]));
  return ibs_transform_destroy(&s->transform);
}

PetscErrorCode ibs_strip_destroy(IbsStrip **strip) {
  IbsStrip *s = *strip;
  if (!s) return 0;
  PetscCall(free_modes(s));
  for (int along = 0; along < 2; along++) PetscCall(ibs_footprint_destroy(&s->footprint[along]));
  PetscCall(PetscFree2(s->field, s->sums));
  PetscCall(PetscFree2(s->real, s->imaginary));
  return PetscFree(*strip);
}

static PetscErrorCode set_width(IbsStrip *s, PetscInt cells) {
  const double beta = ibs_fluid_beta(s->coupling->fluid);
  if (cells == s->cells) return 0;
  PetscCall(free_modes(s));
  s->cells = cells;
  for (int i = 0; i < INVERSES; i++) {
    PetscCall(PetscCalloc3(cells, &s->rho[i], cells, &s->weight[i], cells, &s->carried[i]));
    for (PetscInt m = 1; m < cells; m++) {
      const double mu = ibs_mode_eigenvalue(m, cells) + (i == DIFFUSION ? beta : 0);
      const double root = sqrt(mu * (mu + 4)); /* which is 1 / rho - rho */
      s->rho[i][m] = 2 / (2 + mu + root);
      s->weight[i][m] = (i == DIFFUSION ? -1 : 1) / root;
    }
  }
  return ibs_transform_create(cells, 1, &s->transform);
}

static void tabulate_powers(IbsStrip *s, double complex middle) {
  const IbsPoints *points = s->coupling->points;
  const IbsGrid *grid = &s->coupling->fluid->nest.grid;
  for (PetscInt k = 0; k < points->count; k++) {
    const double complex node = CMPLX(points->x[k] - grid->x0, points->y[k] - grid->y0) / grid->h;
    const double complex z = (node - middle) / s->cells;
    double complex power = 1;
    for (size_t j = 0; j < TERMS; j++) {
      s->real[j * points->count + k] = creal(power);
      s->imaginary[j * points->count + k] = cimag(power);
      power *= z;
    }
  }
}

PetscErrorCode ibs_strip_follow(IbsStrip *s) {
  const IbsRows columns = ibs_coupling_reach(s->coupling, 0), rows = s->coupling->touched;
  const IbsLattice lattice = ibs_lattice_of(&s->coupling->fluid->nest.grid);
  PetscInt cells = 2 * PetscMax(columns.count, rows.count);
  while (!ibs_sine_suits(cells)) cells++;
  PetscCall(set_width(s, cells));
  s->rows = rows.count;
  const size_t size = (size_t)rows.count * cells;
  if (size > s->capacity) {
    PetscCall(PetscFree2(s->field, s->sums));
    PetscCall(PetscMalloc2(size, &s->field, size, &s->sums));
    s->capacity = size;
  }
  const PetscInt wall = columns.first - (cells - columns.count) / 2;
  for (int along = 0; along < 2; along++) {
    const IbsStencil *curl = &s->coupling->component[along].curl;
    PetscCall(ibs_footprint_set_slab(&s->footprint[along], curl, &lattice, rows, cells));
    for (size_t run = 0; run < (size_t)curl->count * curl->width[1]; run++)
      s->footprint[along].offset[run] -= wall;
  }
  tabulate_powers(s, CMPLX(wall + cells / 2.0, rows.first + (rows.count - 1) / 2.0));
  return 0;
}

static void transform_rows(const IbsStrip *s, double scale, double *field) {
  IbsBatch batch = {0};
  for (PetscInt j = 0; j < s->rows; j++) {
    double *interior = field + (size_t)j * s->cells + 1;
    if (ibs_batch_add(&batch, interior, interior))
      ibs_transform_sine(s->transform, 0, scale, &batch);
  }
  ibs_transform_sine(s->transform, 0, scale, &batch);
}

/* Carries the rows that have passed on to this one. On the way up `sum` is set, from those rows and
 * this one. On the way down those rows are added to it. */
IBS_VECTORIZED static void pass_row(const IbsStrip *s, bool upward, const double *restrict row,
                                    double *restrict sum) {
  double *restrict a = s->carried[POISSON], *restrict b = s->carried[DIFFUSION];
  const double *rho_a = s->rho[POISSON], *rho_b = s->rho[DIFFUSION];
  const double *weight_a = s->weight[POISSON], *weight_b = s->weight[DIFFUSION];
#pragma omp simd
  for (size_t m = 0; m < (size_t)s->cells; m++) {
    const double passed_a = rho_a[m] * a[m], passed_b = rho_b[m] * b[m];
    a[m] = passed_a + weight_a[m] * row[m];
    b[m] = passed_b + weight_b[m] * row[m];
    sum[m] = upward ? a[m] + b[m] : sum[m] + passed_a + passed_b;
  }
}

static void pass_rows(const IbsStrip *s, bool upward) {
  for (int i = 0; i < INVERSES; i++) memset(s->carried[i], 0, s->cells * sizeof(double));
  for (PetscInt t = 0; t < s->rows; t++) {
    const size_t first = (size_t)(upward ? t : s->rows - 1 - t) * s->cells;
    pass_row(s, upward, s->field + first, s->sums + first);
  }
}

IBS_VECTORIZED static void remove_walls(const IbsStrip *s, const double *q,
                                        double *restrict velocity) {
  const size_t n = (size_t)s->coupling->points->count;
  const IbsFluid *fluid = s->coupling->fluid;
  const double scale = fluid->dt / (2 * M_PI * pow(s->cells * fluid->nest.grid.h, 2));
  double complex moment[TERMS];
  for (size_t j = 0; j < TERMS; j++) {
    const double *real = s->real + j * n, *imaginary = s->imaginary + j * n;
    double x = 0, y = 0;
#pragma omp simd reduction(+ : x, y)
    for (size_t k = 0; k < n; k++) {
      x += q[k] * real[k] - q[n + k] * imaginary[k];
      y += q[k] * imaginary[k] + q[n + k] * real[k];
    }
    moment[j] = scale * CMPLX(x, y);
  }
  for (size_t i = 0; i < TERMS; i++) {
    const double *real = s->real + i * n, *imaginary = s->imaginary + i * n;
    double complex c = 0;
    for (int j = 0; j < TERMS; j++)
      c += s->direct[i][j] * moment[j] + s->mirrored[i][j] * conj(moment[j]);
    for (size_t k = 0; k < n; k++) {
      velocity[k] += creal(c) * real[k] - cimag(c) * imaginary[k];
      velocity[n + k] -= creal(c) * imaginary[k] + cimag(c) * real[k];
    }
  }
}

void ibs_strip_respond(IbsStrip *s, const double *q, double *velocity) {
  const IbsComponent *component = s->coupling->component;
  const size_t n = (size_t)s->coupling->points->count;
  memset(s->field, 0, (size_t)s->rows * s->cells * sizeof *s->field);
  for (size_t along = 0; along < 2; along++)
    ibs_spread(&component[along].curl, &s->footprint[along], s->coupling->fluid->dt, q + along * n,
               s->field);
  transform_rows(s, 2.0 / s->cells, s->field);
  pass_rows(s, true);
  pass_rows(s, false);
  transform_rows(s, 1, s->sums);
  for (size_t along = 0; along < 2; along++)
    ibs_interpolate(&component[along].curl, &s->footprint[along], s->sums, velocity + along * n);
  remove_walls(s, q, velocity);
}
