/* The arrays grow as a file is read, so a header's claims cost no memory. */
#include "io/meshes/polygons.h"

PetscErrorCode ibs_polygons_refuse(const IbsPolygons *polygons, const char *format, ...) {
  const IbsLines *lines = polygons->lines;
  char cause[512];
  va_list values;
  va_start(values, format);
  (void)vsnprintf(cause, sizeof cause, format, values);
  va_end(values);
  IBS_REQUIRE(lines->number > 0, lines->comm, "%s: %s", lines->path, cause);
  IBS_REQUIRE_LINE(false, lines, "%s%s", cause,
                   lines->unterminated ? ", and the file ends in this line" : "");
}

static PetscErrorCode make_room(PetscInt used, size_t size, size_t *room, void *array) {
  if ((size_t)used < *room) return 0;
  *room = 2 * *room + 1024;
  return PetscRealloc(*room * size, array);
}

PetscErrorCode ibs_polygons_add_vertex(IbsPolygons *p, const double point[3]) {
  IBS_REQUIRE_OF_MESH(p->vertices < IBS_MOST_VERTICES, p, "it is over the limit of %d vertices",
                      IBS_MOST_VERTICES);
  IBS_REQUIRE_OF_MESH(ibs_norm(point) < IBS_MESH_FARTHEST, p,
                      "the vertex %g,%g,%g is not finite, or is impossibly far out", point[0],
                      point[1], point[2]);
  PetscCall(make_room(p->vertices, sizeof *p->vertex, &p->room[0], &p->vertex));
  ibs_copy(point, p->vertex[p->vertices++]);
  return 0;
}

PetscErrorCode ibs_polygons_add_corner(IbsPolygons *p, PetscInt vertex) {
  IBS_REQUIRE_OF_MESH(p->corners - ibs_polygons_start(p, p->faces) < IBS_MOST_CORNERS, p,
                      "a face is over the limit of %d corners", IBS_MOST_CORNERS);
  PetscCall(make_room(p->corners, sizeof *p->corner, &p->room[1], &p->corner));
  p->corner[p->corners++] = vertex;
  return 0;
}

PetscErrorCode ibs_polygons_end_face(IbsPolygons *p) {
  const PetscInt corners = p->corners - ibs_polygons_start(p, p->faces);
  IBS_REQUIRE_OF_MESH(corners >= 3, p, "face %d has %d corners, and needs at least 3",
                      (int)p->faces + 1, (int)corners);
  IBS_REQUIRE_OF_MESH(p->corners - 2 * (p->faces + 1) <= IBS_MOST_TRIANGLES, p,
                      "it is over the limit of %d triangles", IBS_MOST_TRIANGLES);
  PetscCall(make_room(p->faces, sizeof *p->end, &p->room[2], &p->end));
  p->end[p->faces++] = p->corners;
  return 0;
}

static PetscErrorCode destroy_values(IbsMeshValues *values) {
  for (int c = 0; c < values->columns; c++) PetscCall(PetscFree(values->name[c]));
  PetscCall(PetscFree(values->name));
  return PetscFree(values->value);
}

PetscErrorCode ibs_polygons_destroy(IbsPolygons *p) {
  PetscCall(destroy_values(&p->on_vertices));
  PetscCall(destroy_values(&p->on_faces));
  PetscCall(PetscFree(p->vertex));
  PetscCall(PetscFree(p->corner));
  return PetscFree(p->end);
}
