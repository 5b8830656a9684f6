/* The loads of a whole flow. The folder reads in this order:
 *
 *   wall    the pressure and the shear on both sides of every point
 *   trust   where they can be believed
 *   chord   x / c, and the upper and lower surfaces
 *   side    all of that for one side of a body, with its separations */
#include "flow/loads/side.h"
#include "flow/loads/trust.h"
#include "geometry/gauge.h"

struct IbsLoads_ {
  IbsLoadsInfo info;
  IbsLoadsSide *side;
  IbsSideArrays *arrays; /* of each side */
  IbsForceSplit *split;
};

static PetscErrorCode add_side(IbsFlow flow, double sigma, const IbsWall *wall, PetscInt body,
                               double facing, IbsLoads loads) {
  const PetscInt i = loads->info.sides++;
  loads->side[i] = (IbsLoadsSide){.body = body, .facing = facing};
  PetscCall(ibs_side_create(flow, sigma, wall, &loads->side[i], &loads->arrays[i]));
  loads->info.layer_cells = fmin(loads->info.layer_cells, loads->arrays[i].layer_cells);
  return 0;
}

/* The friction is that of the walls. The rest of the force is the pressure's, so the two make up
 * the force that the flow recorded. */
static void split_force(IbsFlow flow, const IbsWall *wall, PetscInt body, IbsForceSplit *split) {
  const IbsPoints *p = flow->info.points;
  for (PetscInt k = p->first[body]; k < p->first[body + 1]; k++) {
    const double shear = wall[k].shear[0] + (p->closed[body] ? 0 : wall[k].shear[1]);
    split->friction[0] -= 2 * shear * p->ny[k] * p->ds[k];
    split->friction[1] += 2 * shear * p->nx[k] * p->ds[k];
  }
  for (int axis = 0; axis < 2; axis++) {
    const IbsHistory column = axis == 0 ? IBS_HISTORY_CD : IBS_HISTORY_CL;
    split->pressure[axis] =
        *ibs_history_entry(&flow->history, flow->info.steps, body, column) - split->friction[axis];
  }
}

static PetscErrorCode measure_noise(IbsFlow flow, IbsLoads loads, const double *stress,
                                    double *noise) {
  const IbsPoints *p = flow->info.points;
  double rough_squares = 0, smooth_squares = 0, *shear, *rough;
  PetscCall(PetscMalloc2(p->count, &shear, p->count, &rough));
  for (PetscInt k = 0; k < p->count; k++)
    shear[k] = stress[p->count + k] * p->nx[k] - stress[k] * p->ny[k];
  for (PetscInt i = 0; i < loads->info.sides; i++) {
    const PetscInt body = loads->side[i].body, first = p->first[body];
    const PetscBool *resolved = loads->arrays[i].resolved;
    PetscCall(ibs_trust_roughness(p, body, resolved, shear + first, rough + first));
    for (PetscInt k = first; k < p->first[body + 1]; k++) {
      if (!resolved[k - first]) continue;
      rough_squares += pow(rough[k], 2) * p->ds[k];
      smooth_squares += pow(shear[k] - rough[k], 2) * p->ds[k];
    }
  }
  *noise = smooth_squares > 0 ? sqrt(rough_squares / smooth_squares) : 0;
  PetscCall(PetscFree2(shear, rough));
  return IBS_SHARE(flow->comm, noise, 1);
}

/* `stress` is a surface array, which is overwritten. */
static PetscErrorCode find_loads(IbsFlow flow, double *stress, IbsWall *wall, IbsLoads loads) {
  const IbsPoints *points = flow->info.points;
  double sigma;
  ibs_gauge_remove(points, stress);
  PetscCall(ibs_wall_find_blur(flow, &sigma));
  PetscCall(ibs_wall_find(flow, sigma, stress, wall));
  for (PetscInt body = 0; body < points->bodies; body++) {
    if (!points->closed[body]) PetscCall(add_side(flow, sigma, wall, body, -1, loads));
    PetscCall(add_side(flow, sigma, wall, body, 1, loads));
    split_force(flow, wall, body, &loads->split[body]);
  }
  PetscCall(measure_noise(flow, loads, stress, &loads->info.noise));
  ibs_flow_get_stress(flow, stress);
  ibs_gauge_remove(points, stress);
  return measure_noise(flow, loads, stress, &loads->info.raw_noise);
}

PetscErrorCode IbsFlowCreateLoads(IbsFlow flow, Vec stress, IbsLoads *loads) {
  IBS_NOT_NULL(flow);
  IBS_NOT_NULL(stress);
  IBS_NOT_NULL(loads);
  const PetscInt bodies = flow->info.points->bodies;
  PetscInt size;
  double *values;
  IbsWall *wall;
  IbsLoads made;
  PetscCall(ibs_flow_require_step(flow));
  PetscCall(VecGetSize(stress, &size));
  IBS_REQUIRE(size == ibs_flow_unknowns(flow), flow->comm, "the stress is not one of this flow");
  PetscCall(PetscNew(&made));
  PetscCall(PetscCalloc3(2 * bodies, &made->side, 2 * bodies, &made->arrays, bodies, &made->split));
  made->info = (IbsLoadsInfo){.side = made->side, .split = made->split, .layer_cells = NAN};
  PetscCall(PetscMalloc2(size, &values, flow->info.points->count, &wall));
  PetscErrorCode failed = IbsVecGather(stress, values);
  if (!failed) failed = find_loads(flow, values, wall, made);
  PetscCall(PetscFree2(values, wall));
  if (failed) PetscCall(IbsLoadsDestroy(&made));
  *loads = made;
  return failed;
}

PetscErrorCode IbsLoadsGetInfo(IbsLoads loads, const IbsLoadsInfo **info) {
  IBS_NOT_NULL(loads);
  IBS_NOT_NULL(info);
  *info = &loads->info;
  return 0;
}

PetscErrorCode IbsLoadsDestroy(IbsLoads *loads) {
  IBS_NOT_NULL(loads);
  IbsLoads old = *loads;
  *loads = NULL;
  if (!old) return 0;
  for (PetscInt i = 0; i < old->info.sides; i++) PetscCall(ibs_side_destroy(&old->arrays[i]));
  PetscCall(PetscFree3(old->side, old->arrays, old->split));
  return PetscFree(old);
}
