/* A body as a curve: the lengths of its sides, its corners, and the point at a given arc length. */
#include "base/quadrature.h"
#include "geometry/body.h"

#include <gsl/gsl_interp.h>

/* A turn of exactly 30 degrees, as on a regular dodecagon, is no corner however it rounds. */
static const double corner_angle = M_PI / 6 * (1 + 1e-9);

static double speed(double t, void *context) {
  IbsBody body = context;
  double z[2], dz[2];
  body->trace(body->parameters, t, z, dz);
  return hypot(dz[0], dz[1]);
}

static double arc_between(IbsBody body, double from, double to) {
  return ibs_integrate(&(gsl_function){.function = speed, .params = body}, from, to, 0);
}

double ibs_body_side_length(IbsBody body, PetscInt side) {
  const double *x = body->own[0], *y = body->own[1];
  if (body->trace) return arc_between(body, (double)side / body->sides, (side + 1.0) / body->sides);
  return hypot(x[side + 1] - x[side], y[side + 1] - y[side]);
}

static void direction_of_side(IbsBody body, PetscInt side, double direction[2]) {
  const double dx = body->own[0][side + 1] - body->own[0][side];
  const double dy = body->own[1][side + 1] - body->own[1][side];
  direction[0] = dx / hypot(dx, dy);
  direction[1] = dy / hypot(dx, dy);
}

/* The directions into and out of a vertex, which are the same at an open end. */
static void directions_at(IbsBody body, PetscInt vertex, double in[2], double out[2]) {
  const PetscInt last = body->sides - 1;
  PetscInt before = vertex - 1, after = vertex;
  if (before < 0) before = body->info.closed ? last : 0;
  if (after > last) after = body->info.closed ? 0 : last;
  direction_of_side(body, before, in);
  direction_of_side(body, after, out);
}

double ibs_body_turn(IbsBody body, PetscInt vertex) {
  const PetscInt count = body->info.count;
  if (!body->info.closed && (vertex == 0 || vertex == count - 1)) return 0;
  return ibs_turn(&(IbsPolygon){.x = body->own[0], .y = body->own[1]}, (vertex + count - 1) % count,
                  vertex, (vertex + 1) % count);
}

/* A smooth shape can have a corner only where it closes, as an airfoil does at its tail. */
bool ibs_body_is_corner(IbsBody body, PetscInt vertex) {
  double in[2], out[2];
  if (body->trace && vertex != 0) return false;
  directions_at(body, vertex, in, out);
  return in[0] * out[0] + in[1] * out[1] < cos(corner_angle);
}

/* An airfoil's coarse nose may turn as sharply as its tail does. But the vertices on both sides of
 * the nose turn too, while a true corner has a nearly straight stretch beside it. */
bool ibs_body_is_sharp(IbsBody body, PetscInt vertex) {
  const PetscInt count = body->info.count;
  if (!ibs_body_is_corner(body, vertex)) return false;
  const double beside = fmin(ibs_body_turn(body, (vertex + count - 1) % count),
                             ibs_body_turn(body, (vertex + 1) % count));
  return ibs_body_turn(body, vertex) > 10 * beside;
}

void ibs_body_place_point(IbsBody body, const double own[2], double point[2]) {
  const double x = body->scale * (own[0] - body->pivot[0]),
               y = body->scale * (own[1] - body->pivot[1]);
  point[0] = body->info.origin[0] + (x * cos(body->angle) - y * sin(body->angle));
  point[1] = body->info.origin[1] + (x * sin(body->angle) + y * cos(body->angle));
}

/* The t at which a side has run `share` of its arc, by Newton's method inside the side. */
static double invert_arc(IbsBody body, PetscInt side, double share) {
  enum { MOST_STEPS = 30 };
  const double start = (double)side / body->sides, step = 1.0 / body->sides;
  const double wanted = share * (body->arc[side + 1] - body->arc[side]);
  double t = start + share * step, change = 1;
  for (int i = 0; i < MOST_STEPS && fabs(change) > 1e-9 * step; i++) {
    change = (arc_between(body, start, t) - wanted) / speed(t, body);
    t = PetscClipInterval(t - change, start, start + step);
  }
  return t;
}

/* The mean of the two sides' directions. At a cusp they cancel, and `tangent` is left as it is. */
static void tangent_at_vertex(IbsBody body, PetscInt vertex, double tangent[2]) {
  double in[2], out[2];
  directions_at(body, vertex, in, out);
  if (hypot(in[0] + out[0], in[1] + out[1]) < 1e-12) return;
  for (int axis = 0; axis < 2; axis++) tangent[axis] = in[axis] + out[axis];
}

/* The tangent may have any length. */
static void locate_as_created(IbsBody body, double s, double point[2], double tangent[2]) {
  const double *arc = body->arc;
  const PetscInt side = (PetscInt)gsl_interp_bsearch(arc, s, 0, (size_t)body->sides);
  const double share =
      PetscClipInterval((s - arc[side]) / (arc[side + 1] - arc[side] + DBL_MIN), 0, 1);
  if (body->trace) {
    body->trace(body->parameters, invert_arc(body, side, share), point, tangent);
  } else {
    for (int axis = 0; axis < 2; axis++)
      point[axis] = (1 - share) * body->own[axis][side] + share * body->own[axis][side + 1];
    direction_of_side(body, side, tangent);
  }
  const PetscInt vertex = share > 0.5 ? side + 1 : side;
  const bool on_vertex = fabs(s - arc[vertex]) <= 4 * DBL_EPSILON * arc[body->sides];
  if (on_vertex && (!body->trace || ibs_body_is_corner(body, vertex)))
    tangent_at_vertex(body, vertex, tangent);
}

static void locate_on_circle(IbsBody body, double s, double point[2], double normal[2]) {
  const double radius = body->scale * body->radius, theta = s / radius + body->angle;
  normal[0] = cos(theta);
  normal[1] = sin(theta);
  for (int axis = 0; axis < 2; axis++)
    point[axis] = body->info.origin[axis] + radius * normal[axis];
}

void ibs_body_locate(IbsBody body, double s, double point[2], double normal[2]) {
  double own[2], tangent[2];
  if (ibs_body_is_circle(body)) {
    locate_on_circle(body, s, point, normal);
    return;
  }
  locate_as_created(body, s / body->scale, own, tangent);
  ibs_body_place_point(body, own, point);
  /* The tangent is turned with the body, and then by a right angle toward the outside. */
  const double length = hypot(tangent[0], tangent[1]) * (body->info.clockwise ? -1 : 1);
  normal[0] = (tangent[0] * sin(body->angle) + tangent[1] * cos(body->angle)) / length;
  normal[1] = (tangent[1] * sin(body->angle) - tangent[0] * cos(body->angle)) / length;
}
