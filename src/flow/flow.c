/* The life cycle of a flow, its settings and its history. */
#include "flow/flow.h"

#include "kernel/kernel.h"

PetscErrorCode IbsFlowCreate(MPI_Comm comm, const IbsGrid *grid, PetscInt levels,
                             const PetscReal about[2], IbsKernel kernel, IbsSurface surface,
                             PetscReal reynolds, PetscReal dt, IbsFlow *flow) {
  const size_t n = 2 * (size_t)surface->points.count;
  PetscInt offset[2];
  double tolerated[2];
  IbsFlow f;
  IBS_REQUIRE(reynolds >= 1e-6 && reynolds <= 1e12, comm,
              "the Reynolds number %g is out of range; use 1e-6 to 1e12", reynolds);
  IBS_REQUIRE(dt >= 1e-30 && dt <= 1e30, comm, "the time step %g is out of range", dt);
  PetscCall(ibs_nest_find_offsets(comm, grid, levels, about, offset));
  PetscCall(IbsKernelMeasureSpacing(kernel, tolerated));
  PetscCall(PetscNew(&f));
  *f = (struct IbsFlow_){.references = 1,
                         {*grid, levels, &surface->points, .dt = dt},
                         surface,
                         .offset = {offset[0], offset[1]},
                         reynolds,
                         .stream = 1,
                         .least_spacing = tolerated[0]};
  f->info.symmetric = (PetscBool)ibs_bodies_are_symmetric(surface->points.bodies, surface->bodies);
  f->info.kick_end = 2 * ibs_bodies_size(surface->points.bodies, surface->bodies);
  surface->references++;
  PetscCall(PetscCommDuplicate(comm, &f->comm, NULL));
  PetscCall(PetscStrncpy(f->kernel, kernel->info.name, sizeof f->kernel));
  PetscCall(PetscCalloc3(n, &f->force, n, &f->lagged, n, &f->trial));
  const PetscErrorCode refused = ibs_coupling_create(f, kernel);
  if (refused) PetscCall(IbsFlowDestroy(&f));
  *flow = f;
  return refused;
}

PetscErrorCode IbsFlowDestroy(IbsFlow *flow) {
  IbsFlow f = *flow;
  *flow = NULL;
  if (!f || --f->references > 0) return 0;
  double *fields[] = {f->now.omega, f->now.psi,   f->spare.omega,
                      f->spare.psi, f->advection, f->scratch};
  for (PetscInt i = 0; i < IBS_LENGTH(fields); i++) free(fields[i]);
  PetscCall(ibs_coupling_destroy(f));
  PetscCall(ibs_nest_solver_destroy(&f->diffusion));
  PetscCall(ibs_nest_solver_destroy(&f->poisson));
  PetscCall(ibs_nest_destroy(&f->nest));
  PetscCall(PetscFree3(f->force, f->lagged, f->trial));
  PetscCall(PetscFree2(f->lu, f->pivots));
  PetscCall(PetscFree(f->history));
  PetscCall(PetscFree(f->kick_line));
  PetscCall(IbsSurfaceDestroy(&f->surface));
  PetscCall(PetscCommDestroy(&f->comm));
  return PetscFree(f);
}

PetscErrorCode IbsFlowGetInfo(IbsFlow flow, const IbsFlowInfo **info) {
  *info = &flow->info;
  return 0;
}

static PetscErrorCode require_setting(IbsFlow f, const char *name, double value) {
  PetscCheck(f->info.steps == 0, f->comm, PETSC_ERR_ORDER,
             "settings must come before the first step");
  IBS_REQUIRE(fabs(value) <= 1e6, f->comm, "the %s %g is out of range", name, value);
  return 0;
}

PetscErrorCode IbsFlowSetMotion(IbsFlow f, PetscReal stream, PetscReal spin) {
  PetscCall(require_setting(f, "free stream", stream));
  PetscCall(require_setting(f, "angular speed", spin));
  for (PetscInt b = 0; b < f->info.points->bodies; b++)
    IBS_REQUIRE(spin == 0 || ibs_body_is_circle(f->surface->bodies[b]), f->comm,
                "body %d is not a circle, so it cannot spin without moving through the grid",
                (int)b);
  f->stream = stream;
  f->spin = spin;
  f->info.has_exact =
      (PetscBool)(stream == 0 && spin != 0 && f->kick == 0 && f->info.points->bodies == 1);
  return 0;
}

PetscErrorCode IbsFlowSetKick(IbsFlow f, PetscReal kick) {
  PetscCall(require_setting(f, "kick", kick));
  f->kick = kick;
  return IbsFlowSetMotion(f, f->stream, f->spin);
}

PetscErrorCode IbsFlowSetForcing(IbsFlow f, IbsForcing forcing) {
  PetscCall(require_setting(f, "forcing", 0));
  IBS_REQUIRE((unsigned)forcing <= IBS_FORCING_DIRECT, f->comm, "unknown forcing %d", (int)forcing);
  f->forcing = forcing;
  return 0;
}

PetscErrorCode IbsFlowCheckMemory(IbsFlow f) {
  const IbsGrid *grid = &f->info.grid;
  const double n = f->info.points->count, matrix[] = {4 * n * n, 2 * n * n, 0};
  char job[128];
  int ranks;
  PetscCallMPI(MPI_Comm_size(f->comm, &ranks));
  (void)snprintf(job, sizeof job, "a flow on %d levels of %d x %d cells, with %.0f points",
                 (int)f->info.levels, (int)grid->nx - 1, (int)grid->ny - 1, n);
  /* Up to four fields on every level, the half rows, and a few whole levels for output. */
  const double copies = (4.0 * f->info.levels + 3) / ranks + 3;
  return ibs_require_memory(f->comm, 8 * (copies * grid->nx * grid->ny + matrix[f->forcing]), job,
                            "use a larger spacing or more machines");
}

PetscErrorCode ibs_flow_allocate(const IbsNest *nest, IbsFlowFields *fields) {
  PetscCall(ibs_nest_allocate(nest, nest->levels, &fields->omega));
  return ibs_nest_allocate(nest, nest->levels, &fields->psi);
}

PetscErrorCode ibs_flow_need_fields(IbsFlow f) {
  const IbsNest *n = &f->nest;
  PetscCheck(!f->broken, f->comm, PETSC_ERR_ORDER, "the flow has failed, and cannot go on");
  if (f->advection) return 0;
  PetscCall(IbsFlowCheckMemory(f));
  PetscCall(ibs_nest_create(f->comm, &f->info.grid, f->info.levels, f->offset, &f->nest));
  PetscCall(ibs_nest_solver_create(n, n->levels, ibs_nest_interior(n), 1,
                                   -f->info.dt / (2 * f->reynolds), &f->diffusion));
  PetscCall(ibs_nest_solver_create(n, n->levels, ibs_nest_interior(n), 0, -1, &f->poisson));
  PetscCall(ibs_coupling_attach(f));
  PetscCall(PetscCalloc1(n->levels * n->pitch, &f->kick_line));
  PetscCall(ibs_flow_allocate(n, &f->now));
  PetscCall(ibs_nest_allocate(n, f->local.levels, &f->scratch));
  return ibs_nest_allocate(n, n->levels, &f->advection);
}

PetscErrorCode IbsFlowSetUp(IbsFlow f) {
  PetscCall(ibs_flow_need_fields(f));
  if (f->forcing == IBS_FORCING_PROJECTION) PetscCall(ibs_flow_need_factors(f));
  if (f->forcing == IBS_FORCING_EXPLICIT) PetscCall(ibs_flow_need_overlaps(f));
  return 0;
}

PetscErrorCode ibs_flow_require_step(IbsFlow f) {
  PetscCheck(f->info.steps > 0, f->comm, PETSC_ERR_ORDER, "call IbsFlowStep() first");
  return ibs_flow_need_fields(f);
}

PetscErrorCode ibs_flow_reserve_history(IbsFlow f, PetscInt steps) {
  const size_t wanted = (size_t)steps * ibs_flow_history_width(f);
  if (wanted <= f->capacity) return 0;
  f->capacity = 2 * wanted + 4096;
  return PetscRealloc(f->capacity * sizeof *f->history, &f->history);
}

PetscErrorCode IbsFlowGetHistory(IbsFlow f, PetscInt step, PetscInt body, IbsHistory column,
                                 PetscReal *value) {
  IBS_REQUIRE(step >= 1 && step <= f->info.steps && body >= 0 && body < f->info.points->bodies &&
                  (unsigned)column <= IBS_HISTORY_CM,
              f->comm, "the history has no step %d, body %d, column %d", (int)step, (int)body,
              (int)column);
  *value = f->history[(step - 1) * ibs_flow_history_width(f) + column +
                      (column >= IBS_HISTORY_CD ? 3 * body : 0)];
  return 0;
}

double ibs_flow_total(IbsFlow f, PetscInt step, IbsHistory column) {
  const size_t width = ibs_flow_history_width(f);
  double sum = 0;
  for (size_t c = column; c < width; c += 3) sum += f->history[(step - 1) * width + c];
  return sum;
}
