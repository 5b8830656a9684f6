/* The motions that a .geom file of cwrowley/ibpm can name, as that program defines them. To add
 * one, give it a function and a row in maneuvers.c. */
#ifndef IBS_SRC_GEOMETRY_MOTION_MANEUVERS_H
#define IBS_SRC_GEOMETRY_MOTION_MANEUVERS_H

#include "geometry/motion/motion.h"

enum { IBS_MOST_MANEUVER_NUMBERS = 12 };

typedef struct {
  const char *name;
  const char *usage; /* the names of its numbers */
  int count;         /* of them */
  void (*evaluate)(const double *numbers, double t, IbsPose *pose);
} IbsManeuver;

/* Ends with a NULL name. A name may come twice, with different counts. */
extern const IbsManeuver ibs_maneuvers[];

/* The numbers are copied. */
PetscErrorCode ibs_maneuver_create(const IbsManeuver *maneuver, const double *numbers,
                                   IbsMotion *motion);

#endif
