/* The force of a step. With r the slip of the trial velocity, the projection solves S q = r.
 *
 * The cheaper forcings need a pressure, which this scheme lacks. What the last force added to the
 * surface velocity is S q, and without a pressure it would have been M q, with M = dt E E^T / h^2.
 * The difference stands for the lagged pressure, which gives M q_new = r - (S - M) q. Direct
 * forcing replaces the M on the left by dt / (h ds). */
#include "base/share.h"
#include "flow/flow.h"
#include "linalg/dense.h"

#include <cblas.h>
#include <lapacke.h>

/* Column by column, in the flow's own fields if they are still zero. The nested grids make S
 * slightly unsymmetric, by more than its smallest eigenvalues if the kernel is wide: hence LU. */
PetscErrorCode ibs_flow_need_factors(IbsFlow f) {
  const PetscInt n = 2 * f->info.points->count;
  if (f->lu) return 0;
  PetscCall(ibs_flow_need_fields(f));
  PetscCall(ibs_require_memory(f->comm, 8.0 * n * n, "the stress operator", "use fewer points"));
  if (f->info.steps && !f->spare.psi) PetscCall(ibs_flow_allocate(&f->nest, &f->spare));
  const IbsFlowFields *fields = f->info.steps ? &f->spare : &f->now;
  PetscCall(PetscCalloc2((size_t)n * n, &f->lu, n, &f->pivots));
  PetscCall(ibs_event_begin(IBS_EVENT_COLUMNS));
  for (size_t k = 0; k < (size_t)n; k++) {
    f->lu[k * n + k] = 1;
    PetscCall(ibs_flow_respond(f, fields, f->lu + k * n));
  }
  PetscCall(ibs_event_end(IBS_EVENT_COLUMNS));
  PetscCall(PetscArrayzero(fields->omega, f->nest.levels * f->nest.size));
  PetscCall(PetscArrayzero(fields->psi, f->nest.levels * f->nest.size));
  PetscCall(ibs_event_begin(IBS_EVENT_FACTOR));
  if (ibs_is_first_rank(f->comm))
    f->broken = LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, n, n, f->lu, n, f->pivots) != 0;
  PetscCall(IBS_SHARE(f->comm, &f->broken, 1));
  PetscCall(IBS_SHARE(f->comm, f->lu, (size_t)n * n));
  PetscCall(IBS_SHARE(f->comm, f->pivots, n));
  PetscCall(ibs_event_end(IBS_EVENT_FACTOR));
  IBS_REQUIRE(!f->broken, f->comm,
              "the stress operator is singular; use a larger spacing of the points");
  return 0;
}

PetscErrorCode ibs_flow_need_overlaps(IbsFlow f) {
  const PetscInt n = f->info.points->count;
  for (IbsComponent *c = f->component; c < f->component + 2 && !c->overlap; c++) {
    double shift;
    PetscCall(PetscMalloc1((size_t)n * n, &c->overlap));
    ibs_stencil_assemble_overlap(&c->faces, c->overlap);
    PetscCall(IBS_ON_FIRST_RANK(f->comm, ibs_dense_cholesky(n, c->overlap, &shift)));
  }
  return 0;
}

double ibs_flow_target(IbsFlow f, PetscInt body, int axis, PetscInt k) {
  const double *centre = f->surface->bodies[body]->info.origin;
  const IbsPoints *p = f->info.points;
  return axis ? f->spin * (p->x[k] - centre[0]) : -f->spin * (p->y[k] - centre[1]) - f->stream;
}

/* LAPACK's own solve would wake OpenBLAS's threads, which then compete with OpenMP's. */
static void project(IbsFlow f, double *r) {
  const PetscInt n = 2 * f->info.points->count;
  for (PetscInt i = 0; i < n; i++) {
    const double moved = r[f->pivots[i] - 1];
    r[f->pivots[i] - 1] = r[i];
    r[i] = moved;
  }
  cblas_dtrsv(CblasColMajor, CblasLower, CblasNoTrans, CblasUnit, n, f->lu, n, r, 1);
  cblas_dtrsv(CblasColMajor, CblasUpper, CblasNoTrans, CblasNonUnit, n, f->lu, n, r, 1);
  cblas_dcopy(n, r, 1, f->force, 1);
}

/* `r` has lost S q already. */
static void correct(IbsFlow f, const IbsComponent *c, double *r, double *q) {
  const PetscInt n = f->info.points->count;
  const double h = f->info.grid.h, dt = f->info.dt;
  if (f->forcing == IBS_FORCING_EXPLICIT) {
    ibs_dense_cholesky_solve(n, c->overlap, r);
    cblas_daxpy(n, h * h / dt, r, 1, q, 1);
  } else {
    ibs_band_overlap(c->band, q);
    for (PetscInt k = 0; k < n; k++) q[k] = f->info.points->ds[k] * (h * r[k] / dt + q[k] / h);
  }
}

static void solve_for_force(IbsFlow f) {
  const IbsPoints *p = f->info.points;
  const bool projects = f->forcing == IBS_FORCING_PROJECTION;
  for (int axis = 0; axis < 2; axis++) {
    const size_t first = (size_t)axis * p->count;
    double *r = f->lagged + first;
    for (PetscInt b = 0; b < p->bodies; b++)
      for (PetscInt k = p->first[b]; k < p->first[b + 1]; k++)
        r[k] = ibs_flow_target(f, b, axis, k) - f->trial[first + k] - (projects ? 0 : r[k]);
    if (!projects) correct(f, &f->component[axis], r, f->force + first);
  }
  if (projects) project(f, f->lagged);
}

/* The solve magnifies round-off, and the ranks must all spread one and the same force. */
PetscErrorCode ibs_flow_find_force(IbsFlow f) {
  PetscCall(ibs_event_begin(IBS_EVENT_FORCE));
  if (ibs_is_first_rank(f->comm)) solve_for_force(f);
  PetscCall(IBS_SHARE(f->comm, f->force, 2 * f->info.points->count));
  return ibs_event_end(IBS_EVENT_FORCE);
}
