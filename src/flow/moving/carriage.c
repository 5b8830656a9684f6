#include "flow/moving/carriage.h"

#include "base/share.h"

enum { X, Y, NX, NY, ARRAYS };

static double *array_of(const IbsCarriage *carriage, int which) {
  return carriage->placed + (size_t)which * carriage->points.count;
}

PetscErrorCode ibs_carriage_create(MPI_Comm comm, IbsSurface surface, double dt,
                                   IbsCarriage *carriage) {
  const IbsPoints *rest = &surface->points;
  *carriage = (IbsCarriage){.comm = comm, .surface = surface, .dt = dt, .points = *rest};
  PetscCall(PetscCalloc3(ARRAYS * (size_t)rest->count, &carriage->placed, rest->bodies,
                         &carriage->outline, rest->bodies, &carriage->vertices));
  carriage->points.x = array_of(carriage, X);
  carriage->points.y = array_of(carriage, Y);
  carriage->points.nx = array_of(carriage, NX);
  carriage->points.ny = array_of(carriage, NY);
  PetscCall(ibs_carriage_record(carriage, 0));
  return ibs_carriage_place(carriage, 0);
}

PetscErrorCode ibs_carriage_destroy(IbsCarriage *carriage) {
  for (PetscInt b = 0; b < carriage->points.bodies; b++)
    PetscCall(PetscFree(carriage->vertices[b]));
  PetscCall(PetscFree3(carriage->placed, carriage->outline, carriage->vertices));
  return PetscFree(carriage->poses);
}

PetscErrorCode ibs_carriage_evaluate(const IbsCarriage *carriage, PetscInt step, IbsPose *poses) {
  for (PetscInt b = 0; b < carriage->points.bodies; b++) {
    PetscCall(ibs_body_find_pose(carriage->surface->bodies[b], step * carriage->dt, &poses[b]));
    if (step == 0) memset(poses[b].velocity, 0, sizeof poses[b].velocity);
  }
  return 0;
}

PetscErrorCode ibs_carriage_reserve(IbsCarriage *carriage, PetscInt step) {
  const size_t wanted = ((size_t)step + 1) * carriage->points.bodies;
  if (wanted <= carriage->capacity) return 0;
  carriage->capacity = 2 * wanted;
  return PetscRealloc(carriage->capacity * sizeof *carriage->poses, &carriage->poses);
}

PetscErrorCode ibs_carriage_record(IbsCarriage *carriage, PetscInt step) {
  PetscCall(ibs_carriage_reserve(carriage, step));
  IbsPose *poses = ibs_carriage_poses(carriage, step);
  PetscCall(IBS_ON_FIRST_RANK(carriage->comm, ibs_carriage_evaluate(carriage, step, poses)));
  return IBS_SHARE(carriage->comm, poses, carriage->points.bodies);
}

/* The ranks must agree on the cell that each point is in, so they share the first rank's places. */
PetscErrorCode ibs_carriage_place(IbsCarriage *carriage, PetscInt step) {
  const IbsPoints *rest = &carriage->surface->points;
  for (PetscInt b = 0; b < rest->bodies; b++) {
    const IbsFrame frame =
        ibs_frame_of(carriage->surface->bodies[b], &ibs_carriage_poses(carriage, step)[b]);
    for (PetscInt k = rest->first[b]; k < rest->first[b + 1]; k++) {
      const double complex z = ibs_frame_carry(&frame, CMPLX(rest->x[k], rest->y[k]));
      const double complex normal = frame.turn * CMPLX(rest->nx[k], rest->ny[k]);
      array_of(carriage, X)[k] = creal(z);
      array_of(carriage, Y)[k] = cimag(z);
      array_of(carriage, NX)[k] = creal(normal);
      array_of(carriage, NY)[k] = cimag(normal);
    }
  }
  return IBS_SHARE(carriage->comm, carriage->placed, ARRAYS * (size_t)rest->count);
}

PetscErrorCode ibs_carriage_outline(IbsCarriage *carriage, PetscInt step, PetscInt body,
                                    const IbsBodyInfo **outline) {
  IbsBody shape = carriage->surface->bodies[body];
  const IbsBodyInfo *rest = &shape->info;
  const IbsFrame frame = ibs_frame_of(shape, &ibs_carriage_poses(carriage, step)[body]);
  const double complex origin = ibs_frame_carry(&frame, CMPLX(rest->origin[0], rest->origin[1]));
  if (!carriage->vertices[body])
    PetscCall(PetscMalloc1(2 * (size_t)rest->count, &carriage->vertices[body]));
  double *x = carriage->vertices[body], *y = x + rest->count, box[4] = IBS_EMPTY_BOX;
  for (PetscInt k = 0; k < rest->count; k++) {
    const double complex z = ibs_frame_carry(&frame, CMPLX(rest->x[k], rest->y[k]));
    x[k] = creal(z);
    y[k] = cimag(z);
    ibs_box_include(box, z);
  }
  IbsBodyInfo *now = &carriage->outline[body];
  *now = *rest;
  now->x = x;
  now->y = y;
  now->origin[0] = creal(origin);
  now->origin[1] = cimag(origin);
  memcpy(now->box, box, sizeof box);
  *outline = now;
  return 0;
}
