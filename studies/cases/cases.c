#include "cases/cases.h"

#include "cases/spacing.h"
#include "output/figure.h"
#include "output/solid.h"

#include <ctype.h>

const Option problem_options[] = {
    {.name = "domain",
     .placeholder = "X0,X1,Y0,Y1",
     .help = "the box of the grid, and in 3-D also Z0,Z1 [-1,1,-1,1, or fitted to --body]"},
    {.name = "source",
     .placeholder = "EXPR",
     .fallback = "1",
     .help = "the exact source, a formula in x, y, s and theta, or in 3-D in x, y and z"},
    {.name = "matrix-free", .help = "use Krylov methods on the shells, and form no dense matrix"},
    {0}};

const Option sweep_options[] = {
    {.name = "spacing",
     .placeholder = "LIST",
     .fallback = "1",
     .help = "ds / h, the spacings of the surface points in cells"},
    {.name = "own-side",
     .help = "the filter averages a point only with its neighbours along the body"},
    {0}};

static PetscErrorCode warn_of_setup(Run *run, const Case *c) {
  const IbsPoissonInfo *problem;
  PetscCall(IbsPoissonGetInfo(c->poisson, &problem));
  if (c->info->lost_weight > 1e-12)
    run_warn(run,
             "%s loses %.2g of its weight past the domain's edge; enlarge --domain or refine --dx",
             c->label, c->info->lost_weight);
  if (c->info->sum_defect > 1e-3)
    run_warn(run,
             "the weights of %s do not sum to 1, so its errors will not converge; 'ibspec kernels' "
             "measures the defect",
             c->kernel);
  if (c->info->negative_lobes)
    run_warn(run, "%s has negative lobes, so H 1 can vanish; the filter uses |phi| in its place",
             c->kernel);
  if (problem->data_error > (c->points->dimension == 3 ? 1e-7 : 1e-9)) /* what a smooth one meets */
    run_warn(run, "the source is not smooth, so the exact potential is good only to about %.0e",
             problem->data_error);
  return 0;
}

static PetscErrorCode set_up_flow(Run *run, const Bodies *bodies, IbsKernel kernel,
                                  Spacings spacings, Case *c) {
  Scenario scenario = {.box = {-1, 1, -1, 1}, .reynolds = 10, .until = 0.5};
  const IbsFlowInfo *info;
  Nesting nesting;
  scenario.spin = bodies->circular ? 1 : 0;
  scenario.stream = bodies->circular ? 0 : 1;
  PetscCall(flows_choose_box(run, &scenario, bodies, spacings, c->h, &nesting));
  PetscCall(flows_create(run, &scenario, bodies, kernel, c->h, &nesting, &c->flow, &c->steps));
  PetscCall(IbsFlowGetInfo(c->flow, &info));
  c->points = info->points;
  return 0;
}

/* Every case shares the exact solution of the first, and its values with the first on its grid. */
static PetscErrorCode create_problem(Run *run, const Cases *cases, Case *c) {
  const ptrdiff_t i = c - cases->item;
  IbsPoisson like = cases->item[i < cases->grids ? 0 : i % cases->grids].poisson;
  BLAME("--source", like ? IbsPoissonCreateLike(c->operators, like, &c->poisson)
                         : IbsPoissonCreate(c->operators, option_text(run, "source"), &c->poisson));
  return cases->matrix_free ? IbsPoissonSetMatrixFree(c->poisson) : 0;
}

/* A study's own checks may need the right side, which on such a grid takes gigabytes. */
static bool has_vast_grid(const Case *c) {
  const IbsGrid3D *grid = &c->info->grid3d;
  return (double)grid->nx * grid->ny * PetscMax(1, grid->nz) > 2e8;
}

/* `surface` holds the points, if another kernel has had the same ones. */
static PetscErrorCode set_up(Run *run, const Cases *cases, const Bodies *bodies, IbsKernel kernel,
                             const Domain *domain, IbsSurface *surface, Case *c) {
  if (!cases->matrix_free) PetscCall(bodies_check_size(run, bodies, c->h));
  PetscCall(domain_create_operators(run, domain, bodies, kernel, c->h, surface, &c->operators));
  BLAME("--own-side",
        IbsOperatorsSetOwnSide(c->operators, (PetscBool)option_flag(run, "own-side")));
  PetscCall(IbsOperatorsGetInfo(c->operators, &c->info));
  c->points = c->info->points;
  PetscCall(create_problem(run, cases, c));
  if (has_vast_grid(c)) BLAME("--dx", IbsPoissonCheckMemory(c->poisson));
  domain_record_case(run, c->kernel, c->info);
  PetscCall(spacing_warn(run, bodies, c->points, c->h, kernel));
  return warn_of_setup(run, c);
}

PetscErrorCode cases_check_solves(const Cases *cases) {
  for (const Case *c = cases->item; c < cases->item + cases->count; c++)
    if (c->poisson) BLAME("--dx", IbsPoissonCheckMemory(c->poisson));
  return 0;
}

double case_mean_spacing(const Case *c) {
  double measure = 0;
  for (PetscInt k = 0; k < c->points->count; k++) measure += c->points->ds[k];
  const double mean = measure / c->points->count;
  return (c->points->dimension == 3 ? sqrt(mean) : mean) / c->h;
}

/* What the cases of kernel k and ratio r have in common. */
static PetscErrorCode describe_family(Run *run, const Kernels *kernels, int k, const Bodies *bodies,
                                      int r, Case *c) {
  const IbsKernelInfo *about;
  PetscCall(IbsKernelGetInfo(kernels->kernel[k], &about));
  *c = (Case){.kernel = kernels->names.item[k],
              .family = kernels->names.item[k],
              .style = style_variant(kernels->style[k], r),
              .smoothness = about->smoothness};
  if (bodies->ratios > 1)
    c->family = run_format(run, "%s, ds/h = %.6g", c->kernel, bodies->ratio[r]);
  return 0;
}

static PetscErrorCode read_model_problems(Run *run, bool flows, Cases *cases) {
  Kernels kernels;
  Bodies bodies;
  Domain domain;
  double *h;
  PetscCall(bodies_read(run, "circle:0.5", &bodies));
  run->is_3d = bodies.dimension == 3;
  REQUIRE(!flows || !run->is_3d, "--operator: EBH is a flow's, and flows are 2-D; use ELinvH");
  PetscCall(kernels_read(run, &kernels));
  PetscCall(option_positives(run, "dx", &cases->grids, &h));
  const Spacings spacings = {.count = cases->grids, .h = h};
  if (!flows) PetscCall(domain_choose(run, &bodies, &kernels, spacings, &domain));

  cases->arc_label = bodies_arc_label(&bodies);
  if (run->is_3d) PetscCall(solid_copy_shape(run, bodies.count, bodies.body, &cases->shape));
  cases->has_exact = !flows || bodies.circular;
  cases->immersed = true;
  cases->ratios = bodies.ratios;
  cases->count = kernels.names.count * cases->ratios * cases->grids;
  cases->item = run_allocate(run, (size_t)cases->count, sizeof *cases->item);
  const int samplings = cases->ratios * cases->grids;
  IbsSurface *surfaces = run_allocate(run, (size_t)samplings, sizeof(IbsSurface));

  for (int i = 0; i < cases->grids; i++) cases->finest = fmin(cases->finest, h[i]);
  for (int i = 0; i < cases->count; i++) {
    const int family = i / cases->grids, k = family / cases->ratios, r = family % cases->ratios;
    Case *c = &cases->item[i];
    PetscCall(describe_family(run, &kernels, k, &bodies, r, c));
    c->h = h[i % cases->grids];
    c->label = run_format(run, "%s at h = %s", c->family, run_spacing(run, c->h));
    c->finest = c->h == cases->finest;
    if (bodies.ratio) bodies.amount = bodies.ratio[r];
    PetscCall(flows ? set_up_flow(run, &bodies, kernels.kernel[k], spacings, c)
                    : set_up(run, cases, &bodies, kernels.kernel[k], &domain,
                             &surfaces[i % samplings], c));
    c->spacing = bodies.sampling == IBS_SAMPLE_SPACING ? bodies.amount : case_mean_spacing(c);
  }
  for (int i = 0; i < samplings; i++) PetscCall(IbsSurfaceDestroy(&surfaces[i]));
  domain_report(run);
  PetscCall(kernels_destroy(&kernels));
  return bodies_destroy(&bodies);
}

/* A case for each of `problems`, where NULL stands for the user's --matrix. */
static PetscErrorCode read_systems(Run *run, List problems, Cases *cases) {
  cases->count = problems.count;
  cases->item = run_allocate(run, (size_t)problems.count, sizeof *cases->item);
  for (int i = 0; i < problems.count; i++) {
    System system;
    PetscCall(system_read(run, problems.item[i], &system));
    cases->has_exact = system.exact != NULL;
    cases->item[i] = (Case){.kernel = system.name,
                            .family = system.name,
                            .label = system.name,
                            .style = 1,
                            .h = NAN,
                            .smoothness = NAN,
                            .spacing = NAN,
                            .finest = true,
                            .system = system};
  }
  return 0;
}

static PetscErrorCode read_cases(Run *run, bool flows, bool several, Cases *cases) {
  const char *problem = option_text(run, "problem");
  List problems = {.count = 1, .item = &problem};
  *cases = (Cases){.ratios = 1,
                   .grids = 1,
                   .finest = INFINITY,
                   .matrix_free = option_flag(run, "matrix-free"),
                   .arc_label = "index / count"};
  PetscCall(noise_read(run, several, &cases->noise));
  if (several && problem && strchr(problem, ',')) PetscCall(option_list(run, "problem", &problems));
  PetscCall(read_systems(run, problems, cases));
  return cases->item->system.A ? 0 : read_model_problems(run, flows, cases);
}

PetscErrorCode cases_read(Run *run, bool flows, Cases *cases) {
  return read_cases(run, flows, false, cases);
}

PetscErrorCode cases_read_ensemble(Run *run, Cases *cases) {
  return read_cases(run, false, true, cases);
}

double cases_family_spacing(const Cases *cases, const Case *first) {
  return first->spacing == first[cases->grids - 1].spacing ? first->spacing : NAN;
}

const char *cases_columns(Run *run, const Cases *cases, const char *others) {
  return run_format(run, "kernel,%s%s", cases->ratios > 1 ? "spacing," : "", others);
}

static const char *spell_family(Run *run, const Cases *cases, const Case *c) {
  char *name = cases->ratios > 1 ? run_format(run, "%.64s_ds%.6g", c->kernel, c->spacing)
                                 : run_format(run, "%.64s", c->kernel);
  for (char *letter = name; *letter; letter++)
    if (!isalnum((unsigned char)*letter)) *letter = strchr(":-", *letter) ? '-' : '_';
  return isalpha((unsigned char)*name) ? name : run_format(run, "of_%s", name);
}

const char *cases_file_name(Run *run, const Cases *cases, const Case *c) {
  const char *name = spell_family(run, cases, c);
  const int family = (int)(c - cases->item) / cases->grids;
  for (int first = 0; first < family * cases->grids; first += cases->grids)
    if (strcmp(spell_family(run, cases, &cases->item[first]), name) == 0)
      return run_format(run, "%s+%d", name, family + 1);
  return name;
}

PetscErrorCode case_get_system(const Case *c, System *system) {
  *system = c->system;
  return c->poisson ? IbsPoissonGetSystem(c->poisson, &system->A, &system->b, &system->exact) : 0;
}

PetscErrorCode case_prepare(const Cases *cases, const Case *c, System *system) {
  PetscCall(case_get_system(c, system));
  if (cases->noise.added)
    PetscCall(IbsVecAddNoise(system->b, cases->noise.level[0], cases->noise.seed));
  return 0;
}

const double *case_positions(Run *run, const Case *c, PetscInt count) {
  if (c->points && count == c->points->count) return arc_fractions(run, c->points);
  double *positions = run_allocate(run, (size_t)count, sizeof *positions);
  for (PetscInt i = 0; i < count; i++) positions[i] = (i + 0.5) / count;
  return positions;
}

PetscErrorCode case_destroy(Case *c) {
  PetscCall(system_destroy(&c->system));
  PetscCall(IbsPoissonDestroy(&c->poisson));
  PetscCall(IbsFlowDestroy(&c->flow));
  return IbsOperatorsDestroy(&c->operators);
}
