/* The smooth 3-D shapes, and the meshes that show them. */
#include "geometry/solid/solid.h"

#include <gsl/gsl_sf_ellint.h>

/* An angle as a share of a turn, from 0 to 1. */
static double turns(double y, double x) {
  const double share = atan2(y, x) / (2 * M_PI);
  return share - floor(share);
}

static void ellipsoid_chart(const double axes[3], const double uv[2], double point[3], double du[3],
                            double dv[3]) {
  const double c = cos(2 * M_PI * uv[0]), s = sin(2 * M_PI * uv[0]);
  const double ring = sin(M_PI * uv[1]), height = -cos(M_PI * uv[1]);
  ibs_copy((double[]){axes[0] * ring * c, axes[1] * ring * s, axes[2] * height}, point);
  ibs_copy((double[]){-2 * M_PI * axes[0] * ring * s, 2 * M_PI * axes[1] * ring * c, 0}, du);
  ibs_copy(
      (double[]){-M_PI * axes[0] * height * c, -M_PI * axes[1] * height * s, M_PI * axes[2] * ring},
      dv);
}

static void ellipsoid_locate(const double axes[3], const double point[3], double uv[2]) {
  const double x = point[0] / axes[0], y = point[1] / axes[1], z = point[2] / axes[2];
  uv[0] = turns(y, x);
  uv[1] = 2 * turns(hypot(x, y), -z);
}

/* 4 pi abc R_G(1/a^2, 1/b^2, 1/c^2), with Carlson's R_G written in his R_F and R_D. No term is
 * negative if z is the middle one of the three. */
static double ellipsoid_area(const double axes[3]) {
  if (axes[0] == axes[1] && axes[0] == axes[2]) return 4 * M_PI * (axes[0] * axes[0]);
  double sorted[3] = {axes[0], axes[1], axes[2]};
  qsort(sorted, 3, sizeof *sorted, ibs_compare_reals);
  const double x = pow(sorted[1] / sorted[0], 2), y = pow(sorted[1] / sorted[2], 2), z = 1;
  const double twice_g = gsl_sf_ellint_RF(x, y, z, GSL_PREC_DOUBLE) + sqrt(x * y) -
                         (x - z) * (y - z) * gsl_sf_ellint_RD(x, y, z, GSL_PREC_DOUBLE) / 3;
  return 2 * M_PI * sorted[0] * sorted[2] * twice_g;
}

static double ellipsoid_reach(const double axes[3], const double direction[3]) {
  return ibs_norm(
      (double[]){axes[0] * direction[0], axes[1] * direction[1], axes[2] * direction[2]});
}

const IbsForm ibs_form_ellipsoid = {.chart = ellipsoid_chart,
                                    .has_poles = true,
                                    .locate = ellipsoid_locate,
                                    .area = ellipsoid_area,
                                    .reach = ellipsoid_reach};

static void torus_chart(const double radii[3], const double uv[2], double point[3], double du[3],
                        double dv[3]) {
  const double c = cos(2 * M_PI * uv[0]), s = sin(2 * M_PI * uv[0]);
  const double out = radii[1] * cos(2 * M_PI * uv[1]), up = radii[1] * sin(2 * M_PI * uv[1]);
  ibs_copy((double[]){(radii[0] + out) * c, (radii[0] + out) * s, up}, point);
  ibs_copy((double[]){-2 * M_PI * point[1], 2 * M_PI * point[0], 0}, du);
  ibs_copy((double[]){-2 * M_PI * up * c, -2 * M_PI * up * s, 2 * M_PI * out}, dv);
}

static void torus_locate(const double radii[3], const double point[3], double uv[2]) {
  uv[0] = turns(point[1], point[0]);
  uv[1] = turns(point[2], hypot(point[0], point[1]) - radii[0]);
}

static double torus_area(const double radii[3]) {
  return 4 * M_PI * M_PI * radii[0] * radii[1];
}

static double torus_reach(const double radii[3], const double direction[3]) {
  return radii[0] * hypot(direction[0], direction[1]) + radii[1];
}

const IbsForm ibs_form_torus = {
    .chart = torus_chart, .locate = torus_locate, .area = torus_area, .reach = torus_reach};

IbsSite ibs_solid_site(const IbsSolid *solid, const double uv[2]) {
  IbsSite site = {.uv = {uv[0], uv[1]}};
  double du[3], dv[3];
  solid->form->chart(solid->parameters, uv, site.point, du, dv);
  ibs_cross(du, dv, site.normal);
  site.area = ibs_normalize(site.normal);
  return site;
}

/* The vertex after i steps of u and j of v. The poles come after the rings. */
static PetscInt vertex_at(const IbsForm *form, int steps_v, int i, int j) {
  const int steps_u = 2 * steps_v;
  if (!form->has_poles) return j % steps_v * steps_u + i % steps_u;
  if (j % steps_v == 0) return (steps_v - 1) * steps_u + j / steps_v;
  return (j - 1) * steps_u + i % steps_u;
}

static void add_triangle(IbsMesh *mesh, PetscInt a, PetscInt b, PetscInt c) {
  if (a == b || b == c) return; /* at a pole */
  memcpy(mesh->triangle[mesh->triangles++], (PetscInt[]){a, b, c}, sizeof *mesh->triangle);
}

PetscErrorCode ibs_solid_mesh_form(const IbsSolid *solid, int steps_v, IbsMesh *mesh) {
  const IbsForm *form = solid->form;
  const int steps_u = 2 * steps_v;
  *mesh = (IbsMesh){.vertices = form->has_poles ? (steps_v - 1) * steps_u + 2 : steps_v * steps_u};
  PetscCall(PetscMalloc1(mesh->vertices, &mesh->vertex));
  PetscCall(PetscMalloc1(2 * steps_u * steps_v, &mesh->triangle));
  for (int j = 0; j <= steps_v; j++) {
    for (int i = 0; i < steps_u; i++) {
      const double uv[2] = {(double)i / steps_u, (double)j / steps_v};
      const PetscInt here = vertex_at(form, steps_v, i, j),
                     opposite = vertex_at(form, steps_v, i + 1, j + 1);
      ibs_copy(ibs_solid_site(solid, uv).point, mesh->vertex[here]);
      if (j == steps_v) continue;
      add_triangle(mesh, here, vertex_at(form, steps_v, i + 1, j), opposite);
      add_triangle(mesh, here, opposite, vertex_at(form, steps_v, i, j + 1));
    }
  }
  return 0;
}
