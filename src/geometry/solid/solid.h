/* 3-D bodies, from the inside. Each has a mesh of triangles. A smooth one also has a form, and its
 * mesh only shows it. Both are in the body's "own" coordinates, as it was created. */
#ifndef IBS_SRC_SOLID_H
#define IBS_SRC_SOLID_H

#include "geometry/body.h"
#include "geometry/solid/mesh.h"

/* A point on a body, in the body's own coordinates. */
typedef struct IbsSite {
  double point[3], normal[3], area;
  double uv[2];      /* on a smooth body, its place in the chart */
  PetscInt triangle; /* on a mesh, one that it lies in */
} IbsSite;

/* A smooth, closed shape about the origin, which it is symmetric through. */
typedef struct {
  /* Its point, and the derivatives in u and v, whose cross product points outward. u runs from 0 to
   * 1 round the z axis. v runs from 0 to 1 round the tube, or from the pole at -z to that at +z. */
  void (*chart)(const double parameters[3], const double uv[2], double point[3], double du[3],
                double dv[3]);
  bool has_poles;
  /* The inverse of the chart, for a point on the shape or near it. */
  void (*locate)(const double parameters[3], const double point[3], double uv[2]);
  double (*area)(const double parameters[3]);
  /* The most that it extends along a unit direction. */
  double (*reach)(const double parameters[3], const double direction[3]);
} IbsForm;

extern const IbsForm ibs_form_ellipsoid, ibs_form_torus;

typedef struct IbsSolid {
  const IbsForm *form;  /* or NULL, if the mesh is the body itself */
  double parameters[3]; /* of the form: the semi-axes, or R and r */
  IbsMesh mesh;
  double area;           /* as created */
  double scale;          /* a point is placed at origin + scale * rotation * own */
  double rotation[3][3]; /* by rows */
  double *placed[3];     /* x, y and z of the mesh's vertices */
} IbsSolid;

/* Creates a smooth body. */
PetscErrorCode ibs_solid_create_smooth(MPI_Comm comm, const IbsForm *form,
                                       const double parameters[3], IbsBody *body);

/* Mends a mesh and makes it a body, which takes over its arrays even if this fails. Its coordinates
 * must be ordinary, and its triangles' vertices must exist. `name` starts the messages. */
PetscErrorCode ibs_solid_create_mended(MPI_Comm comm, const char *name, IbsMesh *mesh,
                                       IbsBody *body);
PetscErrorCode ibs_solid_destroy(IbsSolid **solid);

/* The radius of a sphere as it is placed; 0 for any other body. */
static inline double ibs_body_sphere_radius(IbsBody body) {
  const IbsSolid *s = body->solid;
  const bool is_sphere = s && s->form == &ibs_form_ellipsoid &&
                         s->parameters[0] == s->parameters[1] &&
                         s->parameters[0] == s->parameters[2];
  return is_sphere ? s->scale * s->parameters[0] : 0;
}

/* Turns a direction, or places a point, of the body's own coordinates. */
void ibs_solid_turn(IbsBody body, const double own[3], double direction[3]);
void ibs_solid_place(IbsBody body, const double own[3], double point[3]);

/* The chart of a smooth body as it is placed. |du x dv| is the area for a unit of u and of v. */
void ibs_solid_chart(IbsBody body, const double uv[2], double point[3], double du[3], double dv[3]);

/* The site of a smooth body at uv, with the area for a unit of u and of v. */
IbsSite ibs_solid_site(const IbsSolid *solid, const double uv[2]);

/* A mesh with its vertices on a smooth shape, at even steps of v and twice as many of u. */
PetscErrorCode ibs_solid_mesh_form(const IbsSolid *solid, int steps_v, IbsMesh *mesh);

/* Puts `count` points on a mesh, evenly. Each has the area that is nearest to it. */
PetscErrorCode ibs_mesh_sample(const IbsMesh *mesh, PetscInt count, IbsSite sites[]);

/* Whether the meshes of two bodies cross or touch, as they are placed, and if so where. */
PetscErrorCode ibs_solids_meet(IbsBody first, IbsBody second, bool *meet, double where[3]);

/* How many points a body gets. */
PetscErrorCode ibs_solid_count_points(MPI_Comm comm, IbsBody body, IbsSampling sampling,
                                      double value, PetscInt *count);

/* Fills in the points of a surface that has its 3-D bodies, and room for their points. */
PetscErrorCode ibs_solids_fill_surface(MPI_Comm comm, IbsSampling sampling, IbsSurface surface);

#endif
