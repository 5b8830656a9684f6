/* The exact solution for a given source: the single-layer potential
 *
 *   psi(x) = c - (1 / 2 pi) * integral over the curves of f log|x - xi| ds,    or
 *   psi(x) = c + (1 / 4 pi) * integral over the surfaces of f / |x - xi| dA,
 *
 * with the c that makes its mean over the bodies 1. On a surface other than a sphere, that is the
 * mean of a few hundred samples. Any c would give an exact solution. */
#ifndef IBS_SRC_EXACT_H
#define IBS_SRC_EXACT_H

#include "poisson/layer.h"

typedef struct {
  const IbsLayerKind *kind;
  void *data;
} IbsLayer;

typedef struct {
  int *users; /* how many copies share the layers */
  PetscInt bodies;
  IbsLayer *layers;           /* one for each body */
  double constant;            /* c */
  double integral, magnitude; /* of f and of |f| */
  double error;               /* of psi, estimated, relative to 1 + its size */
  double noise; /* the typical error of psi, beyond round-off, that varies from point to point */
} IbsExact;

/* Also fills `f` at the surface's points. Destroy `exact` even if this fails. */
PetscErrorCode ibs_exact_create(MPI_Comm comm, IbsSurface surface, const char *source, double *f,
                                IbsExact *exact);

/* The same, with the layers of `like`, which must be those of this source on these bodies. */
PetscErrorCode ibs_exact_share(MPI_Comm comm, IbsSurface surface, const char *source, double *f,
                               const IbsExact *like, IbsExact *exact);
PetscErrorCode ibs_exact_destroy(IbsExact *exact);

/* psi at (x0 + i step, y, z), for 0 <= i < count. Curves ignore z. Safe in threads. */
void ibs_exact_line(const IbsExact *exact, double x0, double step, double y, double z,
                    PetscInt count, double *psi);

/* The same at one point. */
double ibs_exact_at(const IbsExact *exact, double x, double y, double z);

#endif
