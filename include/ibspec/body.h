/* Bodies, which are curves, and surfaces, which are the points sampled on one or more bodies. */
#ifndef IBSPEC_BODY_H
#define IBSPEC_BODY_H

#include <ibspec/base.h>

typedef struct IbsBody_ *IbsBody;
typedef struct IbsSurface_ *IbsSurface;

typedef struct {
  PetscBool closed;
  PetscReal perimeter;
  PetscReal origin[2]; /* where the (0, 0) of its own coordinates lies */
  PetscReal box[4];    /* x_min, x_max, y_min, y_max */
} IbsBodyInfo;

/* `spec` is "circle:R". */
IBS_EXTERN PetscErrorCode IbsBodyCreate(MPI_Comm comm, const char spec[], IbsBody *body);
IBS_EXTERN PetscErrorCode IbsBodyDestroy(IbsBody *body);
IBS_EXTERN PetscErrorCode IbsBodyGetInfo(IbsBody body, const IbsBodyInfo **info);

/* Scales the body about its origin, turns it clockwise by `degrees`, then shifts it. Each call
 * starts from the body as created. A body that a surface uses cannot be moved. */
IBS_EXTERN PetscErrorCode IbsBodyPlace(IbsBody body, PetscReal scale, PetscReal degrees,
                                       const PetscReal shift[2]);

typedef enum {
  IBS_SAMPLE_SPACING, /* floor(perimeter / value) equal arcs on each body */
  IBS_SAMPLE_COUNT    /* `value` points on each body */
} IbsSampling;

/* Every rank holds all the points. Body b has those from first[b] to first[b + 1] - 1. */
typedef struct {
  PetscInt count, bodies;
  const PetscInt *first;
  const PetscBool *closed;
  const PetscReal *x, *y;
  const PetscReal *s;       /* arc length from the body's first point */
  const PetscReal *ds;      /* half the arc to each neighbour */
  const PetscReal *nx, *ny; /* the unit normal, outward on a closed body */
} IbsPoints;

IBS_EXTERN PetscErrorCode IbsSurfaceCreate(MPI_Comm comm, PetscInt count, const IbsBody bodies[],
                                           IbsSampling sampling, PetscReal value,
                                           IbsSurface *surface);
IBS_EXTERN PetscErrorCode IbsSurfaceDestroy(IbsSurface *surface);
IBS_EXTERN PetscErrorCode IbsSurfaceGetPoints(IbsSurface surface, const IbsPoints **points);

#endif
