/* A trial of a kernel: the model problem solved on a ring, and filtered once. */
#ifndef IBS_SRC_RING_TRIAL_H
#define IBS_SRC_RING_TRIAL_H

#include "kernel/ring.h"

/* The Green's function, with g(i, j) at (i + span) (2 span + 1) + j + span. */
typedef struct {
  int span;
  double *value;
} IbsRingTable;

/* Makes a table for the `count` rings of `plans`. Free its values with PetscFree(). */
PetscErrorCode ibs_ring_table_create(int count, const IbsRingPlan plans[], double reach,
                                     IbsRingTable *table);

/* The index-th of an endless sequence of rings, whose turns and centres are evenly spread. */
IbsRingPlan ibs_ring_plan(int index, int count, double ds);

/* For each point, `smearing` gets d = b - A 1, and `noise` the part of the filtered source's
 * relative error that comes from the point's place in its cell. It is NaN if A is singular. */
PetscErrorCode ibs_ring_trial(const IbsRingTable *table, const IbsRingPlan *plan,
                              const IbsProfile *profile, double *smearing, double *noise);

#endif
