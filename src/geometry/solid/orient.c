/* Making the triangles of a mesh face one way. Two neighbours agree if they run along their common
 * edge in opposite directions. Side 3 t + c of triangle t runs from its corner c to the next. */
#include "geometry/solid/mesh.h"

typedef struct {
  PetscInt low, high; /* its vertices */
  PetscInt side;
} Edge;

static int compare_edges(const void *first, const void *second) {
  const Edge *a = first, *b = second;
  if (a->low != b->low) return a->low < b->low ? -1 : 1;
  return (a->high > b->high) - (a->high < b->high);
}

static PetscInt start_of(const IbsMesh *mesh, PetscInt side) {
  return mesh->triangle[side / 3][side % 3];
}

/* Gives each side the one across from it; or -1 on an open or branch edge, where a part ends. */
static PetscErrorCode pair_sides(const IbsMesh *mesh, PetscInt across[], IbsMending *mending) {
  const PetscInt sides = 3 * mesh->triangles;
  Edge *edges;
  PetscCall(PetscMalloc1(sides, &edges));
  for (PetscInt side = 0; side < sides; side++) {
    const PetscInt from = start_of(mesh, side), to = mesh->triangle[side / 3][(side + 1) % 3];
    edges[side] = (Edge){.low = PetscMin(from, to), .high = PetscMax(from, to), .side = side};
    across[side] = -1;
  }
  qsort(edges, (size_t)sides, sizeof *edges, compare_edges);
  for (PetscInt first = 0, end = 0; first < sides; first = end) {
    while (end < sides && compare_edges(&edges[first], &edges[end]) == 0) end++;
    mending->open_edges += end - first == 1;
    mending->branch_edges += end - first > 2;
    if (end - first != 2) continue;
    across[edges[first].side] = edges[first + 1].side;
    across[edges[first + 1].side] = edges[first].side;
  }
  return PetscFree(edges);
}

typedef struct {
  PetscInt count, *triangle;
  bool closed;
} Part;

/* Spreads from one triangle over its part. `sign` becomes 1 where a triangle agrees with the
 * first, and -1 where it does not. */
static void gather(const IbsMesh *mesh, const PetscInt across[], PetscInt first, int sign[],
                   Part *part) {
  part->triangle[0] = first;
  part->count = 1;
  part->closed = true;
  sign[first] = 1;
  for (PetscInt k = 0; k < part->count; k++) {
    const PetscInt t = part->triangle[k];
    for (PetscInt side = 3 * t; side < 3 * t + 3; side++) {
      const PetscInt other = across[side];
      if (other < 0) part->closed = false;
      if (other < 0 || sign[other / 3]) continue;
      sign[other / 3] = start_of(mesh, side) == start_of(mesh, other) ? -sign[t] : sign[t];
      part->triangle[part->count++] = other / 3;
    }
  }
}

/* By the sign of a closed part's volume, or else by the vote of the area. */
static int choose_sign(const IbsMesh *mesh, const Part *part, const int sign[]) {
  const double *apex = ibs_mesh_corner(mesh, part->triangle[0], 0);
  double sum = 0;
  for (PetscInt k = 0; k < part->count; k++) {
    const PetscInt t = part->triangle[k];
    double normal[3], arm[3];
    const double area = ibs_mesh_facet(mesh, t, normal);
    ibs_subtract(ibs_mesh_corner(mesh, t, 0), apex, arm);
    sum += sign[t] * area * (part->closed ? ibs_dot(arm, normal) : 1);
  }
  return sum < 0 ? -1 : 1;
}

PetscErrorCode ibs_mesh_orient(IbsMesh *mesh, IbsMending *mending) {
  const PetscInt n = mesh->triangles;
  PetscInt *across;
  int *sign;
  Part part;
  PetscCall(PetscCalloc3(3 * n, &across, n, &sign, n, &part.triangle));
  PetscCall(pair_sides(mesh, across, mending));
  for (PetscInt first = 0; first < n; first++) {
    if (sign[first]) continue;
    gather(mesh, across, first, sign, &part);
    mending->parts++;
    const int wanted = choose_sign(mesh, &part, sign);
    for (PetscInt k = 0; k < part.count; k++) {
      PetscInt *vertex = mesh->triangle[part.triangle[k]];
      if (sign[part.triangle[k]] == wanted) continue;
      const PetscInt held = vertex[1];
      vertex[1] = vertex[2];
      vertex[2] = held;
      mending->flipped++;
    }
  }
  return PetscFree3(across, sign, part.triangle);
}
