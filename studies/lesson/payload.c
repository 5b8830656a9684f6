#include "lesson/payload.h"

#include "lesson/crossing.h"
#include "lesson/pack.h"
#include "output/figure.h"

/* A vector's coefficients on the columns of U or of V. */
static PetscErrorCode add_coefficients(Run *run, json_t *entry, const char *key, Vec x, PetscInt n,
                                       const Vec basis[]) {
  double *values = run_allocate(run, (size_t)n, sizeof *values);
  PetscCall(VecMDot(x, n, basis, values));
  pack_doubles(run, entry, key, (size_t)n, values);
  return 0;
}

static PetscErrorCode add_basis(Run *run, json_t *entry, const char *key, PetscInt n,
                                const Vec basis[]) {
  double *values = run_allocate(run, (size_t)n * n, sizeof *values);
  for (PetscInt j = 0; j < n; j++) PetscCall(IbsVecGather(basis[j], values + (size_t)j * n));
  pack_floats(run, entry, key, (size_t)n * n, values);
  return 0;
}

/* E~ H is not diagonal on the v_j. Its diagonal is the nearest that it has to filter factors. */
static PetscErrorCode add_filter_diagonal(Run *run, const Case *c, json_t *entry, PetscInt n,
                                          const Vec v[]) {
  double *diagonal = run_allocate(run, (size_t)n, sizeof *diagonal);
  Mat filter;
  Vec filtered;
  PetscCall(IbsOperatorsCreateMat(c->operators, IBS_OPERATOR_FILTER, &filter));
  PetscCall(VecDuplicate(v[0], &filtered));
  for (PetscInt j = 0; j < n; j++) {
    PetscCall(MatMult(filter, v[j], filtered));
    PetscCall(VecDot(v[j], filtered, &diagonal[j]));
  }
  pack_doubles(run, entry, "diagonal", (size_t)n, diagonal);
  PetscCall(VecDestroy(&filtered));
  return MatDestroy(&filter);
}

/* Adds u_j^T b for b as it stands, and v_j^T E~ H f for the f that it gives. */
static PetscErrorCode add_data(Run *run, const Case *c, json_t *entry, const char *key, Vec b,
                               PetscInt n, const Vec u[], const Vec v[]) {
  json_t *data = json_object();
  const char *status;
  Vec sources[SOURCES];
  json_object_set_new(entry, key, data);
  PetscCall(add_coefficients(run, data, "beta", b, n, u));
  if (!c->poisson) return 0;
  PetscCall(case_solve(run, c, sources, &status));
  REQUIRE(strcmp(status, "singular") != 0,
          "--kernel, --spacing: A is numerically singular for %s, so the lesson has no solution to "
          "show; use a larger --spacing, or another kernel",
          c->label);
  PetscCall(add_coefficients(run, data, "filtered", sources[FILTERED], n, v));
  return sources_destroy(sources);
}

PetscErrorCode payload_add_decomposition(Run *run, const Case *c, PetscInt seed, json_t *entry) {
  const IbsSpectrumInfo *info;
  IbsSpectrum spectrum;
  System s;
  Vec *u, *v;
  PetscCall(case_prepare(&(Cases){0}, c, &s));
  PetscCall(IbsSpectrumCreate(s.A, &spectrum));
  BLAME(c->label, IbsSpectrumSolve(spectrum));
  PetscCall(IbsSpectrumGetInfo(spectrum, &info));
  const PetscInt n = info->count;
  PetscCall(VecDuplicateVecs(s.b, n, &u));
  PetscCall(VecDuplicateVecs(s.exact, n, &v));
  for (PetscInt j = 0; j < n; j++) PetscCall(IbsSpectrumGetVectors(spectrum, j, u[j], v[j]));

  pack_doubles(run, entry, "position", (size_t)n, case_positions(run, c, n));
  PetscCall(pack_vector(run, entry, "exact", s.exact));
  pack_doubles(run, entry, "sigma", (size_t)n, info->sigma);
  PetscCall(add_basis(run, entry, "right", n, v));
  PetscCall(c->poisson ? add_filter_diagonal(run, c, entry, n, v)
                       : add_basis(run, entry, "left", n, u));
  PetscCall(add_data(run, c, entry, "clean", s.b, n, u, v));
  PetscCall(IbsVecAddNoise(s.b, 1, seed));
  PetscCall(add_data(run, c, entry, "noisy", s.b, n, u, v));

  PetscCall(VecDestroyVecs(n, &u));
  PetscCall(VecDestroyVecs(n, &v));
  return IbsSpectrumDestroy(&spectrum);
}

static json_t *describe_projection(Run *run, size_t count, const IbsProjection *projection) {
  json_t *entry = json_pack("{si so?}", "leading", (int)projection->leading, "tail",
                            json_real(projection->tail));
  pack_floats(run, entry, "alpha", count, projection->alpha);
  pack_floats(run, entry, "envelope", count, projection->envelope);
  return entry;
}

PetscErrorCode payload_add_alpha(Run *run, const Case *c, json_t *entry, double *tail) {
  static const char *const keys[SOURCES] = {
      [EXACT] = "exact", [COMPUTED] = "computed", [FILTERED] = "filtered"};
  const char *status;
  IbsSpectrum spectrum;
  Vec sources[SOURCES], spread;
  Mat H, ELinv;
  json_t *projections = json_object();
  json_object_set_new(entry, "projections", projections);
  PetscCall(case_solve(run, c, sources, &status));
  PetscCall(IbsOperatorsCreateMat(c->operators, IBS_OPERATOR_H, &H));
  PetscCall(IbsOperatorsCreateMat(c->operators, IBS_OPERATOR_ELINV, &ELinv));
  PetscCall(MatCreateVecs(H, NULL, &spread));
  PetscCall(IbsSpectrumCreate(ELinv, &spectrum));
  BLAME(c->label, IbsSpectrumSolve(spectrum));
  for (int source = 0; source < SOURCES; source++) {
    const IbsProjection *projection;
    PetscCall(MatMult(H, sources[source], spread));
    PetscCall(IbsSpectrumProject(spectrum, spread, &projection));
    json_object_set_new(projections, keys[source],
                        describe_projection(run, (size_t)c->points->count, projection));
    if (source == EXACT) *tail = projection->tail;
  }
  PetscCall(IbsSpectrumDestroy(&spectrum));
  PetscCall(sources_destroy(sources));
  PetscCall(VecDestroy(&spread));
  PetscCall(MatDestroy(&H));
  return MatDestroy(&ELinv);
}

/* The least d, where d = (A + diag d) 1 - A 1. */
static PetscErrorCode add_least_shortfall(const Case *c, Mat corrected, json_t *entry) {
  double least;
  Vec ones, whole, d;
  Mat A;
  PetscCall(IbsPoissonGetSystem(c->poisson, &A, NULL, NULL));
  PetscCall(MatCreateVecs(A, &ones, &whole));
  PetscCall(VecDuplicate(whole, &d));
  PetscCall(VecSet(ones, 1));
  PetscCall(MatMult(corrected, ones, whole));
  PetscCall(MatResidual(A, whole, ones, d));
  PetscCall(VecMin(d, NULL, &least));
  json_object_set_new(entry, "leastShortfall", json_real(least));
  PetscCall(VecDestroy(&ones));
  PetscCall(VecDestroy(&whole));
  return VecDestroy(&d);
}

static PetscErrorCode add_corrected_spectrum(Run *run, const Case *c, json_t *entry) {
  const IbsSpectrumInfo *info;
  IbsSpectrum spectrum;
  Mat corrected;
  PetscCall(IbsPoissonCreateCorrected(c->poisson, &corrected));
  PetscCall(add_least_shortfall(c, corrected, entry));
  PetscCall(IbsSpectrumCreate(corrected, &spectrum));
  PetscCall(IbsSpectrumSetValuesOnly(spectrum));
  BLAME(c->label, IbsSpectrumSolve(spectrum));
  PetscCall(IbsSpectrumGetInfo(spectrum, &info));
  pack_doubles(run, entry, "sigma", (size_t)info->count, info->sigma);
  PetscCall(IbsSpectrumDestroy(&spectrum));
  return MatDestroy(&corrected);
}

PetscErrorCode payload_add_corrected(Run *run, const Case *c, json_t *entry) {
  const IbsChoice *choice;
  IbsRegularizer regularizer;
  Vec exact, f;
  json_t *corrected = json_object();
  json_object_set_new(entry, "corrected", corrected);
  PetscCall(add_corrected_spectrum(run, c, corrected));
  PetscCall(IbsPoissonGetSystem(c->poisson, NULL, NULL, &exact));
  PetscCall(VecDuplicate(exact, &f));
  PetscCall(IbsPoissonCreateRegularizer(c->poisson, &regularizer));
  BLAME(c->label, IbsRegularizerSolve(regularizer, "corrected", f, &choice));
  if (strcmp(choice->status, "ok") != 0)
    run_warn(run, "%s, corrected: %s", c->label, choice->doubt);
  PetscCall(pack_vector(run, corrected, "f", f));
  PetscCall(IbsRegularizerDestroy(&regularizer));
  return VecDestroy(&f);
}

/* The colours are read from the figures' style, so that the two cannot differ. */
static const char *kernel_colour(Run *run, int style) {
  const char *colour = strstr(embedded_file("style.gp"), "array colours");
  for (int i = 0; i <= style % 10; i++) colour = strchr(colour + 1, '#');
  return run_format(run, "%.7s", colour);
}

static PetscErrorCode add_shape(Run *run, IbsKernel kernel, json_t *entry) {
  enum { PER_CELL = 100, CELLS = 5, SAMPLES = CELLS * PER_CELL + 1 };
  double phi[SAMPLES];
  for (int i = 0; i < SAMPLES; i++)
    PetscCall(IbsKernelEvaluate(kernel, (double)i / PER_CELL, &phi[i]));
  json_object_set_new(entry, "perCell", json_integer(PER_CELL));
  pack_floats(run, entry, "phi", SAMPLES, phi);
  return 0;
}

PetscErrorCode payload_add_kernel(Run *run, const Case *c, json_t *entry) {
  const IbsKernelInfo *info;
  IbsKernel kernel;
  double ripple;
  PetscCall(kernel_create(run, c->kernel, &kernel));
  PetscCall(IbsKernelGetInfo(kernel, &info));
  PetscCall(IbsKernelMeasureRipple(kernel, &ripple));
  json_object_set_new(entry, "name", json_text(c->kernel));
  json_object_set_new(entry, "colour", json_string(kernel_colour(run, c->style)));
  json_object_set_new(entry, "width", json_real(info->width));
  json_object_set_new(entry, "smoothness",
                      isfinite(c->smoothness) ? json_real(c->smoothness) : json_null());
  json_object_set_new(entry, "keepsConstants", json_boolean(info->conditions >> IBS_MOMENT_0 & 1));
  json_object_set_new(entry, "keepsLines", json_boolean(info->conditions >> IBS_MOMENT_1 & 1));
  json_object_set_new(entry, "negativeLobes", json_boolean(c->info->negative_lobes));
  json_object_set_new(entry, "ripple", json_real(ripple));
  PetscCall(add_shape(run, kernel, entry));
  PetscCall(crossing_add(run, c, kernel, entry));
  return IbsKernelDestroy(&kernel);
}

double payload_size(const Case *c) {
  return 4.0 / 3 * sizeof(float) * c->points->count * c->points->count;
}
