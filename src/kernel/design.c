/* Designs a kernel by least squares.
 *
 * A kernel meets the zeroth and first moment conditions if it is the hat convolved with any even
 * function psi of unit integral. Here psi is a staircase, so the kernel is a quadratic spline, and
 * the heights of the steps are free to lower what a solve and one pass of the filter leave of
 *
 *     noise^2 + (2 k d)^2,
 *
 * averaged over the points of some rings. The second term is the error that smearing makes in a
 * wave of wavenumber k along the body. The points do not move, so this changes smoothly with the
 * heights, but for slight kinks where a negative lobe begins. */
#include "base/share.h"
#include "kernel/designed.h"
#include "kernel/ring_trial.h"

#include <gsl/gsl_multifit_nlinear.h>
#include <ibspec/design.h>

/* In cells: one wave round a large body. The noise does not fall with h and the smearing does, so
 * this sets how fine a grid the kernel is made for. */
#define WAVELENGTH 2000.0

/* The rings that a design is fitted to. Their sizes differ, so that no two meet the grid alike.
 * Most have the usual ds = h. The others count for less, and keep the fit from relying on it. */
// clang-format off
static const struct {
  int count;
  double ds, importance; /* the second multiplies the noise */
} training[] = {
  {100, 1.000, 1}, {105, 1.002, 1}, {110, 1.004, 1}, {115, 1.006, 1}, {120, 1.008, 1},
  {125, 1.010, 1}, {130, 1.012, 1}, {135, 1.014, 1}, {140, 1.016, 1}, {145, 1.018, 1},
  {103, 1.15, 0.3}, {97, 1.3, 0.3}, {91, 1.5, 0.3}, {85, 1.75, 0.3}, {79, 2, 0.3},
};
// clang-format on

enum { RINGS = IBS_LENGTH(training), MOST_ITERATIONS = 100 };

struct IbsDesign_ {
  IbsDesignInfo info;
  IbsSpline spline;
};

typedef struct {
  IbsSpline spline;
  IbsRingPlan plans[RINGS];
  IbsRingTable table;
  size_t points;            /* of all the rings */
  double *smearing, *noise; /* at the points of one */
  PetscErrorCode error;     /* of a trial, which GSL cannot pass on */
} Fit;

/* The steps of psi on one side of its centre. */
static int count_steps(const IbsSpline *spline) {
  return spline->pieces * (spline->width - 2) / 2;
}

static int count_coefficients(const IbsSpline *spline) {
  return spline->pieces * spline->width / 2 + 2;
}

static double hat(double r) {
  return fmax(0, 1 - fabs(r));
}

/* The unknown i is the share of psi's integral that lies within i + 1 steps of its centre. The last
 * share is 1. A step convolved with the hat is a row of B-splines, with the hat's own heights. */
static void set_coefficients(const gsl_vector *shares, IbsSpline *spline) {
  const int steps = count_steps(spline);
  const double pieces = spline->pieces;
  for (int j = 0; j < count_coefficients(spline); j++) {
    double within = 0;
    spline->a[j] = 0;
    for (int i = 0; i < steps; i++) {
      const double next = i + 1 < steps ? gsl_vector_get(shares, (size_t)i) : 1;
      spline->a[j] += (next - within) * (hat((j - 1 - i) / pieces) + hat((j + i) / pieces)) / 2;
      within = next;
    }
  }
}

static double spline_phi(const void *spline, double r) {
  return ibs_spline_value(spline, r);
}

/* There are two residuals for each point. */
static int find_residuals(const gsl_vector *shares, void *context, gsl_vector *residuals) {
  Fit *fit = context;
  const IbsProfile profile = {
      .phi = spline_phi, .context = &fit->spline, .reach = fit->spline.width / 2.0};
  const double k = 2 * M_PI / WAVELENGTH;
  size_t row = 0;
  set_coefficients(shares, &fit->spline);
  for (int i = 0; i < RINGS; i++) {
    fit->error = ibs_ring_trial(&fit->table, &fit->plans[i], &profile, fit->smearing, fit->noise);
    if (fit->error) return GSL_EBADFUNC;
    for (int point = 0; point < training[i].count; point++) {
      gsl_vector_set(residuals, row++, training[i].importance * fit->noise[point]);
      gsl_vector_set(residuals, row++, 2 * k * fit->smearing[point]);
    }
  }
  return GSL_SUCCESS;
}

/* The start is a bell with negative lobes, in a z that runs to 1 at the end of psi. From a plain
 * wide bell, the fit of six cells ends in a second minimum, with six times the noise. */
static void set_start(int steps, double *shares) {
  double sum = 0;
  for (int i = 0; i < steps; i++) {
    const double z = (i + 0.5) / steps;
    sum += exp(-2 * z * z) * (1 - 3 * z * z);
    shares[i] = sum;
  }
  for (int i = 0; i < steps; i++) shares[i] /= sum;
}

/* Levenberg and Marquardt's method, from the start that set_start() gives. */
static PetscErrorCode minimize(Fit *fit, PetscInt *iterations) {
  const int steps = count_steps(&fit->spline);
  gsl_multifit_nlinear_fdf problem = {
      .f = find_residuals, .n = 2 * fit->points, .p = (size_t)steps - 1, .params = fit};
  gsl_multifit_nlinear_parameters parameters = gsl_multifit_nlinear_default_parameters();
  parameters.h_df = 1e-6; /* the square root of the round-off in a residual */
  gsl_multifit_nlinear_workspace *work =
      gsl_multifit_nlinear_alloc(gsl_multifit_nlinear_trust, &parameters, problem.n, problem.p);
  IBS_CHECK(work, PETSC_COMM_SELF, PETSC_ERR_MEM, "no memory for the fit of a kernel");

  double shares[IBS_MOST_COEFFICIENTS];
  set_start(steps, shares);
  gsl_vector_view start = gsl_vector_view_array(shares, problem.p);
  int reason, status = gsl_multifit_nlinear_init(&start.vector, &problem, work);
  if (status == GSL_SUCCESS) /* until a step is as small as the error of the Jacobian */
    status = gsl_multifit_nlinear_driver(MOST_ITERATIONS, parameters.h_df, 0, 0, NULL, NULL,
                                         &reason, work);
  set_coefficients(gsl_multifit_nlinear_position(work), &fit->spline);
  *iterations = (PetscInt)gsl_multifit_nlinear_niter(work);
  gsl_multifit_nlinear_free(work);
  PetscCall(fit->error);
  IBS_CHECK(status == GSL_SUCCESS, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
            "the fit of the kernel failed (%s); its stored result is the kernel designed:%d",
            gsl_strerror(status), fit->spline.width);
  return 0;
}

/* Fills in the coefficients of a spline whose width and pieces are set. */
static PetscErrorCode fit_spline(IbsSpline *spline, PetscInt *iterations) {
  Fit fit = {.spline = *spline};
  for (int i = 0; i < RINGS; i++) {
    fit.plans[i] = ibs_ring_plan(i, training[i].count, training[i].ds);
    fit.points += (size_t)training[i].count;
  }
  PetscCall(ibs_ring_table_create(RINGS, fit.plans, spline->width / 2.0, &fit.table));
  PetscCall(PetscMalloc2(fit.points, &fit.smearing, fit.points, &fit.noise));
  const PetscErrorCode failure = minimize(&fit, iterations);
  PetscCall(PetscFree2(fit.smearing, fit.noise));
  PetscCall(PetscFree(fit.table.value));
  *spline = fit.spline;
  return failure;
}

PetscErrorCode IbsDesignCreate(MPI_Comm comm, PetscInt width, IbsDesign *design) {
  IBS_NOT_NULL(design);
  IBS_REQUIRE(width >= IBS_NARROWEST_DESIGN && width <= IBS_WIDEST_DESIGN, comm,
              "no kernel of width %ld can be designed; use %d to %d cells", (long)width,
              IBS_NARROWEST_DESIGN, IBS_WIDEST_DESIGN);
  /* This makes 8 to 16 steps. More gain little. */
  IbsSpline spline = {.width = (int)width, .pieces = width <= 4 ? 16 : 8};
  PetscInt iterations = 0;
  PetscCall(IBS_ON_FIRST_RANK(comm, fit_spline(&spline, &iterations)));
  PetscCall(IBS_SHARE(comm, &spline, 1));
  PetscCall(IBS_SHARE(comm, &iterations, 1));

  PetscCall(PetscNew(design));
  (*design)->spline = spline;
  (*design)->info = (IbsDesignInfo){.width = width,
                                    .pieces = spline.pieces,
                                    .count = count_coefficients(&spline),
                                    .a = (*design)->spline.a,
                                    .iterations = iterations};
  return 0;
}

PetscErrorCode IbsDesignDestroy(IbsDesign *design) {
  IBS_NOT_NULL(design);
  return PetscFree(*design);
}

PetscErrorCode IbsDesignGetInfo(IbsDesign design, const IbsDesignInfo **info) {
  IBS_NOT_NULL(design);
  IBS_NOT_NULL(info);
  *info = &design->info;
  return 0;
}

PetscErrorCode IbsDesignEvaluate(IbsDesign design, PetscReal r, PetscReal *phi) {
  IBS_NOT_NULL(design);
  IBS_NOT_NULL(phi);
  *phi = isnan(r) ? r : ibs_spline_value(&design->spline, r);
  return 0;
}
