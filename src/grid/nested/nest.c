/* The storage of nested fields, and the edge values that pass from level to level. */
#include "grid/nested/nest.h"

PetscErrorCode ibs_nest_allocate(const IbsNest *nest, PetscInt levels, double **field) {
  return ibs_allocate_aligned(levels * nest->size + 8, field);
}

static void tabulate_sines(IbsNest *n) {
  const int64_t N = n->cells[0], nodes[] = {1, N - 1, n->offset[0], n->offset[0] + N / 2};
  for (size_t k = 0; k < 4; k++) {
    for (int64_t m = 1; m < N; m++) {
      const int64_t phase = m * nodes[k] % N, sign = m * nodes[k] / N % 2 ? -1 : 1;
      n->sines[k * n->pitch + m - 1] = sign * sin(M_PI * PetscMin(phase, N - phase) / N);
    }
  }
}

PetscErrorCode ibs_nest_create(MPI_Comm comm, const IbsGrid *grid, PetscInt levels,
                               const PetscInt offset[2], IbsNest *n) {
  *n = (IbsNest){*grid, levels, {grid->nx - 1, grid->ny - 1}, .offset = {offset[0], offset[1]}};
  PetscCallMPI(MPI_Comm_rank(comm, &n->rank));
  PetscCallMPI(MPI_Comm_size(comm, &n->ranks));
  PetscCall(ibs_slab_create(comm, n->cells[1] - 1, &n->slab));
  n->slab.rows.first++;
  const size_t rows = (size_t)n->slab.rows.count;
  n->threads = ibs_slab_threads(&n->slab, grid->nx);
  n->pitch = ((size_t)grid->nx + 14) / 8 * 8;
  n->size = n->pitch * (rows + 2);
  PetscCall(ibs_transform_create(n->cells[0], n->threads, &n->transform));
  PetscCall(ibs_allocate_aligned(4 * n->pitch, &n->sines));
  PetscCall(ibs_allocate_aligned(n->pitch * IBS_BENCH_ROWS * n->threads + 8, &n->benches));
  PetscCall(PetscCalloc3(levels * ibs_rim_size(n), &n->rims, 2 * ((size_t)grid->nx + grid->ny),
                         &n->edges, 2 * (size_t)n->ranks, &n->requests));
  for (int i = 0; i < 2; i++) /* its own rows, and those that other ranks send */
    PetscCall(ibs_allocate_aligned((rows + (n->ranks > 1 ? 2 * rows + 1 : 0)) * (n->pitch / 2),
                                   &n->halves[i]));
  tabulate_sines(n);
  return 0;
}

PetscErrorCode ibs_nest_destroy(IbsNest *nest) {
  free(nest->sines);
  free(nest->benches);
  free(nest->halves[0]);
  free(nest->halves[1]);
  PetscCall(PetscFree3(nest->rims, nest->edges, nest->requests));
  return ibs_transform_destroy(&nest->transform);
}

IbsRows ibs_nest_held(const IbsNest *nest, int rank) {
  const IbsRows rows = ibs_rows_part(ibs_nest_interior(nest), rank, nest->ranks);
  if (rows.count == 0) return rows;
  const PetscInt bottom = rows.first == 1, top = rows.first + rows.count == nest->cells[1];
  return (IbsRows){rows.first - bottom, rows.count + bottom + top};
}

static size_t side_start(PetscInt width, PetscInt height, int side) {
  return (size_t)PetscMin(side, 2) * width + (size_t)PetscMax(side - 2, 0) * height;
}

size_t ibs_rim_size(const IbsNest *nest) {
  return side_start(nest->cells[0] / 2 + 1, nest->cells[1] / 2 + 1, 4);
}

double *ibs_rim_side(const IbsNest *nest, double *rim, int side) {
  return rim + side_start(nest->cells[0] / 2 + 1, nest->cells[1] / 2 + 1, side);
}

double *ibs_nest_edge(const IbsNest *nest, int side) {
  return nest->edges + side_start(nest->grid.nx, nest->grid.ny, side);
}

void ibs_rim_record(const IbsNest *nest, PetscInt j, const double *values, double *rim) {
  const PetscInt t = j - nest->offset[1], width = nest->cells[0] / 2, height = nest->cells[1] / 2;
  if (t < 0 || t > height) return;
  values += nest->offset[0];
  ibs_rim_side(nest, rim, 2)[t] = values[0];
  ibs_rim_side(nest, rim, 3)[t] = values[width];
  if (t == 0 || t == height)
    memcpy(ibs_rim_side(nest, rim, t > 0), values, (width + 1) * sizeof *rim);
}

void ibs_rim_refine(const IbsNest *nest, double *rim) {
  for (int side = 0; side < 4; side++) {
    const double *coarse = ibs_rim_side(nest, rim, side);
    double *fine = ibs_nest_edge(nest, side);
    fine[0] = coarse[0];
    for (PetscInt i = 1; i <= nest->cells[side / 2] / 2; i++) {
      fine[2 * i - 1] = (coarse[i - 1] + coarse[i]) / 2;
      fine[2 * i] = coarse[i];
    }
  }
}

static void set_edges(const IbsNest *n, double *values, PetscInt level) {
  const IbsRows rows = n->slab.rows;
  for (PetscInt j = rows.first - 1; j <= rows.first + rows.count && rows.count; j++) {
    double *row = ibs_nest_row(n, values, level, j);
    row[0] = ibs_nest_edge(n, 2)[j];
    row[n->cells[0]] = ibs_nest_edge(n, 3)[j];
    if (j == 0 || j == n->cells[1]) memcpy(row, ibs_nest_edge(n, j > 0), n->grid.nx * sizeof *row);
  }
}

/* The coarsest level's edges are never written, and so stay zero. */
PetscErrorCode ibs_nest_complete(const IbsNest *n, double *values) {
  const IbsRows rows = n->slab.rows;
  const size_t size = ibs_rim_size(n);
  PetscCall(PetscArrayzero(n->rims, n->levels * size));
  for (PetscInt level = 1; level < n->levels; level++)
    for (PetscInt j = rows.first; j < rows.first + rows.count; j++)
      ibs_rim_record(n, j, ibs_nest_row(n, values, level, j), n->rims + level * size);
  PetscCall(ibs_slab_sum(&n->slab, n->rims, n->levels * size));
  for (PetscInt level = 0; level < n->levels; level++) {
    PetscCall(ibs_slab_exchange(&n->slab, ibs_nest_row(n, values, level, rows.first),
                                (PetscInt)n->pitch, ibs_nest_row(n, values, level, rows.first - 1),
                                ibs_nest_row(n, values, level, rows.first + rows.count)));
    if (level + 1 == n->levels) break;
    ibs_rim_refine(n, n->rims + (level + 1) * size);
    set_edges(n, values, level);
  }
  return 0;
}
