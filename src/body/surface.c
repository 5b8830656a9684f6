/* Sampling bodies evenly in arc length. */
#include "body/body.h"

enum { FEWEST_POINTS = 3, MOST_POINTS = 1 << 22, COLUMNS = 6 };

static PetscErrorCode count_points(MPI_Comm comm, IbsBody body, IbsSampling sampling, double value,
                                   PetscInt *count) {
  const double slack = 1 + 1e-12; /* a spacing that divides the perimeter must not lose a point */
  IBS_REQUIRE(value > 0, comm, "the spacing or count of points is %g; it must be positive", value);
  const double wanted =
      floor(sampling == IBS_SAMPLE_COUNT ? value : slack * body->info.perimeter / value);
  IBS_REQUIRE(wanted >= FEWEST_POINTS && wanted <= MOST_POINTS, comm,
              "a body of perimeter %g would get %.10g points; choose a spacing that gives %d to %d",
              body->info.perimeter, wanted, FEWEST_POINTS, MOST_POINTS);
  *count = (PetscInt)wanted;
  return 0;
}

static PetscErrorCode require_apart(MPI_Comm comm, PetscInt count, const IbsBody bodies[]) {
  for (PetscInt b = 1; b < count; b++) {
    for (PetscInt a = 0; a < b; a++) {
      const IbsBodyInfo *p = &bodies[a]->info, *q = &bodies[b]->info;
      const double distance = hypot(p->origin[0] - q->origin[0], p->origin[1] - q->origin[1]);
      const double r = p->perimeter / (2 * M_PI), s = q->perimeter / (2 * M_PI);
      IBS_REQUIRE(distance > r + s || distance < fabs(r - s), comm,
                  "bodies %d and %d cross; shift them apart", (int)a, (int)b);
    }
  }
  return 0;
}

/* `column` holds x, y, s, ds, nx and ny, each `stride` long. */
static void sample(IbsBody body, PetscInt count, double *column, size_t stride) {
  const double ds = body->info.perimeter / count;
  for (PetscInt k = 0; k < count; k++) {
    double point[2], normal[2];
    ibs_body_locate(body, k * ds, point, normal);
    const double row[COLUMNS] = {point[0], point[1], k * ds, ds, normal[0], normal[1]};
    for (size_t c = 0; c < COLUMNS; c++) column[c * stride + k] = row[c];
  }
}

PetscErrorCode IbsSurfaceCreate(MPI_Comm comm, PetscInt count, const IbsBody bodies[],
                                IbsSampling sampling, PetscReal value, IbsSurface *surface) {
  IbsSurface s;
  PetscInt *first;
  PetscBool *closed;
  double *data;
  IBS_REQUIRE(count >= 1, comm, "a surface needs at least one body");
  PetscCall(require_apart(comm, count, bodies));
  PetscCall(PetscCalloc1(count + 1, &first));
  for (PetscInt b = 0; b < count; b++) {
    PetscCall(count_points(comm, bodies[b], sampling, value, &first[b + 1]));
    first[b + 1] += first[b];
    IBS_REQUIRE(first[b + 1] <= MOST_POINTS, comm, "the bodies have over %d points", MOST_POINTS);
  }
  const size_t n = (size_t)first[count];
  PetscCall(PetscNew(&s));
  PetscCall(PetscMalloc1(count, &closed));
  PetscCall(PetscMalloc1(count, &s->bodies));
  PetscCall(PetscMalloc1(COLUMNS * n, &data));
  for (PetscInt b = 0; b < count; b++) {
    s->bodies[b] = bodies[b];
    bodies[b]->references++;
    closed[b] = bodies[b]->info.closed;
    sample(bodies[b], first[b + 1] - first[b], data + first[b], n);
  }
  s->references = 1;
  s->points = (IbsPoints){first[count], count,        first,        closed,       data,
                          data + n,     data + 2 * n, data + 3 * n, data + 4 * n, data + 5 * n};
  *surface = s;
  return 0;
}

PetscErrorCode IbsSurfaceDestroy(IbsSurface *surface) {
  IbsSurface s = *surface;
  *surface = NULL;
  if (!s || --s->references > 0) return 0;
  for (PetscInt b = 0; b < s->points.bodies; b++) PetscCall(IbsBodyDestroy(&s->bodies[b]));
  PetscCall(PetscFree(s->bodies));
  PetscCall(PetscFree(s->points.first));
  PetscCall(PetscFree(s->points.closed));
  PetscCall(PetscFree(s->points.x));
  PetscCall(PetscFree(s));
  return 0;
}

PetscErrorCode IbsSurfaceGetPoints(IbsSurface surface, const IbsPoints **points) {
  *points = &surface->points;
  return 0;
}
