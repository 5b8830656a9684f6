/* The corrected forcing, (S + D / ds) q = r, with the D of correction.h. The equation is of the
 * second kind, so its stress needs no filter. The points slip by D f on purpose: that is what the
 * kernel makes of a velocity that does not slip. */
#include "flow/forcing/forcing.h"

/* Its data are the factors. */
static PetscErrorCode destroy(IbsForcingProblem *problem) {
  IbsFactor factors = problem->data;
  problem->data = NULL;
  return ibs_factor_destroy(&factors);
}

static PetscErrorCode update(IbsForcingProblem *problem) {
  IbsFactor factors;
  bool singular;
  Mat matrix;
  PetscCall(destroy(problem));
  PetscCall(ibs_correction_assemble(problem->response, problem->smearing, &matrix));
  PetscCall(ibs_factor_lu(&matrix, &singular, &factors));
  problem->data = factors;
  IBS_REQUIRE(!singular, problem->comm,
              "the corrected stress operator is singular; use a larger spacing of the points");
  return 0;
}

static PetscErrorCode solve(const IbsForcingProblem *problem, const double *slip, double *q) {
  PetscCall(PetscArraycpy(q, slip, 2 * problem->points->count));
  return ibs_factor_solve(problem->data, q);
}

const IbsForcingType ibs_corrected_forcing = {
    .name = "corrected",
    .description = "(E B H + D) f = r, of the second kind, whose stress needs no filter",
    .kernel = "designed:4",
    .method = "none",
    .dense_blocks = 4,
    .corrects_smearing = true,
    .inverts_response = true,
    .update = update,
    .solve = solve,
    .destroy = destroy,
};
