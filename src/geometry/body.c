/* A body as a curve: its arc length, its corners, and where it is placed. */
#include "geometry/body.h"

#include "base/quadrature.h"

#include <gsl/gsl_interp.h>

static const double corner_angle = M_PI / 6 * (1 + 1e-9);

PetscErrorCode ibs_body_allocate(MPI_Comm comm, PetscInt count, bool closed, IbsBody *body) {
  const size_t n = (size_t)count + 1;
  IbsBody b;
  PetscCall(PetscNew(&b));
  *b = (struct IbsBody_){comm, 1, {(PetscBool)closed, .count = count}, .sides = count - !closed};
  PetscCall(
      PetscCalloc5(n, &b->own[0], n, &b->own[1], n, &b->arc, n, &b->placed[0], n, &b->placed[1]));
  b->info.x = b->placed[0];
  b->info.y = b->placed[1];
  *body = b;
  return 0;
}

PetscErrorCode IbsBodyDestroy(IbsBody *body) {
  IbsBody b = *body;
  *body = NULL;
  if (!b || --b->references > 0) return 0;
  PetscCall(PetscFree5(b->own[0], b->own[1], b->arc, b->placed[0], b->placed[1]));
  return PetscFree(b);
}

static double speed(double t, void *context) {
  IbsBody b = context;
  double z[2], dz[2];
  b->trace(b->parameters, t, z, dz);
  return hypot(dz[0], dz[1]);
}

static double arc_between(IbsBody b, double from, double to) {
  return ibs_integrate(&(gsl_function){speed, b}, from, to, 0);
}

static void side_of(IbsBody b, PetscInt k, double direction[2]) {
  const double dx = b->own[0][k + 1] - b->own[0][k], dy = b->own[1][k + 1] - b->own[1][k];
  direction[0] = dx / hypot(dx, dy);
  direction[1] = dy / hypot(dx, dy);
}

/* The directions into and out of a vertex, which are the same at an open end. */
static void sides_at(IbsBody b, PetscInt vertex, double in[2], double out[2]) {
  side_of(b, vertex > 0 ? vertex - 1 : b->info.closed ? b->sides - 1 : 0, in);
  side_of(b, vertex < b->sides ? vertex : b->info.closed ? 0 : b->sides - 1, out);
}

bool ibs_body_is_corner(IbsBody b, PetscInt vertex) {
  double in[2], out[2];
  sides_at(b, vertex, in, out);
  return (!b->trace || vertex == 0) && in[0] * out[0] + in[1] * out[1] < cos(corner_angle);
}

PetscErrorCode ibs_body_finish(IbsBody b) {
  const double *x = b->own[0], *y = b->own[1];
  long double length = 0, area = 0;
  for (int axis = 0; axis < 2; axis++) b->own[axis][b->info.count] = b->own[axis][0];
  for (PetscInt k = 0; k < b->sides; k++) {
    length += b->trace ? arc_between(b, (double)k / b->sides, (k + 1.0) / b->sides)
                       : hypot(x[k + 1] - x[k], y[k + 1] - y[k]);
    area += (x[k] - x[0]) * (y[k + 1] - y[0]) - (x[k + 1] - x[0]) * (y[k] - y[0]);
    b->arc[k + 1] = (double)length;
    b->info.corners += ibs_body_is_corner(b, k);
  }
  b->info.given = (PetscBool)!b->trace;
  b->info.clockwise = (PetscBool)(b->info.closed && area < 0);
  return IbsBodyPlace(b, 1, 0, (const double[]){0, 0});
}

PetscErrorCode IbsBodyCreatePolygon(MPI_Comm comm, PetscInt count, const PetscReal x[],
                                    const PetscReal y[], PetscBool closed, IbsBody *body) {
  IBS_REQUIRE(count >= (closed ? 3 : 2) && count <= IBS_MOST_POINTS, comm,
              "a polygon has %d points; it needs %d to %d", (int)count, closed ? 3 : 2,
              IBS_MOST_POINTS);
  for (PetscInt k = 0; k < count; k++) {
    const PetscInt next = (k + 1) % count;
    IBS_REQUIRE(fabs(x[k]) + fabs(y[k]) < 1e30 &&
                    (hypot(x[next] - x[k], y[next] - y[k]) > 1e-60 || (!closed && !next)),
                comm, "point %d of a polygon is not finite, is huge, or repeats the next", (int)k);
  }
  PetscCall(ibs_body_allocate(comm, count, closed, body));
  PetscCall(PetscArraycpy((*body)->own[0], x, count));
  PetscCall(PetscArraycpy((*body)->own[1], y, count));
  return ibs_body_finish(*body);
}

PetscErrorCode IbsBodyGetInfo(IbsBody body, const IbsBodyInfo **info) {
  *info = &body->info;
  return 0;
}

static void place(IbsBody b, const double own[2], double point[2]) {
  const double x = b->scale * (own[0] - b->pivot[0]), y = b->scale * (own[1] - b->pivot[1]);
  point[0] = b->info.origin[0] + (x * cos(b->angle) - y * sin(b->angle));
  point[1] = b->info.origin[1] + (x * sin(b->angle) + y * cos(b->angle));
}

PetscErrorCode IbsBodyPlace(IbsBody b, PetscReal scale, PetscReal degrees,
                            const PetscReal shift[2]) {
  const double radius = ibs_body_is_circle(b) ? scale * b->parameters[0] : 0;
  const double perimeter = radius > 0 ? 2 * M_PI * radius : scale * b->arc[b->sides];
  PetscCheck(b->references == 1, b->comm, PETSC_ERR_ORDER,
             "a surface uses this body; place the body first");
  IBS_REQUIRE(
      perimeter > 1e-60 && perimeter + fabs(shift[0]) + fabs(shift[1]) < 1e60 && isfinite(degrees),
      b->comm,
      "a body needs a positive scale, not %g, and a size, angle and shift of ordinary magnitude",
      scale);
  b->scale = scale;
  b->angle = -fmod(degrees, 360) * M_PI / 180;
  b->info.perimeter = perimeter;
  for (size_t axis = 0; axis < 2; axis++) {
    b->info.origin[axis] = b->pivot[axis] + shift[axis];
    b->info.box[2 * axis] = radius > 0 ? shift[axis] - radius : INFINITY;
    b->info.box[2 * axis + 1] = radius > 0 ? shift[axis] + radius : -INFINITY;
  }
  for (PetscInt k = 0; k < b->info.count; k++) {
    double point[2];
    place(b, (const double[]){b->own[0][k], b->own[1][k]}, point);
    for (size_t axis = 0; axis < 2; axis++) {
      b->placed[axis][k] = point[axis];
      if (radius > 0) continue;
      b->info.box[2 * axis] = fmin(b->info.box[2 * axis], point[axis]);
      b->info.box[2 * axis + 1] = fmax(b->info.box[2 * axis + 1], point[axis]);
    }
  }
  return 0;
}

/* The t at which side k has run `share` of its arc, by Newton's method inside the side. */
static double invert_arc(IbsBody b, PetscInt k, double share) {
  enum { MOST_STEPS = 30 };
  const double start = (double)k / b->sides, step = 1.0 / b->sides,
               wanted = share * (b->arc[k + 1] - b->arc[k]);
  double t = start + share * step, change = 1;
  for (int i = 0; i < MOST_STEPS && fabs(change) > 1e-9 * step; i++) {
    change = (arc_between(b, start, t) - wanted) / speed(t, b);
    t = PetscClipInterval(t - change, start, start + step);
  }
  return t;
}

static void locate_as_created(IbsBody b, double s, double z[2], double dz[2]) {
  const PetscInt k = (PetscInt)gsl_interp_bsearch(b->arc, s, 0, (size_t)b->sides);
  const double share =
      PetscClipInterval((s - b->arc[k]) / (b->arc[k + 1] - b->arc[k] + DBL_MIN), 0, 1);
  const PetscInt vertex = k + (share > 0.5);
  if (b->trace) {
    b->trace(b->parameters, invert_arc(b, k, share), z, dz);
  } else {
    for (int axis = 0; axis < 2; axis++)
      z[axis] = (1 - share) * b->own[axis][k] + share * b->own[axis][k + 1];
    side_of(b, k, dz);
  }
  if (fabs(s - b->arc[vertex]) <= 4 * DBL_EPSILON * b->arc[b->sides] &&
      (!b->trace || ibs_body_is_corner(b, vertex))) {
    double in[2], out[2];
    sides_at(b, vertex, in, out);
    if (hypot(in[0] + out[0], in[1] + out[1]) < 1e-12) return;
    for (int axis = 0; axis < 2; axis++) dz[axis] = in[axis] + out[axis];
  }
}

void ibs_body_locate(IbsBody b, double s, double point[2], double normal[2]) {
  double z[2], dz[2];
  if (ibs_body_is_circle(b)) {
    const double radius = b->scale * b->parameters[0], theta = s / radius + b->angle;
    normal[0] = cos(theta);
    normal[1] = sin(theta);
    for (int axis = 0; axis < 2; axis++) point[axis] = b->info.origin[axis] + radius * normal[axis];
    return;
  }
  locate_as_created(b, s / b->scale, z, dz);
  place(b, z, point);
  const double length = hypot(dz[0], dz[1]) * (b->info.clockwise ? -1 : 1);
  normal[0] = (dz[0] * sin(b->angle) + dz[1] * cos(b->angle)) / length;
  normal[1] = (dz[1] * sin(b->angle) - dz[0] * cos(b->angle)) / length;
}

void ibs_bodies_box(PetscInt count, const IbsBody bodies[], double box[4]) {
  for (int side = 0; side < 4; side++) {
    box[side] = bodies[0]->info.box[side];
    for (PetscInt b = 1; b < count; b++)
      box[side] = (side % 2 ? fmax : fmin)(box[side], bodies[b]->info.box[side]);
  }
}

double ibs_bodies_size(PetscInt count, const IbsBody bodies[]) {
  double box[4];
  ibs_bodies_box(count, bodies, box);
  return fmax(box[1] - box[0], box[3] - box[2]);
}

/* The gap may be a side like the others, or the blunt base of a finely sampled outline. */
bool ibs_path_looks_closed(PetscInt count, const double *x, const double *y) {
  double longest = 0, length = 0;
  for (PetscInt k = 1; k < count; k++) {
    length += hypot(x[k] - x[k - 1], y[k] - y[k - 1]);
    longest = fmax(longest, hypot(x[k] - x[k - 1], y[k] - y[k - 1]));
  }
  const double gap = count >= 3 ? hypot(x[count - 1] - x[0], y[count - 1] - y[0]) : INFINITY;
  return gap <= fmax(1.5 * longest, 0.05 * length) && gap < 0.9 * length;
}
