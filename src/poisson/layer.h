/* One body's single layer: the integral over it of -(1 / 2 pi) f log|x - xi| ds. */
#ifndef IBS_SRC_LAYER_H
#define IBS_SRC_LAYER_H

#include "base/expression.h"
#include "geometry/body.h"

#include <complex.h>

/* Parses a formula in x, y, s and theta. Free it with ibs_expression_destroy(). */
PetscErrorCode ibs_source_create(MPI_Comm comm, const char *formula, IbsExpression **source);

/* The source at arc length s of a body. Refuses a value that is not finite. */
PetscErrorCode ibs_source_at(IbsExpression *source, IbsBody body, double s, double *f);

typedef struct {
  double integral, magnitude; /* the integrals of f and of |f| over the body */
  double error;               /* of the potential, estimated */
} IbsLayerTotals;

/* One way to evaluate a layer. */
typedef struct {
  /* Sets *layer before anything can fail, so that `destroy` can always follow. */
  PetscErrorCode (*create)(IbsBody body, IbsExpression *source, void **layer,
                           IbsLayerTotals *totals);
  PetscErrorCode (*destroy)(void *layer);
  /* Adds the potential at (x0 + i step, y, z) to psi[i], for 0 <= i < count. Safe in threads. */
  void (*add_line)(const void *layer, double x0, double step, double y, double z, PetscInt count,
                   double *psi);
} IbsLayerKind;

extern const IbsLayerKind ibs_circle_layer; /* by a Fourier series */
extern const IbsLayerKind ibs_panel_layer;  /* for any curve, by panels and multipoles */

/* The real part of the sum of series[m] z^m over 1 <= m <= terms, with z = x + i y, by Horner's
 * rule. It is written in real numbers, because C's complex product stops to check for infinities.
 */
static inline double ibs_series_sum(const double complex *series, PetscInt terms, double x,
                                    double y) {
  double real = 0, imaginary = 0;
  for (PetscInt m = terms; m >= 1; m--) {
    const double a = real + creal(series[m]), b = imaginary + cimag(series[m]);
    real = a * x - b * y;
    imaginary = a * y + b * x;
  }
  return real;
}

#endif
