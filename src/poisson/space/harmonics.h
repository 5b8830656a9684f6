/* Series of solid harmonics. For |y| < |x|, the addition theorem is
 *
 *   1 / |x - y| = Re sum over 0 <= m <= n of g_nm conj(T_nm(y)) T_nm(x) / |x|^(2n + 1),
 *
 * where T_nm is r^n P_n^m(cos theta) exp(i m phi), scaled so that its highest power of z is monic.
 * So the potential of charges in the unit ball is a polynomial at x / |x|^2, divided by |x|. If the
 * charges are on the unit sphere, the same polynomial at x is their potential inside it. */
#ifndef IBS_SRC_HARMONICS_H
#define IBS_SRC_HARMONICS_H

#include "base/base.h"

enum { IBS_HARMONIC_LANES = 8 };

/* The terms of eight orders m that have the same n - m, which are summed side by side. A series is
 * an array of these: all the rows of m = 0 to 7, then those of m = 8 to 15, and so on. */
typedef struct {
  double cosine[IBS_HARMONIC_LANES], sine[IBS_HARMONIC_LANES];
} IbsHarmonicRow;

/* The constants of every series up to a degree, in the same rows. */
typedef struct {
  int degree, rows;
  double (*recurrence)[IBS_HARMONIC_LANES]; /* b, in T_(n+1)m = z T_nm - b r^2 T_(n-1)m */
  double (*weight)[IBS_HARMONIC_LANES];     /* g_nm, or 0 past the degree */
} IbsHarmonics;

PetscErrorCode ibs_harmonics_create(int degree, IbsHarmonics *harmonics);
PetscErrorCode ibs_harmonics_destroy(IbsHarmonics *harmonics);

/* Adds to a series the terms of a charge at y. */
void ibs_harmonics_add(const IbsHarmonics *harmonics, double charge, const double y[3],
                       IbsHarmonicRow *series);

/* The polynomial at x, with at least its terms up to `degree`. */
double ibs_harmonics_sum(const IbsHarmonics *harmonics, const IbsHarmonicRow *series, int degree,
                         const double x[3]);

/* A bound on the sum of the terms of degree n, in the unit ball. */
double ibs_harmonics_bound(const IbsHarmonics *harmonics, const IbsHarmonicRow *series, int n);

#endif
