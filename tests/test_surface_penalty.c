/* The gradient and the Laplacian on 3-D surfaces, against their integrals. */
#include "check.h"

#include "operators/penalty.h"

#include <gsl/gsl_sf_legendre.h>

enum { MOST_POINTS = 4000 };

typedef double Field(double x, double y, double z);

/* Points that a test lays out itself, as one body. */
typedef struct {
  IbsPoints points;
  PetscInt first[2];
  double x[MOST_POINTS], y[MOST_POINTS], z[MOST_POINTS], ds[MOST_POINTS];
  double level[MOST_POINTS], nz[MOST_POINTS]; /* the normals are along z */
} Sheets;

/* Adds the unit square at a height, as a lattice that is moved at random by `jitter` cells. */
static const IbsPoints *add_sheet(Sheets *s, int nx, int ny, double jitter, double z, double nz) {
  for (int j = 0; j < ny; j++) {
    for (int i = 0; i < nx; i++) {
      const PetscInt k = s->first[1]++;
      s->x[k] = (i + 0.5 + jitter * sin(1.0 * k * k)) / nx;
      s->y[k] = (j + 0.5 + jitter * cos(2.0 * k * k)) / ny;
      s->z[k] = z;
      s->nz[k] = nz;
      s->ds[k] = 1.0 / (nx * ny);
    }
  }
  s->points = (IbsPoints){.count = s->first[1],
                          .bodies = 1,
                          .first = s->first,
                          .x = s->x,
                          .y = s->y,
                          .z = s->z,
                          .ds = s->ds,
                          .nx = s->level,
                          .ny = s->level,
                          .nz = s->nz,
                          .dimension = 3};
  return &s->points;
}

static Mat derivative(const IbsPoints *points, PetscInt order) {
  Mat D;
  OK(ibs_penalty_create_derivative(WORLD, points, 1, order, &D));
  return D;
}

/* The integral of |grad f|^2 or of (lap f)^2, over that of f^2. */
static double quotient(const IbsPoints *p, Mat D, Field *field) {
  static double values[MOST_POINTS];
  double square = 0, mean_area = 0, norm;
  Vec f, image;
  for (PetscInt k = 0; k < p->count; k++) {
    values[k] = field(p->x[k], p->y[k], p->z[k]);
    square += values[k] * values[k] * p->ds[k];
    mean_area += p->ds[k] / p->count;
  }
  OK(MatCreateVecs(D, &f, &image));
  OK(IbsVecFill(f, values));
  OK(MatMult(D, f, image));
  OK(VecNorm(image, NORM_2, &norm));
  OK(VecDestroy(&f));
  OK(VecDestroy(&image));
  return norm * norm * mean_area / square;
}

/* f must be a mode of the Laplacian, with this eigenvalue. */
static void check_mode(const IbsPoints *points, Field *field, double eigenvalue, double tolerance) {
  for (PetscInt order = 1; order <= 2; order++) {
    Mat D = derivative(points, order);
    const double found = pow(quotient(points, D, field), 1.0 / order);
    print_message("# order %d finds %.5g for %.5g\n", (int)order, found, eigenvalue);
    NEAR("mode", found / eigenvalue, 1, tolerance);
    OK(MatDestroy(&D));
  }
}

static void check_parts(const IbsPoints *points, PetscInt expected) {
  for (PetscInt order = 1; order <= 2; order++) {
    Mat D = derivative(points, order);
    MatNullSpace space;
    PetscInt count;
    PetscBool is_null;
    OK(MatGetNullSpace(D, &space));
    OK(MatNullSpaceGetVecs(space, NULL, &count, NULL));
    assert_int_equal(count, expected);
    if (order == 2) { /* PETSc tests square matrices only */
      OK(MatNullSpaceTest(space, D, &is_null));
      assert_true(is_null);
    }
    OK(MatDestroy(&D));
  }
}

static IbsSurface surface_of(int count, IbsBody bodies[], double spacing) {
  IbsSurface surface;
  OK(IbsSurfaceCreate(WORLD, count, bodies, IBS_SAMPLE_SPACING, spacing, &surface));
  for (int b = 0; b < count; b++) OK(IbsBodyDestroy(&bodies[b]));
  return surface;
}

static const IbsPoints *points_of(IbsSurface surface) {
  const IbsPoints *points;
  OK(IbsSurfaceGetPoints(surface, &points));
  return points;
}

static double harmonic_1(double x, double y, double z) {
  return x + 2 * y - z;
}

static double harmonic_5(double x, double y, double z) {
  return gsl_sf_legendre_sphPlm(5, 3, z / 0.5) * cos(3 * atan2(y, x));
}

/* The error is of second order: (k ds)^2 / 16 is 0.7 % for degree 5. */
TEST(spherical_harmonics_have_their_eigenvalues) {
  IbsBody body;
  OK(IbsBodyCreate(WORLD, "sphere:0.5", &body));
  IbsSurface surface = surface_of(1, &body, 0.03);
  check_mode(points_of(surface), harmonic_1, 1 * 2 / 0.25, 0.01);
  check_mode(points_of(surface), harmonic_5, 5 * 6 / 0.25, 0.01);
  check_parts(points_of(surface), 1);
  OK(IbsSurfaceDestroy(&surface));
}

static double level_at_the_rim(double x, double y, PETSC_UNUSED double z) {
  return cos(M_PI * x) * cos(2 * M_PI * y);
}

TEST(a_sheet_has_the_modes_of_a_free_rim) {
  static Sheets even, stretched;
  check_mode(add_sheet(&even, 50, 50, 0, 0, 1), level_at_the_rim, 5 * M_PI * M_PI, 0.03);
  check_mode(add_sheet(&stretched, 25, 150, 0, 0, 1), level_at_the_rim, 5 * M_PI * M_PI, 0.03);
  check_parts(&stretched.points, 1);
}

static double slope(double x, double y, PETSC_UNUSED double z) {
  return x + y - 1;
}

TEST(uneven_points_give_the_energy_of_a_slope) {
  static Sheets s;
  Mat D = derivative(add_sheet(&s, 50, 50, 0.3, 0, 1), 1);
  NEAR("slope", quotient(&s.points, D, slope) / 12, 1, 0.03); /* a rim of half a cell is 2 % */
  OK(MatDestroy(&D));
}

TEST(the_faces_of_a_thin_body_and_stacked_sheets_are_not_linked) {
  static Sheets thin, stacked;
  add_sheet(&thin, 20, 20, 0.2, 0, -1);
  check_parts(add_sheet(&thin, 20, 20, 0.2, 0.005, 1), 2);
  add_sheet(&stacked, 20, 20, 0.2, 0, 1);
  check_parts(add_sheet(&stacked, 20, 20, 0.2, 0.05, 1), 2);
}

TEST(bodies_are_not_linked) {
  IbsBody bodies[2];
  OK(IbsBodyCreate(WORLD, "sphere:0.5", &bodies[0]));
  OK(IbsBodyCreate(WORLD, "sphere:0.49", &bodies[1]));
  IbsSurface surface = surface_of(2, bodies, 0.1);
  check_parts(points_of(surface), 2);
  OK(IbsSurfaceDestroy(&surface));
}

MAIN(T(spherical_harmonics_have_their_eigenvalues), T(a_sheet_has_the_modes_of_a_free_rim),
     T(uneven_points_give_the_energy_of_a_slope),
     T(the_faces_of_a_thin_body_and_stacked_sheets_are_not_linked), T(bodies_are_not_linked))
