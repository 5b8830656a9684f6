/* The single-layer potential by panels, against closed forms. */
#include "check.h"

#include "poisson/exact.h"

#include <complex.h>

/* The panels aim at round-off; this leaves room for the closed forms' own. */
static const double tolerance = 1e-11;

static IbsExact layer_on(IbsBody body, const char *source) {
  double f[16];
  IbsSurface surface;
  IbsExact exact;
  OK(IbsSurfaceCreate(WORLD, 1, &body, IBS_SAMPLE_COUNT, LENGTH(f), &surface));
  OK(ibs_exact_create(WORLD, surface, source, f, &exact));
  OK(IbsSurfaceDestroy(&surface));
  OK(IbsBodyDestroy(&body));
  return exact;
}

static double without_constant(const IbsExact *exact, double complex z) {
  double psi;
  ibs_exact_line(exact, creal(z), 0, cimag(z), 0, 1, &psi);
  return psi - exact->constant;
}

/* In the coordinates z = c cosh(mu + i nu), the ellipse is mu = mu0 and the source has
 * f ds = a b (1 + cos 2 nu) d nu. Each term separates. */
TEST(on_and_off_an_ellipse) {
  static const double offsets[] = {0, 1e-14, -1e-11, 1e-8, -1e-5, 1e-3, -0.01, 0.1, 0.5, 3};
  const double a = 0.5;
  for (int shape = 0; shape < 2; shape++) {
    const double b = shape ? 0.01 : 0.25, c = sqrt(a * a - b * b), mu0 = atanh(b / a);
    char spec[64], source[128];
    double worst = 0;
    IbsBody body;
    (void)snprintf(spec, sizeof spec, "ellipse:%g,%g", a, b);
    (void)snprintf(source, sizeof source, "2*(x/%g)^2/sqrt(x^2/%g^4+y^2/%g^4)", a, a, b);
    OK(IbsBodyCreate(WORLD, spec, &body));
    IbsExact exact = layer_on(body, source);
    for (int i = 0; i < LENGTH(offsets) * 40; i++) {
      const double mu = mu0 + offsets[i % LENGTH(offsets)], nu = floor(0.1 * i) * M_PI / 20;
      const double outer = fmax(mu, mu0), inner = fmin(mu, mu0);
      const double expected =
          a * b * (-log(c / 2) - outer + exp(-2 * outer) * cosh(2 * inner) * cos(2 * nu) / 2);
      const double psi = without_constant(&exact, c * ccosh(mu + I * nu));
      NEAR(spec, psi, expected, tolerance);
      worst = fmax(worst, fabs(psi - expected));
    }
    print_message("# %s is off by %.1e at most\n", spec, worst);
    NEAR(spec, exact.integral, 2 * M_PI * a * b, tolerance);
    OK(ibs_exact_destroy(&exact));
  }
}

static double primitive(double along, double across) {
  return (along == 0 ? 0 : along * log(hypot(along, across))) - along +
         across * atan2(along, across);
}

static double unit_source_on_side(double complex from, double complex to, double complex z) {
  const double length = cabs(to - from);
  const double complex w = (z - from) * length / (to - from);
  return (primitive(-creal(w), fabs(cimag(w))) - primitive(length - creal(w), fabs(cimag(w)))) /
         (2 * M_PI);
}

/* The targets take in its corners, its ends and points on its sides. */
TEST(on_and_off_a_polygon) {
  static const double x[] = {0, 1, 1, 0.5, 0.5, 0}, y[] = {0, 0, 0.25, 0.25, 1, 0.75};
  for (int closed = 0; closed < 2; closed++) {
    IbsBody body;
    OK(IbsBodyCreatePolygon(WORLD, LENGTH(x), x, y, (PetscBool)closed, &body));
    IbsExact exact = layer_on(body, "1");
    for (int i = 0; i < 13 * 13; i++) {
      const double complex z = (i % 13 - 2 + I * (floor(i / 13.0) - 2)) / 8;
      double expected = 0;
      for (int k = 0; k < LENGTH(x) - !closed; k++)
        expected += unit_source_on_side(x[k] + I * y[k],
                                        x[(k + 1) % LENGTH(x)] + I * y[(k + 1) % LENGTH(x)], z);
      NEAR("polygon", without_constant(&exact, z), expected, tolerance);
    }
    OK(ibs_exact_destroy(&exact));
  }
}

TEST(a_source_with_a_jump) {
  IbsBody body;
  OK(IbsBodyCreate(WORLD, "plate:2", &body));
  IbsExact exact = layer_on(body, "x > 0.3");
  for (int i = -15; i <= 15; i++)
    NEAR("jump", without_constant(&exact, i / 10.0), unit_source_on_side(0.3, 1, i / 10.0),
         tolerance);
  OK(ibs_exact_destroy(&exact));
}

/* The equilibrium source has a constant potential, which is then its mean. */
TEST(the_mean_on_the_body_is_one) {
  IbsBody body;
  double psi;
  OK(IbsBodyCreate(WORLD, "ellipse:2,1", &body));
  IbsExact exact = layer_on(body, "1/sqrt(x^2/16+y^2)");
  ibs_exact_line(&exact, 2 * cos(1), 0, sin(1), 0, 1, &psi);
  NEAR("mean", psi, 1, tolerance);
  OK(ibs_exact_destroy(&exact));
}

MAIN(T(on_and_off_an_ellipse), T(on_and_off_a_polygon), T(a_source_with_a_jump),
     T(the_mean_on_the_body_is_one))
