#include "io/motions/rows.h"

PetscErrorCode ibs_motion_rows_add(IbsMotionRows *rows, const IbsLines *lines, double t,
                                   IbsPose pose) {
  IBS_REQUIRE_LINE(rows->count == 0 || t > rows->t[rows->count - 1], lines,
                   "the time %.15g follows %.15g; sort the rows, with each time once", t,
                   rows->t[rows->count - 1]);
  if (rows->count == rows->capacity) {
    rows->capacity = 2 * rows->capacity + 256;
    PetscCall(PetscRealloc(rows->capacity * sizeof *rows->t, &rows->t));
    PetscCall(PetscRealloc(rows->capacity * sizeof *rows->pose, &rows->pose));
  }
  rows->t[rows->count] = t;
  rows->pose[rows->count++] = pose;
  return 0;
}

PetscErrorCode ibs_motion_rows_destroy(IbsMotionRows *rows) {
  PetscCall(PetscFree(rows->t));
  return PetscFree(rows->pose);
}
