/* Grids that cover a box or fit around bodies. A box is {x_min, x_max, y_min, y_max}. */
#include "grid/grid.h"

#include "geometry/body.h"

PetscErrorCode ibs_grid_check(MPI_Comm comm, double nx, double ny, double h) {
  char job[128];
  int ranks;
  IBS_REQUIRE(h > 0 && isfinite(h), comm, "the spacing is %g; it must be positive", h);
  /* The singular values of E L^-1 go as h^2, and their squares must neither under- nor overflow. */
  IBS_REQUIRE(h >= 1e-30 && h <= 1e30, comm, "the spacing %g is extreme; use other units", h);
  IBS_REQUIRE(nx >= 1 && ny >= 1, comm, "the grid has no nodes");
  PetscCallMPI(MPI_Comm_size(comm, &ranks));
  (void)snprintf(job, sizeof job, "at spacing %g, one field of %.10g x %.10g nodes", h, nx, ny);
  PetscCall(ibs_require_memory(comm, 8 * nx * ny / ranks, job, "use a larger spacing"));
  IBS_REQUIRE(nx * ny < PETSC_MAX_INT && fmax(nx, ny) < 1e8, comm,
              "%s (%.3g GB) is more than this PETSc can index; use a larger spacing", job,
              8e-9 * nx * ny);
  return 0;
}

bool ibs_grid_divides(double h, double length) {
  const double cells = fmax(1, round(length / h));
  return fabs(cells * h - length) <= 1e-9 * length; /* which admits a decimal of ten digits */
}

PetscErrorCode ibs_grid_check_box(MPI_Comm comm, const double box[4], double h) {
  const double width = box[1] - box[0], height = box[3] - box[2];
  IBS_REQUIRE(width > 0 && height > 0 && isfinite(width + height), comm,
              "the domain %g,%g,%g,%g is empty; give X0 < X1 and Y0 < Y1", box[0], box[1], box[2],
              box[3]);
  return ibs_grid_check(comm, fmax(1, round(width / h)) + 1, fmax(1, round(height / h)) + 1, h);
}

/* The count of cells across the width, nearest to `wanted`, whose spacing divides the height too.
 * Zero if there is none within a factor of two. */
static double nearest_count(double width, double height, double wanted) {
  const double start = fmax(1, round(wanted)), toward = wanted >= start ? 1 : -1;
  for (long away = 0; (double)away <= start; away++) {
    for (int side = 1; side >= -1; side -= 2) {
      const double cells = start + side * toward * (double)away;
      if (2 * cells >= start && ibs_grid_divides(width / cells, height)) return cells;
    }
  }
  return 0;
}

static PetscErrorCode refuse_spacing(MPI_Comm comm, const double box[4], double h) {
  const double width = box[1] - box[0], height = box[3] - box[2];
  const double cells = nearest_count(width, height, width / h);
  const bool divides_width = ibs_grid_divides(h, width);
  char remedy[256];
  if (cells > 0) {
    (void)snprintf(remedy, sizeof remedy, "the nearest that does is %.12g/%.0f", width, cells);
  } else {
    (void)snprintf(remedy, sizeof remedy, "use the domain %.12g,%.12g,%.12g,%.12g", box[0],
                   box[0] + ceil(width / h - 1e-9) * h, box[2],
                   box[2] + ceil(height / h - 1e-9) * h);
  }
  IBS_REQUIRE(false, comm, "the spacing %.10g does not divide the domain's %s %g; %s", h,
              divides_width ? "height" : "width", divides_width ? height : width, remedy);
}

PetscErrorCode IbsGridCover(MPI_Comm comm, const PetscReal box[4], PetscReal h, IbsGrid *grid) {
  IBS_NOT_NULL(box);
  IBS_NOT_NULL(grid);
  const double width = box[1] - box[0], height = box[3] - box[2];
  PetscCall(ibs_grid_check_box(comm, box, h));
  if (!ibs_grid_divides(h, width) || !ibs_grid_divides(h, height))
    return refuse_spacing(comm, box, h);
  *grid = (IbsGrid){.nx = (PetscInt)round(width / h) + 1,
                    .ny = (PetscInt)round(height / h) + 1,
                    .x0 = box[0],
                    .y0 = box[2],
                    .h = h};
  return 0;
}

PetscErrorCode IbsGridFit(MPI_Comm comm, PetscInt count, const IbsBody bodies[], IbsKernel kernel,
                          PetscReal h, IbsGrid *grid) {
  const double slack = 1e-9; /* an edge that lands on a node stays there */
  const IbsKernelInfo *info;
  double box[4], node[4]; /* the bodies' box, and the grid's edges in cells */
  IBS_NOT_NULL(kernel);
  IBS_NOT_NULL(grid);
  IBS_REQUIRE(count >= 1, comm, "a grid cannot be fitted without a body");
  PetscCall(ibs_bodies_require(count, bodies));
  PetscCall(IbsKernelGetInfo(kernel, &info));
  ibs_bodies_box(count, bodies, box);
  const double margin = fmax(fmax(box[1] - box[0], box[3] - box[2]) / (2 * h), info->reach);
  for (int side = 0; side < 4; side += 2) {
    node[side] = floor(box[side] / h - margin + slack);
    node[side + 1] = ceil(box[side + 1] / h + margin - slack);
  }
  const double nx = node[1] - node[0] + 1, ny = node[3] - node[2] + 1;
  PetscCall(ibs_grid_check(comm, nx, ny, h));
  *grid = (IbsGrid){
      .nx = (PetscInt)nx, .ny = (PetscInt)ny, .x0 = node[0] * h, .y0 = node[2] * h, .h = h};
  return 0;
}

PetscErrorCode ibs_surface_require_inside(MPI_Comm comm, IbsSurface surface, const IbsGrid *grid) {
  const double slack = 1e-9 * grid->h;
  const double x1 = grid->x0 + (grid->nx - 1) * grid->h, y1 = grid->y0 + (grid->ny - 1) * grid->h;
  for (PetscInt b = 0; b < surface->points.bodies; b++) {
    const double *box = surface->bodies[b]->info.box;
    IBS_REQUIRE(box[0] >= grid->x0 - slack && box[1] <= x1 + slack && box[2] >= grid->y0 - slack &&
                    box[3] <= y1 + slack,
                comm,
                "a body spans %g,%g,%g,%g, outside the domain %g,%g,%g,%g; move it or enlarge the "
                "domain",
                box[0], box[1], box[2], box[3], grid->x0, x1, grid->y0, y1);
  }
  return 0;
}
