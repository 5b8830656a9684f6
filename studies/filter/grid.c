/* Settling the kernel and the spacing that the user's solver had, and warning of each guess. */
#include "filter/grid.h"

#include "cases/kernels.h"

PetscErrorCode user_grid_read_options(Run *run, UserGrid *grid) {
  const List defined = option_repeats(run, "define-kernel");
  const char *kernel = option_text(run, "kernel");
  if (!kernel && defined.count)
    kernel = run_format(run, "%.*s", (int)strcspn(defined.item[0], ":"), defined.item[0]);
  REQUIRE(!kernel || !strchr(kernel, ','),
          "--kernel: '%s' is a list; give the one that your solver uses", kernel);
  *grid = (UserGrid){.given_kernel = kernel,
                     .staggered = option_flag(run, "staggered"),
                     .own_side = option_flag(run, "own-side")};
  return option_positive(run, "dx", &grid->given_h);
}

static PetscErrorCode read_origin(Run *run, const IbsStressLevel *level, UserGrid *grid) {
  const int given = split(run, option_text(run, "origin")).count;
  const int dimension = level->z ? 3 : 2;
  REQUIRE(!option_given(run, "origin") || given == dimension,
          "--origin: the table is %d-D, so give %s", dimension, level->z ? "X,Y,Z" : "X,Y");
  return option_numbers(run, "origin", given, grid->origin);
}

static const char *choose_kernel(const UserGrid *grid, const IbsStressLevel *level) {
  if (grid->given_kernel) return grid->given_kernel;
  return level->kernel ? level->kernel : "gauss";
}

static double typical_spacing(const IbsStressLevel *level) {
  return level->z ? sqrt(level->typical_ds) : level->typical_ds;
}

/* A guess from the first level's points holds for the later ones, since a grid does not change. */
static double choose_spacing(const UserGrid *grid, const IbsStressLevel *level) {
  if (grid->given_h > 0) return grid->given_h;
  if (!isnan(level->h)) return level->h;
  return grid->kernel ? grid->h : typical_spacing(level);
}

static void warn_of_guesses(Run *run, const UserGrid *grid, const IbsStressLevel *level) {
  if (grid->given_h == 0 && isnan(level->h))
    run_warn(run, "there is no --dx, so the points' spacing, %.4g, stands for the grid's", grid->h);
  if (!grid->given_kernel && !level->kernel)
    run_warn(run, "there is no --kernel, so the filter uses gauss");
}

static void warn_of_level(Run *run, const IbsStressLevel *level, UserGrid *grid) {
  const double cells = typical_spacing(level) / grid->h;
  const bool other_kernel = level->kernel && strcmp(level->kernel, grid->kernel_name) != 0;
  const bool other_h = fabs(level->h / grid->h - 1) > 1e-9;
  if ((other_kernel || other_h) && !grid->warned_of_names) {
    run_warn(run, "some rows name another kernel or h than the options do; drop --kernel and --dx "
                  "to follow the file");
    grid->warned_of_names = true;
  }
  if ((cells > 3 || cells < 0.1) && !grid->warned_of_spacing) {
    run_warn(run,
             "the points are about %.2g cells apart, where 1 is usual; check --dx and its units",
             cells);
    grid->warned_of_spacing = true;
  }
  if (level->reordered && !grid->warned_of_order) {
    run_warn(run, "the rows are out of order, so ds comes from the curve through their points; "
                  "filtered.csv keeps their order");
    grid->warned_of_order = true;
  }
}

static PetscErrorCode put_in_order(const IbsStressLevel *level, UserGrid *grid) {
  PetscCall(PetscFree3(grid->x, grid->y, grid->ds));
  PetscCall(PetscMalloc3(level->count, &grid->x, level->count, &grid->y, level->count, &grid->ds));
  for (PetscInt k = 0; k < level->count; k++) {
    grid->x[k] = level->x[level->order[k]];
    grid->y[k] = level->y[level->order[k]];
    grid->ds[k] = level->ds[level->order[k]];
  }
  return 0;
}

/* A staggered component lives at the centres of the faces that are normal to its axis. The points
 * of a surface keep the order of their rows. */
static PetscErrorCode make_filter(Run *run, const IbsStressLevel *level, int component,
                                  UserGrid *grid) {
  IbsFilter *filter = &grid->filter[component];
  double origin[3];
  for (int axis = 0; axis < 3; axis++)
    origin[axis] = grid->origin[axis] + (grid->staggered && axis != component ? grid->h / 2 : 0);
  PetscCall(IbsFilterDestroy(filter));
  BLAME("--dx", level->z ? IbsFilterCreate3D(run->comm, grid->kernel, origin, grid->h, level->count,
                                             grid->x, grid->y, level->z, grid->ds, filter)
                         : IbsFilterCreate(run->comm, grid->kernel, origin, grid->h, level->count,
                                           grid->x, grid->y, grid->ds, filter));
  BLAME("--own-side", IbsFilterSetOwnSide(*filter, (PetscBool)grid->own_side));
  return 0;
}

PetscErrorCode user_grid_prepare(Run *run, const IbsStressLevel *level, UserGrid *grid) {
  const char *name = choose_kernel(grid, level);
  const double h = choose_spacing(grid, level);
  const bool is_first = !grid->kernel;
  const bool new_kernel = is_first || strcmp(name, grid->kernel_name) != 0;
  grid->is_new = new_kernel || h != grid->h || level->moved;
  grid->h = h;
  if (is_first) PetscCall(read_origin(run, level, grid));
  if (new_kernel) {
    grid->kernel_name = run_format(run, "%s", name);
    PetscCall(IbsKernelDestroy(&grid->kernel));
    PetscCall(kernel_create(run, name, &grid->kernel));
  }
  if (is_first) warn_of_guesses(run, grid, level);
  warn_of_level(run, level, grid);
  if (!grid->is_new) return 0;
  PetscCall(put_in_order(level, grid));
  for (int component = 0; component < (!grid->staggered ? 1 : level->z ? 3 : 2); component++)
    PetscCall(make_filter(run, level, component, grid));
  return 0;
}

PetscErrorCode user_grid_destroy(UserGrid *grid) {
  for (int i = 0; i < MOST_FILTERS; i++) PetscCall(IbsFilterDestroy(&grid->filter[i]));
  PetscCall(PetscFree3(grid->x, grid->y, grid->ds));
  return IbsKernelDestroy(&grid->kernel);
}
