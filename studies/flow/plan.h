/* The jobs of a flow study, from its options. */
#ifndef STUDIES_FLOW_PLAN_H
#define STUDIES_FLOW_PLAN_H

#include "flow/job.h"

/* Jobs run kernel by kernel, each from its finest spacing down, so that a reference comes first. */
typedef struct {
  int count, spacings;
  Job *jobs;
  bool shared_reference; /* every kernel is measured against the first job */
  bool has_exact;
} Plan;

/* Makes and checks every flow, so that none is refused after another's long computation. */
PetscErrorCode plan_read(Run *run, Plan *plan, Results *results);

#endif
