/* One step of the immersed boundary projection method:
 *
 *   0. put bodies that move where they are at the end of the step,
 *   1. advance the vorticity as if there were no bodies,
 *   2. find by how much the points would then slip,
 *   3. find the force that takes the slip away,
 *   4. add the vorticity of that force, and solve for the streamfunction,
 *   5. record the forces, and check that the flow has not blown up. */
#include "flow/flow.h"

#include "linalg/array.h"

static PetscErrorCode move_bodies(IbsFlow flow, PetscInt step) {
  PetscCall(ibs_carriage_record(&flow->moving.carriage, step));
  return ibs_moving_place(flow, step);
}

/* The fields leave out the free stream, so the target does too. */
static void find_target(IbsFlow flow, PetscInt step) {
  const IbsPoints *points = flow->info.points;
  double *u = flow->target, *v = flow->target + points->count;
  for (PetscInt b = 0; b < points->bodies; b++) {
    const IbsFrame frame = ibs_flow_frame(flow, step, b);
    for (PetscInt k = points->first[b]; k < points->first[b + 1]; k++) {
      const double complex velocity = ibs_frame_velocity(&frame, CMPLX(points->x[k], points->y[k]));
      u[k] = creal(velocity) - flow->fluid.stream;
      v[k] = cimag(velocity);
    }
  }
}

static void subtract(PetscInt n, const double *a, const double *b, double *difference) {
  for (PetscInt i = 0; i < n; i++) difference[i] = a[i] - b[i];
}

static PetscErrorCode find_slip(IbsFlow flow, PetscInt step) {
  find_target(flow, step);
  PetscCall(ibs_coupling_find_velocity(&flow->coupling, &flow->fluid.fields, flow->trial));
  subtract(ibs_flow_unknowns(flow), flow->target, flow->trial, flow->slip);
  return 0;
}

/* A forcing that lags the last force needs what that would add at the points' new places. */
static PetscErrorCode bring_forcing_along(IbsFlow flow) {
  PetscCall(flow->forcing.type->update ? flow->forcing.type->update(&flow->forcing.problem) : 0);
  flow->forcing.is_current = true;
  ibs_array_copy(ibs_flow_unknowns(flow), flow->force, flow->added);
  return ibs_response_apply(&flow->response, flow->added);
}

static PetscErrorCode solve(IbsFlow flow, PetscInt step) {
  if (ibs_flow_tracks(flow))
    return ibs_tracker_solve(flow->moving.tracker, step, flow->slip, flow->force);
  if (flow->info.moves) PetscCall(bring_forcing_along(flow));
  return flow->forcing.type->solve(&flow->forcing.problem, flow->slip, flow->force);
}

static PetscErrorCode find_force(IbsFlow flow, PetscInt step) {
  PetscCall(ibs_event_begin(IBS_EVENT_FORCE));
  const PetscErrorCode failed = solve(flow, step);
  PetscCall(ibs_event_end(IBS_EVENT_FORCE));
  return failed;
}

static PetscErrorCode apply_force(IbsFlow flow) {
  PetscCall(ibs_coupling_apply_force(&flow->coupling, flow->force, &flow->fluid.fields));
  PetscCall(ibs_fluid_find_streamfunction(&flow->fluid));
  PetscCall(ibs_coupling_interpolate(&flow->coupling, flow->fluid.fields.psi, flow->velocity));
  subtract(ibs_flow_unknowns(flow), flow->velocity, flow->trial, flow->added);
  return 0;
}

/* A coefficient is twice the force on the body, which is minus that on the fluid. */
static void record_body(IbsFlow flow, PetscInt step, PetscInt body) {
  const IbsPoints *points = flow->info.points;
  const double complex pivot = ibs_flow_frame(flow, step, body).pivot;
  double drag = 0, lift = 0, moment = 0;
  for (PetscInt k = points->first[body]; k < points->first[body + 1]; k++) {
    const double fx = -2 * flow->force[k], fy = -2 * flow->force[points->count + k];
    drag += fx;
    lift += fy;
    moment += (points->x[k] - creal(pivot)) * fy - (points->y[k] - cimag(pivot)) * fx;
  }
  *ibs_history_entry(&flow->history, step, body, IBS_HISTORY_CD) = drag;
  *ibs_history_entry(&flow->history, step, body, IBS_HISTORY_CL) = lift;
  *ibs_history_entry(&flow->history, step, body, IBS_HISTORY_CM) = moment;
}

/* A NaN anywhere reaches every point within the step, through the transforms. So if the points'
 * forces and velocities are finite, the whole flow is. */
static bool is_finite(IbsFlow flow) {
  for (PetscInt i = 0; i < ibs_flow_unknowns(flow); i++)
    if (!isfinite(flow->force[i]) || !isfinite(flow->velocity[i])) return false;
  return true;
}

static PetscErrorCode record(IbsFlow flow, PetscInt step) {
  double speed, slip = 0;
  PetscCall(ibs_history_reserve(&flow->history, step));
  for (PetscInt body = 0; body < flow->info.points->bodies; body++) record_body(flow, step, body);
  if (flow->info.moves) PetscCall(ibs_moving_add_inertia(flow, step));
  ibs_moving_report(flow);
  for (PetscInt i = 0; i < ibs_flow_unknowns(flow); i++)
    slip = fmax(slip, fabs(flow->velocity[i] - flow->target[i]));
  PetscCall(ibs_fluid_find_speed(&flow->fluid, &speed));
  *ibs_history_entry(&flow->history, step, 0, IBS_HISTORY_SLIP) = slip;
  *ibs_history_entry(&flow->history, step, 0, IBS_HISTORY_CFL) =
      is_finite(flow) ? speed * flow->info.dt / flow->info.grid.h : INFINITY;
  return 0;
}

/* A sharp edge or a viscous flow can pass one of the two limits and be sound, but not both. */
static PetscErrorCode require_bounded(IbsFlow flow, PetscInt step) {
  const double largest_cfl = 2, largest_speedup = 10;
  const double h = flow->info.grid.h, dt = flow->info.dt;
  const double cfl = *ibs_history_entry(&flow->history, step, 0, IBS_HISTORY_CFL);
  const double imposed_speed = fmax(
      fmax(ibs_array_norm_max(ibs_flow_unknowns(flow), flow->target), fabs(flow->fluid.stream)),
      fmax(fabs(flow->fluid.kick.strength), DBL_MIN));
  bool bounded = cfl <= largest_cfl || cfl * h / dt <= largest_speedup * imposed_speed;
  PetscCall(IBS_SHARE(flow->comm, &bounded, 1));
  if (bounded) return 0;

  /* Crowded points make the forcing's equation nearly singular, which no time step mends. */
  const double spacing = flow->info.points->shortest_arc / h, safe_dt = 0.1 * h / imposed_speed;
  IBS_CHECK(spacing >= flow->least_spacing || !flow->forcing.type->minds_crowding, flow->comm,
            PETSC_ERR_FP,
            "the flow blew up at step %d (t = %g): its points are crowded, %.2g cells apart where "
            "%s needs %.2g; use a larger spacing of the points%s",
            (int)step, step * dt, spacing, flow->kernel, flow->least_spacing,
            dt > 5 * safe_dt ? ", and a shorter time step too" : "");
  IBS_CHECK(false, flow->comm, PETSC_ERR_FP,
            "the flow blew up at step %d (t = %g), with a CFL number of %.3g; try a time step of "
            "%.2g, or a finer grid",
            (int)step, step * dt, cfl, fmin(dt / 2, safe_dt));
}

PetscErrorCode IbsFlowStep(IbsFlow flow) {
  IBS_NOT_NULL(flow);
  PetscCall(IbsFlowSetUp(flow));
  const PetscInt step = flow->info.steps + 1;
  PetscCall(IbsFlowCheckPath(flow, step));
  flow->broken = true; /* unless every stage succeeds */
  flow->response.fluid_is_fresh = false;
  flow->pressure.is_current = false;
  if (flow->info.moves) PetscCall(move_bodies(flow, step));
  PetscCall(ibs_fluid_advance(&flow->fluid, flow->info.steps));
  PetscCall(find_slip(flow, step));
  PetscCall(find_force(flow, step));
  PetscCall(apply_force(flow));
  PetscCall(record(flow, step));
  PetscCall(require_bounded(flow, step));
  flow->broken = false;
  flow->info.steps = step;
  return 0;
}

/* The forces are means over the step, so they meet the mean velocities. */
static double find_power(IbsFlow flow, PetscInt step, PetscInt body) {
  const IbsPose before = ibs_flow_pose(flow, step - 1, body),
                after = ibs_flow_pose(flow, step, body);
  const double *force = ibs_history_entry(&flow->history, step, body, IBS_HISTORY_CD);
  double power = 0;
  for (int i = 0; i < IBS_POSE_ENTRIES; i++)
    power -= force[i] * (before.velocity[i] + after.velocity[i]) / 2;
  return power;
}

PetscErrorCode IbsFlowGetHistory(IbsFlow flow, PetscInt step, PetscInt body, IbsHistory column,
                                 PetscReal *value) {
  IBS_NOT_NULL(flow);
  IBS_NOT_NULL(value);
  IBS_REQUIRE(step >= 1 && step <= flow->info.steps && body >= 0 &&
                  body < flow->info.points->bodies && (unsigned)column <= IBS_HISTORY_POWER,
              flow->comm, "the history has no step %d, body %d, column %d", (int)step, (int)body,
              (int)column);
  *value = column == IBS_HISTORY_POWER ? find_power(flow, step, body)
                                       : *ibs_history_entry(&flow->history, step, body, column);
  return 0;
}
