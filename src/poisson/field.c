/* The field of a source: psi = L^-1 (b_L - H f).
 *
 * L takes the nodes just outside the grid as zero. Their true values, the exact psi there, move to
 * the right side as b_L, which is -psi / h^2 at each node next to one of them. */
#include "linalg/array.h"
#include "poisson/poisson.h"

void ibs_poisson_exact_row(IbsPoisson poisson, PetscInt j, double *psi) {
  const IbsGrid *grid = &poisson->operators->info.grid;
  ibs_exact_line(&poisson->exact, grid->x0, grid->h, grid->y0 + j * grid->h, 0, grid->nx, psi);
}

static PetscErrorCode tabulate_boundary(IbsPoisson poisson) {
  const IbsGrid *grid = &poisson->operators->info.grid;
  const IbsRows rows = poisson->operators->slab.rows;
  const double left = grid->x0 - grid->h, width = (grid->nx + 1) * grid->h;
  IbsBoundaryData *boundary = &poisson->boundary;
  PetscCall(PetscMalloc3(grid->nx, &boundary->below, grid->nx, &boundary->above,
                         2 * (size_t)rows.count, &boundary->sides));
  ibs_poisson_exact_row(poisson, -1, boundary->below);
  ibs_poisson_exact_row(poisson, grid->ny, boundary->above);
  for (PetscInt t = 0; t < rows.count; t++) {
    const double y = grid->y0 + (rows.first + t) * grid->h;
    ibs_exact_line(&poisson->exact, left, width, y, 0, 2, boundary->sides + 2 * (size_t)t);
  }
  return 0;
}

/* field += b_L */
static void add_boundary_data(IbsPoisson poisson, double *field) {
  const IbsGrid *grid = &poisson->operators->info.grid;
  const IbsRows rows = poisson->operators->slab.rows;
  const IbsBoundaryData *boundary = &poisson->boundary;
  const double scale = -1 / (grid->h * grid->h);
  for (PetscInt t = 0; t < rows.count; t++) {
    const double *sides = boundary->sides + 2 * (size_t)t;
    double *row = field + (size_t)t * grid->nx;
    row[0] += scale * sides[0];
    row[grid->nx - 1] += scale * sides[1];
    if (rows.first + t == 0) ibs_array_axpy(grid->nx, scale, boundary->below, row);
    if (rows.first + t == grid->ny - 1) ibs_array_axpy(grid->nx, scale, boundary->above, row);
  }
}

/* field = -H f */
static PetscErrorCode spread_source(IbsOperators operators, Vec f, double *field) {
  const IbsPoints *points = operators->info.points;
  const double h = operators->info.grid.h, scale = -1 / (h * h);
  double *values = operators->values;
  PetscCall(f ? IbsVecGather(f, values) : PetscArrayzero(values, points->count));
  for (PetscInt k = 0; k < points->count; k++) values[k] *= scale * points->ds[k];
  ibs_operators_spread(operators, values, field);
  return 0;
}

PetscErrorCode ibs_poisson_field(IbsPoisson poisson, Vec f, double *field) {
  IbsOperators operators = poisson->operators;
  const IbsRows all = {.first = 0, .count = operators->info.grid.ny};
  if (!poisson->boundary.below) PetscCall(tabulate_boundary(poisson));
  PetscCall(spread_source(operators, f, field));
  add_boundary_data(poisson, field);
  PetscCall(ibs_operators_need_laplacian(operators));
  return ibs_laplacian_solve(operators->laplacian, field, field,
                             f ? all : ibs_stencil_extent(&operators->stencil, 1));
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
