#include "linalg/memory.h"

#include "base/machine.h"
#include "linalg/dense.h"
#include "linalg/storage.h"

/* The reals that the fullest rank holds. */
static double count_reals(IbsDenseNeeds needs, double ranks, bool spread) {
  const double dense = needs.copies * needs.rows * needs.columns;
  return needs.repeated + needs.divided / ranks +
         (spread ? IBS_UNEVEN_SHARES * dense / ranks : dense + needs.if_whole);
}

/* Ranks on one machine divide its memory, so the advice says how much each must have. */
PetscErrorCode ibs_dense_advise(MPI_Comm comm, IbsDenseNeeds needs, const char *remedy,
                                IbsRankAdvice advice) {
  const bool spread = IBS_CAN_SPREAD && needs.copies > 0;
  const double fixed = count_reals(needs, INFINITY, spread);
  const double divided = count_reals(needs, 1, spread) - fixed;
  double available;
  PetscCall(ibs_rank_memory(comm, &available));
  const double reals = available / sizeof(double);
  const double fewest = spread ? fmax(2, ibs_dense_fewest_ranks(needs.rows, needs.columns)) : 2;
  if (reals <= needs.repeated) {
    (void)snprintf(advice, sizeof(IbsRankAdvice), "%s", remedy);
  } else if (reals <= fixed) {
    (void)snprintf(advice, sizeof(IbsRankAdvice),
                   "%s, or build on a PETSc with ScaLAPACK, for more ranks", remedy);
  } else {
    (void)snprintf(advice, sizeof(IbsRankAdvice),
                   "%s, or run on at least %.0f ranks that have %.3g GB each", remedy,
                   fmax(fewest, ceil(divided / (reals - fixed))), available / 1e9);
  }
  return 0;
}

PetscErrorCode ibs_dense_require_memory(MPI_Comm comm, IbsDenseNeeds needs, const char *job,
                                        const char *remedy) {
  const double fewest = ibs_dense_fewest_ranks(needs.rows, needs.columns);
  IbsRankAdvice advice;
  bool spread;
  int ranks;
  PetscCallMPI(MPI_Comm_size(comm, &ranks));
  PetscCall(ibs_dense_spreads(comm, needs.rows, needs.columns, &spread));
  PetscCall(ibs_dense_advise(comm, needs, remedy, advice));
  PetscCall(
      ibs_require_memory(comm, count_reals(needs, ranks, spread) * sizeof(double), job, advice));
  IBS_CHECK(!spread || needs.copies == 0 || ranks >= fewest, comm, PETSC_ERR_MEM,
            "%s needs at least %.0f ranks, or ScaLAPACK cannot count a share of its matrix; %s",
            job, fewest, remedy);
  return 0;
}
