/* 3-D bodies: the smooth shapes, and placing them. */
#include "check.h"

static IbsSurface sample(IbsBody body, double spacing, const IbsPoints **points) {
  IbsSurface surface;
  OK(IbsSurfaceCreate(WORLD, 1, &body, IBS_SAMPLE_SPACING, spacing, &surface));
  OK(IbsSurfaceGetPoints(surface, points));
  return surface;
}

TEST(a_sphere_has_fibonacci_points) {
  const IbsPoints *p;
  IbsBody body;
  OK(IbsBodyCreate(WORLD, "sphere:0.5", &body));
  IbsSurface surface = sample(body, 1.0 / 40, &p);
  assert_int_equal(p->count, 5026);
  for (PetscInt k = 0; k < p->count; k++) {
    const double z = 1 - (2.0 * k + 1) / p->count, turn = M_PI * (3 - sqrt(5)) * k;
    NEAR("x", p->x[k], sqrt(1 - z * z) * cos(turn) / 2, 1e-11);
    NEAR("y", p->y[k], sqrt(1 - z * z) * sin(turn) / 2, 1e-11);
    NEAR("z", p->z[k], z / 2, 1e-15);
    NEAR("nz", p->nz[k], z, 1e-14);
    NEAR("ds", p->ds[k], M_PI / p->count, 1e-17);
  }
  OK(IbsSurfaceDestroy(&surface));
  OK(IbsBodyDestroy(&body));
}

TEST(bodies_of_two_dimensions_do_not_mix) {
  IbsBody bodies[2];
  IbsSurface surface;
  OK(IbsBodyCreate(WORLD, "sphere:0.5", &bodies[0]));
  OK(IbsBodyCreate(WORLD, "circle:1", &bodies[1]));
  REFUSED(IbsSurfaceCreate(WORLD, 2, bodies, IBS_SAMPLE_SPACING, 0.1, &surface), "one dimension");
  for (int b = 0; b < 2; b++) OK(IbsBodyDestroy(&bodies[b]));
}

MAIN(T(a_sphere_has_fibonacci_points), T(bodies_of_two_dimensions_do_not_mix))
