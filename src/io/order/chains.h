/* Curves from points that each know their neighbours. */
#ifndef IBS_IO_CHAINS_H
#define IBS_IO_CHAINS_H

#include "base/base.h"

/* A point's two neighbours. Each names it in turn; -1 stands for none. */
typedef struct {
  PetscInt to[2];
} IbsLinks;

/* Curve c is point[first[c]] ... point[first[c + 1] - 1]. */
typedef struct {
  PetscInt count;
  PetscInt *point, *first;
  bool *closed;
} IbsChains;

/* Makes room for curves through `points` points in all, but no curve yet. */
PetscErrorCode ibs_chains_allocate(PetscInt points, IbsChains *chains);

/* The curves come in the order of their lowest points. */
PetscErrorCode ibs_chains_follow(PetscInt points, const IbsLinks links[], IbsChains *chains);
PetscErrorCode ibs_chains_destroy(IbsChains *chains);

#endif
