/* A k-d tree, to find the nearest of many points in space in a time of log n. */
#ifndef IBS_SRC_SOLID_TREE_H
#define IBS_SRC_SOLID_TREE_H

#include "base/base.h"

typedef struct {
  double point[3];
  PetscInt index; /* as the points were given */
  int axis;       /* on which it parts the nodes before it from those after it */
} IbsTreeNode;

/* The root of any run of nodes is the middle one. */
typedef struct {
  PetscInt count;
  IbsTreeNode *nodes;
} IbsTree;

typedef struct {
  PetscInt index;
  double squared_distance;
} IbsNeighbour;

/* Copies the points. Coordinate `axis` of point k is position[axis][k * stride]. */
PetscErrorCode ibs_tree_create(PetscInt count, const double *const position[3], size_t stride,
                               IbsTree *tree);

/* The same from x, y and z of each point in turn. */
static inline PetscErrorCode ibs_tree_create_packed(PetscInt count, const double xyz[],
                                                    IbsTree *tree) {
  return ibs_tree_create(count, (const double *[]){xyz, xyz + 1, xyz + 2}, 3, tree);
}

PetscErrorCode ibs_tree_destroy(IbsTree *tree);

/* Finds the `wanted` points nearest to `point`, nearest first. Returns how many there are. */
int ibs_tree_nearest(const IbsTree *tree, const double point[3], int wanted,
                     IbsNeighbour nearest[]);

#endif
