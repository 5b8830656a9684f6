/* The model problem in small: a circle of evenly spaced points with the source f = 1, on an
 * unbounded grid. Lengths are in cells. Kernels are measured and designed on such rings. */
#ifndef IBS_SRC_RING_H
#define IBS_SRC_RING_H

#include "kernel/unbounded.h"

/* Any even function phi that is zero from `reach` on. */
typedef struct {
  double (*phi)(const void *context, double r);
  const void *context;
  double reach;
} IbsProfile;

typedef struct {
  int count;        /* of the points */
  double ds;        /* the arc between two of them */
  double turn;      /* of the first point from the x axis, as a share of that arc */
  double centre[2]; /* its place in a cell, from 0 to 1 */
} IbsRingPlan;

typedef struct {
  IbsRingPlan plan;
  int size;          /* the nodes on a side of a square that holds every weight */
  int width;         /* the nodes that a point touches along an axis */
  int *first[2];     /* for each axis and point, the first of them */
  double *weight[2]; /* for each axis, `width` weights for one point after another */
} IbsRing;

/* The side of the square that a ring will need. */
int ibs_ring_size(const IbsRingPlan *plan, double reach);

PetscErrorCode ibs_ring_create(const IbsRingPlan *plan, const IbsProfile *profile, IbsRing *ring);
PetscErrorCode ibs_ring_destroy(IbsRing *ring);

double ibs_ring_angle(const IbsRing *ring, int point);

/* field = H values, on the square. */
void ibs_ring_spread(const IbsRing *ring, const double *values, double *field);

/* values = E field. */
void ibs_ring_interpolate(const IbsRing *ring, const double *field, double *values);

/* One entry of b in A f = b, where A = -E L^-1 H. */
double ibs_ring_datum(const IbsRing *ring, int point);

/* Replaces each weight by its size, and keeps each point's sum. These are the filter's weights. */
void ibs_ring_make_positive(IbsRing *ring);

#endif
