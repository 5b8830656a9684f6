/* The stress on the bodies, f = -q / ds, and its normal and tangential parts. */
#include "flow/rotating.h"

static PetscErrorCode computed_stress(IbsFlow flow, double *stress) {
  ibs_flow_get_stress(flow, stress);
  return 0;
}

static PetscErrorCode create_vector(IbsFlow flow, PetscErrorCode (*fill)(IbsFlow, double *),
                                    Vec *vector) {
  double *values;
  PetscCall(PetscMalloc1(ibs_flow_unknowns(flow), &values));
  PetscErrorCode error = fill(flow, values);
  if (!error) error = VecCreateMPI(flow->comm, PETSC_DECIDE, ibs_flow_unknowns(flow), vector);
  if (!error) error = IbsVecFill(*vector, values);
  PetscCall(PetscFree(values));
  return error;
}

PetscErrorCode IbsFlowCreateStress(IbsFlow flow, Vec *stress, Vec *exact) {
  IBS_NOT_NULL(flow);
  PetscCall(ibs_flow_require_step(flow));
  if (exact) PetscCall(create_vector(flow, ibs_rotating_stress, exact));
  if (stress) PetscCall(create_vector(flow, computed_stress, stress));
  return 0;
}

static double mean_over_body(const IbsPoints *points, PetscInt body, const double *values) {
  double sum = 0, length = 0;
  for (PetscInt k = points->first[body]; k < points->first[body + 1]; k++) {
    sum += values[k] * points->ds[k];
    length += points->ds[k];
  }
  return sum / length;
}

PetscErrorCode IbsFlowResolveStress(IbsFlow flow, Vec stress, PetscReal normal[],
                                    PetscReal tangential[], PetscReal gauge[]) {
  IBS_NOT_NULL(flow);
  IBS_NOT_NULL(stress);
  IBS_NOT_NULL(normal);
  IBS_NOT_NULL(tangential);
  IBS_NOT_NULL(gauge);
  const IbsPoints *points = flow->info.points;
  PetscInt size;
  double *values;
  PetscCall(VecGetSize(stress, &size));
  IBS_REQUIRE(size == ibs_flow_unknowns(flow), flow->comm, "the stress is not one of this flow");
  PetscCall(PetscMalloc1(size, &values));
  PetscCall(IbsVecGather(stress, values));
  const double *fx = values, *fy = values + points->count;
  for (PetscInt k = 0; k < points->count; k++) {
    normal[k] = fx[k] * points->nx[k] + fy[k] * points->ny[k];
    tangential[k] = fy[k] * points->nx[k] - fx[k] * points->ny[k];
  }
  for (PetscInt b = 0; b < points->bodies; b++)
    gauge[b] = points->closed[b] ? mean_over_body(points, b, normal) : 0;
  return PetscFree(values);
}
