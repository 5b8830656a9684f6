/* What the machine offers: cores, memory and libraries. */
#include "base/machine.h"

#include <cblas.h>
#include <fftw3.h>
#include <gsl/gsl_version.h>
#include <slepcsys.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

PetscErrorCode ibs_count_ranks_on_node(MPI_Comm comm, int *ranks) {
  MPI_Comm node;
  PetscCallMPI(MPI_Comm_size(comm, ranks));
  if (*ranks == 1) return 0;
  PetscCallMPI(MPI_Comm_split_type(comm, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node));
  PetscCallMPI(MPI_Comm_size(node, ranks));
  PetscCallMPI(MPI_Comm_free(&node));
  return 0;
}

/* The number after `key` in a file of the kernel's; infinite where there is none, or "max". */
static double read_limit(const char *path, const char *key) {
  double limit = INFINITY;
  char line[256];
  FILE *file = fopen(path, "r");
  if (!file) return limit;
  while (isinf(limit) && fgets(line, sizeof line, file)) {
    if (strncmp(line, key, strlen(key)) != 0) continue;
    const double value = strtod(line + strlen(key), NULL);
    if (value > 0) limit = value;
  }
  (void)fclose(file);
  return limit;
}

double ibs_node_cores(void) {
  const double default_period = 1e5; /* of a container's CPU quota, in microseconds */
  const double quota = ceil(read_limit("/sys/fs/cgroup/cpu.max", "") / default_period);
  return fmin((double)sysconf(_SC_NPROCESSORS_ONLN), quota);
}

static double node_memory(void) {
  double bytes = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
  bytes = fmin(bytes, 1024 * read_limit("/proc/meminfo", "MemAvailable:"));
  bytes = fmin(bytes, read_limit("/sys/fs/cgroup/memory.max", ""));
  return fmin(bytes, read_limit("/sys/fs/cgroup/memory/memory.limit_in_bytes", ""));
}

/* What `ulimit -v` leaves. The libraries take some hundreds of megabytes of it. */
static double free_address_space(void) {
  struct rlimit limit;
  if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return INFINITY;
  const double used = 1024 * read_limit("/proc/self/status", "VmSize:");
  return (double)limit.rlim_cur - (isinf(used) ? 0 : used);
}

PetscErrorCode ibs_rank_memory(MPI_Comm comm, double *available) {
  int ranks;
  PetscCall(ibs_count_ranks_on_node(comm, &ranks));
  *available = fmin(node_memory() / ranks, free_address_space());
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, available, 1, MPI_DOUBLE, MPI_MIN, comm));
  return 0;
}

PetscErrorCode ibs_require_memory(MPI_Comm comm, double bytes, const char *job,
                                  const char *remedy) {
  double available;
  int ranks;
  PetscCallMPI(MPI_Comm_size(comm, &ranks));
  PetscCall(ibs_rank_memory(comm, &available));
  IBS_CHECK(bytes <= available, comm, PETSC_ERR_MEM,
            "%s needs about %.3g GB of memory%s, and %.3g GB is available; %s", job, bytes / 1e9,
            ranks > 1 ? " a rank" : "", available / 1e9, remedy);
  return 0;
}

PetscErrorCode ibs_allocate_aligned(size_t count, double **array) {
  const size_t huge = 1 << 21, alignment = 8 * count >= huge / 2 ? huge : 64;
  const size_t bytes = (8 * count / alignment + 1) * alignment;
  *array = aligned_alloc(alignment, bytes);
  PetscCheck(*array, PETSC_COMM_SELF, PETSC_ERR_MEM, "out of memory; ask for a smaller job");
#ifdef MADV_HUGEPAGE
  if (alignment == huge) (void)madvise(*array, bytes, MADV_HUGEPAGE);
#endif
  memset(*array, 0, 8 * count);
  return 0;
}

PetscErrorCode IbsGetDependency(PetscInt index, const char **name, char version[64]) {
  IBS_NOT_NULL(name);
  IBS_NOT_NULL(version);
  char petsc[128], slepc[128], mpi[MPI_MAX_LIBRARY_VERSION_STRING];
  int length;
  PetscCall(PetscGetVersion(petsc, sizeof petsc));
  PetscCall(SlepcGetVersion(slepc, sizeof slepc));
  PetscCallMPI(MPI_Get_library_version(mpi, &length));
  const char *const known[][2] = {{"PETSc", petsc},       {"SLEPc", slepc},
                                  {"MPI", mpi},           {"GSL", gsl_version},
                                  {"FFTW", fftw_version}, {"OpenBLAS", openblas_get_config()}};
  *name = index >= 0 && index < IBS_LENGTH(known) ? known[index][0] : NULL;
  if (!*name) return 0;
  const char *digits = known[index][1] + strcspn(known[index][1], "0123456789");
  PetscCall(PetscStrncpy(version, digits, 64));
  version[strspn(version, "0123456789.")] = '\0';
  return 0;
}
