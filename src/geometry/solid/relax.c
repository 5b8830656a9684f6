/* Even points on a mesh, by Lloyd's method: each point moves to the centroid of its cell, and back
 * onto the mesh, again and again. That evens out neighbours quickly but distant regions slowly, so
 * the points start with the right density everywhere. */
#include "geometry/solid/solid.h"
#include "geometry/solid/voronoi.h"

enum { CANDIDATES = 16 }; /* for each starting point */

/* Steps that overshoot the centroid settle sooner, and a few plain ones then centre the points. */
enum { LONG_STEPS = 24, PLAIN_STEPS = 3 };
static const double overshoot = 1.8;

/* The triangles as the nodes of a tree, whose order keeps near ones together. */
static PetscErrorCode order_triangles(const IbsMesh *mesh, IbsTree *order) {
  double(*centre)[3];
  PetscCall(PetscCalloc1(mesh->triangles, &centre));
  for (PetscInt t = 0; t < mesh->triangles; t++)
    for (int c = 0; c < 3; c++) ibs_add_scaled(centre[t], 1.0 / 3, ibs_mesh_corner(mesh, t, c));
  PetscCall(ibs_tree_create_packed(mesh->triangles, centre[0], order));
  return PetscFree(centre);
}

/* The k-th point of a sequence that covers any triangle evenly. Its steps are powers of the plastic
 * number, which is to the plane what the golden ratio is to the line. */
static void scatter(const IbsMesh *mesh, PetscInt t, PetscInt k, double point[3]) {
  const double plastic = 1.324717957244746;
  const double a = fmod(0.5 + k / plastic, 1), b = fmod(0.5 + k / (plastic * plastic), 1);
  const bool folded = a + b > 1; /* the far half of the parallelogram goes onto the near one */
  const double weight[3] = {fabs(1 - a - b), folded ? 1 - a : a, folded ? 1 - b : b};
  ibs_copy((const double[3]){0}, point);
  for (int c = 0; c < 3; c++) ibs_add_scaled(point, weight[c], ibs_mesh_corner(mesh, t, c));
}

/* Candidates are put at even steps of area. Then one is taken from each run of near ones. */
static PetscErrorCode start(const IbsMesh *mesh, PetscInt count, IbsSite sites[]) {
  const PetscInt total = CANDIDATES * count;
  const double step = ibs_mesh_area(mesh) / total;
  double(*candidate)[3], passed = 0, normal[3];
  PetscInt *triangle, t = 0;
  IbsTree order;
  PetscCall(PetscMalloc2(total, &candidate, total, &triangle));
  PetscCall(order_triangles(mesh, &order));
  for (PetscInt k = 0, next = 0; k < total; k++) {
    while (passed < (k + 0.5) * step && next < mesh->triangles) {
      t = order.nodes[next++].index;
      passed += ibs_mesh_facet(mesh, t, normal);
    }
    triangle[k] = t;
    scatter(mesh, t, k, candidate[k]);
  }
  PetscCall(ibs_tree_destroy(&order));
  PetscCall(ibs_tree_create_packed(total, candidate[0], &order));
  for (PetscInt k = 0; k < count; k++) {
    const IbsTreeNode *chosen = &order.nodes[CANDIDATES * k + CANDIDATES / 2];
    sites[k] = (IbsSite){.triangle = triangle[chosen->index]};
    ibs_copy(chosen->point, sites[k].point);
  }
  PetscCall(ibs_tree_destroy(&order));
  return PetscFree2(candidate, triangle);
}

/* Finds the point of a triangle that is nearest to `target`, and returns its squared distance. It
 * is the foot on the triangle's plane, unless that lies outside a side. */
static double approach(const IbsMesh *mesh, PetscInt t, const double target[3], double nearest[3]) {
  double normal[3], arm[3], least = INFINITY;
  ibs_mesh_facet(mesh, t, normal);
  for (int c = 0; c < 3; c++) {
    const double *from = ibs_mesh_corner(mesh, t, c);
    double side[3], inward[3], on_side[3];
    ibs_subtract(target, from, arm);
    ibs_subtract(ibs_mesh_corner(mesh, t, (c + 1) % 3), from, side);
    ibs_cross(normal, side, inward);
    if (ibs_dot(arm, inward) >= 0) continue;
    const double along = ibs_dot(arm, side) / ibs_dot(side, side);
    ibs_copy(from, on_side);
    ibs_add_scaled(on_side, PetscClipInterval(along, 0, 1), side);
    if (ibs_squared_distance(on_side, target) >= least) continue;
    least = ibs_squared_distance(on_side, target);
    ibs_copy(on_side, nearest);
  }
  if (least < INFINITY) return least;
  const double height = ibs_dot(arm, normal);
  ibs_copy(target, nearest);
  ibs_add_scaled(nearest, -height, normal);
  return height * height;
}

typedef struct {
  double point[3];
  double miss; /* the squared distance from there to the nearest place yet found on the mesh */
} Target;

/* Moves each site `stride` of the way to its centroid, and onto the triangles of its cell. */
static void move(const IbsVoronoi *v, double stride, Target targets[], IbsSite sites[]) {
  for (PetscInt k = 0; k < v->count; k++) {
    const IbsCell *cell = &v->cell[k];
    ibs_copy(sites[k].point, targets[k].point);
    if (cell->area > 0) ibs_add_scaled(targets[k].point, stride / cell->area, cell->moment);
    targets[k].miss = INFINITY;
  }
  for (const IbsOverlap *o = v->overlap; o < v->overlap + v->overlaps; o++) {
    Target *target = &targets[o->cell];
    double nearest[3] = {0};
    const double miss = approach(v->mesh, o->triangle, target->point, nearest);
    if (miss >= target->miss) continue;
    target->miss = miss;
    ibs_copy(nearest, sites[o->cell].point);
    sites[o->cell].triangle = o->triangle;
  }
}

static PetscErrorCode find_cells(const IbsSite sites[], IbsVoronoi *voronoi) {
  for (PetscInt k = 0; k < voronoi->count; k++) ibs_copy(sites[k].point, voronoi->point[k]);
  return ibs_voronoi_update(voronoi);
}

PetscErrorCode ibs_mesh_sample(const IbsMesh *mesh, PetscInt count, IbsSite sites[]) {
  IbsVoronoi voronoi;
  Target *targets;
  PetscCall(start(mesh, count, sites));
  PetscCall(ibs_voronoi_create(mesh, count, &voronoi));
  PetscCall(PetscMalloc1(count, &targets));
  PetscCall(find_cells(sites, &voronoi));
  for (int step = 0; step < LONG_STEPS + PLAIN_STEPS; step++) {
    move(&voronoi, step < LONG_STEPS ? overshoot : 1, targets, sites);
    PetscCall(find_cells(sites, &voronoi));
  }
  for (PetscInt k = 0; k < count; k++) {
    sites[k].area = voronoi.cell[k].area;
    ibs_mesh_facet(mesh, sites[k].triangle, sites[k].normal);
  }
  PetscCall(PetscFree(targets));
  return ibs_voronoi_destroy(&voronoi);
}
