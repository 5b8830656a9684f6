/* The points of a time level: what they must be like, and whether they have moved since the last.
 */
#include "io/stresses/stresses.h"

/* With no header, x = 1, 2, 3, ... is a plate if y is constant. Otherwise it may be no x at all. */
static bool may_be_numbered(IbsStressFile file) {
  bool is_plate = true;
  if (!file->unnamed || file->header.count <= 3 || file->info.dimension == 3 ||
      (file->x[0] != 0 && file->x[0] != 1))
    return false;
  for (PetscInt k = 1; k < file->level.count; k++) {
    if (file->x[k] != file->x[0] + k) return false;
    if (file->y[k] != file->y[0]) is_plate = false;
  }
  return !is_plate;
}

static bool coincide(IbsStressFile file, PetscInt a, PetscInt b) {
  return file->x[a] == file->x[b] && file->y[a] == file->y[b] &&
         (file->info.dimension == 2 || file->z[a] == file->z[b]);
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
  for (PetscInt k = 0; k < count; k++) {
    const bool starts_over = !file->level.mesh.triangles && k >= 2 && k + 1 < count &&
                             coincide(file, k, 0) && coincide(file, k + 1, 1);
    IBS_REQUIRE(!file->info.has_ds || file->ds[k] > 0, lines->comm,
                "%s, line %ld: %s is %g; it must be positive", lines->path, file->lines[k],
                file->info.dimension == 3 ? "the area" : "ds", file->ds[k]);
    IBS_REQUIRE(!starts_over, lines->comm,
                "%s, line %ld: the points start over; add a t column to tell the time levels apart",
                lines->path, file->lines[k]);
  }
  return 0;
}

/* Copies a column, if there is one, over the values of the level before. Notes if it differs. */
static PetscErrorCode update_column(IbsStressFile file, PetscInt column, double **values,
                                    bool *moved) {
  const IbsLines *lines = &file->table.lines;
  if (column < 0) return 0;
  if (*moved) PetscCall(PetscRealloc(file->level.count * sizeof **values, values));
  for (PetscInt k = 0; k < file->level.count; k++) {
    const double value = file->number[(size_t)k * file->header.count + column];
    IBS_REQUIRE(isfinite(value), lines->comm, "%s, line %ld: %.40s is not a finite number",
                lines->path, file->lines[k], file->header.names[column]);
    *moved = *moved || (*values)[k] != value;
    (*values)[k] = value;
  }
  return 0;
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
  const PetscInt *column = file->header.column;
  bool moved = file->points != level->count;
  file->points = 0;
  PetscCall(ibs_stress_settle_dimension(file));
  if (moved) PetscCall(PetscRealloc(level->count * sizeof *file->ds, &file->ds));
  PetscCall(update_column(file, column[IBS_ROLE_X], &file->x, &moved));
  PetscCall(update_column(file, column[IBS_ROLE_Y], &file->y, &moved));
  if (file->info.dimension == 3)
    PetscCall(update_column(file, column[IBS_ROLE_Z], &file->z, &moved));
  PetscCall(update_column(file, column[IBS_ROLE_DS], &file->ds, &moved));
  for (int axis = 0; axis < 3; axis++)
    PetscCall(update_column(file, file->normal_column[axis], &file->normal[axis], &moved));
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
  level->z = file->z;
  level->ds = file->ds;
  level->nx = file->normal[0];
  level->ny = file->normal[1];
  level->nz = file->normal[2];
  level->order = file->order;
  return 0;
}
