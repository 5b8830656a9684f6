/* The response S of the fluid: the matrix that takes point forces q to the surface velocity that
 * they add in one step. The paper's E B H is S diag(ds).
 *
 * This is the operator, whatever the forcing. A forcing that solves with another matrix starts from
 * ibs_response_assemble(), and keeps its own factors. */
#ifndef IBS_SRC_FLOW_RESPONSE_H
#define IBS_SRC_FLOW_RESPONSE_H

#include "flow/coupling.h"
#include "linalg/factor.h"

typedef struct {
  MPI_Comm comm;
  const IbsCoupling *coupling;
  bool fluid_is_fresh; /* its fields are still zero, and so can be borrowed to work in */
  /* These wait for their first use. */
  IbsFlowFields work;
  PetscInt used_levels; /* with `used_rows`, the part of `work` that a force last reached */
  IbsRows used_rows;
  IbsFactor factors;
} IbsResponse;

/* Replaces q by S q. */
PetscErrorCode ibs_response_apply(IbsResponse *response, double *q);

/* Creates S as a dense matrix, by one response for each column. */
PetscErrorCode ibs_response_assemble(IbsResponse *response, Mat *S);

/* Lends the LU factors of S, which are made once. Refuses a singular S. */
PetscErrorCode ibs_response_factor(IbsResponse *response, IbsFactor *factors);

/* Drops the factors, once the points have moved. They are made again when they are next needed. */
PetscErrorCode ibs_response_forget(IbsResponse *response);
PetscErrorCode ibs_response_destroy(IbsResponse *response);

#endif
