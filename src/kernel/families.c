/* The named kernels. To add one, write its phi(r) for r >= 0 and give it a row in the table. */
#include "kernel/designed.h"
#include "kernel/kernel.h"

#define EVEN_ODD (1U << IBS_MOMENT_EVEN_ODD)
#define SQUARES (1U << IBS_MOMENT_SQUARES)

static double hat(const IbsShape *shape, double r) {
  return shape->radius - r;
}

static double roma(PETSC_UNUSED const IbsShape *shape, double r) {
  if (r <= 0.5) return (1 + sqrt(1 - 3 * r * r)) / 3;
  return fmax(0, 5 - 3 * r - sqrt(1 - 3 * (1 - r) * (1 - r))) / 6;
}

static double cosine(PETSC_UNUSED const IbsShape *shape, double r) {
  return (1 + cos(M_PI * r / 2)) / 4;
}

static double peskin(PETSC_UNUSED const IbsShape *shape, double r) {
  if (r <= 1) return (3 - 2 * r + sqrt(1 + 4 * r * (1 - r))) / 8;
  return fmax(0, 5 - 2 * r - sqrt(1 + 4 * (r - 1) * (2 - r))) / 8;
}

static double m4prime(PETSC_UNUSED const IbsShape *shape, double r) {
  return r <= 1 ? 1 - r * r * (5 - 3 * r) / 2 : (2 - r) * (2 - r) * (1 - r) / 2;
}

static double gauss(const IbsShape *shape, double r) {
  const double sigma = shape->parameter;
  return exp(-r * r / (2 * sigma * sigma)) / (sigma * sqrt(2 * M_PI));
}

/* sqrt(18) / pi: aliasing, of size exp(-2 pi^2 sigma^2) = exp(-36), is just down to round-off. */
#define PAPER_SIGMA 1.3504744742356592

static void configure_gauss(IbsShape *shape) {
  shape->radius = shape->parameter * sqrt(-2 * log(IBS_NEGLIGIBLE));
  shape->order = shape->parameter >= PAPER_SIGMA ? 4 : 0;
}

static double semicircle(const IbsShape *shape, double r) {
  const double z = r / shape->radius;
  return exp(2.3 * shape->parameter * (sqrt((1 - z) * (1 + z)) - 1));
}

static void configure_semicircle(IbsShape *shape) {
  shape->radius = shape->parameter / 2;
}

/* The Cox-de Boor recurrence, whose terms are all positive. */
double ibs_bspline(int width, double r) {
  const double x = width / 2.0 - fabs(r);
  if (x <= 0) return width == 1 && x == 0 ? 0.5 : 0;
  const int cell = (int)x;
  const double t = x - cell;
  double value[IBS_WIDEST_SPLINE] = {1}; /* value[i] is the spline of width n at t + i */
  for (int n = 2; n <= width; n++)
    for (int i = PetscMin(n - 1, cell); i >= 0; i--)
      value[i] = ((t + i) * value[i] + (i ? (n - t - i) * value[i - 1] : 0)) / (n - 1);
  return value[cell];
}

static double bspline(const IbsShape *shape, double r) {
  return ibs_bspline((int)shape->parameter, r);
}

static void configure_bspline(IbsShape *shape) {
  shape->radius = shape->parameter / 2;
  shape->smoothness = shape->parameter - 2;
  shape->order = (int)shape->parameter;
}

/* Weights on the nodes first, first + 1, ... with moments 1, 0, m2, 0 and a zero at the first
 * node; with six nodes, even and odd ones also balance. Returns the sum of their squares. */
static double bao_particular(int nodes, double first, double m2, double weight[6]) {
  static const double fourth_difference[] = {0, 1, -4, 6, -4, 1};
  double imbalance = 0, squares = 0;
  weight[0] = weight[5] = 0;
  for (int i = 1; i <= 4; i++) { /* the moments of Lagrange's cubics */
    double sum = 0, product = 1, denominator = 1;
    for (int j = 1; j <= 4; j++) {
      if (j == i) continue;
      sum += first + j;
      product *= first + j;
      denominator *= i - j;
    }
    weight[i] = -(sum * m2 + product) / denominator;
    imbalance += i % 2 ? weight[i] : -weight[i];
  }
  for (int i = 0; i < nodes; i++) {
    if (nodes == 6) weight[i] -= imbalance / 16 * fourth_difference[i];
    squares += weight[i] * weight[i];
  }
  return squares;
}

/* Bao, Kaye and Peskin's kernels, from their conditions. The linear ones leave the first node's
 * weight t free, and the sum of squares, known where t = 0, gives a quadratic for it. */
static double bao(const IbsShape *shape, double r) {
  static const double free_direction[2][6] = {{1, -4, 6, -4, 1, 0}, {1, -3, 2, 2, -3, 1}};
  const int nodes = (int)(2 * shape->radius), index = (int)(shape->radius - r);
  const double m2 = nodes == 5 ? (38 - sqrt(69)) / 60 : 59.0 / 60 - sqrt(29) / 20;
  const double *direction = free_direction[nodes - 5];
  double weight[6], a = 0, b = 0;
  const double squares = bao_particular(nodes, -shape->radius, m2, weight);
  const double c = bao_particular(nodes, -r - index, m2, weight) - squares;
  for (int i = 0; i < nodes; i++) {
    a += direction[i] * direction[i];
    b += direction[i] * weight[i];
  }
  const double t = (sqrt(b * b - a * c) - b) / a;
  return fmax(0, weight[index] + t * direction[index]);
}

const IbsFamily ibs_families[] = {
    {.pattern = "hat",
     .description = "the two-point hat",
     .shape = {.phi = hat, .radius = 1, .smoothness = 0, .order = 2}},
    {.pattern = "roma",
     .description = "three points (Roma, Peskin and Berger)",
     .shape = {.phi = roma, .radius = 1.5, .smoothness = 1, .order = 2, .conditions = SQUARES}},
    {.pattern = "cosine",
     .description = "the four-point raised cosine",
     .shape = {.phi = cosine,
               .radius = 2,
               .smoothness = 1,
               .order = 1,
               .conditions = EVEN_ODD | SQUARES}},
    {.pattern = "gauss",
     .description = "the paper's Gaussian: sigma = 1.35 cells, cut at 14",
     .shape = {.phi = gauss,
               .radius = 14,
               .smoothness = INFINITY,
               .order = 4,
               .parameter = PAPER_SIGMA}},
    {.pattern = "gauss:SIGMA",
     .description = "a Gaussian, cut at 1e-17 of its peak",
     .shape = {.phi = gauss, .smoothness = INFINITY},
     .configure = configure_gauss,
     .least = 0.25,
     .most = 8},
    {.pattern = "peskin",
     .description = "Peskin's four points",
     .shape = {.phi = peskin,
               .radius = 2,
               .smoothness = 1,
               .order = 2,
               .conditions = EVEN_ODD | SQUARES}},
    {.pattern = "bao5",
     .description = "five points (Bao, Kaye and Peskin)",
     .shape = {.phi = bao, .radius = 2.5, .smoothness = 3, .order = 4, .conditions = SQUARES}},
    {.pattern = "bao6",
     .description = "six points (Bao, Kaye and Peskin)",
     .shape =
         {.phi = bao, .radius = 3, .smoothness = 3, .order = 4, .conditions = EVEN_ODD | SQUARES}},
    {.pattern = "m4prime",
     .description = "Monaghan's interpolating cubic, with negative lobes",
     .shape = {.phi = m4prime, .radius = 2, .smoothness = 1, .order = 3}},
    {.pattern = "bspline:N",
     .description = "the B-spline of width N",
     .shape = {.phi = bspline},
     .configure = configure_bspline,
     .least = 1,
     .most = IBS_WIDEST_SPLINE,
     .whole = true},
    {.pattern = "es:WIDTH",
     .description = "the exponential of a semicircle",
     .shape = {.phi = semicircle, .smoothness = -1, .unnormalized = true},
     .configure = configure_semicircle,
     .least = 2,
     .most = 32},
    {.pattern = "designed:W",
     .description = "W cells, fitted to err least under the filter; 5 and 6 have negative lobes",
     .shape = {.phi = ibs_designed, .smoothness = 1, .order = 2},
     .configure = ibs_designed_configure,
     .least = IBS_NARROWEST_DESIGN,
     .most = IBS_WIDEST_DESIGN,
     .whole = true},
    {0},
};
