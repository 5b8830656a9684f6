/* The forces of every step. A row holds the slip and the CFL number, and then the drag, lift and
 * moment of each body in turn. Steps count from 1. */
#ifndef IBS_SRC_FLOW_HISTORY_H
#define IBS_SRC_FLOW_HISTORY_H

#include "base/base.h"

#include <ibspec/flow.h>

typedef struct {
  PetscInt bodies;
  size_t capacity; /* in numbers */
  double *rows;
} IbsForceHistory;

size_t ibs_history_width(const IbsForceHistory *history);

/* Makes room for this many steps, and keeps those that it has. */
PetscErrorCode ibs_history_reserve(IbsForceHistory *history, PetscInt steps);
PetscErrorCode ibs_history_destroy(IbsForceHistory *history);

/* Where a number is kept. The slip and the CFL number are the same for every body. */
double *ibs_history_entry(const IbsForceHistory *history, PetscInt step, PetscInt body,
                          IbsHistory column);

/* The sum of a force or of the moment over the bodies. */
double ibs_history_total(const IbsForceHistory *history, PetscInt step, IbsHistory column);

#endif
