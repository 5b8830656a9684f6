/* Elliptic solves on the nested grids, from the coarsest level to the finest. The right side and
 * the solution stay sine transformed, so one solve can feed the next. A level's edge values enter
 * its modes directly, and a row that only lends two values to the rim is not transformed back. */
#include "grid/nested/nest.h"

PetscErrorCode ibs_nest_solver_create(const IbsNest *n, PetscInt levels, IbsRows window, double a,
                                      double b, IbsNestSolver *solver) {
  IbsSlab slab = n->slab;
  slab.rows = ibs_rows_meet(slab.rows, window);
  *solver = (IbsNestSolver){levels, window, slab.rows, .b = b};
  for (PetscInt level = 0; level < levels; level++)
    PetscCall(ibs_sweep_create(&slab, n->cells[0] - 1, n->threads, a,
                               b / pow(ibs_nest_grid(n, level).h, 2), 1, &solver->sweeps[level]));
  return 0;
}

PetscErrorCode ibs_nest_solver_destroy(IbsNestSolver *solver) {
  for (PetscInt level = 0; level < solver->levels; level++)
    PetscCall(ibs_sweep_destroy(&solver->sweeps[level]));
  return 0;
}

typedef struct {
  const IbsNest *nest;
  const IbsNestSolver *solver;
  const IbsNestJob *job;
  PetscInt level;
} Stage;

static double *interior(const Stage *s, const double *field, PetscInt j) {
  const PetscInt level = s->job->wanted.count && field != s->job->in ? 0 : s->level;
  return ibs_nest_row(s->nest, field, level, j) + 1;
}

IBS_VECTORIZED static void add_multiple(size_t count, double factor, const double *x,
                                        double *restrict y) {
  for (size_t m = 0; m < count; m++) y[m] += factor * x[m];
}

static void rise(const Stage *s, int segment) {
  const IbsNest *n = s->nest;
  const IbsRows rows = ibs_rows_part(s->solver->rows, segment, n->threads);
  const size_t count = (size_t)n->cells[0] - 1;
  const double coupling = -2.0 / n->cells[0] * s->solver->b / pow(ibs_nest_grid(n, s->level).h, 2);
  const double *left = ibs_nest_edge(n, 2), *right = ibs_nest_edge(n, 3);
  for (PetscInt t = 0, j = rows.first; t < rows.count; t++, j++) {
    const double *in = interior(s, s->job->in, j);
    double *row = interior(s, s->job->modes, j);
    if (j == 1 || j == n->cells[1] - 1) {
      in = memmove(row, in, count * sizeof *row);
      add_multiple(count, coupling, ibs_nest_edge(n, j > 1) + 1, row);
    }
    const IbsSweepSides sides = {{coupling * left[j], coupling * right[j]},
                                 {n->sines, n->sines + n->pitch}};
    ibs_sweep_up(s->solver->sweeps[s->level], segment, t, in, &sides, n->pitch, row);
  }
}

IBS_VECTORIZED static void record_sides(const IbsNest *n, PetscInt j, const double *modes) {
  const double *first = n->sines + 2 * n->pitch, *last = first + n->pitch;
  double left = 0, right = 0;
#pragma omp simd reduction(+ : left, right)
  for (PetscInt m = 0; m < n->cells[0] - 1; m++) {
    left += first[m] * modes[m];
    right += last[m] * modes[m];
  }
  ibs_rim_side(n, n->rims, 2)[j - n->offset[1]] = left;
  ibs_rim_side(n, n->rims, 3)[j - n->offset[1]] = right;
}

/* `rows` says which they are. */
static void transform_back(const Stage *s, int lane, IbsBatch *batch,
                           const PetscInt rows[IBS_BATCH]) {
  const IbsNest *n = s->nest;
  const IbsNestJob *job = s->job;
  const int count = batch->count;
  ibs_transform_sine(n->transform, lane, 1, batch);
  for (int i = 0; i < count; i++) {
    const PetscInt j = rows[i];
    if (s->level > 0) ibs_rim_record(n, j, interior(s, job->values, j) - 1, n->rims);
    if (job->values_sum)
      add_multiple((size_t)n->cells[0] - 1, 1, interior(s, job->values, j),
                   interior(s, job->values_sum, j));
  }
}

static void fall(const Stage *s, int segment) {
  const IbsNest *n = s->nest;
  const IbsNestJob *job = s->job;
  const IbsRows rows = ibs_rows_part(s->solver->rows, segment, n->threads);
  const IbsRows overlap = {n->offset[1], n->cells[1] / 2 + 1};
  const bool sides_only = job->wanted.count && s->level > 0;
  const IbsRows used = sides_only ? overlap : job->wanted.count ? job->wanted : rows;
  PetscInt waiting[IBS_BATCH] = {0};
  IbsBatch batch = {0};
  for (PetscInt t = rows.count - 1, j = rows.first + t; t >= 0 && j >= used.first; t--, j--) {
    double *row = interior(s, job->modes, j);
    ibs_sweep_down(s->solver->sweeps[s->level], segment, t, row);
    if (job->modes_sum)
      add_multiple((size_t)n->cells[0] - 1, 1, row, interior(s, job->modes_sum, j));
    if (!ibs_rows_hold(used, j)) continue;
    if (sides_only && j > used.first && j + 1 < used.first + used.count) {
      record_sides(n, j, row);
    } else {
      waiting[batch.count] = j;
      if (ibs_batch_add(&batch, row, interior(s, job->values, j)))
        transform_back(s, segment, &batch, waiting);
    }
  }
  transform_back(s, segment, &batch, waiting);
}

/* Leaves the next level's edges, with the bottom and top ones transformed. */
static PetscErrorCode pass_edges(const IbsNest *n) {
  IbsBatch batch = {0};
  PetscCall(ibs_slab_sum(&n->slab, n->rims, ibs_rim_size(n)));
  ibs_rim_refine(n, n->rims);
  for (int side = 0; side < 2; side++)
    ibs_batch_add(&batch, ibs_nest_edge(n, side) + 1, ibs_nest_edge(n, side) + 1);
  ibs_transform_sine(n->transform, 0, 1, &batch);
  return 0;
}

PetscErrorCode ibs_nest_solve(const IbsNest *n, const IbsNestSolver *solver,
                              const IbsNestJob *job) {
  PetscCall(ibs_event_begin(IBS_EVENT_ELLIPTIC));
  PetscCall(PetscArrayzero(n->edges, 2 * ((size_t)n->grid.nx + n->grid.ny)));
  for (Stage s = {n, solver, job, solver->levels - 1}; s.level >= 0; s.level--) {
    PetscCall(PetscArrayzero(n->rims, ibs_rim_size(n)));
#pragma omp parallel for num_threads(ibs_threads_for(n->threads))
    for (int segment = 0; segment < n->threads; segment++) rise(&s, segment);
    PetscCall(ibs_sweep_join(solver->sweeps[s.level]));
#pragma omp parallel for num_threads(ibs_threads_for(n->threads))
    for (int segment = 0; segment < n->threads; segment++) fall(&s, segment);
    if (s.level > 0) PetscCall(pass_edges(n));
  }
  return ibs_event_end(IBS_EVENT_ELLIPTIC);
}
