#include "output/paraview.h"

#include "output/files.h"
#include "output/vtk.h"

typedef struct {
  const Solid *solid;
  int count;
  const Field *fields;
} Contents;

/* Polygon p ends before entry end[p] of `corner`, which lists vertices. */
typedef struct {
  PetscInt vertices, polygons;
  const double *const *vertex;
  const PetscInt *corner, *end;
} Polygons;

/* A face that was cut into triangles gives each of them its value. */
static PetscErrorCode write_field(Vtk *vtk, const Solid *solid, const Field *field) {
  const int components = field->component[1] ? 3 : 1;
  if (!solid->face) {
    vtk_reals(vtk, field->name, (size_t)solid->count, components, field->component);
    return 0;
  }
  double *values[3];
  PetscCall(PetscMalloc3(solid->mesh.triangles, &values[0], solid->mesh.triangles, &values[1],
                         solid->mesh.triangles, &values[2]));
  for (int c = 0; c < components; c++)
    for (PetscInt t = 0; t < solid->mesh.triangles; t++)
      values[c][t] = field->component[c][solid->face[t]];
  vtk_reals(vtk, field->name, (size_t)solid->mesh.triangles, components,
            (const double *const *)values);
  return PetscFree3(values[0], values[1], values[2]);
}

static PetscErrorCode write_fields(Vtk *vtk, const Contents *c) {
  const Solid *s = c->solid;
  const char *element = s->mesh.triangles && !s->face ? "PointData" : "CellData";
  const Field geometry[] = {
      {.name = "ds", .component = {s->area}},
      {.name = "position", .component = {s->position[0], s->position[1], s->position[2]}},
      {.name = "normal", .component = {s->normal[0], s->normal[1], s->normal[2]}}};
  (void)fprintf(vtk->file, "<%s Scalars='", element);
  vtk_name(vtk, c->count ? c->fields[0].name : geometry[0].name);
  (void)fputs("'>\n", vtk->file);
  for (int i = 0; i < c->count; i++) PetscCall(write_field(vtk, s, &c->fields[i]));
  for (int i = 0; i < LENGTH(geometry); i++)
    if (geometry[i].component[0]) PetscCall(write_field(vtk, s, &geometry[i]));
  (void)fprintf(vtk->file, "</%s>\n", element);
  return 0;
}

static int write_polygons(FILE *file, const Contents *contents, const Polygons *p) {
  Vtk vtk;
  vtk_begin(&vtk, file, "PolyData");
  (void)fprintf(file, "<PolyData>\n<Piece NumberOfPoints='%d' NumberOfPolys='%d'>\n",
                (int)p->vertices, (int)p->polygons);
  const PetscErrorCode error = write_fields(&vtk, contents);
  (void)fputs("<Points>\n", file);
  vtk_reals(&vtk, "Points", (size_t)p->vertices, 3, p->vertex);
  (void)fputs("</Points>\n<Polys>\n", file);
  vtk_integers(&vtk, "connectivity", (size_t)p->end[p->polygons - 1], p->corner);
  vtk_integers(&vtk, "offsets", (size_t)p->polygons, p->end);
  (void)fputs("</Polys>\n</Piece>\n</PolyData>\n", file);
  return vtk_end(&vtk) || error;
}

static int write_mesh(FILE *file, const void *contents) {
  const Solid *s = ((const Contents *)contents)->solid;
  PetscInt *end;
  PetscCall(PetscMalloc1(s->mesh.triangles, &end));
  for (PetscInt t = 0; t < s->mesh.triangles; t++) end[t] = 3 * (t + 1);
  const int failed = write_polygons(file, contents,
                                    &(Polygons){.vertices = s->mesh.vertices,
                                                .polygons = s->mesh.triangles,
                                                .vertex = s->mesh.vertex,
                                                .corner = s->mesh.triangle,
                                                .end = end});
  PetscCall(PetscFree(end));
  return failed;
}

static int write_tiles(FILE *file, const void *contents) {
  Skin skin;
  PetscInt *corner;
  PetscCall(skin_create(((const Contents *)contents)->solid, 0, &skin));
  const PetscInt corners = skin.first[skin.count];
  PetscCall(PetscMalloc1(corners, &corner));
  for (PetscInt c = 0; c < corners; c++) corner[c] = c;
  const int failed = write_polygons(file, contents,
                                    &(Polygons){.vertices = corners,
                                                .polygons = skin.count,
                                                .vertex = (const double *const *)skin.corner,
                                                .corner = corner,
                                                .end = skin.first + 1});
  PetscCall(PetscFree(corner));
  PetscCall(skin_destroy(&skin));
  return failed;
}

PetscErrorCode paraview_save(Run *run, const char *file, const Solid *solid, int count,
                             const Field fields[]) {
  return files_write(run, file, solid->mesh.triangles ? write_mesh : write_tiles,
                     &(Contents){.solid = solid, .count = count, .fields = fields});
}
