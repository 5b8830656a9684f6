#include "flow/response.h"

#include "linalg/memory.h"

static PetscErrorCode clear(const IbsNest *nest, const IbsFlowFields *work) {
  PetscCall(PetscArrayzero(work->omega, nest->levels * nest->size));
  return PetscArrayzero(work->omega_modes, nest->levels * nest->size);
}

/* A response clears only the rows that it writes, so what points left in other rows must go. */
static PetscErrorCode need_work(IbsResponse *response) {
  const IbsNest *nest = &response->coupling->fluid->nest;
  const IbsNestSolver *diffusion = &response->coupling->diffusion;
  if (!response->work.omega)
    PetscCall(ibs_fields_allocate(nest, &response->work));
  else if (!ibs_nest_solver_covers(diffusion, response->used_levels, response->used_rows))
    PetscCall(clear(nest, &response->work));
  response->used_levels = diffusion->levels;
  response->used_rows = diffusion->window;
  return 0;
}

PetscErrorCode ibs_response_apply(IbsResponse *response, double *q) {
  PetscCall(need_work(response));
  return ibs_coupling_respond(response->coupling, &response->work, q);
}

PetscErrorCode ibs_response_assemble(IbsResponse *response, Mat *S) {
  const IbsFluid *fluid = response->coupling->fluid;
  const PetscInt n = 2 * response->coupling->points->count;
  const IbsDenseNeeds needs = {.rows = n, .columns = n, .copies = 1};
  double *column;
  PetscCall(
      ibs_dense_require_memory(response->comm, needs, "the stress operator", "use fewer points"));
  if (!response->fluid_is_fresh) PetscCall(need_work(response));
  const IbsFlowFields *work = response->fluid_is_fresh ? &fluid->fields : &response->work;
  PetscCall(ibs_dense_create(response->comm, n, n, S));
  PetscCall(PetscMalloc1(n, &column));
  PetscCall(ibs_event_begin(IBS_EVENT_COLUMNS));
  for (PetscInt k = 0; k < n; k++) {
    for (PetscInt i = 0; i < n; i++) column[i] = i == k ? 1 : 0;
    PetscCall(ibs_coupling_respond(response->coupling, work, column));
    ibs_dense_set_column(*S, k, column);
  }
  PetscCall(PetscFree(column));
  PetscCall(ibs_event_end(IBS_EVENT_COLUMNS));
  return clear(&fluid->nest, work);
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

PetscErrorCode ibs_response_forget(IbsResponse *response) {
  return ibs_factor_destroy(&response->factors);
}

PetscErrorCode ibs_response_destroy(IbsResponse *response) {
  ibs_fields_free(&response->work);
  return ibs_response_forget(response);
}
