/* The sine transform of a plane of nodes, along x and along y. */
#ifndef IBS_SRC_PLANE_H
#define IBS_SRC_PLANE_H

#include "base/base.h"

/* Holds work space for `threads` callers at a time, each of which passes its own index `thread`. */
typedef struct IbsPlaneTransform IbsPlaneTransform;

PetscErrorCode ibs_plane_transform_create(PetscInt nx, PetscInt ny, int threads,
                                          IbsPlaneTransform **transform);
PetscErrorCode ibs_plane_transform_destroy(IbsPlaneTransform **transform);

/* Takes node (i, j) at j nx + i to mode (m, n) at (m - 1) ny + n - 1. It may be in place. */
void ibs_plane_to_modes(const IbsPlaneTransform *transform, int thread, const double *nodes,
                        double *modes);

/* The way back, in place. The round trip multiplies by (nx + 1) (ny + 1) / 4. */
void ibs_plane_to_nodes(const IbsPlaneTransform *transform, int thread, double *plane);

#endif
