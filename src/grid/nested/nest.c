/* Setting up the nested grids, and the storage of their fields. nest.h describes the layout. */
#include "grid/nested/nest.h"

#include "grid/nested/boundary.h"

PetscErrorCode ibs_nest_allocate(const IbsNest *nest, PetscInt levels, double **field) {
  return ibs_allocate_aligned(levels * nest->size + IBS_ROW_PADDING + 1, field);
}

/* sines[m - 1] = sin(pi m node / N). The angle is reduced in whole numbers, which is exact. */
static PetscErrorCode tabulate_sines(int64_t N, int64_t node, double **sines) {
  PetscCall(ibs_allocate_aligned((size_t)N, sines));
  for (int64_t m = 1; m < N; m++) {
    const int64_t half_turns = m * node / N, phase = m * node % N;
    const double magnitude = sin(M_PI * PetscMin(phase, N - phase) / N);
    (*sines)[m - 1] = half_turns % 2 ? -magnitude : magnitude;
  }
  return 0;
}

static PetscErrorCode allocate_work_space(IbsNest *nest) {
  const size_t own = (size_t)nest->slab.rows.count;
  const size_t received = nest->ranks > 1 ? 2 * own + 1 : 0; /* restricted rows, at the most */
  const size_t buffered = nest->pitch * IBS_BUFFERED_ROWS * nest->threads;
  PetscCall(ibs_allocate_aligned(buffered + IBS_ROW_PADDING + 1, &nest->row_buffers));
  for (int parity = 0; parity < 2; parity++)
    PetscCall(
        ibs_allocate_aligned((own + received) * (nest->pitch / 2), &nest->restricted[parity]));
  return PetscCalloc3(nest->levels * ibs_perimeter_size(nest), &nest->perimeters,
                      ibs_edges_size(nest), &nest->edges, 2 * (size_t)nest->ranks, &nest->requests);
}

PetscErrorCode ibs_nest_create(MPI_Comm comm, const IbsGrid *grid, PetscInt levels,
                               const PetscInt offset[2], IbsNest *nest) {
  const PetscInt N = grid->nx - 1;
  *nest = (IbsNest){.grid = *grid,
                    .levels = levels,
                    .cells = {N, grid->ny - 1},
                    .offset = {offset[0], offset[1]}};
  PetscCallMPI(MPI_Comm_rank(comm, &nest->rank));
  PetscCallMPI(MPI_Comm_size(comm, &nest->ranks));
  PetscCall(ibs_slab_create(comm, nest->cells[1] - 1, &nest->slab));
  nest->slab.rows.first++; /* row 0 is an edge */
  nest->threads = ibs_slab_threads(&nest->slab, grid->nx);
  nest->pitch = ((size_t)grid->nx + IBS_ROW_PADDING + 7) / 8 * 8; /* whole cache lines */
  nest->size = nest->pitch * (nest->slab.rows.count + 2);
  PetscCall(ibs_transform_create(N, nest->threads, &nest->transform));
  PetscCall(tabulate_sines(N, 1, &nest->sines_by_edge[0]));
  PetscCall(tabulate_sines(N, N - 1, &nest->sines_by_edge[1]));
  PetscCall(tabulate_sines(N, offset[0], &nest->sines_at_overlap[0]));
  PetscCall(tabulate_sines(N, offset[0] + N / 2, &nest->sines_at_overlap[1]));
  return allocate_work_space(nest);
}

PetscErrorCode ibs_nest_destroy(IbsNest *nest) {
  for (int i = 0; i < 2; i++) {
    free(nest->sines_by_edge[i]);
    free(nest->sines_at_overlap[i]);
    free(nest->restricted[i]);
  }
  free(nest->row_buffers);
  PetscCall(PetscFree3(nest->perimeters, nest->edges, nest->requests));
  return ibs_transform_destroy(&nest->transform);
}

IbsRows ibs_nest_held(const IbsNest *nest, int rank) {
  IbsRows rows = ibs_rows_part(ibs_nest_interior(nest), rank, nest->ranks);
  if (rows.count == 0) return rows;
  if (rows.first + rows.count == nest->cells[1]) rows.count++;
  if (rows.first == 1) {
    rows.first--;
    rows.count++;
  }
  return rows;
}

IbsGrid ibs_nest_grid(const IbsNest *nest, PetscInt level) {
  IbsGrid grid = nest->grid;
  const double stretch = ldexp(1, (int)level);
  grid.x0 -= 2 * (stretch - 1) * nest->offset[0] * grid.h;
  grid.y0 -= 2 * (stretch - 1) * nest->offset[1] * grid.h;
  grid.h *= stretch;
  return grid;
}
