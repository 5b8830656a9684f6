/* A motion, from the inside. The folder reads in this order:
 *
 *   motion      the object, and the kind that calls a user's function
 *   formulas    the kind that has formulas in t
 *   samples     the kinds that interpolate a table
 *   maneuvers   the kinds that ibpm names
 *   frame       a body that has a motion: where its points go, and how fast
 *
 * To add a kind, write its descriptor and a function that passes it to ibs_motion_create(). */
#ifndef IBS_SRC_GEOMETRY_MOTION_H
#define IBS_SRC_GEOMETRY_MOTION_H

#include "base/base.h"

#include <ibspec/motion.h>

/* The entries of a pose's arrays. */
enum { IBS_POSE_X, IBS_POSE_Y, IBS_POSE_ANGLE, IBS_POSE_ENTRIES };

/* A degree clockwise, in a pose's units. */
#define IBS_CLOCKWISE_DEGREE (-M_PI / 180)

typedef struct {
  IbsMotionFunction *evaluate;
  PetscErrorCode (*destroy)(void *data); /* or NULL, if the data are not the motion's own */
} IbsMotionType;

struct IbsMotion_ {
  int references; /* the user's, and one for each body */
  IbsMotionType type;
  void *data;
  double end;       /* the last time that it knows; infinite unless it is a table */
  bool is_in_units; /* of its body's file, so that it is scaled with the body */
};

PetscErrorCode ibs_motion_create(IbsMotionType type, void *data, IbsMotion *motion);

#endif
