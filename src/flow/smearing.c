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
#include "kernel/fourier.h"

#include <ibspec/design.h>

enum {
  PERIODS = 3,     /* of the grid's modes, past which phi^ counts as zero */
  PER_PERIOD = 64, /* samples of the integrand */
  SAMPLES = PERIODS * PER_PERIOD + 1,
  ALIASES = 2 /* the largest |m| */
};

static const double step = 2 * M_PI / PER_PERIOD;

static double response(const IbsFourier *fourier, const double k[2], const double normal[2]) {
  double weight = 1, along_normal = 0, square = 0;
  for (int axis = 0; axis < 2; axis++) {
    weight *= ibs_fourier_at(fourier, k[axis]);
    if (weight == 0) return 0;
    const double difference = 2 * sin(k[axis] / 2);
    along_normal += normal[axis] * difference;
    square += difference * difference;
  }
  return square > IBS_NEGLIGIBLE ? pow(weight * along_normal / square, 2) : 0;
}

/* By the midpoint rule, with the rest of the sum of 1 / kappa^2 added as an integral. */
static double smearing_of_line(const IbsFourier *fourier, const double normal[2], double ds) {
  const int count = 3 * SAMPLES / 2; /* which reaches the corner of the transform's square */
  double sum = 1 / (count * step);
  for (int i = 0; i < count; i++) {
    const double kappa = (i + 0.5) * step;
    sum += step / (kappa * kappa);
    for (int m = -ALIASES; m <= ALIASES; m++) {
      const double alias = 2 * M_PI * m / ds;
      const double k[2] = {kappa * normal[0] - alias * normal[1],
                           kappa * normal[1] + alias * normal[0]};
      sum -= step * response(fourier, k, normal);
    }
  }
  return sum / M_PI;
}

static double mean_over_directions(const IbsFourier *fourier, double ds) {
  enum { DIRECTIONS = 32 }; /* in an eighth of a turn, which the grid's symmetry repeats */
  double mean = 0;
  for (int i = 0; i < DIRECTIONS; i++) {
    const double angle = (i + 0.5) * M_PI / (4 * DIRECTIONS);
    mean += smearing_of_line(fourier, (double[]){cos(angle), sin(angle)}, ds) / DIRECTIONS;
  }
  return mean;
}

PetscErrorCode ibs_smearing_find_mean(IbsKernel kernel, double *mean) {
  IbsFourier fourier;
  PetscCall(ibs_fourier_create(kernel, 2 * M_PI * PERIODS, &fourier));
  *mean = mean_over_directions(&fourier, 1);
  ibs_fourier_destroy(&fourier);
  return 0;
}

/* Most points have the ds of the one before. */
PetscErrorCode ibs_smearing_find_moving(double h, IbsKernel kernel, const IbsPoints *points,
                                        double *c) {
  IbsFourier fourier;
  PetscCall(ibs_fourier_create(kernel, 2 * M_PI * PERIODS, &fourier));
  for (PetscInt k = 0; k < points->count; k++) {
    const bool repeats = k > 0 && fabs(points->ds[k] / points->ds[k - 1] - 1) < 1e-9;
    c[k] = repeats ? c[k - 1] : mean_over_directions(&fourier, points->ds[k] / h);
  }
  ibs_fourier_destroy(&fourier);
  return 0;
}

PetscErrorCode ibs_smearing_find(const IbsGrid *grid, IbsKernel kernel, const IbsPoints *points,
                                 double *c) {
  const double negligible_ripple = 3e-4; /* it changes a stress by about as much */
  IbsFourier fourier;
  double ripple;
  PetscCall(ibs_fourier_create(kernel, 2 * M_PI * PERIODS, &fourier));
  for (PetscInt k = 0; k < points->count; k++)
    c[k] = smearing_of_line(&fourier, (double[]){points->nx[k], points->ny[k]},
                            points->ds[k] / grid->h);
  ibs_fourier_destroy(&fourier);
  PetscCall(IbsKernelMeasureRipple(kernel, &ripple));
  return ripple > negligible_ripple ? ibs_ripple_add(grid, kernel, points, c) : 0;
}
