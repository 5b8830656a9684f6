/* Where the nested boxes lie. Level l is the finest box stretched by 2^l about a fixed point. */
#include "body/body.h"
#include "elliptic/sine.h"
#include "nest/nest.h"

#include <ibspec/flow.h>

enum { FEWEST_CELLS = 8, SEARCH = 4096 };

static bool is_whole(double x) {
  return fabs(x - round(x)) <= 1e-9 * fmax(1, fabs(x)); /* as in IbsGridCover() */
}

/* Whether the box nests when it is `cells` wide. */
static bool nests(const IbsGrid *grid, const double about[2], double cells) {
  const double twice = 2 * grid->h * (grid->nx - 1) / cells;
  const double lengths[] = {(grid->nx - 1) * grid->h, (grid->ny - 1) * grid->h, about[0] - grid->x0,
                            about[1] - grid->y0};
  for (PetscInt i = 0; i < IBS_LENGTH(lengths); i++)
    if (!is_whole(lengths[i] / twice) || lengths[i] < twice / 2) return false;
  return cells >= FEWEST_CELLS;
}

static PetscErrorCode refuse_cells(MPI_Comm comm, const IbsGrid *grid, const double about[2]) {
  const int cells = (int)grid->nx - 1;
  const double width = cells * grid->h;
  char nearest[128] = "";
  for (int step = -1; step <= 1; step += 2) {
    int n = cells + step;
    while (abs(n - cells) < SEARCH && !nests(grid, about, n)) n += step;
    if (abs(n - cells) < SEARCH)
      (void)snprintf(nearest + strlen(nearest), sizeof nearest / 2, "%s%g/%d",
                     *nearest ? " or " : "", width, n);
  }
  IBS_REQUIRE(false, comm,
              "%d x %d cells do not nest about %g,%g: a box's edges must lie on the next level's "
              "grid lines; %s%s",
              cells, (int)grid->ny - 1, about[0], about[1],
              *nearest ? "the nearest spacing that nests is " : "nest about a rounder point",
              nearest);
  return 0;
}

PetscErrorCode ibs_nest_find_offsets(MPI_Comm comm, const IbsGrid *grid, PetscInt levels,
                                     const double about[2], PetscInt offset[2]) {
  const PetscInt cells[2] = {grid->nx - 1, grid->ny - 1};
  PetscCall(ibs_grid_check(comm, grid->nx, grid->ny, grid->h));
  IBS_REQUIRE(levels >= 1 && levels <= IBS_MOST_LEVELS, comm,
              "%d levels is out of range; use 1 to %d", (int)levels, IBS_MOST_LEVELS);
  IBS_REQUIRE(cells[0] >= FEWEST_CELLS && cells[1] >= FEWEST_CELLS, comm,
              "the box has %d x %d cells; it needs %d each way", (int)cells[0], (int)cells[1],
              FEWEST_CELLS);
  offset[0] = offset[1] = 0;
  for (int axis = 0; axis < 2 && levels > 1; axis++) {
    const double place = (about[axis] - (axis ? grid->y0 : grid->x0)) / grid->h;
    IBS_REQUIRE(place > 1 && place < cells[axis] - 1, comm,
                "the levels cannot nest about %g,%g; choose a point well inside the finest box",
                about[0], about[1]);
    offset[axis] = (PetscInt)round(place / 2);
  }
  return levels == 1 || nests(grid, about, cells[0]) ? 0 : refuse_cells(comm, grid, about);
}

IbsGrid ibs_nest_grid(const IbsNest *nest, PetscInt level) {
  IbsGrid grid = nest->grid;
  const double stretch = ldexp(1, (int)level);
  grid.x0 -= 2 * (stretch - 1) * nest->offset[0] * grid.h;
  grid.y0 -= 2 * (stretch - 1) * nest->offset[1] * grid.h;
  grid.h *= stretch;
  return grid;
}

PetscErrorCode IbsGridFitFlow(MPI_Comm comm, PetscInt count, const IbsBody bodies[], PetscReal h,
                              PetscReal stream, IbsGrid *grid, PetscReal about[2]) {
  const double slack = 1e-9; /* an edge that lands on a node stays there */
  double box[4], pairs[4];   /* the edges, in pairs of cells */
  IBS_REQUIRE(count >= 1, comm, "a grid cannot be fitted without a body");
  ibs_bodies_box(count, bodies, box);
  const double size = fmax(box[1] - box[0], box[3] - box[2]);
  const double margins[2][4] = {{0.75, 0.75, 0.75, 0.75}, {1, 2, 1.5, 1.5}};
  for (int side = 0; side < 4; side += 2) {
    const double *margin = margins[stream != 0] + side;
    pairs[side] = floor((box[side] - margin[0] * size) / (2 * h) + slack);
    pairs[side + 1] = ceil((box[side + 1] + margin[1] * size) / (2 * h) - slack);
    about[side / 2] = 2 * h * round((box[side] + box[side + 1]) / (4 * h));
  }
  PetscCall(ibs_grid_check(comm, 2 * (pairs[1] - pairs[0]) + 1, 2 * (pairs[3] - pairs[2]) + 1, h));
  while (!ibs_sine_suits(2 * (PetscInt)(pairs[1] - pairs[0]))) pairs[1]++;
  *grid = (IbsGrid){2 * (PetscInt)(pairs[1] - pairs[0]) + 1,
                    2 * (PetscInt)(pairs[3] - pairs[2]) + 1, 2 * h * pairs[0], 2 * h * pairs[2], h};
  return 0;
}
