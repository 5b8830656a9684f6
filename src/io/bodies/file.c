/* A body file, and the record of how it was read. */
#include "io/bodies/outline.h"

PetscErrorCode ibs_outline_add(IbsBodyFile f, long line, double x, double y) {
  IBS_REQUIRE(f->count < IBS_MOST_POINTS, f->comm,
              "%s, line %ld: it is over the limit of %d points", f->path, line, IBS_MOST_POINTS);
  IBS_REQUIRE(fabs(x) + fabs(y) < 1e29, f->comm,
              "%s, line %ld: the point %g,%g is impossibly far out", f->path, line, x, y);
  if (f->count == f->capacity) {
    f->capacity = 2 * f->capacity + 256;
    PetscCall(PetscRealloc(f->capacity * sizeof *f->x, &f->x));
    PetscCall(PetscRealloc(f->capacity * sizeof *f->y, &f->y));
    PetscCall(PetscRealloc(f->capacity * sizeof *f->marks, &f->marks));
  }
  f->next.line = line;
  f->x[f->count] = x;
  f->y[f->count] = y;
  f->marks[f->count++] = f->next;
  f->next.before = IBS_BREAK_NONE;
  return 0;
}

void ibs_outline_break(IbsBodyFile f, IbsBreak kind, long line) {
  if (kind <= f->next.before) return;
  f->next.before = kind;
  f->next.odd_line = line;
}

/* Lines are gathered into runs. Line 0 ends the last run. */
void ibs_outline_skip(IbsBodyFile f, long line) {
  const size_t used = strlen(f->skipped), room = sizeof f->skipped - used;
  if (f->skipped_first && line != f->skipped_last + 1) {
    if (room > 48) {
      (void)snprintf(f->skipped + used, room,
                     f->skipped_last > f->skipped_first ? "%s%ld-%ld" : "%s%ld", used ? ", " : "",
                     f->skipped_first, f->skipped_last);
    } else if (f->skipped[used - 1] != '.') {
      (void)snprintf(f->skipped + used, room, ", ...");
    }
    f->skipped_first = 0;
  }
  if (!f->skipped_first) f->skipped_first = line;
  f->skipped_last = line;
}

PetscErrorCode ibs_outline_doubt(IbsBodyFile f, const char *format, ...) {
  char text[1024];
  va_list values;
  if (f->info.doubts == IBS_MOST_DOUBTS) return 0;
  va_start(values, format);
  (void)vsnprintf(text, sizeof text, format, values);
  va_end(values);
  return PetscStrallocpy(text, &f->doubts[f->info.doubts++]);
}

static PetscErrorCode read_points(IbsBodyFile f, IbsTable *table) {
  const char *format = NULL;
  PetscCall(ibs_points_open(f->comm, f->path, IBS_OUTLINE_BYTES, IBS_FOR_OUTLINE, table, &format));
  if (!format) PetscCall(ibs_outline_is_geom(table, &f->drawn));
  PetscCall(f->drawn ? ibs_outline_read_geom(f, table) : ibs_outline_read_table(f, table));
  if (format) f->info.layout = format;
  f->info.encoding = table->lines.encoding;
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
