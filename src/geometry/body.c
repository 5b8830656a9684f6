/* Creating a body, and placing it in the plane. */
#include "geometry/solid/solid.h"

PetscErrorCode ibs_body_allocate(MPI_Comm comm, PetscInt count, bool closed, IbsBody *body) {
  const size_t n = (size_t)count + 1;
  IbsBody b;
  PetscCall(PetscNew(&b));
  *b = (struct IbsBody_){.comm = comm,
                         .references = 1,
                         .info = {.closed = (PetscBool)closed, .count = count, .dimension = 2},
                         .sides = closed ? count : count - 1};
  PetscCall(
      PetscCalloc5(n, &b->own[0], n, &b->own[1], n, &b->arc, n, &b->placed[0], n, &b->placed[1]));
  b->info.x = b->placed[0];
  b->info.y = b->placed[1];
  *body = b;
  return 0;
}

PetscErrorCode ibs_body_finish(IbsBody body) {
  const double *x = body->own[0], *y = body->own[1];
  long double length = 0, twice_area = 0;
  for (int axis = 0; axis < 2; axis++) body->own[axis][body->info.count] = body->own[axis][0];
  for (PetscInt k = 0; k < body->sides; k++) {
    length += ibs_body_side_length(body, k);
    twice_area += (x[k] - x[0]) * (y[k + 1] - y[0]) - (x[k + 1] - x[0]) * (y[k] - y[0]);
    body->arc[k + 1] = (double)length;
    if (ibs_body_is_corner(body, k)) body->info.corners++;
  }
  body->info.given = (PetscBool)!body->trace;
  body->info.clockwise = (PetscBool)(body->info.closed && twice_area < 0);
  return IbsBodyPlace(body, 1, 0, (const double[]){0, 0});
}

PetscErrorCode IbsBodyCreatePolygon(MPI_Comm comm, PetscInt count, const PetscReal x[],
                                    const PetscReal y[], PetscBool closed, IbsBody *body) {
  const int fewest = closed ? 3 : 2;
  IBS_NOT_NULL(body);
  IBS_REQUIRE(count >= fewest && count <= IBS_MOST_POINTS, comm,
              "a polygon has %d points; it needs %d to %d", (int)count, fewest, IBS_MOST_POINTS);
  IBS_NOT_NULL(x);
  IBS_NOT_NULL(y);
  for (PetscInt k = 0; k < count; k++) {
    const PetscInt next = (k + 1) % count;
    const bool is_open_end = !closed && next == 0;
    const bool distinct = is_open_end || hypot(x[next] - x[k], y[next] - y[k]) > 1e-60;
    IBS_REQUIRE(fabs(x[k]) + fabs(y[k]) < 1e30 && distinct, comm,
                "point %d of a polygon is not finite, is huge, or repeats the next", (int)k);
  }
  PetscCall(ibs_body_allocate(comm, count, closed, body));
  PetscCall(PetscArraycpy((*body)->own[0], x, count));
  PetscCall(PetscArraycpy((*body)->own[1], y, count));
  return ibs_body_finish(*body);
}

PetscErrorCode ibs_body_redraw(IbsBody body, PetscInt count, const double *x, const double *y) {
  PetscCheck(body->references == 1, body->comm, PETSC_ERR_ORDER,
             "a surface uses this body; change its outline first");
  IbsBody other;
  PetscCall(IbsBodyCreatePolygon(body->comm, count, x, y, body->info.closed, &other));
  const struct IbsBody_ old = *body;
  *body = *other;
  *other = old;
  other->motion = NULL;
  PetscCall(IbsBodyDestroy(&other));
  body->motion = old.motion;
  body->has_hinge = old.has_hinge;
  double shift[2];
  for (int axis = 0; axis < 2; axis++) {
    body->pivot[axis] = old.pivot[axis];
    body->hinge[axis] = old.hinge[axis];
    shift[axis] = old.info.origin[axis] - old.pivot[axis];
  }
  return IbsBodyPlace(body, old.scale, -old.angle * 180 / M_PI, shift);
}

PetscErrorCode IbsBodyDestroy(IbsBody *body) {
  IBS_NOT_NULL(body);
  IbsBody b = *body;
  *body = NULL;
  if (!b || --b->references > 0) return 0;
  PetscCall(ibs_solid_destroy(&b->solid));
  PetscCall(IbsMotionDestroy(&b->motion));
  PetscCall(PetscFree5(b->own[0], b->own[1], b->arc, b->placed[0], b->placed[1]));
  return PetscFree(b);
}

PetscErrorCode IbsBodyGetInfo(IbsBody body, const IbsBodyInfo **info) {
  IBS_NOT_NULL(body);
  IBS_NOT_NULL(info);
  *info = &body->info;
  return 0;
}

/* The least and the largest coordinate on an axis. A circle's are exact, and not its polygon's. */
static void find_range(IbsBody body, size_t axis, double range[2]) {
  if (ibs_body_is_circle(body)) {
    const double radius = body->scale * body->radius;
    range[0] = body->info.origin[axis] - radius;
    range[1] = body->info.origin[axis] + radius;
    return;
  }
  range[0] = INFINITY;
  range[1] = -INFINITY;
  for (PetscInt k = 0; k < body->info.count; k++) {
    range[0] = fmin(range[0], body->placed[axis][k]);
    range[1] = fmax(range[1], body->placed[axis][k]);
  }
}

PetscErrorCode IbsBodyPlace(IbsBody body, PetscReal scale, PetscReal degrees,
                            const PetscReal shift[2]) {
  IBS_NOT_NULL(body);
  IBS_NOT_NULL(shift);
  if (body->solid)
    return IbsBodyPlaceInSpace(body, scale, degrees, (const double[]){0, 0, 1},
                               (const double[]){shift[0], shift[1], 0});
  const double perimeter =
      ibs_body_is_circle(body) ? 2 * M_PI * (scale * body->radius) : scale * body->arc[body->sides];
  PetscCheck(body->references == 1, body->comm, PETSC_ERR_ORDER,
             "a surface uses this body; place the body first");
  IBS_REQUIRE(
      perimeter > 1e-60 && perimeter + fabs(shift[0]) + fabs(shift[1]) < 1e60 && isfinite(degrees),
      body->comm,
      "a body needs a positive scale, not %g, and a size, angle and shift of ordinary magnitude",
      scale);
  body->scale = scale;
  body->angle = -fmod(degrees, 360) * M_PI / 180;
  body->info.perimeter = perimeter;
  for (int axis = 0; axis < 2; axis++) body->info.origin[axis] = body->pivot[axis] + shift[axis];
  for (PetscInt k = 0; k < body->info.count; k++) {
    double point[2];
    ibs_body_place_point(body, (const double[]){body->own[0][k], body->own[1][k]}, point);
    for (int axis = 0; axis < 2; axis++) body->placed[axis][k] = point[axis];
  }
  for (size_t axis = 0; axis < 2; axis++) find_range(body, axis, &body->info.box[2 * axis]);
  return 0;
}

PetscErrorCode ibs_bodies_require(PetscInt count, const IbsBody bodies[]) {
  IBS_CHECK(bodies, PETSC_COMM_SELF, PETSC_ERR_ARG_NULL, "the list of bodies is NULL");
  for (PetscInt b = 0; b < count; b++)
    IBS_CHECK(bodies[b], PETSC_COMM_SELF, PETSC_ERR_ARG_NULL, "body %d of the list is NULL",
              (int)b);
  return 0;
}

void ibs_bodies_box(PetscInt count, const IbsBody bodies[], double box[4]) {
  for (int side = 0; side < 4; side++) box[side] = bodies[0]->info.box[side];
  for (PetscInt b = 1; b < count; b++) {
    for (int low = 0; low < 4; low += 2) {
      box[low] = fmin(box[low], bodies[b]->info.box[low]);
      box[low + 1] = fmax(box[low + 1], bodies[b]->info.box[low + 1]);
    }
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
