/* The single-layer potential on surfaces, against closed forms and GSL's quadrature. */
#include "check.h"

#include "geometry/solid/vector.h"
#include "poisson/exact.h"

#include <gsl/gsl_integration.h>
#include <gsl/gsl_sf_ellint.h>
#include <gsl/gsl_sf_legendre.h>

typedef double Potential(const double x[3]);

/* Distances from a surface, on both of its sides. */
static const double offsets[] = {0, 1e-13, -1e-9, 1e-6, -1e-4, 1e-3, -0.01, 0.04, -0.2, 0.7, 30};

static IbsBody shape(const char *spec) {
  IbsBody body;
  OK(IbsBodyCreate(WORLD, spec, &body));
  return body;
}

/* Gives up the bodies. Points on them are found at the given spacing. */
static IbsSurface surface_of(int count, IbsBody bodies[], int points) {
  IbsSurface surface;
  OK(IbsSurfaceCreate(WORLD, count, bodies, IBS_SAMPLE_COUNT, points, &surface));
  for (int b = 0; b < count; b++) OK(IbsBodyDestroy(&bodies[b]));
  return surface;
}

static IbsExact layer_on(IbsSurface surface, const char *source) {
  double f[256];
  IbsExact exact;
  OK(ibs_exact_create(WORLD, surface, source, f, &exact));
  return exact;
}

static double without_constant(const IbsExact *exact, const double x[3]) {
  return ibs_exact_at(exact, x[0], x[1], x[2]) - exact->constant;
}

/* The worst error at each offset along each point's normal. It must be under `tolerance`, and under
 * the layer's own estimate, which is relative to 1 + a size that is below 1 here. */
static IbsExact compare(IbsSurface surface, const char *source, Potential *expected,
                        double tolerance) {
  const IbsPoints *p = &surface->points;
  IbsExact exact = layer_on(surface, source);
  double worst = 0;
  for (int k = 0; k < p->count; k++) {
    for (int i = 0; i < LENGTH(offsets); i++) {
      double x[3] = {p->x[k], p->y[k], p->z[k]};
      ibs_add_scaled(x, offsets[i], (double[]){p->nx[k], p->ny[k], p->nz[k]});
      const double error = without_constant(&exact, x) - expected(x);
      NEAR(source, error, 0, tolerance);
      worst = fmax(worst, fabs(error));
    }
  }
  print_message("# %.30s is off by %.1e at most, and expects %.1e\n", source, worst, exact.error);
  NEAR("estimate", worst, 0, 2 * exact.error);
  NEAR("estimate", exact.error, 0, 100 * tolerance);
  OK(IbsSurfaceDestroy(&surface));
  return exact;
}

static void check(IbsBody body, const char *source, Potential *expected, double tolerance) {
  IbsExact exact = compare(surface_of(1, &body, 40), source, expected, tolerance);
  OK(ibs_exact_destroy(&exact));
}

/* The potential of a sphere whose source is the sum of coefficient(n) P_n, about a unit axis. */
static double zonal(const double x[3], double R, const double axis[3], int terms,
                    double (*coefficient)(int n)) {
  const double r = ibs_norm(x), ratio = fmin(r, R) / fmax(r, R);
  double sum = 0;
  for (int n = 0; n < terms; n++)
    sum += coefficient(n) / (2 * n + 1) * pow(ratio, n) *
           gsl_sf_legendre_Pl(n, fmax(-1, fmin(1, ibs_dot(x, axis) / r)));
  return sum * R * R / fmax(r, R);
}

static double half_to_the(int n) {
  return pow(0.5, n);
}

static double of_shifted_sphere(const double x[3]) {
  return zonal((double[]){x[0] - 1, x[1] + 2, x[2] - 3}, 0.5, (double[]){0.48, 0.6, 0.64}, 60,
               half_to_the);
}

/* The source is the generating function of the P_n, so it has every degree and order. */
TEST(a_sphere_to_round_off) {
  IbsBody body = shape("sphere:0.25");
  OK(IbsBodyPlaceInSpace(body, 2, 40, (double[]){1, 2, 3}, (double[]){1, -2, 3}));
  check(body, "1/sqrt(1.25-2*(0.48*(x-1)+0.6*(y+2)+0.64*(z-3)))", of_shifted_sphere, 1e-13);
}

TEST(the_mean_on_a_sphere_is_one) {
  IbsSurface surface = surface_of(1, (IbsBody[]){shape("sphere:0.5")}, 8);
  IbsExact exact = layer_on(surface, "1+(6*z^2-0.5)/2");
  double psi[3];
  ibs_exact_line(&exact, 0, 0.5, 0, 0, 3, psi);
  NEAR("centre", psi[0], 1, 1e-13);
  NEAR("equator", psi[1], 1 - 0.025, 1e-13);
  NEAR("outside", psi[2], 0.75 - 0.025 / 8, 1e-13);
  NEAR("integral", exact.integral, M_PI, 1e-12);
  OK(ibs_exact_destroy(&exact));
  OK(IbsSurfaceDestroy(&surface));
}

/* Harmonics cannot follow a jump, so patches take over. On the axis of the cap z > c of the unit
 * sphere, the potential is the difference of the distances to its rim and its pole, over 2 z. */
TEST(a_cap_on_a_sphere) {
  IbsSurface surface = surface_of(1, (IbsBody[]){shape("sphere:1")}, 8);
  IbsExact exact = layer_on(surface, "z > 0.3");
  for (int i = -6; i < 6; i++) {
    const double z = (2 * i + 2 - (i < 0)) / 4.0;
    const double expected = (sqrt(1 + z * z - 0.6 * z) - fabs(1 - z)) / (2 * z);
    NEAR("cap", without_constant(&exact, (double[]){0, 0, z}), expected, 1e-8);
  }
  OK(ibs_exact_destroy(&exact));
  OK(IbsSurfaceDestroy(&surface));
}

MAIN(T(a_sphere_to_round_off), T(the_mean_on_a_sphere_is_one), T(a_cap_on_a_sphere))
