/* Each point gets the plane that suits all its neighbours. Near a sharp edge some of those lie on
 * another face, and the plane suits none of them. Such a point takes over the plane of a neighbour
 * farther from the edge, if it lies on that plane. */
#include "output/normals.h"

typedef struct {
  Triple normal;
  double doubt; /* roughly the angle by which the surface leaves the plane */
  bool is_firm; /* the neighbours lie all round, and not along one row */
} Plane;

static PetscInt neighbour_of(const Tiling *tiling, PetscInt k, PetscInt i) {
  return tiling->neighbour[(size_t)k * tiling->nearest + i];
}

static Triple step_to(const Tiling *tiling, PetscInt k, PetscInt other) {
  return minus(triple_at(tiling->position, other), triple_at(tiling->position, k));
}

/* Any two neighbours span a plane with the point. The normals of those planes are turned alike and
 * added, so that pairs in line with the point count for nothing, and distant ones for little. */
static Plane fit_plane(const Tiling *tiling, PetscInt k, PetscInt nearest) {
  Triple step[MOST_NEAREST], sum = {0};
  double sines = 0;
  int count = 0;
  for (PetscInt i = 0; i < nearest; i++) {
    step[count] = step_to(tiling, k, neighbour_of(tiling, k, i));
    if (length_of(step[count]) > 0) count++;
  }
  for (int i = 0; i < count; i++) {
    for (int j = 0; j < i; j++) {
      const Triple normal = cross(step[i], step[j]);
      const double lengths = dot(step[i], step[i]) * dot(step[j], step[j]);
      sum = step_from(sum, (dot(normal, sum) < 0 ? -1 : 1) / lengths, normal);
      sines += length_of(normal) / sqrt(lengths);
    }
  }
  Plane plane = {.normal = unit(sum), .is_firm = sines > 0.25 * count * (count - 1)};
  for (int i = 0; i < count; i++)
    plane.doubt = fmax(plane.doubt, fabs(dot(plane.normal, unit(step[i]))));
  return plane;
}

/* On a thin body, only the first ring of neighbours is all on the point's own side. */
static Plane choose_plane(const Tiling *tiling, PetscInt k) {
  enum { RING = 6 };
  const Plane wide = fit_plane(tiling, k, tiling->nearest);
  const Plane close = fit_plane(tiling, k, PetscMin(RING, tiling->nearest));
  return close.is_firm && close.doubt < wide.doubt / 3 ? close : wide;
}

/* On a smooth surface all doubts are alike, so none is half of another, and nothing is borrowed. */
static void borrow_plane(const Tiling *tiling, PetscInt k, Plane planes[]) {
  double least = planes[k].doubt / 2;
  for (PetscInt i = 0; i < tiling->nearest; i++) {
    const PetscInt other = neighbour_of(tiling, k, i);
    const Plane offered = planes[other];
    const double doubt = offered.doubt + fabs(dot(offered.normal, unit(step_to(tiling, k, other))));
    if (doubt >= least) continue;
    least = doubt;
    planes[k] = (Plane){.normal = offered.normal, .doubt = doubt};
  }
}

PetscErrorCode normals_fit(const Tiling *tiling, PetscInt count, double *const normal[3]) {
  enum { SWEEPS = 4 }; /* an edge spoils three rows of points, and a corner lies a little farther */
  Plane *planes;
  PetscCall(PetscMalloc1(count, &planes));
  for (PetscInt k = 0; k < count; k++) planes[k] = choose_plane(tiling, k);
  for (int sweep = 0; sweep < SWEEPS; sweep++)
    for (PetscInt k = 0; k < count; k++) borrow_plane(tiling, k, planes);
  for (PetscInt k = 0; k < count; k++) {
    normal[0][k] = planes[k].normal.x;
    normal[1][k] = planes[k].normal.y;
    normal[2][k] = planes[k].normal.z;
  }
  return PetscFree(planes);
}
