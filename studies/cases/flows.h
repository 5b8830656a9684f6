/* Flows from the options that describe them, for `flow` and for the spectrum of E B H. */
#ifndef STUDIES_FLOWS_H
#define STUDIES_FLOWS_H

#include "cases/domain.h"

/* The Reynolds number, the smearing, the levels and the time. */
extern const Option time_options[];

/* What a case means, where the options say nothing else. */
typedef struct {
  const char *body;
  double box[4], dx, reynolds, until, stream, spin;
  IbsForcing forcing;
  double kick;  /* for bodies that are mirror-symmetric about the stream; others get none */
  IbsPath path; /* from flows_read_motion(), as is the next */
  double speed; /* that the time step allows for, if it is over 1 */
  double dt;    /* unless it is 0, the time step of a flow that resumes */
} Scenario;

extern const Scenario crossflow_scenario, rotating_scenario;

/* The names of the forcings, in the order of IbsForcing, and then NULL. */
PetscErrorCode flows_list_forcings(Run *run, const char ***names);

/* Reads --stream, and follows bodies that move to the end of the run. */
PetscErrorCode flows_read_motion(Run *run, const Bodies *bodies, Spacings spacings,
                                 Scenario *scenario);

/* The finest box, and the point that the levels are stretched about. */
typedef struct {
  double box[4], about[2];
} Nesting;

/* The box for the spacing h. It is the same for all the `spacings`, if any box suits them all. */
PetscErrorCode flows_choose_box(Run *run, const Scenario *scenario, const Bodies *bodies,
                                Spacings spacings, double h, Nesting *nesting);

/* Makes the flow of one kernel at one spacing, and finds the step at which it ends. It refuses one
 * that the memory would not hold, or whose bodies could not go their way. */
PetscErrorCode flows_create(Run *run, const Scenario *scenario, const Bodies *bodies,
                            IbsKernel kernel, double h, const Nesting *nesting, IbsFlow *flow,
                            PetscInt *steps);

#endif
