#include "linalg/memory.h"

#include "base/machine.h"
#include "linalg/dense.h"
#include "linalg/storage.h"

/* Ranks on one machine divide its memory, so the advice says how much each must have. */
static void advise(IbsDenseNeeds needs, double available, const char *remedy, char *advice,
                   size_t size) {
  const double divided = needs.copies * needs.rows * needs.columns + needs.divided;
  const double room = available / sizeof(double) - needs.repeated;
  const double ranks =
      fmax(fmax(2, ceil(divided / room)), ibs_dense_fewest_ranks(needs.rows, needs.columns));
  if (room <= 0) {
    (void)snprintf(advice, size, "%s", remedy);
  } else if (IBS_CAN_SPREAD || needs.copies == 0) {
    (void)snprintf(advice, size, "%s, or run on %.0f ranks that have that much each", remedy,
                   ranks);
  } else {
    (void)snprintf(advice, size, "%s, or build on a PETSc with ScaLAPACK, for more ranks", remedy);
  }
}

PetscErrorCode ibs_dense_require_memory(MPI_Comm comm, IbsDenseNeeds needs, const char *job,
                                        const char *remedy) {
  const double dense = needs.copies * needs.rows * needs.columns;
  const double fewest = ibs_dense_fewest_ranks(needs.rows, needs.columns);
  char advice[256];
  double available;
  bool spread;
  int ranks;
  PetscCallMPI(MPI_Comm_size(comm, &ranks));
  PetscCall(ibs_dense_spreads(comm, needs.rows, needs.columns, &spread));
  PetscCall(ibs_rank_memory(comm, &available));
  advise(needs, available, remedy, advice, sizeof advice);
  const double reals =
      needs.repeated + needs.divided / ranks + (spread ? dense / ranks : dense + needs.if_whole);
  PetscCall(ibs_require_memory(comm, reals * sizeof(double), job, advice));
  IBS_CHECK(!spread || needs.copies == 0 || ranks >= fewest, comm, PETSC_ERR_MEM,
            "%s needs at least %.0f ranks, or ScaLAPACK cannot count a share of its matrix; %s",
            job, fewest, remedy);
  return 0;
}
