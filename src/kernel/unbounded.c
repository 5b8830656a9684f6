/* The Green's function of the five-point Laplacian is, up to a constant,
 *
 *     g(i, j) = (1 / 2 pi) int_0^pi (cos(k i) exp(-s |j|) - 1) / sinh(s) dk,  cosh s = 2 - cos k.
 *
 * Each k of a Gauss rule is thus a wave across the rows that decays along them, and a convolution
 * with g is a sum over those waves. Its cost does not depend on how many nodes hold a source. */
#include "kernel/unbounded.h"

#include <complex.h>
#include <gsl/gsl_integration.h>
#include <gsl/gsl_math.h>

typedef struct {
  int size;
  const double *source;
  double *potential;
  double *amplitude, *response; /* of one wave, along a row */
  double *wave;                 /* and its shape across the rows */
} Square;

/* Adds the source's part along cos(k i - phase), convolved with weight decay^|j|. */
IBS_VECTORIZED static void add_wave(const Square *square, double k, double phase, double decay,
                                    double weight) {
  const int n = square->size;
  double *restrict amplitude = square->amplitude, *restrict response = square->response;
  for (int j = 0; j < n; j++) amplitude[j] = 0;
  const double complex turn = cexp(I * k);
  double complex phasor = cexp(-I * phase);
  for (int i = 0; i < n; i++, phasor *= turn) {
    const double wave = square->wave[i] = creal(phasor);
    for (int j = 0; j < n; j++) amplitude[j] += wave * square->source[i * n + j];
  }

  double from_left = 0, from_right = 0;
  for (int j = 0; j < n; j++) {
    from_left = decay * from_left + amplitude[j];
    response[j] = from_left;
  }
  for (int j = n - 1; j >= 0; j--) {
    response[j] += from_right;
    from_right = decay * (from_right + amplitude[j]);
  }

  for (int i = 0; i < n; i++) {
    const double wave = weight * square->wave[i];
    for (int j = 0; j < n; j++) square->potential[i * n + j] += wave * response[j];
  }
}

PetscErrorCode ibs_unbounded_solve(int size, const double *source, double *potential) {
  Square square = {.size = size, .source = source, .potential = potential};
  /* A point for each row resolves cos(k i). GSL has the powers of two tabled to round-off. */
  size_t points = 128;
  while (points < (size_t)size) points *= 2;
  gsl_integration_glfixed_table *rule = gsl_integration_glfixed_table_alloc(points);
  IBS_CHECK(rule, PETSC_COMM_SELF, PETSC_ERR_MEM, "no memory for a Gauss rule");
  PetscCall(PetscMalloc3(size, &square.amplitude, size, &square.response, size, &square.wave));
  PetscCall(PetscArrayzero(potential, size * size));

  /* Far away, g(i, j) tends to -(log r + Euler's constant + 3/2 log 2) / 2 pi. */
  double constant = (log(IBS_WALL_DISTANCE) + M_EULER + 1.5 * M_LN2) / (2 * M_PI);
  for (size_t p = 0; p < points; p++) {
    double k, dk;
    (void)gsl_integration_glfixed_point(0, M_PI, p, &k, &dk, rule);
    const double s = 2 * asinh(sin(k / 2)), weight = dk / (2 * M_PI * sinh(s));
    add_wave(&square, k, 0, exp(-s), weight);
    add_wave(&square, k, M_PI / 2, exp(-s), weight);
    constant -= weight;
  }

  double total = 0;
  for (int node = 0; node < size * size; node++) total += source[node];
  for (int node = 0; node < size * size; node++) potential[node] += constant * total;
  gsl_integration_glfixed_table_free(rule);
  return PetscFree3(square.amplitude, square.response, square.wave);
}
