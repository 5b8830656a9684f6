/* The spectral law, after Weyl and Szego: an operator that is locally a convolution has as many
 * eigenvalues above any level as its symbol S has waves above it. Each point brings one wave's
 * worth of wavenumbers, with its own direction and spacing: those up to pi / ds on a curve, and a
 * square of area 4 pi^2 / ds on a surface, where ds is an area. In cells,
 *
 *   sigma = h^2 sqrt(S / ds) for E L^-1, with p = 2,      sigma = h S for E L^-1 H, with p = 1. */
#include "base/share.h"
#include "operators/operators.h"
#include "operators/sheet.h"

#include <gsl/gsl_sort_double.h>
#include <ibspec/law.h>

struct IbsLaw_ {
  IbsLawInfo info;
  double *sigma;
  PetscInt bodies;
  int dimension; /* of the bodies themselves: 1 for curves, and 2 for surfaces */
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

/* Term i of a sequence that spreads evenly over (0, 1). The roots of different primes give
 * sequences that do not follow one another. */
static double evenly(size_t i, double irrational) {
  return fmod(irrational * (double)i, 1);
}

/* The wavenumbers rise evenly with i, and steps of the golden ratio deal them out to the points, so
 * that any band of them is spread evenly over the bodies. */
static PetscInt point_of_wave(const IbsPoints *points, size_t i) {
  return (PetscInt)(evenly(i, (sqrt(5) - 1) / 2) * points->count);
}

/* Sample i of each level, as an eigenvalue of E (-L)^-2 E^T or of E (-L)^-1 H. */
static void keep(double *const levels[IBS_SYMBOL_LEVELS], size_t i, int inverses, double ds,
                 const double value[IBS_SYMBOL_LEVELS]) {
  for (int level = 0; level < IBS_SYMBOL_LEVELS; level++)
    levels[level][i] = inverses == 2 ? value[level] / ds : value[level];
}

/* Fills each level with `count` eigenvalues of the symbol, in cells. */
static PetscErrorCode sample_curves(IbsOperators operators, int inverses, size_t count,
                                    double *const levels[IBS_SYMBOL_LEVELS]) {
  const IbsPoints *points = operators->info.points;
  IbsSymbol *symbol;
  PetscCall(ibs_symbol_create(operators->kernel, inverses, &symbol));
  for (size_t i = 0; i < count; i++) {
    const PetscInt k = point_of_wave(points, i);
    const double nx = fabs(points->nx[k]), ny = fabs(points->ny[k]);
    const double spacing = spacing_at(points, k) / operators->info.grid.h;
    const IbsWave wave = {.angle = atan2(fmin(nx, ny), fmax(nx, ny)),
                          .spacing = spacing,
                          .wavenumber = ((double)i + 0.5) / (double)count * M_PI / spacing};
    double value[IBS_SYMBOL_LEVELS];
    ibs_symbol_evaluate(symbol, wave, value);
    keep(levels, i, inverses, spacing, value);
  }
  return PetscFree(symbol);
}

/* The same on surfaces. Their points keep to no one lattice, so the model's is turned every way. */
static PetscErrorCode sample_surfaces(IbsOperators operators, int inverses, size_t count,
                                      double *const levels[IBS_SYMBOL_LEVELS]) {
  const IbsPoints *points = operators->info.points;
  IbsSheetSymbol *symbol;
  PetscCall(ibs_sheet_create(operators->kernel, inverses, &symbol));
#pragma omp parallel for
  for (size_t i = 0; i < count; i++) {
    const PetscInt k = point_of_wave(points, i);
    const double area = points->ds[k] / pow(operators->info.grid.h, 2);
    const IbsSheetWave wave = {.normal = {points->nx[k], points->ny[k], points->nz[k]},
                               .area = area,
                               .rank = ((double)i + 0.5) / (double)count,
                               .heading = evenly(i, sqrt(2)),
                               .twist = evenly(i, sqrt(3))};
    double value[IBS_SYMBOL_LEVELS];
    ibs_sheet_evaluate(symbol, &wave, value);
    keep(levels, i, inverses, area, value);
  }
  return PetscFree(symbol);
}

/* How many samples a singular value gets; it is odd. On a surface, a sample takes an integral for
 * each alias, and those are as many as the cells in a point's area. */
static size_t choose_share(IbsOperators operators) {
  enum { LEAST_SAMPLES = 1 << 14, LEAST_SHARE = 15 };
  const IbsPoints *points = operators->info.points;
  double cells = 0;
  if (!points->z) return (size_t)PetscMax(LEAST_SHARE, LEAST_SAMPLES / points->count) | 1U;
  for (PetscInt k = 0; k < points->count; k++)
    cells += fmax(1, points->ds[k] / pow(operators->info.grid.h, 2));
  return (size_t)(LEAST_SAMPLES / cells) | 1U;
}

/* The symbol is sampled many times for each singular value, which is the middle one of its share.
 */
static PetscErrorCode predict(IbsOperators operators, int inverses, IbsLaw law) {
  IbsLawInfo *info = &law->info;
  const size_t share = choose_share(operators), count = share * (size_t)info->count;
  const double h = operators->info.grid.h;
  double *power, *resolved, *whole;
  PetscCall(PetscMalloc3(count, &power, count, &resolved, count, &whole));
  double *const levels[IBS_SYMBOL_LEVELS] = {power, resolved, whole};
  PetscCall(law->dimension == 2 ? sample_surfaces(operators, inverses, count, levels)
                                : sample_curves(operators, inverses, count, levels));
#pragma omp parallel for
  for (int level = 0; level < IBS_SYMBOL_LEVELS; level++) gsl_sort(levels[level], 1, count);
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
  const int dimension = (int)points->dimension - 1;
  const double power = (inverses == 2 ? -1.5 : -1) / dimension; /* j grows as k^dimension */
  double *sigma;
  PetscCall(PetscMalloc1(points->count, &sigma));
  PetscCall(PetscNew(law));
  IbsLawInfo *info = &(*law)->info;
  **law = (struct IbsLaw_){.info = {.count = points->count, .sigma = sigma, .power = power},
                           .sigma = sigma,
                           .bodies = points->bodies,
                           .dimension = dimension};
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

/* The first few waves on each body feel the box. And a closed body's values come in pairs, or on a
 * sphere in groups of 2 l + 1, whose steps would set the slope of a window shorter than an octave
 * of the wavenumber. */
static PetscErrorCode fit_rate(IbsLaw law, PetscInt count, const double *sigma, IbsLawFit *fit) {
  enum { FIRST_OF_A_BODY = 10 };
  const PetscInt first = FIRST_OF_A_BODY * law->bodies, last = PetscMin(count, law->info.roll_off);
  double *j;
  if (last < (law->dimension == 2 ? 4 : 2) * first) return 0;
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
