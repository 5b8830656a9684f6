/* Whether a table is 3-D, and which of its columns then describe the surface. */
#include "io/stresses/stresses.h"

#include "io/formats/point_table.h"

/* The line on which z first differs from that of the rows before; 0 if it is constant. */
static long find_change_of_z(IbsStressFile file) {
  double size = 0, low = INFINITY, high = -INFINITY;
  if (file->header.column[IBS_ROLE_Z] < 0) return 0;
  const double x = ibs_stress_number(file, 0, IBS_ROLE_X),
               y = ibs_stress_number(file, 0, IBS_ROLE_Y);
  for (PetscInt k = 0; k < file->level.count; k++)
    size = fmax(size, hypot(ibs_stress_number(file, k, IBS_ROLE_X) - x,
                            ibs_stress_number(file, k, IBS_ROLE_Y) - y));
  for (PetscInt k = 0; k < file->level.count; k++) {
    const double z = ibs_stress_number(file, k, IBS_ROLE_Z);
    low = fmin(low, z);
    high = fmax(high, z);
    if (!ibs_points_are_flat(low, high, size)) return file->lines[k];
  }
  return 0;
}

/* The first column of this role; or -1. */
static PetscInt find_column(IbsStressFile file, IbsSurfaceRole role) {
  for (PetscInt c = 0; c < file->header.count; c++)
    if (ibs_surface_role_of(file->header.names[c]) == role) return c;
  return -1;
}

/* A column called area serves as ds, in place of any that is called so. */
static void enter_space(IbsStressFile file) {
  PetscInt column[IBS_SURFACE_OTHER];
  for (int role = 0; role < IBS_SURFACE_OTHER; role++)
    column[role] = find_column(file, (IbsSurfaceRole)role);
  if (column[IBS_SURFACE_AREA] >= 0) {
    file->header.column[IBS_ROLE_DS] = column[IBS_SURFACE_AREA];
    file->is_value[column[IBS_SURFACE_AREA]] = PETSC_FALSE;
  }
  const PetscInt *normal = &column[IBS_SURFACE_NX];
  for (int axis = 0; axis < 3 && normal[0] >= 0 && normal[1] >= 0 && normal[2] >= 0; axis++) {
    file->normal_column[axis] = normal[axis];
    file->is_value[normal[axis]] = PETSC_FALSE;
  }
  file->info.has_ds = (PetscBool)(file->header.column[IBS_ROLE_DS] >= 0);
  file->info.dimension = 3;
}

PetscErrorCode IbsStressFileSet3D(IbsStressFile file) {
  static const char *const first_columns[] = {"x", "y", "z", "area"};
  IBS_NOT_NULL(file);
  const IbsLines *lines = &file->table.lines;
  if (file->info.dimension == 3) return 0;
  IBS_REQUIRE(!file->level.count, lines->comm, "%s has already been read as 2-D", lines->path);
  if (file->unnamed) {
    PetscCall(ibs_stress_invent_header(file, IBS_LENGTH(first_columns), first_columns));
    file->info.name = (const char *const *)file->header.names;
    if (file->header.count > 2) file->is_value[2] = PETSC_FALSE;
  }
  enter_space(file);
  IBS_REQUIRE(file->info.has_ds && file->header.column[IBS_ROLE_Z] >= 0, lines->comm,
              "%s lacks a column: a 3-D table has x, y, z and each point's area", lines->path);
  return 0;
}

PetscErrorCode ibs_stress_settle_dimension(IbsStressFile file) {
  const IbsLines *lines = &file->table.lines;
  if (file->info.dimension == 3) return 0;
  const long line = find_change_of_z(file);
  IBS_REQUIRE(!line || !file->info.dimension, lines->comm,
              "%s, line %ld: z changes, but it was constant in the first time level, so that the "
              "table was taken as 2-D",
              lines->path, line);
  file->info.dimension = 2;
  if (!line) return 0;
  enter_space(file);
  IBS_REQUIRE(file->info.has_ds, lines->comm,
              "%s, line %ld: z changes, so the surface is 3-D; add a column with each point's area",
              lines->path, line);
  return 0;
}
