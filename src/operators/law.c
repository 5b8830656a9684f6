/* The spectral law, after Weyl and Szego: an operator that is locally a convolution has as many
 * eigenvalues above any level as its symbol S has waves above it. Each point brings one wave's
 * worth of the wavenumbers from 0 to pi / ds, with its own direction and spacing. In cells,
 *
 *   sigma = h^2 sqrt(S / ds) for E L^-1, with p = 2,      sigma = h S for E L^-1 H, with p = 1. */
#include "base/share.h"
#include "operators/operators.h"
#include "operators/symbol.h"

#include <gsl/gsl_sort_double.h>
#include <ibspec/law.h>

struct IbsLaw_ {
  IbsLawInfo info;
  double *sigma;
  PetscInt bodies;
};

/* A regime ends once the next effect has changed the symbol by this share. */
static const double noticeable = 0.2;

/* The end of an open body has half the ds of its neighbour, but is as far from it as any other. */
static double spacing_at(const IbsPoints *points, PetscInt k) {
  PetscInt b = 0;
  while (k >= points->first[b + 1]) b++;
  const bool is_end =
      !points->closed[b] && (k == points->first[b] || k == points->first[b + 1] - 1);
  return is_end ? 2 * points->ds[k] : points->ds[k];
}

/* Wave i of `count`. The wavenumbers rise evenly, and steps of the golden ratio deal them out to
 * the points, so that any band of them is spread evenly over the bodies. */
static IbsWave choose_wave(const IbsPoints *points, double h, size_t i, size_t count) {
  const double golden = (sqrt(5) - 1) / 2;
  const PetscInt k = (PetscInt)(fmod(golden * (double)i, 1) * points->count);
  const double nx = fabs(points->nx[k]), ny = fabs(points->ny[k]);
  const double spacing = spacing_at(points, k) / h;
  return (IbsWave){.angle = atan2(fmin(nx, ny), fmax(nx, ny)),
                   .spacing = spacing,
                   .wavenumber = ((double)i + 0.5) / (double)count * M_PI / spacing};
}

/* Fills each level with `count` eigenvalues of the symbol, in cells and in rising order. */
static PetscErrorCode sort_symbol(IbsOperators operators, int inverses, size_t count,
                                  double *const sorted[IBS_SYMBOL_LEVELS]) {
  IbsSymbol *symbol;
  PetscCall(ibs_symbol_create(operators->kernel, inverses, &symbol));
  for (size_t i = 0; i < count; i++) {
    const IbsWave wave = choose_wave(operators->info.points, operators->info.grid.h, i, count);
    double value[IBS_SYMBOL_LEVELS];
    ibs_symbol_evaluate(symbol, wave, value);
    for (int level = 0; level < IBS_SYMBOL_LEVELS; level++)
      sorted[level][i] = inverses == 2 ? value[level] / wave.spacing : value[level];
  }
  for (int level = 0; level < IBS_SYMBOL_LEVELS; level++) gsl_sort(sorted[level], 1, count);
  return PetscFree(symbol);
}

/* The symbol is sampled many times for each singular value, which is the middle one of its share.
 */
static PetscErrorCode predict(IbsOperators operators, int inverses, IbsLaw law) {
  enum { LEAST_SAMPLES = 1 << 14, LEAST_SHARE = 15 };
  IbsLawInfo *info = &law->info;
  const size_t share = (size_t)PetscMax(LEAST_SHARE, LEAST_SAMPLES / info->count) | 1U;
  const size_t count = share * (size_t)info->count;
  const double h = operators->info.grid.h;
  double *power, *resolved, *whole;
  PetscCall(PetscMalloc3(count, &power, count, &resolved, count, &whole));
  PetscCall(sort_symbol(operators, inverses, count, (double *[]){power, resolved, whole}));
  info->roll_off = info->aliasing = info->count;
  for (PetscInt j = 0; j < info->count; j++) {
    const size_t i = count - 1 - (size_t)j * share - share / 2;
    law->sigma[j] = inverses == 2 ? h * h * sqrt(whole[i]) : h * whole[i];
    if (fabs(whole[i] - power[i]) > noticeable * power[i])
      info->roll_off = PetscMin(info->roll_off, j);
    if (whole[i] - resolved[i] >= noticeable * whole[i])
      info->aliasing = PetscMin(info->aliasing, j);
  }
  info->roll_off = PetscMin(info->roll_off, info->aliasing);
  return PetscFree3(power, resolved, whole);
}

PetscErrorCode IbsLawCreate(IbsOperators operators, IbsOperator which, IbsLaw *law) {
  IBS_NOT_NULL(operators);
  IBS_NOT_NULL(law);
  MPI_Comm comm = operators->comm;
  IBS_REQUIRE(which == IBS_OPERATOR_ELINV || which == IBS_OPERATOR_ELINVH ||
                  which == IBS_OPERATOR_A,
              comm, "operator %d has no spectral law; use E L^-1, E L^-1 H or A", (int)which);
  const int inverses = which == IBS_OPERATOR_ELINV ? 2 : 1;
  const IbsPoints *points = operators->info.points;
  double *sigma;
  PetscCall(PetscMalloc1(points->count, &sigma));
  PetscCall(PetscNew(law));
  IbsLawInfo *info = &(*law)->info;
  **law = (struct IbsLaw_){
      .info = {.count = points->count, .sigma = sigma, .power = inverses == 2 ? -1.5 : -1},
      .sigma = sigma,
      .bodies = points->bodies};
  const PetscErrorCode failed = IBS_ON_FIRST_RANK(comm, predict(operators, inverses, *law));
  if (failed) PetscCall(IbsLawDestroy(law));
  PetscCall(failed);
  PetscCall(IBS_SHARE(comm, &info->roll_off, 1));
  PetscCall(IBS_SHARE(comm, &info->aliasing, 1));
  return IBS_SHARE(comm, sigma, points->count);
}

PetscErrorCode IbsLawDestroy(IbsLaw *law) {
  IBS_NOT_NULL(law);
  if (!*law) return 0;
  PetscCall(PetscFree((*law)->sigma));
  return PetscFree(*law);
}

PetscErrorCode IbsLawGetInfo(IbsLaw law, const IbsLawInfo **info) {
  IBS_NOT_NULL(law);
  IBS_NOT_NULL(info);
  *info = &law->info;
  return 0;
}

/* The first few waves on each body feel the box. And a closed body's values come in pairs, whose
 * steps would set the slope of a window shorter than an octave. */
static PetscErrorCode fit_rate(IbsLaw law, PetscInt count, const double *sigma, IbsLawFit *fit) {
  enum { FIRST_OF_A_BODY = 10 };
  const PetscInt first = FIRST_OF_A_BODY * law->bodies, last = PetscMin(count, law->info.roll_off);
  double *j;
  if (last < 2 * first) return 0;
  PetscCall(PetscMalloc1(last, &j));
  for (PetscInt i = 0; i < last; i++) j[i] = i + 1;
  PetscCall(IbsFitOrder(last - first + 1, j + first - 1, sigma + first - 1, &fit->rate));
  fit->first = first;
  fit->last = last;
  return PetscFree(j);
}

PetscErrorCode IbsLawCompare(IbsLaw law, PetscInt count, const PetscReal sigma[], IbsLawFit *fit) {
  enum { FIRST_COMPARED = 20 };
  IBS_NOT_NULL(law);
  IBS_NOT_NULL(sigma);
  IBS_NOT_NULL(fit);
  IBS_REQUIRE(count >= 0 && count <= law->info.count, PETSC_COMM_SELF,
              "there are %d values, and the law has %d; give those of its own operator", (int)count,
              (int)law->info.count);
  *fit = (IbsLawFit){.rate = NAN, .miss = NAN};
  for (PetscInt j = FIRST_COMPARED; j <= count && 10.0 * j <= 9.0 * law->info.count; j++)
    fit->miss = fmax(fit->miss, fabs(law->sigma[j - 1] / sigma[j - 1] - 1));
  return fit_rate(law, count, sigma, fit);
}
