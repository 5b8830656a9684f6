/* Between the points and the nested grids. With C = E curl, on the nodes of level 0,
 *
 *   surface velocity = C psi,     vorticity added = (1 - dt Laplacian / 2 Re)^-1 dt C^T q / h^2. */
#include "flow/flow.h"

/* u = d psi / dy and v = -d psi / dx, so each component's weights are differenced across it. */
static PetscErrorCode difference(const IbsStencil *faces, int component, double h,
                                 IbsStencil *curl) {
  const int across = 1 - component;
  const double scale = (component ? -1 : 1) / h;
  PetscInt width[2] = {faces->width[0], faces->width[1]};
  width[across]++;
  PetscCall(ibs_stencil_allocate(faces->count, width, curl));
  for (PetscInt k = 0; k < faces->count; k++) {
    const double *weight = ibs_stencil_line(faces, across, k);
    double *line = ibs_stencil_line(curl, across, k);
    for (int axis = 0; axis < 2; axis++) curl->start[axis][k] = faces->start[axis][k];
    PetscCall(PetscArraycpy(ibs_stencil_line(curl, component, k),
                            ibs_stencil_line(faces, component, k), width[component]));
    for (PetscInt a = 0; a < width[across]; a++)
      line[a] = scale * ((a ? weight[a - 1] : 0) - (a + 1 < width[across] ? weight[a] : 0));
  }
  return 0;
}

static IbsRows reach_of_points(IbsFlow f, int axis) {
  const IbsRows a = ibs_stencil_extent(&f->component[0].curl, axis),
                b = ibs_stencil_extent(&f->component[1].curl, axis);
  const PetscInt first = PetscMin(a.first, b.first);
  return (IbsRows){first, PetscMax(a.first + a.count, b.first + b.count) - first};
}

/* The box that is suggested has grown by pairs of cells, so it nests as this one does. */
static PetscErrorCode require_support_inside(IbsFlow f) {
  const IbsGrid *g = &f->info.grid;
  PetscInt excess = 0;
  for (int axis = 0; axis < 2; axis++) {
    const IbsRows nodes = reach_of_points(f, axis);
    const PetscInt last_node = (axis ? g->ny : g->nx) - 1;
    excess = PetscMax(excess, PetscMax(1 - nodes.first, nodes.first + nodes.count - last_node));
  }
  const double margin = (excess + excess % 2) * g->h;
  IBS_REQUIRE(excess == 0, f->comm,
              "at spacing %g, the support of kernel '%s' leaves the finest box; refine the grid, "
              "or use the domain %.12g,%.12g,%.12g,%.12g",
              g->h, f->kernel, g->x0 - margin, g->x0 + (g->nx - 1) * g->h + margin, g->y0 - margin,
              g->y0 + (g->ny - 1) * g->h + margin);
  return 0;
}

PetscErrorCode ibs_coupling_create(IbsFlow f, IbsKernel kernel) {
  const IbsGrid *g = &f->info.grid;
  const IbsPoints *p = f->info.points;
  PetscCall(ibs_surface_require_inside(f->comm, f->surface, g));
  for (int c = 0; c < 2; c++) {
    const double origin[2] = {g->x0 + c * g->h / 2, g->y0 + (1 - c) * g->h / 2};
    PetscCall(
        ibs_stencil_create(kernel, p->count, p->x, p->y, origin, g->h, &f->component[c].faces));
    PetscCall(difference(&f->component[c].faces, c, g->h, &f->component[c].curl));
    PetscCall(ibs_band_create(&f->component[c].faces, p->ds, &f->component[c].band));
  }
  f->touched = reach_of_points(f, 1);
  return require_support_inside(f);
}

/* How many cells one step's diffusion carries anything that rounding would not hide. */
static double diffusion_reach(IbsFlow f, PetscInt level) {
  const double h = ibs_nest_grid(&f->nest, level).h, excess = h * h / -f->diffusion.b;
  return ceil(-log(IBS_NEGLIGIBLE) / acosh(1 + excess / 2));
}

/* Whether, on every coarser level, the force's vorticity stays inside the overlap. Those levels
 * then add nothing, and are overwritten by level 0. */
static bool stays_inside(IbsFlow f) {
  const IbsNest *n = &f->nest;
  for (int axis = 0; axis < 2; axis++) {
    const IbsRows nodes = reach_of_points(f, axis);
    double low = nodes.first, high = nodes.first + nodes.count - 1;
    for (PetscInt level = 1; level < n->levels; level++) {
      low = floor(low / 2);
      high = ceil(high / 2);
      if (fmin(low, n->cells[axis] / 2.0 - high) < diffusion_reach(f, level)) return false;
      low += n->offset[axis];
      high += n->offset[axis];
    }
  }
  return true;
}

PetscErrorCode ibs_coupling_attach(IbsFlow f) {
  const IbsNest *n = &f->nest;
  const bool local = stays_inside(f);
  const PetscInt reach = (PetscInt)fmin(n->cells[1], local ? diffusion_reach(f, 0) : INFINITY);
  const IbsRows window = {f->touched.first - reach, f->touched.count + 2 * reach};
  for (int c = 0; c < 2; c++)
    PetscCall(ibs_footprint_slab(&f->component[c].curl, n->slab.rows, (PetscInt)n->pitch,
                                 &f->component[c].footprint));
  return ibs_nest_solver_create(n, local ? 1 : n->levels,
                                ibs_rows_meet(window, ibs_nest_interior(n)), 1, f->diffusion.b,
                                &f->local);
}

PetscErrorCode ibs_coupling_destroy(IbsFlow f) {
  for (IbsComponent *c = f->component; c < f->component + 2; c++) {
    PetscCall(ibs_band_destroy(&c->band));
    PetscCall(ibs_footprint_destroy(&c->footprint));
    PetscCall(ibs_stencil_destroy(&c->faces));
    PetscCall(ibs_stencil_destroy(&c->curl));
    PetscCall(PetscFree(c->overlap));
  }
  return ibs_nest_solver_destroy(&f->local);
}

PetscErrorCode ibs_flow_interpolate(IbsFlow f, const double *psi, double *velocity) {
  const size_t count = (size_t)f->info.points->count;
  const double *rows = ibs_nest_row(&f->nest, psi, 0, f->nest.slab.rows.first);
#pragma omp parallel for num_threads(ibs_threads_for(f->nest.threads))
  for (int c = 0; c < 2; c++)
    ibs_interpolate(&f->component[c].curl, &f->component[c].footprint, rows, velocity + c * count);
  return ibs_slab_sum(&f->nest.slab, velocity, 2 * count);
}

PetscErrorCode ibs_flow_observe(IbsFlow f, const IbsFlowFields *fields, double *velocity) {
  const IbsNestJob job = {fields->psi, f->scratch, f->scratch, .wanted = f->touched};
  PetscCall(ibs_nest_solve(&f->nest, &f->poisson, &job));
  return ibs_flow_interpolate(f, f->scratch, velocity);
}

/* Zeroes what the local solver covers. */
static void clear(IbsFlow f, double *field) {
  const IbsNest *n = &f->nest;
  for (PetscInt level = 0; level < f->local.levels; level++) {
#pragma omp parallel for num_threads(ibs_threads_for(n->threads))
    for (PetscInt t = 0; t < f->local.rows.count; t++)
      memset(ibs_nest_row(n, field, level, f->local.rows.first + t), 0, n->grid.nx * sizeof *field);
  }
}

static void copy_scratch(void *context, PetscInt level, PetscInt j, double *row) {
  IbsFlow f = context;
  memcpy(row, ibs_nest_row(&f->nest, f->scratch, level, j), f->nest.grid.nx * sizeof *row);
}

static void transform_touched(IbsFlow f, double *field) {
  const IbsNest *n = &f->nest;
  const IbsRows rows = ibs_rows_meet(f->touched, n->slab.rows);
#pragma omp parallel for num_threads(ibs_threads_for(n->threads))
  for (int lane = 0; lane < n->threads; lane++) {
    const IbsRows part = ibs_rows_part(rows, lane, n->threads);
    IbsBatch batch = {0};
    for (PetscInt j = part.first; j < part.first + part.count; j++) {
      double *row = ibs_nest_row(n, field, 0, j) + 1;
      if (ibs_batch_add(&batch, row, row))
        ibs_transform_sine(n->transform, lane, 2.0 / n->cells[0], &batch);
    }
    ibs_transform_sine(n->transform, lane, 2.0 / n->cells[0], &batch);
  }
}

PetscErrorCode ibs_flow_push(IbsFlow f, const double *q, const IbsFlowFields *fields) {
  const IbsNest *n = &f->nest;
  const IbsNestJob job = {f->scratch, f->scratch, f->scratch, .modes_sum = fields->psi,
                          fields->omega};
  clear(f, f->scratch);
  for (int c = 0; c < 2; c++)
    ibs_spread(&f->component[c].curl, &f->component[c].footprint,
               f->info.dt / (n->grid.h * n->grid.h), q + c * f->info.points->count,
               ibs_nest_row(n, f->scratch, 0, n->slab.rows.first));
  if (f->local.levels == 1) {
    transform_touched(f, f->scratch);
  } else {
    PetscCall(ibs_nest_load(n, copy_scratch, f, f->scratch));
  }
  PetscCall(ibs_nest_solve(n, &f->local, &job));
  return ibs_nest_coarsen(n, f->local.window, fields->omega, fields->psi);
}

PetscErrorCode ibs_flow_respond(IbsFlow f, const IbsFlowFields *fields, double *values) {
  clear(f, fields->omega);
  clear(f, fields->psi);
  PetscCall(ibs_flow_push(f, values, fields));
  return ibs_flow_observe(f, fields, values);
}
