#include "output/skin.h"

#include "output/normals.h"

static PetscErrorCode add_polygon(Skin *skin, const Tile *tile, PetscInt owner) {
  const PetscInt first = skin->first[skin->count];
  if (first + tile->count > skin->capacity) {
    skin->capacity = 2 * (first + tile->count);
    for (int axis = 0; axis < 3; axis++)
      PetscCall(PetscRealloc(skin->capacity * sizeof(double), &skin->corner[axis]));
  }
  for (int i = 0; i < tile->count; i++) {
    skin->corner[0][first + i] = tile->corner[i].x;
    skin->corner[1][first + i] = tile->corner[i].y;
    skin->corner[2][first + i] = tile->corner[i].z;
  }
  skin->owner[skin->count] = owner;
  skin->normal[skin->count] = tile->normal;
  skin->first[++skin->count] = first + tile->count;
  return 0;
}

static Tile triangle_of(const Mesh *mesh, PetscInt t) {
  Tile tile = {.count = 3};
  Triple *v = tile.corner;
  for (int i = 0; i < 3; i++) v[i] = triple_at(mesh->vertex, mesh->triangle[3 * (size_t)t + i]);
  tile.normal = unit(cross(minus(v[1], v[0]), minus(v[2], v[0])));
  return tile;
}

static PetscErrorCode add_triangle(Skin *skin, const Solid *solid, PetscInt t) {
  const Tile whole = triangle_of(&solid->mesh, t);
  if (solid->face) return add_polygon(skin, &whole, solid->face[t]);
  const Triple *v = whole.corner, centre = between(between(v[0], v[1], 0.5), v[2], 1.0 / 3);
  for (int i = 0; i < 3; i++) {
    const Tile third = {.count = 4,
                        .corner = {v[i], between(v[i], v[(i + 1) % 3], 0.5), centre,
                                   between(v[i], v[(i + 2) % 3], 0.5)},
                        .normal = whole.normal};
    PetscCall(add_polygon(skin, &third, solid->mesh.triangle[3 * (size_t)t + i]));
  }
  return 0;
}

static PetscErrorCode add_tiles(Skin *skin, const Solid *solid, double overlap) {
  const double *const *xyz = solid->position;
  const PetscInt n = solid->count;
  double *fitted[3] = {0};
  Tiling tiling = {.position = xyz,
                   .normal = solid->normal,
                   .oriented = solid->normal[0] != NULL,
                   .area = solid->area,
                   .nearest = PetscMin(MOST_NEAREST, n - 1),
                   .overlap = overlap};
  PetscCall(PetscMalloc1((size_t)n * tiling.nearest, &tiling.neighbour));
  if (tiling.nearest)
    PetscCall(IbsFindNeighbours(n, xyz[0], xyz[1], xyz[2], tiling.nearest, tiling.neighbour));
  if (!tiling.oriented) {
    PetscCall(PetscMalloc3(n, &fitted[0], n, &fitted[1], n, &fitted[2]));
    PetscCall(normals_fit(&tiling, n, fitted));
    tiling.normal = (const double *const *)fitted;
  }
  for (PetscInt k = 0; k < n; k++) {
    const Tile tile = tile_around(&tiling, k);
    PetscCall(add_polygon(skin, &tile, k));
  }
  PetscCall(PetscFree3(fitted[0], fitted[1], fitted[2]));
  return PetscFree(tiling.neighbour);
}

static PetscErrorCode allocate(size_t polygons, Skin *skin) {
  *skin = (Skin){0};
  return PetscCalloc3(polygons + 1, &skin->first, polygons, &skin->owner, polygons, &skin->normal);
}

PetscErrorCode skin_create(const Solid *solid, double overlap, Skin *skin) {
  const PetscInt triangles = solid->mesh.triangles;
  PetscCall(
      allocate(triangles ? (solid->face ? 1 : 3) * (size_t)triangles : (size_t)solid->count, skin));
  for (PetscInt t = 0; t < triangles; t++) PetscCall(add_triangle(skin, solid, t));
  return triangles ? 0 : add_tiles(skin, solid, overlap);
}

PetscErrorCode skin_create_bare(const Mesh *mesh, Skin *skin) {
  PetscCall(allocate((size_t)mesh->triangles, skin));
  for (PetscInt t = 0; t < mesh->triangles; t++) {
    const Tile triangle = triangle_of(mesh, t);
    PetscCall(add_polygon(skin, &triangle, 0));
  }
  return 0;
}

PetscErrorCode skin_destroy(Skin *skin) {
  for (int axis = 0; axis < 3; axis++) PetscCall(PetscFree(skin->corner[axis]));
  return PetscFree3(skin->first, skin->owner, skin->normal);
}
