/* 3-D bodies: the smooth shapes, meshes and their mending, and the points on both. */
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

/* The sum of area times x^i y^j z^k over the points. */
static double moment(const IbsPoints *p, int i, int j, int k) {
  double sum = 0;
  for (PetscInt m = 0; m < p->count; m++)
    sum += p->ds[m] * pow(p->x[m], i) * pow(p->y[m], j) * pow(p->z[m], k);
  return sum;
}

/* By the divergence theorem, which holds only if the normals point outward. */
static double volume(const IbsPoints *p) {
  double sum = 0;
  for (PetscInt k = 0; k < p->count; k++)
    sum += p->ds[k] * (p->x[k] * p->nx[k] + p->y[k] * p->ny[k] + p->z[k] * p->nz[k]) / 3;
  return sum;
}

/* Points of a hexagonal lattice with areas h^2 are 1.07 h apart, and Fibonacci's from 0.87 h. */
static void check_even(const char *subject, const IbsPoints *p, double h, double area) {
  assert_int_equal(p->count, (PetscInt)(area / (h * h)));
  NEAR(subject, moment(p, 0, 0, 0) / area, 1, 1e-10);
  NEAR(subject, p->shortest_arc / h, 1, 0.35);
  NEAR(subject, p->longest_arc / h, 1, 0.25);
  for (PetscInt k = 0; k < p->count; k++) {
    NEAR(subject, p->ds[k] / (h * h), 1, 0.4);
    assert_true(k == 0 || p->z[k] <= p->z[k - 1] + 1e-12);
  }
}

TEST(an_ellipsoid_is_sampled_on_itself) {
  const IbsBodyInfo *info;
  const IbsPoints *p;
  IbsBody body;
  OK(IbsBodyCreate(WORLD, "ellipsoid:3,1,2", &body));
  OK(IbsBodyGetInfo(body, &info));
  NEAR("area", info->area, 48.88214630258206, 1e-12); /* by Legendre's elliptic integrals */
  IbsSurface surface = sample(body, 0.15, &p);
  check_even("ellipsoid", p, 0.15, info->area);
  for (PetscInt k = 0; k < p->count; k++)
    NEAR("on it", pow(p->x[k] / 3, 2) + pow(p->y[k], 2) + pow(p->z[k] / 2, 2), 1, 1e-14);
  NEAR("volume", volume(p) / (8 * M_PI), 1, 1e-3);
  OK(IbsSurfaceDestroy(&surface));
  OK(IbsBodyDestroy(&body));
}

/* A quarter turn about x, clockwise from its tip, takes the axis z to y. */
TEST(a_torus_is_placed_and_sampled) {
  const double R = 1, r = 0.4, area = 4 * M_PI * M_PI * R * r;
  const IbsBodyInfo *info;
  const IbsPoints *p;
  IbsBody body;
  OK(IbsBodyCreate(WORLD, "torus:0.5,0.2", &body));
  OK(IbsBodyPlaceInSpace(body, 2, 90, (double[]){3, 0, 0}, (double[]){0, 0, 5}));
  OK(IbsBodyGetInfo(body, &info));
  NEAR("y_max", info->box[3], r, 1e-15);
  NEAR("z_min", info->z_range[0], 5 - R - r, 1e-15);
  IbsSurface surface = sample(body, 0.08, &p);
  check_even("torus", p, 0.08, area);
  for (PetscInt k = 0; k < p->count; k++)
    NEAR("on it", hypot(hypot(p->x[k], p->z[k] - 5) - R, p->y[k]), r, 1e-14);
  NEAR("x^2", moment(p, 2, 0, 0) / area, R * R / 2 + 0.75 * r * r, 5e-4);
  NEAR("volume", volume(p) / (area * r / 2), 1, 2e-3);
  OK(IbsSurfaceDestroy(&surface));
  OK(IbsBodyDestroy(&body));
}

static const double cube_xyz[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0,
                                  0, 0, 1, 1, 0, 1, 0, 1, 1, 1, 1, 1};
static const PetscInt cube[] = {0, 2, 1, 1, 2, 3, 4, 5, 6, 5, 7, 6, 0, 1, 4, 1, 5, 4,
                                2, 6, 3, 3, 6, 7, 0, 4, 2, 2, 4, 6, 1, 3, 5, 3, 7, 5};

TEST(a_mesh_turns_clockwise) {
  const IbsBodyInfo *info;
  IbsBody body;
  OK(IbsBodyCreateMesh(WORLD, 8, cube_xyz, 12, cube, &body));
  OK(IbsBodyGetInfo(body, &info));
  OK(IbsBodyPlace(body, 2, 90, (double[]){0, 7}));
  NEAR("x goes to -y", info->y[1], 5, 1e-15);
  OK(IbsBodyPlaceInSpace(body, 1, 120, (double[]){1, 1, 1}, (double[]){0, 0, 0}));
  NEAR("x goes to z", info->z[1], 1, 1e-15);
  REFUSED(IbsBodyPlaceInSpace(body, 1, 9, (double[]){0, 0, 0}, (double[]){0, 0, 0}),
          "no direction");
  OK(IbsBodyDestroy(&body));
}

/* A cube as STL has it, with 8 faces inside out, a vertex off by round-off, one triangle twice and
 * one collapsed; and beside it an open square with its second half turned over. */
TEST(a_soup_of_triangles_is_mended) {
  static const double more[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1,
                                3, 0, 0, 5, 0, 0, 3, 1, 0, 5, 0, 0, 3, 1, 0, 4, 1, 0};
  double xyz[48 * 3];
  PetscInt triangle[48];
  const IbsBodyInfo *info;
  const IbsPoints *p;
  IbsBody body;
  for (int k = 0; k < 48; k++) {
    const int corner = k < 24 ? k + 2 - 2 * (k % 3) : k;
    memcpy(xyz + 3 * k, k < 36 ? cube_xyz + 3 * cube[corner] : more + 3 * (k - 36),
           3 * sizeof *xyz);
    triangle[k] = k;
  }
  xyz[3 * 35 + 1] += 1e-7;
  OK(IbsBodyCreateMesh(WORLD, 48, xyz, 16, triangle, &body));
  OK(IbsBodyGetInfo(body, &info));
  const IbsMending expected = {
      .merged = 36, .slivers = 1, .duplicates = 1, .flipped = 9, .parts = 2, .open_edges = 4};
  assert_memory_equal(&info->mending, &expected, sizeof expected);
  assert_true(info->count == 12 && info->triangles == 14 && !info->closed);
  IbsSurface surface = sample(body, 0.07, &p);
  check_even("soup", p, 0.07, 7.5);
  for (PetscInt k = 0; k < p->count; k++) {
    const double outward =
        (p->x[k] - 0.5) * p->nx[k] + (p->y[k] - 0.5) * p->ny[k] + (p->z[k] - 0.5) * p->nz[k];
    NEAR("normal", p->x[k] > 2 ? p->nz[k] / 2 : outward, 0.5, 1e-12);
  }
  OK(IbsSurfaceDestroy(&surface));
  OK(IbsBodyDestroy(&body));
}

/* A tetrahedron with a vertex midway along one edge, and a flat triangle to close the crack. */
TEST(a_flat_triangle_goes_but_leaves_no_hole) {
  static const double xyz[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0.5, 0, 0};
  static const PetscInt triangle[] = {0, 2, 1, 0, 4, 3, 4, 1, 3, 1, 2, 3, 2, 0, 3, 0, 1, 4};
  const IbsBodyInfo *info;
  IbsBody body;
  OK(IbsBodyCreateMesh(WORLD, 5, xyz, 6, triangle, &body));
  OK(IbsBodyGetInfo(body, &info));
  assert_true(info->closed && info->triangles == 5 && info->mending.slivers == 1);
  OK(IbsBodyDestroy(&body));
}

/* The unit square in strips that narrow to 1e-5, in one or two layers. */
static IbsBody striped_square(int layers, double gap) {
  enum { STRIPS = 100, EACH = 2 * STRIPS + 2 };
  double xyz[2 * EACH][3];
  PetscInt triangle[4 * STRIPS][3], triangles = 0;
  IbsBody body;
  for (int v = 0; v < layers * EACH; v++) {
    const int line = v % EACH / 2, layer = v / EACH;
    memcpy(xyz[v], (double[]){pow((double)line / STRIPS, 2.5), v % 2, layer * gap}, sizeof *xyz);
    if (line < STRIPS)
      memcpy(triangle[triangles++], (PetscInt[]){v, v + 1, v + 2}, sizeof *triangle);
  }
  OK(IbsBodyCreateMesh(WORLD, layers * EACH, xyz[0], triangles, triangle[0], &body));
  return body;
}

TEST(each_point_has_the_area_that_is_nearest_to_it) {
  enum { PIXELS = 500 };
  const IbsPoints *p;
  IbsBody body = striped_square(1, 0);
  IbsSurface surface = sample(body, 0.11, &p);
  double counted[82] = {0};
  check_even("strips", p, 0.11, 1);
  for (int pixel = 0; pixel < PIXELS * PIXELS; pixel++) {
    const double x = (pixel + 0.5) / (PIXELS * PIXELS), y = fmod(pixel * (sqrt(5) - 1) / 2, 1);
    double least = INFINITY;
    PetscInt nearest = 0;
    for (PetscInt k = 0; k < p->count; k++) {
      const double squared = (p->x[k] - x) * (p->x[k] - x) + (p->y[k] - y) * (p->y[k] - y);
      if (squared < least) nearest = k;
      least = fmin(least, squared);
    }
    counted[nearest] += 1.0 / (PIXELS * PIXELS);
  }
  for (PetscInt k = 0; k < p->count; k++) NEAR("area", p->ds[k] / counted[k], 1, 5e-3);
  NEAR("centroid", moment(p, 1, 0, 0), 0.5, 5e-4);
  OK(IbsSurfaceDestroy(&surface));
  OK(IbsBodyDestroy(&body));
}

/* Twice the points of one side share one plane, so they are nearer by the root of 2. */
TEST(the_sides_of_a_thin_plate_do_not_crowd_each_other) {
  const IbsPoints *p;
  IbsBody body = striped_square(2, 1e-4);
  IbsSurface surface = sample(body, 0.06, &p);
  NEAR("area", moment(p, 0, 0, 0), 2, 1e-10);
  NEAR("gap", p->shortest_arc / 0.06, 1 / sqrt(2), 0.15);
  OK(IbsSurfaceDestroy(&surface));
  OK(IbsBodyDestroy(&body));
}

/* The speck is too small for a point, and so far off that no near neighbour settles whose it is. */
TEST(a_distant_speck_goes_to_the_nearest_point) {
  static const double xyz[] = {0,   0,   0,  1,    0,   0,  0,   1,    0,
                               0.3, 0.3, 90, 0.31, 0.3, 90, 0.3, 0.31, 90};
  const IbsPoints *p;
  IbsBody body;
  OK(IbsBodyCreateMesh(WORLD, 6, xyz, 2, (PetscInt[]){0, 1, 2, 3, 4, 5}, &body));
  IbsSurface surface = sample(body, 0.05, &p);
  NEAR("area", moment(p, 0, 0, 0), 0.50005, 1e-12);
  OK(IbsSurfaceDestroy(&surface));
  OK(IbsBodyDestroy(&body));
}

TEST(a_mesh_can_keep_its_vertices) {
  const IbsPoints *p;
  IbsSurface surface;
  IbsBody body;
  OK(IbsBodyCreateMesh(WORLD, 8, cube_xyz, 12, cube, &body));
  OK(IbsSurfaceCreate(WORLD, 1, &body, IBS_SAMPLE_KEEP, 1, &surface));
  OK(IbsSurfaceGetPoints(surface, &p));
  assert_true(p->count == 8 && p->x[5] == 1 && p->y[5] == 0 && p->z[5] == 1);
  NEAR("three triangles", p->ds[0], 0.5, 1e-15);
  NEAR("normal", p->nz[0], -1 / sqrt(3), 1e-15);
  NEAR("area", moment(p, 0, 0, 0), 6, 1e-14);
  OK(IbsSurfaceDestroy(&surface));
  OK(IbsBodyDestroy(&body));
}

TEST(bodies_may_nest_and_link_but_not_cross) {
  static const struct {
    const char *second;
    double degrees, x;
    bool cross;
  } cases[] = {{"torus:1,0.3", 90, 1, false}, {"torus:1,0.3", 90, 1.41, true},
               {"torus:1,0.3", 0, 0, true},   {"torus:1,0.29", 0, 0, false},
               {"sphere:0.69", 0, 0, false},  {"sphere:0.69", 0, 0.02, true}};
  for (int i = 0; i < LENGTH(cases); i++) {
    IbsBody bodies[2];
    IbsSurface surface = NULL;
    OK(IbsBodyCreate(WORLD, "torus:1,0.3", &bodies[0]));
    OK(IbsBodyCreate(WORLD, cases[i].second, &bodies[1]));
    OK(IbsBodyPlaceInSpace(bodies[1], 1, cases[i].degrees, (double[]){1, 0, 0},
                           (double[]){cases[i].x, 0, 0}));
    REFUSED(IbsSurfaceCreate(WORLD, 2, bodies, IBS_SAMPLE_COUNT, 20, &surface),
            cases[i].cross ? "bodies 0 and 1 cross" : NULL);
    OK(IbsSurfaceDestroy(&surface));
    for (int b = 0; b < 2; b++) OK(IbsBodyDestroy(&bodies[b]));
  }
}

/* The first triangle's tip points at the second, and stops 0.1 short of its plane x + y + z = 1. */
TEST(a_side_that_stops_short_does_not_cross) {
  static const double xyz[] = {0, 0, 0, 0.1, 0, 0, 0.3, 0.3, 0.3, 1, 0, 0, 0, 1, 0, 0, 0, 1};
  IbsBody bodies[2];
  IbsSurface surface;
  for (int b = 0; b < 2; b++)
    OK(IbsBodyCreateMesh(WORLD, 3, xyz + 9 * b, 1, (PetscInt[]){0, 1, 2}, &bodies[b]));
  OK(IbsSurfaceCreate(WORLD, 2, bodies, IBS_SAMPLE_KEEP, 1, &surface));
  OK(IbsSurfaceDestroy(&surface));
  OK(IbsBodyPlace(bodies[0], 1.2, 0, (double[]){0, 0}));
  REFUSED(IbsSurfaceCreate(WORLD, 2, bodies, IBS_SAMPLE_KEEP, 1, &surface), "cross near 0.3");
  for (int b = 0; b < 2; b++) OK(IbsBodyDestroy(&bodies[b]));
}

TEST(bad_meshes_and_shapes_are_refused) {
  const PetscInt first[] = {0, 1, 2};
  IbsBody body;
  REFUSED(IbsBodyCreateMesh(WORLD, 7, cube_xyz, 12, cube, &body),
          "triangle 3 of a mesh names vertex 7");
  REFUSED(IbsBodyCreateMesh(WORLD, 3, (double[9]){0, 0, 0, NAN}, 1, first, &body), "vertex 1");
  REFUSED(IbsBodyCreateMesh(WORLD, 3, (double[9]){1, 0, 0, 2}, 1, first, &body), "no area");
  REFUSED(IbsBodyCreateMesh(WORLD, 3, (double[9]){1, 0, 0, 2, 1e-14}, 1, first, &body), "no area");
  REFUSED(IbsBodyCreate(WORLD, "torus:1,1", &body), "less than R");
  REFUSED(IbsBodyCreate(WORLD, "ellipsoid:1,1", &body), "A, B and C");
}

MAIN(T(a_sphere_has_fibonacci_points), T(bodies_of_two_dimensions_do_not_mix),
     T(an_ellipsoid_is_sampled_on_itself), T(a_torus_is_placed_and_sampled),
     T(a_mesh_turns_clockwise), T(a_soup_of_triangles_is_mended),
     T(a_flat_triangle_goes_but_leaves_no_hole), T(each_point_has_the_area_that_is_nearest_to_it),
     T(the_sides_of_a_thin_plate_do_not_crowd_each_other),
     T(a_distant_speck_goes_to_the_nearest_point), T(a_mesh_can_keep_its_vertices),
     T(bodies_may_nest_and_link_but_not_cross), T(a_side_that_stops_short_does_not_cross),
     T(bad_meshes_and_shapes_are_refused))
