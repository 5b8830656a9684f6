#include "kernel/fourier.h"

/* A spline is flat at its ends, and forgets that by a factor of 3.7 at each knot. So it starts this
 * many knots below 0, where phi^ is even. */
enum { MARGIN = 16 };

/* phi^ swings no faster than cos(reach k), and the step gives that a dozen knots a period. */
PetscErrorCode ibs_fourier_create(IbsKernel kernel, double most, IbsFourier *fourier) {
  const double step = fmin(0.04, 0.5 / kernel->info.reach);
  const int count = MARGIN + (int)(most / step) + 2;
  double *k, *value;
  PetscCall(PetscMalloc2(count, &k, count, &value));
  for (int i = 0; i < count; i++) {
    k[i] = (i - MARGIN) * step;
    PetscCall(IbsKernelTransform(kernel, k[i], &value[i]));
  }
  *fourier = (IbsFourier){
      .step = step, .most = most, .spline = gsl_spline_alloc(gsl_interp_cspline, (size_t)count)};
  if (fourier->spline) (void)gsl_spline_init(fourier->spline, k, value, (size_t)count);
  PetscCall(PetscFree2(k, value));
  IBS_CHECK(fourier->spline, PETSC_COMM_SELF, PETSC_ERR_MEM, "no memory for a spline");
  return 0;
}

void ibs_fourier_destroy(IbsFourier *fourier) {
  gsl_spline_free(fourier->spline);
}

double ibs_fourier_at(const IbsFourier *fourier, double k) {
  if (fabs(k) >= fourier->most) return 0;
  gsl_interp_accel knot = {.cache =
                               MARGIN + (size_t)(fabs(k) / fourier->step)}; /* spares a search */
  return gsl_spline_eval(fourier->spline, fabs(k), &knot);
}
