/* From a file's faces to a mended body, and what the user should hear of it. */
#include "io/bodies/mesh_body.h"

#include "geometry/solid/solid.h"
#include "io/meshes/polygons.h"

static PetscErrorCode make_body(IbsBodyFile file, const IbsPolygons *polygons) {
  IbsMesh mesh;
  IBS_REQUIRE(
      polygons->faces > 0, file->comm,
      "%s has %d vertices and no faces; export the surface as a mesh of triangles or polygons",
      file->path, (int)polygons->vertices);
  PetscCall(PetscMalloc1(1, &file->bodies));
  PetscCall(ibs_polygons_triangulate(polygons, &mesh));
  PetscCall(ibs_solid_create_mended(file->comm, file->path, &mesh, file->bodies));
  file->info.count = 1;
  file->info.repeats = file->bodies[0]->info.mending.merged;
  return 0;
}

/* A cut leaves a hole, unless it falls between parts. But an open mesh may be a sheet. */
static PetscErrorCode judge_wholeness(IbsBodyFile file, const IbsPolygons *polygons) {
  const IbsBodyInfo *info = &file->bodies[0]->info;
  if (polygons->curved_line)
    PetscCall(ibs_outline_doubt(
        file, "%s, line %ld: free-form surfaces are left out; export them as a mesh", file->path,
        polygons->curved_line));
  if (polygons->spare_line)
    return ibs_outline_doubt(
        file, "%s, line %ld: no face uses the vertices from here on, so the file may be cut short",
        file->path, polygons->spare_line);
  if (info->closed || !polygons->unproven) return 0;
  return ibs_outline_doubt(
      file,
      "%s has %d open edges; if it is no sheet, it may be cut short, for nothing marks its end",
      file->path, (int)info->mending.open_edges);
}

static PetscErrorCode judge_precision(IbsBodyFile file) {
  const double tolerable = 1e-4; /* of the body's size */
  const IbsBodyInfo *info = &file->bodies[0]->info;
  const double *const ranges[3] = {info->box, info->box + 2, info->z_range};
  double farthest = 0, size = 0;
  for (int axis = 0; axis < 3; axis++) {
    farthest = fmax(farthest, fmax(-ranges[axis][0], ranges[axis][1]));
    size = fmax(size, ranges[axis][1] - ranges[axis][0]);
  }
  if (FLT_EPSILON * farthest <= tolerable * size) return 0;
  return ibs_outline_doubt(file,
                           "%s is %.3g across and lies %.3g out, where its single precision rounds "
                           "to %.1g; export it about the origin",
                           file->path, size, farthest, FLT_EPSILON * farthest);
}

PetscErrorCode ibs_mesh_body_read(IbsBodyFile file, const IbsFormat *format, IbsLines *lines,
                                  IbsClosure closure) {
  IbsPolygons polygons = {.lines = lines};
  IBS_REQUIRE(closure == IBS_CLOSURE_DETECT, file->comm,
              "%s is a mesh, whose edges tell if it is open or closed; do not say which",
              file->path);
  PetscErrorCode refused = format->read_mesh(&polygons);
  if (!refused) refused = make_body(file, &polygons);
  if (!refused) refused = judge_wholeness(file, &polygons);
  if (!refused && polygons.single) refused = judge_precision(file);
  PetscCall(ibs_polygons_destroy(&polygons));
  return refused;
}
