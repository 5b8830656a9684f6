/* A kernel's ripple, smearing and noise. All come from d = b - A 1, which is what the exact source
 * leaves of the discrete equation. */
#include "kernel/kernel.h"
#include "kernel/ring_trial.h"

#include <gsl/gsl_statistics_double.h>
#include <ibspec/design.h>

/* The points of the model problem's circle at h = 1/80. */
enum { POINTS = 251 };

static double kernel_phi(const void *kernel, double r) {
  return ibs_kernel_value((IbsKernel)kernel, r);
}

static IbsProfile profile_of(IbsKernel kernel) {
  return (IbsProfile){.phi = kernel_phi, .context = kernel, .reach = kernel->info.reach};
}

/* Finds d by one solve on the grid, which is quick however wide the kernel is. */
static PetscErrorCode find_defect(const IbsRingPlan *plan, const IbsProfile *profile,
                                  double d[POINTS]) {
  double ones[POINTS], *source, *potential;
  IbsRing ring;
  PetscCall(ibs_ring_create(plan, profile, &ring));
  PetscCall(PetscMalloc2(ring.size * ring.size, &source, ring.size * ring.size, &potential));
  for (int point = 0; point < POINTS; point++) ones[point] = 1;
  ibs_ring_spread(&ring, ones, source);
  PetscCall(ibs_unbounded_solve(ring.size, source, potential));
  ibs_ring_interpolate(&ring, potential, d);
  for (int point = 0; point < POINTS; point++) d[point] = ibs_ring_datum(&ring, point) - d[point];
  PetscCall(PetscFree2(source, potential));
  return ibs_ring_destroy(&ring);
}

/* As the ring's centre moves over a cell, each point visits every place and keeps its direction.
 * The centres are Fibonacci's lattice, which tells every wave of d over a cell from a constant, up
 * to the wavevector 2 pi (2, 3). */
PetscErrorCode IbsKernelMeasureRipple(IbsKernel kernel, PetscReal *ripple) {
  enum { PLACES = 13, STRIDE = 8 };
  IBS_NOT_NULL(kernel);
  IBS_NOT_NULL(ripple);
  const IbsProfile profile = profile_of(kernel);
  double d[PLACES * POINTS], variance = 0;
  for (int place = 0; place < PLACES; place++) {
    IbsRingPlan plan = ibs_ring_plan(0, POINTS, 1);
    plan.centre[0] = (place + 0.5) / PLACES;
    plan.centre[1] = (place * STRIDE % PLACES + 0.5) / PLACES;
    PetscCall(find_defect(&plan, &profile, d + place * POINTS));
  }
  for (int point = 0; point < POINTS; point++)
    variance += gsl_stats_tss(d + point, POINTS, PLACES) / (PLACES * POINTS);
  *ripple = sqrt(variance);
  return 0;
}

PetscErrorCode IbsKernelMeasureErrors(IbsKernel kernel, PetscReal *smearing, PetscReal *noise) {
  enum { RINGS = 8, FIRST_PLAN = 100 }; /* well past the plans that designs are fitted to */
  IBS_NOT_NULL(kernel);
  IBS_NOT_NULL(smearing);
  IBS_NOT_NULL(noise);
  const IbsProfile profile = profile_of(kernel);
  IbsRingPlan plans[RINGS];
  IbsRingTable table;
  double d[RINGS * POINTS], error[RINGS * POINTS];
  size_t count = 0;
  for (int i = 0; i < RINGS; i++) plans[i] = ibs_ring_plan(FIRST_PLAN + i, POINTS - 3 * i, 1);
  PetscCall(ibs_ring_table_create(RINGS, plans, profile.reach, &table));
  for (int i = 0; i < RINGS; i++) {
    PetscCall(ibs_ring_trial(&table, &plans[i], &profile, d + count, error + count));
    count += (size_t)plans[i].count;
  }
  *smearing = gsl_stats_sd_with_fixed_mean(d, 1, count, 0);
  *noise = gsl_stats_sd_with_fixed_mean(error, 1, count, 0);
  return PetscFree(table.value);
}
