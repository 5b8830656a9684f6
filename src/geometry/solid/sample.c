/* The points of a surface on 3-D bodies. */
#include "geometry/solid/solid.h"
#include "geometry/solid/tree.h"

PetscErrorCode ibs_solid_count_points(MPI_Comm comm, IbsBody body, IbsSampling sampling,
                                      double value, PetscInt *count) {
  const double wanted =
      floor(sampling == IBS_SAMPLE_COUNT ? value : body->info.area / (value * value));
  IBS_REQUIRE(wanted >= 3 && wanted <= IBS_MOST_POINTS, comm,
              "a body of area %.4g would get %.4g points; it needs 3 to %d", body->info.area,
              wanted, IBS_MOST_POINTS);
  *count = (PetscInt)wanted;
  return 0;
}

/* A spiral from +z to -z, in even steps of z and so of area, that turns by the golden angle. */
PetscErrorCode ibs_solid_sample(IbsBody body, PetscInt count, IbsSite sites[]) {
  for (PetscInt k = 0; k < count; k++) {
    const double z = 1 - (2.0 * k + 1) / count, turns = (3 - sqrt(5)) / 2 * k;
    sites[k] = ibs_solid_site(body->solid, (double[]){turns - floor(turns), acos(-z) / M_PI});
    sites[k].area = body->solid->area / count;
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

PetscErrorCode ibs_solids_fill_surface(MPI_Comm comm, IbsSurface surface) {
  const PetscInt *first = surface->first, n = surface->points.count;
  (void)comm;
  PetscCall(PetscMalloc3(n, &surface->z, n, &surface->nz, n, &surface->sites));
  surface->points.z = surface->z;
  surface->points.nz = surface->nz;
  for (PetscInt b = 0; b < surface->points.bodies; b++) {
    PetscCall(
        ibs_solid_sample(surface->bodies[b], first[b + 1] - first[b], surface->sites + first[b]));
    place_points(surface, b);
  }
  return measure_gaps(&surface->points);
}
