/* Checkpoints. One routine walks the contents in both directions, so they cannot drift apart.
 * docs/formats.md lists them. */
#include "flow/moving/saved.h"

/* Only bodies that move need the later version, so release 0.1.0 can read any other checkpoint. */
enum { FIXED_VERSION = 1, MOVING_VERSION = 2 };

static double version_of(IbsFlow flow) {
  return flow->info.moves ? MOVING_VERSION : FIXED_VERSION;
}

static const char *const field_names[] = {"vorticity", "streamfunction", "advection"};

enum { SETTINGS = 16 };

typedef struct {
  struct {
    const char *name;
    double value;
  } item[SETTINGS];
} Settings;

/* The numbers that make it the same flow. */
static Settings list_settings(const struct IbsFlow_ *flow) {
  const IbsGrid *g = &flow->info.grid;
  return (Settings){.item = {{.name = "reynolds", .value = flow->fluid.reynolds},
                             {.name = "stream", .value = flow->fluid.stream},
                             {.name = "spin", .value = flow->spin},
                             {.name = "h", .value = g->h},
                             {.name = "dt", .value = flow->info.dt},
                             {.name = "kick", .value = flow->fluid.kick.strength},
                             {.name = "forcing", .value = flow->forcing.index},
                             {.name = "levels", .value = flow->info.levels},
                             {.name = "nodes_x", .value = g->nx},
                             {.name = "nodes_y", .value = g->ny},
                             {.name = "x0", .value = g->x0},
                             {.name = "y0", .value = g->y0},
                             {.name = "nesting_x", .value = flow->offset[0]},
                             {.name = "nesting_y", .value = flow->offset[1]},
                             {.name = "bodies", .value = flow->info.points->bodies},
                             {.name = "points", .value = flow->info.points->count}}};
}

/* A stored index may be any number. */
static const char *name_of_forcing(double index) {
  const bool is_index = fabs(index) < PETSC_MAX_INT && index == floor(index);
  const IbsForcingType *type = is_index ? ibs_forcing_type((PetscInt)index) : NULL;
  return type ? type->name : "unknown";
}

static bool is_setting(const char *name) {
  const Settings of_no_flow = list_settings(&(struct IbsFlow_){.info.points = &(IbsPoints){0}});
  for (int i = 0; i < SETTINGS; i++)
    if (strcmp(name, of_no_flow.item[i].name) == 0) return true;
  return strcmp(name, "kernel") == 0 || strcmp(name, "steps") == 0 || strcmp(name, "smearing") == 0;
}

/* `mismatch` gets the first difference that a read finds. */
static PetscErrorCode walk_settings(IbsFlow flow, IbsStore *s, char mismatch[256]) {
  const Settings settings = list_settings(flow);
  char kernel[sizeof flow->kernel];
  memcpy(kernel, flow->kernel, sizeof kernel);
  PetscCall(ibs_store_text(s, "kernel", kernel));
  if (strncmp(kernel, flow->kernel, sizeof kernel) != 0)
    (void)snprintf(mismatch, 256, "its kernel is %.63s, not %s", kernel, flow->kernel);
  for (int i = 0; i < SETTINGS; i++) {
    const char *name = settings.item[i].name;
    double value = settings.item[i].value;
    PetscCall(ibs_store_number(s, name, &value));
    const bool is_place = strcmp(name, "x0") == 0 || strcmp(name, "y0") == 0; /* which may be 0 */
    const double slack = 1e-12 * fabs(value) + (is_place ? 1e-9 * flow->info.grid.h : 0);
    if (*mismatch || fabs(value - settings.item[i].value) <= slack) continue;
    if (strcmp(name, "forcing") == 0)
      (void)snprintf(mismatch, 256, "its forcing is %s, not %s", name_of_forcing(value),
                     name_of_forcing(settings.item[i].value));
    else
      (void)snprintf(mismatch, 256, "its %s is %.13g, not %.13g", name, value,
                     settings.item[i].value);
  }
  return 0;
}

/* Only a forcing that uses the smearing stores it. One that was measured is stored as -1. */
static PetscErrorCode walk_smearing(IbsFlow flow, IbsStore *s, char mismatch[256]) {
  double given = flow->smearing.given;
  if (!flow->forcing.type->corrects_smearing) return 0;
  PetscCall(ibs_store_number(s, "smearing", &given));
  if (given == flow->smearing.given) return 0;
  if (given == PETSC_DECIDE) return PetscStrncpy(mismatch, "its smearing was measured", 256);
  (void)snprintf(mismatch, 256, "its smearing was set to %.13g", given);
  return 0;
}

/* A row of the array "surface". The sum of the squared weights tells apart two kernels that their
 * users gave one name. */
typedef struct {
  double x, y, ds, squared_weights;
} SurfaceRow;

/* Bodies that move are described as they were placed. `faces` is the stencil of u there. */
static SurfaceRow describe_point(IbsFlow flow, const IbsStencil *faces, PetscInt k) {
  const IbsPoints *points = &flow->surface->points;
  return (SurfaceRow){.x = points->x[k],
                      .y = points->y[k],
                      .ds = points->ds[k],
                      .squared_weights = ibs_stencil_overlap(faces, k, k)};
}

/* How a point differs from the saved one, or NULL. */
static const char *compare_point(IbsFlow flow, const IbsStencil *faces, PetscInt k,
                                 const SurfaceRow *saved) {
  const double tolerance = 1e-9, distance = tolerance * flow->info.grid.h;
  const SurfaceRow own = describe_point(flow, faces, k);
  if (!(fabs(saved->x - own.x) <= distance && fabs(saved->y - own.y) <= distance &&
        fabs(saved->ds - own.ds) <= distance))
    return "its bodies have other points";
  if (!(fabs(saved->squared_weights - own.squared_weights) <= tolerance))
    return "its kernel has another formula";
  return NULL;
}

static PetscErrorCode walk_geometry(IbsFlow flow, IbsStore *s, char mismatch[256]) {
  const PetscInt count = flow->info.points->count;
  const char *difference = NULL;
  IbsStencil faces = {0}, curl = {0};
  SurfaceRow *rows;
  PetscCall(ibs_coupling_weigh(&flow->info.grid, flow->smearing.kernel, &flow->surface->points, 0,
                               &faces, &curl));
  PetscCall(PetscMalloc1(count, &rows));
  for (PetscInt k = 0; k < count; k++) rows[k] = describe_point(flow, &faces, k);
  PetscCall(ibs_store_array(s, "surface", (size_t)count, sizeof *rows / sizeof(double), &rows->x));
  for (PetscInt k = 0; k < count && !difference; k++)
    difference = compare_point(flow, &faces, k, &rows[k]);
  if (difference) PetscCall(PetscStrncpy(mismatch, difference, 256));
  PetscCall(ibs_stencil_destroy(&faces));
  PetscCall(ibs_stencil_destroy(&curl));
  return PetscFree(rows);
}

/* One rank's rows of one level of a field. Only the first rank touches the file, so another rank's
 * rows pass through the first rank's scratch field. That has room, as no rank has more rows. */
static PetscErrorCode walk_rows(IbsFlow flow, IbsStore *s, const char *name, double *field,
                                PetscInt level, int owner) {
  enum { TAG = 2 };
  const IbsNest *nest = &flow->fluid.nest;
  const IbsRows rows = ibs_nest_held(nest, owner);
  const bool travels = owner != 0, is_owner = owner == nest->rank;
  const bool sends = travels && is_owner == s->writing, receives = travels && !sends;
  const int count = (int)(rows.count * nest->pitch), peer = is_owner ? 0 : owner;
  double *values = is_owner ? ibs_nest_row(nest, field, level, rows.first) : flow->coupling.scratch;
  const IbsStoreBlock block = {.rows = (size_t)nest->levels * nest->grid.ny,
                               .columns = (size_t)nest->grid.nx,
                               .first = (size_t)level * nest->grid.ny + rows.first,
                               .count = (size_t)rows.count,
                               .pitch = nest->pitch};
  if (receives)
    PetscCallMPI(MPI_Recv(values, count, MPI_DOUBLE, peer, TAG, flow->comm, MPI_STATUS_IGNORE));
  ibs_store_block(s, name, block, values);
  if (sends) PetscCallMPI(MPI_Send(values, count, MPI_DOUBLE, peer, TAG, flow->comm));
  return 0;
}

static PetscErrorCode walk_level(IbsFlow flow, IbsStore *s, const char *name, double *field,
                                 PetscInt level) {
  const IbsNest *nest = &flow->fluid.nest;
  for (int owner = 0; owner < nest->ranks; owner++)
    if (s->leads || owner == nest->rank) PetscCall(walk_rows(flow, s, name, field, level, owner));
  return 0;
}

static PetscErrorCode walk_state(IbsFlow flow, IbsStore *s, PetscInt steps) {
  double *const fields[] = {flow->fluid.fields.omega, flow->fluid.fields.psi,
                            flow->fluid.advection};
  const size_t count = (size_t)flow->info.points->count;
  PetscCall(ibs_store_array(s, "history", (size_t)steps, ibs_history_width(&flow->history),
                            flow->history.rows));
  PetscCall(ibs_store_array(s, "force", 2, count, flow->force));
  PetscCall(ibs_store_array(s, "lagged", 2, count, flow->added));
  for (PetscInt i = 0; i < IBS_LENGTH(field_names); i++)
    for (PetscInt level = 0; level < flow->info.levels; level++)
      PetscCall(walk_level(flow, s, field_names[i], fields[i], level));
  return flow->info.moves ? ibs_saved_walk(flow, s, steps) : 0;
}

PetscErrorCode IbsFlowSave(IbsFlow flow, const char path[]) {
  IBS_NOT_NULL(flow);
  IBS_NOT_NULL(path);
  char mismatch[256] = "";
  IbsStore store;
  PetscCall(ibs_flow_require_step(flow));
  PetscCall(ibs_store_open(flow->comm, path, true, &store));
  PetscCall(ibs_store_number(&store, "format_version", &(double){version_of(flow)}));
  PetscCall(ibs_store_number(&store, "steps", &(double){flow->info.steps}));
  PetscCall(walk_settings(flow, &store, mismatch));
  PetscCall(walk_smearing(flow, &store, mismatch));
  PetscCall(walk_geometry(flow, &store, mismatch));
  PetscCall(walk_state(flow, &store, flow->info.steps));
  return ibs_store_close(&store);
}

/* Opens a checkpoint to read, unless a later release wrote it. */
static PetscErrorCode open_known_version(MPI_Comm comm, const char *path, IbsStore *store,
                                         double *version) {
  *version = FIXED_VERSION;
  PetscCall(ibs_store_open(comm, path, false, store));
  PetscCall(ibs_store_number(store, "format_version", version));
  const bool is_known = *version == FIXED_VERSION || *version == MOVING_VERSION;
  if (!is_known) PetscCall(ibs_store_close(store));
  IBS_REQUIRE(is_known, comm,
              "%s has format version %g, and this ibspec reads up to %d; upgrade it", path,
              *version, MOVING_VERSION);
  return 0;
}

PetscErrorCode IbsFlowReadSetting(MPI_Comm comm, const char path[], const char name[],
                                  char value[64]) {
  IBS_NOT_NULL(path);
  IBS_NOT_NULL(name);
  IBS_NOT_NULL(value);
  IbsStore store;
  IBS_REQUIRE(is_setting(name), comm, "a checkpoint has no setting '%s'", name);
  PetscCall(open_known_version(comm, path, &store, &(double){0}));
  if (strcmp(name, "kernel") == 0) {
    PetscCall(ibs_store_text(&store, name, value));
    value[63] = '\0';
  } else {
    double number = 0;
    PetscCall(ibs_store_number(&store, name, &number));
    (void)snprintf(value, 64, "%.17g", number);
  }
  return ibs_store_close(&store);
}

static PetscErrorCode verify_state(IbsFlow flow, IbsStore *s, PetscInt steps) {
  const IbsGrid *g = &flow->info.grid;
  const size_t points = (size_t)flow->info.points->count;
  PetscCall(ibs_store_verify(s, "history", (size_t)steps, ibs_history_width(&flow->history)));
  PetscCall(ibs_store_verify(s, "force", 2, points));
  PetscCall(ibs_store_verify(s, "lagged", 2, points));
  for (PetscInt i = 0; i < IBS_LENGTH(field_names); i++)
    PetscCall(
        ibs_store_verify(s, field_names[i], (size_t)flow->info.levels * g->ny, (size_t)g->nx));
  return 0;
}

PetscErrorCode IbsFlowCheckSaved(IbsFlow flow, const char path[], PetscInt *steps) {
  IBS_NOT_NULL(flow);
  IBS_NOT_NULL(path);
  IBS_NOT_NULL(steps);
  char mismatch[256] = "";
  double version, count = 0;
  IbsStore store;
  PetscCall(open_known_version(flow->comm, path, &store, &version));
  PetscCall(ibs_store_number(&store, "steps", &count));
  const bool plausible = count >= 1 && count * (double)ibs_history_width(&flow->history) < INT_MAX;
  if (version != version_of(flow))
    PetscCall(PetscStrncpy(mismatch,
                           flow->info.moves ? "its bodies stand still" : "its bodies move", 256));
  if (!*mismatch) PetscCall(walk_settings(flow, &store, mismatch));
  if (!*mismatch) PetscCall(walk_smearing(flow, &store, mismatch));
  if (!*mismatch) PetscCall(walk_geometry(flow, &store, mismatch));
  if (!*mismatch && plausible) PetscCall(verify_state(flow, &store, (PetscInt)count));
  const bool has_motion = !*mismatch && plausible && flow->info.moves;
  const PetscErrorCode refused =
      has_motion ? ibs_saved_compare(flow, &store, (PetscInt)count, mismatch) : 0;
  PetscCall(ibs_store_close(&store));
  PetscCall(refused);
  IBS_REQUIRE(!*mismatch, flow->comm,
              "%s is of another flow: %s; repeat that run's options, or use another folder", path,
              mismatch);
  IBS_REQUIRE(plausible, flow->comm, "%s is damaged: it claims %g steps", path, count);
  *steps = (PetscInt)count;
  return 0;
}

PetscErrorCode IbsFlowLoad(IbsFlow flow, const char path[]) {
  IBS_NOT_NULL(flow);
  IBS_NOT_NULL(path);
  IbsStore store;
  PetscInt steps;
  PetscCall(IbsFlowCheckSaved(flow, path, &steps));
  PetscCall(ibs_flow_need_fields(flow));
  PetscCall(ibs_history_reserve(&flow->history, steps));
  flow->broken = true;
  flow->info.steps = 0;
  flow->response.fluid_is_fresh = false;
  flow->pressure.is_current = false;
  PetscCall(ibs_store_open(flow->comm, path, false, &store));
  PetscCall(walk_state(flow, &store, steps));
  PetscCall(ibs_store_close(&store));
  PetscCall(ibs_fluid_complete(&flow->fluid));
  PetscCall(ibs_tracker_destroy(&flow->moving.tracker));
  if (flow->info.moves) PetscCall(ibs_moving_place(flow, steps));
  ibs_moving_report(flow);
  flow->broken = false;
  flow->info.steps = steps;
  return 0;
}
