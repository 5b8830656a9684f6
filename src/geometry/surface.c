/* A surface: the points of one or more bodies, with their arc lengths and normals. */
#include "geometry/division.h"
#include "geometry/solid/solid.h"

static PetscErrorCode require_apart(MPI_Comm comm, PetscInt count, const IbsBody bodies[]) {
  IbsCrossing crossing;
  PetscCall(ibs_bodies_find_crossing(count, bodies, &crossing));
  if (!crossing.found) return 0;
  const int first = (int)crossing.polygon[0], second = (int)crossing.polygon[1];
  const double x = bodies[first]->info.x[crossing.vertex[0]],
               y = bodies[first]->info.y[crossing.vertex[0]];
  IBS_REQUIRE(first != second, comm, "body %d crosses itself near %g,%g", first, x, y);
  IBS_REQUIRE(false, comm, "bodies %d and %d cross near %g,%g; shift them apart", first, second, x,
              y);
}

static PetscErrorCode divide(MPI_Comm comm, PetscInt count, const IbsBody bodies[],
                             IbsSampling sampling, double value, IbsDivision divisions[]) {
  size_t total = 0;
  for (PetscInt b = 0; b < count; b++) {
    if (bodies[b]->solid)
      PetscCall(ibs_solid_count_points(comm, bodies[b], sampling, value, &divisions[b].points));
    else
      PetscCall(ibs_division_create(comm, bodies[b], sampling, value, &divisions[b]));
    total += (size_t)divisions[b].points;
  }
  IBS_REQUIRE(total <= IBS_MOST_POINTS, comm, "the bodies have over %d points", IBS_MOST_POINTS);
  return 0;
}

static PetscErrorCode allocate(PetscInt bodies, const IbsBody body[], const IbsDivision divisions[],
                               IbsSurface *surface) {
  IbsSurface s;
  PetscCall(PetscNew(&s));
  PetscCall(PetscCalloc3(bodies, &s->bodies, bodies + 1, &s->first, bodies, &s->closed));
  for (PetscInt b = 0; b < bodies; b++) {
    s->first[b + 1] = s->first[b] + divisions[b].points;
    s->closed[b] = body[b]->info.closed;
    s->bodies[b] = body[b];
    body[b]->references++;
  }
  const PetscInt n = s->first[bodies];
  PetscCall(PetscMalloc6(n, &s->x, n, &s->y, n, &s->s, n, &s->ds, n, &s->nx, n, &s->ny));
  s->references = 1;
  s->points = (IbsPoints){.count = n,
                          .bodies = bodies,
                          .first = s->first,
                          .closed = s->closed,
                          .x = s->x,
                          .y = s->y,
                          .s = s->s,
                          .ds = s->ds,
                          .nx = s->nx,
                          .ny = s->ny,
                          .shortest_arc = INFINITY,
                          .longest_arc = 0,
                          .dimension = body[0]->info.dimension};
  *surface = s;
  return 0;
}

static void set_point(IbsSurface surface, PetscInt k, IbsBody body, double s, double ds) {
  double point[2], normal[2];
  ibs_body_locate(body, s, point, normal);
  surface->x[k] = point[0];
  surface->y[k] = point[1];
  surface->s[k] = s;
  surface->ds[k] = ds;
  surface->nx[k] = normal[0];
  surface->ny[k] = normal[1];
}

/* An airfoil's base is often thinner than a cell, and one point stands for both its corners. That
 * point faces as the whole base does: its normal is that of the chord from a little before the
 * corners to a little after them. One corner's own normal would deflect the flow like a flap. */
static void face_across(IbsSurface surface, PetscInt k, IbsBody body, double from, double to) {
  const double length = body->info.perimeter, outward = body->info.clockwise ? -1 : 1;
  double ends[2][2], normal[2];
  ibs_body_locate(body, from < 0 && body->info.closed ? from + length : from, ends[0], normal);
  ibs_body_locate(body, to, ends[1], normal);
  const double dx = ends[1][0] - ends[0][0], dy = ends[1][1] - ends[0][1];
  surface->nx[k] = outward * dy / hypot(dx, dy);
  surface->ny[k] = -outward * dx / hypot(dx, dy);
}

/* Puts the points on the b-th body. A point's ds is the mean of the arcs on its two sides. */
static void add_body(IbsSurface surface, PetscInt b, IbsBody body, const IbsDivision *division) {
  IbsPoints *points = &surface->points;
  PetscInt k = surface->first[b];
  double before = body->info.closed ? ibs_division_arc(division, division->pieces - 1) : 0;
  for (PetscInt piece = 0; piece < division->pieces; piece++) {
    const double arc = ibs_division_arc(division, piece);
    for (PetscInt i = 0; i < division->arcs[piece]; i++) {
      set_point(surface, k++, body, division->ends[piece] + i * arc, (before + arc) / 2);
      before = arc;
    }
    const double start = division->ends[piece];
    const double behind = division->behind[piece], ahead = division->ahead[piece];
    if (behind + ahead > 0)
      face_across(surface, k - division->arcs[piece], body, start - behind - arc / 4,
                  start + ahead + arc / 4);
    points->shortest_arc = fmin(points->shortest_arc, arc);
    points->longest_arc = fmax(points->longest_arc, arc);
  }
  if (!body->info.closed) set_point(surface, k, body, body->info.perimeter, before / 2);
}

PetscErrorCode IbsSurfaceCreate(MPI_Comm comm, PetscInt count, const IbsBody bodies[],
                                IbsSampling sampling, PetscReal value, IbsSurface *surface) {
  IbsDivision *divisions;
  IBS_NOT_NULL(surface);
  IBS_REQUIRE(count >= 1, comm, "a surface needs at least one body");
  PetscCall(ibs_bodies_require(count, bodies));
  IBS_REQUIRE(value > 0, comm, "the spacing or count of points is %g; it must be positive", value);
  const bool in_space = bodies[0]->solid;
  for (PetscInt b = 1; b < count; b++)
    IBS_REQUIRE(bodies[b]->info.dimension == bodies[0]->info.dimension, comm,
                "body 0 is %d-D and body %d is %d-D; give bodies of one dimension",
                (int)bodies[0]->info.dimension, (int)b, (int)bodies[b]->info.dimension);
  if (!in_space) PetscCall(require_apart(comm, count, bodies));
  PetscCall(PetscCalloc1(count, &divisions));
  PetscErrorCode failed = divide(comm, count, bodies, sampling, value, divisions);
  if (!failed) failed = allocate(count, bodies, divisions, surface);
  for (PetscInt b = 0; b < count; b++) {
    if (!failed && !in_space) add_body(*surface, b, bodies[b], &divisions[b]);
    PetscCall(ibs_division_destroy(&divisions[b]));
  }
  PetscCall(PetscFree(divisions));
  if (failed || !in_space) return failed;
  failed = ibs_solids_fill_surface(comm, sampling, *surface);
  if (failed) PetscCall(IbsSurfaceDestroy(surface));
  return failed;
}

PetscErrorCode IbsSurfaceDestroy(IbsSurface *surface) {
  IBS_NOT_NULL(surface);
  IbsSurface s = *surface;
  *surface = NULL;
  if (!s || --s->references > 0) return 0;
  for (PetscInt b = 0; b < s->points.bodies; b++) PetscCall(IbsBodyDestroy(&s->bodies[b]));
  PetscCall(PetscFree3(s->bodies, s->first, s->closed));
  PetscCall(PetscFree6(s->x, s->y, s->s, s->ds, s->nx, s->ny));
  PetscCall(PetscFree3(s->z, s->nz, s->sites));
  return PetscFree(s);
}

PetscErrorCode IbsSurfaceGetPoints(IbsSurface surface, const IbsPoints **points) {
  IBS_NOT_NULL(surface);
  IBS_NOT_NULL(points);
  *points = &surface->points;
  return 0;
}
