#include "check.h"

#include <slepcsys.h>
#include <unistd.h>

static char message[2048], scratch[64];

static PetscErrorCode remember(PETSC_UNUSED MPI_Comm comm, PETSC_UNUSED int line,
                               PETSC_UNUSED const char *function, PETSC_UNUSED const char *file,
                               PetscErrorCode error, PetscErrorType type, const char *text,
                               PETSC_UNUSED void *context) {
  if (type == PETSC_ERROR_INITIAL) (void)snprintf(message, sizeof message, "%s", text ? text : "");
  return error;
}

void check_call(PetscErrorCode error, const char *words, const char *file, int line) {
  if (words ? error && strstr(message, words) : !error) return;
  print_error("%s:%d: %s\n", file, line, error ? message : "the call was not refused");
  _fail(file, line);
  abort(); /* not reached, which the analyzer cannot see */
}

void check_near(const char *subject, double value, double expected, double tolerance,
                const char *file, int line) {
  if (fabs(value - expected) <= tolerance) return;
  print_error("%s:%d: %s: %.17g is not within %g of %.17g\n", file, line, subject, value, tolerance,
              expected);
  _fail(file, line);
}

int check_main(int argc, char **argv, const struct CMUnitTest *tests, int count) {
  int rank;
  if (SlepcInitialize(&argc, &argv, NULL, NULL) || IbsSetThreads(WORLD, PETSC_DECIDE, NULL))
    return 1;
  PetscPushErrorHandler(remember, NULL);
  MPI_Comm_rank(WORLD, &rank);
  if (rank > 0 && !freopen("/dev/null", "w", stdout)) return 1;
  const int failures = _cmocka_run_group_tests(argv[0], tests, (size_t)count, NULL, NULL);
  if (*scratch) unlink(scratch);
  return SlepcFinalize() || failures;
}

const char *every_kernel(int index) {
  static char name[64];
  const char *pattern, *description;
  OK(IbsKernelGetFamily(index / 2, &pattern, &description));
  if (!pattern) return NULL;
  const char *parameter = !strchr(pattern, ':') ? "" : strstr(pattern, "SIGMA") ? ":1" : ":8";
  if (strstr(pattern, "designed")) parameter = ":4";
  (void)snprintf(name, sizeof name, "%.*s%s%s", (int)strcspn(pattern, ":"), pattern, parameter,
                 index % 2 ? "-s1" : "");
  return name;
}

static IbsOperators assemble(const char *name, const double box[4], double h, int count,
                             IbsBody *bodies, IbsSampling sampling, double amount) {
  IbsOperators operators;
  IbsSurface surface;
  IbsKernel kernel;
  IbsGrid grid;
  OK(IbsKernelCreate(WORLD, name, &kernel));
  OK(IbsGridCover(WORLD, box, h, &grid));
  OK(IbsSurfaceCreate(WORLD, count, bodies, sampling, amount, &surface));
  OK(IbsOperatorsCreate(WORLD, &grid, kernel, surface, &operators));
  for (int b = 0; b < count; b++) OK(IbsBodyDestroy(&bodies[b]));
  OK(IbsSurfaceDestroy(&surface));
  OK(IbsKernelDestroy(&kernel));
  return operators;
}

IbsOperators two_circles(const char *kernel) {
  IbsBody bodies[2];
  OK(IbsBodyCreate(WORLD, "circle:0.3", &bodies[0]));
  OK(IbsBodyCreate(WORLD, "circle:1", &bodies[1]));
  OK(IbsBodyPlace(bodies[0], 1, 10, (const double[]){-0.21, 0.03}));
  OK(IbsBodyPlace(bodies[1], 0.2, 0, (const double[]){0.62, -0.11}));
  return assemble(kernel, (const double[]){-1.15, 1.5, -0.95, 0.95}, 0.05, 2, bodies,
                  IBS_SAMPLE_COUNT, 21);
}

IbsOperators paper_circle(const char *kernel, double h) {
  IbsBody body;
  OK(IbsBodyCreate(WORLD, "circle:0.5", &body));
  return assemble(kernel, (const double[]){-1, 1, -1, 1}, h, 1, &body, IBS_SAMPLE_SPACING, h);
}

double vec_distance(Vec a, Vec b) {
  double gap, size;
  Vec difference;
  OK(VecDuplicate(a, &difference));
  OK(VecWAXPY(difference, -1, a, b));
  OK(VecNorm(difference, NORM_INFINITY, &gap));
  OK(VecNorm(b, NORM_INFINITY, &size));
  OK(VecDestroy(&difference));
  return gap / size;
}

const char *scratch_file(const void *bytes, size_t size) {
  if (*scratch) unlink(scratch);
  (void)snprintf(scratch, sizeof scratch, P_tmpdir "/ibspec-test-XXXXXX");
  const int file = mkstemp(scratch);
  assert_true(file >= 0 && write(file, bytes, size) == (ssize_t)size && close(file) == 0);
  return scratch;
}

const char *scratch_text(const char *text) {
  return scratch_file(text, strlen(text));
}
