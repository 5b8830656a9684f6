/* A user's body file: the layouts that it may have, and the stages that make bodies of it. */
#include "io/bodies/columns.h"
#include "io/bodies/mesh_body.h"
#include "io/bodies/stages.h"
#include "io/formats/formats.h"
#include "io/formats/point_table.h"

/* Where several could take a row or describe the bodies, the first does. */
static const IbsLayout *const layouts[] = {
    &ibs_layout_geom,     &ibs_layout_airfoiltools, &ibs_layout_mses,    &ibs_layout_counted,
    &ibs_layout_lednicer, &ibs_layout_selig,        &ibs_layout_columns, NULL};

/* How the points were got. */
typedef struct {
  const char
      *format; /* the name of an array's or a mesh's format, or Tecplot; NULL for other text */
  const IbsLayout *script; /* the layout that read them, if they were in no table */
} Origin;

static PetscErrorCode find_script(IbsTable *table, const IbsLayout **script) {
  char *preview;
  PetscCall(ibs_lines_preview(&table->lines, &preview));
  for (const IbsLayout *const *layout = layouts; *layout && !*script; layout++)
    if ((*layout)->recognize && (*layout)->recognize(preview)) *script = *layout;
  return PetscFree(preview);
}

static PetscErrorCode read_points(IbsBodyFile file, const IbsFormat *format, IbsTable *table,
                                  Origin *origin) {
  PetscCall(ibs_points_read(format, IBS_FOR_OUTLINE, table, &origin->format));
  if (!origin->format) PetscCall(find_script(table, &origin->script));
  return origin->script ? origin->script->read(file, table) : ibs_columns_read(file, table);
}

static PetscErrorCode make_bodies(IbsBodyFile file, const Origin *origin, IbsClosure closure) {
  for (const IbsLayout *const *layout = layouts; *layout; layout++)
    if ((*layout)->arrange) PetscCall((*layout)->arrange(file, closure));
  ibs_outline_drop_repeats(file, 0);
  if (!origin->script) PetscCall(ibs_outline_reorder(file, closure));
  ibs_outline_drop_repeats(file, 0);
  PetscCall(ibs_outline_refuse_strays(file));
  PetscCall(ibs_outline_refuse_cloud(file));

  /* Only without strays does the box tell the bodies' size, and so what is round-off. */
  const double tolerance = fmax(1e-10 * ibs_outline_diagonal(file, 0, file->count), 1e-50);
  ibs_outline_drop_repeats(file, tolerance);
  PetscCall(ibs_outline_split(file, closure, tolerance));
  PetscCall(ibs_outline_make_bodies(file, closure, tolerance));
  return ibs_outline_refuse_crossing(file);
}

static void complete_info(IbsBodyFile file, const Origin *origin) {
  IbsBodyFileInfo *info = &file->info;
  if (origin->format) info->layout = origin->format;
  for (const IbsLayout *const *layout = layouts; *layout && !info->layout; layout++)
    if ((*layout)->describes && (*layout)->describes(file)) info->layout = (*layout)->name;
  ibs_outline_skip(file, 0);
  info->bodies = file->bodies;
  info->skipped = file->skipped;
  info->doubt = (const char *const *)file->doubts;
}

static PetscErrorCode read_file(IbsBodyFile file, IbsClosure closure) {
  Origin origin = {0};
  IbsTable table;
  const IbsFormat *format = NULL;
  PetscErrorCode refused =
      ibs_format_open(file->comm, file->path, IBS_OUTLINE_BYTES, &table, &format);
  const bool is_mesh = !refused && format->read_mesh && !table.lines.source.variable;
  if (is_mesh) {
    origin.format = format->name;
    refused = ibs_mesh_body_read(file, format, &table.lines, closure);
  } else if (!refused) {
    refused = read_points(file, format, &table, &origin);
  }
  file->info.encoding = table.lines.encoding;
  PetscCall(ibs_table_close(&table));
  if (!refused && !is_mesh) refused = make_bodies(file, &origin, closure);
  if (!refused) complete_info(file, &origin);
  PetscCall(PetscFree(file->x));
  PetscCall(PetscFree(file->y));
  PetscCall(PetscFree(file->marks));
  return refused;
}

PetscErrorCode IbsBodyFileRead(MPI_Comm comm, const char path[], IbsClosure closure,
                               IbsBodyFile *file) {
  IBS_NOT_NULL(path);
  IBS_NOT_NULL(file);
  PetscCall(PetscNew(file));
  **file = (struct IbsBodyFile_){.comm = comm, .path = path, .layouts = layouts};
  const PetscErrorCode refused = read_file(*file, closure);
  if (refused) PetscCall(IbsBodyFileDestroy(file));
  return refused;
}

PetscErrorCode IbsBodyFileDestroy(IbsBodyFile *file) {
  IBS_NOT_NULL(file);
  if (!*file) return 0;
  const IbsBodyFileInfo *info = &(*file)->info;
  for (PetscInt b = 0; b < info->count; b++) PetscCall(IbsBodyDestroy(&(*file)->bodies[b]));
  for (PetscInt i = 0; i < info->doubts; i++) PetscCall(PetscFree((*file)->doubts[i]));
  for (PetscInt i = 0; i < (*file)->motion_count; i++)
    PetscCall(IbsMotionDestroy(&(*file)->motions[i]));
  PetscCall(PetscFree((*file)->motions));
  PetscCall(PetscFree((*file)->bodies));
  return PetscFree(*file);
}

PetscErrorCode IbsBodyFileGetInfo(IbsBodyFile file, const IbsBodyFileInfo **info) {
  IBS_NOT_NULL(file);
  IBS_NOT_NULL(info);
  *info = &file->info;
  return 0;
}
