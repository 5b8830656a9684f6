/* Bodies and surfaces, from the inside. */
#ifndef IBS_SRC_BODY_H
#define IBS_SRC_BODY_H

#include "base/base.h"

#include <ibspec/body.h>

enum { IBS_MOST_POINTS = 1 << 22 };

/* A smooth shape: its point z and the derivative dz, as t runs from 0 to 1. */
typedef void IbsTrace(const double parameters[3], double t, double z[2], double dz[2]);

/* Every body has a polygon. A smooth shape's has its vertices at even steps of t. */
struct IbsBody_ {
  MPI_Comm comm;
  int references;
  IbsBodyInfo info;
  IbsTrace *trace; /* or NULL */
  double parameters[3];
  PetscInt sides;
  double *own[2]; /* the vertices as created; a closed body repeats its first */
  double *arc;    /* the arc length to each, as created */
  double *placed[2];
  double pivot[2];     /* its origin, in its own coordinates */
  double scale, angle; /* counter-clockwise, in radians */
};

struct IbsSurface_ {
  int references;
  IbsPoints points;
  IbsBody *bodies;
};

/* Leaves `own` to be filled in, and then ibs_body_finish() to be called. */
PetscErrorCode ibs_body_allocate(MPI_Comm comm, PetscInt count, bool closed, IbsBody *body);
PetscErrorCode ibs_body_finish(IbsBody body);

/* The point and the unit normal at arc length s. At a vertex the normal is the mean of two. */
void ibs_body_locate(IbsBody body, double s, double point[2], double normal[2]);

bool ibs_body_is_corner(IbsBody body, PetscInt vertex);
bool ibs_body_is_circle(IbsBody body);

/* The smallest box that holds all the bodies. */
void ibs_bodies_box(PetscInt count, const IbsBody bodies[], double box[4]);

/* The longer side of that box. */
double ibs_bodies_size(PetscInt count, const IbsBody bodies[]);

/* Whether the bodies, taken together, are their own mirror image about a line along x. */
bool ibs_bodies_are_symmetric(PetscInt count, const IbsBody bodies[]);

typedef struct {
  PetscInt count;
  const double *x, *y;
  bool closed;
} IbsPolygon;

/* Two sides that meet, each named by its polygon and its first vertex. */
typedef struct {
  bool found;
  PetscInt polygon[2], vertex[2];
} IbsCrossing;

/* Takes n log n for any input. */
PetscErrorCode ibs_find_crossing(PetscInt count, const IbsPolygon polygons[],
                                 IbsCrossing *crossing);

PetscErrorCode ibs_bodies_find_crossing(PetscInt count, const IbsBody bodies[],
                                        IbsCrossing *crossing);

/* Whether the gap between a path's ends looks like one more side. */
bool ibs_path_looks_closed(PetscInt count, const double *x, const double *y);

#endif
