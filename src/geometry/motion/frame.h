/* A body in a pose: where its points have gone, and how fast they move. */
#ifndef IBS_SRC_GEOMETRY_MOTION_FRAME_H
#define IBS_SRC_GEOMETRY_MOTION_FRAME_H

#include "geometry/body.h"
#include "geometry/motion/motion.h"

#include <complex.h>

#ifndef CMPLX /* glibc offers it to GCC alone, though clang has the same built-in */
#define CMPLX(x, y) __builtin_complex((double)(x), (double)(y))
#endif

/* Points and vectors are the complex numbers x + i y. */
typedef struct {
  double complex rest, pivot; /* the pivot as the body was placed, and now */
  double complex turn;        /* exp(i angle) */
  double complex velocity;    /* of the pivot */
  double spin;
} IbsFrame;

IbsFrame ibs_frame_of(IbsBody body, const IbsPose *pose);

/* Where a point of the body as it was placed now is. */
static inline double complex ibs_frame_carry(const IbsFrame *frame, double complex rest) {
  return frame->pivot + frame->turn * (rest - frame->rest);
}

/* The reverse of that. */
static inline double complex ibs_frame_carry_back(const IbsFrame *frame, double complex now) {
  return frame->rest + conj(frame->turn) * (now - frame->pivot);
}

/* The velocity of the point of the body that is now at z. */
static inline double complex ibs_frame_velocity(const IbsFrame *frame, double complex z) {
  return frame->velocity + I * frame->spin * (z - frame->pivot);
}

/* The pose of any body at time t. Not collective. */
PetscErrorCode ibs_body_find_pose(IbsBody body, double t, IbsPose *pose);

bool ibs_bodies_move(PetscInt count, const IbsBody bodies[]);

/* Widens x_min, x_max, y_min, y_max to hold z. */
static inline void ibs_box_include(double box[4], double complex z) {
  box[0] = PetscMin(box[0], creal(z));
  box[1] = PetscMax(box[1], creal(z));
  box[2] = PetscMin(box[2], cimag(z));
  box[3] = PetscMax(box[3], cimag(z));
}

#define IBS_EMPTY_BOX \
  { INFINITY, -INFINITY, INFINITY, -INFINITY }

#endif
