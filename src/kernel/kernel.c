/* Kernels by name, and Yang's smoothing operator: S^N phi is phi convolved with the B-spline of
 * width N, which is one quadrature however large N is. */
#include "kernel/kernel.h"

#include "base/quadrature.h"

enum { MOST_PASSES = 16, LONGEST_NAME = 64 };

typedef struct {
  const IbsShape *shape;
  double (*weight)(double r, const void *context);
  const void *context;
} Integrand;

static double integrand(double r, void *data) {
  const Integrand *f = data;
  return f->shape->phi(f->shape, fmin(fabs(r), f->shape->radius)) * f->weight(r, f->context);
}

double ibs_kernel_integrate(IbsKernel kernel, double (*weight)(double r, const void *context),
                            const void *context, double a, double b) {
  Integrand data = {&kernel->shape, weight, context};
  const gsl_function f = {integrand, &data};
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

typedef struct {
  int width;
  double centre;
} Window;

static double window(double r, const void *context) {
  const Window *w = context;
  return ibs_bspline(w->width, r - w->centre);
}

double ibs_kernel_value(IbsKernel kernel, double r) {
  r = fabs(r);
  if (r > kernel->info.width / 2) return 0;
  if (kernel->passes == 0) return kernel->scale * kernel->shape.phi(&kernel->shape, r);
  const Window w = {kernel->passes, r};
  return ibs_kernel_integrate(kernel, window, &w, r - w.width / 2.0, r + w.width / 2.0);
}

/* Cuts every "-sN" off the end of `name`, and returns the sum of the N. */
static long cut_passes(char *name) {
  long passes = 0;
  for (char *dash; (dash = strrchr(name, '-')) && dash[1] == 's'; *dash = '\0') {
    if (!dash[2] || dash[2 + strspn(dash + 2, "0123456789")]) break;
    passes += strlen(dash + 2) > 3 ? MOST_PASSES + 1 : strtol(dash + 2, NULL, 10);
  }
  return passes;
}

static PetscErrorCode find_shape(MPI_Comm comm, const char *name, IbsShape *shape) {
  const size_t stem = strcspn(name, ":");
  const IbsFamily *family = ibs_families;
  IbsAdvice advice = {.typed = name};
  /* The comparison takes in the ':' or the end, so that gauss and gauss:SIGMA stay apart. */
  for (; family->pattern && strncmp(family->pattern, name, stem + 1) != 0; family++)
    ibs_advice_offer(&advice, family->pattern);
  IBS_REQUIRE(family->pattern, comm, "unknown kernel '%s'; %s", name, ibs_advice_text(&advice));
  *shape = family->shape;
  if (!family->configure) return 0;
  const bool valid = IbsTextToReal(name + stem + 1, &shape->parameter) &&
                     shape->parameter >= family->least && shape->parameter <= family->most &&
                     (!family->whole || shape->parameter == floor(shape->parameter));
  IBS_REQUIRE(valid, comm, "in kernel '%s', %s must be a %snumber from %g to %g", name,
              family->pattern + stem + 1, family->whole ? "whole " : "", family->least,
              family->most);
  family->configure(shape);
  return 0;
}

static void describe(IbsKernel kernel) {
  const IbsShape *shape = &kernel->shape;
  IbsKernelInfo *info = &kernel->info;
  info->width = 2 * shape->radius + kernel->passes;
  info->smoothness = shape->smoothness + kernel->passes;
  /* Each pass adds a zero to the transform at every multiple of 2 pi, and so one more moment. */
  info->conditions = shape->conditions | ((1U << PetscMin(4, shape->order + kernel->passes)) - 1);
  if (kernel->passes) info->conditions &= ~(1U << IBS_MOMENT_SQUARES);

  const double step = 1.0 / 64, threshold = IBS_NEGLIGIBLE * fabs(shape->phi(shape, 0));
  double reach = shape->radius;
  while (reach > step && fabs(shape->phi(shape, reach - step)) < threshold) reach -= step;
  info->reach = reach + kernel->passes / 2.0;
}

PetscErrorCode ibs_kernel_create(MPI_Comm comm, const char *name, const IbsShape *given,
                                 IbsKernel *kernel) {
  char base[LONGEST_NAME];
  IbsShape shape;
  IbsKernel k;
  IBS_REQUIRE(strlen(name) < sizeof base, comm, "the kernel name '%.40s...' is too long", name);
  PetscCall(PetscStrncpy(base, name, sizeof base));
  const long passes = cut_passes(base);
  IBS_REQUIRE(passes <= MOST_PASSES, comm, "kernel '%s' is smoothed too often; use -s%d at most",
              name, MOST_PASSES);
  if (given) shape = *given;
  if (!given) PetscCall(find_shape(comm, base, &shape));
  PetscCall(PetscNew(&k));
  *k = (struct IbsKernel_){.references = 1, .shape = shape, .scale = 1, .passes = (int)passes};
  PetscCall(PetscStrallocpy(name, (char **)&k->info.name));
  describe(k);
  k->info.integral = 1;
  if (shape.unnormalized) PetscCall(IbsKernelTransform(k, 0, &k->info.integral));
  k->scale = 1 / k->info.integral;
  *kernel = k;
  return 0;
}

PetscErrorCode IbsKernelCreate(MPI_Comm comm, const char name[], IbsKernel *kernel) {
  return ibs_kernel_create(comm, name, NULL, kernel);
}

PetscErrorCode IbsKernelDestroy(IbsKernel *kernel) {
  IBS_NOT_NULL(kernel);
  IbsKernel k = *kernel;
  *kernel = NULL;
  if (!k || --k->references > 0) return 0;
  PetscCall(ibs_expression_destroy(&k->shape.expression));
  PetscCall(PetscFree(k->info.name));
  return PetscFree(k);
}

PetscErrorCode IbsKernelGetFamily(PetscInt index, const char **pattern, const char **description) {
  const IbsFamily *family = ibs_families;
  while (family->pattern && family - ibs_families != index) family++;
  *pattern = family->pattern;
  *description = family->description;
  return 0;
}

PetscErrorCode IbsKernelGetInfo(IbsKernel kernel, const IbsKernelInfo **info) {
  *info = &kernel->info;
  return 0;
}

PetscErrorCode IbsKernelEvaluate(IbsKernel kernel, PetscReal r, PetscReal *phi) {
  *phi = isnan(r) ? r : ibs_kernel_value(kernel, r);
  return 0;
}
