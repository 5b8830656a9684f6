/* Creating a kernel from its name: a family, perhaps with a parameter, and then any smoothing. */
#include "kernel/kernel.h"

enum { MOST_PASSES = 16, LONGEST_NAME = 64 };

/* Cuts every "-sN" off the end of `name`, and returns the sum of the N. */
static long cut_passes(char *name) {
  long passes = 0;
  for (char *dash = strrchr(name, '-'); dash && dash[1] == 's'; dash = strrchr(name, '-')) {
    const char *number = dash + 2;
    const size_t digits = strspn(number, "0123456789");
    if (digits == 0 || number[digits] != '\0') break;
    passes += digits > 3 ? MOST_PASSES + 1 : strtol(number, NULL, 10);
    *dash = '\0';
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
  const int moments = PetscMin(4, shape->order + kernel->passes);
  info->conditions = shape->conditions;
  for (int m = 0; m < moments; m++) info->conditions |= 1U << (IBS_MOMENT_0 + m);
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
  if (given) {
    shape = *given;
  } else {
    PetscCall(find_shape(comm, base, &shape));
  }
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
  IBS_NOT_NULL(name);
  IBS_NOT_NULL(kernel);
  return ibs_kernel_create(comm, name, NULL, kernel);
}

PetscErrorCode IbsKernelDestroy(IbsKernel *kernel) {
  IBS_NOT_NULL(kernel);
  IbsKernel k = *kernel;
  *kernel = NULL;
  if (!k || --k->references > 0) return 0;
  PetscCall(ibs_expression_destroy(&k->shape.expression));
  PetscCall(PetscFree(k->pieces));
  PetscCall(PetscFree(k->info.name));
  return PetscFree(k);
}

PetscErrorCode IbsKernelGetFamily(PetscInt index, const char **pattern, const char **description) {
  const IbsFamily *family = ibs_families;
  IBS_NOT_NULL(pattern);
  IBS_NOT_NULL(description);
  while (family->pattern && family - ibs_families != index) family++;
  *pattern = family->pattern;
  *description = family->description;
  return 0;
}

PetscErrorCode IbsKernelGetInfo(IbsKernel kernel, const IbsKernelInfo **info) {
  IBS_NOT_NULL(kernel);
  IBS_NOT_NULL(info);
  *info = &kernel->info;
  return 0;
}
