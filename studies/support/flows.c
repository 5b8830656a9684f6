#include "support/flows.h"

enum { MOST_STEPS = 100000000 };

const Option time_options[] = {
    {"re", "RE", .help = "the Reynolds number of unit length and speed [200; 10 if rotating]"},
    {"levels", "N", "4", .help = "nested grids, each twice as wide as the one before"},
    {"nest-about", "X,Y",
     .help = "the point that they are stretched about [the origin, or the bodies' centre]"},
    {"cfl", "C", "0.1", .help = "dt / h"},
    {"dt", "DT", .help = "the time step, in place of --cfl"},
    {"until", "T", .help = "the end time [60; 4.5 if rotating]"},
    {"steps", "N", .help = "the last step, in place of --until"},
    {0}};

const Scenario crossflow_scenario = {"circle:0.5", {-1.5, 2.5, -2, 2}, 4.0 / 192, 200,
                                     60,           .stream = 1,        .kick = 1};
const Scenario rotating_scenario = {"circle:1", {-2.5, 2.5, -2.5, 2.5}, 5.0 / 200, 10, 4.5,
                                    .spin = 1};

static PetscErrorCode choose_grid(Run *run, const Scenario *scenario, const Bodies *bodies,
                                  double h, IbsGrid *grid, double about[2]) {
  double box[4];
  memcpy(box, scenario->box, sizeof box);
  PetscCall(option_numbers(run, "domain", 4, box));
  if (option_given(run, "body") && !option_given(run, "domain")) {
    BLAME("--dx",
          IbsGridFitFlow(run->comm, bodies->count, bodies->body, h, scenario->stream, grid, about));
  } else {
    const bool holds_origin = box[0] < 0 && box[1] > 0 && box[2] < 0 && box[3] > 0;
    BLAME("--dx, --domain", IbsGridCover(run->comm, box, h, grid));
    for (size_t axis = 0; axis < 2; axis++)
      about[axis] = holds_origin ? 0 : (box[2 * axis] + box[2 * axis + 1]) / 2;
  }
  return option_numbers(run, "nest-about", 2, about);
}

static PetscErrorCode choose_time(Run *run, const Scenario *scenario, double h, double *dt,
                                  PetscInt *steps) {
  const double slack = 1e-6; /* of a step, so that an end time on a step does not take one more */
  double until = scenario->until;
  PetscCall(option_excludes(run, "dt", (const char *[]){"cfl", NULL}));
  PetscCall(option_excludes(run, "steps", (const char *[]){"until", NULL}));
  PetscCall(option_positive(run, option_given(run, "dt") ? "dt" : "cfl", dt));
  if (!option_given(run, "dt")) *dt *= h;
  if (option_given(run, "steps")) return option_integer(run, "steps", 1, MOST_STEPS, steps);
  PetscCall(option_positive(run, "until", &until));
  REQUIRE(until / *dt <= MOST_STEPS, "--until: %g takes %.3g steps of %g; at most %d are allowed",
          until, until / *dt, *dt, MOST_STEPS);
  *steps = (PetscInt)fmax(1, ceil(until / *dt - slack));
  return 0;
}

PetscErrorCode flows_create(Run *run, const Scenario *scenario, const Bodies *bodies,
                            IbsKernel kernel, double h, IbsFlow *flow, PetscInt *steps) {
  double about[2], dt, reynolds = scenario->reynolds, kick = scenario->kick;
  const IbsKernelInfo *info;
  const IbsFlowInfo *made;
  IbsSurface surface;
  PetscInt levels;
  IbsGrid grid;
  PetscCall(option_positive(run, "re", &reynolds));
  PetscCall(option_numbers(run, "kick", 1, &kick));
  PetscCall(option_integer(run, "levels", 1, 12, &levels));
  PetscCall(choose_grid(run, scenario, bodies, h, &grid, about));
  PetscCall(choose_time(run, scenario, h, &dt, steps));
  PetscCall(bodies_sample(run, bodies, h, &surface));
  BLAME("--dx, --domain",
        IbsFlowCreate(run->comm, &grid, levels, about, kernel, surface, reynolds, dt, flow));
  PetscCall(IbsSurfaceDestroy(&surface));
  BLAME("--case", IbsFlowSetMotion(*flow, scenario->stream, scenario->spin));
  BLAME("--kick", IbsFlowSetKick(*flow, kick));
  PetscCall(IbsKernelGetInfo(kernel, &info));

  PetscCall(IbsFlowGetInfo(*flow, &made));
  json_object_update_new(bodies_record_case(run, info->name, &grid, made->points),
                         json_pack("{s[ff] sf sf sf si}", "nest-about", about[0], about[1], "re",
                                   reynolds, "kick", kick, "dt", dt, "steps", (int)*steps));
  return bodies_warn_of_spacing(run, made->points, h, kernel);
}
