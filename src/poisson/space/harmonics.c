/* T_nm is (x + i y)^m times a real polynomial q in z and r^2, which is 1 for n = m and follows from
 * Legendre's recurrence. So no angle is needed, and the poles are not special. */
#include "poisson/space/harmonics.h"

#include "geometry/solid/vector.h"

#include <gsl/gsl_sf_gamma.h>

enum { LANES = IBS_HARMONIC_LANES };

/* g_nm = (2n - 1)!!^2 / ((n + m)! (n - m)!), and twice that if it stands for -m as well. */
static double weight_of(int n, int m) {
  const double odd_factorial = n > 0 ? gsl_sf_doublefact(2 * n - 1) : 1;
  return (m > 0 ? 2 : 1) * odd_factorial / gsl_sf_fact(n + m) * odd_factorial / gsl_sf_fact(n - m);
}

PetscErrorCode ibs_harmonics_create(int degree, IbsHarmonics *harmonics) {
  *harmonics = (IbsHarmonics){.degree = degree};
  for (int first = 0; first <= degree; first += LANES) harmonics->rows += degree - first + 1;
  PetscCall(
      PetscMalloc2(harmonics->rows, &harmonics->recurrence, harmonics->rows, &harmonics->weight));
  for (int first = 0, row = 0; first <= degree; first += LANES) {
    for (int k = 0; k <= degree - first; k++, row++) {
      for (int lane = 0; lane < LANES; lane++) {
        const int m = first + lane, n = m + k;
        harmonics->recurrence[row][lane] = (n * n - m * m) / (4.0 * n * n - 1);
        harmonics->weight[row][lane] = n <= degree ? weight_of(n, m) : 0;
      }
    }
  }
  return 0;
}

PetscErrorCode ibs_harmonics_destroy(IbsHarmonics *harmonics) {
  return PetscFree2(harmonics->recurrence, harmonics->weight);
}

/* power *= x + i y */
static inline void raise_power(double power[2], const double x[3]) {
  const double real = power[0] * x[0] - power[1] * x[1];
  power[1] = power[0] * x[1] + power[1] * x[0];
  power[0] = real;
}

IBS_VECTORIZED void ibs_harmonics_add(const IbsHarmonics *harmonics, double charge,
                                      const double y[3], IbsHarmonicRow *series) {
  const double z = y[2], square = ibs_dot(y, y);
  double power[2] = {charge, 0};
  for (int first = 0, row = 0; first <= harmonics->degree; first += LANES) {
    double q[LANES], before[LANES] = {0}, cosine[LANES], sine[LANES];
    for (int lane = 0; lane < LANES; lane++) {
      q[lane] = 1;
      cosine[lane] = power[0];
      sine[lane] = power[1];
      raise_power(power, y);
    }
    for (int k = 0; k <= harmonics->degree - first; k++, row++) {
      const double *b = harmonics->recurrence[row], *g = harmonics->weight[row];
#pragma omp simd
      for (int lane = 0; lane < LANES; lane++) {
        const double next = z * q[lane] - b[lane] * square * before[lane];
        series[row].cosine[lane] += g[lane] * q[lane] * cosine[lane];
        series[row].sine[lane] += g[lane] * q[lane] * sine[lane];
        before[lane] = q[lane];
        q[lane] = next;
      }
    }
  }
}

IBS_VECTORIZED double ibs_harmonics_sum(const IbsHarmonics *harmonics, const IbsHarmonicRow *series,
                                        int degree, const double x[3]) {
  const double z = x[2], square = ibs_dot(x, x);
  double power[2] = {1, 0}, sum = 0;
  for (int first = 0, top = 0; first <= degree; first += LANES) {
    double q[LANES], before[LANES] = {0}, cosine[LANES] = {0}, sine[LANES] = {0};
    for (int lane = 0; lane < LANES; lane++) q[lane] = 1;
    for (int row = top; row <= top + degree - first; row++) {
      const double *b = harmonics->recurrence[row];
#pragma omp simd
      for (int lane = 0; lane < LANES; lane++) {
        const double next = z * q[lane] - b[lane] * square * before[lane];
        cosine[lane] += q[lane] * series[row].cosine[lane];
        sine[lane] += q[lane] * series[row].sine[lane];
        before[lane] = q[lane];
        q[lane] = next;
      }
    }
    for (int lane = 0; lane < PetscMin(LANES, degree - first + 1); lane++) {
      sum += cosine[lane] * power[0] + sine[lane] * power[1];
      raise_power(power, x);
    }
    top += harmonics->degree - first + 1;
  }
  return sum;
}

/* By Cauchy's inequality, since the g_nm |T_nm|^2 of one degree sum to r^2n. */
double ibs_harmonics_bound(const IbsHarmonics *harmonics, const IbsHarmonicRow *series, int n) {
  double sum = 0;
  for (int first = 0, top = 0; first <= n; first += LANES) {
    for (int lane = 0; lane < PetscMin(LANES, n - first + 1); lane++) {
      const int row = top + n - first - lane;
      sum += (pow(series[row].cosine[lane], 2) + pow(series[row].sine[lane], 2)) /
             harmonics->weight[row][lane];
    }
    top += harmonics->degree - first + 1;
  }
  return sqrt(sum);
}
