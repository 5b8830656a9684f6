#include "lesson/examples.h"

#include "lesson/pack.h"
#include "lesson/payload.h"

/* The text is about this problem. With more points its last singular values would be lost in
 * round-off. */
static const char rod[] = "gravity:40";
static const double draw_level = 0.01;
enum { DRAWS = 20, SIDE = 128 };

/* Adds noisy data, and the lambda that each rule takes for them. */
static PetscErrorCode add_draw(Run *run, const System *s, PetscInt seed, json_t *draws) {
  static const char *const rules[] = {"gcv", "rgcv"};
  IbsRegularizer regularizer;
  Vec b, f;
  json_t *draw = json_pack("{sI}", "seed", (json_int_t)seed);
  json_array_append_new(draws, draw);
  PetscCall(MatCreateVecs(s->A, &f, &b));
  PetscCall(VecCopy(s->b, b));
  PetscCall(IbsVecAddNoise(b, draw_level, seed));
  PetscCall(pack_vector(run, draw, "b", b));
  PetscCall(IbsRegularizerCreate(s->A, b, &regularizer));
  PetscCall(IbsRegularizerSetNoise(regularizer, draw_level));
  for (int i = 0; i < LENGTH(rules); i++) {
    const IbsChoice *choice;
    PetscCall(
        IbsRegularizerSolve(regularizer, run_format(run, "tikhonov:%s", rules[i]), f, &choice));
    json_object_set_new(draw, rules[i], json_real(choice->parameter));
  }
  PetscCall(IbsRegularizerDestroy(&regularizer));
  PetscCall(VecDestroy(&b));
  return VecDestroy(&f);
}

PetscErrorCode examples_add_rod(Run *run, PetscInt seed, json_t *lesson) {
  json_t *draws = json_array();
  json_t *entry = json_pack("{ss sf so}", "name", rod, "drawLevel", draw_level, "draws", draws);
  Case c = {.label = rod};
  json_object_set_new(lesson, "classic", entry);
  PetscCall(IbsClassicCreate(run->comm, rod, &c.system.A, &c.system.exact));
  PetscCall(MatCreateVecs(c.system.A, NULL, &c.system.b));
  PetscCall(MatMult(c.system.A, c.system.exact, c.system.b));
  const PetscInt first = PetscMin(seed, PETSC_MAX_INT - DRAWS);
  for (int i = 0; i < DRAWS; i++) PetscCall(add_draw(run, &c.system, first + i, draws));
  PetscCall(payload_add_decomposition(run, &c, seed, entry));
  return case_destroy(&c);
}

static PetscErrorCode add_pixels(Run *run, json_t *entry, const char *key, Vec image) {
  const double *pixels;
  PetscCall(run_gather(run, image, &pixels));
  pack_floats(run, entry, key, (size_t)SIDE * SIDE, pixels);
  return 0;
}

/* The blur acts on rows and columns alike, so the top row of a blurred corner tells all of it. */
static PetscErrorCode add_response(Run *run, Mat A, json_t *entry) {
  double *corner = run_allocate(run, (size_t)SIDE * SIDE, sizeof *corner);
  const double *response;
  Vec sharp, blurred;
  corner[0] = 1;
  PetscCall(MatCreateVecs(A, &sharp, &blurred));
  PetscCall(IbsVecFill(sharp, corner));
  PetscCall(MatMult(A, sharp, blurred));
  PetscCall(run_gather(run, blurred, &response));
  pack_doubles(run, entry, "response", SIDE, response);
  PetscCall(VecDestroy(&sharp));
  return VecDestroy(&blurred);
}

PetscErrorCode examples_add_image(Run *run, PetscInt seed, json_t *lesson) {
  IbsImageSize size = {.width = SIDE, .height = SIDE}, data_size;
  Vec exact, b;
  Mat A;
  json_t *entry = json_pack("{ss}", "name", run_format(run, "blur:%d", SIDE));
  json_object_set_new(lesson, "image", entry);
  PetscCall(IbsImageCreateMat(run->comm, "blur", &size, &A, &data_size));
  PetscCall(IbsImageCreatePhantom(run->comm, SIDE, &exact));
  PetscCall(MatCreateVecs(A, NULL, &b));
  PetscCall(MatMult(A, exact, b));
  PetscCall(IbsVecAddNoise(b, 1, seed));
  PetscCall(add_pixels(run, entry, "exact", exact));
  PetscCall(add_pixels(run, entry, "noisy", b));
  PetscCall(add_response(run, A, entry));
  PetscCall(VecDestroy(&exact));
  PetscCall(VecDestroy(&b));
  return MatDestroy(&A);
}
