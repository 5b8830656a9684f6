/* Sampling bodies: a point on every corner, and equal arcs between corners. */
#include "geometry/body.h"

enum { FEWEST_POINTS = 3, COLUMNS = 6 };

/* Points nearer than this share of the spacing make A nearly singular, so a corner that near the
 * one before gets no point of its own. Twice this is the longest arc. */
static const double nearest = 0.7;

typedef struct {
  PetscInt pieces, points;
  double *ends;   /* the arc length at which each piece starts, and the last one ends */
  PetscInt *arcs; /* in each piece */
} Division;

static void find_pieces(IbsBody body, double spacing, Division *d) {
  d->ends[0] = 0;
  for (PetscInt k = 1; k < body->sides; k++) {
    const double s = body->scale * body->arc[k];
    if (!(spacing == 0 ||
          (ibs_body_is_corner(body, k) &&
           fmin(s - d->ends[d->pieces], body->info.perimeter - s) >= nearest * spacing)))
      continue;
    d->ends[++d->pieces] = s;
  }
  d->ends[++d->pieces] = body->info.perimeter;
}

static double arcs_no_shorter(const Division *d, PetscInt piece, double least) {
  return fmax(1, floor((d->ends[piece + 1] - d->ends[piece]) / least));
}

/* Shares out a given count of arcs so that the shortest is as long as it can be. Bisection brackets
 * that length, and pieces that tie within the bracket take the last arcs in turn. */
static void apportion(Division *d, PetscInt count) {
  double high = d->ends[d->pieces], low = high / (2.0 * (count + d->pieces));
  for (int step = 0; step < 64; step++) {
    const double middle = sqrt(low * high);
    double total = 0;
    for (PetscInt i = 0; i < d->pieces; i++) total += arcs_no_shorter(d, i, middle);
    *(total > count ? &low : &high) = middle;
  }
  for (PetscInt i = 0; i < d->pieces; i++)
    count -= d->arcs[i] = (PetscInt)arcs_no_shorter(d, i, high);
  for (PetscInt i = 0; i < d->pieces && count > 0; i++)
    if (arcs_no_shorter(d, i, low) > d->arcs[i]) d->arcs[i]++, count--;
}

static PetscErrorCode divide(MPI_Comm comm, IbsBody body, IbsSampling sampling, double value,
                             Division *d) {
  const double slack = 1 + 1e-12; /* a spacing that divides a length must not lose a point */
  const bool open = !body->info.closed, keeps = sampling == IBS_SAMPLE_KEEP && body->info.given;
  const double spacing =
      sampling == IBS_SAMPLE_COUNT ? body->info.perimeter / (floor(value) - open) : value;
  const double wanted =
      keeps ? body->info.count : floor(slack * body->info.perimeter / spacing) + open;
  IBS_REQUIRE(wanted >= FEWEST_POINTS && wanted <= IBS_MOST_POINTS, comm,
              "a body of perimeter %g would get %.10g points; choose a spacing that gives %d to %d",
              body->info.perimeter, wanted, FEWEST_POINTS, IBS_MOST_POINTS);
  PetscCall(PetscMalloc2(body->sides + 1, &d->ends, body->sides, &d->arcs));
  const bool counted = sampling == IBS_SAMPLE_COUNT;
  /* With more corners than points, pieces longer than the spacing cannot outnumber the arcs. */
  const bool too_angular = counted && body->info.corners + open >= wanted;
  find_pieces(body, keeps ? 0 : too_angular ? spacing * 1.01 / nearest : spacing, d);
  for (PetscInt i = 0; i < d->pieces; i++) {
    const double length = slack * (d->ends[i + 1] - d->ends[i]) / spacing;
    d->arcs[i] = keeps ? 1 : (PetscInt)length + (length >= 2 * nearest * floor(length));
  }
  if (counted) apportion(d, (PetscInt)wanted - open);
  d->points = open;
  for (PetscInt i = 0; i < d->pieces; i++) d->points += d->arcs[i];
  return 0;
}

static PetscErrorCode require_apart(MPI_Comm comm, PetscInt count, const IbsBody bodies[]) {
  IbsCrossing c;
  PetscCall(ibs_bodies_find_crossing(count, bodies, &c));
  if (!c.found) return 0;
  const IbsBodyInfo *first = &bodies[c.polygon[0]]->info;
  IBS_REQUIRE(c.polygon[0] != c.polygon[1], comm, "body %d crosses itself near %g,%g",
              (int)c.polygon[0], first->x[c.vertex[0]], first->y[c.vertex[0]]);
  IBS_REQUIRE(false, comm, "bodies %d and %d cross near %g,%g; shift them apart", (int)c.polygon[0],
              (int)c.polygon[1], first->x[c.vertex[0]], first->y[c.vertex[0]]);
  return 0;
}

static double arc_of(const Division *d, PetscInt piece) {
  return piece >= 0 && piece < d->pieces ? (d->ends[piece + 1] - d->ends[piece]) / d->arcs[piece]
                                         : 0;
}

/* `column` holds x, y, s, ds, nx and ny, each `stride` long. */
static void sample(IbsBody body, const Division *d, double *column, size_t stride) {
  double before = body->info.closed ? arc_of(d, d->pieces - 1) : 0;
  for (PetscInt k = 0, piece = 0, arc = 0; k < d->points; k++) {
    const double after = arc_of(d, piece), s = d->ends[piece] + arc * after;
    double point[2], normal[2];
    ibs_body_locate(body, s, point, normal);
    const double row[COLUMNS] = {point[0], point[1], s, (before + after) / 2, normal[0], normal[1]};
    for (size_t c = 0; c < COLUMNS; c++) column[c * stride + k] = row[c];
    before = after;
    if (piece < d->pieces && ++arc == d->arcs[piece]) piece++, arc = 0;
  }
}

static void find_arc_range(PetscInt count, const Division *divisions, IbsPoints *points) {
  points->shortest_arc = INFINITY;
  points->longest_arc = 0;
  for (const Division *d = divisions; d < divisions + count; d++) {
    for (PetscInt piece = 0; piece < d->pieces; piece++) {
      points->shortest_arc = fmin(points->shortest_arc, arc_of(d, piece));
      points->longest_arc = fmax(points->longest_arc, arc_of(d, piece));
    }
  }
}

static PetscErrorCode fill(PetscInt count, const IbsBody bodies[], const Division *divisions,
                           size_t n, IbsSurface s) {
  PetscInt *first;
  PetscBool *closed;
  double *data;
  PetscCall(PetscCalloc1(count + 1, &first));
  PetscCall(PetscMalloc1(count, &closed));
  PetscCall(PetscMalloc1(count, &s->bodies));
  PetscCall(PetscMalloc1(COLUMNS * n, &data));
  for (PetscInt b = 0; b < count; b++) {
    s->bodies[b] = bodies[b];
    bodies[b]->references++;
    closed[b] = bodies[b]->info.closed;
    first[b + 1] = first[b] + divisions[b].points;
    sample(bodies[b], &divisions[b], data + first[b], n);
  }
  s->references = 1;
  s->points = (IbsPoints){.count = first[count],
                          .bodies = count,
                          .first = first,
                          .closed = closed,
                          .x = data,
                          .y = data + n,
                          .s = data + 2 * n,
                          .ds = data + 3 * n,
                          .nx = data + 4 * n,
                          .ny = data + 5 * n};
  find_arc_range(count, divisions, &s->points);
  return 0;
}

PetscErrorCode IbsSurfaceCreate(MPI_Comm comm, PetscInt count, const IbsBody bodies[],
                                IbsSampling sampling, PetscReal value, IbsSurface *surface) {
  PetscErrorCode refused = 0;
  Division *divisions;
  size_t total = 0;
  IBS_REQUIRE(count >= 1, comm, "a surface needs at least one body");
  IBS_REQUIRE(value > 0, comm, "the spacing or count of points is %g; it must be positive", value);
  PetscCall(require_apart(comm, count, bodies));
  PetscCall(PetscCalloc1(count, &divisions));
  for (PetscInt b = 0; b < count && !refused; b++) {
    refused = divide(comm, bodies[b], sampling, value, &divisions[b]);
    total += (size_t)divisions[b].points;
  }
  if (!refused && total <= IBS_MOST_POINTS) {
    PetscCall(PetscNew(surface));
    PetscCall(fill(count, bodies, divisions, total, *surface));
  }
  for (PetscInt b = 0; b < count; b++) PetscCall(PetscFree2(divisions[b].ends, divisions[b].arcs));
  PetscCall(PetscFree(divisions));
  PetscCall(refused);
  IBS_REQUIRE(total <= IBS_MOST_POINTS, comm, "the bodies have over %d points", IBS_MOST_POINTS);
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
