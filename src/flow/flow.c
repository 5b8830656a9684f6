/* The life cycle of a flow, and its settings. */
#include "flow/flow.h"

#include "linalg/memory.h"

#include "flow/smearing.h"
#include "kernel/kernel.h"

static PetscErrorCode describe(IbsFlow flow, IbsKernel kernel) {
  const PetscInt bodies = flow->info.points->bodies;
  const IbsKernelInfo *info;
  double tolerated[2];
  PetscCall(IbsKernelGetInfo(kernel, &info));
  PetscCall(PetscStrncpy(flow->kernel, info->name, sizeof flow->kernel));
  PetscCall(IbsKernelMeasureSpacing(kernel, tolerated));
  flow->least_spacing = tolerated[0];
  flow->fluid.kick = ibs_kick_behind(bodies, flow->surface->bodies);
  flow->info.kick_end = flow->fluid.kick.end;
  flow->info.moves = flow->smearing.moves = ibs_bodies_move(bodies, flow->surface->bodies);
  flow->info.symmetric =
      (PetscBool)(!flow->info.moves && ibs_bodies_are_symmetric(bodies, flow->surface->bodies));
  return 0;
}

static PetscErrorCode connect_parts(IbsFlow flow, IbsKernel kernel) {
  const size_t n = (size_t)ibs_flow_unknowns(flow);
  if (flow->info.moves) PetscCall(ibs_moving_create(flow));
  PetscCall(PetscCalloc6(n, &flow->target, n, &flow->trial, n, &flow->slip, n, &flow->force, n,
                         &flow->velocity, n, &flow->added));
  flow->response =
      (IbsResponse){.comm = flow->comm, .coupling = &flow->coupling, .fluid_is_fresh = true};
  flow->forcing.problem = (IbsForcingProblem){.comm = flow->comm,
                                              .points = flow->info.points,
                                              .h = flow->info.grid.h,
                                              .fluid = &flow->fluid,
                                              .coupling = &flow->coupling,
                                              .response = &flow->response,
                                              .smearing = &flow->smearing,
                                              .added = flow->added};
  return ibs_coupling_set_points(&flow->coupling, flow->comm, &flow->info.grid, kernel,
                                 flow->info.points);
}

PetscErrorCode IbsFlowCreate(MPI_Comm comm, const IbsGrid *grid, PetscInt levels,
                             const PetscReal about[2], IbsKernel kernel, IbsSurface surface,
                             PetscReal reynolds, PetscReal dt, IbsFlow *flow) {
  PetscInt offset[2];
  IBS_NOT_NULL(grid);
  IBS_NOT_NULL(kernel);
  IBS_NOT_NULL(surface);
  IBS_NOT_NULL(flow);
  if (levels > 1) IBS_NOT_NULL(about);
  IBS_REQUIRE(surface->points.dimension == 2, comm, "a flow is 2-D, and its bodies are 3-D");
  IBS_REQUIRE(reynolds >= 1e-6 && reynolds <= 1e12, comm,
              "the Reynolds number %g is out of range; use 1e-6 to 1e12", reynolds);
  IBS_REQUIRE(dt >= 1e-30 && dt <= 1e30, comm, "the time step %g is out of range", dt);
  PetscCall(ibs_nest_find_offsets(comm, grid, levels, about, offset));
  const IbsLattice lattice = ibs_lattice_of(grid);
  if (!ibs_bodies_move(surface->points.bodies, surface->bodies))
    PetscCall(ibs_surface_require_inside(comm, surface, &lattice));

  PetscCall(PetscNew(flow));
  **flow = (struct IbsFlow_){
      .references = 1,
      .info = {.grid = *grid, .levels = levels, .points = &surface->points, .dt = dt, .stream = 1},
      .surface = surface,
      .offset = {offset[0], offset[1]},
      .fluid = {.reynolds = reynolds, .dt = dt, .stream = 1},
      .smearing = {.kernel = kernel, .given = PETSC_DECIDE},
      .forcing = {.index = IBS_FORCING_PROJECTION,
                  .type = ibs_forcing_type(IBS_FORCING_PROJECTION)},
      .history = {.bodies = surface->points.bodies}};
  surface->references++;
  kernel->references++;
  PetscCall(PetscCommDuplicate(comm, &(*flow)->comm, NULL));
  PetscCall(describe(*flow, kernel));
  const PetscErrorCode refused = connect_parts(*flow, kernel);
  if (refused) PetscCall(IbsFlowDestroy(flow));
  return refused;
}

static PetscErrorCode destroy_forcing(IbsFlow flow) {
  const IbsForcingType *type = flow->forcing.type;
  if (flow->forcing.is_set_up && type->destroy) PetscCall(type->destroy(&flow->forcing.problem));
  flow->forcing.is_set_up = flow->forcing.is_current = false;
  return ibs_tracker_destroy(&flow->moving.tracker);
}

PetscErrorCode IbsFlowDestroy(IbsFlow *flow) {
  IBS_NOT_NULL(flow);
  IbsFlow old = *flow;
  *flow = NULL;
  if (!old || --old->references > 0) return 0;
  PetscCall(destroy_forcing(old));
  PetscCall(ibs_moving_destroy(&old->moving));
  PetscCall(ibs_response_destroy(&old->response));
  PetscCall(ibs_coupling_destroy(&old->coupling));
  PetscCall(ibs_fluid_destroy(&old->fluid));
  PetscCall(ibs_history_destroy(&old->history));
  free(old->pressure.field);
  PetscCall(PetscFree6(old->target, old->trial, old->slip, old->force, old->velocity, old->added));
  PetscCall(IbsKernelDestroy(&old->smearing.kernel));
  PetscCall(IbsSurfaceDestroy(&old->surface));
  PetscCall(PetscCommDestroy(&old->comm));
  return PetscFree(old);
}

PetscErrorCode IbsFlowGetInfo(IbsFlow flow, const IbsFlowInfo **info) {
  IBS_NOT_NULL(flow);
  IBS_NOT_NULL(info);
  *info = &flow->info;
  return 0;
}

static PetscErrorCode require_no_step(IbsFlow flow) {
  PetscCheck(flow->info.steps == 0, flow->comm, PETSC_ERR_ORDER,
             "settings must come before the first step");
  return 0;
}

static PetscErrorCode require_moderate(IbsFlow flow, const char *name, double value) {
  IBS_REQUIRE(fabs(value) <= 1e6, flow->comm, "the %s %g is out of range", name, value);
  return 0;
}

static void note_exact_solution(IbsFlow flow) {
  const bool still = flow->fluid.stream == 0 && flow->fluid.kick.strength == 0;
  flow->info.has_exact = (PetscBool)(still && flow->spin != 0 && flow->info.points->bodies == 1);
}

PetscErrorCode IbsFlowSetMotion(IbsFlow flow, PetscReal stream, PetscReal spin) {
  IBS_NOT_NULL(flow);
  PetscCall(require_no_step(flow));
  PetscCall(require_moderate(flow, "free stream", stream));
  PetscCall(require_moderate(flow, "angular speed", spin));
  IBS_REQUIRE(spin == 0 || !flow->info.moves, flow->comm,
              "bodies cannot both spin and have a motion; let the motion turn them");
  for (PetscInt b = 0; b < flow->info.points->bodies; b++)
    IBS_REQUIRE(spin == 0 || ibs_body_is_circle(flow->surface->bodies[b]), flow->comm,
                "body %d is not a circle, so it cannot spin without moving through the grid",
                (int)b);
  flow->fluid.stream = flow->info.stream = stream;
  flow->spin = spin;
  note_exact_solution(flow);
  return 0;
}

PetscErrorCode IbsFlowSetKick(IbsFlow flow, PetscReal kick) {
  IBS_NOT_NULL(flow);
  PetscCall(require_no_step(flow));
  PetscCall(require_moderate(flow, "kick", kick));
  flow->fluid.kick.strength = kick;
  note_exact_solution(flow);
  return 0;
}

PetscErrorCode IbsFlowSetForcing(IbsFlow flow, IbsForcing forcing) {
  const IbsForcingType *type = ibs_forcing_type((PetscInt)forcing);
  IBS_NOT_NULL(flow);
  PetscCall(require_no_step(flow));
  IBS_REQUIRE(type, flow->comm, "unknown forcing %d", (int)forcing);
  PetscCall(destroy_forcing(flow));
  flow->forcing.index = forcing;
  flow->forcing.type = type;
  return 0;
}

PetscErrorCode IbsFlowSetSmearing(IbsFlow flow, PetscReal smearing) {
  IBS_NOT_NULL(flow);
  PetscCall(require_no_step(flow));
  IBS_REQUIRE(smearing == PETSC_DECIDE || (smearing >= 0 && smearing <= 10), flow->comm,
              "the smearing %g is out of range; use 0 to 10", smearing);
  flow->smearing.given = smearing;
  return destroy_forcing(flow);
}

PetscErrorCode IbsFlowGetSmearing(IbsFlow flow, PetscReal *smearing) {
  IBS_NOT_NULL(flow);
  IBS_NOT_NULL(smearing);
  *smearing = flow->smearing.given;
  if (*smearing == PETSC_DECIDE) PetscCall(ibs_smearing_find_mean(flow->smearing.kernel, smearing));
  return 0;
}

PetscErrorCode IbsFlowCheckMemory(IbsFlow flow) {
  IBS_NOT_NULL(flow);
  const IbsGrid *grid = &flow->info.grid;
  const double points = flow->info.points->count;
  char job[128];
  (void)snprintf(job, sizeof job, "a flow on %d levels of %d x %d cells, with %.0f points",
                 (int)flow->info.levels, (int)grid->nx - 1, (int)grid->ny - 1, points);
  /* Up to four fields on every level, and three levels' worth of work space, are divided among the
   * ranks. Three more levels are held whole, for output. Moving bodies add two fields, and the
   * factors of their model take the place of the forcing's. */
  const double level = (double)grid->nx * grid->ny;
  const IbsDenseNeeds needs = {.rows = 2 * points,
                               .columns = 2 * points,
                               .copies = flow->forcing.type->dense_blocks / 4.0,
                               .divided =
                                   ((flow->info.moves ? 6.0 : 4.0) * flow->info.levels + 3) * level,
                               .repeated = 3 * level};
  return ibs_dense_require_memory(flow->comm, needs, job, "use a larger spacing");
}

PetscErrorCode ibs_flow_need_fields(IbsFlow flow) {
  PetscCheck(!flow->broken, flow->comm, PETSC_ERR_ORDER, "the flow has failed, and cannot go on");
  if (flow->has_fields) return 0;
  PetscCall(IbsFlowCheckMemory(flow));
  PetscCall(ibs_fluid_set_up(&flow->fluid, flow->comm, &flow->info.grid, flow->info.levels,
                             flow->offset));
  PetscCall(ibs_coupling_attach(&flow->coupling, &flow->fluid));
  flow->has_fields = true;
  return 0;
}

PetscErrorCode ibs_flow_require_step(IbsFlow flow) {
  PetscCheck(flow->info.steps > 0, flow->comm, PETSC_ERR_ORDER, "call IbsFlowStep() first");
  return ibs_flow_need_fields(flow);
}

PetscErrorCode IbsFlowSetUp(IbsFlow flow) {
  IBS_NOT_NULL(flow);
  const IbsForcingType *type = flow->forcing.type;
  PetscCall(ibs_flow_need_fields(flow));
  if (ibs_flow_tracks(flow)) return ibs_moving_need_tracker(flow);
  if (!flow->forcing.is_set_up && type->set_up) PetscCall(type->set_up(&flow->forcing.problem));
  flow->forcing.is_set_up = true;
  if (!flow->forcing.is_current && type->update) PetscCall(type->update(&flow->forcing.problem));
  flow->forcing.is_current = true;
  return 0;
}
