/* Cutting a face into triangles by clipping its ears. A fan from one corner would cover the notch
 * of a concave face, and so add area. */
#include "io/meshes/polygons.h"

/* The corners that are left, as seen along the face's normal. */
typedef struct {
  const IbsMesh *mesh;
  PetscInt count, *vertex;
  double normal[3];
} Face;

static const double *corner_at(const Face *face, PetscInt k) {
  return face->mesh->vertex[face->vertex[k % face->count]];
}

/* Positive if the path a, b, c turns as the face does. */
static double turn(const Face *face, const double a[3], const double b[3], const double c[3]) {
  double ab[3], ac[3], product[3];
  ibs_subtract(b, a, ab);
  ibs_subtract(c, a, ac);
  ibs_cross(ab, ac, product);
  return ibs_dot(product, face->normal);
}

static void find_normal(Face *face) {
  for (PetscInt k = 2; k < face->count; k++) {
    double normal[3];
    const double area =
        ibs_triangle_area(corner_at(face, 0), corner_at(face, k - 1), corner_at(face, k), normal);
    ibs_add_scaled(face->normal, area, normal);
  }
}

/* Whether corners k to k + 2 turn the right way round a triangle that holds no other corner. A face
 * with a hole passes twice through the ends of a bridge to it, and those do not count. */
static bool is_ear(const Face *face, PetscInt k) {
  const double *a = corner_at(face, k), *b = corner_at(face, k + 1), *c = corner_at(face, k + 2);
  if (turn(face, a, b, c) < 0) return false;
  for (PetscInt other = k + 3; other < k + face->count; other++) {
    const double *p = corner_at(face, other);
    if (turn(face, c, a, p) >= 0 && turn(face, a, b, p) >= 0 && turn(face, b, c, p) >= 0 &&
        ibs_squared_distance(p, a) > 0 && ibs_squared_distance(p, b) > 0 &&
        ibs_squared_distance(p, c) > 0)
      return false;
  }
  return true;
}

/* The start of the ear at the corner that is least in x, then y, then z. A quadrilateral that is
 * written once for each side is then cut the same way twice, and is known for a repeat. */
static PetscInt first_ear(const Face *face) {
  PetscInt least = 0;
  for (PetscInt k = 1; k < face->count; k++) {
    const double *a = corner_at(face, k), *b = corner_at(face, least);
    const int axis = a[0] != b[0] ? 0 : a[1] != b[1] ? 1 : 2;
    if (a[axis] < b[axis]) least = k;
  }
  return least + face->count - 1;
}

/* A face that crosses itself runs out of ears, and the rest of it is cut as it comes. */
static void clip_ears(Face *face, IbsMesh *mesh) {
  bool has_ears = true;
  find_normal(face);
  for (PetscInt k = face->count > 3 ? first_ear(face) : 0; face->count >= 3; k %= face->count) {
    for (PetscInt tried = 0; has_ears && face->count > 3 && !is_ear(face, k); k++)
      has_ears = ++tried < face->count;
    PetscInt *triangle = mesh->triangle[mesh->triangles++];
    for (int c = 0; c < 3; c++) triangle[c] = face->vertex[(k + c) % face->count];
    k = (k + 1) % face->count--;
    memmove(face->vertex + k, face->vertex + k + 1,
            (size_t)(face->count - k) * sizeof *face->vertex);
  }
}

PetscErrorCode ibs_polygons_triangulate(const IbsPolygons *polygons, IbsMesh *mesh) {
  PetscInt *left;
  *mesh = (IbsMesh){.vertices = polygons->vertices};
  PetscCall(PetscMalloc1(polygons->vertices, &mesh->vertex));
  PetscCall(PetscMalloc1(polygons->corners - 2 * polygons->faces, &mesh->triangle));
  PetscCall(PetscMalloc1(IBS_MOST_CORNERS, &left));
  PetscCall(PetscArraycpy(mesh->vertex, polygons->vertex, polygons->vertices));
  for (PetscInt f = 0; f < polygons->faces; f++) {
    const PetscInt start = ibs_polygons_start(polygons, f);
    Face face = {.mesh = mesh, .count = polygons->end[f] - start, .vertex = left};
    PetscCall(PetscArraycpy(left, polygons->corner + start, face.count));
    clip_ears(&face, mesh);
  }
  return PetscFree(left);
}
