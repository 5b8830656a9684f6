/* A user's kernel. Its smoothness and the conditions that it meets are measured. */
#include "kernel/kernel.h"

/* Smoothness is measured by finite differences, on a table of the formula from 0 to the radius. */
enum {
  DIFFERENCES = 8,    /* their order */
  FINEST = 1 << 11,   /* the most steps into which they divide the radius */
  SAMPLES_A_STEP = 8, /* at how many places within a step they are taken */
};

/* A jump at the radius takes its mean value, so that a box sums to one on a node too. */
static double evaluate(const IbsShape *shape, double r) {
  return ibs_expression_evaluate(shape->expression, &r) * (r == shape->radius ? 0.5 : 1);
}

/* The largest eighth difference with the step radius / parts, from `values` at the finest step. */
static double roughness(const double *values, int parts) {
  static const double binomial[DIFFERENCES + 1] = {1, -8, 28, -56, 70, -56, 28, -8, 1};
  const int last = FINEST * SAMPLES_A_STEP, step = last / parts;
  double most = 0;
  for (int i = 0; i <= last + DIFFERENCES / 2 * step; i += step / SAMPLES_A_STEP) {
    double sum = 0;
    for (int d = 0; d <= DIFFERENCES; d++) {
      const int at = abs(i + (d - DIFFERENCES / 2) * step);
      if (at <= last) sum += binomial[d] * values[at];
    }
    most = fmax(most, fabs(sum));
  }
  return most;
}

/* A jump in derivative p makes the differences fall as step^p, so the class is p - 1. They are
 * followed down to just above round-off. Past C^6 this cannot tell a kernel from a smooth one. */
static double measure_smoothness(const double *values, double peak) {
  double power = DIFFERENCES;
  for (int parts = 16; parts < FINEST && roughness(values, 2 * parts) > 1e-11 * peak; parts *= 2)
    power = log2(roughness(values, parts) / roughness(values, 2 * parts));
  return power > DIFFERENCES - 0.6 ? INFINITY : fmax(-1, ceil(power - 0.3) - 1);
}

/* Refuses a formula that is not finite, and finds its smoothness and its peak. */
static PetscErrorCode survey(MPI_Comm comm, const char *formula, IbsShape *shape, double *peak) {
  enum { COUNT = FINEST * SAMPLES_A_STEP + 1 };
  double *values, bad = -1;
  PetscCall(PetscMalloc1(COUNT, &values));
  for (int i = COUNT - 1; i >= 0; i--) {
    const double r = shape->radius * i / (COUNT - 1);
    values[i] = evaluate(shape, r);
    *peak = fmax(*peak, fabs(values[i]));
    if (!(fabs(values[i]) < 1e100)) bad = r;
  }
  if (bad < 0) shape->smoothness = measure_smoothness(values, *peak);
  PetscCall(PetscFree(values));
  IBS_REQUIRE(bad < 0, comm,
              "'%.200s' is not finite at r = %g; mend it there, as in 'r == 0 ? 1 : sin(r)/r'",
              formula, bad);
  return 0;
}

static PetscErrorCode measure_conditions(IbsKernel k) {
  for (IbsMoment moment = IBS_MOMENT_0; moment <= IBS_MOMENT_SQUARES; moment++) {
    double defect;
    PetscCall(IbsKernelMeasureDefect(k, moment, &defect));
    if (defect < 1e-12) k->info.conditions |= 1U << moment;
  }
  return 0;
}

PetscErrorCode IbsKernelCreateFromFormula(MPI_Comm comm, const char name[], PetscReal radius,
                                          const char formula[], IbsKernel *kernel) {
  IbsShape shape = {.phi = evaluate, .radius = radius, .unnormalized = true};
  double peak = 0;
  IBS_NOT_NULL(name);
  IBS_NOT_NULL(formula);
  IBS_NOT_NULL(kernel);
  IBS_REQUIRE(radius >= 0.5 && radius <= 32, comm,
              "the radius %g is out of range; use 0.5 to 32 cells", radius);
  PetscCall(ibs_expression_create(comm, formula, (const char *[]){"r", NULL}, &shape.expression));
  PetscErrorCode refused = survey(comm, formula, &shape, &peak);
  if (!refused) refused = ibs_kernel_create(comm, name, &shape, kernel);
  if (refused) PetscCall(ibs_expression_destroy(&shape.expression));
  PetscCall(refused);
  const double integral = (*kernel)->info.integral;
  if (!(integral > fmax(1e-9 * peak, 1e-100))) PetscCall(IbsKernelDestroy(kernel));
  IBS_REQUIRE(*kernel, comm,
              "the integral of '%.200s' is %g; it must be positive, beyond round-off", formula,
              integral);
  return measure_conditions(*kernel);
}
