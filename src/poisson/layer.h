/* One body's single layer: the integral over it of -(1 / 2 pi) f log|x - xi| ds if it is a curve,
 * and of f / (4 pi |x - xi|) dA if it is a surface. */
#ifndef IBS_SRC_LAYER_H
#define IBS_SRC_LAYER_H

#include "base/expression.h"
#include "geometry/body.h"

#include <complex.h>

/* Parses a formula: in x, y, s and theta for curves, and in x, y and z for surfaces. Free it with
 * ibs_expression_destroy(). */
PetscErrorCode ibs_source_create(MPI_Comm comm, PetscInt dimension, const char *formula,
                                 IbsExpression **source);

/* The source at arc length s of a curve, and at a point of a surface. They refuse a value that is
 * not finite. */
PetscErrorCode ibs_source_at(IbsExpression *source, IbsBody body, double s, double *f);
PetscErrorCode ibs_source_in_space(IbsExpression *source, IbsBody body, const double point[3],
                                   double *f);

typedef struct {
  double integral, magnitude; /* the integrals of f and of |f| over the body */
  double error;               /* of the potential, estimated */
  double noise;               /* its typical part, beyond round-off, that varies by the point */
} IbsLayerTotals;

/* About how large the potential is. On a surface, it is that of |f| spread over an equal sphere. */
static inline double ibs_layer_size(IbsBody body, const IbsLayerTotals *totals) {
  return totals->magnitude / (body->solid ? sqrt(4 * M_PI * body->info.area) : 1);
}

/* A node of a quadrature. */
typedef struct {
  double at[3], weight;
} IbsWeightedPoint;

enum { IBS_MOST_SAMPLES = 2048 };

/* One way to evaluate a layer. */
typedef struct IbsLayerKind {
  /* Sets *layer before anything can fail, so that `destroy` can always follow. */
  PetscErrorCode (*create)(IbsBody body, IbsExpression *source, void **layer,
                           IbsLayerTotals *totals);
  PetscErrorCode (*destroy)(void *layer);
  /* Adds the potential at (x0 + i step, y, z) to psi[i], for 0 <= i < count. Safe in threads. */
  void (*add_line)(const void *layer, double x0, double step, double y, double z, PetscInt count,
                   double *psi);
  /* On a surface: a rule for the potential's mean over the body. Returns its count of nodes. */
  int (*sample)(const void *layer, IbsWeightedPoint samples[IBS_MOST_SAMPLES]);
  const struct IbsLayerKind *fallback; /* if any: the kind to use for a source that is too rough */
} IbsLayerKind;

extern const IbsLayerKind ibs_circle_layer;  /* by a Fourier series */
extern const IbsLayerKind ibs_panel_layer;   /* for any curve, by panels and multipoles */
extern const IbsLayerKind ibs_sphere_layer;  /* by spherical harmonics */
extern const IbsLayerKind ibs_element_layer; /* for any surface, by elements and multipoles */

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
