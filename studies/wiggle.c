/* ibspec wiggle: the noise in the drag of a towed cylinder, by kernel and forcing. */
#include "cases/flows.h"
#include "cli/lifecycle.h"
#include "output/figure.h"
#include "output/table.h"

#define COLUMNS "kernel,forcing,wiggle,wiggle_net,predicted,ripple,offset"

enum { LEVELS = 4 };

static const Option options[] = {
    {.name = "kernel",
     .placeholder = "LIST",
     .fallback = "hat,cosine,roma,designed:6,bspline:4,designed:4,bao5,bspline:6,es:6,gauss:1",
     .help = "delta kernels, from those below"},
    {.name = "forcing",
     .placeholder = "LIST",
     .fallback = "projection,corrected",
     .help = "how the stress is found, from those below"},
    {.name = "dx", .placeholder = "H", .fallback = "1/24", .help = "the finest grid's spacing"},
    {.name = "domain",
     .placeholder = "X0,X1,Y0,Y1",
     .fallback = "-2,2,-2,2",
     .help = "the finest box; the cylinder starts at the origin, and moves to the left"},
    {.name = "re", .placeholder = "RE", .fallback = "40", .help = "the Reynolds number"},
    {.name = "cfl",
     .placeholder = "C",
     .fallback = "0.24",
     .help = "dt / h, which is the cells that it crosses in a step"},
    {.name = "steps",
     .placeholder = "N",
     .fallback = "60",
     .help = "how many to take; the first third is not measured"},
    {0}};

typedef struct {
  Kernels kernels;
  List forcings;
  int *forcing; /* the IbsForcing of each */
  IbsGrid grid;
  double reynolds, dt;
  PetscInt steps, first; /* the last step, and the first that is measured */
  Table *wiggles, *drags;
  Figure *figure;
} Experiment;

static const double origin[2] = {0, 0};

static PetscErrorCode read_forcings(Run *run, Experiment *e) {
  const char **names;
  PetscCall(flows_list_forcings(run, &names));
  PetscCall(option_list(run, "forcing", &e->forcings));
  e->forcing = run_allocate(run, (size_t)e->forcings.count, sizeof *e->forcing);
  for (int f = 0; f < e->forcings.count; f++)
    PetscCall(choose("forcing", e->forcings.item[f], names, &e->forcing[f]));
  return 0;
}

static PetscErrorCode read_experiment(Run *run, Experiment *e) {
  double box[4], h, cfl;
  PetscCall(read_forcings(run, e));
  PetscCall(option_positive(run, "dx", &h));
  PetscCall(option_numbers(run, "domain", 4, box));
  PetscCall(option_positive(run, "re", &e->reynolds));
  PetscCall(option_positive(run, "cfl", &cfl));
  PetscCall(option_integer(run, "steps", 6, 1000000, &e->steps));
  e->dt = cfl * h;
  e->first = e->steps / 3 + 1;
  if ((e->steps - e->first) * cfl < 1)
    run_warn(run, "the cylinder crosses less than a cell while it is measured; give more --steps");
  BLAME("--dx, --domain", IbsGridCoverFlow(run->comm, box, h, LEVELS, origin, &e->grid));
  return kernels_read(run, &e->kernels);
}

static PetscErrorCode sample_cylinder(Run *run, double h, bool towed, IbsSurface *surface) {
  IbsMotion motion = NULL;
  IbsBody body;
  PetscCall(IbsBodyCreate(run->comm, "circle:0.5", &body));
  if (towed) PetscCall(IbsMotionCreateFormulas(run->comm, "-t", NULL, NULL, &motion));
  PetscCall(IbsBodySetMotion(body, motion, NULL));
  BLAME("--dx", IbsSurfaceCreate(run->comm, 1, &body, IBS_SAMPLE_SPACING, h, surface));
  PetscCall(IbsMotionDestroy(&motion));
  return IbsBodyDestroy(&body);
}

/* The cylinder is either towed through still fluid, or fixed in a stream. */
static PetscErrorCode create_flow(Run *run, const Experiment *e, IbsKernel kernel, bool towed,
                                  IbsFlow *flow) {
  IbsSurface surface;
  PetscCall(sample_cylinder(run, e->grid.h, towed, &surface));
  BLAME("--dx, --domain, --re", IbsFlowCreate(run->comm, &e->grid, LEVELS, origin, kernel, surface,
                                              e->reynolds, e->dt, flow));
  PetscCall(IbsSurfaceDestroy(&surface));
  return IbsFlowSetMotion(*flow, towed ? 0 : 1, 0);
}

static PetscErrorCode check_paths(Run *run, const Experiment *e) {
  for (int k = 0; k < e->kernels.names.count; k++) {
    IbsFlow flow;
    PetscCall(create_flow(run, e, e->kernels.kernel[k], true, &flow));
    BLAME("--steps, --domain", IbsFlowCheckPath(flow, e->steps));
    PetscCall(IbsFlowDestroy(&flow));
  }
  return 0;
}

static PetscErrorCode advance(IbsFlow flow, IbsForcing forcing, PetscInt steps, const char *label) {
  PetscCall(IbsFlowSetForcing(flow, forcing));
  for (PetscInt step = 0; step < steps; step++) BLAME(label, IbsFlowStep(flow));
  return 0;
}

/* The stress falls with time, so the wiggle is largest where the measuring starts. */
static PetscErrorCode predict(Run *run, const Experiment *e, int k, double *predicted) {
  IbsFlow fixed;
  run_phase(run, "predict");
  PetscCall(create_flow(run, e, e->kernels.kernel[k], false, &fixed));
  PetscCall(advance(fixed, IBS_FORCING_CORRECTED, e->first, e->kernels.names.item[k]));
  PetscCall(IbsFlowPredictWiggle(fixed, predicted));
  return IbsFlowDestroy(&fixed);
}

static PetscErrorCode tabulate_drags(const Experiment *e, int k, int f, IbsFlow towed,
                                     IbsFlow fixed) {
  const int row = table_rows(e->drags);
  for (PetscInt step = 1; step <= e->steps; step++) {
    double of_towed, of_fixed;
    PetscCall(IbsFlowGetHistory(towed, step, 0, IBS_HISTORY_CD, &of_towed));
    PetscCall(IbsFlowGetHistory(fixed, step, 0, IBS_HISTORY_CD, &of_fixed));
    table_text(e->drags, e->kernels.names.item[k]);
    table_text(e->drags, e->forcings.item[f]);
    TABLE_NUMBERS(e->drags, step, step * e->dt, of_towed, of_fixed);
  }
  figure_series(e->figure, (Series){.name = e->kernels.names.item[k],
                                    .style = e->kernels.style[k],
                                    .first = row + (int)e->first - 1,
                                    .last = table_rows(e->drags) - 1});
  figure_series_text(e->figure, "forcing", e->forcings.item[f]);
  return 0;
}

static PetscErrorCode tow(Run *run, const Experiment *e, int k, int f, double predicted,
                          double ripple) {
  const char *label = run_format(run, "%s, %s", e->kernels.names.item[k], e->forcings.item[f]);
  double wiggle, net, drag, offset;
  IbsFlow towed, fixed;
  run_phase(run, "steps");
  run_progress(run, "%s", label);
  PetscCall(create_flow(run, e, e->kernels.kernel[k], true, &towed));
  PetscCall(create_flow(run, e, e->kernels.kernel[k], false, &fixed));
  PetscCall(advance(towed, (IbsForcing)e->forcing[f], e->steps, label));
  PetscCall(advance(fixed, (IbsForcing)e->forcing[f], e->steps, label));
  PetscCall(IbsFlowMeasureWiggle(towed, NULL, e->first, &wiggle, &drag));
  PetscCall(IbsFlowMeasureWiggle(towed, fixed, e->first, &net, &offset));
  table_text(e->wiggles, e->kernels.names.item[k]);
  table_text(e->wiggles, e->forcings.item[f]);
  TABLE_NUMBERS(e->wiggles, wiggle, net, predicted, ripple, offset);
  PetscCall(tabulate_drags(e, k, f, towed, fixed));
  PetscCall(IbsFlowDestroy(&towed));
  return IbsFlowDestroy(&fixed);
}

static PetscErrorCode run_wiggle(Run *run) {
  Experiment e;
  PetscCall(read_experiment(run, &e));
  PetscCall(check_paths(run, &e));
  PetscCall(run_start(run));
  e.wiggles = table_create(run, "wiggle.csv", COLUMNS);
  e.drags = table_create(run, "drag.csv", "kernel,forcing,step,t,cd_towed,cd_fixed");
  e.figure = figure_create(run, "wiggle", "wiggle.gp");
  figure_number(e.figure, "forcings", e.forcings.count);
  figure_text(e.figure, "subject",
              run_format(run, "Re %g, h = %s", e.reynolds, run_spacing(run, e.grid.h)));
  for (int k = 0; k < e.kernels.names.count; k++) {
    double predicted, ripple;
    PetscCall(predict(run, &e, k, &predicted));
    PetscCall(IbsKernelMeasureRipple(e.kernels.kernel[k], &ripple));
    for (int f = 0; f < e.forcings.count; f++) PetscCall(tow(run, &e, k, f, predicted, ripple));
  }
  table_explain(e.wiggles, "wiggle: largest third difference of cd, over 8; wiggle_net, offset: "
                           "that and the mean, of towed less fixed");
  table_print(e.wiggles, COLUMNS);
  return kernels_destroy(&e.kernels);
}

const Study wiggle_study = {
    .name = "wiggle",
    .summary = "the noise in the drag of a towed cylinder, by kernel and forcing",
    .about =
        "Tows a cylinder of unit diameter through still fluid. It should feel the drag of a fixed\n"
        "one in a stream, but its drag wiggles as its points cross the cells. The figure sets "
        "that\n"
        "wiggle against the kernel's ripple, and against a prediction from the fixed cylinder: "
        "the\n"
        "force that stops the fluid which seems to leak through the wall, as the grid slides by.",
    .groups = {options, kernel_options, output_options},
    .run = run_wiggle};
