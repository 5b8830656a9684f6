/* How far a flow is from the exact one, or from one on a finer grid. */
#include "flow/rotating.h"

#include <gsl/gsl_interp.h>

/* The largest difference and the largest reference value so far. */
typedef struct {
  double difference, size;
} Comparison;

static void compare(Comparison *comparison, double value, double reference) {
  comparison->difference = fmax(comparison->difference, fabs(value - reference));
  comparison->size = fmax(comparison->size, fabs(reference));
}

/* A stress at every point. The normal part has lost its gauge. */
typedef struct {
  double *normal, *tangential, *gauge;
} Parts;

static PetscErrorCode resolve(IbsFlow flow, Vec stress, Parts *parts) {
  const IbsPoints *points = flow->info.points;
  PetscCall(PetscMalloc3(points->count, &parts->normal, points->count, &parts->tangential,
                         points->bodies, &parts->gauge));
  PetscCall(IbsFlowResolveStress(flow, stress, parts->normal, parts->tangential, parts->gauge));
  for (PetscInt b = 0; b < points->bodies; b++)
    for (PetscInt k = points->first[b]; k < points->first[b + 1]; k++)
      parts->normal[k] -= parts->gauge[b];
  return 0;
}

/* Interpolates `values` linearly to the arc length s of a body. Past a closed body's last point
 * comes its first. */
static double along_body(IbsFlow flow, PetscInt body, const double *values, double s) {
  const IbsPoints *points = flow->info.points;
  const size_t first = (size_t)points->first[body], last = (size_t)points->first[body + 1] - 1;
  const bool wraps = points->closed[body] && s > points->s[last];
  const size_t k = wraps ? last : gsl_interp_bsearch(points->s, s, first, last);
  const double next_s = wraps ? flow->surface->bodies[body]->info.perimeter : points->s[k + 1];
  const double next_value = values[wraps ? first : k + 1];
  return values[k] + (s - points->s[k]) / (next_s - points->s[k]) * (next_value - values[k]);
}

static PetscErrorCode compare_with_exact(IbsFlow flow, const Parts *ours, Comparison *comparison) {
  double exact, moment;
  PetscCall(IbsFlowGetExact(flow, ibs_flow_time(flow), &exact, &moment));
  for (PetscInt k = 0; k < flow->info.points->count; k++)
    compare(comparison, ours->tangential[k], exact);
  return 0;
}

static void compare_with_reference(IbsFlow flow, const Parts *ours, IbsFlow reference,
                                   const Parts *theirs, Comparison *comparison) {
  const IbsPoints *points = flow->info.points;
  for (PetscInt b = 0; b < points->bodies; b++) {
    for (PetscInt k = points->first[b]; k < points->first[b + 1]; k++) {
      const double s = points->s[k];
      compare(comparison, ours->normal[k], along_body(reference, b, theirs->normal, s));
      compare(comparison, ours->tangential[k], along_body(reference, b, theirs->tangential, s));
    }
  }
}

static PetscErrorCode stress_error(IbsFlow flow, Vec stress, IbsFlow reference,
                                   Vec reference_stress, double *error) {
  Comparison comparison = {0};
  Parts ours = {0}, theirs = {0};
  PetscErrorCode refused = resolve(flow, stress, &ours);
  if (!refused)
    refused = reference ? resolve(reference, reference_stress, &theirs)
                        : compare_with_exact(flow, &ours, &comparison);
  if (!refused && reference) compare_with_reference(flow, &ours, reference, &theirs, &comparison);
  *error = comparison.difference / comparison.size;
  PetscCall(PetscFree3(ours.normal, ours.tangential, ours.gauge));
  PetscCall(PetscFree3(theirs.normal, theirs.tangential, theirs.gauge));
  return refused;
}

static double last_total(IbsFlow flow, IbsHistory column) {
  return ibs_history_total(&flow->history, flow->info.steps, column);
}

/* That of the moment for bodies that spin in still fluid, of the force for others that stay in
 * place, and of both for those that move. */
static PetscErrorCode force_error(IbsFlow flow, IbsFlow reference, double *error) {
  Comparison comparison = {0};
  if (!reference) {
    double stress, moment;
    PetscCall(IbsFlowGetExact(flow, ibs_flow_time(flow), &stress, &moment));
    compare(&comparison, last_total(flow, IBS_HISTORY_CM), moment);
  } else {
    const bool only_spins = flow->fluid.stream == 0 && !flow->info.moves;
    const IbsHistory last = only_spins || flow->info.moves ? IBS_HISTORY_CM : IBS_HISTORY_CL;
    for (IbsHistory column = only_spins ? IBS_HISTORY_CM : IBS_HISTORY_CD; column <= last; column++)
      compare(&comparison, last_total(flow, column), last_total(reference, column));
  }
  *error = comparison.difference / comparison.size;
  return 0;
}

/* A row at a time, so that no rank holds a whole field. */
static PetscErrorCode velocity_error(IbsFlow flow, IbsFlow reference, double *error) {
  IbsGrid row = flow->info.grid;
  Comparison comparison = {0};
  double *ours, *theirs;
  PetscCall(PetscMalloc2(row.nx, &ours, row.nx, &theirs));
  row.ny = 1;
  for (PetscInt j = 0; j < flow->info.grid.ny; j++) {
    row.y0 = flow->info.grid.y0 + j * row.h;
    for (int field = IBS_FLOW_U; field <= IBS_FLOW_V; field++) {
      PetscCall(IbsFlowSample(flow, (IbsFlowField)field, 0, &row, ours));
      PetscCall(IbsFlowSample(reference, (IbsFlowField)field, PETSC_DECIDE, &row, theirs));
      for (PetscInt i = 0; i < row.nx; i++) compare(&comparison, ours[i], theirs[i]);
    }
  }
  *error = comparison.difference / comparison.size;
  return PetscFree2(ours, theirs);
}

PetscErrorCode IbsFlowMeasure(IbsFlow flow, Vec stress, IbsFlow reference, Vec reference_stress,
                              IbsFlowError which, PetscReal *error) {
  IBS_NOT_NULL(flow);
  IBS_NOT_NULL(error);
  PetscCall(ibs_flow_require_step(flow));
  if (reference) {
    const double t = ibs_flow_time(flow), other = ibs_flow_time(reference);
    PetscCall(ibs_flow_require_step(reference));
    IBS_REQUIRE(
        fabs(t - other) <= 1e-9 * t && flow->info.points->bodies == reference->info.points->bodies,
        flow->comm, "the flows have other bodies or times (%.10g and %.10g), so cannot be compared",
        t, other);
  }
  if (which == IBS_FLOW_ERROR_STRESS)
    return stress_error(flow, stress, reference, reference_stress, error);
  if (which == IBS_FLOW_ERROR_FORCE) return force_error(flow, reference, error);
  IBS_REQUIRE(which == IBS_FLOW_ERROR_VELOCITY, flow->comm, "unknown error %d", (int)which);
  return reference ? velocity_error(flow, reference, error)
                   : ibs_rotating_velocity_error(flow, error);
}
