/* From the finest level to the coarsest: full weighting into each overlap, and the sine transform,
 * both done while a row is in cache. A row is restricted along x as it passes, and three such
 * half rows later make one row of the overlap. */
#include "grid/nested/nest.h"

typedef struct {
  const IbsNest *nest;
  IbsRowSource *source; /* or NULL, if `values` holds the rows already */
  void *context;
  double *values, *modes;
  PetscInt level;
  IbsRows patched; /* the rows of this level that get a new overlap */
  IbsRows next;    /* those of the next level */
} Pass;

/* The rows of the overlap that these rows of the finer level reach. */
static IbsRows coarser(const IbsNest *n, IbsRows fine) {
  const PetscInt first = PetscMax(1, fine.first / 2);
  const PetscInt last = PetscMin(n->cells[1] / 2 - 1, (fine.first + fine.count) / 2);
  return (IbsRows){n->offset[1] + first, last - first + 1};
}

/* The rows of the finer level that these rows of the overlap need. */
static IbsRows finer(const IbsNest *n, IbsRows coarse) {
  return (IbsRows){2 * (coarse.first - n->offset[1]) - 1, coarse.count ? 2 * coarse.count + 1 : 0};
}

static IbsRows rows_of(const IbsNest *n, int rank) {
  return ibs_rows_part(ibs_nest_interior(n), rank, n->ranks);
}

static IbsRows needed_by(const IbsNest *n, int rank, IbsRows patched) {
  return finer(n, ibs_rows_meet(rows_of(n, rank), patched));
}

/* `patched` is of level + 1. */
static double *half_row(const IbsNest *n, PetscInt level, PetscInt j, IbsRows patched) {
  const IbsRows own = n->slab.rows;
  const PetscInt row =
      ibs_rows_hold(own, j) ? j - own.first : own.count + j - needed_by(n, n->rank, patched).first;
  return n->halves[level % 2] + row * (n->pitch / 2);
}

IBS_VECTORIZED static void halve(size_t count, const double *row, double *restrict half) {
  for (size_t i = 0; i < count; i++)
    half[i] = (row[2 * i + 1] + 2 * row[2 * i + 2] + row[2 * i + 3]) / 16;
}

IBS_VECTORIZED static void combine(size_t count, const double *below, const double *middle,
                                   const double *above, double *restrict out) {
  for (size_t i = 0; i < count; i++) out[i] = below[i] + 2 * middle[i] + above[i];
}

static void patch(const Pass *p, PetscInt j, double *row) {
  const IbsNest *n = p->nest;
  const PetscInt fine = 2 * (j - n->offset[1]), level = p->level - 1;
  combine((size_t)n->cells[0] / 2 - 1, half_row(n, level, fine - 1, p->patched),
          half_row(n, level, fine, p->patched), half_row(n, level, fine + 1, p->patched),
          row + n->offset[0] + 1);
}

/* A source's rows wait on a bench until the rows that they will replace have been read. */
static double *find_row(const Pass *p, int lane, IbsRows rows, PetscInt j) {
  const PetscInt t = j - rows.first,
                 seat = t + 1 == rows.count ? IBS_BENCH_ROWS - 1 : t % (IBS_BENCH_ROWS - 1);
  if (!p->source) return ibs_nest_row(p->nest, p->values, p->level, j);
  return p->nest->benches + ((size_t)lane * IBS_BENCH_ROWS + seat) * p->nest->pitch + 7;
}

/* These two read rows that other threads will overwrite. */
static void build_ends(const Pass *p, int lane, IbsRows rows) {
  for (PetscInt j = rows.first; j < rows.first + rows.count; j += PetscMax(1, rows.count - 1))
    p->source(p->context, p->level, j, find_row(p, lane, rows, j));
}

static void visit(const Pass *p, int lane, IbsRows rows) {
  const IbsNest *n = p->nest;
  const IbsRows halved = finer(n, p->next), inner = {rows.first + 1, rows.count - 2};
  IbsBatch batch = {0};
  for (PetscInt j = rows.first; j < rows.first + rows.count; j++) {
    double *row = find_row(p, lane, rows, j);
    if (p->source && ibs_rows_hold(inner, j)) p->source(p->context, p->level, j, row);
    if (batch.count == IBS_BATCH) ibs_transform_sine(n->transform, lane, 2.0 / n->cells[0], &batch);
    if (ibs_rows_hold(p->patched, j)) patch(p, j, row);
    if (ibs_rows_hold(halved, j))
      halve((size_t)n->cells[0] / 2 - 1, row, half_row(n, p->level, j, p->next));
    if (p->source || ibs_rows_hold(p->patched, j))
      ibs_batch_add(&batch, row + 1, ibs_nest_row(n, p->modes, p->level, j) + 1);
  }
  ibs_transform_sine(n->transform, lane, 2.0 / n->cells[0], &batch);
}

static PetscErrorCode share_halves(const Pass *p) {
  const IbsNest *n = p->nest;
  const int length = (int)n->pitch / 2;
  int count = 0;
  for (int rank = 0; rank < n->ranks; rank++) {
    const IbsRows in = ibs_rows_meet(rows_of(n, rank), needed_by(n, n->rank, p->next));
    const IbsRows out = ibs_rows_meet(n->slab.rows, needed_by(n, rank, p->next));
    if (in.count && rank != n->rank)
      PetscCallMPI(MPI_Irecv(half_row(n, p->level, in.first, p->next), in.count * length,
                             MPI_DOUBLE, rank, 1, n->slab.comm, &n->requests[count++]));
    if (out.count && rank != n->rank)
      PetscCallMPI(MPI_Isend(half_row(n, p->level, out.first, p->next), out.count * length,
                             MPI_DOUBLE, rank, 1, n->slab.comm, &n->requests[count++]));
  }
  if (count) PetscCallMPI(MPI_Waitall(count, n->requests, MPI_STATUSES_IGNORE));
  return 0;
}

static PetscErrorCode descend(Pass *p, IbsRows changed) {
  const IbsNest *n = p->nest;
  const IbsRows all = ibs_nest_interior(n), none = {0, 0};
  const bool everywhere = changed.count == all.count;
  PetscCall(ibs_event_begin(IBS_EVENT_COARSEN));
  for (p->level = 0; p->level < n->levels; p->level++) {
    const bool last = p->level + 1 == n->levels;
    p->patched = p->next;
    p->next = last ? none : coarser(n, everywhere || !p->level ? changed : p->patched);
    const IbsRows rows = ibs_rows_meet(n->slab.rows, p->source ? all
                                                     : last    ? p->patched
                                                               : finer(n, p->next));
#pragma omp parallel num_threads(ibs_threads_for(n->threads))
    {
      if (p->source) {
#pragma omp for schedule(static)
        for (int lane = 0; lane < n->threads; lane++)
          build_ends(p, lane, ibs_rows_part(rows, lane, n->threads));
      }
#pragma omp for schedule(static) nowait
      for (int lane = 0; lane < n->threads; lane++)
        visit(p, lane, ibs_rows_part(rows, lane, n->threads));
    }
    PetscCall(share_halves(p));
  }
  return ibs_event_end(IBS_EVENT_COARSEN);
}

PetscErrorCode ibs_nest_load(const IbsNest *nest, IbsRowSource *source, void *context,
                             double *modes) {
  Pass pass = {nest, source, .context = context};
  pass.modes = modes;
  return descend(&pass, ibs_nest_interior(nest));
}

PetscErrorCode ibs_nest_coarsen(const IbsNest *nest, IbsRows changed, double *values,
                                double *modes) {
  Pass pass = {.nest = nest};
  pass.values = values;
  pass.modes = modes;
  return descend(&pass, changed);
}
