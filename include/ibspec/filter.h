/* The paper's filter E~ H for stresses from another solver, and the files that hold them. Every
 * rank works on whole arrays. */
#ifndef IBSPEC_FILTER_H
#define IBSPEC_FILTER_H

#include <ibspec/kernel.h>

typedef struct IbsFilter_ *IbsFilter;
typedef struct IbsStressFile_ *IbsStressFile;

/* Creates the filter for points on an unbounded grid. The arrays are not kept. Collective.
 *
 *   comm     the ranks that make the call, all with the same arguments
 *   kernel   the solver's delta kernel, which the filter keeps alive
 *   origin   any node of the grid; for a staggered component, any of its faces
 *   h        the spacing of the grid
 *   count    of the points, at least 1
 *   x        their `count` x coordinates, in any order
 *   y        their y coordinates
 *   ds       each one's share of the curve, which must be positive
 *   filter   gets the filter, to be freed with IbsFilterDestroy() */
IBS_EXTERN PetscErrorCode IbsFilterCreate(MPI_Comm comm, IbsKernel kernel,
                                          const PetscReal origin[2], PetscReal h, PetscInt count,
                                          const PetscReal x[], const PetscReal y[],
                                          const PetscReal ds[], IbsFilter *filter);

/* Creates the filter for points on a surface in space. It is as IbsFilterCreate(), and the filter
 * serves every function here but IbsFilterSetOwnSide() and IbsFilterRemoveGauge(). Collective.
 *
 *   comm     the ranks that make the call, all with the same arguments
 *   kernel   the solver's delta kernel, which the filter keeps alive
 *   origin   any node of the grid; for a staggered component, the centre of any of its faces
 *   h        the spacing of the grid
 *   count    of the points, at least 1
 *   x        their `count` x coordinates, in any order
 *   y        their y coordinates
 *   z        their z coordinates
 *   area     each one's share of the surface, which must be positive
 *   filter   gets the filter, to be freed with IbsFilterDestroy() */
IBS_EXTERN PetscErrorCode IbsFilterCreate3D(MPI_Comm comm, IbsKernel kernel,
                                            const PetscReal origin[3], PetscReal h, PetscInt count,
                                            const PetscReal x[], const PetscReal y[],
                                            const PetscReal z[], const PetscReal area[],
                                            IbsFilter *filter);

/* Replaces the points, as when a body has moved. Their count may change. The weights are
 * refilled in place, and the arrays are not kept. After a refusal the filter is as it was.
 * Collective.
 *
 *   filter   the filter
 *   count    of the points, at least 1
 *   x        their `count` x coordinates, in any order
 *   y        their y coordinates
 *   ds       each one's share of the curve, which must be positive */
IBS_EXTERN PetscErrorCode IbsFilterSetPoints(IbsFilter filter, PetscInt count, const PetscReal x[],
                                             const PetscReal y[], const PetscReal ds[]);

/* The same as IbsFilterSetPoints(), for a filter from IbsFilterCreate3D(). Collective.
 *
 *   filter   the filter
 *   count    of the points, at least 1
 *   x        their `count` x coordinates, in any order
 *   y        their y coordinates
 *   z        their z coordinates
 *   area     each one's share of the surface, which must be positive */
IBS_EXTERN PetscErrorCode IbsFilterSetPoints3D(IbsFilter filter, PetscInt count,
                                               const PetscReal x[], const PetscReal y[],
                                               const PetscReal z[], const PetscReal area[]);

/* Makes the filter average a point only with its neighbours along its curve, and not past a corner
 * of over 75 degrees. The paper's filter also mixes in the other side of a thin body, and any other
 * body nearby. The points must then follow one another along their curves, now and whenever they
 * are replaced; points that do not are refused. Collective.
 *
 *   filter     the filter
 *   own_side   whether it does; by default it does not */
IBS_EXTERN PetscErrorCode IbsFilterSetOwnSide(IbsFilter filter, PetscBool own_side);

/* Frees a filter. Not collective.
 *
 *   filter   the filter, or a NULL handle; it is set to NULL */
IBS_EXTERN PetscErrorCode IbsFilterDestroy(IbsFilter *filter);

/* What the values at the points are. */
typedef enum {
  IBS_STRESSES,    /* forces per unit length, or in 3-D per unit area */
  IBS_POINT_FORCES /* stresses times ds */
} IbsQuantity;

/* Filters one component of a stress. Constants and the total force are kept. Every rank does the
 * whole of the work, and must pass the same values.
 *
 *   filter     the filter
 *   quantity   what the values are
 *   passes     how often to apply it
 *   values     one for each point, which are replaced
 *   integral   gets the total force before and after; it may be NULL */
IBS_EXTERN PetscErrorCode IbsFilterApply(IbsFilter filter, IbsQuantity quantity, PetscInt passes,
                                         PetscReal values[], PetscReal integral[2]);

/* Takes a constant normal stress out of each closed curve. It only sets the pressure inside, so a
 * solver may leave it large, and the filter would turn a part of it into shear. It exerts no force.
 * The points must follow one another along their curves. Not collective.
 *
 *   filter     a filter, which gives the points
 *   quantity   what the values are
 *   fx         the x component at each point, which is replaced
 *   fy         the y component, likewise */
IBS_EXTERN PetscErrorCode IbsFilterRemoveGauge(IbsFilter filter, IbsQuantity quantity,
                                               PetscReal fx[], PetscReal fy[]);

/* Creates a derivative along the curves of the filter's points, as a penalty for
 * IbsRegularizerSetPenalty(). It wraps around a closed curve, and never joins two curves. The
 * points must follow one another along their curves. In 3-D they may be in any order, and it is the
 * surface's gradient or Laplacian. Collective.
 *
 *   filter   a filter, which gives the points
 *   order    of the derivative, 1 or 2
 *   D        gets a sparse matrix with a column for each point, and its null space attached */
IBS_EXTERN PetscErrorCode IbsFilterCreatePenalty(IbsFilter filter, PetscInt order, Mat *D);

/* The columns of a table of stresses. All of it belongs to the file. Unless the dimension has been
 * set, the first level decides it: 3 if z changes. A 3-D table's area and normal are then no
 * values. */
typedef struct {
  PetscInt columns;          /* how many there are */
  const char *const *name;   /* of each; with no header: x, y, value1, value2, ... */
  const PetscBool *is_value; /* for each: it holds numbers, and is no coordinate, label or time */
  PetscBool has_ds;          /* one of them gives ds, or in 3-D the area */
  PetscInt dimension;        /* 2 or 3; 0 until it is known */
} IbsStressFileInfo;

/* The triangles of a file that is a mesh with its values. For a table, all is 0 or NULL. */
typedef struct {
  PetscInt vertices, triangles; /* how many there are */
  const PetscReal *x, *y, *z;   /* of each vertex */
  const PetscInt *triangle;     /* three vertices for each */
  const PetscInt *face; /* the row of each triangle's face; NULL if the rows are the vertices */
} IbsStressMesh;

/* A time level: consecutive rows that have one t, step, kernel and h, where there are such columns.
 * Each row is a point, and the arrays keep the order of the rows. */
typedef struct {
  PetscInt count;     /* of the rows */
  long line;          /* of the file, on which the first row stands */
  PetscReal t, h;     /* the time and the grid spacing; NaN with no such column */
  const char *kernel; /* its name; NULL with no such column */
  PetscBool moved;    /* the points are not those of the level before; see IbsFilterSetPoints() */
  const PetscReal *x, *y, *ds; /* each point's coordinates, and its share of the curve */
  PetscReal typical_ds;        /* the median of ds */
  const char *const *text;     /* cell c of row k is at k columns + c */
  const PetscReal *number;     /* likewise; NaN where the cell holds none */
  PetscBool reordered;   /* the rows were out of order, so ds comes from the curves through them */
  const PetscInt *order; /* the rows along those curves; else 0, 1, 2, ... */
  /* In 3-D, ds is an area. In 2-D all that follows is NULL or 0. */
  const PetscReal *z;
  const PetscReal *nx, *ny, *nz; /* the normal, if there are such columns; else NULL */
  IbsStressMesh mesh;
} IbsStressLevel;

/* Opens a table of stresses, which is known by its content and may be gzipped: delimited text,
 * an array (NumPy, MATLAB, Octave and others), Tecplot text, or a PLY mesh with values. It needs
 * the columns x and y; with no header they are the first two. In 3-D it needs z and area too.
 * docs/inputs.md has the rules. Collective: every rank reads the whole file.
 *
 *   comm   the ranks that make the call, all with the same arguments
 *   path   the file, or FILE:NAME for one variable in it
 *   file   gets the open file, to be closed with IbsStressFileClose() */
IBS_EXTERN PetscErrorCode IbsStressFileOpen(MPI_Comm comm, const char path[], IbsStressFile *file);

/* Says that a table is 3-D, where it cannot show that itself: it is a flat sheet of constant z, or
 * it has no header, and its columns are x, y, z, area and the values. Call it before the first
 * level is read. Collective.
 *
 *   file   the file */
IBS_EXTERN PetscErrorCode IbsStressFileSet3D(IbsStressFile file);

/* Closes a table, and frees its last level. Not collective.
 *
 *   file   the file, or a NULL handle; it is set to NULL */
IBS_EXTERN PetscErrorCode IbsStressFileClose(IbsStressFile *file);

/* Describes a table's columns. Not collective.
 *
 *   file   the file
 *   info   gets a view that belongs to the file */
IBS_EXTERN PetscErrorCode IbsStressFileGetInfo(IbsStressFile file, const IbsStressFileInfo **info);

/* Reads the next time level. With no ds column, ds is half the distance to each neighbour along
 * the curve. Collective.
 *
 *   file      the file
 *   count     of the columns that must hold finite numbers
 *   columns   their indices, from 0; it may be NULL if there are none
 *   level     gets the level, which lasts until the next call, or NULL after the last */
IBS_EXTERN PetscErrorCode IbsStressFileRead(IbsStressFile file, PetscInt count,
                                            const PetscInt columns[], const IbsStressLevel **level);

#endif
