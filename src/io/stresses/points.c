/* The points of a time level, and the ds that their order implies. */
#include "io/stresses/stresses.h"

#include "io/order/order.h"
#include "io/order/path.h"

typedef struct {
  const char *body;
  PetscInt row;
} Entry;

typedef struct {
  IbsStressFile file;
  Entry *order; /* the rows, body by body */
  double *x, *y, *ds;
} Paths;

static int compare_entries(const void *left, const void *right) {
  const Entry *a = left, *b = right;
  const int order = strcmp(a->body, b->body);
  return order ? order : (a->row > b->row) - (a->row < b->row);
}

static double step(const Paths *paths, PetscInt k) {
  return hypot(paths->x[k + 1] - paths->x[k], paths->y[k + 1] - paths->y[k]);
}

/* A point that is given twice shares its ds between the two. Compacts the curve's x and y. */
static PetscErrorCode measure_curve(Paths *paths, PetscInt first, PetscInt end, bool is_loop) {
  const IbsLines *lines = &paths->file->table.lines;
  const bool closed =
      is_loop || ibs_path_looks_closed(end - first, paths->x + first, paths->y + first);
  const double gap =
      closed ? hypot(paths->x[end - 1] - paths->x[first], paths->y[end - 1] - paths->y[first]) : 0;
  double *x = paths->x + first, *y = paths->y + first, length = 0;
  PetscInt distinct = 1;
  IbsCrossing crossing;
  for (PetscInt k = first; k < end; k++) {
    const double ds =
        ((k > first ? step(paths, k - 1) : gap) + (k + 1 < end ? step(paths, k) : gap)) / 2;
    IBS_REQUIRE(ds > 0 && ds < 1e30, lines->comm,
                "%s, line %ld: the point has no neighbour on its body to find its ds from; check "
                "its body and time, or add a ds column",
                lines->path, paths->file->lines[paths->order[k].row]);
    length += paths->ds[paths->order[k].row] = ds;
  }
  for (PetscInt k = 1; k < end - first; k++)
    if (hypot(x[k] - x[distinct - 1], y[k] - y[distinct - 1]) > 1e-10 * length)
      x[distinct] = x[k], y[distinct++] = y[k];
  PetscCall(ibs_find_crossing(
      1, &(IbsPolygon){distinct - (closed && gap <= 1e-10 * length), x, y, false}, &crossing));
  IBS_REQUIRE(!crossing.found, lines->comm,
              "%s, line %ld: the path through the points crosses itself, so their order does not "
              "give ds; sort them along the body, or add a ds, body or t column",
              lines->path, paths->file->lines[paths->order[first + crossing.vertex[1]].row]);
  return 0;
}

static void fetch_points(Paths *paths, PetscInt first, PetscInt end) {
  for (PetscInt k = first; k < end; k++) {
    paths->x[k] = paths->file->level.x[paths->order[k].row];
    paths->y[k] = paths->file->level.y[paths->order[k].row];
  }
}

static PetscErrorCode measure_traced(Paths *paths, PetscInt first, PetscInt end,
                                     const IbsChains *curves) {
  PetscInt *rows = paths->file->order + first; /* it is not filled in until later */
  for (PetscInt k = first; k < end; k++) rows[k - first] = paths->order[k].row;
  for (PetscInt k = first; k < end; k++) paths->order[k].row = rows[curves->point[k - first]];
  fetch_points(paths, first, end);
  for (PetscInt c = 0; c < curves->count; c++)
    PetscCall(measure_curve(paths, first + curves->first[c], first + curves->first[c + 1],
                            curves->closed[c]));
  return 0;
}

/* Of the rows first ... end - 1 in `order`, which have one label. */
static PetscErrorCode measure_body(Paths *paths, PetscInt first, PetscInt end) {
  const IbsLines *lines = &paths->file->table.lines;
  const IbsPolygon points = {.count = end - first, .x = paths->x + first, .y = paths->y + first};
  IbsChains curves;
  IbsOrder verdict;
  PetscCall(ibs_find_order(&points, false, &verdict, &curves));
  const bool traced = verdict == IBS_ORDER_FOUND || verdict == IBS_ORDER_PARTED;
  const PetscErrorCode refused = traced ? measure_traced(paths, first, end, &curves) : 0;
  PetscCall(ibs_chains_destroy(&curves));
  if (verdict == IBS_ORDER_FOUND) paths->file->level.reordered = PETSC_TRUE;
  if (traced) return refused;
  IBS_REQUIRE(verdict == IBS_ORDER_KEPT, lines->comm,
              "%s, line %ld: the points from here on are out of order%s, and do not give ds; sort "
              "them along the body, or add a ds, body or t column",
              lines->path, paths->file->lines[paths->order[first].row],
              verdict == IBS_ORDER_CROSSED ? " or their path crosses itself" : "");
  for (PetscInt start = 0, stop; start < points.count; start = stop) {
    stop = ibs_path_end_piece(&points, start);
    PetscCall(measure_curve(paths, first + start, first + stop, false));
  }
  return 0;
}

/* Whether the file's own segments give every ds. */
static bool take_arcs(IbsStressFile file, double *ds) {
  for (PetscInt k = 0; k < file->level.count; k++) {
    if (!(file->arcs[k] > 0 && file->arcs[k] < 1e30)) return false;
    ds[k] = file->arcs[k];
  }
  return true;
}

static PetscErrorCode measure_ds(IbsStressFile file, double *ds) {
  const PetscInt n = file->level.count;
  PetscErrorCode refused = 0;
  Paths paths = {.file = file};
  paths.ds = ds;
  PetscCall(PetscMalloc3(n, &paths.order, n, &paths.x, n, &paths.y));
  for (PetscInt k = 0; k < n; k++)
    paths.order[k] = (Entry){
        file->header.column[IBS_ROLE_BODY] < 0 ? "" : ibs_stress_cell(file, k, IBS_ROLE_BODY), k};
  qsort(paths.order, (size_t)n, sizeof *paths.order, compare_entries);
  fetch_points(&paths, 0, n);
  for (PetscInt first = 0, end = 0; first < n && !refused; first = end) {
    while (end < n && strcmp(paths.order[end].body, paths.order[first].body) == 0) end++;
    refused = measure_body(&paths, first, end);
  }
  for (PetscInt k = 0; k < n && file->level.reordered; k++) file->order[k] = paths.order[k].row;
  PetscCall(PetscFree3(paths.order, paths.x, paths.y));
  return refused;
}

static PetscErrorCode require_plane(IbsStressFile file) {
  const IbsLines *lines = &file->table.lines;
  const IbsStressLevel *level = &file->level;
  const PetscInt z = file->header.column[IBS_ROLE_Z];
  double size = 0, low = INFINITY, high = -INFINITY;
  if (z < 0) return 0;
  for (PetscInt k = 0; k < level->count; k++)
    size = fmax(size, hypot(level->x[k] - level->x[0], level->y[k] - level->y[0]));
  for (PetscInt k = 0; k < level->count; k++) {
    low = fmin(low, file->number[(size_t)k * file->header.count + z]);
    high = fmax(high, file->number[(size_t)k * file->header.count + z]);
    IBS_REQUIRE(ibs_points_are_flat(low, high, size), lines->comm,
                "%s, line %ld: z changes, so the surface is 3-D; give one 2-D section", lines->path,
                file->lines[k]);
  }
  return 0;
}

/* With no header, x = 1, 2, 3, ... is a plate if y is constant. Otherwise it may be no x at all. */
static bool may_be_numbered(IbsStressFile file) {
  const IbsStressLevel *l = &file->level;
  bool counts = l->x[0] == 0 || l->x[0] == 1, level = true;
  for (PetscInt k = 1; k < l->count; k++) {
    counts &= l->x[k] == l->x[0] + k;
    level &= l->y[k] == l->y[0];
  }
  return file->unnamed && file->header.count > 3 && counts && !level;
}

static PetscErrorCode check_level(IbsStressFile file) {
  const IbsLines *lines = &file->table.lines;
  const IbsStressLevel *level = &file->level;
  IBS_REQUIRE(level->count >= 3, lines->comm,
              "%s, line %ld: this time level has too few points (%d); rows must be grouped by time",
              lines->path, level->line, (int)level->count);
  IBS_REQUIRE(!may_be_numbered(file), lines->comm,
              "%s is ambiguous: its first column may be x, or number the points; name the columns "
              "in a header",
              lines->path);
  PetscCall(require_plane(file));
  for (PetscInt k = 0; k < level->count; k++) {
    IBS_REQUIRE(!file->info.has_ds || level->ds[k] > 0, lines->comm,
                "%s, line %ld: ds is %g; it must be positive", lines->path, file->lines[k],
                level->ds[k]);
    IBS_REQUIRE(k < 2 || k + 1 == level->count || level->x[k] != level->x[0] ||
                    level->y[k] != level->y[0] || level->x[k + 1] != level->x[1] ||
                    level->y[k + 1] != level->y[1],
                lines->comm,
                "%s, line %ld: the points start over; add a t column to tell the time levels apart",
                lines->path, file->lines[k]);
  }
  return 0;
}

PetscErrorCode ibs_stress_find_points(IbsStressFile file) {
  static const IbsRole roles[] = {IBS_ROLE_X, IBS_ROLE_Y, IBS_ROLE_DS};
  const size_t n = (size_t)file->level.count;
  bool moved = file->points_count != file->level.count;
  if (moved) PetscCall(PetscRealloc(4 * n * sizeof *file->points, &file->points));
  for (size_t i = 0; i < 2U + file->info.has_ds; i++) {
    for (size_t k = 0; k < n; k++) {
      const double value = file->number[k * file->header.count + file->header.column[roles[i]]];
      moved = moved || file->points[i * n + k] != value;
      file->points[i * n + k] = value;
    }
  }
  file->points_count = 0; /* until they pass */
  file->level.moved = (PetscBool)moved;
  file->level.x = file->points, file->level.y = file->points + n,
  file->level.ds = file->points + 2 * n;
  PetscCall(check_level(file));
  if (moved) file->level.reordered = PETSC_FALSE;
  if (moved && !file->info.has_ds && !take_arcs(file, file->points + 2 * n))
    PetscCall(measure_ds(file, file->points + 2 * n));
  for (size_t k = 0; k < n && !file->level.reordered; k++) file->order[k] = (PetscInt)k;
  file->level.order = file->order;
  if (moved)
    qsort(memcpy(file->points + 3 * n, file->level.ds, n * sizeof *file->points), n,
          sizeof *file->points, ibs_compare_reals);
  file->level.typical_ds = file->points[3 * n + n / 2];
  file->points_count = file->level.count;
  return 0;
}
