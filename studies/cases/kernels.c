#include "cases/kernels.h"

#include "output/figure.h"

const Option kernel_options[] = {
    {.name = "kernel",
     .placeholder = "LIST",
     .fallback = "hat,roma,cosine,gauss",
     .fallback_3d = "hat,roma,bspline:6",
     .help = "delta kernels, from those below"},
    {.name = "define-kernel",
     .placeholder = "NAME:RADIUS:EXPR",
     .help = "your own, a formula in r for 0 <= r <= RADIUS, such as 'tent:2:(2-r)/4'; repeatable",
     .repeatable = true},
    {0}};

typedef struct {
  const char *name, *formula;
  double radius;
} Definition;

/* Whether `name` is `base`, perhaps smoothed. */
static bool is_based_on(const char *name, const char *base) {
  if (strncmp(name, base, strlen(base)) != 0) return false;
  name += strlen(base);
  while (strncmp(name, "-s", 2) == 0 && strspn(name + 2, "0123456789"))
    name += 2 + strspn(name + 2, "0123456789");
  return !*name;
}

static PetscErrorCode parse_definition(Run *run, const char *text, Definition *d) {
  char *rest = run_format(run, "%s", text);
  const char *pattern = "", *description;
  d->name = strsep(&rest, ":");
  const char *radius = strsep(&rest, ":");
  d->formula = rest;
  REQUIRE(*d->name && rest && IbsTextToReal(radius, &d->radius),
          "--define-kernel: cannot read '%s'; write NAME:RADIUS:EXPR, as in 'tent:2:(2-r)/4'",
          text);
  REQUIRE(
      !strchr(d->name, ',') && !strchr("=+-@ ", *d->name) && strlen(d->name) <= 48,
      "--define-kernel: the name '%s' must be short, hold no comma, and not start like a formula",
      d->name);
  const char *dash = strrchr(d->name, '-');
  REQUIRE(!dash || !is_based_on(dash, ""),
          "--define-kernel: the name '%s' ends like a smoothed kernel's; choose another", d->name);
  for (PetscInt i = 0; pattern; i++) {
    PetscCall(IbsKernelGetFamily(i, &pattern, &description));
    REQUIRE(!pattern || strcmp(pattern, d->name) != 0,
            "--define-kernel: '%s' is built in; choose another name", d->name);
  }
  return 0;
}

static PetscErrorCode read_definitions(Run *run, int *count, Definition **definitions) {
  const List texts = option_repeats(run, "define-kernel");
  *count = texts.count;
  *definitions = run_allocate(run, (size_t)texts.count + 1, sizeof **definitions);
  for (int i = 0; i < texts.count; i++) {
    PetscCall(parse_definition(run, texts.item[i], &(*definitions)[i]));
    for (int j = 0; j < i; j++)
      REQUIRE(strcmp((*definitions)[i].name, (*definitions)[j].name) != 0,
              "--define-kernel: '%s' is defined twice", (*definitions)[i].name);
  }
  return 0;
}

PetscErrorCode kernel_create(Run *run, const char *name, IbsKernel *kernel) {
  const IbsKernelInfo *info;
  Definition *d;
  int count;
  PetscCall(read_definitions(run, &count, &d));
  while (d->name && !is_based_on(name, d->name)) d++;
  if (!d->name) BLAME("--kernel", IbsKernelCreate(run->comm, name, kernel));
  if (!d->name) return 0;
  BLAME("--define-kernel",
        IbsKernelCreateFromFormula(run->comm, name, d->radius, d->formula, kernel));
  PetscCall(IbsKernelGetInfo(*kernel, &info));
  if (fabs(info->integral - 1) > 1e-12)
    run_warn(run, "the integral of kernel '%s' is %.12g, not 1, so it has been normalised", d->name,
             info->integral);
  return 0;
}

PetscErrorCode kernels_read(Run *run, Kernels *kernels) {
  Definition *definitions;
  int count;
  PetscCall(option_list(run, "kernel", &kernels->names));
  PetscCall(read_definitions(run, &count, &definitions));
  if (count && !option_given(run, "kernel")) {
    kernels->names =
        (List){.count = count, .item = run_allocate(run, (size_t)count, sizeof(char *))};
    for (int i = 0; i < count; i++) kernels->names.item[i] = definitions[i].name;
    option_record_list(run, "kernel", kernels->names);
  }
  kernels->kernel = run_allocate(run, (size_t)kernels->names.count, sizeof(IbsKernel));
  kernels->style = kernel_styles(run, kernels->names);
  for (int i = 0; i < kernels->names.count; i++)
    PetscCall(kernel_create(run, kernels->names.item[i], &kernels->kernel[i]));
  for (const Definition *d = definitions; d->name; d++) {
    bool used = false;
    for (int i = 0; i < kernels->names.count; i++)
      used |= is_based_on(kernels->names.item[i], d->name);
    REQUIRE(used, "--define-kernel: '%s' is not in --kernel; add it there", d->name);
  }
  return 0;
}

PetscErrorCode kernels_destroy(Kernels *kernels) {
  for (int i = 0; i < kernels->names.count; i++) PetscCall(IbsKernelDestroy(&kernels->kernel[i]));
  return 0;
}
