/* The field of a source: psi = L^-1 (b_L - H f).
 *
 * L takes the nodes just outside the grid as zero. Their true values, the exact psi there, move to
 * the right side as b_L, which is -psi / h^2 at each node next to one of them. */
#include "linalg/array.h"
#include "poisson/poisson.h"

/* Row j of plane l is this rank's row (l ny + j) - first_row(). */
static size_t first_row(IbsOperators operators) {
  return (size_t)operators->slab.rows.first * ibs_lattice_rows_per_layer(&operators->lattice);
}

static size_t count_rows(IbsOperators operators) {
  return operators->footprint.size / (size_t)operators->lattice.nodes[0];
}

/* The exact psi at `count` nodes of a row, from node i on in steps of `step`. */
static void exact_nodes(IbsPoisson poisson, PetscInt i, PetscInt step, PetscInt j, PetscInt l,
                        PetscInt count, double *psi) {
  const IbsGrid3D *g = &poisson->operators->info.grid3d;
  ibs_exact_line(&poisson->exact, g->x0 + i * g->h, step * g->h, g->y0 + j * g->h, g->z0 + l * g->h,
                 count, psi);
}

static void locate_row(IbsOperators operators, size_t row, PetscInt *j, PetscInt *l) {
  const size_t ny = (size_t)operators->lattice.nodes[1];
  *j = (PetscInt)((first_row(operators) + row) % ny);
  *l = (PetscInt)((first_row(operators) + row) / ny);
}

void ibs_poisson_exact_row(IbsPoisson poisson, size_t row, double *psi) {
  PetscInt j, l;
  locate_row(poisson->operators, row, &j, &l);
  exact_nodes(poisson, 0, 1, j, l, poisson->operators->lattice.nodes[0], psi);
}

PetscErrorCode ibs_poisson_exact_field(IbsPoisson poisson, const double **psi) {
  enum { MOST_NODES = 1 << 22 }; /* 34 MB, which the checks of memory can ignore */
  IbsOperators operators = poisson->operators;
  IbsGridData *data = poisson->on_grid;
  const size_t nx = (size_t)operators->lattice.nodes[0], size = operators->footprint.size;
  if (!data->field && data->references > 1 && size <= MOST_NODES) {
    PetscCall(PetscMalloc1(size, &data->field));
#pragma omp parallel for schedule(dynamic, 8)
    for (size_t row = 0; row < count_rows(operators); row++)
      ibs_poisson_exact_row(poisson, row, data->field + row * nx);
  }
  *psi = data->field;
  return 0;
}

/* Returns how many there are. */
static PetscInt list_outer_rows(IbsOperators operators, IbsOuterRow *list) {
  const IbsGrid3D *grid = &operators->info.grid3d;
  IbsOuterRow *next = list;
  for (size_t row = 0; row < count_rows(operators); row++) {
    PetscInt j, l;
    locate_row(operators, row, &j, &l);
    if (j == 0) *next++ = (IbsOuterRow){.j = -1, .l = l, .beside = row};
    if (j == grid->ny - 1) *next++ = (IbsOuterRow){.j = grid->ny, .l = l, .beside = row};
    if (operators->lattice.dimension == 2) continue;
    if (l == 0) *next++ = (IbsOuterRow){.j = j, .l = -1, .beside = row};
    if (l == grid->nz - 1) *next++ = (IbsOuterRow){.j = j, .l = grid->nz, .beside = row};
  }
  return (PetscInt)(next - list);
}

static PetscErrorCode tabulate_boundary(IbsPoisson poisson) {
  IbsOperators operators = poisson->operators;
  const IbsGrid3D *grid = &operators->info.grid3d;
  const size_t rows = count_rows(operators), nx = (size_t)grid->nx;
  const size_t most = 2 * (size_t)(grid->nz + ibs_lattice_rows_per_layer(&operators->lattice));
  IbsBoundaryData *b = &poisson->on_grid->boundary;
  PetscCall(ibs_event_begin(IBS_EVENT_EXACT));
  PetscCall(PetscMalloc3(most, &b->rows, most * nx, &b->along, 2 * rows, &b->ends));
  b->count = list_outer_rows(operators, b->rows);
#pragma omp parallel for schedule(dynamic)
  for (PetscInt r = 0; r < b->count; r++)
    exact_nodes(poisson, 0, 1, b->rows[r].j, b->rows[r].l, grid->nx, b->along + r * nx);
#pragma omp parallel for
  for (size_t row = 0; row < rows; row++) {
    PetscInt j, l;
    locate_row(operators, row, &j, &l);
    exact_nodes(poisson, -1, grid->nx + 1, j, l, 2, b->ends + 2 * row);
  }
  return ibs_event_end(IBS_EVENT_EXACT);
}

/* field += b_L */
static void add_boundary_data(IbsPoisson poisson, double *field) {
  const IbsLattice *lattice = &poisson->operators->lattice;
  const IbsBoundaryData *b = &poisson->on_grid->boundary;
  const double scale = -1 / (lattice->h * lattice->h);
  const size_t nx = (size_t)lattice->nodes[0];
  for (size_t row = 0; row < count_rows(poisson->operators); row++) {
    field[row * nx] += scale * b->ends[2 * row];
    field[row * nx + nx - 1] += scale * b->ends[2 * row + 1];
  }
  for (PetscInt r = 0; r < b->count; r++)
    ibs_array_axpy(lattice->nodes[0], scale, b->along + r * nx, field + b->rows[r].beside * nx);
}

/* field = -H f */
static PetscErrorCode spread_source(IbsOperators operators, Vec f, double *field) {
  const IbsPoints *points = operators->info.points;
  const double scale = -1 / pow(operators->lattice.h, operators->lattice.dimension);
  double *values = operators->values;
  PetscCall(f ? IbsVecGather(f, values) : PetscArrayzero(values, points->count));
  for (PetscInt k = 0; k < points->count; k++) values[k] *= scale * points->ds[k];
  ibs_operators_spread(operators, values, field);
  return 0;
}

PetscErrorCode ibs_poisson_field(IbsPoisson poisson, Vec f, double *field) {
  IbsOperators operators = poisson->operators;
  const IbsRows all = {.first = 0, .count = ibs_lattice_layers(&operators->lattice)};
  const IbsRows touched = ibs_stencil_extent(&operators->stencil, operators->lattice.dimension - 1);
  if (!poisson->on_grid->boundary.rows) PetscCall(tabulate_boundary(poisson));
  PetscCall(spread_source(operators, f, field));
  add_boundary_data(poisson, field);
  PetscCall(ibs_operators_need_laplacian(operators));
  return ibs_laplacian_solve(operators->laplacian, field, field, f ? all : touched);
}

PetscErrorCode IbsPoissonComputeField(IbsPoisson poisson, Vec f, Vec psi) {
  double *field;
  PetscInt size;
  IBS_NOT_NULL(poisson);
  IBS_NOT_NULL(f);
  IBS_NOT_NULL(psi);
  PetscCall(ibs_poisson_require_source(poisson, f));
  PetscCall(VecGetLocalSize(psi, &size));
  PetscCheck((size_t)size == poisson->operators->footprint.size, PETSC_COMM_SELF, PETSC_ERR_ARG_SIZ,
             "psi is not a vector of this grid");
  PetscCall(VecGetArrayWrite(psi, &field));
  PetscCall(ibs_poisson_field(poisson, f, field));
  return VecRestoreArrayWrite(psi, &field);
}
