/* The cells of points on a mesh. A point's cell is all of the mesh that is nearer to it than to any
 * other, through space. So two sheets that nearly touch share their cells, and do not crowd. */
#ifndef IBS_SRC_SOLID_VORONOI_H
#define IBS_SRC_SOLID_VORONOI_H

#include "geometry/solid/mesh.h"
#include "geometry/solid/tree.h"

typedef struct {
  double area;
  double moment[3]; /* of the area, about the cell's point */
} IbsCell;

/* A cell that holds some of a triangle. */
typedef struct {
  PetscInt cell, triangle;
} IbsOverlap;

typedef struct {
  const IbsMesh *mesh;
  PetscInt count;
  double (*point)[3]; /* for the caller to set */
  IbsCell *cell;
  size_t overlaps;
  IbsOverlap *overlap;
  /* The rest is private. */
  size_t capacity;          /* of `overlap` */
  IbsTree tree;             /* of the points */
  IbsNeighbour *neighbours; /* the nearest few of each point */
  PetscInt *hint;           /* for each triangle, a cell that was near it; or -1 */
  PetscInt *queue, queued;  /* the cells to try on the present triangle */
  PetscInt *tried_on;       /* for each cell, the last triangle that queued it */
} IbsVoronoi;

PetscErrorCode ibs_voronoi_create(const IbsMesh *mesh, PetscInt count, IbsVoronoi *voronoi);
PetscErrorCode ibs_voronoi_destroy(IbsVoronoi *voronoi);

/* Finds the cells and the overlaps, exactly, for the points as they now are. */
PetscErrorCode ibs_voronoi_update(IbsVoronoi *voronoi);

#endif
