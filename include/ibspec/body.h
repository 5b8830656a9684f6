/* Bodies, which are curves, and surfaces, which are the points sampled on one or more bodies. */
#ifndef IBSPEC_BODY_H
#define IBSPEC_BODY_H

#include <ibspec/base.h>

typedef struct IbsBody_ *IbsBody;
typedef struct IbsBodyFile_ *IbsBodyFile;
typedef struct IbsSurface_ *IbsSurface;

typedef struct {
  PetscBool closed;
  PetscReal perimeter;
  PetscReal origin[2]; /* where the (0, 0) of its own coordinates lies */
  PetscReal box[4];    /* x_min, x_max, y_min, y_max */
  PetscBool clockwise;
  PetscInt corners;       /* where it turns by over 30 degrees */
  PetscBool given;        /* it is a polygon, so the vertices are the body itself */
  PetscInt count;         /* of the vertices */
  const PetscReal *x, *y; /* as placed */
} IbsBodyInfo;

/* The pattern ("ellipse:A,B") and description of the index-th shape; NULL past the end. */
IBS_EXTERN PetscErrorCode IbsBodyGetShape(PetscInt index, const char **pattern,
                                          const char **description);

/* `spec` is a shape with its parameters, such as "circle:0.5" or "naca:2412". */
IBS_EXTERN PetscErrorCode IbsBodyCreate(MPI_Comm comm, const char spec[], IbsBody *body);

/* The polygon through these points, which must not repeat. */
IBS_EXTERN PetscErrorCode IbsBodyCreatePolygon(MPI_Comm comm, PetscInt count, const PetscReal x[],
                                               const PetscReal y[], PetscBool closed,
                                               IbsBody *body);
IBS_EXTERN PetscErrorCode IbsBodyDestroy(IbsBody *body);
IBS_EXTERN PetscErrorCode IbsBodyGetInfo(IbsBody body, const IbsBodyInfo **info);

/* Scales the body about its origin, turns it clockwise by `degrees`, then shifts it. Each call
 * starts from the body as created. A body that a surface uses cannot be moved. */
IBS_EXTERN PetscErrorCode IbsBodyPlace(IbsBody body, PetscReal scale, PetscReal degrees,
                                       const PetscReal shift[2]);

typedef enum { IBS_CLOSURE_DETECT, IBS_CLOSURE_OPEN, IBS_CLOSURE_CLOSED } IbsClosure;

typedef struct {
  PetscInt count;
  const IbsBody *bodies; /* they belong to the file, but a surface keeps its own alive */
  const char *layout, *encoding;
  const char *skipped; /* the lines that are neither points nor blank, as in "1-3, 40" */
  PetscInt repeats;    /* points dropped as repeats of the one before, or of the first */
  const char *motion;  /* if the file moves a body, where; else NULL */
  PetscInt doubts;     /* guesses that the user should hear of */
  const char *const *doubt;
} IbsBodyFileInfo;

/* Reads any of the layouts in docs/inputs.md, known by its content. `path` may be FILE:NAME. */
IBS_EXTERN PetscErrorCode IbsBodyFileRead(MPI_Comm comm, const char path[], IbsClosure closure,
                                          IbsBodyFile *file);
IBS_EXTERN PetscErrorCode IbsBodyFileDestroy(IbsBodyFile *file);
IBS_EXTERN PetscErrorCode IbsBodyFileGetInfo(IbsBodyFile file, const IbsBodyFileInfo **info);

/* Points are even in arc length from corner to corner. */
typedef enum {
  IBS_SAMPLE_SPACING, /* floor(length / value) arcs */
  IBS_SAMPLE_COUNT,   /* `value` points on each body */
  IBS_SAMPLE_KEEP     /* a polygon's own vertices; other bodies by the spacing `value` */
} IbsSampling;

/* Every rank holds all the points. Body b has those from first[b] to first[b + 1] - 1. */
typedef struct {
  PetscInt count, bodies;
  const PetscInt *first;
  const PetscBool *closed;
  const PetscReal *x, *y;
  const PetscReal *s;       /* arc length from the body's first point */
  const PetscReal *ds;      /* half the arc to each neighbour */
  const PetscReal *nx, *ny; /* the unit normal: outward if closed, else to the right of s */
  PetscReal shortest_arc, longest_arc; /* between neighbours */
} IbsPoints;

/* Refuses bodies that touch or cross. One may lie inside another. */
IBS_EXTERN PetscErrorCode IbsSurfaceCreate(MPI_Comm comm, PetscInt count, const IbsBody bodies[],
                                           IbsSampling sampling, PetscReal value,
                                           IbsSurface *surface);
IBS_EXTERN PetscErrorCode IbsSurfaceDestroy(IbsSurface *surface);
IBS_EXTERN PetscErrorCode IbsSurfaceGetPoints(IbsSurface surface, const IbsPoints **points);

#endif
