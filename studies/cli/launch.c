#include "cli/launch.h"

#include <ftw.h>
#include <slepcsys.h>

/* Open MPI 5 makes a session folder even for a lone process, crashes if it cannot, and leaves the
 * folder behind. */
#if defined(OMPI_MAJOR_VERSION) && OMPI_MAJOR_VERSION >= 5
static const bool insists_on_session_folder = true;
#else
static const bool insists_on_session_folder = false;
#endif

/* The rank that a launcher gave this process, or NULL if none started it. */
static const char *launcher_rank(void) {
  static const char *const names[] = {"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK"};
  for (int i = 0; i < LENGTH(names); i++)
    if (getenv(names[i])) return getenv(names[i]);
  return NULL;
}

bool launch_is_first(void) {
  const char *rank = launcher_rank();
  return !rank || strcmp(rank, "0") == 0;
}

/* A lone process needs no daemon, no network and no survey of devices, which take Open MPI most of
 * a second. Nor does it need a session folder, which runs side by side would share and delete under
 * one another. The user's own settings stand. */
static void ask_for_light_start(void) {
  setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
  setenv("OMPI_MCA_orte_create_session_dirs", "0", 0);
  setenv("OMPI_MCA_pml", "ob1", 0);
  setenv("OMPI_MCA_btl", "self", 0);
  setenv("HWLOC_PLUGINS_PATH", "", 0);
  setenv("HWLOC_COMPONENTS", "-linuxio,-pci", 0);
}

static PetscErrorCode initialize(Arguments *arguments) {
  return SlepcInitialize(&arguments->petsc_count, &arguments->petsc_words, NULL, NULL);
}

static bool make_scratch_folder(char path[PETSC_MAX_PATH_LEN]) {
  const char *const parents[] = {getenv("TMPDIR"), "/tmp", "/dev/shm", "."};
  for (int i = 0; i < LENGTH(parents); i++) {
    if (!parents[i] || !*parents[i]) continue;
    (void)snprintf(path, PETSC_MAX_PATH_LEN, "%s/ibspec-XXXXXX", parents[i]);
    if (mkdtemp(path)) return true;
  }
  return false;
}

static int remove_entry(const char *path, PETSC_UNUSED const struct stat *status,
                        PETSC_UNUSED int kind, PETSC_UNUSED struct FTW *place) {
  return remove(path);
}

/* A lone process keeps nothing in its session folder, so that can go as soon as MPI has started. */
static PetscErrorCode initialize_in_scratch_folder(Arguments *arguments) {
  enum { OPEN_FOLDERS = 8 };
  char scratch[PETSC_MAX_PATH_LEN], users[PETSC_MAX_PATH_LEN];
  const char *given = getenv("TMPDIR");
  if (!make_scratch_folder(scratch)) return initialize(arguments);
  (void)snprintf(users, sizeof users, "%s", given ? given : "");
  setenv("TMPDIR", scratch, 1);
  const PetscErrorCode error = initialize(arguments);
  (void)(given ? setenv("TMPDIR", users, 1) : unsetenv("TMPDIR"));
  (void)nftw(scratch, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
  return error;
}

PetscErrorCode launch_start(Arguments *arguments) {
  if (launcher_rank()) return initialize(arguments);
  ask_for_light_start();
  return insists_on_session_folder ? initialize_in_scratch_folder(arguments)
                                   : initialize(arguments);
}
