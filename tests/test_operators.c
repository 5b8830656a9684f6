#include "check.h"

#include "linalg/shell.h"

typedef struct {
  Mat mat;
  Vec x, y;
} Product;

/* y = M x, for a random x. */
static Product product(IbsOperators operators, IbsOperator which) {
  Product p;
  OK(IbsOperatorsCreateMat(operators, which, &p.mat));
  OK(MatCreateVecs(p.mat, &p.x, &p.y));
  OK(ibs_vec_random(p.x, 7));
  OK(MatMult(p.mat, p.x, p.y));
  return p;
}

static void release(Product *p) {
  OK(MatDestroy(&p->mat));
  OK(VecDestroy(&p->x));
  OK(VecDestroy(&p->y));
}

TEST(every_shell_is_adjoint_to_its_transpose) {
  for (int i = 0; every_kernel(i); i++) {
    IbsOperators operators = two_circles(every_kernel(i));
    for (IbsOperator which = IBS_OPERATOR_E; which <= IBS_OPERATOR_A; which++) {
      Product p = product(operators, which);
      double forward, backward, size;
      Vec v, w;
      OK(MatCreateVecs(p.mat, &v, &w));
      OK(ibs_vec_random(w, 8));
      OK(MatMultTranspose(p.mat, w, v));
      OK(VecDot(w, p.y, &forward));
      OK(VecDot(v, p.x, &backward));
      OK(VecNorm(p.y, NORM_1, &size));
      NEAR(every_kernel(i), forward, backward, 1e-13 * size);
      OK(VecDestroy(&v));
      OK(VecDestroy(&w));
      release(&p);
    }
    OK(IbsOperatorsDestroy(&operators));
  }
}

TEST(products_are_their_factors_in_turn) {
  static const IbsOperator chains[][5] = {
      {IBS_OPERATOR_ELINV, 2, IBS_OPERATOR_LINV, IBS_OPERATOR_E},
      {IBS_OPERATOR_EH, 2, IBS_OPERATOR_H, IBS_OPERATOR_E},
      {IBS_OPERATOR_ELINVH, 3, IBS_OPERATOR_H, IBS_OPERATOR_LINV, IBS_OPERATOR_E}};
  for (int i = 0; every_kernel(i); i++) {
    IbsOperators operators = two_circles(every_kernel(i));
    for (int c = 0; c < LENGTH(chains); c++) {
      Product whole = product(operators, chains[c][0]), last = product(operators, chains[c][2]);
      for (unsigned factor = 1; factor < chains[c][1]; factor++) {
        Product next = product(operators, chains[c][2 + factor]);
        OK(MatMult(next.mat, last.y, next.y));
        release(&last);
        last = next;
      }
      NEAR(every_kernel(i), vec_distance(last.y, whole.y), 0, 1e-13);
      release(&last);
      release(&whole);
    }
    OK(IbsOperatorsDestroy(&operators));
  }
}

/* Odd, even and prime sizes; thin grids; fewer rows than ranks; enough nodes for threads. */
TEST(the_laplacian_undoes_its_inverse) {
  static const int sizes[][2] = {{2, 2}, {3, 2}, {2, 61}, {96, 3}, {16, 17}, {41, 30}, {250, 311}};
  for (int i = 0; i < LENGTH(sizes); i++) {
    const IbsGrid grid = {sizes[i][0], sizes[i][1], 0, 0, 0.5};
    IbsOperators operators;
    IbsSurface surface;
    IbsKernel kernel;
    IbsBody body;
    OK(IbsKernelCreate(WORLD, "hat", &kernel));
    OK(IbsBodyCreate(WORLD, "circle:0.2", &body));
    OK(IbsBodyPlace(body, 1, 0, (const double[]){0.25, 0.25}));
    OK(IbsSurfaceCreate(WORLD, 1, &body, IBS_SAMPLE_COUNT, 3, &surface));
    OK(IbsOperatorsCreate(WORLD, &grid, kernel, surface, &operators));
    Product inverse = product(operators, IBS_OPERATOR_LINV),
            forward = product(operators, IBS_OPERATOR_L);
    OK(MatMult(forward.mat, inverse.y, forward.y));
    NEAR("L L^-1", vec_distance(forward.y, inverse.x), 0, 1e-12);
    release(&inverse);
    release(&forward);
    OK(IbsOperatorsDestroy(&operators));
    OK(IbsSurfaceDestroy(&surface));
    OK(IbsBodyDestroy(&body));
    OK(IbsKernelDestroy(&kernel));
  }
}

TEST(a_sine_mode_is_an_eigenvector) {
  IbsOperators operators = two_circles("hat");
  Product p = product(operators, IBS_OPERATOR_LINV);
  const double lambda = 2 * (cos(3 * M_PI / 55) + cos(2 * M_PI / 40) - 2) / (0.05 * 0.05);
  double mode[54 * 39];
  for (int j = 0; j < 39; j++)
    for (int i = 0; i < 54; i++)
      mode[j * 54 + i] = sin(3 * M_PI * (i + 1) / 55) * sin(2 * M_PI * (j + 1) / 40);
  OK(IbsVecFill(p.x, mode));
  OK(MatMult(p.mat, p.x, p.y));
  OK(VecScale(p.y, lambda));
  NEAR("mode", vec_distance(p.y, p.x), 0, 1e-13);
  release(&p);
  OK(IbsOperatorsDestroy(&operators));
}

/* Columns by solves are independent of the Green's table, and of its symmetry by construction. */
static void compare_with_columns(const char *name, IbsOperators operators, IbsOperator which) {
  const IbsOperatorsInfo *info;
  const IbsShellType *type;
  void *context;
  Mat dense;
  Product p = product(operators, which);
  double *slow, *unit, scale = 0;
  OK(IbsOperatorsGetInfo(operators, &info));
  const size_t n = (size_t)info->points->count;
  OK(PetscCalloc2(n * n, &slow, n, &unit));
  OK(ibs_dense_create(WORLD, info->points->count, info->points->count, &dense));
  OK(ibs_shell_query(p.mat, &type, &context));
  OK(type->assemble(context, dense));
  for (size_t l = 0; l < n; l++) {
    unit[l] = 1;
    OK(IbsVecFill(p.x, unit));
    OK(MatMult(p.mat, p.x, p.y));
    OK(IbsVecGather(p.y, slow + l * n));
    unit[l] = 0;
    scale = fmax(scale, fabs(slow[l * n + l]));
  }
  double *fast = unit;
  for (size_t l = 0; l < n; l++) {
    ibs_dense_get_column(dense, (PetscInt)l, fast);
    for (size_t k = 0; k < n; k++) {
      NEAR(name, fast[k], slow[l * n + k], 3e-14 * scale);
      NEAR(name, slow[l * n + k] * info->points->ds[k] / info->points->ds[l], slow[k * n + l],
           3e-14 * scale);
    }
  }
  OK(PetscFree2(slow, unit));
  OK(MatDestroy(&dense));
  release(&p);
}

static void compare_every_kernel(void) {
  for (int i = 0; every_kernel(i); i++) {
    IbsOperators operators = two_circles(every_kernel(i));
    compare_with_columns(every_kernel(i), operators, IBS_OPERATOR_A);
    compare_with_columns(every_kernel(i), operators, IBS_OPERATOR_EH);
    OK(IbsOperatorsDestroy(&operators));
  }
  for (int fine = 0; fine < 2; fine++) { /* wider than the grid; and with far pairs */
    IbsOperators operators = paper_circle("gauss", fine ? 1.0 / 160 : 0.1);
    compare_with_columns("gauss", operators, IBS_OPERATOR_A);
    OK(IbsOperatorsDestroy(&operators));
  }
}

/* The second time, several ranks divide the matrices, and so the Green's table too. */
TEST(assembled_matrices_match_solves_and_are_symmetric) {
  bool spread;
  compare_every_kernel();
  OK(PetscOptionsSetValue(NULL, "-ibs_whole_order", "16"));
  OK(ibs_dense_spreads(WORLD, 17, 17, &spread));
  if (spread) compare_every_kernel();
  OK(PetscOptionsClearValue(NULL, "-ibs_whole_order"));
}

TEST(the_filter_keeps_constants_and_the_integral) {
  for (int i = 0; every_kernel(i); i++) {
    IbsOperators operators = two_circles(every_kernel(i));
    Product p = product(operators, IBS_OPERATOR_FILTER);
    const IbsOperatorsInfo *info;
    double f[42], filtered[42], change = 0, largest;
    OK(IbsOperatorsGetInfo(operators, &info));
    const double tolerance = 1e-14 + 2 * (info->sum_defect + info->lost_weight);
    assert_true(tolerance < 2e-7);
    OK(IbsVecGather(p.x, f));
    OK(IbsVecGather(p.y, filtered));
    for (int k = 0; k < 42; k++) change += (filtered[k] - f[k]) * info->points->ds[k];
    NEAR(every_kernel(i), change, 0, tolerance);
    OK(VecNorm(p.y, NORM_INFINITY, &largest));
    assert_true(largest < 1 &&
                vec_distance(p.y, p.x) > 1e-3); /* an average, and not the identity */
    OK(VecSet(p.x, 3));
    OK(MatMult(p.mat, p.x, p.y));
    NEAR(every_kernel(i), vec_distance(p.y, p.x), 0, tolerance);
    release(&p);
    OK(IbsOperatorsDestroy(&operators));
  }
}

TEST(interpolation_is_exact_for_a_plane) {
  IbsOperators operators = two_circles("roma");
  Product p = product(operators, IBS_OPERATOR_E);
  const IbsOperatorsInfo *info;
  double plane[54 * 39], values[42];
  OK(IbsOperatorsGetInfo(operators, &info));
  for (int j = 0; j < 39; j++)
    for (int i = 0; i < 54; i++)
      plane[j * 54 + i] = 2 * (-1.15 + 0.05 * i) - 3 * (-0.95 + 0.05 * j);
  OK(IbsVecFill(p.x, plane));
  OK(MatMult(p.mat, p.x, p.y));
  OK(IbsVecGather(p.y, values));
  for (int k = 0; k < 42; k++)
    NEAR("plane", values[k], 2 * info->points->x[k] - 3 * info->points->y[k], 1e-14);
  release(&p);
  OK(IbsOperatorsDestroy(&operators));
}

TEST(the_field_meets_the_data_on_the_body) {
  IbsOperators operators = paper_circle("roma", 0.05);
  Product p = product(operators, IBS_OPERATOR_E);
  IbsPoisson poisson;
  Vec f;
  OK(IbsPoissonCreate(operators, "1", &poisson));
  OK(VecDuplicate(p.y, &f));
  OK(IbsPoissonSolve(poisson, f));
  OK(IbsPoissonComputeField(poisson, f, p.x));
  OK(MatMult(p.mat, p.x, p.y));
  OK(VecSet(f, 1));
  NEAR("psi on the body", vec_distance(p.y, f), 0, 1e-13);
  OK(VecDestroy(&f));
  OK(IbsPoissonDestroy(&poisson));
  release(&p);
  OK(IbsOperatorsDestroy(&operators));
}

/* The sum of a Gaussian's weights about a point at `cells`, by Poisson's summation formula. */
static double gaussian_sum(double sigma, double cells) {
  double sum = 1;
  for (int m = 1; m <= 4; m++)
    sum += 2 * exp(-2 * pow(M_PI * m * sigma, 2)) * cos(2 * M_PI * m * cells);
  return sum;
}

TEST(the_sum_defect_takes_in_both_axes) {
  IbsOperators operators = two_circles("gauss:0.5");
  const IbsOperatorsInfo *info;
  double defect = 0;
  OK(IbsOperatorsGetInfo(operators, &info));
  for (PetscInt k = 0; k < info->points->count; k++) {
    const double along_x = gaussian_sum(0.5, (info->points->x[k] - info->grid.x0) / info->grid.h);
    const double along_y = gaussian_sum(0.5, (info->points->y[k] - info->grid.y0) / info->grid.h);
    defect = fmax(defect, fabs(along_x * along_y - 1));
  }
  NEAR("defect", info->sum_defect, defect, 1e-14);
  OK(IbsOperatorsDestroy(&operators));
}

/* A circle of radius 0.2 is moved to each side of a wide box and of a tall one, and then past it.
 */
TEST(a_body_must_lie_inside_each_side_of_the_domain) {
  static const double boxes[][4] = {{-1, 3, -0.5, 0.5}, {-0.5, 0.5, -1, 3}};
  IbsKernel kernel;
  OK(IbsKernelCreate(WORLD, "hat", &kernel));
  for (int i = 0; i < 4 * LENGTH(boxes); i++) {
    const int side = i % 4, outward = side % 2 ? 1 : -1;
    const double *box = boxes[i / 4];
    IbsGrid grid;
    OK(IbsGridCover(WORLD, box, 0.1, &grid));
    for (int crosses = 0; crosses < 2; crosses++) {
      double centre[2] = {0, 0};
      IbsOperators operators = NULL;
      IbsSurface surface;
      IbsBody body;
      centre[side / 2] = box[side] - outward * (crosses ? 0.19 : 0.21);
      OK(IbsBodyCreate(WORLD, "circle:0.2", &body));
      OK(IbsBodyPlace(body, 1, 0, centre));
      OK(IbsSurfaceCreate(WORLD, 1, &body, IBS_SAMPLE_COUNT, 12, &surface));
      if (crosses) {
        REFUSED(IbsOperatorsCreate(WORLD, &grid, kernel, surface, &operators),
                "outside the domain");
      } else {
        OK(IbsOperatorsCreate(WORLD, &grid, kernel, surface, &operators));
      }
      OK(IbsOperatorsDestroy(&operators));
      OK(IbsSurfaceDestroy(&surface));
      OK(IbsBodyDestroy(&body));
    }
  }
  OK(IbsKernelDestroy(&kernel));
}

/* On one circle ds is even, so A is symmetric and positive, and 3 A + 2 I has the singular values
 * 3 sigma + 2. The formula that gives the entries of A knows nothing of the change. */
TEST(a_scaled_and_shifted_shell_has_its_own_spectrum) {
  IbsOperators operators = paper_circle("roma", 0.1);
  const IbsSpectrumInfo *info[2];
  IbsSpectrum spectra[2];
  for (int altered = 0; altered < 2; altered++) {
    Mat A;
    OK(IbsOperatorsCreateMat(operators, IBS_OPERATOR_A, &A));
    if (altered) {
      OK(MatScale(A, 3));
      OK(MatShift(A, 2));
    }
    OK(IbsSpectrumCreate(A, &spectra[altered]));
    OK(IbsSpectrumSolve(spectra[altered]));
    OK(IbsSpectrumGetInfo(spectra[altered], &info[altered]));
    OK(MatDestroy(&A));
  }
  assert_int_equal(info[1]->count, 31);
  for (PetscInt j = 0; j < info[1]->count; j++)
    NEAR("sigma", info[1]->sigma[j], 3 * info[0]->sigma[j] + 2, 1e-13);
  for (int i = 0; i < 2; i++) OK(IbsSpectrumDestroy(&spectra[i]));
  OK(IbsOperatorsDestroy(&operators));
}

MAIN(T(every_shell_is_adjoint_to_its_transpose), T(products_are_their_factors_in_turn),
     T(the_laplacian_undoes_its_inverse), T(a_sine_mode_is_an_eigenvector),
     T(assembled_matrices_match_solves_and_are_symmetric),
     T(the_filter_keeps_constants_and_the_integral), T(interpolation_is_exact_for_a_plane),
     T(the_field_meets_the_data_on_the_body), T(the_sum_defect_takes_in_both_axes),
     T(a_body_must_lie_inside_each_side_of_the_domain),
     T(a_scaled_and_shifted_shell_has_its_own_spectrum))
