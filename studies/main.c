/* ibspec STUDY [--option value]... [-petsc_option value]... */
#include "support/failure.h"
#include "support/help.h"
#include "support/run.h"

#include <errno.h>
#include <gsl/gsl_errno.h>
#include <signal.h>
#include <slepcsys.h>

const Study *const studies[] = {&kernels_study, &solve_study, &spectrum_study, &regularize_study,
                                &flow_study,    &body_study,  &filter_study,   &paper_study,
                                &lesson_study,  NULL};

/* The rank that a launcher gave this process, or NULL if none started it. */
static const char *launcher_rank(void) {
  static const char *const names[] = {"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK"};
  for (int i = 0; i < LENGTH(names); i++)
    if (getenv(names[i])) return getenv(names[i]);
  return NULL;
}

/* A lone process needs no daemon, no network and no survey of devices, which take Open MPI most of
 * a second. Nor does it need a session folder, which runs side by side would share and delete under
 * one another. The user's own settings stand. */
static void start_mpi_lightly(void) {
  setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
  setenv("OMPI_MCA_orte_create_session_dirs", "0", 0);
  setenv("OMPI_MCA_pml", "ob1", 0);
  setenv("OMPI_MCA_btl", "self", 0);
  setenv("HWLOC_PLUGINS_PATH", "", 0);
  setenv("HWLOC_COMPONENTS", "-linuxio,-pci", 0);
}

static int compute(Arguments *arguments) {
  if (!launcher_rank()) start_mpi_lightly();
  (void)signal(SIGXFSZ, SIG_IGN); /* a file size limit then fails the write, like a full disk */
  gsl_set_error_handler_off();
  failure_listen();
  PetscErrorCode error =
      SlepcInitialize(&arguments->petsc_count, &arguments->petsc_words, NULL, NULL);
  if (!error) error = failure_prepare();
  if (!error) error = run_study(arguments, NULL);
  return failure_conclude(error);
}

static int answer(Request request, const Study *study) {
  if (request == REQUEST_HELP) help_print(study);
  if (request == REQUEST_VERSION) puts("ibspec " IBS_VERSION);
  if (request == REQUEST_MANUAL) manual_print();
  if (request == REQUEST_COMPLETION) completion_print();
  if (fflush(stdout) == 0 && !ferror(stdout)) return 0;
  print_line("ibspec: cannot write the output: ", strerror(errno));
  return EXIT_FAILED;
}

int main(int argc, char **argv) {
  const bool speaks = !launcher_rank() || strcmp(launcher_rank(), "0") == 0;
  Arguments arguments;
  int status = 0;
  const Request request = arguments_parse(argc, argv, &arguments);
  if (request == REQUEST_RUN) {
    status = compute(&arguments);
  } else if (request == REQUEST_REFUSED) {
    if (speaks) print_line("ibspec: ", arguments.complaint);
    status = speaks ? EXIT_BAD_INPUT : 0; /* a failed rank could get the speaker killed first */
  } else if (speaks) {
    status = answer(request, arguments.study);
  }
  arguments_free(&arguments);
  return status;
}
