/* Bodies and surfaces, from the inside. */
#ifndef IBS_SRC_BODY_H
#define IBS_SRC_BODY_H

#include "base/base.h"

#include <ibspec/motion.h>

enum { IBS_MOST_POINTS = 1 << 22 };

/* A smooth shape: its point z and the derivative dz, as t runs from 0 to 1. */
typedef void IbsTrace(const double parameters[3], double t, double z[2], double dz[2]);

/* Every 2-D body has a polygon. A smooth shape's has its vertices at even steps of t. A body is
 * created in its "own" coordinates, and then placed: scaled and turned about its pivot, and
 * shifted. */
struct IbsBody_ {
  MPI_Comm comm;
  int references; /* the user's, and one for each surface on it */
  IbsBodyInfo info;
  IbsTrace *trace;      /* or NULL, if the polygon is the body itself */
  double parameters[3]; /* of the trace */
  double radius;        /* of a circle, as created; 0 for any other body */
  PetscInt sides;       /* of the polygon; side k runs from vertex k to vertex k + 1 */
  double *own[2];       /* x and y of the vertices as created; a closed body repeats its first */
  double *arc;          /* the arc length to each, as created */
  double *placed[2];    /* x and y of the vertices as placed */
  double pivot[2];      /* in its own coordinates */
  double scale, angle;  /* the angle is counter-clockwise, in radians */
  IbsMotion motion;     /* or NULL; see motion/frame.h */
  bool has_hinge;       /* the motion turns it about `hinge`, as placed, and not about its origin */
  double hinge[2];
  struct IbsSolid
      *solid; /* a 3-D body has this, in place of all from `trace` on; see solid/solid.h */
};

struct IbsSurface_ {
  int references; /* the user's, and one for each object that is built on it */
  IbsPoints points;
  IbsBody *bodies;
  /* The arrays that `points` shows. */
  PetscInt *first;
  PetscBool *closed;
  double *x, *y, *s, *ds, *nx, *ny;
  double *z, *nz;        /* in 3-D */
  struct IbsSite *sites; /* in 3-D: where each point lies on its body; see solid/solid.h */
};

/* Leaves `own` to be filled in, and then ibs_body_finish() to be called. */
PetscErrorCode ibs_body_allocate(MPI_Comm comm, PetscInt count, bool closed, IbsBody *body);
PetscErrorCode ibs_body_finish(IbsBody body);

/* Gives a polygon other vertices, in its own coordinates. It keeps its pivot, place and motion. */
PetscErrorCode ibs_body_redraw(IbsBody body, PetscInt count, const double *x, const double *y);

/* Refuses a list of bodies that is NULL, or holds a NULL. */
PetscErrorCode ibs_bodies_require(PetscInt count, const IbsBody bodies[]);

static inline bool ibs_body_is_circle(IbsBody body) {
  return body->radius > 0;
}

/* The length of a side as created, along the trace if there is one. */
double ibs_body_side_length(IbsBody body, PetscInt side);

/* The angle by which the polygon turns at a vertex, from 0 to pi. It is 0 at an open end. */
double ibs_body_turn(IbsBody body, PetscInt vertex);

/* Whether the body turns by over 30 degrees at this vertex. */
bool ibs_body_is_corner(IbsBody body, PetscInt vertex);

/* Whether it is a corner of the shape itself, and not one that only the want of points has made. */
bool ibs_body_is_sharp(IbsBody body, PetscInt vertex);

/* Where a point of the body's own coordinates lies, as it is placed. */
void ibs_body_place_point(IbsBody body, const double own[2], double point[2]);

/* The point and the unit normal at arc length s. At a vertex the normal is the mean of two. */
void ibs_body_locate(IbsBody body, double s, double point[2], double normal[2]);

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

/* The angle, from 0 to pi, that the path from a through b to c turns by. */
static inline double ibs_turn(const IbsPolygon *points, PetscInt a, PetscInt b, PetscInt c) {
  const double ux = points->x[b] - points->x[a], uy = points->y[b] - points->y[a];
  const double vx = points->x[c] - points->x[b], vy = points->y[c] - points->y[b];
  return fabs(atan2(ux * vy - uy * vx, ux * vx + uy * vy));
}

/* Two sides that meet, each named by its polygon and its first vertex. */
typedef struct {
  bool found;
  PetscInt polygon[2], vertex[2];
} IbsCrossing;

/* Looks for two sides that cross or touch, in a time of n log n for n sides. */
PetscErrorCode ibs_find_crossing(PetscInt count, const IbsPolygon polygons[],
                                 IbsCrossing *crossing);

/* The same for the polygons of bodies, as they are placed. */
PetscErrorCode ibs_bodies_find_crossing(PetscInt count, const IbsBody bodies[],
                                        IbsCrossing *crossing);

/* Whether the gap between a path's ends looks like one more side. */
bool ibs_path_looks_closed(PetscInt count, const double *x, const double *y);

#endif
