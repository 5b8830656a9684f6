/* Where the nested boxes lie. Level l is the finest box stretched by 2^l about a fixed point,
 * `about`. The boxes "nest" if each one's edges lie on the grid lines of the next, which needs an
 * even count of cells from that point to every edge. */
#include "geometry/body.h"
#include "grid/nested/nest.h"
#include "grid/sine.h"

#include <ibspec/flow.h>

enum {
  FEWEST_CELLS = 8,
  SEARCH = 256 /* how far past twice the cells to look for a count that nests */
};

/* Whether, at spacing h, the box's edges lie on the next level's grid lines. */
static bool nests(const double box[4], const double about[2], double h) {
  const double width = box[1] - box[0], height = box[3] - box[2];
  const double lengths[] = {width, height, about[0] - box[0], about[1] - box[2]};
  for (PetscInt i = 0; i < IBS_LENGTH(lengths); i++)
    if (!ibs_grid_divides(2 * h, lengths[i])) return false;
  return round(fmin(width, height) / h) >= FEWEST_CELLS;
}

/* Names the nearest coarser and finer spacings that nest, or else a box that does. */
static PetscErrorCode refuse_spacing(MPI_Comm comm, const double box[4], const double about[2],
                                     double h) {
  const double width = box[1] - box[0];
  char remedy[256] = "";
  for (int step = -1; step <= 1; step += 2) {
    const long start = (long)(step < 0 ? floor(width / h) : ceil(width / h));
    for (long cells = start; cells > 0 && labs(cells - start) <= start + SEARCH; cells += step) {
      if (!nests(box, about, width / (double)cells)) continue;
      const size_t used = strlen(remedy);
      (void)snprintf(remedy + used, sizeof remedy - used, "%s%.12g/%ld",
                     used ? " or " : "the nearest spacing that nests is ", width, cells);
      break;
    }
  }
  if (!*remedy) {
    double edge[4];
    for (int side = 0; side < 4; side++) {
      const double pairs = ceil(fabs(box[side] - about[side / 2]) / (2 * h) - 1e-9);
      edge[side] = about[side / 2] + (side % 2 ? 2 : -2) * h * fmax(pairs, FEWEST_CELLS / 4.0);
    }
    (void)snprintf(remedy, sizeof remedy,
                   "nest about that point with the domain %.12g,%.12g,%.12g,%.12g", edge[0],
                   edge[1], edge[2], edge[3]);
  }
  IBS_REQUIRE(false, comm,
              "%.10g x %.10g cells do not nest about %.12g,%.12g: a box's edges must lie on the "
              "next level's grid lines; %s",
              width / h, (box[3] - box[2]) / h, about[0], about[1], remedy);
}

static PetscErrorCode require_nesting(MPI_Comm comm, const double box[4], const double about[2],
                                      double h) {
  IBS_REQUIRE(about[0] > box[0] && about[0] < box[1] && about[1] > box[2] && about[1] < box[3],
              comm, "the levels cannot nest about %g,%g; choose a point well inside the finest box",
              about[0], about[1]);
  const bool has_room = fmin(box[1] - about[0], box[3] - about[1]) > h;
  return has_room && nests(box, about, h) ? 0 : refuse_spacing(comm, box, about, h);
}

PetscErrorCode IbsGridCoverFlow(MPI_Comm comm, const PetscReal box[4], PetscReal h, PetscInt levels,
                                const PetscReal about[2], IbsGrid *grid) {
  IBS_NOT_NULL(box);
  IBS_NOT_NULL(grid);
  if (levels > 1) IBS_NOT_NULL(about);
  PetscCall(ibs_grid_check_box(comm, box, h));
  if (levels > 1) PetscCall(require_nesting(comm, box, about, h));
  return IbsGridCover(comm, box, h, grid);
}

PetscErrorCode ibs_nest_find_offsets(MPI_Comm comm, const IbsGrid *grid, PetscInt levels,
                                     const double about[2], PetscInt offset[2]) {
  const PetscInt cells[2] = {grid->nx - 1, grid->ny - 1};
  const double h = grid->h;
  const double box[4] = {grid->x0, grid->x0 + cells[0] * h, grid->y0, grid->y0 + cells[1] * h};
  PetscCall(ibs_grid_check(comm, grid->nx, grid->ny, h));
  IBS_REQUIRE(levels >= 1 && levels <= IBS_MOST_LEVELS, comm,
              "%d levels is out of range; use 1 to %d", (int)levels, IBS_MOST_LEVELS);
  IBS_REQUIRE(cells[0] >= FEWEST_CELLS && cells[1] >= FEWEST_CELLS, comm,
              "the box has %d x %d cells; it needs %d each way, so use a smaller spacing",
              (int)cells[0], (int)cells[1], FEWEST_CELLS);
  offset[0] = offset[1] = 0;
  if (levels == 1) return 0;
  IBS_NOT_NULL(about);
  PetscCall(require_nesting(comm, box, about, h));
  offset[0] = (PetscInt)round((about[0] - grid->x0) / (2 * h));
  offset[1] = (PetscInt)round((about[1] - grid->y0) / (2 * h));
  return 0;
}

/* Around the `path`, or around the bodies where they are if that is NULL. */
static PetscErrorCode fit(MPI_Comm comm, PetscInt count, const IbsBody bodies[],
                          const IbsPath *path, double h, double stream, IbsGrid *grid,
                          double about[2]) {
  /* The room on each side of the bodies, in their size. A stream needs more, most of all behind. */
  static const double still_margin[4] = {0.75, 0.75, 0.75, 0.75},
                      stream_margin[4] = {1, 2, 1.5, 1.5};
  const double *margin = stream != 0 ? stream_margin : still_margin;
  const double slack = 1e-9; /* an edge that lands on a node stays there */
  double box[4], pairs[4];   /* the bodies' box, and the grid's edges in pairs of cells */
  IBS_REQUIRE(count >= 1, comm, "a grid cannot be fitted without a body");
  PetscCall(ibs_bodies_require(count, bodies));
  ibs_bodies_box(count, bodies, box);
  if (path) memcpy(box, path->box, sizeof box);
  const double size = ibs_bodies_size(count, bodies);
  for (int low = 0; low < 4; low += 2) {
    const int high = low + 1;
    pairs[low] = floor((box[low] - margin[low] * size) / (2 * h) + slack);
    pairs[high] = ceil((box[high] + margin[high] * size) / (2 * h) - slack);
    about[low / 2] = 2 * h * round((box[low] + box[high]) / (4 * h));
  }
  PetscCall(ibs_grid_check(comm, 2 * (pairs[1] - pairs[0]) + 1, 2 * (pairs[3] - pairs[2]) + 1, h));
  /* The box grows to the right until its rows suit the fast sine transform. */
  while (!ibs_sine_suits(2 * (PetscInt)(pairs[1] - pairs[0]))) pairs[1]++;
  *grid = (IbsGrid){.nx = 2 * (PetscInt)(pairs[1] - pairs[0]) + 1,
                    .ny = 2 * (PetscInt)(pairs[3] - pairs[2]) + 1,
                    .x0 = 2 * h * pairs[0],
                    .y0 = 2 * h * pairs[2],
                    .h = h};
  return 0;
}

PetscErrorCode IbsGridFitFlow(MPI_Comm comm, PetscInt count, const IbsBody bodies[], PetscReal h,
                              PetscReal stream, IbsGrid *grid, PetscReal about[2]) {
  IBS_NOT_NULL(grid);
  IBS_NOT_NULL(about);
  return fit(comm, count, bodies, NULL, h, stream, grid, about);
}

PetscErrorCode IbsGridFitPath(MPI_Comm comm, PetscInt count, const IbsBody bodies[],
                              const IbsPath *path, PetscReal h, PetscReal stream, IbsGrid *grid,
                              PetscReal about[2]) {
  IBS_NOT_NULL(path);
  IBS_NOT_NULL(grid);
  IBS_NOT_NULL(about);
  return fit(comm, count, bodies, path, h, stream, grid, about);
}
