#include "cases/domain.h"

/* In cells: an edge this near a node is on it. */
static const double slack = 1e-9;

static bool is_whole_cells(double length, Spacings spacings) {
  for (int i = 0; i < spacings.count; i++) {
    const double cells = length / spacings.h[i];
    if (fabs(cells - round(cells)) > 1e-11 * cells) return false;
  }
  return true;
}

double domain_common_cell(const Bodies *bodies, Spacings spacings) {
  enum { MOST_CELLS = 100000 };
  double coarsest = 0;
  for (int i = 0; i < spacings.count; i++) coarsest = fmax(coarsest, spacings.h[i]);
  const double most = PetscClipInterval(bodies->size / coarsest + slack, 1, MOST_CELLS);
  for (int cells = 1; cells <= most; cells++)
    if (is_whole_cells(cells * coarsest, spacings)) return cells * coarsest;
  return 0;
}

void domain_of_grid(const IbsGrid *grid, double box[4]) {
  box[0] = grid->x0;
  box[1] = grid->x0 + (grid->nx - 1) * grid->h;
  box[2] = grid->y0;
  box[3] = grid->y0 + (grid->ny - 1) * grid->h;
}

static void grow_to_multiples(double cell, Domain *domain) {
  double *box = domain->box;
  for (int low = 0; low < 2 * domain->dimension; low += 2) {
    box[low] = cell * floor(box[low] / cell + slack);
    box[low + 1] = cell * ceil(box[low + 1] / cell - slack);
  }
}

static PetscErrorCode fit(Run *run, const Bodies *bodies, IbsKernel kernel, double h,
                          double box[6]) {
  if (bodies->dimension == 2) {
    IbsGrid grid;
    BLAME("--dx", IbsGridFit(run->comm, bodies->count, bodies->body, kernel, h, &grid));
    domain_of_grid(&grid, box);
  } else {
    IbsGrid3D g;
    BLAME("--dx", IbsGridFit3D(run->comm, bodies->count, bodies->body, kernel, h, &g));
    domain_of_grid(&(IbsGrid){.nx = g.nx, .ny = g.ny, .x0 = g.x0, .y0 = g.y0, .h = h}, box);
    box[4] = g.z0;
    box[5] = g.z0 + (g.nz - 1) * h;
  }
  return 0;
}

static PetscErrorCode grow_to_fit(Run *run, const Bodies *bodies, IbsKernel kernel, double h,
                                  Domain *domain) {
  double own[6] = {0};
  PetscCall(fit(run, bodies, kernel, h, own));
  for (int low = 0; low < 2 * domain->dimension; low += 2) {
    domain->box[low] = fmin(domain->box[low], own[low]);
    domain->box[low + 1] = fmax(domain->box[low + 1], own[low + 1]);
  }
  return 0;
}

/* The sphere that answers to the paper's circle gets the paper's box, whatever the kernel. */
static bool is_models_sphere(Run *run) {
  const List specs = option_values(run, "body");
  double radius;
  return specs.count == 1 && strncmp(specs.item[0], "sphere:", strlen("sphere:")) == 0 &&
         IbsTextToReal(specs.item[0] + strlen("sphere:"), &radius) && radius == 0.5 &&
         !option_given(run, "scale") && !option_given(run, "shift");
}

static bool is_fitted(Run *run) {
  return option_given(run, "body") && !option_given(run, "domain") && !is_models_sphere(run);
}

static PetscErrorCode read_box(Run *run, Domain *domain) {
  const char *text = option_text(run, "domain");
  REQUIRE(!text || domain->dimension == 2 || split(run, text).count == 6,
          "--domain: cannot read '%s'; the bodies are 3-D, so give X0,X1,Y0,Y1,Z0,Z1", text);
  return option_numbers(run, "domain", 2 * domain->dimension, domain->box);
}

PetscErrorCode domain_choose(Run *run, const Bodies *bodies, const Kernels *kernels,
                             Spacings spacings, Domain *domain) {
  *domain = (Domain){.dimension = bodies->dimension, .fitted = is_fitted(run)};
  for (int low = 0; low < 2 * domain->dimension; low += 2) {
    domain->box[low] = domain->fitted ? INFINITY : -1; /* empty, or the paper's */
    domain->box[low + 1] = -domain->box[low];
  }
  if (!domain->fitted) return read_box(run, domain);
  for (int k = 0; k < kernels->names.count; k++)
    for (int i = 0; i < spacings.count; i++)
      PetscCall(grow_to_fit(run, bodies, kernels->kernel[k], spacings.h[i], domain));
  const double cell = domain_common_cell(bodies, spacings);
  if (cell > 0) grow_to_multiples(cell, domain);
  return 0;
}

PetscErrorCode domain_create_operators(Run *run, const Domain *domain, const Bodies *bodies,
                                       IbsKernel kernel, double h, IbsSurface *surface,
                                       IbsOperators *operators) {
  const bool is_2d = domain->dimension == 2;
  Domain own = *domain;
  IbsGrid3D grid3d;
  IbsGrid grid;
  if (own.fitted) grow_to_multiples(h, &own);
  BLAME(option_given(run, "domain") ? "--dx, --domain" : "--dx",
        is_2d ? IbsGridCover(run->comm, own.box, h, &grid)
              : IbsGridCover3D(run->comm, own.box, h, &grid3d));
  if (!*surface) PetscCall(bodies_sample(run, bodies, h, surface));
  BLAME("--domain", is_2d ? IbsOperatorsCreate(run->comm, &grid, kernel, *surface, operators)
                          : IbsOperatorsCreate3D(run->comm, &grid3d, kernel, *surface, operators));
  return 0;
}

void domain_record_case(Run *run, const char *kernel, const IbsOperatorsInfo *info) {
  const IbsGrid3D *g = &info->grid3d;
  json_t *entry = bodies_record_case(run, kernel, &info->grid, info->points);
  if (info->points->dimension == 2) return;
  json_t *box = json_object_get(entry, "domain");
  json_array_append_new(box, json_real(g->z0));
  json_array_append_new(box, json_real(g->z0 + (g->nz - 1) * g->h));
  json_array_append_new(json_object_get(entry, "nodes"), json_integer(g->nz));
}

/* As an option takes them, with enough digits that every spacing still divides the box. */
static const char *spell(Run *run, const json_t *numbers, double h) {
  const char *text = "";
  for (size_t i = 0; i < json_array_size(numbers); i++) {
    const double number = json_number_value(json_array_get(numbers, i));
    text = run_format(run, "%s,%.12g", text, fabs(number) < slack * h ? 0 : number);
  }
  return text + 1;
}

static const char *spell_options(Run *run, const json_t *entry) {
  const double h = json_number_value(json_object_get(entry, "h"));
  const json_t *about = json_object_get(entry, "nest-about");
  return run_format(run, "--domain %s%s%s", spell(run, json_object_get(entry, "domain"), h),
                    about ? " --nest-about " : "", about ? spell(run, about, h) : "");
}

void domain_report(Run *run) {
  if (!is_fitted(run)) return;
  const json_t *cases = json_object_get(run->parameters, "cases");
  const char *first = spell_options(run, json_array_get(cases, 0));
  for (size_t i = 1; i < json_array_size(cases); i++) {
    const char *other = spell_options(run, json_array_get(cases, i));
    if (strcmp(other, first) == 0) continue;
    run_warn(run,
             "the spacings cannot share one box, so it differs a little between them (%s; %s); "
             "for one box, use spacings that are multiples of the finest",
             first, other);
    return;
  }
  run_note(run, "The box is fitted to the bodies: %s", first);
}
