/* Whether a solve would fit in memory. Any solve holds two fields. A direct one also holds the
 * Green's table, whole, and the matrix. */
#include "linalg/memory.h"

#include "poisson/poisson.h"

static PetscErrorCode check(MPI_Comm comm, double h, double n, double nodes, bool matrix_free) {
  char job[128];
  int ranks;
  PetscCallMPI(MPI_Comm_size(comm, &ranks));
  (void)snprintf(job, sizeof job, "a solve at spacing %g with %.0f points", h, n);
  const double fields = 2 * nodes / ranks;
  if (matrix_free)
    return ibs_require_memory(comm, fields * sizeof(double), job,
                              "use a larger spacing or more machines");
  const IbsDenseNeeds needs = {
      .rows = n, .columns = n, .copies = 1, .divided = 2 * nodes, .repeated = nodes};
  return ibs_dense_require_memory(comm, needs, job, "use a larger spacing, or solve matrix-free");
}

PetscErrorCode IbsPoissonCheckMemory(IbsPoisson poisson) {
  IBS_NOT_NULL(poisson);
  IbsOperators operators = poisson->operators;
  return check(operators->comm, operators->lattice.h, operators->points.count,
               ibs_lattice_size(&operators->lattice), poisson->ksp != NULL);
}

PetscErrorCode IbsPoissonCheckSize(MPI_Comm comm, PetscReal h, PetscReal points) {
  return check(comm, h, points, 0, false);
}
