/* What the path through points, in the order that a file gives them, looks like. */
#ifndef IBS_IO_PATH_H
#define IBS_IO_PATH_H

#include "io/order/neighbours.h"

/* Its pieces are parted by jumps, and by a return to the start. */
typedef struct {
  PetscInt pieces;
  bool closed;      /* every piece looks so */
  bool tangled;     /* the pieces cross or touch, without the sides that would close them */
  bool unclosable;  /* they do with those sides */
  bool overlapping; /* they are sound loops, but for crossing one another */
  bool folded;      /* they double back more often than once each, as an airfoil does at its tail */
  bool smooth, zigzag; /* no turn is sharp; or a quarter are */
  bool sorted;         /* by x or by y */
  bool abutting;       /* one piece runs on smoothly into another, a step away */
  double length;       /* with the sides that close its loops */
} IbsTrail;

/* The end of the piece that starts at `first`. */
PetscInt ibs_path_end_piece(const IbsPolygon *points, PetscInt first);

/* Points within `tolerance` of the one before are passed over. */
PetscErrorCode ibs_path_survey(const IbsPolygon *points, double tolerance, IbsTrail *path);

/* Whether the step from a to b carries on the curve that comes to a from `before`, and leaves b for
 * `after`, at their spacing and in the direction of either. */
bool ibs_path_runs_on(const IbsPolygon *points, PetscInt before, PetscInt a, PetscInt b,
                      PetscInt after);

#endif
