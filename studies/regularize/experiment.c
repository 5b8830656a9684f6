#include "regularize/experiment.h"

static const Remedy remedies[] = {
    {.complaint = "needs the exact solution", .remedy = ", or give one with your matrix (--exact)"},
    {.complaint = "needs a noise level", .remedy = ", or give one (--noise, or --assume-noise)"},
    {0}};

static PetscErrorCode read_ensemble(Run *run, const Cases *cases, Experiment *e) {
  static const char *const norms[] = {"max", "2", NULL};
  const double most_solves = 1e6;
  const double solves = (double)cases->count * ensemble_draws(cases) * e->methods.count;
  int norm = 0;
  PetscCall(option_choice(run, "norm", norms, &norm));
  e->norm = norm ? NORM_2 : NORM_MAX;
  e->error_column = norm ? "err_f2" : "err_f";
  e->is_ensemble = ensemble_is_wanted(run, cases);
  REQUIRE(cases->has_exact || !e->is_ensemble,
          "an ensemble compares errors, so it needs the exact solution; give one with --exact");
  REQUIRE(solves <= most_solves, "%.0f solves are more than a million; use fewer --seeds", solves);
  e->ensemble = (Ensemble){.cases = cases,
                           .methods = e->methods,
                           .norm = norms[norm],
                           .outcomes = run_allocate(run, (size_t)solves, sizeof(Outcome))};
  return 0;
}

static PetscErrorCode read_penalty(Run *run, Experiment *e) {
  bool is_used = false;
  if (!option_given(run, "penalty")) return 0;
  for (int m = 0; m < e->methods.count; m++)
    if (strcmp(e->methods.item[m], "tikhonov") == 0 || !strncmp(e->methods.item[m], "tikhonov:", 9))
      is_used = true;
  REQUIRE(is_used, "--penalty belongs to 'tikhonov', which is not in --method");
  BLAME("--penalty", IbsMatRead(run->comm, option_text(run, "penalty"), &e->penalty));
  return 0;
}

/* A problem on images is matrix-free, and its answers are kept for one figure. With no noise a rule
 * has nothing to balance, and every step of least squares gains. */
static PetscErrorCode read_images(Run *run, Cases *cases, Experiment *e) {
  for (const Case *c = cases->item; c < cases->item + cases->count; c++) {
    if (!c->system.imaging.size.width) continue;
    REQUIRE(cases->count == 1, "--problem: %s is on images, so it needs a run of its own",
            c->kernel);
    cases->matrix_free = true;
    const IbsImageSize size = c->system.imaging.size;
    const bool is_exact = cases->noise.levels == 1 && cases->noise.level[0] == 0;
    const int steps = (int)PetscMin(100, size.width * size.height);
    e->methods = split(run, is_exact ? run_format(run, "cgls:%d", steps) : "hybrid");
  }
  return 0;
}

PetscErrorCode experiment_read(Run *run, Cases *cases, Experiment *e) {
  const char *truncation = cases->matrix_free ? "cgls" : "tsvd";
  e->methods =
      split(run, cases->item->poisson
                     ? run_format(run, "none,filter,filter:10,tikhonov:auto,%s:auto,corrected",
                                  truncation)
                     : run_format(run, "none,tikhonov:auto,%s:auto", truncation));
  PetscCall(read_images(run, cases, e));
  PetscCall(option_list(run, "method", &e->methods));
  option_record_list(run, "method", e->methods);
  if (cases->item->system.imaging.size.width)
    e->images = run_allocate(run, (size_t)e->methods.count, sizeof *e->images);
  PetscCall(read_penalty(run, e));
  PetscCall(read_ensemble(run, cases, e));
  PetscCall(option_numbers(run, "range", 2, e->range));
  REQUIRE(!option_given(run, "range") || (e->range[0] > 0 && e->range[0] < e->range[1]),
          "--range: %g,%g must be positive and rising", e->range[0], e->range[1]);
  return option_integer(run, "samples", 3, 100000, &e->samples);
}

PetscErrorCode experiment_create_regularizer(const Cases *cases, const Case *c, const Experiment *e,
                                             double noise, IbsRegularizer *r) {
  if (c->poisson) {
    PetscCall(IbsPoissonCreateRegularizer(c->poisson, r));
  } else {
    BLAME(c->kernel, IbsRegularizerCreate(c->system.A, c->system.b, r));
    if (c->system.exact) BLAME(c->kernel, IbsRegularizerSetExact(*r, c->system.exact));
    if (cases->matrix_free) PetscCall(IbsRegularizerSetMatrixFree(*r));
  }
  const IbsImageSize size = c->system.imaging.size;
  if (e->images) PetscCall(IbsRegularizerSetImage(*r, size.width, size.height));
  if (e->penalty) BLAME("--penalty", IbsRegularizerSetPenalty(*r, 0, e->penalty));
  PetscCall(IbsRegularizerSetNoise(*r, noise));
  PetscCall(IbsRegularizerSetNorm(*r, e->norm));
  PetscCall(IbsRegularizerSetSearch(*r, e->range[0], e->range[1], e->samples));
  failure_offer(remedies);
  for (int m = 0; m < e->methods.count; m++)
    BLAME("--method", IbsRegularizerCheck(*r, e->methods.item[m]));
  return 0;
}

/* The diagnostics of Tikhonov's methods and of the truncations need A's SVD, even where the method
 * itself does not. */
static PetscErrorCode check_diagnostics(IbsRegularizer r) {
  BLAME("the diagnostics, which --no-diagnostics skips", IbsRegularizerCheck(r, "tsvd:1"));
  return 0;
}

/* The least noise is the likeliest to be refused, since zero stands for an unknown level. */
static PetscErrorCode check_case(Run *run, const Cases *cases, const Case *c, const Experiment *e) {
  IbsRegularizer r = NULL;
  double noise = INFINITY;
  for (int l = 0; l < cases->noise.levels; l++) noise = fmin(noise, cases->noise.level[l]);
  PetscErrorCode refused = experiment_create_regularizer(cases, c, e, noise, &r);
  if (!refused && diagnostics_method(run, cases, e->methods)) refused = check_diagnostics(r);
  PetscCall(IbsRegularizerDestroy(&r));
  return refused;
}

/* The methods are checked on each system, or on the cases with the fewest points and the most. */
PetscErrorCode experiment_check(Run *run, const Cases *cases, const Experiment *e) {
  const Case *end = cases->item + cases->count, *coarsest = cases->item, *finest = cases->item;
  for (const Case *c = cases->item; cases->immersed && c < end; c++) {
    if (c->points->count < coarsest->points->count) coarsest = c;
    if (c->points->count > finest->points->count) finest = c;
  }
  for (const Case *c = cases->item; c < end; c++)
    if (!cases->immersed || c == coarsest || c == finest) PetscCall(check_case(run, cases, c, e));
  return 0;
}
