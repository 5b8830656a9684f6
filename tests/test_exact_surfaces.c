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

/* Puts so many points on each body, and gives the bodies up. */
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

static const double axes[3] = {0.7, 0.4, 0.1};

/* A conductor's potential is constant on each confocal ellipsoid, and inside. */
static double of_conductor(const double x[3]) {
  double low = 0, high = ibs_dot(x, x), squares[3];
  for (int step = 0; step < 100; step++) {
    const double lambda = (low + high) / 2;
    double level = 0;
    for (int i = 0; i < 3; i++) {
      squares[i] = axes[i] * axes[i] + lambda;
      level += x[i] * x[i] / squares[i];
    }
    *(level > 1 ? &low : &high) = lambda;
  }
  return axes[0] * axes[1] * axes[2] *
         gsl_sf_ellint_RF(squares[0], squares[1], squares[2], GSL_PREC_DOUBLE);
}

TEST(the_equilibrium_charge_of_an_ellipsoid) {
  IbsSurface surface = surface_of(1, (IbsBody[]){shape("ellipsoid:0.7,0.4,0.1")}, 40);
  IbsExact exact = compare(surface, "1/sqrt(x^2/0.7^4+y^2/0.4^4+z^2/0.1^4)", of_conductor, 1e-9);
  NEAR("pole", ibs_exact_at(&exact, 0, 0, axes[2]), 1, 1e-9);
  NEAR("integral", exact.integral, 4 * M_PI * axes[0] * axes[1] * axes[2], 1e-11);
  OK(ibs_exact_destroy(&exact));
}

/* The integral over from < t < to, of a function that may be singular at the ends. */
static double quadrature(double (*f)(double t, void *x), const double x[3], double from,
                         double to) {
  gsl_integration_cquad_workspace *work = gsl_integration_cquad_workspace_alloc(200);
  double copy[3] = {x[0], x[1], x[2]}, sum = 0;
  const gsl_function function = {.function = f, .params = copy};
  if (to > from) gsl_integration_cquad(&function, from, to, 1e-13, 1e-13, work, &sum, NULL, NULL);
  gsl_integration_cquad_workspace_free(work);
  return sum;
}

/* The ring at the angle t round the tube of torus:0.6,0.2, with the source 1 + 3 z. */
static double of_ring(double t, void *target) {
  const double *x = target, a = 0.6 + 0.2 * cos(t), z = 0.2 * sin(t), rho = hypot(x[0], x[1]);
  const double far = pow(hypot(rho + a, x[2] - z), 2), near = pow(hypot(rho - a, x[2] - z), 2);
  return (1 + 3 * z) * 0.2 * a / M_PI * gsl_sf_ellint_RF(0, near + 1e-40, far, GSL_PREC_DOUBLE);
}

static double of_torus(const double x[3]) {
  const double nearest = atan2(x[2], hypot(x[0], x[1]) - 0.6);
  return quadrature(of_ring, x, nearest, nearest + 2 * M_PI);
}

TEST(a_torus_as_a_sum_of_rings) {
  check(shape("torus:0.6,0.2"), "1+3*z", of_torus, 3e-9);
}

/* A unit source on the rectangle [u[0], u[1]] x [v[0], v[1]], seen from (0, 0, h). */
static double of_rectangle(const double u[2], const double v[2], double h) {
  double sum = 0;
  for (int corner = 0; corner < 4; corner++) {
    const double a = u[corner / 2], b = v[corner % 2], r = sqrt(a * a + b * b + h * h);
    const double primitive = a * asinh(b / (hypot(a, h) + 1e-100)) +
                             b * asinh(a / (hypot(b, h) + 1e-100)) -
                             fabs(h) * atan2(a * b, fabs(h) * r);
    sum += corner % 3 ? -primitive : primitive;
  }
  return sum / (4 * M_PI);
}

static double of_cube(const double x[3]) {
  double sum = 0;
  for (int face = 0; face < 6; face++) {
    const double u = x[(face + 1) % 3], v = x[(face + 2) % 3];
    sum += of_rectangle((double[]){-u, 1 - u}, (double[]){-v, 1 - v}, x[face % 3] - (face > 2));
  }
  return sum;
}

static IbsBody cube(void) {
  static const double xyz[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0,
                               0, 0, 1, 1, 0, 1, 0, 1, 1, 1, 1, 1};
  static const PetscInt triangles[] = {0, 2, 1, 1, 2, 3, 4, 5, 6, 5, 7, 6, 0, 1, 4, 1, 5, 4,
                                       2, 6, 3, 3, 6, 7, 0, 4, 2, 2, 4, 6, 1, 3, 5, 3, 7, 5};
  IbsBody body;
  OK(IbsBodyCreateMesh(WORLD, 8, xyz, 12, triangles, &body));
  return body;
}

/* The lattice of targets takes in its corners, its edges and those of its triangles. */
TEST(a_cube) {
  IbsExact exact = compare(surface_of(1, (IbsBody[]){cube()}, 40), "1", of_cube, 1e-8);
  for (int i = 0; i < 7 * 7 * 7; i++) {
    const int index[3] = {i % 7, i / 7 % 7, i / 49};
    const double x[3] = {(index[0] - 1) / 4.0, (index[1] - 1) / 4.0, (index[2] - 1) / 4.0};
    NEAR("lattice", without_constant(&exact, x), of_cube(x), 1e-8);
  }
  OK(ibs_exact_destroy(&exact));
}

/* --keep-points puts targets there. Once the cube is turned, round-off enters every offset. */
TEST(the_vertices_of_a_turned_cube) {
  for (int angle = 0; angle < 40; angle += 13) {
    const IbsBodyInfo *info;
    IbsBody body = cube();
    OK(IbsBodyPlaceInSpace(body, 0.3, angle, (double[]){1, 2, 3}, (double[]){-0.6, 0.2, 0.1}));
    OK(IbsBodyGetInfo(body, &info));
    IbsSurface surface = surface_of(1, &body, 8);
    IbsExact exact = layer_on(surface, "1");
    for (int v = 0; v < 8; v++)
      NEAR("vertex", without_constant(&exact, (double[]){info->x[v], info->y[v], info->z[v]}),
           0.3 * of_cube((double[3]){0}), 1e-8);
    OK(ibs_exact_destroy(&exact));
    OK(IbsSurfaceDestroy(&surface));
  }
}

/* The unit square in z = 0, as a fan about a point so near one side that it makes a sliver. */
static IbsBody plate(void) {
  static const double xyz[] = {0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 0.37, 1e-5, 0};
  static const PetscInt triangles[] = {0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4};
  IbsBody body;
  OK(IbsBodyCreateMesh(WORLD, 5, xyz, 4, triangles, &body));
  return body;
}

/* The strip of the plate at x = t, with the source cos 4x. */
static double of_strip(double t, void *target) {
  const double *x = target, gap = hypot(t - x[0], x[2]) + 1e-100;
  return cos(4 * t) * (asinh((1 - x[1]) / gap) + asinh(x[1] / gap)) / (4 * M_PI);
}

static double of_wave_on_plate(const double x[3]) {
  const double nearest = fmax(0, fmin(1, x[0]));
  return quadrature(of_strip, x, 0, nearest) + quadrature(of_strip, x, nearest, 1);
}

TEST(a_wave_on_a_plate) {
  check(plate(), "cos(4*x)", of_wave_on_plate, 3e-9);
}

static double of_jump_on_plate(const double x[3]) {
  return of_rectangle((double[]){0.3 - x[0], 1 - x[0]}, (double[]){-x[1], 1 - x[1]}, x[2]);
}

TEST(a_jump_on_a_plate_says_how_far_it_is_off) {
  IbsExact exact =
      compare(surface_of(1, (IbsBody[]){plate()}, 40), "x > 0.3", of_jump_on_plate, 1e-5);
  assert_true(exact.error > 1e-6);
  OK(ibs_exact_destroy(&exact));
}

/* The source 1 / r about a corner of the unit square has the integral 2 asinh 1. */
TEST(refinement_ends_at_a_singular_point) {
  IbsSurface surface = surface_of(1, (IbsBody[]){plate()}, 8);
  IbsExact exact = layer_on(surface, "1/sqrt(x^2+y^2)");
  NEAR("integral", exact.integral, 2 * asinh(1), 1e-3);
  assert_true(isfinite(exact.constant) && exact.error > 1e-3);
  OK(ibs_exact_destroy(&exact));
  OK(IbsSurfaceDestroy(&surface));
}

static double of_cube_and_sphere(const double x[3]) {
  return of_cube(x) + 0.25 / fmax(0.5, ibs_norm((double[]){x[0] + 1, x[1], x[2]}));
}

TEST(bodies_add_up) {
  IbsBody bodies[] = {cube(), shape("sphere:0.5")};
  OK(IbsBodyPlace(bodies[1], 1, 0, (double[]){-1, 0}));
  IbsSurface surface = surface_of(2, bodies, 128);
  const IbsPoints *p = &surface->points;
  IbsExact exact = layer_on(surface, "1");
  double mean = 0;
  for (int k = 0; k < p->count; k++) {
    const double x[3] = {p->x[k], p->y[k], p->z[k]};
    NEAR("sum", without_constant(&exact, x), of_cube_and_sphere(x), 1e-8);
    mean += ibs_exact_at(&exact, x[0], x[1], x[2]) * p->ds[k] / (6 + M_PI);
  }
  NEAR("mean", mean, 1, 0.01); /* of 256 points, among potentials from 0.5 to 1 */
  NEAR("integral", exact.integral, 6 + M_PI, 1e-11);
  OK(ibs_exact_destroy(&exact));
  OK(IbsSurfaceDestroy(&surface));
}

TEST(bad_sources_are_refused) {
  static const char *const cases[][2] = {{"cos(theta)", "a formula in x, y, z, pi"},
                                         {"s", "a formula in x, y, z, pi"},
                                         {"sqrt(0.999-abs(z))", "finite all over the body"}};
  IbsBody bodies[] = {shape("sphere:1"), shape("ellipsoid:2,2,1"), cube()};
  for (int b = 0; b < LENGTH(bodies); b++) {
    IbsSurface surface = surface_of(1, &bodies[b], 8);
    for (int i = 0; i < LENGTH(cases); i++) {
      double f[8];
      IbsExact exact;
      REFUSED(ibs_exact_create(WORLD, surface, cases[i][0], f, &exact), cases[i][1]);
      OK(ibs_exact_destroy(&exact));
    }
    OK(IbsSurfaceDestroy(&surface));
  }
}

MAIN(T(a_sphere_to_round_off), T(the_mean_on_a_sphere_is_one), T(a_cap_on_a_sphere),
     T(the_equilibrium_charge_of_an_ellipsoid), T(a_torus_as_a_sum_of_rings), T(a_cube),
     T(the_vertices_of_a_turned_cube), T(a_wave_on_a_plate),
     T(a_jump_on_a_plate_says_how_far_it_is_off), T(refinement_ends_at_a_singular_point),
     T(bodies_add_up), T(bad_sources_are_refused))
