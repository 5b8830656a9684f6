/* Checkpoints. One routine walks the contents in both directions, so they cannot drift apart.
 * docs/formats.md lists them. */
#include "flow/flow.h"
#include "flow/store.h"

enum { FORMAT_VERSION = 1 };

static const char *const field_names[] = {"vorticity", "streamfunction", "advection"};

enum { SETTINGS = 16 };

typedef struct {
  struct {
    const char *name;
    double value;
  } item[SETTINGS];
} Settings;

/* The numbers that make it the same flow. */
static Settings list_settings(const struct IbsFlow_ *f) {
  const IbsGrid *g = &f->info.grid;
  return (Settings){{{"reynolds", f->reynolds},
                     {"stream", f->stream},
                     {"spin", f->spin},
                     {"h", g->h},
                     {"dt", f->info.dt},
                     {"kick", f->kick},
                     {"forcing", f->forcing},
                     {"levels", f->info.levels},
                     {"nodes_x", g->nx},
                     {"nodes_y", g->ny},
                     {"x0", g->x0},
                     {"y0", g->y0},
                     {"nesting_x", f->offset[0]},
                     {"nesting_y", f->offset[1]},
                     {"bodies", f->info.points->bodies},
                     {"points", f->info.points->count}}};
}

static bool is_setting(const char *name) {
  const Settings of_no_flow = list_settings(&(struct IbsFlow_){.info.points = &(IbsPoints){0}});
  for (int i = 0; i < SETTINGS; i++)
    if (strcmp(name, of_no_flow.item[i].name) == 0) return true;
  return strcmp(name, "kernel") == 0 || strcmp(name, "steps") == 0;
}

/* `mismatch` gets the first difference that a read finds. */
static PetscErrorCode walk_settings(IbsFlow f, IbsStore *s, char mismatch[256]) {
  const Settings settings = list_settings(f);
  char kernel[sizeof f->kernel];
  memcpy(kernel, f->kernel, sizeof kernel);
  PetscCall(ibs_store_text(s, "kernel", kernel));
  if (strncmp(kernel, f->kernel, sizeof kernel) != 0)
    (void)snprintf(mismatch, 256, "its kernel is %.63s, not %s", kernel, f->kernel);
  for (int i = 0; i < SETTINGS; i++) {
    const char *name = settings.item[i].name;
    double value = settings.item[i].value;
    PetscCall(ibs_store_number(s, name, &value));
    const bool is_place = strcmp(name, "x0") == 0 || strcmp(name, "y0") == 0; /* which may be 0 */
    const double slack = 1e-12 * fabs(value) + (is_place ? 1e-9 * f->info.grid.h : 0);
    if (!*mismatch && !(fabs(value - settings.item[i].value) <= slack))
      (void)snprintf(mismatch, 256, "its %s is %.13g, not %.13g", name, value,
                     settings.item[i].value);
  }
  return 0;
}

/* The weights tell apart two user's kernels of one name. */
static PetscErrorCode walk_geometry(IbsFlow f, IbsStore *s, char mismatch[256]) {
  const IbsPoints *p = f->info.points;
  const IbsStencil *faces = &f->component[0].faces;
  double *copy;
  PetscCall(PetscMalloc1(4 * (size_t)p->count, &copy));
  for (int pass = 0; pass < 2; pass++) {
    for (PetscInt k = 0; k < p->count; k++) {
      const double row[] = {p->x[k], p->y[k], p->ds[k], ibs_stencil_overlap(faces, k, k)};
      for (size_t c = 0; c < 4; c++) {
        if (pass == 0) copy[4 * k + c] = row[c];
        if (!(fabs(copy[4 * k + c] - row[c]) <= 1e-9 * (c < 3 ? f->info.grid.h : 1)) && !*mismatch)
          PetscCall(PetscStrncpy(
              mismatch, c < 3 ? "its bodies have other points" : "its kernel has another formula",
              256));
      }
    }
    if (pass == 0) PetscCall(ibs_store_array(s, "surface", (size_t)p->count, 4, copy));
  }
  return PetscFree(copy);
}

/* Each rank's rows pass through rank 0, which has the most.  */
static PetscErrorCode walk_level(IbsFlow f, IbsStore *s, const char *name, double *field,
                                 PetscInt level) {
  const IbsNest *n = &f->nest;
  const size_t height = (size_t)n->grid.ny;
  for (int rank = 0; rank < n->ranks; rank++) {
    const IbsRows rows = ibs_nest_held(n, rank);
    if (!s->leads && rank != n->rank) continue;
    double *values = rank == n->rank ? ibs_nest_row(n, field, level, rows.first) : f->scratch;
    const int count = (int)(rows.count * n->pitch), peer = s->leads ? rank : 0;
    if (rank && s->writing == s->leads)
      PetscCallMPI(MPI_Recv(values, count, MPI_DOUBLE, peer, 2, f->comm, MPI_STATUS_IGNORE));
    ibs_store_block(s, name,
                    (IbsStoreBlock){n->levels * height, (size_t)n->grid.nx,
                                    level * height + rows.first, (size_t)rows.count, n->pitch},
                    values);
    if (rank && s->writing != s->leads)
      PetscCallMPI(MPI_Send(values, count, MPI_DOUBLE, peer, 2, f->comm));
  }
  return 0;
}

static PetscErrorCode walk_state(IbsFlow f, IbsStore *s, PetscInt steps) {
  double *const fields[] = {f->now.omega, f->now.psi, f->advection};
  const size_t count = (size_t)f->info.points->count;
  PetscCall(ibs_store_array(s, "history", (size_t)steps, ibs_flow_history_width(f), f->history));
  PetscCall(ibs_store_array(s, "force", 2, count, f->force));
  PetscCall(ibs_store_array(s, "lagged", 2, count, f->lagged));
  for (PetscInt i = 0; i < IBS_LENGTH(field_names); i++)
    for (PetscInt level = 0; level < f->info.levels; level++)
      PetscCall(walk_level(f, s, field_names[i], fields[i], level));
  return 0;
}

PetscErrorCode IbsFlowSave(IbsFlow f, const char path[]) {
  char mismatch[256] = "";
  IbsStore store;
  PetscCall(ibs_flow_require_step(f));
  PetscCall(ibs_store_open(f->comm, path, true, &store));
  PetscCall(ibs_store_number(&store, "format_version", &(double){FORMAT_VERSION}));
  PetscCall(ibs_store_number(&store, "steps", &(double){f->info.steps}));
  PetscCall(walk_settings(f, &store, mismatch));
  PetscCall(walk_geometry(f, &store, mismatch));
  PetscCall(walk_state(f, &store, f->info.steps));
  return ibs_store_close(&store);
}

/* Opens a checkpoint to read, unless a later release wrote it. */
static PetscErrorCode open_known_version(MPI_Comm comm, const char *path, IbsStore *store) {
  double version = FORMAT_VERSION;
  PetscCall(ibs_store_open(comm, path, false, store));
  PetscCall(ibs_store_number(store, "format_version", &version));
  if (version != FORMAT_VERSION) PetscCall(ibs_store_close(store));
  IBS_REQUIRE(version == FORMAT_VERSION, comm,
              "%s has format version %g, and this ibspec reads up to %d; upgrade it", path, version,
              FORMAT_VERSION);
  return 0;
}

PetscErrorCode IbsFlowReadSetting(MPI_Comm comm, const char path[], const char name[],
                                  char value[64]) {
  IbsStore store;
  IBS_REQUIRE(is_setting(name), comm, "a checkpoint has no setting '%s'", name);
  PetscCall(open_known_version(comm, path, &store));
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

static PetscErrorCode verify_state(IbsFlow f, IbsStore *s, PetscInt steps) {
  const IbsGrid *g = &f->info.grid;
  const size_t points = (size_t)f->info.points->count;
  PetscCall(ibs_store_verify(s, "history", (size_t)steps, ibs_flow_history_width(f)));
  PetscCall(ibs_store_verify(s, "force", 2, points));
  PetscCall(ibs_store_verify(s, "lagged", 2, points));
  for (PetscInt i = 0; i < IBS_LENGTH(field_names); i++)
    PetscCall(ibs_store_verify(s, field_names[i], (size_t)f->info.levels * g->ny, (size_t)g->nx));
  return 0;
}

PetscErrorCode IbsFlowCheckSaved(IbsFlow f, const char path[], PetscInt *steps) {
  char mismatch[256] = "";
  double count = 0;
  IbsStore store;
  PetscCall(open_known_version(f->comm, path, &store));
  PetscCall(ibs_store_number(&store, "steps", &count));
  const bool plausible = count >= 1 && count * (double)ibs_flow_history_width(f) < INT_MAX;
  PetscCall(walk_settings(f, &store, mismatch));
  if (!*mismatch) PetscCall(walk_geometry(f, &store, mismatch));
  if (!*mismatch && plausible) PetscCall(verify_state(f, &store, (PetscInt)count));
  PetscCall(ibs_store_close(&store));
  IBS_REQUIRE(!*mismatch, f->comm,
              "%s is of another flow: %s; repeat that run's options, or use another folder", path,
              mismatch);
  IBS_REQUIRE(plausible, f->comm, "%s is damaged: it claims %g steps", path, count);
  *steps = (PetscInt)count;
  return 0;
}

PetscErrorCode IbsFlowLoad(IbsFlow f, const char path[]) {
  IbsStore store;
  PetscInt steps;
  PetscCall(IbsFlowCheckSaved(f, path, &steps));
  PetscCall(ibs_flow_need_fields(f));
  PetscCall(ibs_flow_reserve_history(f, steps));
  f->broken = true;
  f->info.steps = 0;
  PetscCall(ibs_store_open(f->comm, path, false, &store));
  PetscCall(walk_state(f, &store, steps));
  PetscCall(ibs_store_close(&store));
  PetscCall(ibs_nest_complete(&f->nest, f->now.omega));
  PetscCall(ibs_nest_complete(&f->nest, f->now.psi));
  f->broken = false;
  f->info.steps = steps;
  return 0;
}
