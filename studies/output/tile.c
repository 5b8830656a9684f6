#include "output/tile.h"

/* Until the end, a tile's corners and its neighbours are measured from its own point. */
typedef struct {
  Triple step, normal;
} Neighbour;

/* Keeps the part where dot(direction, x) <= limit. A convex polygon gains one corner at most. */
static void cut(Tile *tile, Triple direction, double limit) {
  double excess[MOST_CORNERS];
  bool is_cut = false;
  for (int i = 0; i < tile->count; i++) {
    excess[i] = dot(direction, tile->corner[i]) - limit;
    is_cut |= excess[i] > 0;
  }
  if (!is_cut) return;
  const Tile whole = *tile;
  tile->count = 0;
  for (int i = 0; i < whole.count; i++) {
    const int next = (i + 1) % whole.count;
    if (excess[i] <= 0 && tile->count < MOST_CORNERS) tile->corner[tile->count++] = whole.corner[i];
    if (excess[i] * excess[next] < 0 && tile->count < MOST_CORNERS)
      tile->corner[tile->count++] =
          between(whole.corner[i], whole.corner[next], excess[i] / (excess[i] - excess[next]));
  }
}

static double area_of(const Tile *tile) {
  double twice = 0;
  for (int i = 0; i < tile->count; i++)
    twice += dot(tile->normal, cross(tile->corner[i], tile->corner[(i + 1) % tile->count]));
  return twice / 2;
}

static double reach_of(const Tile *tile) {
  double squared = 0;
  for (int i = 0; i < tile->count; i++)
    squared = fmax(squared, dot(tile->corner[i], tile->corner[i]));
  return sqrt(squared);
}

static Tile make_disc(Triple normal, double radius) {
  const Triple u = unit(cross(normal, fabs(normal.x) < 0.5 ? (Triple){.x = 1} : (Triple){.y = 1}));
  const Triple v = cross(normal, u);
  Tile tile = {.count = DISC_CORNERS, .normal = normal};
  for (int i = 0; i < DISC_CORNERS; i++) {
    const double angle = 2 * M_PI * i / DISC_CORNERS;
    tile.corner[i] =
        step_from(step_from((Triple){0}, radius * cos(angle), u), radius * sin(angle), v);
  }
  return tile;
}

static bool is_across_edge(const Tile *tile, const Neighbour *q) {
  return dot(tile->normal, q->normal) < SHARP_COSINE;
}

/* One that lies more above or below the point than beside it is on another sheet. */
static bool is_beside(const Tile *tile, const Neighbour *q) {
  return !is_across_edge(tile, q) &&
         fabs(dot(tile->normal, q->step)) < SHARP_COSINE * length_of(q->step);
}

/* A sharp edge is where a neighbour's plane meets the tile's. Of each face beyond, only the nearest
 * point is heeded, and only if it lies by the tile: the plane may run on where the face does not.
 */
static void stop_at_edges(Tile *tile, int count, const Neighbour near[], double spacing) {
  for (int i = 0; i < count; i++) {
    const Neighbour *q = &near[i];
    bool is_heeded = is_across_edge(tile, q) && length_of(q->step) < 2 * spacing;
    for (int j = 0; j < i && is_heeded; j++)
      is_heeded = !is_across_edge(tile, &near[j]) || dot(near[j].normal, q->normal) < SHARP_COSINE;
    if (!is_heeded) continue;

    /* The point's own side is kept. For a point on the edge, that is where its face's points lie.
     */
    const double height = dot(q->normal, q->step);
    double inward = -height;
    for (int j = 0; j < count && fabs(height) < 0.1 * spacing; j++)
      if (is_beside(tile, &near[j])) inward += dot(q->normal, near[j].step);
    const double side = inward < 0 ? 1 : -1;
    cut(tile, step_from((Triple){0}, side, q->normal), side * height);
  }
}

/* Where no neighbour has stopped it, a tile reaches as far outward as it does inward. It is then
 * cut back to the area that its point stands for, since a point may lie on the rim itself. */
static void stop_at_rim(Tile *tile, int count, const Neighbour near[], double radius, double area) {
  Triple outward = {0};
  for (int i = 0; i < tile->count; i++)
    if (length_of(tile->corner[i]) > 0.9 * radius) outward = step_from(outward, 1, tile->corner[i]);
  if (length_of(outward) < 0.1 * radius) { /* it is open on every side, or on opposite ones */
    const double factor = fmin(1, sqrt(area / area_of(tile)));
    for (int i = 0; i < tile->count; i++)
      tile->corner[i] = between((Triple){0}, tile->corner[i], factor);
    return;
  }
  outward = unit(outward);
  for (int i = 0; i < count; i++) {
    const Triple mirrored = minus((Triple){0}, near[i].step);
    if (is_beside(tile, &near[i]) && dot(outward, unit(mirrored)) > 0.6)
      cut(tile, mirrored, 0.5 * dot(mirrored, mirrored));
  }
  double low = 0, high = radius;
  for (int halving = 0; halving < 12; halving++) {
    Tile trial = *tile;
    cut(&trial, outward, (low + high) / 2);
    *(area_of(&trial) < area ? &low : &high) = (low + high) / 2;
  }
  cut(tile, outward, high);
}

/* Mirrored in the plane halfway to a neighbour, a normal becomes about the neighbour's own, on the
 * same side of the surface. That holds round a curve, over an edge and through a thin wall. */
static void turn_alike(Triple normal, Neighbour *q) {
  const Triple along = unit(q->step);
  if (dot(q->normal, step_from(normal, -2 * dot(normal, along), along)) < 0)
    q->normal = minus((Triple){0}, q->normal);
}

/* Returns how many there are, without any at the point's own place. */
static int gather_neighbours(const Tiling *tiling, PetscInt k, Neighbour near[]) {
  int count = 0;
  for (PetscInt i = 0; i < tiling->nearest; i++) {
    const PetscInt other = tiling->neighbour[(size_t)k * tiling->nearest + i];
    near[count].step = minus(triple_at(tiling->position, other), triple_at(tiling->position, k));
    if (length_of(near[count].step) == 0) continue;
    near[count].normal = unit(triple_at(tiling->normal, other));
    if (!tiling->oriented) turn_alike(unit(triple_at(tiling->normal, k)), &near[count]);
    count++;
  }
  return count;
}

Tile tile_around(const Tiling *tiling, PetscInt k) {
  Neighbour near[MOST_NEAREST];
  const int count = gather_neighbours(tiling, k, near);
  const Triple point = triple_at(tiling->position, k);
  const Triple normal = unit(triple_at(tiling->normal, k));

  /* On an even lattice the twentieth neighbour is about 2.4 spacings away. */
  const double farthest = count ? length_of(near[count - 1].step) : 0;
  const double spacing = fmax(sqrt(tiling->area[k]), farthest / 3), radius = 1.8 * spacing;
  Tile tile = make_disc(normal, radius);
  for (int i = 0; i < count; i++)
    if (is_beside(&tile, &near[i]))
      cut(&tile, near[i].step, (0.5 + tiling->overlap) * dot(near[i].step, near[i].step));
  stop_at_edges(&tile, count, near, spacing);
  if (reach_of(&tile) > 0.9 * radius)
    stop_at_rim(&tile, count, near, radius, tiling->area[k] * (1 + 3 * tiling->overlap));
  for (int i = 0; i < tile.count; i++) tile.corner[i] = step_from(point, 1, tile.corner[i]);
  return tile;
}
