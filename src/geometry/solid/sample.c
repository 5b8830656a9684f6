/* The points of a surface on 3-D bodies. */
#include "base/share.h"
#include "geometry/solid/solid.h"
#include "geometry/solid/tree.h"

static bool keeps_vertices(IbsBody body, IbsSampling sampling) {
  return sampling == IBS_SAMPLE_KEEP && body->info.given;
}

PetscErrorCode ibs_solid_count_points(MPI_Comm comm, IbsBody body, IbsSampling sampling,
                                      double value, PetscInt *count) {
  const double bytes_a_point = 1500; /* most are the candidates for the starting points */
  const double wanted = keeps_vertices(body, sampling) ? body->info.count
                        : sampling == IBS_SAMPLE_COUNT ? floor(value)
                                                       : floor(body->info.area / (value * value));
  IBS_REQUIRE(wanted >= 3 && wanted <= IBS_MOST_POINTS, comm,
              "a body of area %.4g would get %.4g points, and needs 3 to %d", body->info.area,
              wanted, IBS_MOST_POINTS);
  *count = (PetscInt)wanted;
  return ibs_require_memory(comm, bytes_a_point * wanted, "sampling the body", "use fewer points");
}

/* Fibonacci's points: from +z to -z in even steps, and so of equal areas, turning by the golden
 * angle. */
static void sample_sphere(const IbsSolid *solid, PetscInt count, IbsSite sites[]) {
  for (PetscInt k = 0; k < count; k++) {
    const double z = 1 - (2.0 * k + 1) / count, turns = (3 - sqrt(5)) / 2 * k;
    sites[k] = ibs_solid_site(solid, (double[]){turns - floor(turns), acos(-z) / M_PI});
    sites[k].area = solid->area / count;
  }
}

/* The points are found on a mesh that grows finer with them, and then moved onto the shape. */
static PetscErrorCode sample_form(const IbsSolid *solid, PetscInt count, IbsSite sites[]) {
  IbsMesh mesh;
  PetscCall(ibs_solid_mesh_form(solid, (int)fmax(64, sqrt(count / 2.0)), &mesh));
  PetscCall(ibs_mesh_sample(&mesh, count, sites));
  const double growth = solid->area / ibs_mesh_area(&mesh);
  for (PetscInt k = 0; k < count; k++) {
    const double area = growth * sites[k].area;
    double uv[2];
    solid->form->locate(solid->parameters, sites[k].point, uv);
    sites[k] = ibs_solid_site(solid, uv);
    sites[k].area = area;
  }
  return ibs_mesh_destroy(&mesh);
}

/* A vertex has a third of each of its triangles, and the mean of their normals. */
static void keep_vertices(const IbsMesh *mesh, IbsSite sites[]) {
  for (PetscInt v = 0; v < mesh->vertices; v++) sites[v] = (IbsSite){0};
  for (PetscInt t = 0; t < mesh->triangles; t++) {
    double normal[3];
    const double third = ibs_mesh_facet(mesh, t, normal) / 3;
    for (int c = 0; c < 3; c++) {
      IbsSite *site = &sites[mesh->triangle[t][c]];
      site->area += third;
      site->triangle = t;
      ibs_add_scaled(site->normal, third, normal);
    }
  }
  for (PetscInt v = 0; v < mesh->vertices; v++) {
    ibs_copy(mesh->vertex[v], sites[v].point);
    const bool cancels = ibs_normalize(sites[v].normal) < 1e-9 * sites[v].area;
    if (cancels) ibs_mesh_facet(mesh, sites[v].triangle, sites[v].normal);
  }
}

/* For qsort_r(): the higher comes first, along the direction that is the context. */
static int compare_heights(const void *first, const void *second, void *up) {
  const IbsSite *a = first, *b = second;
  const double heights[2] = {ibs_dot(a->point, up), ibs_dot(b->point, up)};
  if (heights[0] != heights[1]) return ibs_compare_reals(&heights[1], &heights[0]);
  for (int axis = 0; axis < 3; axis++)
    if (a->point[axis] != b->point[axis])
      return ibs_compare_reals(&a->point[axis], &b->point[axis]);
  return 0;
}

static PetscErrorCode sample(IbsBody body, IbsSampling sampling, PetscInt count, IbsSite sites[]) {
  IbsSolid *solid = body->solid;
  if (keeps_vertices(body, sampling)) {
    keep_vertices(&solid->mesh, sites);
    return 0;
  }
  if (ibs_body_sphere_radius(body) > 0)
    sample_sphere(solid, count, sites);
  else if (solid->form)
    PetscCall(sample_form(solid, count, sites));
  else
    PetscCall(ibs_mesh_sample(&solid->mesh, count, sites));
  /* Points that share a plane of the grid then come together, which speeds the operators. */
  qsort_r(sites, (size_t)count, sizeof *sites, compare_heights, solid->rotation[2]);
  return 0;
}

static PetscErrorCode require_apart(MPI_Comm comm, PetscInt count, const IbsBody bodies[]) {
  for (int second = 1; second < count; second++) {
    for (int first = 0; first < second; first++) {
      double where[3] = {0};
      bool meet = false;
      PetscCall(
          IBS_ON_FIRST_RANK(comm, ibs_solids_meet(bodies[first], bodies[second], &meet, where)));
      PetscCall(IBS_SHARE(comm, &meet, 1));
      IBS_REQUIRE(!meet, comm, "bodies %d and %d cross near %.4g,%.4g,%.4g; shift them apart",
                  first, second, where[0], where[1], where[2]);
    }
  }
  return 0;
}

static void place_points(IbsSurface surface, PetscInt b) {
  IbsBody body = surface->bodies[b];
  double before = 0;
  for (PetscInt k = surface->first[b]; k < surface->first[b + 1]; k++) {
    double point[3], normal[3];
    ibs_solid_place(body, surface->sites[k].point, point);
    ibs_solid_turn(body, surface->sites[k].normal, normal);
    surface->x[k] = point[0];
    surface->y[k] = point[1];
    surface->z[k] = point[2];
    surface->nx[k] = normal[0];
    surface->ny[k] = normal[1];
    surface->nz[k] = normal[2];
    surface->s[k] = before;
    surface->ds[k] = body->solid->scale * body->solid->scale * surface->sites[k].area;
    before += surface->ds[k];
  }
}

static PetscErrorCode measure_gaps(IbsPoints *points) {
  IbsTree tree;
  PetscCall(ibs_tree_create(points->count, (const double *[]){points->x, points->y, points->z}, 1,
                            &tree));
  for (PetscInt k = 0; k < points->count; k++) {
    IbsNeighbour nearest[2]; /* the first is the point itself */
    ibs_tree_nearest(&tree, tree.nodes[k].point, 2, nearest);
    points->shortest_arc = fmin(points->shortest_arc, sqrt(nearest[1].squared_distance));
    points->longest_arc = fmax(points->longest_arc, sqrt(nearest[1].squared_distance));
  }
  return ibs_tree_destroy(&tree);
}

PetscErrorCode ibs_solids_fill_surface(MPI_Comm comm, IbsSampling sampling, IbsSurface surface) {
  const PetscInt *first = surface->first, n = surface->points.count;
  PetscCall(require_apart(comm, surface->points.bodies, surface->bodies));
  PetscCall(PetscMalloc3(n, &surface->z, n, &surface->nz, n, &surface->sites));
  surface->points.z = surface->z;
  surface->points.nz = surface->nz;
  for (PetscInt b = 0; b < surface->points.bodies; b++) {
    const PetscInt count = first[b + 1] - first[b];
    IbsSite *sites = surface->sites + first[b];
    PetscCall(IBS_ON_FIRST_RANK(comm, sample(surface->bodies[b], sampling, count, sites)));
    PetscCall(IBS_SHARE(comm, sites, count));
    place_points(surface, b);
  }
  return measure_gaps(&surface->points);
}
