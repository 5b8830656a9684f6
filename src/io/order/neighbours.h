/* The nearest neighbours of points in the plane. */
#ifndef IBS_IO_NEIGHBOURS_H
#define IBS_IO_NEIGHBOURS_H

#include "geometry/body.h"

/* On an even curve, these reach four steps each way. */
enum { IBS_NEIGHBOURS = 8 };

/* The nearest first. With too few points, -1 fills the list. */
typedef struct {
  PetscInt index[IBS_NEIGHBOURS];
} IbsNeighbours;

/* Fills one list for each of the points, whose order and closure are ignored. */
PetscErrorCode ibs_find_neighbours(const IbsPolygon *points, IbsNeighbours lists[]);

static inline double ibs_distance(const IbsPolygon *points, PetscInt a, PetscInt b) {
  return hypot(points->x[a] - points->x[b], points->y[a] - points->y[b]);
}

/* A curve that turns by more than this at a quarter of its points is a zigzag. */
#define IBS_SHARP_TURN (M_PI / 3)

#endif
