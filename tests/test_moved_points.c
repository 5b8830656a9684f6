/* Operators and filters whose points are set again, against ones that are made afresh. */
#include "check.h"

#include "operators/operators.h"

enum { COUNT = 40, OPERATORS = IBS_OPERATOR_A + 1 };

static const IbsGrid grid = {.nx = 49, .ny = 41, .x0 = -1.2, .y0 = -1, .h = 0.05};

static IbsSurface surface_of(const char *shape, double degrees, double x, double y, int count) {
  IbsSurface surface;
  IbsBody body;
  OK(IbsBodyCreate(WORLD, shape, &body));
  OK(IbsBodyPlace(body, 1, degrees, (const double[]){x, y}));
  OK(IbsSurfaceCreate(WORLD, 1, &body, IBS_SAMPLE_COUNT, count, &surface));
  OK(IbsBodyDestroy(&body));
  return surface;
}

/* These two give up the surface, so that the operators alone keep it and the kernel alive. */
static IbsOperators operators_on(const char *name, IbsSurface surface) {
  IbsOperators operators;
  IbsKernel kernel;
  OK(IbsKernelCreate(WORLD, name, &kernel));
  OK(IbsOperatorsCreate(WORLD, &grid, kernel, surface, &operators));
  OK(IbsKernelDestroy(&kernel));
  OK(IbsSurfaceDestroy(&surface));
  return operators;
}

static PetscErrorCode move_to(IbsOperators operators, IbsSurface surface) {
  const PetscErrorCode refused = IbsOperatorsSetSurface(operators, surface);
  OK(IbsSurfaceDestroy(&surface));
  return refused;
}

static void require_same_products(const char *name, Mat shell, Mat fresh) {
  for (int transposed = 0; transposed < 2; transposed++) {
    PetscErrorCode (*multiply)(Mat, Vec, Vec) = transposed ? MatMultTranspose : MatMult;
    Vec x, y, expected;
    OK(transposed ? MatCreateVecs(shell, &y, &x) : MatCreateVecs(shell, &x, &y));
    OK(VecDuplicate(y, &expected));
    OK(ibs_vec_random(x, 7));
    OK(multiply(shell, x, y));
    OK(multiply(fresh, x, expected));
    NEAR(name, vec_distance(y, expected), 0, 0);
    OK(VecDestroy(&x));
    OK(VecDestroy(&y));
    OK(VecDestroy(&expected));
  }
}

/* Compares the operators, and their `shells` if they have any, with new ones on this surface. */
static void require_as_fresh(const char *name, IbsOperators operators, const Mat shells[],
                             IbsSurface surface) {
  IbsOperators fresh = operators_on(name, surface);
  const IbsOperatorsInfo *info, *expected;
  OK(IbsOperatorsGetInfo(operators, &info));
  OK(IbsOperatorsGetInfo(fresh, &expected));
  NEAR(name, info->lost_weight, expected->lost_weight, 0);
  NEAR(name, info->sum_defect, expected->sum_defect, 0);
  assert_int_equal(info->points->count, expected->points->count);
  assert_memory_equal(info->points->x, expected->points->x, info->points->count * sizeof(double));
  for (IbsOperator which = IBS_OPERATOR_E; which <= IBS_OPERATOR_A; which++) {
    Mat made, fresh_shell;
    OK(IbsOperatorsCreateMat(operators, which, &made));
    OK(IbsOperatorsCreateMat(fresh, which, &fresh_shell));
    require_same_products(name, shells ? shells[which] : made, fresh_shell);
    OK(MatDestroy(&made));
    OK(MatDestroy(&fresh_shell));
  }
  OK(IbsOperatorsDestroy(&fresh));
}

static IbsSurface circle_at(double x, int count) {
  return surface_of("circle:0.3", 0, x, 0.01, count);
}

static IbsSurface airfoil(void) {
  return surface_of("naca:2418", 25, -0.6, 0.4, COUNT);
}

TEST(shells_follow_new_points_and_outlast_a_refusal) {
  static const char *const kernels[] = {"roma", "m4prime", "gauss"};
  for (int i = 0; i < LENGTH(kernels); i++) {
    IbsOperators operators = operators_on(kernels[i], circle_at(0, COUNT));
    Mat shells[OPERATORS];
    for (IbsOperator which = IBS_OPERATOR_E; which <= IBS_OPERATOR_A; which++)
      OK(IbsOperatorsCreateMat(operators, which, &shells[which]));
    require_as_fresh(kernels[i], operators, shells, circle_at(0, COUNT)); /* fills every cache */
    OK(move_to(operators, airfoil()));
    require_as_fresh(kernels[i], operators, shells, airfoil());
    REFUSED(move_to(operators, circle_at(1, COUNT)), "outside the domain");
    REFUSED(move_to(operators, circle_at(0.89, COUNT)), "of its weight");
    REFUSED(move_to(operators, circle_at(0, COUNT + 1)), "shells were made for 40");
    OK(IbsOperatorsSetSurface(operators, operators->surface));
    REFUSED(move_to(operators, circle_at(0.89, COUNT)), "of its weight");
    require_as_fresh(kernels[i], operators, shells, airfoil());
    for (int which = 0; which < OPERATORS; which++) OK(MatDestroy(&shells[which]));
    OK(move_to(operators, circle_at(0.1, 3 * COUNT)));
    require_as_fresh(kernels[i], operators, NULL, circle_at(0.1, 3 * COUNT));
    OK(IbsOperatorsDestroy(&operators));
  }
}

TEST(a_model_problem_holds_the_points_still_until_it_is_destroyed) {
  IbsOperators operators = operators_on("roma", circle_at(0, COUNT));
  IbsPoisson poisson;
  OK(IbsPoissonCreate(operators, "1 + x", &poisson));
  REFUSED(move_to(operators, airfoil()), "destroy it first");
  require_as_fresh("roma", operators, NULL, circle_at(0, COUNT));
  OK(IbsPoissonDestroy(&poisson));
  REFUSED(IbsPoissonCreate(operators, "1 +", &poisson), "1 +");
  OK(move_to(operators, airfoil()));
  require_as_fresh("roma", operators, NULL, airfoil());
  OK(IbsOperatorsDestroy(&operators));
}

static int allocations;
static PetscErrorCode (*allocate)(size_t, PetscBool, int, const char[], const char[], void **);

static PetscErrorCode count_allocation(size_t size, PetscBool clear, int line,
                                       const char function[], const char file[], void **result) {
  allocations++;
  return allocate(size, clear, line, function, file, result);
}

static int allocations_in_move(IbsOperators operators, IbsSurface surface) {
  allocations = 0;
  allocate = PetscTrMalloc;
  PetscTrMalloc = count_allocation;
  const PetscErrorCode refused = IbsOperatorsSetSurface(operators, surface);
  PetscTrMalloc = allocate;
  OK(refused);
  OK(IbsSurfaceDestroy(&surface));
  return allocations;
}

TEST(a_body_crosses_cells_without_an_allocation) {
  IbsOperators operators = operators_on("bspline:6", circle_at(0, COUNT));
  OK(ibs_operators_need_band(operators));
  for (int step = 1; step <= 20; step++)
    assert_int_equal(allocations_in_move(operators, circle_at(0.013 * step, COUNT)), 0);
  assert_true(allocations_in_move(operators, circle_at(0, 2 * COUNT)) > 0);
  OK(IbsOperatorsDestroy(&operators));
}

static IbsFilter filter_on(const IbsPoints *p) {
  IbsFilter filter;
  IbsKernel kernel;
  OK(IbsKernelCreate(WORLD, "peskin", &kernel));
  OK(IbsFilterCreate(WORLD, kernel, (const double[]){0.01, 0}, grid.h, p->count, p->x, p->y, p->ds,
                     &filter));
  OK(IbsKernelDestroy(&kernel));
  return filter;
}

TEST(a_filter_follows_new_points_and_outlasts_a_refusal) {
  IbsSurface surfaces[] = {circle_at(0, COUNT / 2), airfoil(), circle_at(0.2, 7)};
  const IbsPoints *p;
  OK(IbsSurfaceGetPoints(surfaces[0], &p));
  IbsFilter filter = filter_on(p);
  for (int i = 1; i < LENGTH(surfaces); i++) {
    double values[COUNT], expected[COUNT];
    OK(IbsSurfaceGetPoints(surfaces[i], &p));
    IbsFilter fresh = filter_on(p);
    OK(IbsFilterSetPoints(filter, p->count, p->x, p->y, p->ds));
    REFUSED(IbsFilterSetPoints(filter, 1, (double[]){2}, (double[]){3}, (double[]){0}),
            "the point 2,3 has ds = 0");
    for (int k = 0; k < p->count; k++) values[k] = expected[k] = sin(k * k);
    OK(IbsFilterApply(filter, IBS_POINT_FORCES, 2, values, NULL));
    OK(IbsFilterApply(fresh, IBS_POINT_FORCES, 2, expected, NULL));
    assert_memory_equal(values, expected, p->count * sizeof *values);
    OK(IbsFilterDestroy(&fresh));
  }
  OK(IbsFilterDestroy(&filter));
  for (int i = 0; i < LENGTH(surfaces); i++) OK(IbsSurfaceDestroy(&surfaces[i]));
}

MAIN(T(shells_follow_new_points_and_outlast_a_refusal),
     T(a_model_problem_holds_the_points_still_until_it_is_destroyed),
     T(a_body_crosses_cells_without_an_allocation),
     T(a_filter_follows_new_points_and_outlasts_a_refusal))
