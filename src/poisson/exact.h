/* The exact solution for a given source: the single-layer potential
 *
 *   psi(x) = c - (1 / 2 pi) * integral over the bodies of f log|x - xi| ds,
 *
 * with the c that makes its mean over the bodies 1. */
#ifndef IBS_SRC_EXACT_H
#define IBS_SRC_EXACT_H

#include "base/expression.h"
#include "geometry/body.h"

/* One body's share of the potential, without c. */
typedef struct {
  double integral, magnitude, error;
} IbsLayerTotals;

typedef struct {
  PetscErrorCode (*create)(IbsBody body, IbsExpression *source, void **layer,
                           IbsLayerTotals *totals);
  PetscErrorCode (*destroy)(void *layer);
  void (*add_line)(const void *layer, double x0, double step, double y, PetscInt count,
                   double *psi);
} IbsLayerKind;

extern const IbsLayerKind ibs_circle_layer, ibs_panel_layer;

typedef struct {
  const IbsLayerKind *kind;
  void *data;
} IbsLayer;

typedef struct {
  PetscInt bodies;
  IbsLayer *layers;
  double constant;
  double integral, magnitude; /* of f and of |f| */
  double error;               /* of psi, estimated, relative to 1 + its size */
} IbsExact;

/* Also fills `f` at the surface's points. Destroy `exact` even if this fails. */
PetscErrorCode ibs_exact_create(MPI_Comm comm, IbsSurface surface, const char *source, double *f,
                                IbsExact *exact);
PetscErrorCode ibs_exact_destroy(IbsExact *exact);

/* psi at (x0 + i step, y), for 0 <= i < count. Safe in threads. */
void ibs_exact_line(const IbsExact *exact, double x0, double step, double y, PetscInt count,
                    double *psi);

/* The source at arc length s of a body; refuses a value that is not finite. */
PetscErrorCode ibs_source_at(IbsExpression *source, IbsBody body, double s, double *f);

#endif
