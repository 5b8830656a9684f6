/* One step of the immersed boundary projection method:
 *
 *   1. advance the vorticity as if there were no bodies,
 *   2. find by how much the points would then slip,
 *   3. find the force that takes the slip away,
 *   4. add the vorticity of that force, and solve for the streamfunction,
 *   5. record the forces, and check that the flow has not blown up. */
#include "flow/flow.h"

#include "linalg/array.h"

/* A body spins about its origin. The fields leave out the free stream, so the target does too. */
static void find_target(IbsFlow flow) {
  const IbsPoints *points = flow->info.points;
  double *u = flow->target, *v = flow->target + points->count;
  for (PetscInt b = 0; b < points->bodies; b++) {
    const double *centre = flow->surface->bodies[b]->info.origin;
    for (PetscInt k = points->first[b]; k < points->first[b + 1]; k++) {
      u[k] = -flow->spin * (points->y[k] - centre[1]) - flow->fluid.stream;
      v[k] = flow->spin * (points->x[k] - centre[0]);
    }
  }
}

static void subtract(PetscInt n, const double *a, const double *b, double *difference) {
  for (PetscInt i = 0; i < n; i++) difference[i] = a[i] - b[i];
}

static PetscErrorCode find_slip(IbsFlow flow) {
  find_target(flow);
  PetscCall(ibs_coupling_find_velocity(&flow->coupling, &flow->fluid.fields, flow->trial));
  subtract(ibs_flow_unknowns(flow), flow->target, flow->trial, flow->slip);
  return 0;
}

static PetscErrorCode find_force(IbsFlow flow) {
  PetscCall(ibs_event_begin(IBS_EVENT_FORCE));
  PetscCall(flow->forcing.type->solve(&flow->forcing.problem, flow->slip, flow->force));
  return ibs_event_end(IBS_EVENT_FORCE);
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
  const double *centre = flow->surface->bodies[body]->info.origin;
  double drag = 0, lift = 0, moment = 0;
  for (PetscInt k = points->first[body]; k < points->first[body + 1]; k++) {
    const double fx = -2 * flow->force[k], fy = -2 * flow->force[points->count + k];
    drag += fx;
    lift += fy;
    moment += (points->x[k] - centre[0]) * fy - (points->y[k] - centre[1]) * fx;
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
  const double imposed_speed = fmax(ibs_array_norm_max(ibs_flow_unknowns(flow), flow->target),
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
  flow->broken = true; /* unless every stage succeeds */
  flow->response.fluid_is_fresh = false;
  flow->pressure.is_current = false;
  PetscCall(ibs_fluid_advance(&flow->fluid, flow->info.steps));
  PetscCall(find_slip(flow));
  PetscCall(find_force(flow));
  PetscCall(apply_force(flow));
  PetscCall(record(flow, step));
  PetscCall(require_bounded(flow, step));
  flow->broken = false;
  flow->info.steps = step;
  return 0;
}

PetscErrorCode IbsFlowGetHistory(IbsFlow flow, PetscInt step, PetscInt body, IbsHistory column,
                                 PetscReal *value) {
  IBS_NOT_NULL(flow);
  IBS_NOT_NULL(value);
  IBS_REQUIRE(step >= 1 && step <= flow->info.steps && body >= 0 &&
                  body < flow->info.points->bodies && (unsigned)column <= IBS_HISTORY_CM,
              flow->comm, "the history has no step %d, body %d, column %d", (int)step, (int)body,
              (int)column);
  *value = *ibs_history_entry(&flow->history, step, body, column);
  return 0;
}
