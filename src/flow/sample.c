/* The fields at any point, by bilinear interpolation. Each rank adds the nodes that it holds. */
#include "flow/flow.h"

PetscErrorCode IbsFlowGetGrid(IbsFlow f, PetscInt level, IbsGrid *grid) {
  IBS_REQUIRE(level >= 0 && level < f->info.levels, f->comm, "there is no level %d", (int)level);
  *grid = ibs_nest_grid(&(IbsNest){f->info.grid, .offset = {f->offset[0], f->offset[1]}}, level);
  return 0;
}

/* Central, but one-sided on an edge. */
static double derivative(const double *at, ptrdiff_t stride, PetscInt index, PetscInt cells,
                         double h) {
  const int before = index > 0, after = index < cells;
  return (at[after * stride] - at[-before * stride]) / ((before + after) * h);
}

static double node_value(IbsFlow f, IbsFlowField field, const IbsGrid *grid, PetscInt level,
                         PetscInt i, PetscInt j) {
  const IbsNest *n = &f->nest;
  const double *psi = ibs_nest_row(n, f->now.psi, level, j) + i;
  switch (field) {
  case IBS_FLOW_VORTICITY:
    return ibs_nest_row(n, f->now.omega, level, j)[i];
  case IBS_FLOW_U:
    return f->stream + derivative(psi, (ptrdiff_t)n->pitch, j, n->cells[1], grid->h);
  case IBS_FLOW_V:
    return -derivative(psi, 1, i, n->cells[0], grid->h);
  default:
    return *psi + f->stream * (grid->y0 + j * grid->h);
  }
}

static double snap(double cells) {
  return fabs(cells - round(cells)) < 1e-8 ? round(cells) : cells;
}

/* This rank's share of the value, or NaN if the level does not cover the point. */
static double share(IbsFlow f, IbsFlowField field, PetscInt level, IbsRows held, double x,
                    double y) {
  const IbsGrid grid = ibs_nest_grid(&f->nest, level);
  const double a = snap((x - grid.x0) / grid.h), b = snap((y - grid.y0) / grid.h);
  double sum = 0;
  if (!(a >= 0 && a <= grid.nx - 1 && b >= 0 && b <= grid.ny - 1)) return NAN;
  for (PetscInt j = (PetscInt)b; j <= ceil(b); j++)
    for (PetscInt i = (PetscInt)a; i <= ceil(a) && ibs_rows_hold(held, j); i++)
      sum += (1 - fabs(a - i)) * (1 - fabs(b - j)) * node_value(f, field, &grid, level, i, j);
  return sum;
}

PetscErrorCode IbsFlowSample(IbsFlow f, IbsFlowField field, PetscInt level, const IbsGrid *lattice,
                             PetscReal values[]) {
  IbsGrid unused;
  PetscCall(ibs_flow_need_fields(f));
  PetscCall(IbsFlowGetGrid(f, level == PETSC_DECIDE ? 0 : level, &unused));
  IBS_REQUIRE((unsigned)field <= IBS_FLOW_STREAMFUNCTION, f->comm, "unknown field %d", (int)field);
  const PetscInt first = PetscMax(level, 0), last = level < 0 ? f->info.levels - 1 : level;
  const IbsRows held = ibs_nest_held(&f->nest, f->nest.rank);
#pragma omp parallel for num_threads(ibs_threads_for(f->nest.threads))
  for (PetscInt j = 0; j < lattice->ny; j++) {
    for (PetscInt i = 0; i < lattice->nx; i++) {
      double value = NAN;
      for (PetscInt l = first; l <= last && isnan(value); l++)
        value =
            share(f, field, l, held, lattice->x0 + i * lattice->h, lattice->y0 + j * lattice->h);
      values[(size_t)j * lattice->nx + i] = value;
    }
  }
  return ibs_slab_sum(&f->nest.slab, values, (size_t)lattice->nx * lattice->ny);
}
