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

static double step(const Paths *p, PetscInt k) {
  return hypot(p->x[k + 1] - p->x[k], p->y[k + 1] - p->y[k]);
}

/* A point that is given twice shares its ds between the two. Compacts the curve's x and y. */
static PetscErrorCode measure_curve(Paths *p, PetscInt first, PetscInt end, bool is_loop) {
  const IbsLines *lines = &p->file->table.lines;
  const bool closed = is_loop || ibs_path_looks_closed(end - first, p->x + first, p->y + first);
  const double gap = closed ? hypot(p->x[end - 1] - p->x[first], p->y[end - 1] - p->y[first]) : 0;
  double *x = p->x + first, *y = p->y + first, length = 0;
  PetscInt distinct = 1;
  IbsCrossing crossing;
  for (PetscInt k = first; k < end; k++) {
    const double ds = ((k > first ? step(p, k - 1) : gap) + (k + 1 < end ? step(p, k) : gap)) / 2;
    IBS_REQUIRE(ds > 0 && ds < 1e30, lines->comm,
                "%s, line %ld: the point has no neighbour on its body to find its ds from; check "
                "its body and time, or add a ds column",
                lines->path, p->file->lines[p->order[k].row]);
    length += p->ds[p->order[k].row] = ds;
  }
  for (PetscInt k = 1; k < end - first; k++)
    if (hypot(x[k] - x[distinct - 1], y[k] - y[distinct - 1]) > 1e-10 * length)
      x[distinct] = x[k], y[distinct++] = y[k];
  PetscCall(ibs_find_crossing(
      1, &(IbsPolygon){distinct - (closed && gap <= 1e-10 * length), x, y, false}, &crossing));
  IBS_REQUIRE(!crossing.found, lines->comm,
              "%s, line %ld: the path through the points crosses itself, so their order does not "
              "give ds; sort them along the body, or add a ds, body or t column",
              lines->path, p->file->lines[p->order[first + crossing.vertex[1]].row]);
  return 0;
}

static void fetch_points(Paths *p, PetscInt first, PetscInt end) {
  for (PetscInt k = first; k < end; k++) {
    p->x[k] = p->file->level.x[p->order[k].row];
    p->y[k] = p->file->level.y[p->order[k].row];
  }
}

static PetscErrorCode measure_traced(Paths *p, PetscInt first, PetscInt end,
                                     const IbsChains *curves) {
  PetscInt *rows = p->file->order + first; /* it is not filled in until later */
  for (PetscInt k = first; k < end; k++) rows[k - first] = p->order[k].row;
  for (PetscInt k = first; k < end; k++) p->order[k].row = rows[curves->point[k - first]];
  fetch_points(p, first, end);
  for (PetscInt c = 0; c < curves->count; c++)
    PetscCall(measure_curve(p, first + curves->first[c], first + curves->first[c + 1],
                            curves->closed[c]));
  return 0;
}

/* Of the rows first ... end - 1 in `order`, which have one label. */
static PetscErrorCode measure_body(Paths *p, PetscInt first, PetscInt end) {
  const IbsLines *lines = &p->file->table.lines;
  const IbsPolygon points = {.count = end - first, .x = p->x + first, .y = p->y + first};
  IbsChains curves;
  IbsOrder verdict;
  PetscCall(ibs_find_order(&points, false, &verdict, &curves));
  const bool traced = verdict == IBS_ORDER_FOUND || verdict == IBS_ORDER_PARTED;
  const PetscErrorCode refused = traced ? measure_traced(p, first, end, &curves) : 0;
  PetscCall(ibs_chains_destroy(&curves));
  if (verdict == IBS_ORDER_FOUND) p->file->level.reordered = PETSC_TRUE;
  if (traced) return refused;
  IBS_REQUIRE(verdict == IBS_ORDER_KEPT, lines->comm,
              "%s, line %ld: the points from here on are out of order%s, and do not give ds; sort "
              "them along the body, or add a ds, body or t column",
              lines->path, p->file->lines[p->order[first].row],
              verdict == IBS_ORDER_CROSSED ? " or their path crosses itself" : "");
  for (PetscInt start = 0, stop; start < points.count; start = stop) {
    stop = ibs_path_end_piece(&points, start);
    PetscCall(measure_curve(p, first + start, first + stop, false));
  }
  return 0;
}

/* Whether the file's own segments give every ds. */
static bool take_arcs(IbsStressFile f, double *ds) {
  for (PetscInt k = 0; k < f->level.count; k++) {
    if (!(f->arcs[k] > 0 && f->arcs[k] < 1e30)) return false;
    ds[k] = f->arcs[k];
  }
  return true;
}

static PetscErrorCode measure_ds(IbsStressFile f, double *ds) {
  const PetscInt n = f->level.count;
  PetscErrorCode refused = 0;
  Paths p = {.file = f};
  p.ds = ds;
  PetscCall(PetscMalloc3(n, &p.order, n, &p.x, n, &p.y));
  for (PetscInt k = 0; k < n; k++)
    p.order[k] =
        (Entry){f->header.column[IBS_ROLE_BODY] < 0 ? "" : ibs_stress_cell(f, k, IBS_ROLE_BODY), k};
  qsort(p.order, (size_t)n, sizeof *p.order, compare_entries);
  fetch_points(&p, 0, n);
  for (PetscInt first = 0, end = 0; first < n && !refused; first = end) {
    while (end < n && strcmp(p.order[end].body, p.order[first].body) == 0) end++;
    refused = measure_body(&p, first, end);
  }
  for (PetscInt k = 0; k < n && f->level.reordered; k++) f->order[k] = p.order[k].row;
  PetscCall(PetscFree3(p.order, p.x, p.y));
  return refused;
}

static PetscErrorCode require_plane(IbsStressFile f) {
  const IbsLines *lines = &f->table.lines;
  const IbsStressLevel *l = &f->level;
  const PetscInt z = f->header.column[IBS_ROLE_Z];
  double size = 0, low = INFINITY, high = -INFINITY;
  if (z < 0) return 0;
  for (PetscInt k = 0; k < l->count; k++)
    size = fmax(size, hypot(l->x[k] - l->x[0], l->y[k] - l->y[0]));
  for (PetscInt k = 0; k < l->count; k++) {
    low = fmin(low, f->number[(size_t)k * f->header.count + z]);
    high = fmax(high, f->number[(size_t)k * f->header.count + z]);
    IBS_REQUIRE(ibs_points_are_flat(low, high, size), lines->comm,
                "%s, line %ld: z changes, so the surface is 3-D; give one 2-D section", lines->path,
                f->lines[k]);
  }
  return 0;
}

/* With no header, x = 1, 2, 3, ... is a plate if y is constant. Otherwise it may be no x at all. */
static bool may_be_numbered(IbsStressFile f) {
  const IbsStressLevel *l = &f->level;
  bool counts = l->x[0] == 0 || l->x[0] == 1, level = true;
  for (PetscInt k = 1; k < l->count; k++) {
    counts &= l->x[k] == l->x[0] + k;
    level &= l->y[k] == l->y[0];
  }
  return f->unnamed && f->header.count > 3 && counts && !level;
}

static PetscErrorCode check_level(IbsStressFile f) {
  const IbsLines *lines = &f->table.lines;
  const IbsStressLevel *l = &f->level;
  IBS_REQUIRE(l->count >= 3, lines->comm,
              "%s, line %ld: this time level has too few points (%d); rows must be grouped by time",
              lines->path, l->line, (int)l->count);
  IBS_REQUIRE(!may_be_numbered(f), lines->comm,
              "%s is ambiguous: its first column may be x, or number the points; name the columns "
              "in a header",
              lines->path);
  PetscCall(require_plane(f));
  for (PetscInt k = 0; k < l->count; k++) {
    IBS_REQUIRE(!f->info.has_ds || l->ds[k] > 0, lines->comm,
                "%s, line %ld: ds is %g; it must be positive", lines->path, f->lines[k], l->ds[k]);
    IBS_REQUIRE(k < 2 || k + 1 == l->count || l->x[k] != l->x[0] || l->y[k] != l->y[0] ||
                    l->x[k + 1] != l->x[1] || l->y[k + 1] != l->y[1],
                lines->comm,
                "%s, line %ld: the points start over; add a t column to tell the time levels apart",
                lines->path, f->lines[k]);
  }
  return 0;
}

PetscErrorCode ibs_stress_find_points(IbsStressFile f) {
  static const IbsRole roles[] = {IBS_ROLE_X, IBS_ROLE_Y, IBS_ROLE_DS};
  const size_t n = (size_t)f->level.count;
  bool moved = f->points_count != f->level.count;
  if (moved) PetscCall(PetscRealloc(4 * n * sizeof *f->points, &f->points));
  for (size_t i = 0; i < 2U + f->info.has_ds; i++) {
    for (size_t k = 0; k < n; k++) {
      const double value = f->number[k * f->header.count + f->header.column[roles[i]]];
      moved = moved || f->points[i * n + k] != value;
      f->points[i * n + k] = value;
    }
  }
  f->points_count = 0; /* until they pass */
  f->level.moved = (PetscBool)moved;
  f->level.x = f->points, f->level.y = f->points + n, f->level.ds = f->points + 2 * n;
  PetscCall(check_level(f));
  if (moved) f->level.reordered = PETSC_FALSE;
  if (moved && !f->info.has_ds && !take_arcs(f, f->points + 2 * n))
    PetscCall(measure_ds(f, f->points + 2 * n));
  for (size_t k = 0; k < n && !f->level.reordered; k++) f->order[k] = (PetscInt)k;
  f->level.order = f->order;
  if (moved)
    qsort(memcpy(f->points + 3 * n, f->level.ds, n * sizeof *f->points), n, sizeof *f->points,
          ibs_compare_reals);
  f->level.typical_ds = f->points[3 * n + n / 2];
  f->points_count = f->level.count;
  return 0;
}
