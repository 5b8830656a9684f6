/* A body file, and the record of how it was read. */
#include "io/bodies/outline.h"

PetscErrorCode ibs_outline_add(IbsBodyFile file, long line, double x, double y) {
  IBS_REQUIRE(file->count < IBS_MOST_POINTS, file->comm,
              "%s, line %ld: it is over the limit of %d points", file->path, line, IBS_MOST_POINTS);
  IBS_REQUIRE(fabs(x) + fabs(y) < 1e29, file->comm,
              "%s, line %ld: the point %g,%g is impossibly far out", file->path, line, x, y);
  if (file->count == file->capacity) {
    file->capacity = 2 * file->capacity + 256;
    PetscCall(PetscRealloc(file->capacity * sizeof *file->x, &file->x));
    PetscCall(PetscRealloc(file->capacity * sizeof *file->y, &file->y));
    PetscCall(PetscRealloc(file->capacity * sizeof *file->marks, &file->marks));
  }
  file->next.line = line;
  file->x[file->count] = x;
  file->y[file->count] = y;
  file->marks[file->count++] = file->next;
  file->next.before = IBS_BREAK_NONE;
  return 0;
}

void ibs_outline_break(IbsBodyFile file, IbsBreak kind, long line) {
  if (kind <= file->next.before) return;
  file->next.before = kind;
  file->next.odd_line = line;
}

/* Lines are gathered into runs. Line 0 ends the last run. */
void ibs_outline_skip(IbsBodyFile file, long line) {
  const size_t used = strlen(file->skipped), room = sizeof file->skipped - used;
  if (file->skipped_first && line != file->skipped_last + 1) {
    if (room > 48) {
      (void)snprintf(file->skipped + used, room,
                     file->skipped_last > file->skipped_first ? "%s%ld-%ld" : "%s%ld",
                     used ? ", " : "", file->skipped_first, file->skipped_last);
    } else if (file->skipped[used - 1] != '.') {
      (void)snprintf(file->skipped + used, room, ", ...");
    }
    file->skipped_first = 0;
  }
  if (!file->skipped_first) file->skipped_first = line;
  file->skipped_last = line;
}

PetscErrorCode ibs_outline_doubt(IbsBodyFile file, const char *format, ...) {
  char text[1024];
  va_list values;
  if (file->info.doubts == IBS_MOST_DOUBTS) return 0;
  va_start(values, format);
  (void)vsnprintf(text, sizeof text, format, values);
  va_end(values);
  return PetscStrallocpy(text, &file->doubts[file->info.doubts++]);
}

static PetscErrorCode read_points(IbsBodyFile file, IbsTable *table) {
  const char *format = NULL;
  PetscCall(
      ibs_points_open(file->comm, file->path, IBS_OUTLINE_BYTES, IBS_FOR_OUTLINE, table, &format));
  if (!format) PetscCall(ibs_outline_is_geom(table, &file->drawn));
  PetscCall(file->drawn ? ibs_outline_read_geom(file, table) : ibs_outline_read_table(file, table));
  if (format) file->info.layout = format;
  file->info.encoding = table->lines.encoding;
  return 0;
}

PetscErrorCode IbsBodyFileRead(MPI_Comm comm, const char path[], IbsClosure closure,
                               IbsBodyFile *file) {
  IbsTable table;
  IbsBodyFile f;
  PetscCall(PetscNew(&f));
  *f = (struct IbsBodyFile_){
      comm, path, .info = {.skipped = f->skipped, .doubt = (const char *const *)f->doubts}};
  PetscErrorCode refused = read_points(f, &table);
  const bool from_sheet = table.sheet.columns > 0;
  PetscCall(ibs_table_close(&table));
  const char *format = f->info.layout;
  if (!refused) refused = ibs_outline_split(f, closure);
  if (from_sheet) f->info.layout = format;
  ibs_outline_skip(f, 0);
  f->info.bodies = f->bodies;
  PetscCall(PetscFree(f->x));
  PetscCall(PetscFree(f->y));
  PetscCall(PetscFree(f->marks));
  if (refused) PetscCall(IbsBodyFileDestroy(&f));
  *file = f;
  return refused;
}

PetscErrorCode IbsBodyFileDestroy(IbsBodyFile *file) {
  IbsBodyFile f = *file;
  if (!f) return 0;
  for (PetscInt b = 0; b < f->info.count; b++) PetscCall(IbsBodyDestroy(&f->bodies[b]));
  for (PetscInt i = 0; i < f->info.doubts; i++) PetscCall(PetscFree(f->doubts[i]));
  PetscCall(PetscFree(f->bodies));
  return PetscFree(*file);
}

PetscErrorCode IbsBodyFileGetInfo(IbsBodyFile file, const IbsBodyFileInfo **info) {
  *info = &file->info;
  return 0;
}
