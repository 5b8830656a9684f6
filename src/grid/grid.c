/* Grids that cover a box or fit around bodies, in 2-D and 3-D. */
#include "grid/grid.h"

#include "geometry/body.h"
#include "linalg/memory.h"

typedef struct {
  int dimension;
  double low[IBS_MOST_AXES], high[IBS_MOST_AXES];
} Box;

/* `edges` are x_min, x_max, y_min and so on. */
static Box box_of(int dimension, const double *edges) {
  Box box = {.dimension = dimension};
  for (int axis = 0; axis < dimension; axis++, edges += 2) {
    box.low[axis] = edges[0];
    box.high[axis] = edges[1];
  }
  return box;
}

static Box box_of_body(IbsBody body) {
  const IbsBodyInfo *info = &body->info;
  return (Box){.dimension = (int)info->dimension,
               .low = {info->box[0], info->box[2], info->z_range[0]},
               .high = {info->box[1], info->box[3], info->z_range[1]}};
}

static double side(const Box *box, int axis) {
  return box->high[axis] - box->low[axis];
}

enum { TEXT = 160 };

/* Writes a box as --domain takes it, and returns `text`. */
static const char *spell(const Box *box, int digits, char text[TEXT]) {
  int used = 0;
  for (int axis = 0; axis < box->dimension; axis++)
    used += snprintf(text + used, (size_t)(TEXT - used), "%s%.*g,%.*g", axis ? "," : "", digits,
                     box->low[axis], digits, box->high[axis]);
  return text;
}

static PetscErrorCode check_nodes(MPI_Comm comm, int dimension, const double *nodes, double h) {
  char job[TEXT];
  double total = 1, longest = 0;
  IBS_REQUIRE(h > 0 && isfinite(h), comm, "the spacing is %g; it must be positive", h);
  /* The singular values of E L^-1 go as h^2, and their squares must neither under- nor overflow. */
  IBS_REQUIRE(h >= 1e-30 && h <= 1e30, comm, "the spacing %g is extreme; use other units", h);
  int used = snprintf(job, sizeof job, "at spacing %g, one field of", h);
  for (int axis = 0; axis < dimension; axis++) {
    IBS_REQUIRE(nodes[axis] >= 1, comm, "the grid has no nodes");
    total *= nodes[axis];
    longest = fmax(longest, nodes[axis]);
    used += snprintf(job + used, sizeof job - (size_t)used, " %.10g %s", nodes[axis],
                     axis + 1 < dimension ? "x" : "nodes");
  }
  /* No number of ranks would help a grid that cannot be indexed. */
  const bool indexed = total < PETSC_MAX_INT && longest < 1e8;
  const IbsDenseNeeds field = {.divided = total};
  if (indexed) PetscCall(ibs_dense_require_memory(comm, field, job, "use a larger spacing"));
  IBS_REQUIRE(indexed, comm,
              "%s (%.3g GB of memory) is more than this PETSc can index; use a larger spacing", job,
              8e-9 * total);
  return 0;
}

PetscErrorCode ibs_grid_check(MPI_Comm comm, double nx, double ny, double h) {
  return check_nodes(comm, 2, (const double[]){nx, ny}, h);
}

PetscErrorCode ibs_lattice_check(MPI_Comm comm, const IbsLattice *lattice) {
  const double nodes[] = {lattice->nodes[0], lattice->nodes[1], lattice->nodes[2]};
  return check_nodes(comm, lattice->dimension, nodes, lattice->h);
}

bool ibs_grid_divides(double h, double length) {
  const double cells = fmax(1, round(length / h));
  return fabs(cells * h - length) <= 1e-9 * length; /* which admits a decimal of ten digits */
}

static PetscErrorCode check_box(MPI_Comm comm, const Box *box, double h) {
  char text[TEXT];
  double nodes[IBS_MOST_AXES];
  for (int axis = 0; axis < box->dimension; axis++) {
    IBS_REQUIRE(side(box, axis) > 0 && isfinite(side(box, axis)), comm,
                "the domain %s is empty; give X0 < X1 and Y0 < Y1%s", spell(box, 6, text),
                box->dimension == 3 ? " and Z0 < Z1" : "");
    nodes[axis] = fmax(1, round(side(box, axis) / h)) + 1;
  }
  return check_nodes(comm, box->dimension, nodes, h);
}

PetscErrorCode ibs_grid_check_box(MPI_Comm comm, const double box[4], double h) {
  const Box own = box_of(2, box);
  return check_box(comm, &own, h);
}

/* The first axis whose side h does not divide; the dimension if there is none. */
static int find_undivided(const Box *box, double h) {
  int axis = 0;
  while (axis < box->dimension && ibs_grid_divides(h, side(box, axis))) axis++;
  return axis;
}

/* The count of cells across the width, nearest to `wanted`, whose spacing divides the other sides
 * too. Zero if there is none within a factor of two. */
static double nearest_count(const Box *box, double wanted) {
  const double start = fmax(1, round(wanted)), toward = wanted >= start ? 1 : -1;
  for (long away = 0; (double)away <= start; away++) {
    for (int sign = 1; sign >= -1; sign -= 2) {
      const double cells = start + sign * toward * (double)away;
      if (2 * cells >= start && find_undivided(box, side(box, 0) / cells) == box->dimension)
        return cells;
    }
  }
  return 0;
}

static PetscErrorCode refuse_spacing(MPI_Comm comm, const Box *box, int undivided, double h) {
  static const char *const sides[] = {"width", "height", "depth"};
  const double width = side(box, 0), cells = nearest_count(box, width / h);
  char remedy[2 * TEXT], text[TEXT];
  if (cells > 0) {
    (void)snprintf(remedy, sizeof remedy, "the nearest that does is %.12g/%.0f", width, cells);
  } else {
    Box grown = *box;
    for (int axis = 0; axis < box->dimension; axis++)
      grown.high[axis] = box->low[axis] + ceil(side(box, axis) / h - 1e-9) * h;
    (void)snprintf(remedy, sizeof remedy, "use the domain %s", spell(&grown, 12, text));
  }
  IBS_REQUIRE(false, comm, "the spacing %.10g does not divide the domain's %s %g; %s", h,
              sides[undivided], side(box, undivided), remedy);
}

static PetscErrorCode cover(MPI_Comm comm, Box box, double h, IbsLattice *lattice) {
  PetscCall(check_box(comm, &box, h));
  const int undivided = find_undivided(&box, h);
  if (undivided < box.dimension) return refuse_spacing(comm, &box, undivided, h);
  *lattice = (IbsLattice){.dimension = box.dimension, .h = h};
  for (int axis = 0; axis < box.dimension; axis++) {
    lattice->nodes[axis] = (PetscInt)round(side(&box, axis) / h) + 1;
    lattice->origin[axis] = box.low[axis];
  }
  return 0;
}

PetscErrorCode IbsGridCover(MPI_Comm comm, const PetscReal box[4], PetscReal h, IbsGrid *grid) {
  IbsLattice lattice;
  IBS_NOT_NULL(box);
  IBS_NOT_NULL(grid);
  PetscCall(cover(comm, box_of(2, box), h, &lattice));
  *grid = ibs_lattice_grid(&lattice);
  return 0;
}

PetscErrorCode IbsGridCover3D(MPI_Comm comm, const PetscReal box[6], PetscReal h, IbsGrid3D *grid) {
  IbsLattice lattice;
  IBS_NOT_NULL(box);
  IBS_NOT_NULL(grid);
  PetscCall(cover(comm, box_of(3, box), h, &lattice));
  *grid = ibs_lattice_grid_3d(&lattice);
  return 0;
}

static PetscErrorCode require_dimension(MPI_Comm comm, IbsBody body, int dimension) {
  IBS_REQUIRE(body->info.dimension == dimension, comm, "a body is %d-D, but the grid is %d-D",
              (int)body->info.dimension, dimension);
  return 0;
}

/* Sets the nodes and the origin of a lattice that has its dimension and spacing. */
static PetscErrorCode fit(MPI_Comm comm, PetscInt count, const IbsBody bodies[], IbsKernel kernel,
                          IbsLattice *lattice) {
  const double h = lattice->h, slack = 1e-9; /* an edge that lands on a node stays there */
  const IbsKernelInfo *info;
  double nodes[IBS_MOST_AXES];
  IBS_REQUIRE(count >= 1, comm, "a grid cannot be fitted without a body");
  PetscCall(ibs_bodies_require(count, bodies));
  PetscCall(IbsKernelGetInfo(kernel, &info));
  Box all = box_of_body(bodies[0]);
  double margin = info->reach; /* in cells */
  for (PetscInt b = 0; b < count; b++) {
    const Box own = box_of_body(bodies[b]);
    PetscCall(require_dimension(comm, bodies[b], lattice->dimension));
    for (int axis = 0; axis < lattice->dimension; axis++) {
      all.low[axis] = fmin(all.low[axis], own.low[axis]);
      all.high[axis] = fmax(all.high[axis], own.high[axis]);
      margin = fmax(margin, side(&all, axis) / (2 * h));
    }
  }
  for (int axis = 0; axis < lattice->dimension; axis++) {
    const double first = floor(all.low[axis] / h - margin + slack);
    nodes[axis] = ceil(all.high[axis] / h + margin - slack) - first + 1;
    lattice->origin[axis] = first * h;
  }
  PetscCall(check_nodes(comm, lattice->dimension, nodes, h));
  for (int axis = 0; axis < lattice->dimension; axis++)
    lattice->nodes[axis] = (PetscInt)nodes[axis];
  return 0;
}

PetscErrorCode IbsGridFit(MPI_Comm comm, PetscInt count, const IbsBody bodies[], IbsKernel kernel,
                          PetscReal h, IbsGrid *grid) {
  IbsLattice lattice = {.dimension = 2, .h = h};
  IBS_NOT_NULL(kernel);
  IBS_NOT_NULL(grid);
  PetscCall(fit(comm, count, bodies, kernel, &lattice));
  *grid = ibs_lattice_grid(&lattice);
  return 0;
}

PetscErrorCode IbsGridFit3D(MPI_Comm comm, PetscInt count, const IbsBody bodies[], IbsKernel kernel,
                            PetscReal h, IbsGrid3D *grid) {
  IbsLattice lattice = {.dimension = 3, .h = h};
  IBS_NOT_NULL(kernel);
  IBS_NOT_NULL(grid);
  PetscCall(fit(comm, count, bodies, kernel, &lattice));
  *grid = ibs_lattice_grid_3d(&lattice);
  return 0;
}

PetscErrorCode ibs_surface_require_inside(MPI_Comm comm, IbsSurface surface,
                                          const IbsLattice *lattice) {
  const double slack = 1e-9 * lattice->h;
  char text[2][TEXT];
  Box domain = {.dimension = lattice->dimension};
  for (int axis = 0; axis < domain.dimension; axis++) {
    domain.low[axis] = lattice->origin[axis];
    domain.high[axis] = lattice->origin[axis] + (lattice->nodes[axis] - 1) * lattice->h;
  }
  for (PetscInt b = 0; b < surface->points.bodies; b++) {
    const Box box = box_of_body(surface->bodies[b]);
    PetscCall(require_dimension(comm, surface->bodies[b], domain.dimension));
    for (int axis = 0; axis < domain.dimension; axis++)
      IBS_REQUIRE(box.low[axis] >= domain.low[axis] - slack &&
                      box.high[axis] <= domain.high[axis] + slack,
                  comm, "a body spans %s, outside the domain %s; move it or enlarge the domain",
                  spell(&box, 6, text[0]), spell(&domain, 6, text[1]));
  }
  return 0;
}
