/* The verdict on the order of points. A file's own order stands unless it makes a poor curve, and
 * the points by themselves make a good one. */
#include "io/order/order.h"

#include "io/order/path.h"
#include "io/order/trace.h"

/* Fewer points may be the corners of a polygon in any order. */
enum { FEWEST_POINTS = 10 };

/* The points without their repeats. The rows of point k are row[k], next[row[k]], ... up to -1. */
typedef struct {
  IbsPolygon points;
  double *x, *y;
  PetscInt *row, *next;
} Distinct;

static PetscErrorCode merge_repeats(const IbsPolygon *points, double tolerance,
                                    Distinct *distinct) {
  const PetscInt n = points->count;
  IbsNeighbours *near;
  PetscInt count = 0;
  PetscCall(PetscMalloc4(n, &distinct->x, n, &distinct->y, n, &distinct->row, n, &distinct->next));
  PetscCall(PetscMalloc1(n, &near));
  PetscCall(ibs_find_neighbours(points, near));
  for (PetscInt k = 0; k < n; k++) {
    PetscInt twin = -1; /* the latest row before this one at the same place */
    for (int i = 0; i < IBS_NEIGHBOURS; i++) {
      const PetscInt other = near[k].index[i];
      if (other > twin && other < k && ibs_distance(points, k, other) <= tolerance) twin = other;
    }
    distinct->next[k] = twin < 0 ? -1 : distinct->next[twin];
    if (twin >= 0) {
      distinct->next[twin] = k;
    } else {
      distinct->x[count] = points->x[k];
      distinct->y[count] = points->y[k];
      distinct->row[count++] = k;
    }
  }
  distinct->points = (IbsPolygon){.count = count, .x = distinct->x, .y = distinct->y};
  return PetscFree(near);
}

/* How the traced curves compare with the file's order. A link of theirs is kept if its two rows
 * follow one another in the file, and is new if they do not. */
typedef struct {
  PetscInt curves;
  double length;
  bool closed;     /* every curve is */
  PetscInt kept;   /* links */
  PetscInt seams;  /* new links that are smooth at both ends */
  PetscInt kinks;  /* the other new links */
  bool contiguous; /* each curve is one run of rows */
  bool mends;      /* a new link carries a curve on, and does not merely close it */
} Comparison;

static bool follow_one_another(const Distinct *distinct, PetscInt a, PetscInt b) {
  return PetscAbsInt(distinct->row[a] - distinct->row[b]) == 1 || PetscAbsInt(a - b) == 1;
}

static void compare_curve(const Distinct *distinct, PetscInt n, const PetscInt point[], bool closed,
                          Comparison *result) {
  const IbsPolygon *points = &distinct->points;
  const PetscInt links = closed ? n : n - 1;
  PetscInt new_links = 0;
  bool runs_on = false;
  for (PetscInt k = 0; k < links; k++) {
    const PetscInt a = point[k], b = point[(k + 1) % n];
    result->length += ibs_distance(points, a, b);
    if (follow_one_another(distinct, a, b)) {
      result->kept++;
      continue;
    }
    const PetscInt before = closed || k > 0 ? point[(k + n - 1) % n] : a;
    const PetscInt after = closed || k + 2 < n ? point[(k + 2) % n] : b;
    const double turn = fmax(ibs_turn(points, before, a, b), ibs_turn(points, a, b, after));
    if (turn < IBS_SHARP_TURN / 2) {
      result->seams++;
    } else {
      result->kinks++;
    }
    new_links++;
    if (ibs_path_runs_on(points, before, a, b, after)) runs_on = true;
  }
  const bool is_one_run = new_links <= (closed ? 1 : 0); /* one new link closes a loop */
  result->closed &= closed;
  result->contiguous &= is_one_run;
  if (runs_on && !is_one_run) result->mends = true;
}

static Comparison compare(const Distinct *distinct, const IbsChains *traced) {
  Comparison result = {.curves = traced->count, .contiguous = true, .closed = true};
  for (PetscInt c = 0; c < traced->count; c++)
    compare_curve(distinct, traced->first[c + 1] - traced->first[c],
                  traced->point + traced->first[c], traced->closed[c], &result);
  return result;
}

static IbsOrder weigh(const IbsTrail *path, const Comparison *traced, PetscInt count) {
  if (traced->contiguous)
    return traced->closed && traced->curves > path->pieces ? IBS_ORDER_PARTED : IBS_ORDER_KEPT;
  /* Blocks of a slender body may each look like a loop, or make one by long strides. A wing and its
   * flap may be traced as one loop too, but not without kinks. */
  const bool joins = traced->curves < path->pieces && traced->seams >= 2 && traced->kinks <= 2;
  if (path->closed && !path->unclosable)
    return joins || traced->length < 0.9 * path->length ? IBS_ORDER_FOUND : IBS_ORDER_KEPT;
  /* A smooth path with hardly a step of the traced curve goes round it several times, as the time
   * levels of a turning body do. */
  if (!path->zigzag && 4 * traced->kept < count) return IBS_ORDER_LOST;
  const bool is_poor = path->unclosable || (path->zigzag && path->sorted);
  const bool is_bettered = traced->mends || traced->length < path->length;
  return is_poor || is_bettered ? IBS_ORDER_FOUND : IBS_ORDER_KEPT;
}

/* The place in a loop of its rightmost point, the upper of equals; and the step, 1 or n - 1, that
 * goes counter-clockwise. */
static void orient(const IbsPolygon *points, PetscInt n, const PetscInt point[], PetscInt *start,
                   PetscInt *stride) {
  double area = 0;
  for (PetscInt k = 0; k < n; k++) {
    const PetscInt a = point[k], b = point[(k + 1) % n], best = point[*start];
    area += (points->x[a] - points->x[b]) * (points->y[a] + points->y[b] - 2 * points->y[point[0]]);
    if (points->x[a] > points->x[best] ||
        (points->x[a] == points->x[best] && points->y[a] > points->y[best]))
      *start = k;
  }
  *stride = area > 0 ? 1 : n - 1;
}

/* The traced curves, as lists of the file's rows with their repeats. */
static PetscErrorCode list_rows(const Distinct *distinct, const IbsChains *traced, PetscInt rows,
                                IbsChains *curves) {
  PetscInt used = 0;
  PetscCall(ibs_chains_allocate(rows, curves));
  for (PetscInt c = 0; c < traced->count; c++) {
    const PetscInt *point = traced->point + traced->first[c];
    const PetscInt n = traced->first[c + 1] - traced->first[c];
    PetscInt at = 0, stride = 1;
    if (traced->closed[c]) orient(&distinct->points, n, point, &at, &stride);
    for (PetscInt k = 0; k < n; k++, at = (at + stride) % n)
      for (PetscInt row = distinct->row[point[at]]; row >= 0; row = distinct->next[row])
        curves->point[used++] = row;
    curves->closed[c] = traced->closed[c];
    curves->first[++curves->count] = used;
  }
  return 0;
}

static double measure_size(const IbsPolygon *points) {
  double size = 0;
  for (PetscInt k = 1; k < points->count; k++) size = fmax(size, ibs_distance(points, 0, k));
  return size;
}

/* Whether the path is one that nobody would doubt. Loops that zigzag and do not cross are a gear.
 */
static bool is_sound(const IbsTrail *path) {
  if (path->unclosable) return false;
  if (path->closed) return path->zigzag || (path->pieces == 1 && !path->folded);
  return path->pieces == 1 && path->smooth;
}

/* The verdict if the points by themselves make no curve. */
static IbsOrder judge_untraced(const IbsTrail *path) {
  if ((path->zigzag && (path->sorted || path->tangled)) || path->abutting) return IBS_ORDER_LOST;
  return path->unclosable && path->closed ? IBS_ORDER_CROSSED : IBS_ORDER_KEPT;
}

PetscErrorCode ibs_find_order(const IbsPolygon *points, bool open, IbsOrder *verdict,
                              IbsChains *curves) {
  const double size = measure_size(points), tolerance = 1e-10 * size;
  IbsChains traced = {0};
  Distinct distinct;
  IbsTrail path;
  *verdict = IBS_ORDER_KEPT;
  *curves = (IbsChains){0};
  if (points->count < FEWEST_POINTS || !(size > 1e-100 && size < 1e100)) return 0;
  PetscCall(ibs_path_survey(points, tolerance, &path));
  if (is_sound(&path) || (open && !path.tangled)) return 0;
  *verdict = path.overlapping ? IBS_ORDER_CROSSED : judge_untraced(&path);
  if (path.overlapping) return 0;
  PetscCall(merge_repeats(points, tolerance, &distinct));
  /* Blocks share their end points. More repeats than that are a curve that is given twice. */
  if (distinct.points.count >= PetscMax(FEWEST_POINTS, 0.6 * points->count))
    PetscCall(ibs_trace(&distinct.points, &traced));
  if (traced.count) {
    const Comparison comparison = compare(&distinct, &traced);
    *verdict = weigh(&path, &comparison, distinct.points.count);
    PetscCall(list_rows(&distinct, &traced, points->count, curves));
  }
  PetscCall(ibs_chains_destroy(&traced));
  return PetscFree4(distinct.x, distinct.y, distinct.row, distinct.next);
}
