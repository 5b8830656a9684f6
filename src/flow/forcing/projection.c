/* The paper's forcing, which leaves no slip:  S q = r. It is an equation of the first kind. */
#include "flow/forcing/forcing.h"

static PetscErrorCode update(IbsForcingProblem *problem) {
  IbsFactor factors;
  return ibs_response_factor(problem->response, &factors);
}

static PetscErrorCode solve(const IbsForcingProblem *problem, const double *slip, double *q) {
  IbsFactor factors;
  PetscCall(ibs_response_factor(problem->response, &factors));
  PetscCall(PetscArraycpy(q, slip, 2 * problem->points->count));
  return ibs_factor_solve(factors, q);
}

const IbsForcingType ibs_projection_forcing = {
    .name = "projection",
    .description = "E B H f = r, the paper's, which leaves no slip",
    .dense_blocks = 4,
    .minds_crowding = true,
    .inverts_response = true,
    .update = update,
    .solve = solve,
};
