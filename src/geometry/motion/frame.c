#include "geometry/motion/frame.h"

#include "base/share.h"

PetscErrorCode IbsBodySetMotion(IbsBody body, IbsMotion motion, const PetscReal pivot[]) {
  IBS_NOT_NULL(body);
  PetscCheck(body->references == 1, body->comm, PETSC_ERR_ORDER,
             "a surface uses this body; give the body its motion first");
  IBS_REQUIRE(body->info.dimension == 2, body->comm, "a 3-D body cannot move");
  IBS_REQUIRE(!pivot || fabs(pivot[0]) + fabs(pivot[1]) < 1e30, body->comm,
              "the pivot %g,%g is impossibly far out", pivot[0], pivot[1]);
  if (motion) motion->references++;
  PetscCall(IbsMotionDestroy(&body->motion));
  body->motion = motion;
  body->has_hinge = motion && pivot;
  if (body->has_hinge) memcpy(body->hinge, pivot, sizeof body->hinge);
  return 0;
}

PetscErrorCode IbsBodyGetMotion(IbsBody body, IbsMotion *motion) {
  IBS_NOT_NULL(body);
  IBS_NOT_NULL(motion);
  *motion = body->motion;
  return 0;
}

IbsFrame ibs_frame_of(IbsBody body, const IbsPose *pose) {
  const double *rest = body->has_hinge ? body->hinge : body->info.origin;
  return (IbsFrame){.rest = CMPLX(rest[0], rest[1]),
                    .pivot =
                        CMPLX(rest[0] + pose->place[IBS_POSE_X], rest[1] + pose->place[IBS_POSE_Y]),
                    .turn = cexp(I * pose->place[IBS_POSE_ANGLE]),
                    .velocity = CMPLX(pose->velocity[IBS_POSE_X], pose->velocity[IBS_POSE_Y]),
                    .spin = pose->velocity[IBS_POSE_ANGLE]};
}

PetscErrorCode ibs_body_find_pose(IbsBody body, double t, IbsPose *pose) {
  *pose = (IbsPose){0};
  if (!body->motion) return 0;
  PetscCall(IbsMotionEvaluate(body->motion, t, pose));
  for (int axis = IBS_POSE_X; axis <= IBS_POSE_Y && body->motion->is_in_units; axis++) {
    pose->place[axis] *= body->scale;
    pose->velocity[axis] *= body->scale;
  }
  return 0;
}

bool ibs_bodies_move(PetscInt count, const IbsBody bodies[]) {
  for (PetscInt b = 0; b < count; b++)
    if (bodies[b]->motion) return true;
  return false;
}

/* A few hundred vertices show the box and the speed well enough. A start from rest may be abrupt,
 * so the speed at t = 0 itself is left out. */
static PetscErrorCode survey_body(IbsBody body, double stream, IbsPath *path) {
  enum { TIMES = 4096, VERTICES = 256 };
  const PetscInt stride = body->info.count / VERTICES + 1;
  for (int i = 0; i <= (body->motion ? TIMES : 1); i++) {
    IbsPose pose;
    double square = 0;
    PetscCall(ibs_body_find_pose(body, path->until * i / TIMES, &pose));
    const IbsFrame frame = ibs_frame_of(body, &pose);
    for (PetscInt k = 0; k < body->info.count; k += stride) {
      const double complex z = ibs_frame_carry(&frame, CMPLX(body->info.x[k], body->info.y[k]));
      const double complex velocity = ibs_frame_velocity(&frame, z) - stream;
      ibs_box_include(path->box, z);
      square = PetscMax(square, creal(velocity * conj(velocity)));
    }
    if (i > 0) path->speed = fmax(path->speed, sqrt(square));
  }
  return 0;
}

static PetscErrorCode survey(PetscInt count, const IbsBody bodies[], double stream, IbsPath *path) {
  for (PetscInt b = 0; b < count; b++)
    if (bodies[b]->motion) path->until = fmin(path->until, bodies[b]->motion->end);
  for (PetscInt b = 0; b < count; b++) PetscCall(survey_body(bodies[b], stream, path));
  return 0;
}

PetscErrorCode IbsBodiesSurvey(MPI_Comm comm, PetscInt count, const IbsBody bodies[],
                               PetscReal until, PetscReal stream, IbsPath *path) {
  IBS_NOT_NULL(path);
  IBS_REQUIRE(count >= 1, comm, "there is no path without a body");
  PetscCall(ibs_bodies_require(count, bodies));
  IBS_REQUIRE(until > 0 && isfinite(until), comm, "a path cannot end at t = %g", until);
  *path = (IbsPath){
      .moves = (PetscBool)ibs_bodies_move(count, bodies), .until = until, .box = IBS_EMPTY_BOX};
  if (!path->moves) {
    ibs_bodies_box(count, bodies, path->box);
    path->speed = fabs(stream);
    return 0;
  }
  PetscCall(IBS_ON_FIRST_RANK(comm, survey(count, bodies, stream, path)));
  return IBS_SHARE(comm, path, 1);
}
