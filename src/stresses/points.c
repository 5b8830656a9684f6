/* The points of a time level, and the ds that their order implies. */
#include "stresses/stresses.h"

#include "body/body.h"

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

/* A curve ends with its body, or at a jump far longer than the steps on both sides. */
static PetscInt find_end(const Paths *p, PetscInt first) {
  const PetscInt n = p->file->level.count;
  PetscInt k = first + 1;
  for (; k < n && strcmp(p->order[k].body, p->order[first].body) == 0; k++)
    if (k > first + 2 && k + 2 < n &&
        step(p, k - 1) >
            4 * fmax(fmax(step(p, k - 3), step(p, k - 2)), fmax(step(p, k), step(p, k + 1))))
      break;
  return k;
}

/* A point that is given twice shares its ds between the two. Compacts the curve's x and y. */
static PetscErrorCode measure_curve(Paths *p, PetscInt first, PetscInt end) {
  const IbsLines *lines = &p->file->table.lines;
  const bool closed = ibs_path_looks_closed(end - first, p->x + first, p->y + first);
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
  for (PetscInt k = 0; k < n; k++)
    p.x[k] = f->level.x[p.order[k].row], p.y[k] = f->level.y[p.order[k].row];
  for (PetscInt first = 0, end; first < n && !refused; first = end)
    refused = measure_curve(&p, first, end = find_end(&p, first));
  PetscCall(PetscFree3(p.order, p.x, p.y));
  return refused;
}

static PetscErrorCode check_level(IbsStressFile f) {
  const IbsLines *lines = &f->table.lines;
  const IbsStressLevel *l = &f->level;
  const PetscInt z = f->header.column[IBS_ROLE_Z];
  IBS_REQUIRE(l->count >= 3, lines->comm,
              "%s, line %ld: this time level has too few points (%d); rows must be grouped by time",
              lines->path, l->line, (int)l->count);
  for (PetscInt k = 0; k < l->count; k++) {
    IBS_REQUIRE(z < 0 || f->number[(size_t)k * f->header.count + z] == f->number[z], lines->comm,
                "%s, line %ld: z changes, so the surface is 3-D; give one 2-D section", lines->path,
                f->lines[k]);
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
  if (moved && !f->info.has_ds) PetscCall(measure_ds(f, f->points + 2 * n));
  if (moved)
    qsort(memcpy(f->points + 3 * n, f->level.ds, n * sizeof *f->points), n, sizeof *f->points,
          ibs_compare_reals);
  f->level.typical_ds = f->points[3 * n + n / 2];
  f->points_count = f->level.count;
  return 0;
}
