/* Meshes of triangles, and the mending of them. */
#ifndef IBS_SRC_SOLID_MESH_H
#define IBS_SRC_SOLID_MESH_H

#include "base/base.h"
#include "geometry/solid/vector.h"

#include <ibspec/body.h>

enum { IBS_MOST_TRIANGLES = 1 << 24, IBS_MOST_VERTICES = 3 * IBS_MOST_TRIANGLES };

/* No coordinate may reach this, so that products of a few of them cannot overflow. */
#define IBS_MESH_FARTHEST 1e29

typedef struct {
  PetscInt vertices, triangles;
  double (*vertex)[3];
  PetscInt (*triangle)[3];
} IbsMesh;

static inline const double *ibs_mesh_corner(const IbsMesh *mesh, PetscInt triangle, int corner) {
  return mesh->vertex[mesh->triangle[triangle][corner]];
}

/* Returns the area of a triangle, and gives its unit normal. */
static inline double ibs_mesh_facet(const IbsMesh *mesh, PetscInt t, double normal[3]) {
  return ibs_triangle_area(ibs_mesh_corner(mesh, t, 0), ibs_mesh_corner(mesh, t, 1),
                           ibs_mesh_corner(mesh, t, 2), normal);
}

double ibs_mesh_area(const IbsMesh *mesh);
PetscErrorCode ibs_mesh_destroy(IbsMesh *mesh);

/* Joins vertices that coincide, drops the triangles that repeat or have no area and the vertices
 * that none uses, and orients the rest. What stays keeps its order. The area must be positive. */
PetscErrorCode ibs_mesh_mend(IbsMesh *mesh, IbsMending *mending);

/* Turns the triangles of each part to face one way: outward if it is closed, or else as most of
 * its area does. Counts the parts, the flipped triangles, and the open and branch edges. */
PetscErrorCode ibs_mesh_orient(IbsMesh *mesh, IbsMending *mending);

#endif
