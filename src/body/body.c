/* Bodies: their shapes, and where they are placed. */
#include "body/body.h"

PetscErrorCode IbsBodyCreate(MPI_Comm comm, const char spec[], IbsBody *body) {
  static const char prefix[] = "circle:";
  const PetscReal nowhere[2] = {0, 0};
  double radius;
  IBS_REQUIRE(strncmp(spec, prefix, strlen(prefix)) == 0, comm,
              "unknown body '%s'; use circle:R, such as circle:0.5", spec);
  IBS_REQUIRE(IbsTextToReal(spec + strlen(prefix), &radius) && radius > 0, comm,
              "in body '%s', R must be a positive number", spec);
  PetscCall(PetscNew(body));
  **body = (struct IbsBody_){comm, .references = 1, .radius = radius, .info.closed = PETSC_TRUE};
  PetscCall(IbsBodyPlace(*body, 1, 0, nowhere));
  return 0;
}

PetscErrorCode IbsBodyDestroy(IbsBody *body) {
  if (*body && --(*body)->references == 0) PetscCall(PetscFree(*body));
  *body = NULL;
  return 0;
}

PetscErrorCode IbsBodyGetInfo(IbsBody body, const IbsBodyInfo **info) {
  *info = &body->info;
  return 0;
}

PetscErrorCode IbsBodyPlace(IbsBody body, PetscReal scale, PetscReal degrees,
                            const PetscReal shift[2]) {
  PetscCheck(body->references == 1, body->comm, PETSC_ERR_ORDER,
             "a surface uses this body; place the body first");
  IBS_REQUIRE(scale > 0 && isfinite(scale * body->radius + degrees + shift[0] + shift[1]),
              body->comm, "a body needs a positive scale, not %g, and a finite angle and shift",
              scale);
  const double radius = scale * body->radius;
  body->scale = scale;
  body->angle = -fmod(degrees, 360) * M_PI / 180;
  body->info.perimeter = 2 * M_PI * radius;
  for (size_t axis = 0; axis < 2; axis++) {
    body->info.origin[axis] = shift[axis];
    body->info.box[2 * axis] = shift[axis] - radius;
    body->info.box[2 * axis + 1] = shift[axis] + radius;
  }
  return 0;
}

void ibs_body_locate(IbsBody body, double s, double point[2], double normal[2]) {
  const double radius = body->scale * body->radius, theta = s / radius + body->angle;
  normal[0] = cos(theta);
  normal[1] = sin(theta);
  for (int axis = 0; axis < 2; axis++)
    point[axis] = body->info.origin[axis] + radius * normal[axis];
}

void ibs_bodies_box(PetscInt count, const IbsBody bodies[], double box[4]) {
  for (int side = 0; side < 4; side++) {
    box[side] = bodies[0]->info.box[side];
    for (PetscInt b = 1; b < count; b++)
      box[side] = (side % 2 ? fmax : fmin)(box[side], bodies[b]->info.box[side]);
  }
}

bool ibs_body_is_circle(IbsBody body) {
  return body->radius > 0;
}
