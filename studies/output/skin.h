/* A surface in space as polygons, each of which belongs to one of its points. */
#ifndef STUDIES_SKIN_H
#define STUDIES_SKIN_H

#include "output/triple.h"

typedef struct {
  PetscInt vertices, triangles; /* 0 if there is no mesh */
  const double *vertex[3];      /* x, y and z */
  const PetscInt *triangle;     /* three vertices for each */
} Mesh;

/* A view of a surface's arrays. It has a `mesh`, or a `shape`, or neither. */
typedef struct {
  PetscInt count;            /* of the points */
  const double *position[3]; /* their x, y and z */
  const double *normal[3];   /* likewise; NULL if they are not known */
  const double *area;
  Mesh mesh; /* whose vertices or faces the points are */
  const PetscInt
      *face;  /* the point of each of its triangles; NULL if the points are the vertices */
  Mesh shape; /* on which the points are scattered */
} Solid;

typedef struct {
  PetscInt count;    /* of the polygons, which are flat and convex */
  PetscInt *first;   /* polygon p has the corners first[p] to first[p + 1] - 1 */
  PetscInt *owner;   /* its point */
  Triple *normal;    /* of each polygon */
  double *corner[3]; /* x, y and z */
  PetscInt capacity; /* of `corner` */
} Skin;

/* A mesh gives its triangles, or the thirds of them at each vertex. Points alone give their tiles,
 * with the `overlap` of tile.h. */
PetscErrorCode skin_create(const Solid *solid, double overlap, Skin *skin);

/* The triangles alone, which belong to no point. */
PetscErrorCode skin_create_bare(const Mesh *mesh, Skin *skin);
PetscErrorCode skin_destroy(Skin *skin);

static inline Triple skin_corner(const Skin *skin, PetscInt c) {
  return triple_at((const double *const *)skin->corner, c);
}

#endif
