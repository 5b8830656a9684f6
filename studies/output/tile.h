/* The part of a surface that one of its points stands for, where there is no mesh to say. It is
 * flat: the part of the point's tangent plane that is nearer to it than to its neighbours, as far
 * as a sharp edge or the rim of a sheet. */
#ifndef STUDIES_TILE_H
#define STUDIES_TILE_H

#include "output/triple.h"

enum { MOST_NEAREST = 20, DISC_CORNERS = 8, MOST_CORNERS = DISC_CORNERS + 2 * MOST_NEAREST + 1 };

/* The cosine of the angle between two normals, beyond which a sharp edge lies between them. */
#define SHARP_COSINE 0.7

/* A convex polygon, counter-clockwise about its normal. */
typedef struct {
  int count;
  Triple corner[MOST_CORNERS];
  Triple normal;
} Tile;

typedef struct {
  const double *const *position; /* the arrays x, y and z */
  const double *const *normal;   /* likewise */
  bool oriented;                 /* the normals all point to one side, as fitted ones do not */
  const double *area;
  PetscInt nearest, *neighbour; /* as from IbsFindNeighbours() */
  double overlap; /* how far a tile reaches past halfway to a neighbour, as a share of the way */
} Tiling;

Tile tile_around(const Tiling *tiling, PetscInt k);

#endif
