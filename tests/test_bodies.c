/* Shapes, their sampling, and the search for crossings. */
#include "check.h"

#include "geometry/body.h"

#include <gsl/gsl_rng.h>
#include <gsl/gsl_sf_ellint.h>

static IbsSurface surface;

/* Takes over the body. The points last until the next call. */
static const IbsPoints *sample(IbsBody body, IbsSampling sampling, double value) {
  const IbsPoints *points;
  OK(IbsSurfaceDestroy(&surface));
  OK(IbsSurfaceCreate(WORLD, 1, &body, sampling, value, &surface));
  OK(IbsSurfaceGetPoints(surface, &points));
  OK(IbsBodyDestroy(&body));
  return points;
}

static IbsBody shape(const char *spec) {
  IbsBody body;
  OK(IbsBodyCreate(WORLD, spec, &body));
  return body;
}

TEST(an_ellipse_is_even_in_arc_length) {
  const double a = 0.25, b = 0.5, modulus = sqrt(1 - a * a / (b * b));
  const double perimeter = 4 * b * gsl_sf_ellint_Ecomp(modulus, GSL_PREC_DOUBLE);
  const IbsPoints *p = sample(shape("ellipse:1/4,0.5"), IBS_SAMPLE_SPACING, 0.05);
  assert_int_equal(p->count, (int)(perimeter / 0.05));
  for (PetscInt k = 0; k < p->count; k++) {
    const double angle = atan2(-p->y[k] / b, -p->x[k] / a) + M_PI;
    const double s = b * gsl_sf_ellint_E(angle, modulus, GSL_PREC_DOUBLE);
    NEAR("arc", remainder(s - k * perimeter / p->count, perimeter), 0, 1e-13);
    NEAR("ds", p->ds[k], perimeter / p->count, 1e-14);
    NEAR("normal", p->nx[k] * p->x[k] / (a * a) + p->ny[k] * p->y[k] / (b * b),
         hypot(p->x[k] / (a * a), p->y[k] / (b * b)), 1e-13);
  }
}

TEST(a_plate_is_scaled_turned_clockwise_then_shifted) {
  IbsBody body = shape("plate:1");
  OK(IbsBodyPlace(body, 2, 30, (const double[]){3, 4}));
  const IbsPoints *p = sample(body, IBS_SAMPLE_SPACING, 0.1);
  assert_true(p->count == 21 && !p->closed[0]);
  for (PetscInt k = 0; k < p->count; k++) {
    NEAR("x", p->x[k], 3 + (k - 10) * 0.1 * sqrt(0.75), 1e-14);
    NEAR("y", p->y[k], 4 - (k - 10) * 0.05, 1e-14);
    NEAR("ds", p->ds[k], k % 20 ? 0.1 : 0.05, 1e-15);
  }
}

TEST(naca_sections) {
  const IbsPoints *p = sample(shape("naca:0012"), IBS_SAMPLE_COUNT, 41);
  for (PetscInt k = 0; k < p->count; k++) {
    const double x = p->x[k];
    NEAR("thickness", fabs(p->y[k]),
         0.6 * (0.2969 * sqrt(x) - 0.126 * x - 0.3516 * x * x + 0.2843 * pow(x, 3) -
                0.1036 * pow(x, 4)),
         1e-13);
  }
  NEAR("tail", p->x[0] + p->nx[0], 2, 1e-13);
  /* Where the camber peaks, the thickness stands upright on it. */
  double z[2][2], dz[2];
  IbsBody body = shape("naca:2412");
  for (int side = 0; side < 2; side++)
    body->trace(body->parameters, 0.5 + (side - 0.5) * sqrt(0.4), z[side], dz);
  NEAR("place", z[0][0], 0.4, 1e-15);
  NEAR("camber", (z[0][1] + z[1][1]) / 2, 0.02, 1e-15);
  OK(IbsBodyDestroy(&body));
}

/* Clockwise, with sides 3, 4 and 5, and a vertex that is no corner. */
static IbsBody triangle(void) {
  IbsBody body;
  OK(IbsBodyCreatePolygon(WORLD, 4, (const double[]){0, 0, 0, 4}, (const double[]){0, 1.1, 3, 0},
                          PETSC_TRUE, &body));
  return body;
}

TEST(corners_keep_a_point) {
  for (int count = 5; count < 60; count++) {
    const IbsPoints *p = count % 2 ? sample(triangle(), IBS_SAMPLE_COUNT, count)
                                   : sample(triangle(), IBS_SAMPLE_SPACING, 12.0 / count);
    int corners = 0;
    assert_in_range(p->count, count % 2 ? count : count - 2, count % 2 ? count : count + 2);
    for (PetscInt k = 0; k < p->count; k++) {
      corners +=
          hypot(p->x[k], remainder(p->y[k], 3)) < 1e-14 || hypot(p->x[k] - 4, p->y[k]) < 1e-14;
      NEAR("spacing", p->ds[k] * count / 12, 1.1, 0.45);
      assert_true(p->nx[k] * (p->x[k] - 1) + p->ny[k] * (p->y[k] - 1) > 0); /* from the incentre */
    }
    assert_int_equal(corners, 3);
  }
}

TEST(kept_points_have_their_own_ds) {
  const IbsPoints *p = sample(triangle(), IBS_SAMPLE_KEEP, 0.01);
  assert_int_equal(p->count, 4);
  for (int k = 0; k < 4; k++) {
    NEAR("y", p->y[k], ((const double[]){0, 1.1, 3, 0})[k], 1e-15);
    NEAR("ds", p->ds[k], ((const double[]){2.55, 1.5, 3.45, 4.5})[k], 1e-14);
  }
}

TEST(bad_shapes_and_crossing_bodies) {
  static const char *const cases[][2] = {{"elipse:1,2", "did you mean 'ellipse:A,B'"},
                                         {"ellipse:1", "positive numbers"},
                                         {"plate:-1", "positive"},
                                         {"naca:23012", "four digits"},
                                         {"naca:2012", "a place for any camber"}};
  IbsSurface refused;
  IbsBody bodies[2];
  for (int i = 0; i < LENGTH(cases); i++)
    REFUSED(IbsBodyCreate(WORLD, cases[i][0], bodies), cases[i][1]);
  bodies[0] = shape("circle:1");
  bodies[1] = shape("plate:3");
  REFUSED(IbsSurfaceCreate(WORLD, 2, bodies, IBS_SAMPLE_COUNT, 9, &refused),
          "bodies 0 and 1 cross");
  for (int b = 0; b < 2; b++) OK(IbsBodyDestroy(&bodies[b]));
}

static double turn(const double *x, const double *y, int a, int b, int c) {
  return (x[b] - x[a]) * (y[c] - y[a]) - (y[b] - y[a]) * (x[c] - x[a]);
}

static bool lies_on(const double *x, const double *y, int side, int c) {
  return turn(x, y, side, side + 1, c) == 0 &&
         (x[side] - x[c]) * (x[side + 1] - x[c]) + (y[side] - y[c]) * (y[side + 1] - y[c]) <= 0;
}

static bool path_meets_itself(int n, const double *x, const double *y) {
  for (int i = 0; i + 1 < n; i++)
    for (int k = 0; k < n; k++)
      if ((k != i && k != i + 1 && lies_on(x, y, i, k)) ||
          (k + 1 < n && turn(x, y, i, i + 1, k) * turn(x, y, i, i + 1, k + 1) < 0 &&
           turn(x, y, k, k + 1, i) * turn(x, y, k, k + 1, i + 1) < 0))
        return true;
  return false;
}

/* On a small lattice the arithmetic is exact, and upright, collinear and touching sides abound. */
TEST(the_sweep_agrees_with_every_pair) {
  gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
  int simple = 0;
  for (int round = 0; round < 50000; round++) {
    const int n = 3 + round % 6;
    double x[8], y[8];
    IbsCrossing crossing;
    for (int k = 0; k < n; k += !k || x[k] != x[k - 1] || y[k] != y[k - 1]) {
      x[k] = (double)gsl_rng_uniform_int(random, 5);
      y[k] = (double)gsl_rng_uniform_int(random, 5);
    }
    OK(ibs_find_crossing(1, &(IbsPolygon){n, x, y, false}, &crossing));
    assert_int_equal(crossing.found, path_meets_itself(n, x, y));
    simple += !crossing.found;
  }
  assert_in_range(simple, 10000, 40000);
  gsl_rng_free(random);
}

TEST(a_list_of_bodies_may_hold_no_null) {
  IbsBody bodies[2] = {NULL, NULL};
  IbsSurface refused;
  IbsKernel kernel;
  IbsGrid grid;
  double about[2];
  OK(IbsBodyCreate(WORLD, "circle:1", &bodies[0]));
  OK(IbsKernelCreate(WORLD, "roma", &kernel));
  REFUSED(IbsSurfaceCreate(WORLD, 2, bodies, IBS_SAMPLE_COUNT, 9, &refused), "body 1 of the list");
  REFUSED(IbsSurfaceCreate(WORLD, 1, NULL, IBS_SAMPLE_COUNT, 9, &refused), "bodies is NULL");
  REFUSED(IbsGridFit(WORLD, 2, bodies, kernel, 0.1, &grid), "body 1 of the list");
  REFUSED(IbsGridFitFlow(WORLD, 2, bodies, 0.1, 1, &grid, about), "body 1 of the list");
  REFUSED(IbsGridFitFlow(WORLD, 1, bodies, 0.1, 1, &grid, NULL), "'about'");
  REFUSED(IbsGridCoverFlow(WORLD, (const double[]){-2, 2, -2, 2}, 0.1, 2, NULL, &grid), "'about'");
  OK(IbsKernelDestroy(&kernel));
  OK(IbsBodyDestroy(&bodies[0]));
}

MAIN(T(an_ellipse_is_even_in_arc_length), T(a_plate_is_scaled_turned_clockwise_then_shifted),
     T(naca_sections), T(corners_keep_a_point), T(kept_points_have_their_own_ds),
     T(bad_shapes_and_crossing_bodies), T(the_sweep_agrees_with_every_pair),
     T(a_list_of_bodies_may_hold_no_null))
