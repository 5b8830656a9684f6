/* (a + b Laplacian) u = r on the nested grids. The coarsest level is solved with u = 0 on its
 * edges. Its values around the overlap become the edge values of the next finer level, and so on
 * inward.
 *
 * Each level is solved in sine modes along x, by a forward and a backward sweep across the rows
 * (sweep.h). The right side comes as modes, and the solution is kept as modes too, so one solve can
 * feed the next without a transform.
 *
 * An edge value g is known, so it moves to the right side of the node beside it, as -b g / h^2. At
 * the bottom and the top that is a whole row, whose modes are added. At the left and the right it
 * is one node of each row, whose modes are a multiple of a tabulated line of sines. */
#include "grid/nested/boundary.h"

PetscErrorCode ibs_nest_solver_create(const IbsNest *nest, PetscInt levels, IbsRows window,
                                      double a, double b, IbsNestSolver *solver) {
  IbsSlab slab = nest->slab;
  slab.rows = ibs_rows_meet(slab.rows, window);
  *solver = (IbsNestSolver){.levels = levels, .window = window, .rows = slab.rows, .b = b};
  for (PetscInt level = 0; level < levels; level++) {
    const double h = ibs_nest_grid(nest, level).h;
    PetscCall(ibs_sweep_create(&slab, (const PetscInt[]){nest->cells[0] - 1, 0}, nest->threads, a,
                               b / (h * h), 1, &solver->sweeps[level]));
  }
  return 0;
}

PetscErrorCode ibs_nest_solver_destroy(IbsNestSolver *solver) {
  for (PetscInt level = 0; level < solver->levels; level++)
    PetscCall(ibs_sweep_destroy(&solver->sweeps[level]));
  return 0;
}

/* The solve on one level. */
typedef struct {
  const IbsNest *nest;
  const IbsNestSolver *solver;
  const IbsNestJob *job;
  PetscInt level;
} Stage;

/* Entry 1 of row j. A job that wants only some rows writes every level over level 0. */
static double *interior(const Stage *stage, const double *field, PetscInt j) {
  const bool one_level = stage->job->wanted.count > 0 && field != stage->job->in;
  return ibs_nest_row(stage->nest, field, one_level ? 0 : stage->level, j) + 1;
}

IBS_VECTORIZED static void add_multiple(size_t count, double factor, const double *x,
                                        double *restrict y) {
  for (size_t m = 0; m < count; m++) y[m] += factor * x[m];
}

static void sweep_forward(const Stage *stage, int thread) {
  const IbsNest *nest = stage->nest;
  const IbsRows rows = ibs_rows_part(stage->solver->rows, thread, nest->threads);
  const size_t modes = (size_t)nest->cells[0] - 1;
  const double h = ibs_nest_grid(nest, stage->level).h;
  const double coupling = -2.0 / nest->cells[0] * stage->solver->b / (h * h);
  const double *left = ibs_nest_edge(nest, IBS_LEFT), *right = ibs_nest_edge(nest, IBS_RIGHT);
  for (PetscInt t = 0; t < rows.count; t++) {
    const PetscInt j = rows.first + t;
    const double *in = interior(stage, stage->job->in, j);
    double *row = interior(stage, stage->job->modes, j);
    if (j == 1 || j == nest->cells[1] - 1) {
      memmove(row, in, modes * sizeof *row);
      add_multiple(modes, coupling, ibs_nest_edge(nest, j == 1 ? IBS_BOTTOM : IBS_TOP) + 1, row);
      in = row;
    }
    const IbsSweepSides sides = {.factor = {coupling * left[j], coupling * right[j]},
                                 .modes = {nest->sines_by_edge[0], nest->sines_by_edge[1]}};
    ibs_sweep_forward(stage->solver->sweeps[stage->level], thread, t, in, &sides, nest->pitch, row);
  }
}

/* Sums a row's modes at its two nodes on the perimeter, which costs less than transforming it. */
IBS_VECTORIZED static void record_sides(const IbsNest *nest, PetscInt j, const double *modes) {
  const double *at_left = nest->sines_at_overlap[0], *at_right = nest->sines_at_overlap[1];
  const PetscInt t = j - nest->offset[1];
  double left = 0, right = 0;
#pragma omp simd reduction(+ : left, right)
  for (PetscInt m = 0; m < nest->cells[0] - 1; m++) {
    left += at_left[m] * modes[m];
    right += at_right[m] * modes[m];
  }
  nest->perimeters[ibs_perimeter_start(nest, IBS_LEFT) + t] = left;
  nest->perimeters[ibs_perimeter_start(nest, IBS_RIGHT) + t] = right;
}

/* Turns a batch of rows from modes into values. `rows` holds the j of each. */
static void transform_back(const Stage *stage, int thread, IbsBatch *batch,
                           const PetscInt rows[IBS_BATCH]) {
  const IbsNest *nest = stage->nest;
  const IbsNestJob *job = stage->job;
  const int count = batch->count;
  ibs_transform_sine(nest->transform, thread, 1, batch);
  for (int i = 0; i < count; i++) {
    const double *values = interior(stage, job->values, rows[i]);
    if (stage->level > 0) ibs_perimeter_record(nest, rows[i], values - 1, nest->perimeters);
    if (job->values_sum)
      add_multiple((size_t)nest->cells[0] - 1, 1, values,
                   interior(stage, job->values_sum, rows[i]));
  }
}

/* The rows whose values are needed. If only some of level 0 are wanted, a coarser level has to
 * supply nothing but its perimeter. */
static IbsRows needed_rows(const Stage *stage) {
  const IbsNest *nest = stage->nest;
  if (stage->job->wanted.count == 0) return stage->solver->rows;
  if (stage->level == 0) return stage->job->wanted;
  return (IbsRows){.first = nest->offset[1], .count = nest->cells[1] / 2 + 1};
}

static void sweep_backward(const Stage *stage, int thread) {
  const IbsNest *nest = stage->nest;
  const IbsNestJob *job = stage->job;
  const IbsRows rows = ibs_rows_part(stage->solver->rows, thread, nest->threads);
  const IbsRows needed = needed_rows(stage);
  const bool perimeter_only = job->wanted.count > 0 && stage->level > 0;
  PetscInt batched[IBS_BATCH] = {0};
  IbsBatch batch = {0};
  for (PetscInt j = rows.first + rows.count - 1; j >= PetscMax(rows.first, needed.first); j--) {
    double *row = interior(stage, job->modes, j);
    ibs_sweep_backward(stage->solver->sweeps[stage->level], thread, j - rows.first, row);
    if (job->modes_sum)
      add_multiple((size_t)nest->cells[0] - 1, 1, row, interior(stage, job->modes_sum, j));
    if (!ibs_rows_hold(needed, j)) continue;
    if (perimeter_only && j > needed.first && j + 1 < needed.first + needed.count) {
      record_sides(nest, j, row);
    } else {
      batched[batch.count] = j;
      if (ibs_batch_add(&batch, row, interior(stage, job->values, j)))
        transform_back(stage, thread, &batch, batched);
    }
  }
  transform_back(stage, thread, &batch, batched);
}

/* Sets the edges of the next finer level, with the bottom and the top ones sine transformed. */
static PetscErrorCode pass_edges_inward(const IbsNest *nest) {
  IbsBatch batch = {0};
  PetscCall(ibs_slab_sum(&nest->slab, nest->perimeters, ibs_perimeter_size(nest)));
  ibs_perimeter_refine(nest, nest->perimeters);
  for (IbsSide side = IBS_BOTTOM; side <= IBS_TOP; side++)
    ibs_batch_add(&batch, ibs_nest_edge(nest, side) + 1, ibs_nest_edge(nest, side) + 1);
  ibs_transform_sine(nest->transform, 0, 1, &batch);
  return 0;
}

PetscErrorCode ibs_nest_solve(const IbsNest *nest, const IbsNestSolver *solver,
                              const IbsNestJob *job) {
  PetscCall(ibs_event_begin(IBS_EVENT_ELLIPTIC));
  PetscCall(PetscArrayzero(nest->edges, ibs_edges_size(nest)));
  for (PetscInt level = solver->levels - 1; level >= 0; level--) {
    const Stage stage = {.nest = nest, .solver = solver, .job = job, .level = level};
    PetscCall(PetscArrayzero(nest->perimeters, ibs_perimeter_size(nest)));
#pragma omp parallel for num_threads(ibs_threads_for(nest->threads))
    for (int thread = 0; thread < nest->threads; thread++) sweep_forward(&stage, thread);
    PetscCall(ibs_sweep_join(solver->sweeps[level]));
#pragma omp parallel for num_threads(ibs_threads_for(nest->threads))
    for (int thread = 0; thread < nest->threads; thread++) sweep_backward(&stage, thread);
    if (level > 0) PetscCall(pass_edges_inward(nest));
  }
  return ibs_event_end(IBS_EVENT_ELLIPTIC);
}
