/* Colonius and Taira's nested grids. Level 0 is the finest box. Each further level has the same
 * count of cells at twice the spacing, and holds the level before it in its "overlap".
 *
 * A field holds nodes 0 ... cells of this rank's rows, and one more row on each side, on every
 * level. A row holds either values, or the coefficients of its sine modes in entries 1 ... nx - 1.
 */
#ifndef IBS_SRC_NEST_H
#define IBS_SRC_NEST_H

#include "grid/sweep.h"
#include "grid/transform.h"

enum { IBS_MOST_LEVELS = 12, IBS_BENCH_ROWS = 2 * IBS_BATCH + 1 };

typedef struct {
  IbsGrid grid; /* the nodes of level 0, edges included */
  PetscInt levels, cells[2];
  PetscInt offset[2]; /* the node of a level at which the overlap starts */
  IbsSlab slab;       /* of the interior rows, 1 ... ny - 1 */
  int rank, ranks, threads;
  size_t pitch, size; /* of a row, and of one level of a field */
  IbsTransform *transform;
  double *sines;     /* every mode at nodes 1 and nx - 1, and at the overlap's two sides */
  double *rims;      /* each level's values around its overlap */
  double *edges;     /* the same on the finer level: bottom, top, left and right */
  double *benches;   /* IBS_BENCH_ROWS for each thread */
  double *halves[2]; /* rows restricted along x, of the odd and the even levels */
  MPI_Request *requests;
} IbsNest;

/* Refuses boxes whose edges miss the next level's grid lines, with the nearest cells that fit. */
PetscErrorCode ibs_nest_find_offsets(MPI_Comm comm, const IbsGrid *grid, PetscInt levels,
                                     const double about[2], PetscInt offset[2]);

PetscErrorCode ibs_nest_create(MPI_Comm comm, const IbsGrid *grid, PetscInt levels,
                               const PetscInt offset[2], IbsNest *nest);
PetscErrorCode ibs_nest_destroy(IbsNest *nest);

/* The nodes of any level. */
IbsGrid ibs_nest_grid(const IbsNest *nest, PetscInt level);

/* A field of zeros on the finest `levels`, to be freed with free(). */
PetscErrorCode ibs_nest_allocate(const IbsNest *nest, PetscInt levels, double **field);

/* Entry 1 of a row starts a cache line. */
static inline double *ibs_nest_row(const IbsNest *nest, const double *field, PetscInt level,
                                   PetscInt j) {
  const size_t row = (size_t)level * (nest->slab.rows.count + 2) + (j - nest->slab.rows.first + 1);
  return (double *)field + row * nest->pitch + 7;
}

/* The interior rows of the whole grid. */
static inline IbsRows ibs_nest_interior(const IbsNest *nest) {
  return (IbsRows){1, nest->cells[1] - 1};
}

/* A rank's interior rows, and the edge rows beside them: every row is held by one rank. */
IbsRows ibs_nest_held(const IbsNest *nest, int rank);

/* The rim of an overlap: its bottom and top rows, then its left and right columns. */
size_t ibs_rim_size(const IbsNest *nest);
double *ibs_rim_side(const IbsNest *nest, double *rim, int side);

/* Copies into `rim` whatever part of it lies in row j. */
void ibs_rim_record(const IbsNest *nest, PetscInt j, const double *values, double *rim);

/* Interpolates `rim` linearly onto the finer level's edges, which ibs_nest_edge() then returns. */
void ibs_rim_refine(const IbsNest *nest, double *rim);
double *ibs_nest_edge(const IbsNest *nest, int side);

/* Gives every level the edge values that the next one implies, and fetches the neighbours' rows. */
PetscErrorCode ibs_nest_complete(const IbsNest *nest, double *values);

/* Writes the interior of one row. Called from several threads at once. */
typedef void IbsRowSource(void *context, PetscInt level, PetscInt j, double *row);

/* Fills `modes` from `source`, with every overlap replaced by the full-weighted finer level. The
 * source may read rows j - 1 to j + 1 of `modes`, which still hold what they did. */
PetscErrorCode ibs_nest_load(const IbsNest *nest, IbsRowSource *source, void *context,
                             double *modes);

/* Replaces the overlaps of `values` likewise, and brings `modes` up to date with them. Only the
 * rows `changed` of level 0 have changed since the last time, unless they are all of them. */
PetscErrorCode ibs_nest_coarsen(const IbsNest *nest, IbsRows changed, double *values,
                                double *modes);

/* (a + b Laplacian) u = r, coarsest level first, each taking its edge values from the one before.
 * It covers the finest `levels` and the rows `window`, and takes u as zero beyond them. */
typedef struct {
  PetscInt levels;
  IbsRows window, rows; /* this rank's part of the window */
  double b;
  IbsSweep *sweeps[IBS_MOST_LEVELS];
} IbsNestSolver;

PetscErrorCode ibs_nest_solver_create(const IbsNest *nest, PetscInt levels, IbsRows window,
                                      double a, double b, IbsNestSolver *solver);
PetscErrorCode ibs_nest_solver_destroy(IbsNestSolver *solver);

/* Any of these fields may be the same. */
typedef struct {
  const double *in; /* the modes of r */
  double *modes;    /* those of u */
  double *values;   /* u itself */
  IbsRows wanted;   /* if not empty, only these rows of level 0 are worked out, and `modes` and
                       `values` need only one level */
  double *modes_sum, *values_sum; /* if given, u is added to them */
} IbsNestJob;

PetscErrorCode ibs_nest_solve(const IbsNest *nest, const IbsNestSolver *solver,
                              const IbsNestJob *job);

#endif
