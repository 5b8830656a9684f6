/* Restriction, from the finest level outward. Each node inside a level's overlap is replaced by the
 * "full weighting" of the nine nodes of the finer level around it:
 *
 *          | 1 2 1 |
 *   1/16   | 2 4 2 |
 *          | 1 2 1 |
 *
 * This is done in two steps, so that each row is visited once, while it is in cache. As a fine row
 * passes, it is restricted along x and set aside. When the next level is visited, three such rows
 * are combined into one row of its overlap. The same visit sine transforms the row. */
#include "grid/nested/nest.h"

/* One pass over the levels. */
typedef struct {
  const IbsNest *nest;
  IbsRowFunction *source; /* or NULL, if `values` holds the rows already */
  void *context;
  double *values, *modes;
  PetscInt level;        /* that is being visited */
  IbsRows replaced;      /* its rows that get a new overlap */
  IbsRows next_replaced; /* those of the next level */
} Pass;

/* The rows of the overlap that these rows of the finer level reach. */
static IbsRows coarser(const IbsNest *nest, IbsRows fine) {
  const PetscInt first = PetscMax(1, fine.first / 2);
  const PetscInt last = PetscMin(nest->cells[1] / 2 - 1, (fine.first + fine.count) / 2);
  return (IbsRows){.first = nest->offset[1] + first, .count = last - first + 1};
}

/* The rows of the finer level that these rows of the overlap need. */
static IbsRows finer(const IbsNest *nest, IbsRows coarse) {
  return (IbsRows){.first = 2 * (coarse.first - nest->offset[1]) - 1,
                   .count = coarse.count > 0 ? 2 * coarse.count + 1 : 0};
}

static IbsRows rows_of(const IbsNest *nest, int rank) {
  return ibs_rows_part(ibs_nest_interior(nest), rank, nest->ranks);
}

/* The fine rows that a rank needs for its share of the `replaced` coarse rows. */
static IbsRows needed_by(const IbsNest *nest, int rank, IbsRows replaced) {
  return finer(nest, ibs_rows_meet(rows_of(nest, rank), replaced));
}

/* Where row j of `level` is set aside, for the `replaced` rows of level + 1. This rank's own rows
 * come first, and those that it receives after them. */
static double *restricted_row(const IbsNest *nest, PetscInt level, PetscInt j, IbsRows replaced) {
  const IbsRows own = nest->slab.rows;
  const PetscInt row = ibs_rows_hold(own, j)
                           ? j - own.first
                           : own.count + j - needed_by(nest, nest->rank, replaced).first;
  return nest->restricted[level % 2] + row * (nest->pitch / 2);
}

IBS_VECTORIZED static void restrict_along_x(size_t count, const double *row, double *restrict out) {
  for (size_t i = 0; i < count; i++)
    out[i] = (row[2 * i + 1] + 2 * row[2 * i + 2] + row[2 * i + 3]) / 16;
}

IBS_VECTORIZED static void restrict_along_y(size_t count, const double *below, const double *middle,
                                            const double *above, double *restrict out) {
  for (size_t i = 0; i < count; i++) out[i] = below[i] + 2 * middle[i] + above[i];
}

static void replace_overlap(const Pass *pass, PetscInt j, double *row) {
  const IbsNest *nest = pass->nest;
  const PetscInt middle = 2 * (j - nest->offset[1]);
  const double *fine[3];
  for (int i = 0; i < 3; i++)
    fine[i] = restricted_row(nest, pass->level - 1, middle - 1 + i, pass->replaced);
  restrict_along_y((size_t)nest->cells[0] / 2 - 1, fine[0], fine[1], fine[2],
                   row + nest->offset[0] + 1);
}

/* Where the values of row j are, among a thread's `rows`. A source may read the old rows j - 1 to
 * j + 1 of `modes`, so its row cannot go there at once. It waits in one of the thread's buffers,
 * which are used in rotation. The last buffer is kept for the last row, which is made early. */
static double *find_row(const Pass *pass, int thread, IbsRows rows, PetscInt j) {
  const IbsNest *nest = pass->nest;
  if (!pass->source) return ibs_nest_row(nest, pass->values, pass->level, j);
  const PetscInt t = j - rows.first, last = IBS_BUFFERED_ROWS - 1;
  const PetscInt buffer = t + 1 == rows.count ? last : t % last;
  return nest->row_buffers + ((size_t)thread * IBS_BUFFERED_ROWS + buffer) * nest->pitch +
         IBS_ROW_PADDING;
}

static void make_row(const Pass *pass, int thread, IbsRows rows, PetscInt j) {
  pass->source(pass->context, pass->level, j, find_row(pass, thread, rows, j));
}

/* A thread's first and last rows read rows that other threads will overwrite, so all threads make
 * those before any goes on. */
static void make_end_rows(const Pass *pass, int thread, IbsRows rows) {
  if (rows.count > 0) make_row(pass, thread, rows, rows.first);
  if (rows.count > 1) make_row(pass, thread, rows, rows.first + rows.count - 1);
}

/* A full batch is transformed only after the next row has been made, since that reads its last. */
static void visit_rows(const Pass *pass, int thread, IbsRows rows) {
  const IbsNest *nest = pass->nest;
  const IbsRows restricted = finer(nest, pass->next_replaced);
  const IbsRows inner = {.first = rows.first + 1, .count = rows.count - 2};
  const double scale = 2.0 / nest->cells[0];
  IbsBatch batch = {0};
  for (PetscInt j = rows.first; j < rows.first + rows.count; j++) {
    double *row = find_row(pass, thread, rows, j);
    if (pass->source && ibs_rows_hold(inner, j)) make_row(pass, thread, rows, j);
    if (batch.count == IBS_BATCH) ibs_transform_sine(nest->transform, thread, scale, &batch);
    if (ibs_rows_hold(pass->replaced, j)) replace_overlap(pass, j, row);
    if (ibs_rows_hold(restricted, j))
      restrict_along_x((size_t)nest->cells[0] / 2 - 1, row,
                       restricted_row(nest, pass->level, j, pass->next_replaced));
    if (pass->source || ibs_rows_hold(pass->replaced, j))
      ibs_batch_add(&batch, row + 1, ibs_nest_row(nest, pass->modes, pass->level, j) + 1);
  }
  ibs_transform_sine(nest->transform, thread, scale, &batch);
}

/* Without a source, a row matters only if it is replaced or the next level needs it. */
static IbsRows rows_to_visit(const Pass *pass) {
  if (pass->source) return ibs_nest_interior(pass->nest);
  if (pass->level + 1 == pass->nest->levels) return pass->replaced;
  return finer(pass->nest, pass->next_replaced);
}

static void visit_level(const Pass *pass) {
  const int threads = pass->nest->threads;
  const IbsRows rows = ibs_rows_meet(pass->nest->slab.rows, rows_to_visit(pass));
#pragma omp parallel num_threads(ibs_threads_for(threads))
  {
    if (pass->source) {
#pragma omp for schedule(static)
      for (int thread = 0; thread < threads; thread++)
        make_end_rows(pass, thread, ibs_rows_part(rows, thread, threads));
    }
#pragma omp for schedule(static) nowait
    for (int thread = 0; thread < threads; thread++)
      visit_rows(pass, thread, ibs_rows_part(rows, thread, threads));
  }
}

/* The rank that owns a row of the overlap seldom owns the fine rows under it. */
static PetscErrorCode exchange_restricted_rows(const Pass *pass) {
  const IbsNest *nest = pass->nest;
  const IbsRows replaced = pass->next_replaced;
  const int length = (int)nest->pitch / 2;
  int count = 0;
  for (int rank = 0; rank < nest->ranks; rank++) {
    if (rank == nest->rank) continue;
    const IbsRows in = ibs_rows_meet(rows_of(nest, rank), needed_by(nest, nest->rank, replaced));
    const IbsRows out = ibs_rows_meet(nest->slab.rows, needed_by(nest, rank, replaced));
    if (in.count > 0)
      PetscCallMPI(MPI_Irecv(restricted_row(nest, pass->level, in.first, replaced),
                             in.count * length, MPI_DOUBLE, rank, 1, nest->slab.comm,
                             &nest->requests[count++]));
    if (out.count > 0)
      PetscCallMPI(MPI_Isend(restricted_row(nest, pass->level, out.first, replaced),
                             out.count * length, MPI_DOUBLE, rank, 1, nest->slab.comm,
                             &nest->requests[count++]));
  }
  if (count > 0) PetscCallMPI(MPI_Waitall(count, nest->requests, MPI_STATUSES_IGNORE));
  return 0;
}

/* `changed` are the rows of level 0 that have changed. If they are all, so have every level's. */
static PetscErrorCode visit_levels(Pass *pass, IbsRows changed) {
  const IbsNest *nest = pass->nest;
  const bool everywhere = changed.count == ibs_nest_interior(nest).count;
  PetscCall(ibs_event_begin(IBS_EVENT_COARSEN));
  for (pass->level = 0; pass->level < nest->levels; pass->level++) {
    const bool is_last = pass->level + 1 == nest->levels;
    pass->replaced = pass->next_replaced;
    pass->next_replaced = is_last ? (IbsRows){0} : coarser(nest, changed);
    visit_level(pass);
    PetscCall(exchange_restricted_rows(pass));
    if (!everywhere) changed = pass->next_replaced;
  }
  return ibs_event_end(IBS_EVENT_COARSEN);
}

PetscErrorCode ibs_nest_load(const IbsNest *nest, IbsRowFunction *source, void *context,
                             double *modes) {
  Pass pass = {.nest = nest, .source = source, .context = context};
  pass.modes = modes;
  return visit_levels(&pass, ibs_nest_interior(nest));
}

PetscErrorCode ibs_nest_coarsen(const IbsNest *nest, IbsRows changed, double *values,
                                double *modes) {
  Pass pass = {.nest = nest};
  pass.values = values;
  pass.modes = modes;
  return visit_levels(&pass, changed);
}
