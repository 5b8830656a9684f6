/* Take a straight row of points, ds apart along t, with a unit stress along it. Lengths are in
 * cells. A true line has the Fourier modes k = kappa n, and each gives it the velocity Re /
 * kappa^2. The points also have the modes k = kappa n + 2 pi m t / ds. Averaged over the places in
 * a cell, each of those gives them Re times
 *
 *   W(k) = phi^(k_x)^2 phi^(k_y)^2 (n . K)^2 / |K|^4,      K = 2 sin(k / 2) on each axis.
 *
 * So c = (1 / pi) times the integral over kappa > 0 of 1 / kappa^2 - sum over m of W. What depends
 * on the place in the cell comes from ripple.c. */
#include "flow/smearing.h"

#include "flow/ripple.h"

#include <gsl/gsl_interp.h>
#include <ibspec/design.h>

enum {
  PERIODS = 3,     /* of the grid's modes, past which phi^ counts as zero */
  PER_PERIOD = 64, /* samples of phi^, and of the integrand */
  SAMPLES = PERIODS * PER_PERIOD + 1,
  ALIASES = 2 /* the largest |m| */
};

static const double step = 2 * M_PI / PER_PERIOD;

/* The kernel's transform, as a spline. */
typedef struct {
  double k[2 * SAMPLES - 1], value[2 * SAMPLES - 1];
  gsl_interp *spline;
} Transform;

/* Both signs of k are kept, so that the spline is even about 0. */
static PetscErrorCode transform_create(IbsKernel kernel, Transform *t) {
  const int middle = SAMPLES - 1;
  for (int i = 0; i < SAMPLES; i++) {
    t->k[middle - i] = -i * step;
    t->k[middle + i] = i * step;
    PetscCall(IbsKernelTransform(kernel, i * step, &t->value[middle + i]));
    t->value[middle - i] = t->value[middle + i];
  }
  t->spline = gsl_interp_alloc(gsl_interp_cspline, IBS_LENGTH(t->k));
  IBS_CHECK(t->spline, PETSC_COMM_SELF, PETSC_ERR_MEM, "no memory for a spline");
  (void)gsl_interp_init(t->spline, t->k, t->value, IBS_LENGTH(t->k));
  return 0;
}

static double response(const Transform *t, const double k[2], const double normal[2]) {
  double weight = 1, along_normal = 0, square = 0;
  for (int axis = 0; axis < 2; axis++) {
    if (fabs(k[axis]) >= (SAMPLES - 1) * step) return 0;
    const double difference = 2 * sin(k[axis] / 2);
    weight *= gsl_interp_eval(t->spline, t->k, t->value, k[axis], NULL);
    along_normal += normal[axis] * difference;
    square += difference * difference;
  }
  return square > IBS_NEGLIGIBLE ? pow(weight * along_normal / square, 2) : 0;
}

/* By the midpoint rule, with the rest of the sum of 1 / kappa^2 added as an integral. */
static double smearing_of_line(const Transform *t, const double normal[2], double ds) {
  const int count = 3 * SAMPLES / 2; /* which reaches the corner of the transform's square */
  double sum = 1 / (count * step);
  for (int i = 0; i < count; i++) {
    const double kappa = (i + 0.5) * step;
    sum += step / (kappa * kappa);
    for (int m = -ALIASES; m <= ALIASES; m++) {
      const double alias = 2 * M_PI * m / ds;
      const double k[2] = {kappa * normal[0] - alias * normal[1],
                           kappa * normal[1] + alias * normal[0]};
      sum -= step * response(t, k, normal);
    }
  }
  return sum / M_PI;
}

static double mean_over_directions(const Transform *t, double ds) {
  enum { DIRECTIONS = 32 }; /* in an eighth of a turn, which the grid's symmetry repeats */
  double mean = 0;
  for (int i = 0; i < DIRECTIONS; i++) {
    const double angle = (i + 0.5) * M_PI / (4 * DIRECTIONS);
    mean += smearing_of_line(t, (double[]){cos(angle), sin(angle)}, ds) / DIRECTIONS;
  }
  return mean;
}

PetscErrorCode ibs_smearing_find_mean(IbsKernel kernel, double *mean) {
  Transform transform;
  PetscCall(transform_create(kernel, &transform));
  *mean = mean_over_directions(&transform, 1);
  gsl_interp_free(transform.spline);
  return 0;
}

/* Most points have the ds of the one before. */
PetscErrorCode ibs_smearing_find_moving(double h, IbsKernel kernel, const IbsPoints *points,
                                        double *c) {
  Transform transform;
  PetscCall(transform_create(kernel, &transform));
  for (PetscInt k = 0; k < points->count; k++) {
    const bool repeats = k > 0 && fabs(points->ds[k] / points->ds[k - 1] - 1) < 1e-9;
    c[k] = repeats ? c[k - 1] : mean_over_directions(&transform, points->ds[k] / h);
  }
  gsl_interp_free(transform.spline);
  return 0;
}

PetscErrorCode ibs_smearing_find(const IbsGrid *grid, IbsKernel kernel, const IbsPoints *points,
                                 double *c) {
  const double negligible_ripple = 3e-4; /* it changes a stress by about as much */
  Transform transform;
  double ripple;
  PetscCall(transform_create(kernel, &transform));
  for (PetscInt k = 0; k < points->count; k++)
    c[k] = smearing_of_line(&transform, (double[]){points->nx[k], points->ny[k]},
                            points->ds[k] / grid->h);
  gsl_interp_free(transform.spline);
  PetscCall(IbsKernelMeasureRipple(kernel, &ripple));
  return ripple > negligible_ripple ? ibs_ripple_add(grid, kernel, points, c) : 0;
}
