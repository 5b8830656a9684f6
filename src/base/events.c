/* Timing: PETSc log events, registered on first use, and a clock. */
#include "base/threads.h"

static const char *const names[IBS_EVENT_COUNT] = {
    [IBS_EVENT_WEIGHTS] = "IbsWeights",       [IBS_EVENT_ELLIPTIC] = "IbsElliptic",
    [IBS_EVENT_GREEN] = "IbsGreenTable",      [IBS_EVENT_PAIRS] = "IbsPairs",
    [IBS_EVENT_FACTOR] = "IbsFactor",         [IBS_EVENT_LOW_MODES] = "IbsLowModes",
    [IBS_EVENT_EXACT] = "IbsExact",           [IBS_EVENT_COARSEN] = "IbsLoadCoarsen",
    [IBS_EVENT_COLUMNS] = "IbsStressColumns", [IBS_EVENT_FORCE] = "IbsForce",
    [IBS_EVENT_EIGEN] = "IbsEigen",
};
static PetscLogEvent events[IBS_EVENT_COUNT];
static bool registered;

static PetscErrorCode forget_events(void) {
  registered = false;
  return 0;
}

PetscErrorCode ibs_event_begin(IbsEvent event) {
  if (!registered) {
    PetscClassId class;
    PetscCall(PetscClassIdRegister("ibspec", &class));
    for (int e = 0; e < IBS_EVENT_COUNT; e++)
      PetscCall(PetscLogEventRegister(names[e], class, &events[e]));
    PetscCall(PetscRegisterFinalize(forget_events));
    registered = true;
  }
  ibs_threads_review(); /* every long computation begins here */
  PetscCall(PetscLogEventBegin(events[event], 0, 0, 0, 0));
  return 0;
}

PetscErrorCode ibs_event_end(IbsEvent event) {
  PetscCall(PetscLogEventEnd(events[event], 0, 0, 0, 0));
  return 0;
}

double ibs_clock(void) {
  return 1 + MPI_Wtime();
}
