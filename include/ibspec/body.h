/* Bodies, which are curves in the plane or sheets in space, and surfaces, which are the points
 * sampled on one or more bodies. Every rank holds the whole of each. Lengths are in the units of
 * the grid. */
#ifndef IBSPEC_BODY_H
#define IBSPEC_BODY_H

#include <ibspec/base.h>

typedef struct IbsBody_ *IbsBody;
typedef struct IbsBodyFile_ *IbsBodyFile;
typedef struct IbsSurface_ *IbsSurface;

/* What was found in a mesh of triangles, and mended. Each is a count. */
typedef struct {
  PetscInt merged;       /* vertices that were joined to another at the same place */
  PetscInt slivers;      /* triangles that were dropped as having no area */
  PetscInt duplicates;   /* triangles that were dropped as repeats of another */
  PetscInt flipped;      /* triangles that were turned over, to face outward or as the rest do */
  PetscInt parts;        /* pieces, which end at open and branch edges */
  PetscInt open_edges;   /* edges of one triangle alone: the rims of sheets and holes */
  PetscInt branch_edges; /* edges of over two triangles, where sheets meet */
} IbsMending;

/* A body as it is placed. A smooth shape is shown by a fine polygon or mesh, but sampled exactly.
 * In 3-D, `closed` means that it has no rim, `given` that the mesh is the body itself, and
 * `perimeter`, `clockwise` and `corners` are 0. */
typedef struct {
  PetscBool closed;         /* its last vertex is joined to its first */
  PetscReal perimeter;      /* its length */
  PetscReal origin[2];      /* where the point that it is scaled and turned about lies */
  PetscReal box[4];         /* the least that holds it: x_min, x_max, y_min, y_max */
  PetscBool clockwise;      /* it is closed, and its vertices run clockwise */
  PetscInt corners;         /* at how many vertices it turns by over 30 degrees */
  PetscBool given;          /* it is a polygon, so the vertices are the body itself */
  PetscInt count;           /* of the vertices */
  const PetscReal *x, *y;   /* the `count` vertices in order; the first is not repeated */
  PetscInt dimension;       /* 2 or 3; in 2-D all that follows is 0 or NULL */
  PetscReal area;           /* of one side */
  PetscReal origin_z;       /* continues `origin` */
  PetscReal z_range[2];     /* continues `box`: z_min, z_max */
  const PetscReal *z;       /* of the `count` vertices */
  PetscInt triangles;       /* how many there are */
  const PetscInt *triangle; /* three vertices for each, counter-clockwise as seen from outside */
  IbsMending mending;       /* how the triangles hang together, and what was done to them */
} IbsBodyInfo;

/* Lists the shapes that IbsBodyCreate() knows. Not collective.
 *
 *   index         counts from 0
 *   pattern       gets a constant string such as "ellipse:A,B", or NULL past the last shape
 *   description   gets a constant line of text, or NULL likewise */
IBS_EXTERN PetscErrorCode IbsBodyGetShape(PetscInt index, const char **pattern,
                                          const char **description);

/* Creates a body of a named shape. Collective.
 *
 *   comm   the ranks that make the call, all with the same arguments
 *   spec   a shape with its parameters, such as "circle:0.5", "naca:2412" or "sphere:0.5"
 *   body   gets the body, to be freed with IbsBodyDestroy() */
IBS_EXTERN PetscErrorCode IbsBodyCreate(MPI_Comm comm, const char spec[], IbsBody *body);

/* Creates the polygon through given vertices, which may run either way round. Collective.
 *
 *   comm     the ranks that make the call, all with the same arguments
 *   count    of the vertices: at least 2, or 3 if closed
 *   x        their `count` x coordinates, which are copied
 *   y        their y coordinates; no vertex may repeat the one before it
 *   closed   whether to join the last vertex to the first, which must not be repeated
 *   body     gets the body, to be freed with IbsBodyDestroy() */
IBS_EXTERN PetscErrorCode IbsBodyCreatePolygon(MPI_Comm comm, PetscInt count, const PetscReal x[],
                                               const PetscReal y[], PetscBool closed,
                                               IbsBody *body);

/* Replaces a polygon by the cubic splines through its vertices, held as a much finer polygon. A
 * corner is kept if it turns by over 30 degrees, and by over ten times as much as a vertex beside
 * it. A named shape is left as it is. A body that a surface uses cannot be smoothed. Collective.
 *
 *   body   a 2-D body, which keeps its place and its motion */
IBS_EXTERN PetscErrorCode IbsBodySmooth(IbsBody body);

/* Makes a closed polygon start from the middle of its base, if it has one. That is a stretch of
 * under 5 % of its length between two such corners, like the blunt tail of an airfoil. The points
 * of a surface then lie evenly about the tail, which the corrected forcing needs. Any other body is
 * left as it is. Call it before a surface uses the body. Collective.
 *
 *   body   the body, which keeps its shape, its place and its motion */
IBS_EXTERN PetscErrorCode IbsBodyStartAtBase(IbsBody body);

/* Creates a 3-D body from triangles. They need not share their vertices nor face one way, and may
 * make several parts or open sheets: docs/meshes.md says what is mended. Collective.
 *
 *   comm        the ranks that make the call, all with the same arguments
 *   count       of the vertices
 *   xyz         x, y and z of each vertex in turn, which are copied
 *   triangles   how many there are, at least 1
 *   triangle    three vertices for each, counted from 0
 *   body        gets the body, to be freed with IbsBodyDestroy() */
IBS_EXTERN PetscErrorCode IbsBodyCreateMesh(MPI_Comm comm, PetscInt count, const PetscReal xyz[],
                                            PetscInt triangles, const PetscInt triangle[],
                                            IbsBody *body);

/* Gives up a body. It lasts as long as a surface uses it. Not collective.
 *
 *   body   the body, or a NULL handle; it is set to NULL */
IBS_EXTERN PetscErrorCode IbsBodyDestroy(IbsBody *body);

/* Describes a body. Not collective.
 *
 *   body   the body
 *   info   gets a view that belongs to the body, and follows IbsBodyPlace() */
IBS_EXTERN PetscErrorCode IbsBodyGetInfo(IbsBody body, const IbsBodyInfo **info);

/* Scales a body about its origin, turns it, and then shifts it. Each call starts from the body
 * as it was created. A body that a surface uses cannot be moved. A 3-D body turns about z.
 * Collective.
 *
 *   body      the body
 *   scale     a positive factor
 *   degrees   the clockwise angle, which for an airfoil is the angle of attack
 *   shift     along x and y */
IBS_EXTERN PetscErrorCode IbsBodyPlace(IbsBody body, PetscReal scale, PetscReal degrees,
                                       const PetscReal shift[2]);

/* Places a 3-D body as IbsBodyPlace() does, with any axis and shift. Collective.
 *
 *   body      the body, which must be 3-D
 *   scale     a positive factor
 *   degrees   the angle, clockwise as seen from the tip of the axis
 *   axis      a direction of any length but 0
 *   shift     along x, y and z */
IBS_EXTERN PetscErrorCode IbsBodyPlaceInSpace(IbsBody body, PetscReal scale, PetscReal degrees,
                                              const PetscReal axis[3], const PetscReal shift[3]);

/* Whether the curves in a file are closed. */
typedef enum {
  IBS_CLOSURE_DETECT, /* each is judged by the gap between its ends */
  IBS_CLOSURE_OPEN,   /* none is */
  IBS_CLOSURE_CLOSED  /* all are */
} IbsClosure;

/* What a file was read as. All of it belongs to the file. */
typedef struct {
  PetscInt count;                /* of the bodies */
  const IbsBody *bodies;         /* in the file's order; a surface keeps those that it uses alive */
  const char *layout, *encoding; /* the names of its layout or format, and of its text encoding */
  const char *skipped;           /* the lines that are neither points nor blank, as in "1-3, 40" */
  PetscInt repeats;              /* points dropped as repeats of the one before, or of the first */
  const char *motion;            /* if the file moves a body, where it says so; else NULL */
  PetscInt doubts;               /* how many guesses were made that the user should hear of */
  const char *const *doubt;      /* a line of text for each */
} IbsBodyFileInfo;

/* Reads the bodies in a file, which is known by its content and may be gzipped: an airfoil in
 * the Selig, Lednicer or MSES layout, a count and then points, a table, an array (NumPy, MATLAB,
 * Octave and others), Tecplot text, or an ibpm .geom file. Points that are out of order are put
 * back along their curves. Outlines that cross, and stray points, are refused with the line at
 * fault. docs/inputs.md has the rules. An STL, OBJ or PLY file gives one 3-D body, as in
 * docs/meshes.md. Collective: every rank reads the whole file.
 *
 *   comm      the ranks that make the call, all with the same arguments
 *   path      the file, or FILE:NAME for one variable in it
 *   closure   whether its curves are closed; a mesh takes only IBS_CLOSURE_DETECT
 *   file      gets what was read, to be freed with IbsBodyFileDestroy() */
IBS_EXTERN PetscErrorCode IbsBodyFileRead(MPI_Comm comm, const char path[], IbsClosure closure,
                                          IbsBodyFile *file);

/* Frees what was read, and gives up its bodies. Not collective.
 *
 *   file   the file, or a NULL handle; it is set to NULL */
IBS_EXTERN PetscErrorCode IbsBodyFileDestroy(IbsBodyFile *file);

/* Gives a file's bodies, and tells how it was read. Not collective.
 *
 *   file   the file
 *   info   gets a view that belongs to the file */
IBS_EXTERN PetscErrorCode IbsBodyFileGetInfo(IbsBodyFile file, const IbsBodyFileInfo **info);

/* How many points a body gets, from a `value`. They are even in arc length from corner to corner.
 * A 3-D body gets floor(area / value^2) by its spacing, and a mesh keeps its vertices. */
typedef enum {
  IBS_SAMPLE_SPACING, /* about floor(length / value) arcs */
  IBS_SAMPLE_COUNT,   /* `value` points on each body */
  IBS_SAMPLE_KEEP     /* a polygon's own vertices; other bodies by the spacing `value` */
} IbsSampling;

/* The points of a surface, one body after another. x, y, z, s, ds, nx, ny and nz have `count`
 * entries, in the order of a surface vector. In 3-D, ds is a point's area, s is the area of the
 * body's points before it, an open sheet's normal is that of its triangles, and the arcs are the
 * distances from each point to its nearest neighbour. */
typedef struct {
  PetscInt count, bodies;   /* how many points there are in all, and how many bodies */
  const PetscInt *first;    /* body b has the points first[b] to first[b + 1] - 1 */
  const PetscBool *closed;  /* for each body */
  const PetscReal *x, *y;   /* the coordinates */
  const PetscReal *s;       /* arc length from the body's first point */
  const PetscReal *ds;      /* half the arc to each neighbour */
  const PetscReal *nx, *ny; /* the unit normal: outward if closed, else to the right of s */
  PetscReal shortest_arc, longest_arc; /* between neighbours */
  PetscInt dimension;                  /* 2 or 3 */
  const PetscReal *z, *nz;             /* NULL in 2-D */
} IbsPoints;

/* Puts points on bodies. It refuses bodies that touch or cross, but one may lie inside another.
 * Collective.
 *
 *   comm       the ranks that make the call, all with the same arguments
 *   count      of the bodies, at least 1
 *   bodies     the bodies, as placed, all of one dimension; the surface keeps them alive
 *   sampling   what `value` means
 *   value      a spacing, which is a length, or the count of points on each body
 *   surface    gets the surface, to be freed with IbsSurfaceDestroy() */
IBS_EXTERN PetscErrorCode IbsSurfaceCreate(MPI_Comm comm, PetscInt count, const IbsBody bodies[],
                                           IbsSampling sampling, PetscReal value,
                                           IbsSurface *surface);

/* Gives up a surface. It lasts as long as operators or a flow use it. Not collective.
 *
 *   surface   the surface, or a NULL handle; it is set to NULL */
IBS_EXTERN PetscErrorCode IbsSurfaceDestroy(IbsSurface *surface);

/* Gives a surface's points. Not collective.
 *
 *   surface   the surface
 *   points    gets a view that belongs to the surface */
IBS_EXTERN PetscErrorCode IbsSurfaceGetPoints(IbsSurface surface, const IbsPoints **points);

/* Finds the nearest neighbours of each of some points in space. Not collective.
 *
 *   count       of the points, at least 1
 *   x           their x coordinates
 *   y           their y coordinates
 *   z           their z coordinates
 *   wanted      how many neighbours to find for each, from 1 to count - 1
 *   neighbour   gets those of point k from entry k * wanted on, the nearest first */
IBS_EXTERN PetscErrorCode IbsFindNeighbours(PetscInt count, const PetscReal x[],
                                            const PetscReal y[], const PetscReal z[],
                                            PetscInt wanted, PetscInt neighbour[]);

#endif
