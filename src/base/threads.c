/* The count of threads: what the user allows, and what the other work on the machine leaves. */
#include "base/threads.h"

#include "base/load.h"
#include "base/machine.h"

#include <cblas.h>
#include <omp.h>

enum { MOST_THREADS = 1024 };

/* A count that the user chose is kept. One that we chose follows the load. */
typedef struct {
  int most;
  bool follows_load;
} Allowance;

static Allowance loops, blas;
static int free_cores = MOST_THREADS;

void ibs_threads_review(void) {
  if (!loops.follows_load && !blas.follows_load) return;
  const double measured = ibs_load_free_cores();
  if (isnan(measured)) return;
  /* Round down, with a margin. Two threads that share two cores with one busy process measure 1.5,
   * which must count as 1. An idle machine can measure a quarter of a core too little. */
  free_cores = (int)fmax(1, floor(measured + 0.35));
  const int threads = PetscMin(blas.most, free_cores);
  if (blas.follows_load && threads != openblas_get_num_threads()) openblas_set_num_threads(threads);
}

int ibs_threads_for(int lanes) {
  if (lanes == 1 || !loops.follows_load) return lanes;
  ibs_threads_review();
  return PetscMin(lanes, free_cores);
}

/* The count in an environment variable, or 0. Of OpenMP's list, this is the outermost level's. */
static int count_in_environment(const char *name) {
  const char *text = getenv(name);
  const long count = text ? strtol(text, NULL, 10) : 0;
  return count >= 1 ? (int)PetscMin(count, MOST_THREADS) : 0;
}

static PetscErrorCode share_cores(MPI_Comm comm, int *threads) {
  int ranks;
  PetscCall(ibs_count_ranks_on_node(comm, &ranks));
  *threads = (int)fmax(1, fmin(omp_get_num_procs(), ibs_node_cores() / ranks));
  return 0;
}

PetscErrorCode IbsSetThreads(MPI_Comm comm, PetscInt threads, PetscInt *used) {
  int share = 1;
  /* This is collective, so every rank does it, whatever count that rank was given. */
  PetscCall(share_cores(comm, &share));
  IBS_REQUIRE(threads == PETSC_DECIDE || (threads >= 1 && threads <= MOST_THREADS), comm,
              "%" PetscInt_FMT " threads is out of range; use 1 to %d", threads, MOST_THREADS);
  const bool given = threads != PETSC_DECIDE;
  const int for_loops = given ? (int)threads : count_in_environment("OMP_NUM_THREADS");
  const int for_blas = given ? (int)threads : count_in_environment("OPENBLAS_NUM_THREADS");
  loops = (Allowance){.most = for_loops ? for_loops : share, .follows_load = !for_loops};
  blas = for_blas ? (Allowance){.most = for_blas} : loops;
  omp_set_num_threads(loops.most);
  openblas_set_num_threads(blas.most);
  ibs_threads_review();
  if (used) *used = loops.most;
  return 0;
}
