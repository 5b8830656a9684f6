/* The paper's filter E~ H for stresses from another solver, and the files that hold them. Every
 * rank works on whole arrays. */
#ifndef IBSPEC_FILTER_H
#define IBSPEC_FILTER_H

#include <ibspec/kernel.h>

typedef struct IbsFilter_ *IbsFilter;
typedef struct IbsStressFile_ *IbsStressFile;

/* On the unbounded grid of spacing h that has a node at `origin`. For a staggered component, put
 * the origin on one of its faces. Copies what it needs. */
IBS_EXTERN PetscErrorCode IbsFilterCreate(MPI_Comm comm, IbsKernel kernel,
                                          const PetscReal origin[2], PetscReal h, PetscInt count,
                                          const PetscReal x[], const PetscReal y[],
                                          const PetscReal ds[], IbsFilter *filter);
IBS_EXTERN PetscErrorCode IbsFilterDestroy(IbsFilter *filter);

typedef enum { IBS_STRESSES, IBS_POINT_FORCES /* stresses times ds */ } IbsQuantity;

/* Filters `values` in place. `integral`, unless NULL, gets the total force before and after. */
IBS_EXTERN PetscErrorCode IbsFilterApply(IbsFilter filter, IbsQuantity quantity, PetscInt passes,
                                         PetscReal values[], PetscReal integral[2]);

typedef struct {
  PetscInt columns;
  const char *const *name;   /* with no header: x, y, value1, value2, ... */
  const PetscBool *is_value; /* it holds numbers, and is no coordinate, label or time */
  PetscBool has_ds;
} IbsStressFileInfo;

/* Consecutive rows of one time. Columns called kernel, h or step also part one level from the next.
 */
typedef struct {
  PetscInt count;
  long line;          /* of the first */
  PetscReal t, h;     /* NaN with no such column */
  const char *kernel; /* or NULL */
  PetscBool moved;    /* the points are not those of the level before */
  const PetscReal *x, *y, *ds;
  PetscReal typical_ds;    /* the median */
  const char *const *text; /* cell c of row k is at k columns + c */
  const PetscReal *number; /* likewise; NaN where the cell holds none */
  PetscBool reordered;   /* the rows were out of order, so ds comes from the curves through them */
  const PetscInt *order; /* the rows along those curves; else 0, 1, 2, ... */
} IbsStressLevel;

/* Opens any of the formats in docs/inputs.md, known by its content. `path` may be FILE:NAME. */
IBS_EXTERN PetscErrorCode IbsStressFileOpen(MPI_Comm comm, const char path[], IbsStressFile *file);
IBS_EXTERN PetscErrorCode IbsStressFileClose(IbsStressFile *file);
IBS_EXTERN PetscErrorCode IbsStressFileGetInfo(IbsStressFile file, const IbsStressFileInfo **info);

/* The next level, which lasts until the next call; NULL after the last. The `count` columns listed
 * must hold finite numbers. With no ds column, ds is half the distance to each neighbour along
 * the curve. */
IBS_EXTERN PetscErrorCode IbsStressFileRead(IbsStressFile file, PetscInt count,
                                            const PetscInt columns[], const IbsStressLevel **level);

#endif
