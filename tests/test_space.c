/* The 3-D grid, its Laplacian and its fast routes, against identities and plain products. */
#include "check.h"

#include "linalg/product.h"
#include "linalg/shell.h"
#include "operators/operators.h"

/* No two sides are alike. Those along x suit the folding sine transform, and the others do not. */
static const IbsGrid3D grid = {
    .nx = 23, .ny = 14, .nz = 17, .x0 = -1, .y0 = -0.5, .z0 = 2, .h = 0.1};

/* Two spheres with unlike areas for their points, which are not in order of z. One lies so near a
 * corner that the widest kernel is clipped there, and its images are as near as its points. */
static IbsSurface two_spheres(void) {
  IbsBody bodies[2];
  IbsSurface surface;
  OK(IbsBodyCreate(WORLD, "sphere:0.3", &bodies[0]));
  OK(IbsBodyCreate(WORLD, "sphere:0.2", &bodies[1]));
  OK(IbsBodyPlaceInSpace(bodies[0], 1, 70, (double[]){1, 2, 0}, (double[]){-0.41, 0.08, 2.57}));
  OK(IbsBodyPlaceInSpace(bodies[1], 1, 0, (double[]){0, 0, 1}, (double[]){0.71, 0.33, 3.12}));
  OK(IbsSurfaceCreate(WORLD, 2, bodies, IBS_SAMPLE_COUNT, 37, &surface));
  for (int b = 0; b < 2; b++) OK(IbsBodyDestroy(&bodies[b]));
  return surface;
}

static IbsOperators create(const char *name, const IbsGrid3D *on) {
  IbsSurface surface = two_spheres();
  IbsOperators operators;
  IbsKernel kernel;
  OK(IbsKernelCreate(WORLD, name, &kernel));
  OK(IbsOperatorsCreate3D(WORLD, on, kernel, surface, &operators));
  OK(IbsKernelDestroy(&kernel));
  OK(IbsSurfaceDestroy(&surface));
  return operators;
}

/* The larger grid is divided among threads. */
TEST(the_laplacian_is_its_sparse_matrix_and_its_inverse_undoes_it) {
  IbsGrid3D grids[] = {grid, grid};
  grids[1].ny = 39;
  grids[1].nz = 60;
  for (int i = 0; i < LENGTH(grids); i++) {
    IbsOperators operators = create("roma", &grids[i]);
    Mat L, inverse, sparse;
    Vec x, y, z;
    OK(IbsOperatorsCreateMat(operators, IBS_OPERATOR_L, &L));
    OK(IbsOperatorsCreateMat(operators, IBS_OPERATOR_LINV, &inverse));
    OK(IbsMatAssemble(L, &sparse));
    OK(MatCreateVecs(L, &x, &y));
    OK(VecDuplicate(x, &z));
    OK(ibs_vec_random(x, 3));
    OK(MatMult(L, x, y));
    OK(MatMult(sparse, x, z));
    NEAR("L", vec_distance(y, z), 0, 1e-15);
    OK(MatMult(inverse, y, z));
    NEAR("its inverse", vec_distance(z, x), 0, 1e-13);
    OK(VecDestroy(&x));
    OK(VecDestroy(&y));
    OK(VecDestroy(&z));
    OK(MatDestroy(&L));
    OK(MatDestroy(&inverse));
    OK(MatDestroy(&sparse));
    OK(IbsOperatorsDestroy(&operators));
  }
}

static const char *const kernels[] = {"hat",       "roma",      "m4prime",
                                      "bspline:1", "bspline:6", "bspline:9"};
enum { POINTS = 2 * 37 };

/* The routes are called directly, since their callers fall back on products if they are wrong. */
static void check_route(const char *kernel, IbsOperator which) {
  IbsOperators operators = create(kernel, &grid);
  double x[POINTS], image[POINTS], back[POINTS], gram_error;
  const IbsShellType *type;
  void *context;
  Mat shell, dense;
  Vec right, left, found;
  OK(IbsOperatorsCreateMat(operators, which, &shell));
  OK(ibs_shell_query(shell, &type, &context));
  OK(ibs_dense_create(WORLD, POINTS, POINTS, &dense));
  OK(MatCreateVecs(shell, &right, &left));
  OK(VecDuplicate(left, &found));
  OK(ibs_vec_random(found, 5));
  OK(IbsVecGather(found, x));
  if (type->reduce) { /* R^T R = M M^T */
    OK(type->reduce(context, dense, &gram_error));
    OK(MatMultTranspose(shell, found, right));
    ibs_dense_apply(dense, IBS_AS_IS, x, image);
    ibs_dense_apply(dense, IBS_TRANSPOSED, image, back);
  } else {
    OK(type->assemble(context, dense));
    OK(VecCopy(found, right));
    ibs_dense_apply(dense, IBS_AS_IS, x, back);
  }
  OK(MatMult(shell, right, left));
  OK(IbsVecFill(found, back));
  NEAR(kernel, vec_distance(found, left), 0, 1e-13);
  OK(VecDestroy(&right));
  OK(VecDestroy(&left));
  OK(VecDestroy(&found));
  OK(MatDestroy(&dense));
  OK(MatDestroy(&shell));
  OK(IbsOperatorsDestroy(&operators));
}

TEST(the_table_of_eight_images_gives_the_entries_of_a) {
  for (int i = 0; i < LENGTH(kernels); i++) check_route(kernels[i], IBS_OPERATOR_A);
}

TEST(the_split_of_the_modes_gives_a_triangle_of_e_times_the_inverse) {
  for (int i = 0; i < LENGTH(kernels); i++) check_route(kernels[i], IBS_OPERATOR_ELINV);
}

TEST(a_grid_covers_a_box_or_names_the_spacing_that_would) {
  IbsGrid3D g;
  OK(IbsGridCover3D(WORLD, (double[]){-1, 1, 0, 0.5, 2, 3}, 0.25, &g));
  assert_true(g.nx == 9 && g.ny == 3 && g.nz == 5 && g.x0 == -1 && g.y0 == 0 && g.z0 == 2);
  REFUSED(IbsGridCover3D(WORLD, (double[]){0, 1, 0, 1, 0, 0.3}, 0.125, &g),
          "depth 0.3; the nearest that does is 1/10");
  REFUSED(IbsGridCover3D(WORLD, (double[]){0, 1, 0, 1, 1, 0}, 0.1, &g), "Z0 < Z1");
  REFUSED(IbsGridCover3D(WORLD, (double[]){0, 1, 0, 1, 0, 1}, 1e-5, &g),
          "100001 x 100001 x 100001");
}

TEST(a_fitted_grid_leaves_half_the_longest_side_all_round) {
  IbsBody bodies[2];
  IbsKernel kernel;
  IbsGrid3D g;
  IbsGrid flat;
  OK(IbsKernelCreate(WORLD, "roma", &kernel));
  for (int b = 0; b < 2; b++) OK(IbsBodyCreate(WORLD, "sphere:0.5", &bodies[b]));
  OK(IbsBodyPlaceInSpace(bodies[1], 1, 0, (double[]){0, 0, 1}, (double[]){0, 0, 2}));
  OK(IbsGridFit3D(WORLD, 2, bodies, kernel, 0.25, &g));
  assert_true(g.nx == 17 && g.ny == 17 && g.nz == 25 && g.x0 == -2 && g.y0 == -2 && g.z0 == -2);
  REFUSED(IbsGridFit(WORLD, 2, bodies, kernel, 0.25, &flat), "3-D, but the grid is 2-D");
  for (int b = 0; b < 2; b++) OK(IbsBodyDestroy(&bodies[b]));
  OK(IbsKernelDestroy(&kernel));
}

TEST(operators_refuse_what_does_not_suit_their_dimension) {
  IbsOperators operators = create("roma", &grid), refused;
  IbsGrid3D low = grid;
  low.nz = 12;
  REFUSED(IbsOperatorsCreate3D(WORLD, &low, operators->kernel, operators->surface, &refused),
          "outside the domain -1,1.2,-0.5,0.8,2,3.1");
  REFUSED(IbsOperatorsCreate(WORLD, &operators->info.grid, operators->kernel, operators->surface,
                             &refused),
          "3-D, but the grid is 2-D");
  REFUSED(IbsOperatorsSetOwnSide(operators, PETSC_TRUE), "only curves");
  OK(IbsOperatorsDestroy(&operators));
}

MAIN(T(the_laplacian_is_its_sparse_matrix_and_its_inverse_undoes_it),
     T(the_table_of_eight_images_gives_the_entries_of_a),
     T(the_split_of_the_modes_gives_a_triangle_of_e_times_the_inverse),
     T(a_grid_covers_a_box_or_names_the_spacing_that_would),
     T(a_fitted_grid_leaves_half_the_longest_side_all_round),
     T(operators_refuse_what_does_not_suit_their_dimension))
