#include "cases/bodies.h"

#include "cases/motions.h"

#include <ctype.h>
#include <unistd.h>

const Option body_options[] = {{.name = "body",
                                .placeholder = "SPEC",
                                .help = "a shape from those below, or a FILE or FILE:VARIABLE; "
                                        "repeat it for several bodies [the paper's circle]",
                                .repeatable = true},
                               {0}};

static PetscErrorCode place(const Placement *p, IbsBody body, Bodies *bodies) {
  const IbsBodyInfo *info;
  PetscCall(IbsBodyGetInfo(body, &info));
  const int dimension = (int)info->dimension;
  REQUIRE(!bodies->dimension || dimension == bodies->dimension,
          "--body: '%s' is %d-D, and the body before it is %d-D; give bodies of one dimension",
          p->spec, dimension, bodies->dimension);
  bodies->dimension = dimension;
  return placement_apply(p, body);
}

/* The longest side of the box that holds the bodies. */
static PetscErrorCode measure_size(PetscInt count, const IbsBody *body, double *size) {
  double low[3] = {INFINITY, INFINITY, INFINITY}, high[3] = {-INFINITY, -INFINITY, -INFINITY};
  for (PetscInt b = 0; b < count; b++) {
    const IbsBodyInfo *info;
    PetscCall(IbsBodyGetInfo(body[b], &info));
    const double *const ranges[3] = {info->box, info->box + 2, info->z_range};
    for (int axis = 0; axis < 3; axis++) {
      low[axis] = fmin(low[axis], ranges[axis][0]);
      high[axis] = fmax(high[axis], ranges[axis][1]);
    }
  }
  *size = fmax(fmax(high[0] - low[0], high[1] - low[1]), high[2] - low[2]);
  return 0;
}

static PetscErrorCode append(Run *run, const Placement *p, PetscInt count, const IbsBody *list,
                             bool owned, Bodies *bodies) {
  const size_t before = (size_t)bodies->count;
  IbsBody *body = run_allocate(run, before + count, sizeof(IbsBody));
  bool *owns = run_allocate(run, before + count, sizeof *owns);
  bodies->unplaced_size = 0;
  if (!before) PetscCall(measure_size(count, list, &bodies->unplaced_size));
  for (size_t b = 0; b < before + count; b++) {
    body[b] = b < before ? bodies->body[b] : list[b - before];
    owns[b] = b < before ? bodies->owned[b] : owned;
    if (b >= before) PetscCall(place(p, body[b], bodies));
  }
  bodies->count += count;
  bodies->body = body;
  bodies->owned = owns;
  return 0;
}

static PetscErrorCode add_file(Run *run, const Placement *p, Bodies *bodies) {
  IbsBodyFile *file = &bodies->files[bodies->file_count++];
  const IbsBodyFileInfo *info;
  PetscCall(IbsBodyFileRead(run->comm, p->spec, p->closure, file));
  PetscCall(IbsBodyFileGetInfo(*file, &info));
  if (info->motion && !study_find_option(run->arguments->study, "motion"))
    run_warn(run, "%s: the motion is ignored here; only 'ibspec flow' follows it", info->motion);
  for (PetscInt i = 0; i < info->doubts; i++) run_warn(run, "%s", info->doubt[i]);
  return append(run, p, info->count, info->bodies, false, bodies);
}

static PetscErrorCode add_shape(Run *run, const Placement *p, Bodies *bodies) {
  const IbsBodyInfo *info;
  IbsBody body;
  BLAME("--body", IbsBodyCreate(run->comm, p->spec, &body));
  PetscCall(IbsBodyGetInfo(body, &info));
  REQUIRE(!p->closure || (p->closure == IBS_CLOSURE_CLOSED) == info->closed,
          "--open and --closed act on files, and '%s' is a shape", p->spec);
  return append(run, p, 1, &body, true, bodies);
}

bool body_is_file(Run *run, const char *spec) {
  const size_t stem = strcspn(spec, ":/.");
  const bool has_variable = spec[stem] == ':' && isalpha((unsigned char)spec[stem + 1]) &&
                            access(run_format(run, "%.*s", (int)stem, spec), F_OK) == 0;
  return access(spec, F_OK) == 0 || spec[stem] == '/' || spec[stem] == '.' || has_variable;
}

static PetscErrorCode add_body(Run *run, const Placement *p, Bodies *bodies) {
  if (!p->spec) return 0;
  const bool is_file = body_is_file(run, p->spec);
  const PetscInt first = bodies->count;
  PetscCall((is_file ? add_file : add_shape)(run, p, bodies));
  bodies->circular =
      bodies->count == 1 && !is_file && strncmp(p->spec, "circle:", strlen("circle:")) == 0;
  json_t *record = json_pack("{so sf sf s[ff]}", "spec", json_text(p->spec), "scale", p->scale,
                             "angle", p->angle, "shift", p->shift[0], p->shift[1]);
  if (p->smooth) json_object_set_new(record, "smooth", json_true());
  if (bodies->dimension == 3) {
    json_array_append_new(json_object_get(record, "shift"), json_real(p->shift[2]));
    json_object_set_new(record, "axis", json_pack("[fff]", p->axis[0], p->axis[1], p->axis[2]));
  }
  json_array_append_new(json_object_get(run->parameters, "body"), record);
  return motions_read(run, p->options, p->spec, bodies->count - first, bodies->body + first,
                      record);
}

static PetscErrorCode read_ratios(Run *run, Bodies *bodies) {
  const Option *option = study_find_option(run->arguments->study, "spacing");
  bodies->ratio = run_allocate(run, 1, sizeof *bodies->ratio);
  if (option && strcmp(option->placeholder, "LIST") == 0)
    PetscCall(option_positives(run, "spacing", &bodies->ratios, &bodies->ratio));
  if (bodies->ratios == 1) PetscCall(option_positive(run, "spacing", bodies->ratio));
  bodies->amount = bodies->ratio[0];
  return 0;
}

static PetscErrorCode read_sampling(Run *run, Bodies *bodies) {
  PetscInt points = 0;
  PetscCall(option_excludes(run, "points", (const char *[]){"spacing", NULL}));
  PetscCall(
      option_excludes(run, "keep-points", (const char *[]){"spacing", "points", "smooth", NULL}));
  REQUIRE(bodies->file_count || !option_given(run, "keep-points"),
          "--keep-points needs a body from a file; give one");
  PetscCall(option_integer(run, "points", 3, 1 << 22, &points));
  bodies->sampling = points                            ? IBS_SAMPLE_COUNT
                     : option_flag(run, "keep-points") ? IBS_SAMPLE_KEEP
                                                       : IBS_SAMPLE_SPACING;
  bodies->amount = points;
  bodies->ratios = 1;
  return points ? 0 : read_ratios(run, bodies);
}

/* The default spacings, the Reynolds number and the coefficients all suit a body of size 1. */
static PetscErrorCode advise_on_units(Run *run, const Bodies *bodies, double scale) {
  const double ordinary = 10; /* times larger or smaller than that */
  const double size = bodies->unplaced_size > 0 ? scale * bodies->unplaced_size : bodies->size;
  if (size < ordinary && size > 1 / ordinary) return 0;
  const char *advice = run_format(
      run, "the %s %.4g across: if that is in other units, --scale %.4g after %s --body makes it 1",
      bodies->count > 1 ? "bodies are" : "body is", size, scale / size,
      bodies->count > 1 ? "each" : "its");
  failure_advise(run_format(run, "; %s", advice));
  if (run->arguments->operand || !bodies->file_count || option_given(run, "dx")) return 0;
  REQUIRE(bodies->dimension == 2 || size < 1,
          "the default --dx is too fine for this body, so give your own; %s", advice);
  if (!option_given(run, "scale"))
    run_warn(run, "%s%s", advice, size > 1 ? "; as it is, the run may take very long" : "");
  return 0;
}

PetscErrorCode bodies_read(Run *run, const char *fallback, Bodies *bodies) {
  const Arguments *arguments = run->arguments;
  Placement placement =
      placement_start(option_given(run, "body") ? NULL : fallback, arguments->given);
  *bodies = (Bodies){.files = run_allocate(run, (size_t)arguments->count + 1, sizeof(IbsBodyFile))};
  option_record(run, "body", json_array());
  PetscCall(motions_require_body(run));
  for (const Given *given = arguments->given; given < arguments->given + arguments->count;
       given++) {
    if (strcmp(given->option->name, "body") == 0) {
      PetscCall(add_body(run, &placement, bodies));
      placement = placement_start(given->value, given + 1);
    }
    PetscCall(placement_modify(run, given, &placement));
  }
  PetscCall(add_body(run, &placement, bodies));
  PetscCall(measure_size(bodies->count, bodies->body, &bodies->size));
  if (!run->arguments->operand || bodies->dimension == 3)
    PetscCall(advise_on_units(run, bodies, placement.scale));
  return read_sampling(run, bodies);
}

PetscErrorCode bodies_destroy(Bodies *bodies) {
  for (PetscInt b = 0; b < bodies->count; b++)
    if (bodies->owned[b]) PetscCall(IbsBodyDestroy(&bodies->body[b]));
  for (int i = 0; i < bodies->file_count; i++) PetscCall(IbsBodyFileDestroy(&bodies->files[i]));
  return 0;
}
