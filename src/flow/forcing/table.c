/* The forcings. A row's index is its IbsForcing, which checkpoints store, so add rows at the end.
 */
#include "flow/forcing/forcing.h"

#include <ibspec/flow.h>

#define FORCINGS(ROW)         \
  ROW(ibs_projection_forcing) \
  ROW(ibs_explicit_forcing)   \
  ROW(ibs_direct_forcing)     \
  ROW(ibs_corrected_forcing)

#define DECLARE(descriptor) extern const IbsForcingType descriptor;
#define ADDRESS(descriptor) &(descriptor),

FORCINGS(DECLARE)

static const IbsForcingType *const forcings[] = {FORCINGS(ADDRESS)};

const IbsForcingType *ibs_forcing_type(PetscInt index) {
  return index >= 0 && index < IBS_LENGTH(forcings) ? forcings[index] : NULL;
}

PetscErrorCode IbsFlowGetForcing(PetscInt index, const char **name, const char **description) {
  const IbsForcingType *type = ibs_forcing_type(index);
  IBS_NOT_NULL(name);
  IBS_NOT_NULL(description);
  *name = type ? type->name : NULL;
  *description = type ? type->description : NULL;
  return 0;
}

PetscErrorCode IbsFlowGetForcingDefaults(IbsForcing forcing, const char **kernel,
                                         const char **method) {
  const IbsForcingType *type = ibs_forcing_type((PetscInt)forcing);
  IBS_NOT_NULL(kernel);
  IBS_NOT_NULL(method);
  IBS_REQUIRE(type, PETSC_COMM_SELF, "unknown forcing %d", (int)forcing);
  *kernel = type->kernel ? type->kernel : "gauss:1";
  *method = type->method ? type->method : "filter";
  return 0;
}
