/* What a kernel is measured by: the spacings of points that suit it, and its discrete moments. */
#include "kernel/kernel.h"

/* Round-off in a formula that ends at zero is not a lobe. */
static bool has_negative_lobes(IbsKernel kernel) {
  enum { SAMPLES = 256 };
  for (int i = 0; i < SAMPLES; i++)
    if (ibs_kernel_value(kernel, kernel->info.reach * i / SAMPLES) < -1e-12) return true;
  return false;
}

/* With phi^ the kernel's transform, a row of points ds apart spreads a constant with the ripple
 * 2 phi^(2 pi / ds), which bounds ds above. The shortest wave along the row has the wavenumber
 * pi / ds, and the grid sees it through phi^ there, which bounds ds below. The grid itself carries
 * no wave shorter than its diagonal, so points nearer than half that are redundant for any kernel.
 */
PetscErrorCode IbsKernelMeasureSpacing(IbsKernel kernel, PetscReal limits[2]) {
  enum {
    STEPS = 20,
    FIRST_STEP = 14,
    MOST_CELLS = 64
  }; /* the search goes from 0.7 cells by 0.05 */
  const double most_ripple = 0.25, least_seen = 1e-5;
  IBS_NOT_NULL(kernel);
  IBS_NOT_NULL(limits);
  limits[0] = limits[1] = (double)FIRST_STEP / STEPS;
  for (int step = FIRST_STEP; step < MOST_CELLS * STEPS; step++) {
    const double ds = (double)step / STEPS;
    double seen[2], ripple; /* the first at two wavenumbers, since one may be a zero */
    for (int i = 0; i < 2; i++)
      PetscCall(IbsKernelTransform(kernel, (1 + 0.1 * i) * M_PI / ds, &seen[i]));
    PetscCall(IbsKernelTransform(kernel, 2 * M_PI / ds, &ripple));
    if (2 * ripple > most_ripple) break;
    if (hypot(seen[0], seen[1]) < least_seen) limits[0] = ds;
    limits[1] = ds;
  }
  /* A solve magnifies the waves that phi hardly sees, and a filter made of phi then removes them.
   * One made of |phi| does not. With designed:5 they show once the points are nearer than this. */
  if (has_negative_lobes(kernel)) limits[0] = fmax(limits[0], fmin(0.95, limits[1]));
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
  IBS_NOT_NULL(kernel);
  IBS_NOT_NULL(defect);
  IBS_REQUIRE((unsigned)moment <= IBS_MOMENT_SQUARES, PETSC_COMM_SELF,
              "unknown moment %d; use a value of IbsMoment", (int)moment);
  for (int p = 0; p <= POSITIONS; p++) {
    const double sum = sum_over_nodes(kernel, moment, 0.5 * p / POSITIONS);
    least = fmin(least, sum);
    most = fmax(most, sum);
  }
  double target = moment == IBS_MOMENT_0 ? 1 : 0;
  if (moment == IBS_MOMENT_2 || moment == IBS_MOMENT_SQUARES)
    target = (least + most) / 2; /* any constant */
  *defect = fmax(fabs(most - target), fabs(least - target));
  return 0;
}
