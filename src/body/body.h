/* Bodies and surfaces, from the inside. */
#ifndef IBS_SRC_BODY_H
#define IBS_SRC_BODY_H

#include "base/base.h"

#include <ibspec/body.h>

struct IbsBody_ {
  MPI_Comm comm;
  int references;
  IbsBodyInfo info;
  double radius;       /* as created */
  double scale, angle; /* counter-clockwise, in radians */
};

struct IbsSurface_ {
  int references;
  IbsPoints points;
  IbsBody *bodies;
};

/* The point and the unit normal at arc length s. */
void ibs_body_locate(IbsBody body, double s, double point[2], double normal[2]);

bool ibs_body_is_circle(IbsBody body);

/* The smallest box that holds all the bodies. */
void ibs_bodies_box(PetscInt count, const IbsBody bodies[], double box[4]);

#endif
