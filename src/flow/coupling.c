#include "flow/coupling.h"

/* u = d psi / dy and v = -d psi / dx, so each component's weights are differenced across it. */
static PetscErrorCode difference(const IbsStencil *faces, int along, double h, IbsStencil *curl) {
  const int across = 1 - along;
  const double scale = (along == 0 ? 1 : -1) / h;
  PetscInt width[2] = {faces->width[0], faces->width[1]};
  width[across]++;
  PetscCall(ibs_stencil_resize(curl, 2, faces->count, width));
  for (PetscInt k = 0; k < faces->count; k++) {
    const double *weight = ibs_stencil_line(faces, across, k);
    double *line = ibs_stencil_line(curl, across, k);
    for (int axis = 0; axis < 2; axis++) curl->start[axis][k] = faces->start[axis][k];
    PetscCall(PetscArraycpy(ibs_stencil_line(curl, along, k), ibs_stencil_line(faces, along, k),
                            width[along]));
    for (PetscInt a = 0; a < width[across]; a++) {
      const double before = a > 0 ? weight[a - 1] : 0;
      const double after = a < faces->width[across] ? weight[a] : 0;
      line[a] = scale * (before - after);
    }
  }
  return 0;
}

PetscErrorCode ibs_coupling_weigh(const IbsGrid *grid, IbsKernel kernel, const IbsPoints *points,
                                  int along, IbsStencil *faces, IbsStencil *curl) {
  const IbsPointSet set = ibs_point_set_of(points);
  IbsLattice lattice = ibs_lattice_of(grid);
  lattice.origin[1 - along] += grid->h / 2; /* u lies half a cell above a node, and v beside it */
  PetscCall(ibs_stencil_set_points(faces, kernel, &lattice, &set));
  return difference(faces, along, grid->h, curl);
}

IbsRows ibs_coupling_reach(const IbsCoupling *coupling, int axis) {
  const IbsRows u = ibs_stencil_extent(&coupling->component[0].curl, axis);
  const IbsRows v = ibs_stencil_extent(&coupling->component[1].curl, axis);
  const PetscInt first = PetscMin(u.first, v.first);
  return (IbsRows){.first = first, .count = PetscMax(u.first + u.count, v.first + v.count) - first};
}

/* The box that is suggested has grown by pairs of cells, so it nests as this one does. */
static PetscErrorCode require_support_inside(const IbsCoupling *coupling, MPI_Comm comm,
                                             const IbsGrid *g, IbsKernel kernel) {
  const IbsKernelInfo *info;
  PetscInt excess = 0;
  for (int axis = 0; axis < 2; axis++) {
    const IbsRows nodes = ibs_coupling_reach(coupling, axis);
    const PetscInt last_node = (axis ? g->ny : g->nx) - 1;
    excess = PetscMax(excess, PetscMax(1 - nodes.first, nodes.first + nodes.count - last_node));
  }
  const double margin = (excess + excess % 2) * g->h;
  PetscCall(IbsKernelGetInfo(kernel, &info));
  IBS_REQUIRE(excess == 0, comm,
              "at spacing %g, the support of kernel '%s' leaves the finest box; refine the grid, "
              "or use the domain %.12g,%.12g,%.12g,%.12g",
              g->h, info->name, g->x0 - margin, g->x0 + (g->nx - 1) * g->h + margin, g->y0 - margin,
              g->y0 + (g->ny - 1) * g->h + margin);
  return 0;
}

PetscErrorCode ibs_coupling_need_bands(IbsCoupling *coupling) {
  const IbsPointSet set = ibs_point_set_of(coupling->points);
  for (int along = 0; along < 2 && !coupling->has_bands; along++) {
    IbsComponent *component = &coupling->component[along];
    PetscCall(component->band ? ibs_band_update(component->band, set.measure)
                              : ibs_band_create(&component->faces, set.measure, &component->band));
    PetscCall(ibs_band_set_own_side(component->band, coupling->own_side, &set));
  }
  coupling->has_bands = true;
  return 0;
}

void ibs_coupling_set_own_side(IbsCoupling *coupling, bool own_side) {
  coupling->own_side = own_side;
  coupling->has_bands = false;
}

PetscErrorCode ibs_coupling_set_points(IbsCoupling *coupling, MPI_Comm comm, const IbsGrid *grid,
                                       IbsKernel kernel, const IbsPoints *points) {
  coupling->points = points;
  for (int along = 0; along < 2; along++) {
    IbsComponent *component = &coupling->component[along];
    PetscCall(ibs_coupling_weigh(grid, kernel, points, along, &component->faces, &component->curl));
  }
  coupling->has_bands = false;
  coupling->touched = ibs_coupling_reach(coupling, 1);
  return require_support_inside(coupling, comm, grid, kernel);
}

/* How many cells one step's diffusion carries anything that rounding would not hide. Away from its
 * source, the solution falls by a factor exp(-acosh(1 + Re h^2 / dt)) from each cell to the next.
 */
static double diffusion_reach(const IbsFluid *fluid, PetscInt level) {
  const double h = ibs_nest_grid(&fluid->nest, level).h;
  return ceil(-log(IBS_NEGLIGIBLE) / acosh(1 + fluid->reynolds * h * h / fluid->dt));
}

/* Whether, on every coarser level, the force's vorticity stays inside the overlap. Those levels
 * then add nothing, and are overwritten by level 0. */
static bool stays_inside(const IbsCoupling *coupling) {
  const IbsNest *nest = &coupling->fluid->nest;
  for (int axis = 0; axis < 2; axis++) {
    const IbsRows nodes = ibs_coupling_reach(coupling, axis);
    double low = nodes.first, high = nodes.first + nodes.count - 1;
    for (PetscInt level = 1; level < nest->levels; level++) {
      low = floor(low / 2);
      high = ceil(high / 2);
      if (fmin(low, nest->cells[axis] / 2.0 - high) < diffusion_reach(coupling->fluid, level))
        return false;
      low += nest->offset[axis];
      high += nest->offset[axis];
    }
  }
  return true;
}

PetscErrorCode ibs_coupling_attach(IbsCoupling *coupling, const IbsFluid *fluid) {
  const IbsNest *nest = &fluid->nest;
  const IbsLattice lattice = ibs_lattice_of(&nest->grid);
  coupling->fluid = fluid;
  for (int along = 0; along < 2; along++) {
    IbsComponent *component = &coupling->component[along];
    PetscCall(ibs_footprint_set_slab(&component->footprint, &component->curl, &lattice,
                                     nest->slab.rows, (PetscInt)nest->pitch));
  }
  PetscInt levels = nest->levels;
  IbsRows window = ibs_nest_interior(nest);
  if (stays_inside(coupling)) {
    const PetscInt reach = (PetscInt)fmin(nest->cells[1], diffusion_reach(fluid, 0));
    const IbsRows near = {.first = coupling->touched.first - reach,
                          .count = coupling->touched.count + 2 * reach};
    levels = 1;
    window = ibs_rows_meet(near, window);
  }
  if (ibs_nest_solver_covers(&coupling->diffusion, levels, window)) return 0;
  if (levels != coupling->diffusion.levels) {
    free(coupling->scratch);
    PetscCall(ibs_nest_allocate(nest, levels, &coupling->scratch));
  }
  PetscCall(ibs_nest_solver_destroy(&coupling->diffusion));
  return ibs_nest_solver_create(nest, levels, window, 1, -fluid->dt / (2 * fluid->reynolds),
                                &coupling->diffusion);
}

PetscErrorCode ibs_coupling_destroy(IbsCoupling *coupling) {
  for (int along = 0; along < 2; along++) {
    IbsComponent *component = &coupling->component[along];
    PetscCall(ibs_band_destroy(&component->band));
    PetscCall(ibs_footprint_destroy(&component->footprint));
    PetscCall(ibs_stencil_destroy(&component->faces));
    PetscCall(ibs_stencil_destroy(&component->curl));
  }
  free(coupling->scratch);
  return ibs_nest_solver_destroy(&coupling->diffusion);
}
