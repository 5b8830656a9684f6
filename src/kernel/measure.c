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
