#include "flow/flow.h"
#include "flow/moving/path.h"
#include "kernel/kernel.h"

static PetscErrorCode check_path(IbsFlow flow, PetscInt first, PetscInt last) {
  return ibs_path_check(&flow->moving.carriage, &flow->info.grid, flow->smearing.kernel->info.reach,
                        first, last);
}

PetscErrorCode ibs_moving_create(IbsFlow flow) {
  IbsMoving *moving = &flow->moving;
  const PetscInt bodies = flow->surface->points.bodies;
  PetscCall(ibs_carriage_create(flow->comm, flow->surface, flow->info.dt, &moving->carriage));
  PetscCall(ibs_kernel_tabulate(flow->smearing.kernel));
  flow->info.points = &moving->carriage.points;
  PetscCall(PetscCalloc1(bodies, &moving->interior));
  for (PetscInt b = 0; b < bodies; b++)
    if (flow->surface->bodies[b]->motion)
      moving->interior[b] = ibs_interior_of(&moving->carriage, b);
  PetscCall(IBS_SHARE(flow->comm, moving->interior, bodies));
  return check_path(flow, 0, 0);
}

PetscErrorCode ibs_moving_destroy(IbsMoving *moving) {
  PetscCall(ibs_tracker_destroy(&moving->tracker));
  PetscCall(PetscFree(moving->interior));
  return ibs_carriage_destroy(&moving->carriage);
}

PetscErrorCode IbsFlowCheckPath(IbsFlow flow, PetscInt steps) {
  IBS_NOT_NULL(flow);
  if (!flow->info.moves || steps <= flow->moving.checked) return 0;
  PetscCall(check_path(flow, flow->moving.checked + 1, steps));
  flow->moving.checked = steps;
  return 0;
}

PetscErrorCode ibs_moving_place(IbsFlow flow, PetscInt step) {
  PetscCall(ibs_carriage_place(&flow->moving.carriage, step));
  PetscCall(ibs_coupling_set_points(&flow->coupling, flow->comm, &flow->info.grid,
                                    flow->smearing.kernel, flow->info.points));
  PetscCall(ibs_coupling_attach(&flow->coupling, &flow->fluid));
  flow->forcing.is_current = false;
  return ibs_response_forget(&flow->response);
}

/* A flow that has resumed goes back to make the very factors that it had. */
PetscErrorCode ibs_moving_need_tracker(IbsFlow flow) {
  IbsMoving *moving = &flow->moving;
  const IbsSmearing *smearing = flow->forcing.type->corrects_smearing ? &flow->smearing : NULL;
  if (moving->tracker) return 0;
  PetscCall(ibs_moving_place(flow, (PetscInt)moving->ledger.factored_at));
  PetscErrorCode failed =
      ibs_tracker_create(&flow->response, smearing, &moving->ledger, &moving->tracker);
  if (!failed) failed = ibs_tracker_factor(moving->tracker);
  if (failed) PetscCall(ibs_tracker_destroy(&moving->tracker));
  PetscCall(ibs_moving_place(flow, flow->info.steps));
  return failed;
}

PetscErrorCode ibs_moving_add_inertia(IbsFlow flow, PetscInt step) {
  static const IbsHistory columns[] = {IBS_HISTORY_CD, IBS_HISTORY_CL, IBS_HISTORY_CM};
  for (PetscInt b = 0; b < flow->info.points->bodies; b++) {
    double rate[IBS_POSE_ENTRIES];
    PetscCall(ibs_interior_advance(&flow->moving.interior[b], &flow->moving.carriage,
                                   &flow->coupling, step, b, rate));
    for (int i = 0; i < IBS_POSE_ENTRIES; i++)
      *ibs_history_entry(&flow->history, step, b, columns[i]) += 2 * rate[i];
  }
  return 0;
}

void ibs_moving_report(IbsFlow flow) {
  flow->info.iterations = (PetscInt64)flow->moving.ledger.iterations;
  flow->info.renewals = (PetscInt)flow->moving.ledger.renewals;
}

static PetscErrorCode require_body(IbsFlow flow, PetscInt body) {
  IBS_REQUIRE(body >= 0 && body < flow->info.points->bodies, PETSC_COMM_SELF,
              "the flow has no body %d", (int)body);
  return 0;
}

PetscErrorCode IbsFlowGetPose(IbsFlow flow, PetscInt step, PetscInt body, IbsPose *pose) {
  IBS_NOT_NULL(flow);
  IBS_NOT_NULL(pose);
  PetscCall(require_body(flow, body));
  IBS_REQUIRE(step >= 0 && step <= flow->info.steps, PETSC_COMM_SELF, "the flow has no step %d",
              (int)step);
  *pose = ibs_flow_pose(flow, step, body);
  pose->place[IBS_POSE_ANGLE] += flow->spin * step * flow->info.dt;
  return 0;
}

PetscErrorCode IbsFlowGetOutline(IbsFlow flow, PetscInt body, const IbsBodyInfo **outline) {
  IBS_NOT_NULL(flow);
  IBS_NOT_NULL(outline);
  PetscCall(require_body(flow, body));
  *outline = &flow->surface->bodies[body]->info;
  if (!flow->surface->bodies[body]->motion) return 0;
  return ibs_carriage_outline(&flow->moving.carriage, flow->info.steps, body, outline);
}
