/* A kernel's values and its Fourier transform. Yang's smoothing operator S averages over one cell,
 *
 *   (S phi)(r) = the integral of phi from r - 1/2 to r + 1/2,
 *
 * so S^N phi is phi convolved with the B-spline of width N: one quadrature, however large N is. */
#include "base/quadrature.h"
#include "kernel/kernel.h"

#include <gsl/gsl_chebyshev.h>

typedef struct {
  const IbsShape *shape;
  double (*weight)(double r, const void *context);
  const void *context;
} Integrand;

static double integrand(double r, void *data) {
  const Integrand *f = data;
  return f->shape->phi(f->shape, fmin(fabs(r), f->shape->radius)) * f->weight(r, f->context);
}

/* The integral of weight(r, context) times the unsmoothed shape, from a to b. The weight may have
 * kinks at a + n/2 only. */
static double integrate(IbsKernel kernel, double (*weight)(double r, const void *context),
                        const void *context, double a, double b) {
  Integrand data = {.shape = &kernel->shape, .weight = weight, .context = context};
  const gsl_function f = {.function = integrand, .params = &data};
  const double end = fmin(b, kernel->shape.radius), slack = 1e-14;
  double sum = 0, left = fmax(a, -kernel->shape.radius);
  while (left < end) { /* the named shapes have their kinks at multiples of 1/2 */
    const double shape_kink = floor(2 * (left + slack) + 1) / 2;
    const double weight_kink = a + floor(2 * (left - a + slack) + 1) / 2;
    const double right = fmin(end, fmin(shape_kink, weight_kink));
    sum += ibs_integrate(&f, left, right, DBL_EPSILON);
    left = right;
  }
  return kernel->scale * sum;
}

/* The B-spline that smooths the shape. */
typedef struct {
  int width;
  double centre;
} Window;

static double window(double r, const void *context) {
  const Window *w = context;
  return ibs_bspline(w->width, r - w->centre);
}

static double smooth(double r, void *data) {
  IbsKernel kernel = data;
  const Window w = {.width = kernel->passes, .centre = r};
  return integrate(kernel, window, &w, r - w.width / 2.0, r + w.width / 2.0);
}

enum { PIECES_A_CELL = 8, ORDER = 24 };

/* A Chebyshev series over one piece of the support. It does not converge across a kink. */
struct IbsKernelPiece {
  bool converges;
  double coefficient[ORDER + 1];
};

static gsl_cheb_series series_of(IbsKernel kernel, int piece) {
  return (gsl_cheb_series){.c = kernel->pieces[piece].coefficient,
                           .order = ORDER,
                           .a = (double)piece / PIECES_A_CELL,
                           .b = (piece + 1.0) / PIECES_A_CELL};
}

PetscErrorCode ibs_kernel_tabulate(IbsKernel kernel) {
  const int count = (int)(PIECES_A_CELL * kernel->info.width / 2) + 1;
  const double roundoff = 10 * DBL_EPSILON;
  if (kernel->passes == 0 || kernel->pieces) return 0;
  PetscCall(PetscMalloc1(count, &kernel->pieces));
  for (int piece = 0; piece < count; piece++) {
    double samples[ORDER + 1];
    gsl_cheb_series series = series_of(kernel, piece);
    series.f = samples;
    (void)gsl_cheb_init(&series, &(gsl_function){.function = smooth, .params = kernel}, series.a,
                        series.b);
    kernel->pieces[piece].converges = fabs(series.c[ORDER - 1]) + fabs(series.c[ORDER]) < roundoff;
  }
  return 0;
}

double ibs_kernel_value(IbsKernel kernel, double r) {
  r = fabs(r);
  if (r > kernel->info.width / 2) return 0;
  if (kernel->passes == 0) return kernel->scale * kernel->shape.phi(&kernel->shape, r);
  if (!kernel->pieces || !kernel->pieces[(int)(PIECES_A_CELL * r)].converges)
    return smooth(r, kernel);
  const gsl_cheb_series series = series_of(kernel, (int)(PIECES_A_CELL * r));
  return gsl_cheb_eval(&series, r);
}

PetscErrorCode IbsKernelEvaluate(IbsKernel kernel, PetscReal r, PetscReal *phi) {
  IBS_NOT_NULL(kernel);
  IBS_NOT_NULL(phi);
  *phi = isnan(r) ? r : ibs_kernel_value(kernel, r);
  return 0;
}

static double wave(double r, const void *wavenumber) {
  return cos(*(const double *)wavenumber * r);
}

PetscErrorCode IbsKernelTransform(IbsKernel kernel, PetscReal k, PetscReal *transform) {
  IBS_NOT_NULL(kernel);
  IBS_NOT_NULL(transform);
  const double box = k == 0 ? 1 : sin(k / 2) / (k / 2); /* the transform of one pass of S */
  *transform = 2 * integrate(kernel, wave, &k, 0, kernel->shape.radius) * pow(box, kernel->passes);
  return 0;
}
