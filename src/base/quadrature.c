/* Bisection over GSL's 21-point Gauss-Kronrod rule. GSL's own adaptive drivers report round-off
 * through a process-wide handler that aborts, and a library has no business replacing it. */
#include "base/quadrature.h"

#include <float.h>
#include <gsl/gsl_integration.h>

/* Enough to corner a jump to round-off, and to end on a function that is nowhere smooth. */
enum { DEEPEST = 50, MOST_PIECES = 4000 };

double ibs_integrate(const gsl_function *f, double a, double b, double tolerance) {
  double ends[DEEPEST] = {b}, sum = 0;
  for (int depth = 0, pieces = 0; depth >= 0; pieces++) {
    double value, error, magnitude, variation;
    gsl_integration_qk21(f, a, ends[depth], &value, &error, &magnitude, &variation);
    const double attainable = 100 * DBL_EPSILON * magnitude; /* twice GSL's floor on `error` */
    if (error > fmax(tolerance, attainable) && depth + 1 < DEEPEST && pieces < MOST_PIECES) {
      ends[depth + 1] = (a + ends[depth]) / 2;
      depth++;
    } else {
      sum += value;
      a = ends[depth--];
    }
  }
  return sum;
}
