/* The arc of each point, where no column gives it: half the distance to each neighbour on its
 * curve,
 *
 *     ds[k] = (|z[k] - z[k - 1]| + |z[k + 1] - z[k]|) / 2. */
#include "io/stresses/stresses.h"

#include "io/order/order.h"
#include "io/order/path.h"

static const double longest_arc = 1e30;

typedef struct {
  const char *body; /* its label */
  PetscInt row;
} Entry;

/* The level's points, body by body and along each curve. */
typedef struct {
  IbsStressFile file;
  Entry *entry;
  double *x, *y;
} Paths;

static int compare_entries(const void *left, const void *right) {
  const Entry *a = left, *b = right;
  const int order = strcmp(a->body, b->body);
  return order ? order : (a->row > b->row) - (a->row < b->row);
}

static double distance(const Paths *paths, PetscInt a, PetscInt b) {
  return hypot(paths->x[b] - paths->x[a], paths->y[b] - paths->y[a]);
}

static long line_of(const Paths *paths, PetscInt k) {
  return paths->file->lines[paths->entry[k].row];
}

static void fetch_points(Paths *paths, PetscInt first, PetscInt end) {
  for (PetscInt k = first; k < end; k++) {
    paths->x[k] = paths->file->x[paths->entry[k].row];
    paths->y[k] = paths->file->y[paths->entry[k].row];
  }
}

/* Repeated points would seem to touch, so they are first dropped from the paths' x and y. */
static PetscErrorCode refuse_crossing(Paths *paths, PetscInt first, PetscInt end, bool returns,
                                      double tolerance) {
  const IbsLines *lines = &paths->file->table.lines;
  PetscInt last = first;
  for (PetscInt k = first + 1; k < end; k++) {
    if (distance(paths, last, k) <= tolerance) continue;
    last++;
    paths->x[last] = paths->x[k];
    paths->y[last] = paths->y[k];
  }
  if (returns) last--;
  const IbsPolygon curve = {
      .count = last + 1 - first, .x = paths->x + first, .y = paths->y + first};
  IbsCrossing crossing;
  PetscCall(ibs_find_crossing(1, &curve, &crossing));
  IBS_REQUIRE(!crossing.found, lines->comm,
              "%s, line %ld: the path through the points crosses itself, so their order does not "
              "give ds; sort them along the body, or add a ds, body or t column",
              lines->path, line_of(paths, first + crossing.vertex[1]));
  return 0;
}

/* A point that is given twice shares its ds between the two. */
static PetscErrorCode measure_curve(Paths *paths, PetscInt first, PetscInt end, bool is_loop) {
  const IbsLines *lines = &paths->file->table.lines;
  const bool closed =
      is_loop || ibs_path_looks_closed(end - first, paths->x + first, paths->y + first);
  const double closing_side = closed ? distance(paths, first, end - 1) : 0;
  double length = 0;
  for (PetscInt k = first; k < end; k++) {
    const double before = k > first ? distance(paths, k - 1, k) : closing_side;
    const double after = k + 1 < end ? distance(paths, k, k + 1) : closing_side;
    const double ds = (before + after) / 2;
    IBS_REQUIRE(ds > 0 && ds < longest_arc, lines->comm,
                "%s, line %ld: the point has no neighbour on its body to find its ds from; check "
                "its body and time, or add a ds column",
                lines->path, line_of(paths, k));
    paths->file->ds[paths->entry[k].row] = ds;
    length += ds;
  }
  const double tolerance = 1e-10 * length;
  return refuse_crossing(paths, first, end, closed && closing_side <= tolerance, tolerance);
}

/* Puts the entries first ... end - 1 along the curves that have been traced through them. */
static PetscErrorCode measure_traced(Paths *paths, PetscInt first, PetscInt end,
                                     const IbsChains *curves) {
  Entry *entry = paths->entry + first, *given;
  PetscCall(PetscMalloc1(end - first, &given));
  PetscCall(PetscArraycpy(given, entry, end - first));
  for (PetscInt k = 0; k < end - first; k++) entry[k] = given[curves->point[k]];
  PetscCall(PetscFree(given));
  fetch_points(paths, first, end);
  for (PetscInt c = 0; c < curves->count; c++)
    PetscCall(measure_curve(paths, first + curves->first[c], first + curves->first[c + 1],
                            curves->closed[c]));
  return 0;
}

/* Of the entries first ... end - 1, which have one label. */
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
              lines->path, line_of(paths, first),
              verdict == IBS_ORDER_CROSSED ? " or their path crosses itself" : "");
  for (PetscInt start = 0, stop; start < points.count; start = stop) {
    stop = ibs_path_end_piece(&points, start);
    PetscCall(measure_curve(paths, first + start, first + stop, false));
  }
  return 0;
}

static PetscErrorCode measure_bodies(Paths *paths) {
  IbsStressFile file = paths->file;
  const PetscInt count = file->level.count;
  Entry *entry = paths->entry;
  for (PetscInt k = 0; k < count; k++) {
    const char *label = ibs_stress_text(file, k, IBS_ROLE_BODY);
    entry[k] = (Entry){.body = label ? label : "", .row = k};
  }
  qsort(entry, (size_t)count, sizeof *entry, compare_entries);
  fetch_points(paths, 0, count);
  for (PetscInt first = 0, end = 0; first < count; first = end) {
    while (end < count && strcmp(entry[end].body, entry[first].body) == 0) end++;
    PetscCall(measure_body(paths, first, end));
  }
  if (file->level.reordered)
    for (PetscInt k = 0; k < count; k++) file->order[k] = entry[k].row;
  return 0;
}

static bool segments_give_every_arc(IbsStressFile file) {
  for (PetscInt k = 0; k < file->level.count; k++)
    if (!(file->arcs[k] > 0 && file->arcs[k] < longest_arc)) return false;
  return true;
}

PetscErrorCode ibs_stress_find_ds(IbsStressFile file) {
  const PetscInt count = file->level.count;
  Paths paths = {.file = file};
  if (segments_give_every_arc(file)) return PetscArraycpy(file->ds, file->arcs, count);
  PetscCall(PetscMalloc3(count, &paths.entry, count, &paths.x, count, &paths.y));
  const PetscErrorCode refused = measure_bodies(&paths);
  PetscCall(PetscFree3(paths.entry, paths.x, paths.y));
  return refused;
}
