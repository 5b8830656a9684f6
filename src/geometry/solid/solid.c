/* Creating a 3-D body, and placing it in space. */
#include "geometry/solid/solid.h"

enum { SHOWN_STEPS = 64 }; /* of v, in the mesh that shows a smooth shape */

/* The body takes over the arrays of the solid's mesh. */
static PetscErrorCode create(MPI_Comm comm, const IbsSolid *solid, IbsMending mending,
                             IbsBody *body) {
  const PetscInt n = solid->mesh.vertices;
  IbsSolid *s;
  PetscCall(PetscNew(&s));
  *s = *solid;
  PetscCall(PetscMalloc3(n, &s->placed[0], n, &s->placed[1], n, &s->placed[2]));
  PetscCall(PetscNew(body));
  **body = (struct IbsBody_){.comm = comm,
                             .references = 1,
                             .solid = s,
                             .info = {.closed = (PetscBool)(mending.open_edges == 0),
                                      .given = (PetscBool)!s->form,
                                      .count = n,
                                      .x = s->placed[0],
                                      .y = s->placed[1],
                                      .dimension = 3,
                                      .z = s->placed[2],
                                      .triangles = s->mesh.triangles,
                                      .triangle = s->mesh.triangle[0],
                                      .mending = mending}};
  return IbsBodyPlaceInSpace(*body, 1, 0, (const double[]){0, 0, 1}, (const double[]){0, 0, 0});
}

PetscErrorCode ibs_solid_create_smooth(MPI_Comm comm, const IbsForm *form,
                                       const double parameters[3], IbsBody *body) {
  IbsSolid solid = {.form = form, .area = form->area(parameters)};
  ibs_copy(parameters, solid.parameters);
  PetscCall(ibs_solid_mesh_form(&solid, SHOWN_STEPS, &solid.mesh));
  return create(comm, &solid, (IbsMending){.parts = 1}, body);
}

PetscErrorCode ibs_solid_create_mended(MPI_Comm comm, const char *name, IbsMesh *mesh,
                                       IbsBody *body) {
  const double least_area = 1e-60;
  IbsMending mending = {0};
  if (ibs_mesh_area(mesh) > least_area) PetscCall(ibs_mesh_mend(mesh, &mending));
  const IbsSolid solid = {.mesh = *mesh, .area = ibs_mesh_area(mesh)};
  if (solid.area <= least_area) PetscCall(ibs_mesh_destroy(mesh));
  *mesh = (IbsMesh){0};
  IBS_REQUIRE(solid.area > least_area, comm,
              "%s has no area: its triangles are all lines or points", name);
  return create(comm, &solid, mending, body);
}

PetscErrorCode IbsBodyCreateMesh(MPI_Comm comm, PetscInt count, const PetscReal xyz[],
                                 PetscInt triangles, const PetscInt triangle[], IbsBody *body) {
  IBS_NOT_NULL(xyz);
  IBS_NOT_NULL(triangle);
  IBS_NOT_NULL(body);
  IBS_REQUIRE(count >= 3 && count <= IBS_MOST_VERTICES && triangles >= 1 &&
                  triangles <= IBS_MOST_TRIANGLES,
              comm, "a mesh has %d vertices and %d triangles; it needs 3 to %d, and 1 to %d",
              (int)count, (int)triangles, IBS_MOST_VERTICES, IBS_MOST_TRIANGLES);
  for (PetscInt k = 0; k < 3 * count; k++)
    IBS_REQUIRE(fabs(xyz[k]) < IBS_MESH_FARTHEST, comm,
                "vertex %d of a mesh is not finite, or is huge", (int)(k / 3));
  for (PetscInt k = 0; k < 3 * triangles; k++)
    IBS_REQUIRE(triangle[k] >= 0 && triangle[k] < count, comm,
                "triangle %d of a mesh names vertex %d, but they run from 0 to %d", (int)(k / 3),
                (int)triangle[k], (int)count - 1);
  IbsMesh mesh = {.vertices = count, .triangles = triangles};
  PetscCall(PetscMalloc1(count, &mesh.vertex));
  PetscCall(PetscMalloc1(triangles, &mesh.triangle));
  memcpy(mesh.vertex, xyz, (size_t)count * sizeof *mesh.vertex);
  memcpy(mesh.triangle, triangle, (size_t)triangles * sizeof *mesh.triangle);
  return ibs_solid_create_mended(comm, "a mesh", &mesh, body);
}

PetscErrorCode ibs_solid_destroy(IbsSolid **solid) {
  IbsSolid *s = *solid;
  if (!s) return 0;
  PetscCall(ibs_mesh_destroy(&s->mesh));
  PetscCall(PetscFree3(s->placed[0], s->placed[1], s->placed[2]));
  return PetscFree(*solid);
}

void ibs_solid_turn(IbsBody body, const double own[3], double direction[3]) {
  for (int axis = 0; axis < 3; axis++) direction[axis] = ibs_dot(body->solid->rotation[axis], own);
}

void ibs_solid_place(IbsBody body, const double own[3], double point[3]) {
  const double origin[3] = {body->info.origin[0], body->info.origin[1], body->info.origin_z};
  double turned[3];
  ibs_solid_turn(body, own, turned);
  ibs_copy(origin, point);
  ibs_add_scaled(point, body->solid->scale, turned);
}

void ibs_solid_chart(IbsBody body, const double uv[2], double point[3], double du[3],
                     double dv[3]) {
  const IbsSolid *solid = body->solid;
  double own[3], own_du[3], own_dv[3];
  solid->form->chart(solid->parameters, uv, own, own_du, own_dv);
  ibs_solid_place(body, own, point);
  for (int axis = 0; axis < 3; axis++) {
    du[axis] = solid->scale * ibs_dot(solid->rotation[axis], own_du);
    dv[axis] = solid->scale * ibs_dot(solid->rotation[axis], own_dv);
  }
}

/* Rodrigues' formula, for a counter-clockwise angle about a unit axis. */
static void set_rotation(double angle, const double axis[3], double rotation[3][3]) {
  for (int i = 0; i < 3; i++) {
    const int j = (i + 1) % 3, k = (i + 2) % 3;
    rotation[i][i] = cos(angle) + (1 - cos(angle)) * axis[i] * axis[i];
    rotation[i][j] = (1 - cos(angle)) * axis[i] * axis[j] - sin(angle) * axis[k];
    rotation[i][k] = (1 - cos(angle)) * axis[i] * axis[k] + sin(angle) * axis[j];
  }
}

/* The least and the largest coordinate on an axis. A smooth body's are exact. */
static void find_range(const IbsSolid *solid, int axis, double origin, double range[2]) {
  if (solid->form) {
    const double reach = solid->form->reach(solid->parameters, solid->rotation[axis]);
    range[0] = origin - solid->scale * reach;
    range[1] = origin + solid->scale * reach;
    return;
  }
  range[0] = INFINITY;
  range[1] = -INFINITY;
  for (PetscInt k = 0; k < solid->mesh.vertices; k++) {
    range[0] = fmin(range[0], solid->placed[axis][k]);
    range[1] = fmax(range[1], solid->placed[axis][k]);
  }
}

PetscErrorCode IbsBodyPlaceInSpace(IbsBody body, PetscReal scale, PetscReal degrees,
                                   const PetscReal axis[3], const PetscReal shift[3]) {
  IBS_NOT_NULL(body);
  IBS_NOT_NULL(axis);
  IBS_NOT_NULL(shift);
  IbsSolid *solid = body->solid;
  IbsBodyInfo *info = &body->info;
  IBS_REQUIRE(solid, body->comm, "a 2-D body cannot be placed in space");
  PetscCheck(body->references == 1, body->comm, PETSC_ERR_ORDER,
             "a surface uses this body; place the body first");
  const double size = scale * sqrt(solid->area);
  IBS_REQUIRE(
      size > 1e-60 && size + ibs_norm(shift) < 1e60 && isfinite(degrees), body->comm,
      "a body needs a positive scale, not %g, and a size, angle and shift of ordinary magnitude",
      scale);
  double unit[3] = {axis[0], axis[1], axis[2]};
  IBS_REQUIRE(isnormal(ibs_normalize(unit)), body->comm,
              "the axis %g,%g,%g has no direction to turn about", axis[0], axis[1], axis[2]);
  solid->scale = scale;
  set_rotation(-fmod(degrees, 360) * M_PI / 180, unit, solid->rotation);
  info->area = scale * scale * solid->area;
  info->origin[0] = shift[0];
  info->origin[1] = shift[1];
  info->origin_z = shift[2];
  for (PetscInt k = 0; k < info->count; k++) {
    double point[3];
    ibs_solid_place(body, solid->mesh.vertex[k], point);
    for (int i = 0; i < 3; i++) solid->placed[i][k] = point[i];
  }
  double *const ranges[3] = {info->box, info->box + 2, info->z_range};
  for (int i = 0; i < 3; i++) find_range(solid, i, shift[i], ranges[i]);
  return 0;
}
