#include "cases/flows.h"

#include "cases/spacing.h"

enum { MOST_STEPS = 100000000 };

const Option time_options[] = {
    {.name = "re",
     .placeholder = "RE",
     .help = "the Reynolds number of unit length and speed [200; 10 if rotating]"},
    {.name = "smearing",
     .placeholder = "C",
     .help = "one constant c for the corrected equation [measured, for each kernel and point]"},
    {.name = "levels",
     .placeholder = "N",
     .fallback = "4",
     .help = "nested grids, each twice as wide as the one before"},
    {.name = "nest-about",
     .placeholder = "X,Y",
     .help = "the point that they are stretched about [the origin, or the bodies' centre]"},
    {.name = "cfl",
     .placeholder = "C",
     .fallback = "0.1",
     .help = "dt / h, over the speed of the bodies or the stream if that is above 1"},
    {.name = "dt", .placeholder = "DT", .help = "the time step, in place of --cfl"},
    {.name = "until",
     .placeholder = "T",
     .help = "the end time [60, or sooner if bodies travel far; 4.5 if rotating]"},
    {.name = "steps", .placeholder = "N", .help = "the last step, in place of --until"},
    {0}};

const Scenario crossflow_scenario = {.body = "circle:0.5",
                                     .box = {-1.5, 2.5, -2, 2},
                                     .dx = 4.0 / 192,
                                     .reynolds = 200,
                                     .until = 60,
                                     .stream = 1,
                                     .kick = 1};
const Scenario rotating_scenario = {.body = "circle:1",
                                    .box = {-2.5, 2.5, -2.5, 2.5},
                                    .dx = 5.0 / 200,
                                    .reynolds = 10,
                                    .until = 4.5,
                                    .spin = 1};

PetscErrorCode flows_list_forcings(Run *run, const char ***names) {
  const char *name = "", *description;
  int count = 0;
  while (name) PetscCall(IbsFlowGetForcing(count++, &name, &description));
  *names = run_allocate(run, (size_t)count, sizeof **names);
  for (int i = 0; i < count; i++) PetscCall(IbsFlowGetForcing(i, &(*names)[i], &description));
  return 0;
}

/* The origin if the box holds it, or else the place nearest its centre that the levels can share.
 */
static void choose_centre(double cell, Nesting *n) {
  const bool holds_origin = n->box[0] < 0 && n->box[1] > 0 && n->box[2] < 0 && n->box[3] > 0;
  for (size_t axis = 0; axis < 2; axis++) {
    const double low = n->box[2 * axis], half = (n->box[2 * axis + 1] - low) / 2;
    n->about[axis] = holds_origin ? 0 : low + 2 * cell * round(half / (2 * cell));
  }
}

/* A box that nests for the spacings' common cell nests for each of them. */
PetscErrorCode flows_choose_box(Run *run, const Scenario *scenario, const Bodies *bodies,
                                Spacings spacings, double h, Nesting *nesting) {
  const double common = domain_common_cell(bodies, spacings), cell = common > 0 ? common : h;
  const IbsPath *path = &scenario->path;
  if ((option_given(run, "body") || path->moves) && !option_given(run, "domain")) {
    IbsGrid grid;
    BLAME("--dx", path->moves ? IbsGridFitPath(run->comm, bodies->count, bodies->body, path, cell,
                                               scenario->stream, &grid, nesting->about)
                              : IbsGridFitFlow(run->comm, bodies->count, bodies->body, cell,
                                               scenario->stream, &grid, nesting->about));
    domain_of_grid(&grid, nesting->box);
  } else {
    memcpy(nesting->box, scenario->box, sizeof nesting->box);
    PetscCall(option_numbers(run, "domain", 4, nesting->box));
    choose_centre(cell, nesting);
  }
  return option_numbers(run, "nest-about", 2, nesting->about);
}

static PetscErrorCode choose_time_step(Run *run, const Scenario *scenario, double h, double *dt) {
  PetscCall(option_excludes(run, "dt", (const char *[]){"cfl", NULL}));
  PetscCall(option_positive(run, option_given(run, "dt") ? "dt" : "cfl", dt));
  if (!option_given(run, "dt")) *dt *= h / fmax(scenario->speed, 1);
  if (scenario->dt == 0 || fabs(scenario->dt / *dt - 1) < 1e-12) return 0;
  run_note(run, "The time step stays the checkpoint's %g; a new run would take %g.", scenario->dt,
           *dt);
  *dt = scenario->dt;
  return 0;
}

static PetscErrorCode choose_end(Run *run, const Scenario *scenario, double dt, double *until) {
  PetscInt steps;
  *until = scenario->until;
  PetscCall(option_excludes(run, "steps", (const char *[]){"until", NULL}));
  if (!option_given(run, "steps")) return option_positive(run, "until", until);
  PetscCall(option_integer(run, "steps", 1, MOST_STEPS, &steps));
  *until = steps * dt;
  return 0;
}

/* The last step passes an end that lies between two steps, unless it would pass a table's too. */
static PetscErrorCode count_steps(Run *run, const Scenario *scenario, const Bodies *bodies,
                                  double dt, PetscInt *steps) {
  const double slack = 1e-6; /* of a step, so that an end time on a step does not take one more */
  double until;
  PetscCall(choose_end(run, scenario, dt, &until));
  REQUIRE(until / dt - slack <= MOST_STEPS,
          "--until: %g takes %.3g steps of %g; at most %d are allowed", until, until / dt, dt,
          MOST_STEPS);
  *steps = (PetscInt)fmax(1, ceil(until / dt - slack));
  if (!scenario->path.moves || *steps == 1 || *steps - until / dt < slack) return 0;
  IbsPath path;
  PetscCall(IbsBodiesSurvey(run->comm, bodies->count, bodies->body, *steps * dt, 0, &path));
  if (path.until >= until && *steps - path.until / dt >= slack) --*steps;
  return 0;
}

static PetscErrorCode follow_path(Run *run, const Bodies *bodies, double h, Scenario *scenario) {
  double dt, until;
  PetscCall(choose_time_step(run, scenario, h, &dt));
  PetscCall(choose_end(run, scenario, dt, &until));
  return IbsBodiesSurvey(run->comm, bodies->count, bodies->body, until, scenario->stream,
                         &scenario->path);
}

static bool end_is_given(const Run *run) {
  return option_given(run, "until") || option_given(run, "steps");
}

/* A body that travels would need a vast box by the usual end, so the default is brought forward. */
static PetscErrorCode shorten_default_end(Run *run, const Bodies *bodies, double h,
                                          Scenario *scenario) {
  const double usual = scenario->until, longest = 10 * bodies->size, *box = scenario->path.box;
  scenario->until = scenario->path.until;
  while (fmax(box[1] - box[0], box[3] - box[2]) > longest && scenario->until > 1e-6 * usual) {
    scenario->until /= 2;
    PetscCall(follow_path(run, bodies, h, scenario));
  }
  if (scenario->until < usual)
    run_note(run, "The run ends at t = %g, to suit the motion; --until sets another end.",
             scenario->until);
  return 0;
}

/* The speed is rounded up to a quarter, so that round times are still whole steps. With --steps it
 * brings the end forward, and so the path is followed again. */
static PetscErrorCode choose_speed(Run *run, const Bodies *bodies, double h, Scenario *scenario) {
  const double slack = 0.01, surprising = 10, impossible = 1e6;
  const double speed = fmax(scenario->path.speed, scenario->stream);
  REQUIRE(speed <= impossible, "a body would reach a speed of %.3g; mend its motion", speed);
  REQUIRE(speed <= surprising || !scenario->path.moves || end_is_given(run),
          "the speed would reach %.3g, where --re and the coefficients take it to be about 1; "
          "rescale the motion, or give --until or --steps to run it as it is",
          speed);
  scenario->speed = ceil(4 * (speed - slack)) / 4;
  if (scenario->speed <= 1 || option_given(run, "dt")) return 0;
  if (speed > surprising)
    run_warn(run,
             "the speed reaches %.3g, which makes the time step that much shorter, and the true "
             "Reynolds number that much higher than --re",
             speed);
  else
    run_note(run, "The time step allows for a speed of %g.", scenario->speed);
  return option_given(run, "steps") ? follow_path(run, bodies, h, scenario) : 0;
}

PetscErrorCode flows_read_motion(Run *run, const Bodies *bodies, Spacings spacings,
                                 Scenario *scenario) {
  double h = 0; /* the coarsest, which goes farthest in a given count of steps */
  for (int i = 0; i < spacings.count; i++) h = fmax(h, spacings.h[i]);
  PetscCall(option_numbers(run, "stream", 1, &scenario->stream));
  REQUIRE(scenario->stream >= 0 && scenario->stream <= 1e6,
          "--stream: %g is out of range; use 0 to 1e6, and turn the bodies round for a stream from "
          "the right",
          scenario->stream);
  PetscCall(follow_path(run, bodies, h, scenario));
  REQUIRE(
      scenario->path.moves || scenario->stream != 0 || scenario->spin != 0 ||
          option_given(run, "kick"),
      "--stream: in still fluid nothing would move; add --move-x, --move-y, --turn or --motion");
  if (scenario->path.moves && !end_is_given(run))
    PetscCall(shorten_default_end(run, bodies, h, scenario));
  return choose_speed(run, bodies, h, scenario);
}

static PetscErrorCode choose_kick(Run *run, const Scenario *scenario, IbsFlow flow, double *kick) {
  const IbsFlowInfo *info;
  PetscCall(IbsFlowGetInfo(flow, &info));
  *kick = info->symmetric && scenario->stream != 0 ? scenario->kick : 0;
  PetscCall(option_numbers(run, "kick", 1, kick));
  BLAME("--kick", IbsFlowSetKick(flow, *kick));
  if (*kick == 0) return 0;
  run_note(run, "%s sideways kick of %g acts until t = %.4g, and shows in the early forces%s.",
           info->symmetric ? "The set-up is mirror-symmetric, so to start the shedding a" : "A",
           *kick, info->kick_end, option_given(run, "kick") ? "" : "; --kick 0 leaves it out");
  return 0;
}

static PetscErrorCode choose_smearing(Run *run, IbsFlow flow) {
  double smearing;
  if (!option_given(run, "smearing")) return 0;
  PetscCall(option_numbers(run, "smearing", 1, &smearing));
  REQUIRE(smearing >= 0, "--smearing: %g is negative; use 0 to 10", smearing);
  BLAME("--smearing", IbsFlowSetSmearing(flow, smearing));
  return 0;
}

PetscErrorCode flows_create(Run *run, const Scenario *scenario, const Bodies *bodies,
                            IbsKernel kernel, double h, const Nesting *nesting, IbsFlow *flow,
                            PetscInt *steps) {
  const double *about = nesting->about;
  double dt, kick, reynolds = scenario->reynolds;
  const IbsKernelInfo *info;
  const IbsFlowInfo *made;
  IbsSurface surface;
  PetscInt levels;
  IbsGrid grid;
  PetscCall(option_positive(run, "re", &reynolds));
  PetscCall(option_integer(run, "levels", 1, 12, &levels));
  BLAME("--dx, --domain", IbsGridCoverFlow(run->comm, nesting->box, h, levels, about, &grid));
  PetscCall(choose_time_step(run, scenario, h, &dt));
  /* The other forcings hardly mind, and their stored checkpoints hold the points as they were. */
  if (scenario->forcing == IBS_FORCING_CORRECTED && bodies->sampling != IBS_SAMPLE_KEEP)
    for (PetscInt b = 0; b < bodies->count; b++) PetscCall(IbsBodyStartAtBase(bodies->body[b]));
  PetscCall(bodies_sample(run, bodies, h, &surface));
  BLAME("--dx, --domain",
        IbsFlowCreate(run->comm, &grid, levels, about, kernel, surface, reynolds, dt, flow));
  PetscCall(IbsSurfaceDestroy(&surface));
  BLAME("--case", IbsFlowSetMotion(*flow, scenario->stream, scenario->spin));
  PetscCall(IbsFlowSetForcing(*flow, scenario->forcing));
  BLAME("--dx", IbsFlowCheckMemory(*flow));
  PetscCall(count_steps(run, scenario, bodies, dt, steps));
  PetscCall(IbsFlowCheckPath(*flow, *steps));
  PetscCall(choose_kick(run, scenario, *flow, &kick));
  PetscCall(choose_smearing(run, *flow));
  PetscCall(IbsFlowSetOwnSide(*flow, (PetscBool)option_flag(run, "own-side")));
  PetscCall(IbsKernelGetInfo(kernel, &info));

  PetscCall(IbsFlowGetInfo(*flow, &made));
  json_object_update_new(bodies_record_case(run, info->name, &grid, made->points),
                         json_pack("{s[ff] sf sf sf si}", "nest-about", about[0], about[1], "re",
                                   reynolds, "kick", kick, "dt", dt, "steps", (int)*steps));
  return spacing_warn(run, bodies, made->points, h, kernel);
}
