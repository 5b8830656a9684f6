/* Whether a solve would fit in memory. Any solve holds two fields. A direct one also holds the
 * matrix, and the Green's table, which is divided as the matrix is in 2-D, and whole in 3-D. */
#include "linalg/memory.h"

#include "poisson/poisson.h"

static PetscErrorCode require(MPI_Comm comm, double h, double points, IbsDenseNeeds needs) {
  char job[128];
  (void)snprintf(job, sizeof job, "a solve at spacing %g with %.0f points", h, points);
  return ibs_dense_require_memory(comm, needs, job,
                                  needs.copies > 0 ? "use a larger spacing, or solve matrix-free"
                                                   : "use a larger spacing");
}

PetscErrorCode IbsPoissonCheckMemory(IbsPoisson poisson) {
  IBS_NOT_NULL(poisson);
  MPI_Comm comm = poisson->operators->comm;
  const IbsLattice *grid = &poisson->operators->lattice;
  const double n = poisson->operators->points.count, nodes = ibs_lattice_size(grid);
  if (poisson->ksp) return require(comm, grid->h, n, (IbsDenseNeeds){.divided = 2 * nodes});
  const bool is_2d = grid->dimension == 2;
  const IbsDenseNeeds needs = {.rows = n,
                               .columns = n,
                               .copies = 1 + (is_2d ? nodes / (n * n) : 0),
                               .divided = 2 * nodes,
                               .repeated = is_2d ? 0 : nodes};
  return require(comm, grid->h, n, needs);
}

PetscErrorCode IbsPoissonCheckSize(MPI_Comm comm, PetscReal h, PetscReal points) {
  return require(comm, h, points, (IbsDenseNeeds){.rows = points, .columns = points, .copies = 1});
}
