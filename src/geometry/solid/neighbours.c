/* The nearest neighbours of every one of a set of points. */
#include "geometry/solid/tree.h"

#include <ibspec/body.h>

PetscErrorCode IbsFindNeighbours(PetscInt count, const PetscReal x[], const PetscReal y[],
                                 const PetscReal z[], PetscInt wanted, PetscInt neighbour[]) {
  IBS_NOT_NULL(x);
  IBS_NOT_NULL(y);
  IBS_NOT_NULL(z);
  IBS_NOT_NULL(neighbour);
  IBS_REQUIRE(wanted >= 1 && wanted < count, PETSC_COMM_SELF,
              "%d points cannot have %d neighbours each", (int)count, (int)wanted);
  IbsTree tree;
  IbsNeighbour *found;
  PetscCall(ibs_tree_create(count, (const double *[]){x, y, z}, 1, &tree));
  PetscCall(PetscCalloc1(wanted + 1, &found));
  for (PetscInt k = 0; k < count; k++) {
    ibs_tree_nearest(&tree, (double[]){x[k], y[k], z[k]}, (int)wanted + 1, found);
    /* The point finds itself too, though not first if another is at the same place. */
    for (PetscInt i = 0, kept = 0; i <= wanted && kept < wanted; i++)
      if (found[i].index != k) neighbour[(size_t)k * wanted + kept++] = found[i].index;
  }
  PetscCall(PetscFree(found));
  return ibs_tree_destroy(&tree);
}
