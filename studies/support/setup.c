#include "support/setup.h"

#include "support/figure.h"

const Option kernel_options[] = {
    {"kernel", "LIST", "hat,roma,cosine,gauss", .help = "delta kernels, from those below"}, {0}};

const Option body_options[] = {
    {"body", "SPEC", .help = "circle:R; repeat it for several bodies [circle:0.5]", true},
    {"scale", "S", .help = "scale the body before it,", true},
    {"angle", "DEG", .help = "then turn it clockwise,", true},
    {"shift", "X,Y", .help = "then move it", true},
    {"spacing", "RATIO", "1", .help = "ds / h, the spacing of the surface points in cells"},
    {"points", "N", .help = "the count of points on each body, in place of --spacing"},
    {0}};

PetscErrorCode kernels_read(Run *run, Kernels *kernels) {
  PetscCall(option_list(run, "kernel", &kernels->names));
  kernels->kernel = run_allocate(run, (size_t)kernels->names.count, sizeof(IbsKernel));
  kernels->style = kernel_styles(run, kernels->names);
  for (int i = 0; i < kernels->names.count; i++)
    BLAME("--kernel", IbsKernelCreate(run->comm, kernels->names.item[i], &kernels->kernel[i]));
  return 0;
}

PetscErrorCode kernels_destroy(Kernels *kernels) {
  for (int i = 0; i < kernels->names.count; i++) PetscCall(IbsKernelDestroy(&kernels->kernel[i]));
  return 0;
}

/* One --body and the options that follow it. */
typedef struct {
  const char *spec;
  double scale, angle, shift[2];
  unsigned given;
} Placement;

static PetscErrorCode modify(Run *run, const Given *given, Placement *placement) {
  const struct {
    const char *name;
    int count;
    double *values;
  } modifiers[] = {{"scale", 1, &placement->scale},
                   {"angle", 1, &placement->angle},
                   {"shift", 2, placement->shift}};
  for (int m = 0; m < LENGTH(modifiers); m++) {
    const char *name = modifiers[m].name;
    if (strcmp(given->option->name, name) != 0) continue;
    REQUIRE(placement->spec, "--%s acts on the --body before it; put it after one", name);
    REQUIRE(!(placement->given & 1U << m), "--%s is given twice for '%s'", name, placement->spec);
    placement->given |= 1U << m;
    PetscCall(parse_numbers(run, name, given->value, modifiers[m].count, modifiers[m].values));
  }
  return 0;
}

static PetscErrorCode add_body(Run *run, const Placement *p, Bodies *bodies) {
  if (!p->spec) return 0;
  IbsBody *body = &bodies->body[bodies->count++];
  BLAME("--body", IbsBodyCreate(run->comm, p->spec, body));
  BLAME("--scale", IbsBodyPlace(*body, p->scale, p->angle, p->shift));
  bodies->circular = bodies->count == 1 && strncmp(p->spec, "circle:", strlen("circle:")) == 0;
  json_array_append_new(json_object_get(run->parameters, "body"),
                        json_pack("{so sf sf s[ff]}", "spec", json_text(p->spec), "scale", p->scale,
                                  "angle", p->angle, "shift", p->shift[0], p->shift[1]));
  return 0;
}

static PetscErrorCode read_sampling(Run *run, Bodies *bodies) {
  PetscInt points = 0;
  PetscCall(option_excludes(run, "points", (const char *[]){"spacing", NULL}));
  PetscCall(option_integer(run, "points", 3, 1 << 22, &points));
  bodies->sampling = points ? IBS_SAMPLE_COUNT : IBS_SAMPLE_SPACING;
  bodies->amount = points;
  if (!points) PetscCall(option_positive(run, "spacing", &bodies->amount));
  return 0;
}

PetscErrorCode bodies_read(Run *run, const char *fallback, Bodies *bodies) {
  const Arguments *arguments = run->arguments;
  Placement placement = {option_given(run, "body") ? NULL : fallback, .scale = 1};
  *bodies = (Bodies){.body = run_allocate(run, (size_t)arguments->count + 1, sizeof(IbsBody))};
  option_record(run, "body", json_array());
  for (const Given *given = arguments->given; given < arguments->given + arguments->count;
       given++) {
    if (strcmp(given->option->name, "body") == 0) {
      PetscCall(add_body(run, &placement, bodies));
      placement = (Placement){given->value, .scale = 1};
    }
    PetscCall(modify(run, given, &placement));
  }
  PetscCall(add_body(run, &placement, bodies));
  return read_sampling(run, bodies);
}

PetscErrorCode bodies_sample(Run *run, const Bodies *bodies, double h, IbsSurface *surface) {
  const double value = bodies->amount * (bodies->sampling == IBS_SAMPLE_SPACING ? h : 1);
  BLAME("--body, --dx",
        IbsSurfaceCreate(run->comm, bodies->count, bodies->body, bodies->sampling, value, surface));
  return 0;
}

PetscErrorCode bodies_destroy(Bodies *bodies) {
  for (PetscInt b = 0; b < bodies->count; b++) PetscCall(IbsBodyDestroy(&bodies->body[b]));
  return 0;
}

const double *arc_fractions(Run *run, const IbsPoints *points) {
  double *fraction = run_allocate(run, (size_t)points->count, sizeof *fraction), length = 0;
  for (PetscInt b = 0; b < points->bodies; b++) {
    const double before = length;
    for (PetscInt k = points->first[b]; k < points->first[b + 1]; k++) {
      fraction[k] = before + points->s[k];
      length += points->ds[k];
    }
  }
  for (PetscInt k = 0; k < points->count; k++) fraction[k] /= length;
  return fraction;
}

const char *bodies_arc_label(const Bodies *bodies) {
  return bodies->circular ? "θ / 2π" : "arc length / perimeter";
}

json_t *setup_record_case(Run *run, const char *kernel, const IbsGrid *g, const IbsPoints *points) {
  json_t *entry =
      json_pack("{so sf s[ffff] s[ii] si}", "kernel", json_text(kernel), "h", g->h, "domain", g->x0,
                g->x0 + (g->nx - 1) * g->h, g->y0, g->y0 + (g->ny - 1) * g->h, "nodes", (int)g->nx,
                (int)g->ny, "n_b", (int)points->count);
  if (!json_object_get(run->parameters, "cases")) option_record(run, "cases", json_array());
  json_array_append_new(json_object_get(run->parameters, "cases"), entry);
  return entry;
}
