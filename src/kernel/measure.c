/* What a kernel is measured by: its Fourier transform and its discrete moments. */
#include "kernel/kernel.h"

static double wave(double r, const void *wavenumber) {
  return cos(*(const double *)wavenumber * r);
}

PetscErrorCode IbsKernelTransform(IbsKernel kernel, PetscReal k, PetscReal *transform) {
  const double box = k == 0 ? 1 : sin(k / 2) / (k / 2); /* the transform of one pass of S */
  *transform = 2 * ibs_kernel_integrate(kernel, wave, &k, 0, kernel->shape.radius) *
               pow(box, kernel->passes);
  return 0;
}

/* The grid carries no wave shorter than its diagonal, so points nearer than half that are redundant
 * for any kernel. A row of points ds apart has the ripple 2 phi^(2 pi / ds). */
PetscErrorCode IbsKernelMeasureSpacing(IbsKernel kernel, PetscReal limits[2]) {
  enum { STEPS = 20 }; /* to a cell */
  limits[0] = limits[1] = 0.7;
  for (int step = 14; step < 64 * STEPS; step++) {
    const double ds = (double)step / STEPS;
    double between[2], ripple; /* at two wavenumbers, since one may be a zero */
    for (int i = 0; i < 2; i++)
      PetscCall(IbsKernelTransform(kernel, (1 + 0.1 * i) * M_PI / ds, &between[i]));
    PetscCall(IbsKernelTransform(kernel, 2 * M_PI / ds, &ripple));
    if (2 * ripple > 0.25) break;
    if (hypot(between[0], between[1]) < 1e-5) limits[0] = ds;
    limits[1] = ds;
  }
  return 0;
}

static double sum_over_nodes(IbsKernel kernel, IbsMoment moment, double position) {
  const int reach = (int)ceil(kernel->info.width / 2);
  double sum = 0;
  for (int i = -reach; i <= reach + 1; i++) {
    const double r = i - position, phi = ibs_kernel_value(kernel, r);
    if (moment == IBS_MOMENT_SQUARES) {
      sum += phi * phi;
    } else if (moment == IBS_MOMENT_EVEN_ODD) {
      sum += i % 2 ? -phi : phi;
    } else {
      sum += pow(r, moment - IBS_MOMENT_0) * phi;
    }
  }
  return sum;
}

PetscErrorCode IbsKernelMeasureDefect(IbsKernel kernel, IbsMoment moment, PetscReal *defect) {
  enum { POSITIONS = 128 }; /* over half a cell, since phi is even */
  double least = INFINITY, most = -INFINITY;
  for (int p = 0; p <= POSITIONS; p++) {
    const double sum = sum_over_nodes(kernel, moment, 0.5 * p / POSITIONS);
    least = fmin(least, sum);
    most = fmax(most, sum);
  }
  const bool any_constant = moment == IBS_MOMENT_2 || moment == IBS_MOMENT_SQUARES;
  const double target = any_constant ? (least + most) / 2 : moment == IBS_MOMENT_0;
  *defect = fmax(fabs(most - target), fabs(least - target));
  return 0;
}
