#include "output/failure.h"

#include <slepcsys.h>
#include <unistd.h>

static const char *blamed, *advice;
static const Remedy *offered;
static char message[2048];
static MPI_Comm meeting = MPI_COMM_NULL; /* used by nothing else, so a failed rank can wait in it */

void failure_blame(const char *options) {
  blamed = options;
}

void failure_advise(const char *words) {
  advice = words;
}

void failure_offer(const Remedy remedies[]) {
  offered = remedies;
}

static const char *remedy_for(const char *text) {
  for (const Remedy *offer = offered; text && offer && offer->complaint; offer++)
    if (strstr(text, offer->complaint)) return offer->remedy;
  return "";
}

void failure_refuse(const char *format, ...) {
  va_list values;
  va_start(values, format);
  (void)vsnprintf(message, sizeof message, format, values);
  va_end(values);
}

void print_line(const char *prefix, const char *text) {
  char line[sizeof message];
  size_t length = 0;
  for (; *text && length + 1 < sizeof line; text++)
    line[length++] = (char)((unsigned char)*text < ' ' || *text == 127 ? ' ' : *text);
  (void)fprintf(stderr, "%s%.*s\n", prefix, (int)length, line);
}

static PetscErrorCode remember(PETSC_UNUSED MPI_Comm comm, PETSC_UNUSED int line,
                               PETSC_UNUSED const char *function, PETSC_UNUSED const char *file,
                               PetscErrorCode error, PetscErrorType type, const char *text,
                               PETSC_UNUSED void *context) {
  if (type != PETSC_ERROR_INITIAL) return error;
  if (!text || !text[strspn(text, " ")]) PetscErrorMessage(error, &text, NULL);
  const bool is_of_size =
      error == PETSC_ERR_MEM || (blamed && (strstr(blamed, "--dx") || strstr(blamed, "--domain")));
  (void)snprintf(message, sizeof message, "%s%s%s%s", blamed ? blamed : "", blamed ? ": " : "",
                 text ? text : "unknown error", advice && is_of_size ? advice : remedy_for(text));
  return error;
}

void failure_listen(void) {
  PetscPushErrorHandler(remember, NULL);
}

PetscErrorCode failure_prepare(void) {
  PetscCallMPI(MPI_Comm_dup(PETSC_COMM_WORLD, &meeting));
  return 0;
}

static int exit_status(PetscErrorCode error) {
  switch (error) {
  case PETSC_ERR_USER_INPUT:
  case PETSC_ERR_MEM:
  case PETSC_ERR_ARG_WRONG: /* these three come from the value of a PETSc option */
  case PETSC_ERR_ARG_OUTOFRANGE:
  case PETSC_ERR_ARG_UNKNOWN_TYPE:
    return EXIT_BAD_INPUT;
  default:
    return error ? EXIT_FAILED : 0;
  }
}

/* Whether every rank fails within a few seconds. A higher rank waits longer, so that of several
 * that fail without the rest, only the lowest lives to speak. */
static bool all_failed(int rank) {
  const double deadline = MPI_Wtime() + 3 + 2 * log2(1 + rank);
  MPI_Request request;
  int met = 0;
  MPI_Ibarrier(meeting, &request);
  while (MPI_Test(&request, &met, MPI_STATUS_IGNORE) == MPI_SUCCESS && !met &&
         MPI_Wtime() < deadline)
    usleep(1000);
  return met;
}

int failure_conclude(PetscErrorCode error) {
  int rank = 0;
  if (meeting == MPI_COMM_NULL) { /* PETSc did not start */
    print_line("ibspec: ", message);
    return EXIT_BAD_INPUT;
  }
  MPI_Comm_rank(meeting, &rank);
  const bool together = !error || all_failed(rank);
  if (error && (rank == 0 || !together)) print_line("ibspec: ", message);
  if (!together) {
    (void)fflush(NULL);
    _exit(exit_status(error)); /* the launcher then ends the other ranks */
  }
  MPI_Comm_free(&meeting);
  if (error) PetscOptionsSetValue(NULL, "-options_left", "0");
  const PetscErrorCode late = SlepcFinalize();
  if (late && !error && rank == 0) print_line("ibspec: ", message);
  return exit_status(error ? error : late);
}
