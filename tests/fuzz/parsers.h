/* What must hold of each parser for any bytes at all: it refuses them as bad input, in one line, or
 * gives a result that keeps the promises of its header. The fuzzer and a seeded test share this. */
#ifndef TESTS_FUZZ_PARSERS_H
#define TESTS_FUZZ_PARSERS_H

#include "seeds.h"

#include "base/expression.h"

#include <ibspec.h>
#include <unistd.h>

#define SELF PETSC_COMM_SELF
#define HOLDS(condition) ((condition) ? (void)0 : broken(#condition))

static char complaint[2048], folder[] = P_tmpdir "/ibspec-fuzz-XXXXXX";
static const char input[] = "input", included[] = "points.txt";

_Noreturn static void broken(const char *promise) {
  (void)fprintf(stderr, "broken: %s\nlast complaint: %s\n", promise, complaint);
  abort();
}

static PetscErrorCode listen_in(PETSC_UNUSED MPI_Comm comm, PETSC_UNUSED int line,
                                PETSC_UNUSED const char *function, PETSC_UNUSED const char *file,
                                PetscErrorCode error, PetscErrorType type, const char *text,
                                PETSC_UNUSED void *context) {
  if (type == PETSC_ERROR_INITIAL) (void)snprintf(complaint, sizeof complaint, "%s", text);
  return error;
}

static bool accepted(PetscErrorCode error) {
  HOLDS(!error || ((error == PETSC_ERR_USER_INPUT || error == PETSC_ERR_MEM) && *complaint));
  return !error;
}

static bool file_accepted(PetscErrorCode error) {
  HOLDS(error != PETSC_ERR_USER_INPUT || !strpbrk(complaint, "\r\n"));
  return accepted(error);
}

static void save(const char *path, const void *bytes, size_t size) {
  FILE *file = fopen(path, "wb");
  HOLDS(file && fwrite(bytes, 1, size, file) == size && fclose(file) == 0);
}

static void leave_scratch_folder(void) {
  unlink(input);
  unlink(included);
  if (chdir("..") == 0) rmdir(folder);
}

static void enter_scratch_folder(void) {
  static const char triangle[] = "3\n5 5\n6 5\n5 6\n";
  HOLDS(mkdtemp(folder) && chdir(folder) == 0 && atexit(leave_scratch_folder) == 0);
  save(included, triangle, strlen(triangle));
  HOLDS(!PetscPushErrorHandler(listen_in, NULL));
}

/* The side of the line from vertex i that vertex k is on; 0 if round-off could change it. */
static int side_of_line(const IbsBodyInfo *b, PetscInt i, PetscInt k) {
  const PetscInt j = (i + 1) % b->count;
  const double left = (b->x[j] - b->x[i]) * (b->y[k % b->count] - b->y[i]),
               right = (b->y[j] - b->y[i]) * (b->x[k % b->count] - b->x[i]);
  return fabs(left - right) <= 1e-9 * (fabs(left) + fabs(right)) ? 0 : left > right ? 1 : -1;
}

static void check_outline(const IbsBodyInfo *b) {
  const PetscInt sides = b->count - !b->closed;
  HOLDS(b->count >= (b->closed ? 3 : 2) && b->perimeter > 0 && isfinite(b->perimeter));
  for (PetscInt i = 0; i < sides && sides < 200; i++) /* every pair, against the sweep */
    for (PetscInt k = 0; k < i; k++)
      HOLDS(side_of_line(b, i, k) * side_of_line(b, i, k + 1) >= 0 ||
            side_of_line(b, k, i) * side_of_line(b, k, i + 1) >= 0);
}

static void check_sampling(IbsBody body, IbsSampling sampling, double value) {
  const IbsBodyInfo *info;
  const IbsPoints *p;
  IbsSurface surface;
  double measure = 0;
  if (!accepted(IbsSurfaceCreate(SELF, 1, &body, sampling, value, &surface))) return;
  HOLDS(!IbsSurfaceGetPoints(surface, &p) && !IbsBodyGetInfo(body, &info));
  for (PetscInt k = 0; k < p->count; k++) {
    HOLDS(p->ds[k] > 0 && isfinite(p->x[k] + p->y[k] + (p->z ? p->z[k] : 0)) &&
          fabs(hypot(hypot(p->nx[k], p->ny[k]), p->z ? p->nz[k] : 0) - 1) < 1e-9);
    measure += p->ds[k];
  }
  HOLDS(fabs(measure / (p->z ? info->area : info->perimeter) - 1) < 1e-9);
  HOLDS(sampling != IBS_SAMPLE_COUNT || p->count == value);
  HOLDS(!IbsSurfaceDestroy(&surface));
}

static void check_mesh(IbsBody body, const IbsBodyInfo *b) {
  HOLDS(b->triangles > 0 && b->area > 0 && isfinite(b->area) && b->mending.parts > 0);
  for (PetscInt k = 0; k < 3 * b->triangles; k++)
    HOLDS(b->triangle[k] >= 0 && b->triangle[k] < b->count);
  check_sampling(body, IBS_SAMPLE_COUNT, 7);
  check_sampling(body, IBS_SAMPLE_KEEP, 1);
}

/* Without slashes, a .geom file can include only what is in the scratch folder. */
static bool try_body_as(char *bytes, size_t size, IbsClosure closure) {
  const IbsBodyFileInfo *info;
  IbsBodyFile file;
  for (char *slash; (slash = memchr(bytes, '/', size));) *slash = '_';
  save(input, bytes, size);
  if (!file_accepted(IbsBodyFileRead(SELF, input, closure, &file))) return false;
  HOLDS(!IbsBodyFileGetInfo(file, &info) && info->count > 0 && info->layout && info->encoding);
  for (PetscInt b = 0; b < info->count; b++) {
    const IbsBodyInfo *body;
    HOLDS(!IbsBodyGetInfo(info->bodies[b], &body));
    if (body->dimension == 3) {
      check_mesh(info->bodies[b], body);
      continue;
    }
    check_outline(body);
    if (body->count > 1000) continue;
    check_sampling(info->bodies[b], IBS_SAMPLE_SPACING, body->perimeter / 23.4);
    check_sampling(info->bodies[b], IBS_SAMPLE_COUNT, 7);
    check_sampling(info->bodies[b], IBS_SAMPLE_KEEP, 1);
  }
  HOLDS(!IbsBodyFileDestroy(&file));
  return true;
}

static bool try_body(char *bytes, size_t size) {
  return try_body_as(bytes, size, size % 8 < 3 ? (IbsClosure)(size % 8) : IBS_CLOSURE_DETECT);
}

static bool try_mesh(char *bytes, size_t size) {
  return try_body_as(bytes, size, IBS_CLOSURE_DETECT);
}

/* The filter keeps a constant, on any points. */
static void check_level(const IbsStressLevel *l) {
  double *ones = malloc((size_t)l->count * sizeof *ones);
  bool ordinary = true; /* no weight times ds underflows or overflows */
  IbsKernel kernel;
  IbsFilter filter;
  HOLDS(ones && !IbsKernelCreate(SELF, "roma", &kernel));
  for (PetscInt k = 0; k < l->count; k++) {
    HOLDS(isfinite(l->x[k]) && isfinite(l->y[k]) && l->ds[k] > 0 && isfinite(l->ds[k]));
    ordinary &= fabs(log10(l->ds[k])) < 100;
    ones[k] = 1;
  }
  if (accepted(IbsFilterCreate(SELF, kernel, (const double[]){0, 0}, l->typical_ds, l->count, l->x,
                               l->y, l->ds, &filter))) {
    if (accepted(IbsFilterApply(filter, IBS_STRESSES, 1, ones, NULL)))
      for (PetscInt k = 0; k < l->count && ordinary; k++) HOLDS(fabs(ones[k] - 1) < 1e-6);
    HOLDS(!IbsFilterDestroy(&filter));
  }
  HOLDS(!IbsKernelDestroy(&kernel));
  free(ones);
}

static bool try_stresses(char *bytes, size_t size) {
  const IbsStressFileInfo *info;
  const IbsStressLevel *level;
  IbsStressFile file;
  PetscInt column = 0;
  bool sound;
  save(input, bytes, size);
  if (!file_accepted(IbsStressFileOpen(SELF, input, &file))) return false;
  HOLDS(!IbsStressFileGetInfo(file, &info) && info->columns >= 2);
  while (column + 1 < info->columns && !info->is_value[column]) column++;
  while ((sound = file_accepted(IbsStressFileRead(file, 1, &column, &level))) && level) {
    for (PetscInt k = 0; k < level->count; k++)
      HOLDS(isfinite(level->number[k * info->columns + column]) &&
            *level->text[k * info->columns + column]);
    check_level(level);
  }
  HOLDS(!IbsStressFileClose(&file));
  return sound;
}

static bool try_matrix(char *bytes, size_t size) {
  double largest;
  Vec vector;
  Mat mat;
  save(input, bytes, size);
  HOLDS(!VecCreateSeq(SELF, 3, &vector));
  const bool is_vector = file_accepted(IbsVecRead(input, vector));
  if (is_vector) HOLDS(!VecNorm(vector, NORM_INFINITY, &largest) && isfinite(largest));
  HOLDS(!VecDestroy(&vector));
  if (!file_accepted(IbsMatRead(SELF, input, &mat))) return is_vector;
  HOLDS(!MatCreateVecs(mat, NULL, &vector) && !MatGetRowMaxAbs(mat, vector, NULL));
  HOLDS(!VecNorm(vector, NORM_INFINITY, &largest) && isfinite(largest));
  HOLDS(!VecDestroy(&vector) && !MatDestroy(&mat));
  return true;
}

/* Resampling keeps the mean level, and no level is outside black and white. */
static bool try_image(char *bytes, size_t size) {
  IbsImageSize shape;
  Vec image;
  double mean[2], darkest, brightest;
  PetscInt count;
  save(input, bytes, size);
  for (int resampled = 0; resampled < 2; resampled++) {
    if (!file_accepted(IbsImageRead(SELF, input, 5 * resampled, &shape, &image))) return false;
    HOLDS(!VecGetSize(image, &count) && count > 0 && count == shape.width * shape.height);
    HOLDS(!VecMin(image, NULL, &darkest) && !VecMax(image, NULL, &brightest));
    HOLDS(darkest >= 0 && brightest <= 1 + 1e-9);
    HOLDS(!VecMean(image, &mean[resampled]) && !VecDestroy(&image));
  }
  HOLDS(fabs(mean[1] - mean[0]) < 1e-9);
  return true;
}

static bool check_kernel(PetscErrorCode error, IbsKernel *kernel) {
  const IbsKernelInfo *info;
  double phi;
  if (!accepted(error)) return false;
  HOLDS(!IbsKernelGetInfo(*kernel, &info) && info->reach > 0 && info->reach <= info->width / 2);
  HOLDS(!IbsKernelEvaluate(*kernel, 0, &phi) && isfinite(phi) && info->integral > 0);
  HOLDS(!IbsKernelDestroy(kernel));
  return true;
}

/* The same text as a number, a kernel's name, a shape and a formula. A kernel takes thousands of
 * evaluations to survey, so only a formula after "k:" becomes one. */
static bool try_text(char *text, PETSC_UNUSED size_t size) {
  IbsExpression *expression;
  IbsKernel kernel;
  IbsBody body;
  double number;
  bool known = IbsTextToReal(text, &number);
  HOLDS(!known || isfinite(number));
  if (strncmp(text, "k:", 2) == 0)
    return check_kernel(IbsKernelCreateFromFormula(SELF, "k", 2, text + 2, &kernel), &kernel);
  known |= check_kernel(IbsKernelCreate(SELF, text, &kernel), &kernel);
  if (accepted(IbsBodyCreate(SELF, text, &body))) {
    check_sampling(body, IBS_SAMPLE_COUNT, 12);
    HOLDS(!IbsBodyDestroy(&body));
    known = true;
  }
  if (!accepted(
          ibs_expression_create(SELF, text, (const char *[]){"x", "theta", NULL}, &expression)))
    return known;
  (void)ibs_expression_evaluate(expression, (const double[]){0.3, 2});
  HOLDS(!ibs_expression_destroy(&expression));
  return true;
}

typedef struct {
  const char *name;
  bool (*attempt)(char *bytes, size_t size); /* there is a zero after them */
  const Seed *seeds;
} Parser;

static const Parser parsers[] = {
    {"body", try_body, body_seeds},           {"mesh", try_mesh, mesh_seeds},
    {"stresses", try_stresses, stress_seeds}, {"matrix", try_matrix, matrix_seeds},
    {"image", try_image, image_seeds},        {"text", try_text, text_seeds}};

/* Whether the parser accepts the bytes. Aborts if it breaks a promise. */
static bool feed(const Parser *parser, const void *bytes, size_t size) {
  char *copy = calloc(size + 1, 1);
  HOLDS(copy);
  *complaint = '\0';
  const bool taken = parser->attempt(memcpy(copy, bytes, size), size);
  free(copy);
  return taken;
}

#endif
