/* Colonius and Taira's nested grids. Level 0 is the finest box. Each further level has as many
 * cells, at twice the spacing, so the level before it covers a quarter of it: its "overlap".
 *
 *   +---------------+      Values pass outward by restriction: the overlap is overwritten with a
 *   |   +-------+   |      weighted mean of the finer level (coarsen.c).
 *   |   |   0   | 1 |      They pass inward as boundary data: the values around the overlap are
 *   |   +-------+   |      interpolated onto the finer level's edges (boundary.c).
 *   +---------------+      An elliptic solve thus runs from the coarsest level inward (solve.c).
 *
 * Every level has the nodes i = 0 ... cells[0] and j = 0 ... cells[1], edges included. Each rank
 * owns the same interior rows on all levels. A field holds those rows, and one more on each side,
 * for one level after another; ibs_nest_row() finds them. A row holds either values at the nodes or
 * "modes": the coefficients of sin(pi m i / cells[0]), in the entries m = 1 ... cells[0] - 1. */
#ifndef IBS_SRC_NEST_H
#define IBS_SRC_NEST_H

#include "grid/grid.h"
#include "grid/sweep.h"
#include "grid/transform.h"

enum {
  IBS_MOST_LEVELS = 12,
  IBS_ROW_PADDING = 7, /* before entry 0 of a row, so that entry 1 starts a cache line */
  IBS_BUFFERED_ROWS = 2 * IBS_BATCH + 1 /* that a thread may hold in ibs_nest_load() */
};

typedef struct {
  IbsGrid grid; /* the nodes of level 0, edges included */
  PetscInt levels, cells[2];
  PetscInt offset[2]; /* the node of a level at which its overlap starts */
  IbsSlab slab;       /* this rank's share of the interior rows, 1 ... cells[1] - 1 */
  int rank, ranks, threads;
  size_t pitch; /* from one row of a field to the next */
  size_t size;  /* from one level of a field to the next */
  IbsTransform *transform;
  /* Every mode's value at two nodes, on the left and on the right. */
  double *sines_by_edge[2];    /* the nodes next to the edges: 1 and cells[0] - 1 */
  double *sines_at_overlap[2]; /* the nodes on the overlap's sides */
  /* Work space. */
  double *perimeters;    /* each level's values around its overlap (boundary.h) */
  double *edges;         /* one level's values on its own edges (boundary.h) */
  double *row_buffers;   /* IBS_BUFFERED_ROWS rows for each thread */
  double *restricted[2]; /* rows that are restricted along x only, of the even and the odd levels */
  MPI_Request *requests; /* a send and a receive for each rank */
} IbsNest;

/* Finds where the overlap starts, for levels that grow about the point `about`. Refuses boxes whose
 * edges miss the next level's grid lines, and names the nearest spacings that fit. */
PetscErrorCode ibs_nest_find_offsets(MPI_Comm comm, const IbsGrid *grid, PetscInt levels,
                                     const double about[2], PetscInt offset[2]);

PetscErrorCode ibs_nest_create(MPI_Comm comm, const IbsGrid *grid, PetscInt levels,
                               const PetscInt offset[2], IbsNest *nest);
PetscErrorCode ibs_nest_destroy(IbsNest *nest);

/* The nodes of any level. */
IbsGrid ibs_nest_grid(const IbsNest *nest, PetscInt level);

/* A field of zeros on the finest `levels`, to be freed with free(). */
PetscErrorCode ibs_nest_allocate(const IbsNest *nest, PetscInt levels, double **field);

/* Entry 0 of row j, which is one of this rank's rows or next to them. */
static inline double *ibs_nest_row(const IbsNest *nest, const double *field, PetscInt level,
                                   PetscInt j) {
  const size_t row = (size_t)level * (nest->slab.rows.count + 2) + (j - nest->slab.rows.first + 1);
  return (double *)field + row * nest->pitch + IBS_ROW_PADDING;
}

/* The interior rows of the whole grid. */
static inline IbsRows ibs_nest_interior(const IbsNest *nest) {
  return (IbsRows){.first = 1, .count = nest->cells[1] - 1};
}

/* A rank's interior rows, and the edge rows beside them: every row is held by one rank. */
IbsRows ibs_nest_held(const IbsNest *nest, int rank);

/* Gives every level the edge values that the next one implies, and fetches the neighbours' rows. */
PetscErrorCode ibs_nest_complete(const IbsNest *nest, double *values);

/* Writes the interior of one row. Called from several threads at once. */
typedef void IbsRowFunction(void *context, PetscInt level, PetscInt j, double *row);

/* Fills `modes` from `source`, with every overlap replaced by the full-weighted finer level. The
 * source may read rows j - 1 to j + 1 of `modes`, which still hold what they did. */
PetscErrorCode ibs_nest_load(const IbsNest *nest, IbsRowFunction *source, void *context,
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

/* Whether a solver was made for just these levels and rows. */
static inline bool ibs_nest_solver_covers(const IbsNestSolver *solver, PetscInt levels,
                                          IbsRows window) {
  return solver->levels == levels && solver->window.first == window.first &&
         solver->window.count == window.count;
}

/* The fields of one solve. The first three may be the same. */
typedef struct {
  const double *in; /* the modes of r */
  double *modes;    /* gets the modes of u */
  double *values;   /* gets u itself, at the interior nodes */
  /* If this is not empty, only these rows of level 0 are worked out. `modes` and `values` then need
   * only one level. */
  IbsRows wanted;
  double *modes_sum, *values_sum; /* unless NULL, u is added to them */
} IbsNestJob;

PetscErrorCode ibs_nest_solve(const IbsNest *nest, const IbsNestSolver *solver,
                              const IbsNestJob *job);

#endif
