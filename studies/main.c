/* ibspec STUDY [--option value]... [-petsc_option value]... */
#include "cli/help.h"
#include "cli/launch.h"
#include "cli/lifecycle.h"
#include "output/failure.h"

#include <errno.h>
#include <gsl/gsl_errno.h>
#include <signal.h>

static const Study *const studies[] = {
    &kernels_study, &solve_study,  &spectrum_study, &regularize_study, &flow_study,   &wiggle_study,
    &body_study,    &filter_study, &plot_study,     &paper_study,      &lesson_study, &design_study,
    &export_study,  NULL};

static int compute(Arguments *arguments) {
  (void)signal(SIGXFSZ, SIG_IGN); /* a file size limit then fails the write, like a full disk */
  gsl_set_error_handler_off();
  failure_listen();
  PetscErrorCode error = launch_start(arguments);
  if (!error) error = failure_prepare();
  if (!error) error = run_study(arguments, NULL);
  return failure_conclude(error);
}

static int answer(Request request, const Study *study) {
  if (request == REQUEST_HELP) help_print(studies, study);
  if (request == REQUEST_VERSION) puts("ibspec " IBS_VERSION);
  if (request == REQUEST_MANUAL) manual_print(studies);
  if (request == REQUEST_COMPLETION) completion_print(studies);
  if (fflush(stdout) == 0 && !ferror(stdout)) return 0;
  print_line("ibspec: cannot write the output: ", strerror(errno));
  return EXIT_FAILED;
}

int main(int argc, char **argv) {
  const bool speaks = launch_is_first();
  Arguments arguments;
  int status = 0;
  const Request request = arguments_parse(studies, argc, argv, &arguments);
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
