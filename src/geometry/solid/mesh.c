/* Mending a mesh as CAD tools write them. STL repeats each vertex for every triangle, and patches
 * that were meshed apart meet only to the digits that were kept. */
#include "geometry/solid/mesh.h"

/* Vertices are one if they are nearer than this share of the root of the area. That is a few units
 * in the last place of single precision. */
static const double weld_share = 1e-6;

/* A triangle has no area if its height is less than this share of its longest side. */
static const double flat_share = 1e-12;

double ibs_mesh_area(const IbsMesh *mesh) {
  long double area = 0;
  double normal[3];
  for (PetscInt t = 0; t < mesh->triangles; t++) area += ibs_mesh_facet(mesh, t, normal);
  return (double)area;
}

PetscErrorCode ibs_mesh_destroy(IbsMesh *mesh) {
  PetscCall(PetscFree(mesh->vertex));
  return PetscFree(mesh->triangle);
}

/* The distinct vertices so far, hashed by the cube of space that each lies in. */
typedef struct {
  const IbsMesh *mesh;
  double tolerance, side; /* the cubes are wider, so that most searches stay in one */
  size_t slots;
  PetscInt *slot; /* a vertex, or -1; a search goes on to the next slot until it meets -1 */
} Welder;

static size_t slot_of(const Welder *welder, const double point[3], const double offset[3]) {
  uint64_t hash = 0;
  for (int axis = 0; axis < 3; axis++) {
    const double cube = round((point[axis] + offset[axis]) / welder->side);
    hash = (hash ^ (uint64_t)(int64_t)PetscClipInterval(cube, -1e18, 1e18)) * 0x9E3779B97F4A7C15U;
    hash ^= hash >> 29;
  }
  return (size_t)((hash >> 32) * welder->slots >> 32);
}

/* The first vertex that lies where v does, which may be v itself. */
static PetscInt find_or_add(const Welder *welder, PetscInt v) {
  const double *point = welder->mesh->vertex[v], reach = welder->tolerance;
  size_t searched = welder->slots;
  for (int corner = 0; corner < 8; corner++) {
    const double offset[3] = {corner & 1 ? reach : -reach, corner & 2 ? reach : -reach,
                              corner & 4 ? reach : -reach};
    const size_t start = slot_of(welder, point, offset);
    if (start == searched) continue;
    searched = start;
    for (size_t s = start; welder->slot[s] >= 0; s = (s + 1) % welder->slots)
      if (ibs_squared_distance(point, welder->mesh->vertex[welder->slot[s]]) <= reach * reach)
        return welder->slot[s];
  }
  size_t s = slot_of(welder, point, (const double[3]){0});
  while (welder->slot[s] >= 0) s = (s + 1) % welder->slots;
  return welder->slot[s] = v;
}

static void renumber(IbsMesh *mesh, const PetscInt number[]) {
  for (PetscInt t = 0; t < mesh->triangles; t++)
    for (int c = 0; c < 3; c++) mesh->triangle[t][c] = number[mesh->triangle[t][c]];
}

static PetscErrorCode weld(IbsMesh *mesh, PetscInt *merged) {
  const double tolerance = weld_share * sqrt(ibs_mesh_area(mesh));
  const size_t slots = 2 * (size_t)mesh->vertices + 1;
  PetscInt *slot, *first;
  PetscCall(PetscMalloc2(slots, &slot, mesh->vertices, &first));
  for (size_t s = 0; s < slots; s++) slot[s] = -1;
  const Welder welder = {
      .mesh = mesh, .tolerance = tolerance, .side = 16 * tolerance, .slots = slots, .slot = slot};
  for (PetscInt v = 0; v < mesh->vertices; v++) {
    first[v] = find_or_add(&welder, v);
    *merged += first[v] != v;
  }
  renumber(mesh, first);
  return PetscFree2(slot, first);
}

static PetscErrorCode drop_unused_vertices(IbsMesh *mesh) {
  PetscInt *number, kept = 0;
  bool *used;
  PetscCall(PetscCalloc2(mesh->vertices, &number, mesh->vertices, &used));
  for (PetscInt t = 0; t < mesh->triangles; t++)
    for (int c = 0; c < 3; c++) used[mesh->triangle[t][c]] = true;
  for (PetscInt v = 0; v < mesh->vertices; v++) {
    if (!used[v]) continue;
    ibs_copy(mesh->vertex[v], mesh->vertex[kept]);
    number[v] = kept++;
  }
  mesh->vertices = kept;
  renumber(mesh, number);
  return PetscFree2(number, used);
}

static bool is_collapsed(const IbsMesh *mesh, PetscInt t) {
  const PetscInt *v = mesh->triangle[t];
  return v[0] == v[1] || v[1] == v[2] || v[2] == v[0];
}

static bool is_flat(const IbsMesh *mesh, PetscInt t) {
  double normal[3], longest = 0; /* squared */
  for (int c = 0; c < 3; c++)
    longest = fmax(longest, ibs_squared_distance(ibs_mesh_corner(mesh, t, c),
                                                 ibs_mesh_corner(mesh, t, (c + 1) % 3)));
  return 2 * ibs_mesh_facet(mesh, t, normal) <= flat_share * longest;
}

/* Returns how many it dropped. */
static PetscInt drop_triangles(IbsMesh *mesh, bool (*is_unwanted)(const IbsMesh *, PetscInt)) {
  const PetscInt before = mesh->triangles;
  mesh->triangles = 0;
  for (PetscInt t = 0; t < before; t++)
    if (!is_unwanted(mesh, t))
      memmove(mesh->triangle[mesh->triangles++], mesh->triangle[t], sizeof *mesh->triangle);
  return before - mesh->triangles;
}

typedef struct {
  PetscInt vertex[3]; /* rising */
  PetscInt triangle;
} Key;

static int compare_keys(const void *first, const void *second) {
  const Key *a = first, *b = second;
  for (int c = 0; c < 3; c++)
    if (a->vertex[c] != b->vertex[c]) return a->vertex[c] < b->vertex[c] ? -1 : 1;
  return (a->triangle > b->triangle) - (a->triangle < b->triangle);
}

/* A sheet that is written once for each of its sides is still one sheet. */
static PetscErrorCode drop_duplicates(IbsMesh *mesh, PetscInt *dropped) {
  Key *keys;
  if (mesh->triangles == 0) return 0;
  PetscCall(PetscMalloc1(mesh->triangles, &keys));
  for (PetscInt t = 0; t < mesh->triangles; t++) {
    const PetscInt *v = mesh->triangle[t];
    const PetscInt least = PetscMin(v[0], PetscMin(v[1], v[2])),
                   most = PetscMax(v[0], PetscMax(v[1], v[2]));
    keys[t] = (Key){.vertex = {least, v[0] + v[1] + v[2] - least - most, most}, .triangle = t};
  }
  qsort(keys, (size_t)mesh->triangles, sizeof *keys, compare_keys);
  for (PetscInt k = 1; k < mesh->triangles; k++)
    if (memcmp(keys[k].vertex, keys[k - 1].vertex, sizeof keys[k].vertex) == 0)
      memset(mesh->triangle[keys[k].triangle], 0, sizeof *mesh->triangle);
  *dropped = drop_triangles(mesh, is_collapsed);
  return PetscFree(keys);
}

PetscErrorCode ibs_mesh_mend(IbsMesh *mesh, IbsMending *mending) {
  *mending = (IbsMending){0};
  PetscCall(drop_unused_vertices(mesh));
  PetscCall(weld(mesh, &mending->merged));
  mending->slivers = drop_triangles(mesh, is_collapsed);
  PetscCall(drop_duplicates(mesh, &mending->duplicates));
  if (mesh->triangles == 0) return 0;
  /* A flat triangle still joins its neighbours, so it stays until they are oriented. */
  PetscCall(ibs_mesh_orient(mesh, mending));
  mending->slivers += drop_triangles(mesh, is_flat);
  return drop_unused_vertices(mesh);
}
