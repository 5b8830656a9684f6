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

/* The nearest neighbour of point k, and the nearest on its other side. */
static IbsLinks choose(const Tracer *tracer, PetscInt k) {
  const PetscInt *near = tracer->near[k].index;
  for (int i = 1; i < IBS_NEIGHBOURS && near[i] >= 0; i++)
    if (ibs_turn(tracer->points, near[0], k, near[i]) < widest_turn)
      return (IbsLinks){{near[0], near[i]}};
  return (IbsLinks){{near[0], -1}};
}

static bool is_returned(const Tracer *tracer, PetscInt k, int side) {
  const PetscInt other = tracer->chosen[k].to[side];
  return other >= 0 && (tracer->chosen[other].to[0] == k || tracer->chosen[other].to[1] == k);
}

/* The end of an open curve may choose some far point, which does not return that. */
static bool link_nearest(const Tracer *tracer, PetscInt count, const PetscInt members[]) {
  PetscInt ends = 0;
  for (PetscInt i = 0; i < count; i++) {
    const PetscInt k = members[i], *to = tracer->chosen[k].to;
    tracer->links[k] = tracer->chosen[k];
    if (!is_returned(tracer, k, 0)) return false;
    if (is_returned(tracer, k, 1)) continue;
    if (to[1] >= 0 &&
        ibs_distance(tracer->points, k, to[1]) < 3 * ibs_distance(tracer->points, k, to[0]))
      return false;
    tracer->links[k].to[1] = -1;
    ends++;
  }
  return ends <= 2;
}

static bool is_smooth(const Tracer *tracer, PetscInt count, const PetscInt members[]) {
  PetscInt sharp = 0;
  for (PetscInt i = 0; i < count; i++) {
    const PetscInt *to = tracer->links[members[i]].to;
    if (to[0] < 0 || to[1] < 0) continue;
    if (ibs_turn(tracer->points, to[0], members[i], to[1]) > IBS_SHARP_TURN) sharp++;
  }
  return 4 * sharp <= count;
}

/* Halves the way to the root as it goes, for the searches to come. */
static PetscInt find_root(const Tracer *tracer, PetscInt k) {
  PetscInt *parent = tracer->cluster;
  while (parent[k] != k) {
    parent[k] = parent[parent[k]];
    k = parent[k];
  }
  return k;
}

static int compare_clusters(const void *left, const void *right, void *cluster) {
  const PetscInt a = ((const PetscInt *)cluster)[*(const PetscInt *)left],
                 b = ((const PetscInt *)cluster)[*(const PetscInt *)right];
  return (a > b) - (a < b);
}

static void gather_clusters(const Tracer *tracer) {
  const PetscInt n = tracer->points->count;
  for (PetscInt k = 0; k < n; k++) tracer->cluster[k] = tracer->members[k] = k;
  for (PetscInt k = 0; k < n; k++) {
    for (int i = 0; i < IBS_NEIGHBOURS && tracer->near[k].index[i] >= 0; i++) {
      const PetscInt own = find_root(tracer, k),
                     other = find_root(tracer, tracer->near[k].index[i]);
      tracer->cluster[PetscMax(own, other)] = PetscMin(own, other);
    }
  }
  for (PetscInt k = 0; k < n; k++) tracer->cluster[k] = find_root(tracer, k);
  qsort_r(tracer->members, (size_t)n, sizeof *tracer->members, compare_clusters, tracer->cluster);
}

static PetscErrorCode link_clusters(const Tracer *tracer, bool *found) {
  const PetscInt n = tracer->points->count;
  *found = true;
  for (PetscInt first = 0, end = 0; first < n && *found; first = end) {
    const PetscInt *members = tracer->members + first;
    double turning;
    while (end < n && tracer->cluster[tracer->members[end]] == tracer->cluster[*members]) end++;
    if (link_nearest(tracer, end - first, members) && is_smooth(tracer, end - first, members))
      continue;
    PetscCall(ibs_slender_link(tracer->points, end - first, members, tracer->links, &turning));
    *found = turning < most_turning && is_smooth(tracer, end - first, members);
  }
  return 0;
}

/* Leaves no curves if any of them cross. */
static PetscErrorCode check_crossing(const IbsPolygon *points, IbsChains *chains) {
  IbsCrossing crossing;
  IbsPolygon *polygons;
  double *x, *y;
  PetscCall(PetscMalloc3(chains->count, &polygons, points->count, &x, points->count, &y));
  for (PetscInt k = 0; k < points->count; k++) {
    x[k] = points->x[chains->point[k]];
    y[k] = points->y[chains->point[k]];
  }
  for (PetscInt i = 0; i < chains->count; i++)
    polygons[i] = (IbsPolygon){.count = chains->first[i + 1] - chains->first[i],
                               .x = x + chains->first[i],
                               .y = y + chains->first[i],
                               .closed = chains->closed[i]};
  PetscCall(ibs_find_crossing(chains->count, polygons, &crossing));
  if (crossing.found) chains->count = 0;
  return PetscFree3(polygons, x, y);
}

PetscErrorCode ibs_trace(const IbsPolygon *points, IbsChains *curves) {
  const PetscInt n = points->count;
  Tracer tracer = {.points = points};
  bool found;
  *curves = (IbsChains){0};
  PetscCall(PetscMalloc5(n, &tracer.near, n, &tracer.chosen, n, &tracer.links, n, &tracer.cluster,
                         n, &tracer.members));
  PetscCall(ibs_find_neighbours(points, tracer.near));
  for (PetscInt k = 0; k < n; k++) tracer.chosen[k] = choose(&tracer, k);
  gather_clusters(&tracer);
  PetscCall(link_clusters(&tracer, &found));
  if (found) PetscCall(ibs_chains_follow(n, tracer.links, curves));
  if (found) PetscCall(check_crossing(points, curves));
  return PetscFree5(tracer.near, tracer.chosen, tracer.links, tracer.cluster, tracer.members);
}
