/* A mesh with values, as a table. The points are its vertices, each with a third of the triangles
 * that meet there, or else the centroids of its faces. Nothing is mended, so that the rows are the
 * file's own. */
#include "io/stresses/stresses.h"

#include "io/meshes/polygons.h"

enum { X, Y, Z, AREA, FIRST_VALUE };

static bool has_property(const IbsMeshValues *values, const char *name) {
  for (int c = 0; c < values->columns; c++)
    if (strcmp(values->name[c], name) == 0) return true;
  return false;
}

/* Colours and textures say how the mesh looks, and are no part of the table. */
static bool is_kept(const IbsMeshValues *values, int c) {
  static const char *const looks[] = {"red",       "green",     "blue",
                                      "alpha",     "texture_u", "texture_v",
                                      "texnumber", "flags",     "material_index"};
  const char *name = values->name[c];
  for (PetscInt i = 0; i < IBS_LENGTH(looks); i++)
    if (strcmp(name, looks[i]) == 0) return false;
  const bool is_s_or_t = strcmp(name, "s") == 0 || strcmp(name, "t") == 0;
  return !(is_s_or_t && has_property(values, "s") && has_property(values, "t"));
}

static bool holds_values(const IbsMeshValues *values) {
  for (int c = 0; c < values->columns; c++)
    if (is_kept(values, c) && ibs_role_of(values->name[c]) == IBS_ROLE_OTHER &&
        ibs_surface_role_of(values->name[c]) == IBS_SURFACE_OTHER)
      return true;
  return false;
}

static PetscErrorCode choose_element(const IbsPolygons *p, const IbsFormat *format,
                                     bool *on_faces) {
  const IbsSource *source = &p->lines->source;
  const bool vertices_hold = holds_values(&p->on_vertices), faces_hold = holds_values(&p->on_faces);
  const char *named = source->variable;
  IBS_REQUIRE(
      vertices_hold || faces_hold, source->comm,
      "%s is a mesh in %s with no values; give a PLY file with properties of its vertices or faces",
      source->path, format->name);
  IBS_REQUIRE(p->faces > 0, source->comm,
              "%s has no faces, so its points have no areas; give a table with them", source->path);
  IBS_REQUIRE(named || !vertices_hold || !faces_hold, source->comm,
              "%s has values on both its vertices and its faces; choose with %s:vertex or %s:face",
              source->path, source->path, source->path);
  *on_faces = named ? strcmp(named, "face") == 0 : faces_hold;
  IBS_REQUIRE(!named || (*on_faces ? faces_hold : strcmp(named, "vertex") == 0 && vertices_hold),
              source->comm, "%s: the values are on the element '%s'", source->path,
              faces_hold ? "face" : "vertex");
  return 0;
}

static PetscErrorCode keep_mesh(IbsStressFile file, const IbsPolygons *p, const IbsMesh *mesh,
                                bool on_faces) {
  const size_t n = (size_t)mesh->vertices;
  PetscCall(PetscMalloc1(3 * n, &file->vertex));
  PetscCall(PetscMalloc1(3 * (size_t)mesh->triangles, &file->triangle));
  for (size_t v = 0; v < n; v++)
    for (int axis = 0; axis < 3; axis++) file->vertex[axis * n + v] = mesh->vertex[v][axis];
  memcpy(file->triangle, mesh->triangle, mesh->triangles * sizeof *mesh->triangle);
  if (on_faces) PetscCall(PetscMalloc1(mesh->triangles, &file->face));
  for (PetscInt f = 0, t = 0; on_faces && f < p->faces; f++)
    for (PetscInt corner = ibs_polygons_start(p, f) + 2; corner < p->end[f]; corner++)
      file->face[t++] = f;
  file->level.mesh = (IbsStressMesh){.vertices = mesh->vertices,
                                     .triangles = mesh->triangles,
                                     .x = file->vertex,
                                     .y = file->vertex + n,
                                     .z = file->vertex + 2 * n,
                                     .triangle = file->triangle,
                                     .face = file->face};
  return 0;
}

static double *row_of(IbsSheet *sheet, PetscInt row) {
  return sheet->value + (size_t)row * sheet->columns;
}

/* A sliver, or a vertex that no face uses, gets a speck of area. It then takes the mean of its
 * neighbours, and gives them nothing. */
static void measure(const IbsMesh *mesh, const PetscInt face[], IbsSheet *sheet) {
  const double speck = 1e-14 * ibs_mesh_area(mesh) / sheet->rows;
  for (PetscInt t = 0; t < mesh->triangles; t++) {
    double normal[3];
    const double third = fmax(ibs_mesh_facet(mesh, t, normal), speck) / 3;
    for (int corner = 0; corner < 3; corner++) {
      double *row = row_of(sheet, face ? face[t] : mesh->triangle[t][corner]);
      row[AREA] += third;
      if (face) ibs_add_scaled(&row[X], third, ibs_mesh_corner(mesh, t, corner));
    }
  }
  for (PetscInt k = 0; k < sheet->rows; k++) {
    double *row = row_of(sheet, k);
    row[AREA] = fmax(row[AREA], speck);
    for (int axis = X; axis <= Z; axis++)
      row[axis] = face ? row[axis] / row[AREA] : mesh->vertex[k][axis];
  }
}

/* The column that a property fills. A place or an area of the file's own replaces ours. */
static PetscErrorCode find_column(const char *name, IbsSheet *sheet, PetscInt *column) {
  const IbsRole role = ibs_role_of(name);
  *column = role <= IBS_ROLE_Z ? X + (PetscInt)role
            : role == IBS_ROLE_DS || ibs_surface_role_of(name) == IBS_SURFACE_AREA ? AREA
                                                                                   : sheet->columns;
  return *column < FIRST_VALUE ? 0 : ibs_sheet_add_name(sheet, name, strlen(name));
}

static PetscErrorCode fill_sheet(IbsStressFile file, const IbsMesh *mesh,
                                 const IbsMeshValues *values, PetscInt rows, PetscInt column[]) {
  static const char *const names[FIRST_VALUE] = {"x", "y", "z", "area"};
  IbsSheet *sheet = &file->table.sheet;
  for (int c = 0; c < FIRST_VALUE; c++)
    PetscCall(ibs_sheet_add_name(sheet, names[c], strlen(names[c])));
  for (int c = 0; c < values->columns; c++)
    if (is_kept(values, c)) PetscCall(find_column(values->name[c], sheet, &column[c]));
  PetscCall(ibs_sheet_grow(file->table.lines.comm, file->path, rows, sheet));
  measure(mesh, file->face, sheet);
  for (int c = 0; c < values->columns; c++) {
    if (!is_kept(values, c) || (column[c] < AREA && !file->face)) continue;
    for (PetscInt k = 0; k < rows; k++)
      row_of(sheet, k)[column[c]] = values->value[(size_t)k * values->columns + c];
  }
  return 0;
}

static PetscErrorCode read_into(IbsStressFile file, const IbsFormat *format, IbsPolygons *polygons,
                                IbsMesh *mesh) {
  bool on_faces = false;
  PetscInt *column;
  PetscCall(format->read_mesh(polygons));
  PetscCall(choose_element(polygons, format, &on_faces));
  PetscCall(ibs_polygons_triangulate(polygons, mesh));
  IBS_REQUIRE(ibs_mesh_area(mesh) > 0, file->table.lines.comm, "%s: its faces have no area",
              file->path);
  PetscCall(keep_mesh(file, polygons, mesh, on_faces));
  const IbsMeshValues *values = on_faces ? &polygons->on_faces : &polygons->on_vertices;
  PetscCall(PetscCalloc1(values->columns, &column));
  const PetscErrorCode refused =
      fill_sheet(file, mesh, values, on_faces ? polygons->faces : polygons->vertices, column);
  PetscCall(PetscFree(column));
  return refused;
}

PetscErrorCode ibs_stress_read_mesh(IbsStressFile file, const IbsFormat *format) {
  IbsPolygons polygons = {.lines = &file->table.lines};
  IbsMesh mesh = {0};
  const PetscErrorCode refused = read_into(file, format, &polygons, &mesh);
  PetscCall(ibs_mesh_destroy(&mesh));
  PetscCall(ibs_polygons_destroy(&polygons));
  return refused;
}
