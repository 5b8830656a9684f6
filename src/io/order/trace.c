/* The points are parted into clusters of neighbours. In each, the rule of Dey and Kumar's NN-crust
 * is tried first: a point is joined to its nearest neighbour, and to the nearest on its other side.
 * That is the curve if every such choice is returned. It fails at a sharp tail, where the loop of
 * least turning is tried. */
#include "io/order/trace.h"

#include "io/order/slender.h"

/* The other side starts short of a right angle, so that the corners of a box are found. */
static const double widest_turn = 0.56 * M_PI;

/* A convex loop turns by 2 pi, and a highly cambered airfoil by 3 pi. A point on the wrong side of
 * a thick body would add about 2 pi. */
static const double most_turning = 3.5 * M_PI;

typedef struct {
  const IbsPolygon *points;
  IbsNeighbours *near;
  IbsLinks *chosen, *links;
  PetscInt *cluster; /* a forest, whose roots stand for the clusters */
  PetscInt *members; /* the points, cluster by cluster */
} Tracer;

static IbsLinks choose(const Tracer *t, PetscInt k) {
  const PetscInt *near = t->near[k].index;
  for (int i = 1; i < IBS_NEIGHBOURS && near[i] >= 0; i++)
    if (ibs_turn(t->points, near[0], k, near[i]) < widest_turn)
      return (IbsLinks){{near[0], near[i]}};
  return (IbsLinks){{near[0], -1}};
}

static bool is_returned(const Tracer *t, PetscInt k, int side) {
  const PetscInt other = t->chosen[k].to[side];
  return other >= 0 && (t->chosen[other].to[0] == k || t->chosen[other].to[1] == k);
}

/* The end of an open curve may choose some far point, which does not return that. */
static bool link_nearest(const Tracer *t, PetscInt count, const PetscInt members[]) {
  PetscInt ends = 0;
  for (PetscInt i = 0; i < count; i++) {
    const PetscInt k = members[i], *to = t->chosen[k].to;
    t->links[k] = t->chosen[k];
    if (!is_returned(t, k, 0)) return false;
    if (is_returned(t, k, 1)) continue;
    if (to[1] >= 0 && ibs_distance(t->points, k, to[1]) < 3 * ibs_distance(t->points, k, to[0]))
      return false;
    t->links[k].to[1] = -1;
    ends++;
  }
  return ends <= 2;
}

static bool is_smooth(const Tracer *t, PetscInt count, const PetscInt members[]) {
  PetscInt sharp = 0;
  for (PetscInt i = 0; i < count; i++) {
    const PetscInt *to = t->links[members[i]].to;
    sharp +=
        to[0] >= 0 && to[1] >= 0 && ibs_turn(t->points, to[0], members[i], to[1]) > IBS_SHARP_TURN;
  }
  return 4 * sharp <= count;
}

static PetscInt find_root(const Tracer *t, PetscInt k) {
  while (t->cluster[k] != k) k = t->cluster[k] = t->cluster[t->cluster[k]];
  return k;
}

static int compare_clusters(const void *left, const void *right, void *cluster) {
  const PetscInt a = ((const PetscInt *)cluster)[*(const PetscInt *)left],
                 b = ((const PetscInt *)cluster)[*(const PetscInt *)right];
  return (a > b) - (a < b);
}

static void gather_clusters(const Tracer *t) {
  const PetscInt n = t->points->count;
  for (PetscInt k = 0; k < n; k++) t->cluster[k] = t->members[k] = k;
  for (PetscInt k = 0; k < n; k++) {
    for (int i = 0; i < IBS_NEIGHBOURS && t->near[k].index[i] >= 0; i++) {
      const PetscInt own = find_root(t, k), other = find_root(t, t->near[k].index[i]);
      t->cluster[PetscMax(own, other)] = PetscMin(own, other);
    }
  }
  for (PetscInt k = 0; k < n; k++) t->cluster[k] = find_root(t, k);
  qsort_r(t->members, (size_t)n, sizeof *t->members, compare_clusters, t->cluster);
}

static PetscErrorCode link_clusters(const Tracer *t, bool *found) {
  const PetscInt n = t->points->count;
  *found = true;
  for (PetscInt first = 0, end = 0; first < n && *found; first = end) {
    const PetscInt *members = t->members + first;
    double turning;
    while (end < n && t->cluster[t->members[end]] == t->cluster[*members]) end++;
    if (link_nearest(t, end - first, members) && is_smooth(t, end - first, members)) continue;
    PetscCall(ibs_slender_link(t->points, end - first, members, t->links, &turning));
    *found = turning < most_turning && is_smooth(t, end - first, members);
  }
  return 0;
}

static PetscErrorCode check_crossing(const IbsPolygon *points, IbsChains *c) {
  IbsCrossing crossing;
  IbsPolygon *polygons;
  double *x, *y;
  PetscCall(PetscMalloc3(c->count, &polygons, points->count, &x, points->count, &y));
  for (PetscInt k = 0; k < points->count; k++) {
    x[k] = points->x[c->point[k]];
    y[k] = points->y[c->point[k]];
  }
  for (PetscInt i = 0; i < c->count; i++)
    polygons[i] = (IbsPolygon){.count = c->first[i + 1] - c->first[i],
                               .x = x + c->first[i],
                               .y = y + c->first[i],
                               .closed = c->closed[i]};
  PetscCall(ibs_find_crossing(c->count, polygons, &crossing));
  if (crossing.found) c->count = 0;
  return PetscFree3(polygons, x, y);
}

PetscErrorCode ibs_trace(const IbsPolygon *points, IbsChains *curves) {
  const PetscInt n = points->count;
  Tracer t = {.points = points};
  bool found;
  *curves = (IbsChains){0};
  PetscCall(PetscMalloc5(n, &t.near, n, &t.chosen, n, &t.links, n, &t.cluster, n, &t.members));
  PetscCall(ibs_find_neighbours(points, t.near));
  for (PetscInt k = 0; k < n; k++) t.chosen[k] = choose(&t, k);
  gather_clusters(&t);
  PetscCall(link_clusters(&t, &found));
  if (found) PetscCall(ibs_chains_follow(n, t.links, curves));
  if (found) PetscCall(check_crossing(points, curves));
  return PetscFree5(t.near, t.chosen, t.links, t.cluster, t.members);
}
