/* How far a flow is from the exact one, or from one on a finer grid. */
#include "flow/flow.h"

#include <gsl/gsl_interp.h>

/* The normal part without its gauge, and then the tangential part. */
static PetscErrorCode resolve(IbsFlow f, Vec stress, double **parts) {
  const IbsPoints *p = f->info.points;
  PetscCall(PetscMalloc1(2 * (size_t)p->count + p->bodies, parts));
  double *gauge = *parts + 2 * (size_t)p->count;
  PetscCall(IbsFlowResolveStress(f, stress, *parts, *parts + p->count, gauge));
  for (PetscInt b = 0; b < p->bodies; b++)
    for (PetscInt k = p->first[b]; k < p->first[b + 1]; k++) (*parts)[k] -= gauge[b];
  return 0;
}

static double along_body(IbsFlow f, PetscInt b, const double *values, double s) {
  const IbsPoints *p = f->info.points;
  const size_t first = (size_t)p->first[b], last = (size_t)p->first[b + 1] - 1;
  const bool wraps = p->closed[b] && s > p->s[last];
  const size_t k = wraps ? last : gsl_interp_bsearch(p->s, s, first, last);
  const double next = wraps ? f->surface->bodies[b]->info.perimeter : p->s[k + 1];
  return values[k] + (s - p->s[k]) / (next - p->s[k]) * (values[wraps ? first : k + 1] - values[k]);
}

static PetscErrorCode stress_error(IbsFlow f, Vec stress, IbsFlow reference, Vec other,
                                   double *error) {
  const IbsPoints *p = f->info.points;
  double *ours, *theirs = NULL, exact = 0, moment, size = 0;
  PetscCall(resolve(f, stress, &ours));
  PetscCall(reference ? resolve(reference, other, &theirs)
                      : IbsFlowGetExact(f, f->info.steps * f->info.dt, &exact, &moment));
  *error = 0;
  for (int part = reference ? 0 : 1; part < 2; part++) {
    for (PetscInt b = 0; b < p->bodies; b++) {
      for (PetscInt k = p->first[b]; k < p->first[b + 1]; k++) {
        if (reference)
          exact = along_body(reference, b, theirs + part * reference->info.points->count, p->s[k]);
        *error = fmax(*error, fabs(ours[part * p->count + k] - exact));
        size = fmax(size, fabs(exact));
      }
    }
  }
  *error /= size;
  PetscCall(PetscFree(ours));
  return PetscFree(theirs);
}

static PetscErrorCode force_error(IbsFlow f, IbsFlow reference, double *error) {
  const int first = f->stream == 0 ? IBS_HISTORY_CM : IBS_HISTORY_CD;
  const int last = f->stream == 0 ? IBS_HISTORY_CM : IBS_HISTORY_CL;
  double stress, exact = 0, size = 0;
  if (!reference) PetscCall(IbsFlowGetExact(f, f->info.steps * f->info.dt, &stress, &exact));
  *error = 0;
  for (int column = first; column <= last; column++) {
    if (reference) exact = ibs_flow_total(reference, reference->info.steps, (IbsHistory)column);
    *error = fmax(*error, fabs(ibs_flow_total(f, f->info.steps, (IbsHistory)column) - exact));
    size = fmax(size, fabs(exact));
  }
  *error /= size;
  return 0;
}

/* A row at a time, so that no rank holds a whole field. */
static PetscErrorCode velocity_error(IbsFlow f, IbsFlow reference, double *error) {
  IbsGrid row = f->info.grid;
  double *ours, *theirs, size = 0;
  PetscCall(PetscMalloc2(row.nx, &ours, row.nx, &theirs));
  row.ny = 1;
  *error = 0;
  for (PetscInt j = 0; j < f->info.grid.ny; j++) {
    row.y0 = f->info.grid.y0 + j * row.h;
    for (int field = IBS_FLOW_U; field <= IBS_FLOW_V; field++) {
      PetscCall(IbsFlowSample(f, (IbsFlowField)field, 0, &row, ours));
      PetscCall(IbsFlowSample(reference, (IbsFlowField)field, PETSC_DECIDE, &row, theirs));
      for (PetscInt i = 0; i < row.nx; i++) {
        *error = fmax(*error, fabs(ours[i] - theirs[i]));
        size = fmax(size, fabs(theirs[i]));
      }
    }
  }
  *error /= size;
  return PetscFree2(ours, theirs);
}

PetscErrorCode IbsFlowMeasure(IbsFlow f, Vec stress, IbsFlow reference, Vec reference_stress,
                              IbsFlowError which, PetscReal *error) {
  PetscCall(ibs_flow_require_step(f));
  if (reference) {
    const double t = f->info.steps * f->info.dt, other = reference->info.steps * reference->info.dt;
    PetscCall(ibs_flow_require_step(reference));
    IBS_REQUIRE(
        fabs(t - other) <= 1e-9 * t && f->info.points->bodies == reference->info.points->bodies,
        f->comm, "the flows have other bodies or times (%.10g and %.10g), so cannot be compared", t,
        other);
  }
  if (which == IBS_FLOW_ERROR_STRESS)
    return stress_error(f, stress, reference, reference_stress, error);
  if (which == IBS_FLOW_ERROR_FORCE) return force_error(f, reference, error);
  IBS_REQUIRE(which == IBS_FLOW_ERROR_VELOCITY, f->comm, "unknown error %d", (int)which);
  return reference ? velocity_error(f, reference, error) : ibs_rotating_velocity_error(f, error);
}
