/* Finding two sides of polygons that meet, by Shamos and Hoey's sweep line. A vertical line moves
 * across x, and a tree holds the sides that it cuts, from the lowest to the highest. The first two
 * sides that meet must be neighbours in that order before they do. So it is enough to test a side
 * against its neighbours when it enters the tree, and those against each other when it leaves. */
#include "geometry/body.h"

#include <search.h>

typedef struct {
  double x, y;
} Point;

enum { BELOW, ABOVE };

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

/* By x and then by y, so that a vertical side has a left end too. */
static int compare_points(Point a, Point b) {
  const int by_x = ibs_compare_reals(&a.x, &b.x);
  return by_x ? by_x : ibs_compare_reals(&a.y, &b.y);
}

static Point place_of(const Event *event) {
  return event->leaves ? event->side->right : event->side->left;
}

/* At one place sides enter before any leaves, so that those which only touch are seen together. */
static int compare_events(const void *left, const void *right) {
  const Event *a = left, *b = right;
  const int order = compare_points(place_of(a), place_of(b));
  if (order || a->leaves == b->leaves) return order;
  return a->leaves ? 1 : -1;
}

/* 1 if the point is above the side's line, and -1 if below. The wider type cannot be fused into a
 * multiply-add, which would put a side's own end off its line. */
static int height(const Side *s, Point p) {
  const long double a = ((long double)s->right.x - s->left.x) * ((long double)p.y - s->left.y);
  const long double b = ((long double)s->right.y - s->left.y) * ((long double)p.x - s->left.x);
  if (a == b) return 0;
  return a > b ? 1 : -1;
}

/* Positive if `key` lies above `other`, where the later of the two starts. It also records `other`
 * as the latest side that the search has passed on that hand. */
static int compare_sides(const void *key, const void *other) {
  const Side *a = key, *b = other;
  if (a == b) return 0;
  const int start = compare_points(a->left, b->left);
  const bool a_later = start ? start > 0 : a > b;
  const Side *early = a_later ? b : a, *late = a_later ? a : b;
  int order = height(early, late->left);
  if (!order) order = height(early, late->right);
  if (!order) order = 1;
  if (!a_later) order = -order;
  a->beside[order > 0 ? BELOW : ABOVE] = b;
  return order;
}

static bool meet(const Side *a, const Side *b) {
  if (!a || !b) return false;
  const int b_ends[2] = {height(a, b->left), height(a, b->right)};
  const bool joined = a->polygon == b->polygon && (a->next == b->vertex || b->next == a->vertex);
  if (!b_ends[0] && !b_ends[1]) {
    const int a_start = compare_points(a->left, b->right),
              b_start = compare_points(b->left, a->right);
    /* On one line, joined sides always share an end, and meet only if they fold back. */
    return joined ? a_start < 0 && b_start < 0 : a_start <= 0 && b_start <= 0;
  }
  return !joined && b_ends[0] * b_ends[1] <= 0 && height(b, a->left) * height(b, a->right) <= 0;
}

static void note(const Side *a, const Side *b, IbsCrossing *crossing) {
  if (crossing->found || !meet(a, b)) return;
  const Side *first = a < b ? a : b, *second = a < b ? b : a;
  *crossing = (IbsCrossing){.found = true,
                            .polygon = {first->polygon, second->polygon},
                            .vertex = {first->vertex, second->vertex}};
}

/* For tdestroy(): the tree does not own its sides. */
static void keep(PETSC_UNUSED void *side) {
}

/* The last sides that a search passes on either hand are its neighbours. Returns false if memory
 * runs out. */
static bool sweep(size_t count, const Event *events, IbsCrossing *crossing) {
  void *tree = NULL;
  bool room = true;
  for (const Event *e = events; e < events + count && room && !crossing->found; e++) {
    const Side **beside = e->side->beside;
    if (e->leaves) tdelete(e->side, &tree, compare_sides);
    beside[BELOW] = beside[ABOVE] = NULL;
    (void)tfind(e->side, &tree, compare_sides);
    if (e->leaves) {
      note(beside[BELOW], beside[ABOVE], crossing);
    } else {
      note(e->side, beside[BELOW], crossing);
      note(e->side, beside[ABOVE], crossing);
      room = tsearch(e->side, &tree, compare_sides) != NULL;
    }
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
    for (PetscInt k = 0; k < (p->closed ? p->count : p->count - 1); k++, used++) {
      const PetscInt next = (k + 1) % p->count;
      const Point from = {p->x[k], p->y[k]}, to = {p->x[next], p->y[next]};
      const bool forward = compare_points(from, to) < 0;
      sides[used] = (Side){.left = forward ? from : to,
                           .right = forward ? to : from,
                           .polygon = b,
                           .vertex = k,
                           .next = next,
                           .beside = beside};
      events[2 * used] = (Event){.side = &sides[used], .leaves = false};
      events[2 * used + 1] = (Event){.side = &sides[used], .leaves = true};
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
  for (PetscInt b = 0; b < count; b++) {
    const IbsBodyInfo *info = &bodies[b]->info;
    polygons[b] =
        (IbsPolygon){.count = info->count, .x = info->x, .y = info->y, .closed = info->closed};
  }
  PetscCall(ibs_find_crossing(count, polygons, crossing));
  return PetscFree(polygons);
}
