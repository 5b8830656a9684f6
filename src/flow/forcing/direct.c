/* Direct forcing, which solves nothing. It is the equation of explicit.c with the M on its left
 * replaced by the diagonal dt / (h ds):
 *
 *   q_new = ds (h (r - S q) / dt + E E^T q / h). */
#include "flow/forcing/forcing.h"

static PetscErrorCode solve(const IbsForcingProblem *problem, const double *slip, double *q) {
  const IbsPoints *points = problem->points;
  const double h = problem->h, dt = problem->fluid->dt;
  PetscCall(ibs_coupling_need_bands(problem->coupling));
  for (int along = 0; along < 2; along++) {
    const size_t first = (size_t)along * points->count;
    ibs_band_overlap(problem->coupling->component[along].band, q + first);
    for (PetscInt k = 0; k < points->count; k++) {
      const size_t i = first + k;
      q[i] = points->ds[k] * (h * (slip[i] - problem->added[i]) / dt + q[i] / h);
    }
  }
  return IBS_SHARE(problem->comm, q, 2 * points->count);
}

const IbsForcingType ibs_direct_forcing = {
    .name = "direct",
    .description = "the same, with I / h in place of E H; smooth, but it slips",
    .solve = solve,
};
