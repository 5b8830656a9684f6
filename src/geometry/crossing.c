/* Shamos and Hoey's sweep. Sides are kept in their order along a line that moves across x, and the
 * first two that meet are neighbours in that order before they do. */
#include "geometry/body.h"

#include <search.h>

typedef struct {
  double x, y;
} Point;

typedef struct Side Side;
struct Side {
  Point left, right;
  PetscInt polygon, vertex, next; /* `next` is the vertex at its other end */
  const Side **beside;            /* where a search leaves the sides below and above it */
};

typedef struct {
  Side *side;
  bool leaves;
} Event;

static int compare_points(Point a, Point b) {
  return a.x != b.x ? (a.x > b.x) - (a.x < b.x) : (a.y > b.y) - (a.y < b.y);
}

static int compare_events(const void *left, const void *right) {
  const Event *a = left, *b = right;
  const int order = compare_points(a->leaves ? a->side->right : a->side->left,
                                   b->leaves ? b->side->right : b->side->left);
  return order ? order : a->leaves - b->leaves;
}

/* 1 if the point is above the side's line, and -1 if below. The wider type cannot be fused into a
 * multiply-add, which would put a side's own end off its line. */
static int height(const Side *s, Point p) {
  const long double a = ((long double)s->right.x - s->left.x) * ((long double)p.y - s->left.y);
  const long double b = ((long double)s->right.y - s->left.y) * ((long double)p.x - s->left.x);
  return (a > b) - (a < b);
}

static int compare_sides(const void *key, const void *other) {
  const Side *a = key, *b = other;
  if (a == b) return 0;
  const int start = compare_points(a->left, b->left);
  const bool a_later = start ? start > 0 : a > b;
  const Side *early = a_later ? b : a, *late = a_later ? a : b;
  int order = height(early, late->left);
  if (!order) order = height(early, late->right);
  order = (order ? order : 1) * (a_later ? 1 : -1);
  a->beside[order < 0] = b;
  return order;
}

static bool meet(const Side *a, const Side *b) {
  if (!a || !b) return false;
  const int b_ends[2] = {height(a, b->left), height(a, b->right)};
  const bool joined = a->polygon == b->polygon && (a->next == b->vertex || b->next == a->vertex);
  if (!b_ends[0] && !b_ends[1]) /* on one line, joined sides meet only if they fold back */
    return compare_points(a->left, b->right) < !joined &&
           compare_points(b->left, a->right) < !joined;
  return !joined && b_ends[0] * b_ends[1] <= 0 && height(b, a->left) * height(b, a->right) <= 0;
}

static void note(const Side *a, const Side *b, IbsCrossing *crossing) {
  if (crossing->found || !meet(a, b)) return;
  const Side *first = a < b ? a : b, *second = a < b ? b : a;
  *crossing =
      (IbsCrossing){true, {first->polygon, second->polygon}, {first->vertex, second->vertex}};
}

static void keep(PETSC_UNUSED void *side) {
}

/* The last sides that a search passes on either hand are its neighbours. */
static bool sweep(size_t count, const Event *events, IbsCrossing *crossing) {
  void *tree = NULL;
  bool room = true;
  for (const Event *e = events; e < events + count && room && !crossing->found; e++) {
    const Side **beside = e->side->beside;
    if (e->leaves) tdelete(e->side, &tree, compare_sides);
    beside[0] = beside[1] = NULL;
    (void)tfind(e->side, &tree, compare_sides);
    if (e->leaves) note(beside[0], beside[1], crossing);
    for (int i = 0; i < 2 && !e->leaves; i++) note(e->side, beside[i], crossing);
    if (!e->leaves) room = tsearch(e->side, &tree, compare_sides) != NULL;
  }
  tdestroy(tree, keep);
  return room;
}

PetscErrorCode ibs_find_crossing(PetscInt count, const IbsPolygon polygons[],
                                 IbsCrossing *crossing) {
  const Side *beside[2];
  size_t total = 0, used = 0;
  Side *sides;
  Event *events;
  for (PetscInt b = 0; b < count; b++) total += (size_t)polygons[b].count;
  PetscCall(PetscMalloc2(total + 1, &sides, 2 * total + 1, &events));
  for (PetscInt b = 0; b < count; b++) {
    const IbsPolygon *p = &polygons[b];
    for (PetscInt k = 0; k < p->count - !p->closed; k++, used++) {
      const PetscInt next = (k + 1) % p->count;
      const Point from = {p->x[k], p->y[k]}, to = {p->x[next], p->y[next]};
      const bool forward = compare_points(from, to) < 0;
      sides[used] = (Side){forward ? from : to, forward ? to : from, b, k, next, beside};
      for (size_t end = 0; end < 2; end++) events[2 * used + end] = (Event){&sides[used], end};
    }
  }
  qsort(events, 2 * used, sizeof *events, compare_events);
  *crossing = (IbsCrossing){0};
  PetscCheck(sweep(2 * used, events, crossing), PETSC_COMM_SELF, PETSC_ERR_MEM,
             "out of memory for an outline");
  return PetscFree2(sides, events);
}

PetscErrorCode ibs_bodies_find_crossing(PetscInt count, const IbsBody bodies[],
                                        IbsCrossing *crossing) {
  IbsPolygon *polygons;
  PetscCall(PetscMalloc1(count, &polygons));
  for (PetscInt b = 0; b < count; b++)
    polygons[b] = (IbsPolygon){bodies[b]->info.count, bodies[b]->info.x, bodies[b]->info.y,
                               bodies[b]->info.closed};
  PetscCall(ibs_find_crossing(count, polygons, crossing));
  return PetscFree(polygons);
}
