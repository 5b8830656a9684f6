/* Where on a body its points go. The body is cut at its corners into "pieces", and each piece into
 * equal "arcs". A point starts each arc, and one more ends an open body. */
#ifndef IBS_SRC_DIVISION_H
#define IBS_SRC_DIVISION_H

#include "geometry/body.h"

typedef struct {
  PetscInt pieces, points;
  double *ends;   /* the arc length at which each piece starts, and the last one ends */
  PetscInt *arcs; /* how many there are in each piece */
  /* A piece's first point may stand for several close corners. These are the arc lengths from it
   * back to the first of them, and on to the last. */
  double *behind, *ahead;
} IbsDivision;

/* `sampling` and `value` are as for IbsSurfaceCreate(). Refuses too few points, and too many. */
PetscErrorCode ibs_division_create(MPI_Comm comm, IbsBody body, IbsSampling sampling, double value,
                                   IbsDivision *division);
PetscErrorCode ibs_division_destroy(IbsDivision *division);

/* The length of the arcs in a piece. */
static inline double ibs_division_arc(const IbsDivision *division, PetscInt piece) {
  return (division->ends[piece + 1] - division->ends[piece]) / division->arcs[piece];
}

#endif
