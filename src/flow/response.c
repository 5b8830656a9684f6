#include "flow/response.h"

static PetscErrorCode need_work(IbsResponse *response) {
  if (response->work.omega) return 0;
  return ibs_fields_allocate(&response->coupling->fluid->nest, &response->work);
}

PetscErrorCode ibs_response_apply(IbsResponse *response, double *q) {
  PetscCall(need_work(response));
  return ibs_coupling_respond(response->coupling, &response->work, q);
}

PetscErrorCode ibs_response_assemble(IbsResponse *response, Mat *S) {
  const IbsFluid *fluid = response->coupling->fluid;
  const PetscInt n = 2 * response->coupling->points->count;
  PetscCall(
      ibs_require_memory(response->comm, 8.0 * n * n, "the stress operator", "use fewer points"));
  if (!response->fluid_is_fresh) PetscCall(need_work(response));
  const IbsFlowFields *work = response->fluid_is_fresh ? &fluid->fields : &response->work;
  PetscCall(ibs_dense_create(response->comm, n, n, S));
  PetscCall(ibs_event_begin(IBS_EVENT_COLUMNS));
  for (PetscInt k = 0; k < n; k++) {
    double *column = ibs_dense_column(*S, k);
    column[k] = 1;
    PetscCall(ibs_coupling_respond(response->coupling, work, column));
  }
  PetscCall(ibs_event_end(IBS_EVENT_COLUMNS));
  PetscCall(PetscArrayzero(work->omega, fluid->nest.levels * fluid->nest.size));
  return PetscArrayzero(work->omega_modes, fluid->nest.levels * fluid->nest.size);
}

/* The nested grids make S slightly unsymmetric, by more than its smallest eigenvalues if the kernel
 * is wide. So it is factored by LU, and not by Cholesky. */
PetscErrorCode ibs_response_factor(IbsResponse *response, IbsFactor *factors) {
  if (!response->factors) {
    bool singular;
    Mat S;
    PetscCall(ibs_response_assemble(response, &S));
    PetscCall(ibs_factor_lu(&S, &singular, &response->factors));
    if (singular) PetscCall(ibs_factor_destroy(&response->factors));
    IBS_REQUIRE(!singular, response->comm,
                "the stress operator is singular; use a larger spacing of the points");
  }
  *factors = response->factors;
  return 0;
}

PetscErrorCode ibs_response_reset(IbsResponse *response) {
  ibs_fields_free(&response->work);
  return ibs_factor_destroy(&response->factors);
}
