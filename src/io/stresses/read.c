/* Reading a table of stresses, a time level at a time. */
#include "io/stresses/stresses.h"

#include "geometry/body.h"
#include "io/formats/formats.h"
#include "io/formats/point_table.h"

static PetscErrorCode open_table(MPI_Comm comm, IbsStressFile file) {
  const IbsFormat *format = NULL;
  const char *layout;
  PetscCall(ibs_format_open(comm, file->path, INFINITY, &file->table, &format));
  PetscCall(format->read_mesh ? ibs_stress_read_mesh(file, format)
                              : ibs_points_read(format, IBS_FOR_STRESSES, &file->table, &layout));
  PetscCall(ibs_stress_read_header(file));
  return format->read_mesh ? IbsStressFileSet3D(file) : 0;
}

PetscErrorCode IbsStressFileOpen(MPI_Comm comm, const char path[], IbsStressFile *file) {
  IBS_NOT_NULL(path);
  IBS_NOT_NULL(file);
  PetscCall(PetscNew(file));
  PetscCall(PetscStrallocpy(path, &(*file)->path));
  const PetscErrorCode refused = open_table(comm, *file);
  if (refused) PetscCall(IbsStressFileClose(file));
  return refused;
}

static PetscErrorCode free_contents(IbsStressFile file) {
  void *arrays[] = {file->path,       file->is_value,  file->lines,     file->arcs,
                    file->order,      file->number,    file->text,      file->offsets,
                    file->characters, file->x,         file->y,         file->z,
                    file->ds,         file->normal[0], file->normal[1], file->normal[2],
                    file->vertex,     file->triangle,  file->face};
  for (PetscInt i = 0; i < IBS_LENGTH(arrays); i++) PetscCall(PetscFree(arrays[i]));
  PetscCall(ibs_header_destroy(&file->header));
  return ibs_table_close(&file->table);
}

PetscErrorCode IbsStressFileClose(IbsStressFile *file) {
  IBS_NOT_NULL(file);
  if (*file) PetscCall(free_contents(*file));
  return PetscFree(*file);
}

PetscErrorCode IbsStressFileGetInfo(IbsStressFile file, const IbsStressFileInfo **info) {
  IBS_NOT_NULL(file);
  IBS_NOT_NULL(info);
  *info = &file->info;
  return 0;
}

static PetscErrorCode make_room(IbsStressFile file) {
  const size_t columns = (size_t)file->header.count;
  IBS_REQUIRE_LINE(file->level.count < IBS_MOST_POINTS, &file->table.lines,
                   "one time level is over the limit of %d points", IBS_MOST_POINTS);
  if (file->level.count < file->capacity) return 0;
  file->capacity = 2 * file->capacity + 1;
  PetscCall(ibs_require_memory(PETSC_COMM_SELF, 48.0 * file->capacity * columns, "one time level",
                               "keep fewer columns"));
  PetscCall(PetscRealloc(file->capacity * sizeof *file->lines, &file->lines));
  PetscCall(PetscRealloc(file->capacity * sizeof *file->arcs, &file->arcs));
  PetscCall(PetscRealloc(file->capacity * sizeof *file->order, &file->order));
  PetscCall(PetscRealloc(file->capacity * columns * sizeof *file->offsets, &file->offsets));
  PetscCall(PetscRealloc(file->capacity * columns * sizeof *file->text, &file->text));
  return PetscRealloc(file->capacity * columns * sizeof *file->number, &file->number);
}

static PetscErrorCode keep_cell(IbsStressFile file, size_t cell, const IbsField *field) {
  const size_t size = strlen(field->text) + 1;
  if (file->characters_used + size > file->characters_capacity) {
    file->characters_capacity = 2 * (file->characters_used + size);
    PetscCall(PetscRealloc(file->characters_capacity, &file->characters));
  }
  memcpy(file->characters + file->characters_used, field->text, size);
  file->offsets[cell] = file->characters_used;
  file->number[cell] = field->kind == IBS_FIELD_NUMBER ? field->number : NAN;
  file->characters_used += size;
  return 0;
}

/* Adds the present row to the level. Its coordinates and the listed columns must be numbers. */
static PetscErrorCode keep_row(IbsStressFile file, PetscInt count, const PetscInt columns[]) {
  static const IbsField missing = {.kind = IBS_FIELD_EMPTY, .text = ""};
  const size_t first = (size_t)file->level.count * file->header.count;
  IBS_REQUIRE_LINE(file->row->count <= file->header.count, &file->table.lines,
                   "it has %d columns, but the table has %d", (int)file->row->count,
                   (int)file->header.count);
  for (int role = IBS_ROLE_X; role <= IBS_ROLE_DS; role++)
    if (file->header.column[role] >= 0)
      PetscCall(ibs_table_require_number(&file->table, file->header.column[role]));
  for (PetscInt i = 0; i < count; i++)
    PetscCall(ibs_table_require_number(&file->table, columns[i]));
  PetscCall(make_room(file));
  for (PetscInt c = 0; c < file->header.count; c++)
    PetscCall(keep_cell(file, first + c, c < file->row->count ? &file->row->field[c] : &missing));
  file->arcs[file->level.count] = ibs_sheet_arc(&file->table.sheet, file->header.column[IBS_ROLE_X],
                                                file->header.column[IBS_ROLE_Y]);
  file->lines[file->level.count++] = file->table.lines.number;
  return 0;
}

/* The column that puts the next row in another level than the present one, or -1. */
static PetscInt find_change(IbsStressFile file) {
  for (int role = IBS_ROLE_TIME; role <= IBS_ROLE_H; role++) {
    const PetscInt c = file->header.column[role];
    if (c >= 0 && c < file->row->count && file->row->field[c].number != file->number[c] &&
        strcmp(file->row->field[c].text, ibs_stress_text(file, 0, (IbsRole)role)) != 0)
      return c;
  }
  return -1;
}

static bool repeats_first_point(IbsStressFile file) {
  for (IbsRole axis = IBS_ROLE_X; axis <= IBS_ROLE_Z; axis++) {
    const PetscInt c = file->header.column[axis];
    if (axis == IBS_ROLE_Z && (c < 0 || file->info.dimension == 2)) break;
    if (c >= file->row->count || file->row->field[c].number != ibs_stress_number(file, 0, axis))
      return false;
  }
  return true;
}

/* A level ends where its time changes, or where its points come again under a new title. */
static PetscErrorCode gather_rows(IbsStressFile file, PetscInt count, const PetscInt columns[]) {
  const IbsLines *lines = &file->table.lines;
  PetscInt changed = -1;
  file->level.count = 0;
  file->characters_used = 0;
  for (bool ends = false; !ends;) {
    IbsStressGap gap;
    PetscCall(keep_row(file, count, columns));
    PetscCall(ibs_stress_next_row(file, &gap));
    if (file->row) {
      changed = find_change(file);
      ends = changed >= 0 || (gap.titled && repeats_first_point(file));
    }
    IBS_REQUIRE(ends || !gap.lone_line, lines->comm,
                "%s, line %ld: it has one number, so the row seems cut short; mend or delete it",
                lines->path, gap.lone_line);
    if (!file->row) return 0;
  }
  IBS_REQUIRE_LINE(
      file->level.count >= 3 || changed < 0, &file->table.lines,
      "'%.40s' changes from '%.40s', so a time level ends with too few points (%d); group the "
      "rows by it, or rename it if it holds values",
      file->header.names[changed], file->characters + file->offsets[changed],
      (int)file->level.count);
  return 0;
}

static void describe_level(IbsStressFile file) {
  IbsStressLevel *level = &file->level;
  for (size_t cell = 0; cell < (size_t)level->count * file->header.count; cell++)
    file->text[cell] = file->characters + file->offsets[cell];
  level->line = file->lines[0];
  level->t = ibs_stress_number(file, 0, IBS_ROLE_TIME);
  level->h = ibs_stress_number(file, 0, IBS_ROLE_H);
  level->kernel = ibs_stress_text(file, 0, IBS_ROLE_KERNEL);
  level->text = file->text;
  level->number = file->number;
}

PetscErrorCode IbsStressFileRead(IbsStressFile file, PetscInt count, const PetscInt columns[],
                                 const IbsStressLevel **level) {
  IBS_NOT_NULL(file);
  IBS_NOT_NULL(level);
  if (count > 0) IBS_NOT_NULL(columns);
  *level = NULL;
  for (PetscInt i = 0; i < count; i++)
    IBS_REQUIRE(columns[i] >= 0 && columns[i] < file->header.count, file->table.lines.comm,
                "there is no column %d", (int)columns[i]);
  if (!file->row) return 0;
  PetscCall(gather_rows(file, count, columns));
  IBS_REQUIRE(!file->row || !file->level.mesh.triangles, file->table.lines.comm,
              "%s: a mesh is one time level, but its t, step or h changes; rename that property",
              file->path);
  describe_level(file);
  PetscCall(ibs_stress_find_points(file));
  *level = &file->level;
  return 0;
}
