/* Finite volumes on Voronoi's cells. Each point lays its neighbours flat in its tangent plane, and
 * finds the cell that is nearer to it than to them. A side of that cell links it to one neighbour,
 * with the side's length over their distance as the weight, which on a flat sheet is the cotangent
 * weight of Delaunay's triangles. A link takes the mean of the weights that its two ends find. */
#include "operators/links.h"

#include "base/share.h"
#include "geometry/solid/tree.h"
#include "geometry/solid/vector.h"

enum { NEAREST = 32, RIM_SIDES = 12, MOST_SIDES = NEAREST + RIM_SIDES + 4, NO_POINT = -1 };

/* A convex polygon about the origin. Each side runs from its corner to the next one's. */
typedef struct {
  int count;
  struct Side {
    double corner[2];
    PetscInt beyond; /* the neighbour across it, or NO_POINT */
  } side[MOST_SIDES];
} Cell;

/* Cuts off what lies farther than `distance` along a unit direction. */
static void clip(Cell *cell, const double direction[2], double distance, PetscInt beyond) {
  Cell kept = {.count = 0};
  for (int i = 0; i < cell->count && kept.count + 2 <= MOST_SIDES; i++) {
    const struct Side *side = &cell->side[i];
    const double *a = side->corner, *b = cell->side[(i + 1) % cell->count].corner;
    const double past_a = a[0] * direction[0] + a[1] * direction[1] - distance;
    const double past_b = b[0] * direction[0] + b[1] * direction[1] - distance;
    if (past_a <= 0) kept.side[kept.count++] = *side;
    if ((past_a <= 0) == (past_b <= 0)) continue;
    const double t = past_a / (past_a - past_b);
    kept.side[kept.count++] =
        (struct Side){.corner = {a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])},
                      .beyond = past_a <= 0 ? beyond : side->beyond};
  }
  *cell = kept;
}

static double area_of(const Cell *cell) {
  double twice = 0;
  for (int i = 0; i < cell->count; i++) {
    const double *a = cell->side[i].corner, *b = cell->side[(i + 1) % cell->count].corner;
    twice += a[0] * b[1] - a[1] * b[0];
  }
  return twice / 2;
}

/* A cell that its neighbours leave open, or that has over twice its point's area, has spilled over
 * a rim. A shrinking polygon draws it back. That rounds its corners, so it is left a quarter too
 * large, to keep its sides whole. */
static void keep_within_rim(Cell *cell, double radius, double area) {
  bool spills = area_of(cell) > 2 * area;
  for (int i = 0; i < cell->count; i++) spills |= cell->side[i].beyond == NO_POINT;
  while (spills && area_of(cell) > 1.25 * area) {
    radius *= 0.95;
    for (int i = 0; i < RIM_SIDES; i++) {
      const double angle = 2 * M_PI * i / RIM_SIDES;
      clip(cell, (const double[]){cos(angle), sin(angle)}, radius, NO_POINT);
    }
  }
}

/* Without normals, `normal` is left as it is. */
static void get_point(const IbsPoints *points, PetscInt k, double place[3], double normal[3]) {
  ibs_copy((const double[]){points->x[k], points->y[k], points->z[k]}, place);
  if (points->nx) ibs_copy((const double[]){points->nx[k], points->ny[k], points->nz[k]}, normal);
}

/* The sum of the normals of the planes through a place and two of its neighbours, turned alike. */
static void fit_normal(const IbsPoints *points, PetscInt first, const double place[3], int count,
                       const IbsNeighbour nearest[], double normal[3]) {
  double chord[NEAREST][3], plane[3];
  ibs_copy((const double[]){0, 0, 0}, normal);
  for (int i = 0; i < count; i++) {
    get_point(points, first + nearest[i].index, chord[i], NULL);
    ibs_add_scaled(chord[i], -1, place);
    for (int j = 0; j < i; j++) {
      const double lengths = nearest[i].squared_distance * nearest[j].squared_distance;
      ibs_cross(chord[i], chord[j], plane);
      if (lengths > 0)
        ibs_add_scaled(normal, (ibs_dot(plane, normal) < 0 ? -1 : 1) / lengths, plane);
    }
  }
  if (ibs_normalize(normal) == 0) normal[2] = 1;
}

/* Two points are on different faces of a thin body if their normals are over 120 degrees apart, and
 * on stacked sheets if the unit chord between them climbs from the back of one to the other's. */
static bool share_a_face(const double chord[3], const double normal[3], const double other[3]) {
  const double rise = ibs_dot(chord, normal), other_rise = ibs_dot(chord, other), steep = 0.5;
  const bool stacked = fmin(rise, other_rise) > steep || fmax(rise, other_rise) < -steep;
  return ibs_dot(normal, other) > -0.5 && !stacked;
}

/* The cell of point k, among those of its body. The tree counts them from `first`. */
static void find_cell(const IbsPoints *points, const IbsTree *tree, PetscInt first, PetscInt k,
                      Cell *cell) {
  IbsNeighbour nearest[NEAREST];
  double place[3], normal[3], tangent[2][3];
  get_point(points, k, place, normal);
  const int count = ibs_tree_nearest(tree, place, NEAREST, nearest);
  if (!points->nx) fit_normal(points, first, place, count, nearest, normal);
  ibs_tangents(normal, tangent);
  const double reach = sqrt(nearest[count - 1].squared_distance);
  *cell = (Cell){.count = 4,
                 .side = {{{-reach, -reach}, NO_POINT},
                          {{reach, -reach}, NO_POINT},
                          {{reach, reach}, NO_POINT},
                          {{-reach, reach}, NO_POINT}}};
  for (int i = 0; i < count; i++) {
    const PetscInt neighbour = first + nearest[i].index;
    double chord[3], other[3] = {normal[0], normal[1], normal[2]};
    get_point(points, neighbour, chord, other);
    ibs_add_scaled(chord, -1, place);
    const double distance = ibs_normalize(chord);
    const double u = ibs_dot(chord, tangent[0]), v = ibs_dot(chord, tangent[1]), flat = hypot(u, v);
    if (flat > 0 && share_a_face(chord, normal, other))
      clip(cell, (const double[]){u / flat, v / flat}, distance / 2, neighbour);
  }
  keep_within_rim(cell, reach, points->ds[k]);
}

/* Lists the halves of the links that point k finds. A side of a millionth is where four cells meet.
 */
static void add_halves(const IbsPoints *points, PetscInt k, const Cell *cell, IbsLinks *links) {
  for (int i = 0; i < cell->count; i++) {
    const PetscInt other = cell->side[i].beyond;
    if (other == NO_POINT) continue;
    const double *a = cell->side[i].corner, *b = cell->side[(i + 1) % cell->count].corner;
    const double chord[3] = {points->x[other] - points->x[k], points->y[other] - points->y[k],
                             points->z[other] - points->z[k]};
    const double weight = hypot(b[0] - a[0], b[1] - a[1]) / ibs_norm(chord);
    if (weight > 1e-6)
      links->link[links->count++] =
          (IbsLink){.from = PetscMin(k, other), .to = PetscMax(k, other), .weight = weight / 2};
  }
}

static int compare_ends(const void *first, const void *second) {
  const IbsLink *a = first, *b = second;
  return a->from != b->from ? (a->from > b->from) - (a->from < b->from)
                            : (a->to > b->to) - (a->to < b->to);
}

static void join_halves(IbsLinks *links) {
  IbsLink *link = links->link;
  PetscInt joined = 0;
  qsort(link, (size_t)links->count, sizeof *link, compare_ends);
  for (PetscInt i = 0; i < links->count; i++) {
    if (joined > 0 && compare_ends(&link[joined - 1], &link[i]) == 0)
      link[joined - 1].weight += link[i].weight;
    else
      link[joined++] = link[i];
  }
  links->count = joined;
}

static PetscErrorCode find_links(const IbsPoints *points, IbsLinks *links) {
  PetscCall(PetscMalloc1((size_t)MOST_SIDES * points->count, &links->link));
  for (PetscInt b = 0; b < points->bodies; b++) {
    const PetscInt first = points->first[b], end = points->first[b + 1];
    IbsTree tree;
    PetscCall(ibs_tree_create(
        end - first, (const double *[]){points->x + first, points->y + first, points->z + first}, 1,
        &tree));
    for (PetscInt k = first; k < end; k++) {
      Cell cell;
      find_cell(points, &tree, first, k, &cell);
      add_halves(points, k, &cell, links);
    }
    PetscCall(ibs_tree_destroy(&tree));
  }
  join_halves(links);
  return 0;
}

PetscErrorCode ibs_links_create(MPI_Comm comm, const IbsPoints *points, IbsLinks *links) {
  *links = (IbsLinks){0};
  PetscCall(IBS_ON_FIRST_RANK(comm, find_links(points, links)));
  PetscCall(IBS_SHARE(comm, &links->count, 1));
  if (!links->link) PetscCall(PetscMalloc1(links->count, &links->link));
  return IBS_SHARE(comm, links->link, links->count);
}

/* Each point leads to an earlier one of its part, and the part's first point leads to itself. */
static PetscInt find_first(PetscInt leads_to[], PetscInt k) {
  for (; leads_to[k] != k; k = leads_to[k]) leads_to[k] = leads_to[leads_to[k]];
  return k;
}

PetscInt ibs_links_find_parts(const IbsLinks *links, PetscInt points, PetscInt part[]) {
  PetscInt parts = 0;
  for (PetscInt k = 0; k < points; k++) part[k] = k;
  for (PetscInt i = 0; i < links->count; i++) {
    const PetscInt a = find_first(part, links->link[i].from);
    const PetscInt b = find_first(part, links->link[i].to);
    part[PetscMax(a, b)] = PetscMin(a, b);
  }
  for (PetscInt k = 0; k < points; k++) part[k] = part[k] == k ? parts++ : part[part[k]];
  return parts;
}
