/* Sets of points that are no outline. */
#include "outline/outline.h"

void ibs_outline_extent(IbsBodyFile f, PetscInt first, PetscInt end, PetscInt except,
                        double size[2]) {
  for (int axis = 0; axis < 2; axis++) {
    double low = INFINITY, high = -INFINITY;
    for (PetscInt k = first; k < end; k++) {
      if (k == except) continue;
      low = fmin(low, (axis ? f->y : f->x)[k]);
      high = fmax(high, (axis ? f->y : f->x)[k]);
    }
    size[axis] = high - low;
  }
}

/* Evenly spaced points that, with a square of that spacing each, cover most of their box. */
PetscErrorCode ibs_outline_refuse_cloud(IbsBodyFile f) {
  const PetscInt n = f->count - 1;
  double size[2], *steps;
  PetscInt even = 0;
  if (n < 40) return 0;
  PetscCall(PetscMalloc1(n, &steps));
  for (PetscInt k = 0; k < n; k++) steps[k] = ibs_outline_gap(f, k, k + 1);
  qsort(steps, (size_t)n, sizeof *steps, ibs_compare_reals);
  const double step = steps[n / 2];
  for (PetscInt k = 0; k < n; k++) even += fabs(steps[k] - step) < 0.1 * step;
  PetscCall(PetscFree(steps));
  ibs_outline_extent(f, 0, f->count, -1, size);
  const double cover = n * step * step / (size[0] * size[1]);
  IBS_REQUIRE(even < 0.7 * n || fmin(size[0], size[1]) < 5 * step || cover < 0.55, f->comm,
              "%s, line %ld: the points from here on fill an area, and are not an outline; keep "
              "those on its edge, in order",
              f->path, f->marks[0].line);
  return 0;
}

static bool turns_at(IbsBodyFile f, PetscInt a, PetscInt b, PetscInt c) {
  const double along =
      (f->x[b] - f->x[a]) * (f->x[c] - f->x[b]) + (f->y[b] - f->y[a]) * (f->y[c] - f->y[b]);
  return along < 0.85 * ibs_outline_gap(f, a, b) * ibs_outline_gap(f, b, c);
}

/* A needle: far from two neighbours that are close together, and at an angle to the curve at both.
 * A wedge's tip lacks the angle. At an end of the run, the neighbours are those around the loop. */
static bool is_needle(IbsBodyFile f, PetscInt first, PetscInt n, PetscInt k) {
  PetscInt at[5];
  for (int i = 0; i < 5; i++) at[i] = first + (k + i - 2 + n) % n;
  const double leg = fmin(ibs_outline_gap(f, at[1], at[2]), ibs_outline_gap(f, at[2], at[3]));
  const double near =
      fmax(ibs_outline_gap(f, at[1], at[3]) / 2,
           fmax(ibs_outline_gap(f, at[0], at[1]), ibs_outline_gap(f, at[3], at[4])));
  return leg > 8 * near && (turns_at(f, at[0], at[1], at[2]) || turns_at(f, at[2], at[3], at[4])) &&
         ibs_outline_gap(f, at[1], at[3]) < leg / 4;
}

PetscErrorCode ibs_outline_refuse_stray(IbsBodyFile f, PetscInt first, PetscInt end) {
  const PetscInt n = end - first;
  PetscInt loneliest = first, stray = -1;
  double longest = 0, size[2];
  if (n < 5) return 0;
  for (PetscInt k = first; k < end; k++) {
    const double leg = fmin(k > first ? ibs_outline_gap(f, k - 1, k) : INFINITY,
                            k + 1 < end ? ibs_outline_gap(f, k, k + 1) : INFINITY);
    if (leg > longest) longest = leg, loneliest = k;
    if (stray < 0 && n >= 12 && is_needle(f, first, n, k - first)) stray = k;
  }
  ibs_outline_extent(f, first, end, loneliest, size);
  if (longest > 20 * hypot(size[0], size[1])) stray = loneliest;
  IBS_REQUIRE(stray < 0, f->comm,
              "%s, line %ld: the point %g,%g is a stray outlier, far from its neighbours; correct "
              "or delete it",
              f->path, f->marks[stray].line, f->x[stray], f->y[stray]);
  return 0;
}

PetscErrorCode ibs_outline_refuse_crossing(IbsBodyFile f, const PetscInt *starts) {
  IbsCrossing c;
  PetscCall(ibs_bodies_find_crossing(f->info.count, f->bodies, &c));
  IBS_REQUIRE(!c.found, f->comm, "%s, line %ld: the outline %s at line %ld; %s", f->path,
              f->marks[starts[c.polygon[1]] + c.vertex[1]].line,
              c.polygon[0] == c.polygon[1] ? "crosses or touches itself" : "overlaps another",
              f->marks[starts[c.polygon[0]] + c.vertex[0]].line,
              c.polygon[0] == c.polygon[1]
                  ? "the points must run in order around the edge, and not fill an area"
                  : "keep one of them, or move them apart");
  return 0;
}
