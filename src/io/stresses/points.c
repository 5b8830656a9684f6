/* The points of a time level: what they must be like, and whether they have moved since the last.
 */
#include "io/stresses/stresses.h"

#include "io/formats/point_table.h"

static PetscErrorCode require_plane(IbsStressFile file) {
  const IbsLines *lines = &file->table.lines;
  double size = 0, low = INFINITY, high = -INFINITY;
  if (file->header.column[IBS_ROLE_Z] < 0) return 0;
  for (PetscInt k = 0; k < file->level.count; k++)
    size = fmax(size, hypot(file->x[k] - file->x[0], file->y[k] - file->y[0]));
  for (PetscInt k = 0; k < file->level.count; k++) {
    const double z = ibs_stress_number(file, k, IBS_ROLE_Z);
    low = fmin(low, z);
    high = fmax(high, z);
    IBS_REQUIRE(ibs_points_are_flat(low, high, size), lines->comm,
                "%s, line %ld: z changes, so the surface is 3-D; give one 2-D section", lines->path,
                file->lines[k]);
  }
  return 0;
}

/* With no header, x = 1, 2, 3, ... is a plate if y is constant. Otherwise it may be no x at all. */
static bool may_be_numbered(IbsStressFile file) {
  bool is_plate = true;
  if (!file->unnamed || file->header.count <= 3 || (file->x[0] != 0 && file->x[0] != 1))
    return false;
  for (PetscInt k = 1; k < file->level.count; k++) {
    if (file->x[k] != file->x[0] + k) return false;
    if (file->y[k] != file->y[0]) is_plate = false;
  }
  return !is_plate;
}

static bool coincide(IbsStressFile file, PetscInt a, PetscInt b) {
  return file->x[a] == file->x[b] && file->y[a] == file->y[b];
}

static PetscErrorCode check_points(IbsStressFile file) {
  const IbsLines *lines = &file->table.lines;
  const PetscInt count = file->level.count;
  IBS_REQUIRE(count >= 3, lines->comm,
              "%s, line %ld: this time level has too few points (%d); rows must be grouped by time",
              lines->path, file->level.line, (int)count);
  IBS_REQUIRE(!may_be_numbered(file), lines->comm,
              "%s is ambiguous: its first column may be x, or number the points; name the columns "
              "in a header",
              lines->path);
  PetscCall(require_plane(file));
  for (PetscInt k = 0; k < count; k++) {
    const bool starts_over =
        k >= 2 && k + 1 < count && coincide(file, k, 0) && coincide(file, k + 1, 1);
    IBS_REQUIRE(!file->info.has_ds || file->ds[k] > 0, lines->comm,
                "%s, line %ld: ds is %g; it must be positive", lines->path, file->lines[k],
                file->ds[k]);
    IBS_REQUIRE(!starts_over, lines->comm,
                "%s, line %ld: the points start over; add a t column to tell the time levels apart",
                lines->path, file->lines[k]);
  }
  return 0;
}

/* Copies a column over the values of the level before, and notes if it differs from them. */
static void update_column(IbsStressFile file, IbsRole role, double values[], bool *moved) {
  for (PetscInt k = 0; k < file->level.count; k++) {
    const double value = ibs_stress_number(file, k, role);
    *moved = *moved || values[k] != value;
    values[k] = value;
  }
}

static PetscErrorCode find_median(PetscInt count, const double values[], double *median) {
  double *sorted;
  PetscCall(PetscMalloc1(count, &sorted));
  PetscCall(PetscArraycpy(sorted, values, count));
  qsort(sorted, (size_t)count, sizeof *sorted, ibs_compare_reals);
  *median = sorted[count / 2];
  return PetscFree(sorted);
}

/* Points that have not moved keep their ds and their order. */
PetscErrorCode ibs_stress_find_points(IbsStressFile file) {
  IbsStressLevel *level = &file->level;
  bool moved = file->points != level->count;
  if (moved) {
    PetscCall(PetscRealloc(level->count * sizeof *file->x, &file->x));
    PetscCall(PetscRealloc(level->count * sizeof *file->y, &file->y));
    PetscCall(PetscRealloc(level->count * sizeof *file->ds, &file->ds));
  }
  file->points = 0;
  update_column(file, IBS_ROLE_X, file->x, &moved);
  update_column(file, IBS_ROLE_Y, file->y, &moved);
  if (file->info.has_ds) update_column(file, IBS_ROLE_DS, file->ds, &moved);
  PetscCall(check_points(file));
  if (moved) {
    level->reordered = PETSC_FALSE;
    for (PetscInt k = 0; k < level->count; k++) file->order[k] = k;
    if (!file->info.has_ds) PetscCall(ibs_stress_find_ds(file));
    PetscCall(find_median(level->count, file->ds, &level->typical_ds));
  }
  file->points = level->count;
  level->moved = (PetscBool)moved;
  level->x = file->x;
  level->y = file->y;
  level->ds = file->ds;
  level->order = file->order;
  return 0;
}
