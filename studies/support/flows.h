/* Flows from the options that describe them, for `flow` and for the spectrum of E B H. */
#ifndef STUDIES_FLOWS_H
#define STUDIES_FLOWS_H

#include "support/bodies.h"
#include "support/kernels.h"

/* The Reynolds number, the levels and the time. */
extern const Option time_options[];

/* What a case means, where the options say nothing else. */
typedef struct {
  const char *body;
  double box[4], dx, reynolds, until, stream, spin, kick;
} Scenario;

extern const Scenario crossflow_scenario, rotating_scenario;

/* Makes the flow of one kernel at one spacing, and finds the step at which it ends. */
PetscErrorCode flows_create(Run *run, const Scenario *scenario, const Bodies *bodies,
                            IbsKernel kernel, double h, IbsFlow *flow, PetscInt *steps);

#endif
