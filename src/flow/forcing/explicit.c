/* Explicit forcing, which takes the pressure from the step before.
 *
 * This scheme has no pressure to lag. But the last force added S q to the surface velocity, and
 * with no pressure it would have added M q, where M = dt E E^T / h^2. The difference stands for the
 * lagged pressure, which gives
 *
 *   M q_new = r - (S - M) q,   that is   q_new = q + M^-1 (r - S q). */
#include "flow/forcing/forcing.h"

#include "linalg/array.h"

typedef struct {
  IbsFactor overlap[2]; /* of E E^T, for each component */
  double *correction;   /* to one component of q */
} Explicit;

static PetscErrorCode set_up(IbsForcingProblem *problem) {
  Explicit *data;
  PetscCall(PetscNew(&data));
  problem->data = data;
  return PetscMalloc1(problem->points->count, &data->correction);
}

static PetscErrorCode update(IbsForcingProblem *problem) {
  Explicit *data = problem->data;
  const PetscInt n = problem->points->count;
  for (int along = 0; along < 2; along++) {
    Mat overlap;
    PetscCall(ibs_factor_destroy(&data->overlap[along]));
    PetscCall(ibs_dense_create(problem->comm, n, n, &overlap));
    PetscCall(ibs_stencil_assemble_overlap(&problem->coupling->component[along].faces, overlap));
    PetscCall(ibs_factor_cholesky(&overlap, NULL, &data->overlap[along]));
  }
  return 0;
}

static PetscErrorCode solve(const IbsForcingProblem *problem, const double *slip, double *q) {
  const Explicit *data = problem->data;
  const PetscInt n = problem->points->count;
  const double scale = problem->h * problem->h / problem->fluid->dt;
  for (int along = 0; along < 2; along++) {
    const size_t first = (size_t)along * n;
    for (PetscInt k = 0; k < n; k++)
      data->correction[k] = slip[first + k] - problem->added[first + k];
    PetscCall(ibs_factor_solve(data->overlap[along], data->correction));
    ibs_array_axpy(n, scale, data->correction, q + first);
  }
  return IBS_SHARE(problem->comm, q, 2 * n);
}

static PetscErrorCode destroy(IbsForcingProblem *problem) {
  Explicit *data = problem->data;
  for (int along = 0; along < 2; along++) PetscCall(ibs_factor_destroy(&data->overlap[along]));
  PetscCall(PetscFree(data->correction));
  return PetscFree(problem->data);
}

const IbsForcingType ibs_explicit_forcing = {
    .name = "explicit",
    .description = "E H f = r, with the rest of the response from the step before",
    .dense_blocks = 2,
    .minds_crowding = true,
    .set_up = set_up,
    .update = update,
    .solve = solve,
    .destroy = destroy,
};
