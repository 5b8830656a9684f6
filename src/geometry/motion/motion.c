/* The life cycle of a motion. */
#include "geometry/motion/motion.h"

PetscErrorCode ibs_motion_create(IbsMotionType type, void *data, IbsMotion *motion) {
  PetscCall(PetscNew(motion));
  **motion = (struct IbsMotion_){.references = 1, .type = type, .data = data, .end = INFINITY};
  return 0;
}

PetscErrorCode IbsMotionCreateFunction(IbsMotionFunction *function, void *context,
                                       IbsMotion *motion) {
  IBS_NOT_NULL(function);
  IBS_NOT_NULL(motion);
  return ibs_motion_create((IbsMotionType){.evaluate = function}, context, motion);
}

PetscErrorCode IbsMotionDestroy(IbsMotion *motion) {
  IBS_NOT_NULL(motion);
  IbsMotion old = *motion;
  *motion = NULL;
  if (!old || --old->references > 0) return 0;
  if (old->type.destroy) PetscCall(old->type.destroy(old->data));
  return PetscFree(old);
}

PetscErrorCode IbsMotionEvaluate(IbsMotion motion, PetscReal t, IbsPose *pose) {
  static const char *const names[] = {"x", "y", "angle"};
  const double overshoot = 1 + 1e-5; /* of a time that was printed to six digits */
  const double largest = 1e30;
  IBS_NOT_NULL(motion);
  IBS_NOT_NULL(pose);
  IBS_REQUIRE(t >= 0, PETSC_COMM_SELF, "a motion starts at t = 0, and not at %g", t);
  IBS_REQUIRE(t <= overshoot * motion->end, PETSC_COMM_SELF,
              "the motion's table ends at t = %g; lengthen it, or end the run by then",
              motion->end);
  *pose = (IbsPose){0};
  PetscCall(motion->type.evaluate(motion->data, t, pose));
  for (int i = 0; i < IBS_POSE_ENTRIES; i++)
    IBS_REQUIRE(fabs(pose->place[i]) < largest && fabs(pose->velocity[i]) < largest,
                PETSC_COMM_SELF, "the motion's %s, or its rate, is not finite at t = %g", names[i],
                t);
  return 0;
}
