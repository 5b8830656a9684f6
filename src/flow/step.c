/* One step of  d omega / dt = -div(u omega) + Laplacian omega / Re + curl H f,  u = U + curl psi,
 * with Crank-Nicolson for the diffusion and second-order Adams-Bashforth for the advection. */
#include "base/share.h"
#include "flow/flow.h"

/* The kick is a force along y: a Gaussian half a body size behind the bodies' box, for the time
 * that the stream takes to pass two of them. */
typedef struct {
  double x, y, radius, strength;
} Kick;

typedef struct {
  IbsFlow flow;
  Kick kick;
} Stage;

static Kick prepare_kick(IbsFlow f) {
  const IbsNest *n = &f->nest;
  double box[4];
  ibs_bodies_box(f->info.points->bodies, f->surface->bodies, box);
  const double size = fmax(box[1] - box[0], box[3] - box[2]);
  const double phase = (f->info.steps + 0.5) * f->info.dt / f->info.kick_end;
  const Kick kick = {box[1] + size / 2, (box[2] + box[3]) / 2, size / 2,
                     phase < 1 ? f->info.dt * f->kick * pow(sin(M_PI * phase), 2) : 0};
  for (PetscInt level = 0; level < n->levels && kick.strength != 0; level++) {
    const IbsGrid grid = ibs_nest_grid(n, level);
    for (PetscInt i = 0; i < grid.nx; i++) { /* the curl is the derivative along x */
      const double x = (grid.x0 + i * grid.h - kick.x) / kick.radius;
      f->kick_line[level * n->pitch + i] = fabs(x) < 7 ? -2 * x * exp(-x * x) / kick.radius : 0;
    }
  }
  return kick;
}

typedef struct {
  double diffusion;   /* dt / (2 Re h^2) */
  double flux;        /* -dt / (4 h^2) */
  double stream;      /* 2 h U */
  double now, before; /* the weights of Adams-Bashforth */
} Coefficients;

IBS_VECTORIZED static void explicit_terms(ptrdiff_t cells, ptrdiff_t up, Coefficients c,
                                          const double *w, const double *psi,
                                          double *restrict advection, double *restrict row) {
  for (ptrdiff_t i = 1; i < cells; i++) {
    const double ne = psi[i + up + 1], nw = psi[i + up - 1], se = psi[i - up + 1],
                 sw = psi[i - up - 1];
    const double outflow = (ne - se + c.stream) * w[i + 1] - (nw - sw + c.stream) * w[i - 1] -
                           (ne - nw) * w[i + up] + (se - sw) * w[i - up];
    const double laplacian = w[i + 1] + w[i - 1] + w[i + up] + w[i - up] - 4 * w[i];
    row[i] = w[i] + c.diffusion * laplacian + c.now * (c.flux * outflow) + c.before * advection[i];
    advection[i] = c.flux * outflow;
  }
}

static void right_side(void *context, PetscInt level, PetscInt j, double *row) {
  const Stage *s = context;
  IbsFlow f = s->flow;
  const IbsNest *n = &f->nest;
  const double h = n->grid.h * (1 << level), dt = f->info.dt;
  const Coefficients c = {-f->diffusion.b / (h * h), -dt / (4 * h * h), 2 * h * f->stream,
                          f->info.steps ? 1.5 : 1, f->info.steps ? -0.5 : 0};
  explicit_terms(n->cells[0], (ptrdiff_t)n->pitch, c, ibs_nest_row(n, f->now.omega, level, j),
                 ibs_nest_row(n, f->now.psi, level, j), ibs_nest_row(n, f->advection, level, j),
                 row);
  if (s->kick.strength == 0) return;
  const double y = (ibs_nest_grid(n, level).y0 + j * h - s->kick.y) / s->kick.radius;
  const double factor = s->kick.strength * exp(-fmin(y * y, 100));
  for (PetscInt i = 1; i < n->cells[0] && fabs(y) < 7; i++)
    row[i] += factor * f->kick_line[level * n->pitch + i];
}

static PetscErrorCode advance_without_bodies(IbsFlow f) {
  const IbsNestJob job = {f->now.psi, f->now.psi, .values = f->now.omega};
  Stage stage = {f, prepare_kick(f)};
  PetscCall(ibs_nest_load(&f->nest, right_side, &stage, f->now.psi));
  PetscCall(ibs_nest_solve(&f->nest, &f->diffusion, &job));
  return ibs_nest_coarsen(&f->nest, ibs_nest_interior(&f->nest), f->now.omega, f->now.psi);
}

static PetscErrorCode find_streamfunction(IbsFlow f) {
  const IbsNestJob job = {f->now.psi, f->now.psi, .values = f->now.psi};
  PetscCall(ibs_nest_solve(&f->nest, &f->poisson, &job));
  PetscCall(ibs_nest_complete(&f->nest, f->now.omega));
  return ibs_nest_complete(&f->nest, f->now.psi);
}

/* h times the largest velocity on the faces above and to the right of a row's nodes. */
IBS_VECTORIZED static double fastest_in_row(ptrdiff_t cells, ptrdiff_t up, double stream,
                                            const double *psi) {
  double most = 0;
#ifndef __clang__ /* which cannot vectorize a maximum, and warns if it is asked to */
#pragma omp simd reduction(max : most)
#endif
  for (ptrdiff_t i = 1; i < cells; i++) {
    const double u = fabs(psi[i + up] - psi[i] + stream), v = fabs(psi[i + 1] - psi[i]);
    most = PetscMax(most, PetscMax(u, v));
  }
  return most;
}

static PetscErrorCode find_speed(IbsFlow f, double *speed) {
  const IbsNest *n = &f->nest;
  double most = 0;
#pragma omp parallel for num_threads(ibs_threads_for(n->threads)) reduction(max : most)
  for (PetscInt t = 0; t < n->slab.rows.count; t++)
    most = fmax(most, fastest_in_row(n->cells[0], (ptrdiff_t)n->pitch, f->stream * n->grid.h,
                                     ibs_nest_row(n, f->now.psi, 0, n->slab.rows.first + t)));
  *speed = most / n->grid.h;
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, speed, 1, MPI_DOUBLE, MPI_MAX, f->comm));
  return 0;
}

/* On entry `lagged` holds the surface velocity. `drive` gets the fastest imposed speed. */
static void record_forces(IbsFlow f, double *row, double *drive) {
  const IbsPoints *p = f->info.points;
  memset(row, 0, ibs_flow_history_width(f) * sizeof *row);
  *drive = DBL_MIN;
  for (PetscInt b = 0; b < p->bodies; b++) {
    const double *centre = f->surface->bodies[b]->info.origin;
    for (PetscInt k = p->first[b]; k < p->first[b + 1]; k++) {
      const double fx = -2 * f->force[k], fy = -2 * f->force[p->count + k];
      row[3 * b + IBS_HISTORY_CD] += fx;
      row[3 * b + IBS_HISTORY_CL] += fy;
      row[3 * b + IBS_HISTORY_CM] += (p->x[k] - centre[0]) * fy - (p->y[k] - centre[1]) * fx;
      for (int axis = 0; axis < 2; axis++) {
        const double target = ibs_flow_target(f, b, axis, k);
        const size_t i = (size_t)axis * p->count + k;
        row[IBS_HISTORY_SLIP] = PetscMax(row[IBS_HISTORY_SLIP], fabs(f->lagged[i] - target));
        *drive = PetscMax(*drive, fabs(target));
        f->lagged[i] -= f->trial[i];
      }
    }
  }
}

/* Crowded points make the stress operator nearly singular, which no time step mends. */
static PetscErrorCode report_blow_up(IbsFlow f, double cfl, double drive) {
  const double h = f->info.grid.h, dt = f->info.dt, spacing = f->info.points->shortest_arc / h;
  const int step = (int)f->info.steps + 1;
  IBS_CHECK(spacing >= f->least_spacing || f->forcing == IBS_FORCING_DIRECT, f->comm, PETSC_ERR_FP,
            "the flow blew up at step %d (t = %g): its points are crowded, %.2g cells apart where "
            "%s needs %.2g; use a larger spacing of the points",
            step, step * dt, spacing, f->kernel, f->least_spacing);
  IBS_CHECK(false, f->comm, PETSC_ERR_FP,
            "the flow blew up at step %d (t = %g), with a CFL number of %.3g; try a time step of "
            "%.2g, or a finer grid",
            step, step * dt, cfl, fmin(dt / 2, 0.1 * h / drive));
}

/* A NaN anywhere reaches every point within the step, through the transforms. Short of that, a
 * sharp edge or a viscous flow can pass one of the two limits and be sound, but not both. */
static PetscErrorCode record(IbsFlow f) {
  const double fastest = 10, largest_cfl = 2, h = f->info.grid.h, dt = f->info.dt;
  const size_t width = ibs_flow_history_width(f);
  double speed, drive, sum = 0;
  PetscCall(ibs_flow_reserve_history(f, f->info.steps + 1));
  PetscCall(ibs_flow_interpolate(f, f->now.psi, f->lagged));
  PetscCall(find_speed(f, &speed));
  double *row = f->history + f->info.steps * width;
  record_forces(f, row, &drive);
  drive = fmax(drive, fabs(f->kick));
  for (size_t c = 0; c < width; c++) sum += row[c];
  for (PetscInt i = 0; i < 2 * f->info.points->count; i++) sum += f->lagged[i];
  const double cfl = row[IBS_HISTORY_CFL] = isfinite(sum) ? speed * dt / h : INFINITY;
  int sound = cfl <= largest_cfl || (isfinite(cfl) && speed <= fastest * drive);
  PetscCall(IBS_SHARE(f->comm, &sound, 1));
  return sound ? 0 : report_blow_up(f, cfl, drive);
}

PetscErrorCode IbsFlowStep(IbsFlow f) {
  PetscCall(IbsFlowSetUp(f));
  f->broken = true;
  PetscCall(advance_without_bodies(f));
  PetscCall(ibs_flow_observe(f, &f->now, f->trial));
  PetscCall(ibs_flow_find_force(f));
  PetscCall(ibs_flow_push(f, f->force, &f->now));
  PetscCall(find_streamfunction(f));
  PetscCall(record(f));
  f->broken = false;
  f->info.steps++;
  return 0;
}
