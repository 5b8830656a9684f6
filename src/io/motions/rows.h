/* The rows of a motion's table, as they are read. */
#ifndef IBS_IO_MOTIONS_ROWS_H
#define IBS_IO_MOTIONS_ROWS_H

#include "geometry/motion/samples.h"
#include "io/text/table.h"

enum { IBS_MOTION_BYTES = 500000000 };

typedef struct {
  PetscInt count, capacity;
  double *t;
  IbsPose *pose;
} IbsMotionRows;

/* Appends a row. It refuses the present line if the time does not rise. */
PetscErrorCode ibs_motion_rows_add(IbsMotionRows *rows, const IbsLines *lines, double t,
                                   IbsPose pose);
PetscErrorCode ibs_motion_rows_destroy(IbsMotionRows *rows);

#endif
