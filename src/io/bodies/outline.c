/* The run of points that a layout fills, and the record of how it was read. */
#include "io/bodies/outline.h"

PetscErrorCode ibs_outline_add(IbsBodyFile file, long line, double x, double y) {
  IBS_REQUIRE(file->count < IBS_MOST_POINTS, file->comm,
              "%s, line %ld: it is over the limit of %d points", file->path, line, IBS_MOST_POINTS);
  IBS_REQUIRE(fabs(x) + fabs(y) < IBS_FARTHEST, file->comm,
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

/* Appends the present run of skipped lines to the text, or an ellipsis once that is nearly full. */
static void write_skipped_run(IbsBodyFile file) {
  enum { LONGEST_RUN = 48 };
  const size_t used = strlen(file->skipped), room = sizeof file->skipped - used;
  const char *comma = used ? ", " : "";
  char *end = file->skipped + used;
  if (room <= LONGEST_RUN) {
    if (end[-1] != '.') (void)snprintf(end, room, ", ...");
  } else if (file->skipped_last > file->skipped_first) {
    (void)snprintf(end, room, "%s%ld-%ld", comma, file->skipped_first, file->skipped_last);
  } else {
    (void)snprintf(end, room, "%s%ld", comma, file->skipped_first);
  }
}

void ibs_outline_skip(IbsBodyFile file, long line) {
  const bool extends_run = file->skipped_first && line == file->skipped_last + 1;
  if (file->skipped_first && !extends_run) write_skipped_run(file);
  if (!extends_run) file->skipped_first = line;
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

PetscInt ibs_outline_next_break(IbsBodyFile file, PetscInt first, IbsBreak least) {
  PetscInt k = first + 1;
  while (k < file->count && file->marks[k].before < least) k++;
  return k;
}

/* The break before a dropped point passes to the next point. */
void ibs_outline_drop_repeats(IbsBodyFile file, double tolerance) {
  PetscInt kept = 1;
  IbsBreak inherited = IBS_BREAK_NONE;
  for (PetscInt k = 1; k < file->count; k++) {
    IbsMark *mark = &file->marks[k];
    if (inherited > mark->before) {
      mark->before = inherited;
      mark->odd_line = file->marks[k - 1].odd_line;
    }
    if (ibs_outline_gap(file, kept - 1, k) <= tolerance && mark->before != IBS_BREAK_FIRM) {
      inherited = mark->before;
    } else {
      inherited = IBS_BREAK_NONE;
      ibs_outline_move(file, k, kept++);
    }
  }
  file->info.repeats += file->count - kept;
  file->count = kept;
}

static double measure_range(const double *values, PetscInt first, PetscInt end) {
  double low = INFINITY, high = -INFINITY;
  for (PetscInt k = first; k < end; k++) {
    low = fmin(low, values[k]);
    high = fmax(high, values[k]);
  }
  return high - low;
}

void ibs_outline_extent(IbsBodyFile file, PetscInt first, PetscInt end, double size[2]) {
  size[0] = measure_range(file->x, first, end);
  size[1] = measure_range(file->y, first, end);
}

double ibs_outline_diagonal(IbsBodyFile file, PetscInt first, PetscInt end) {
  return hypot(measure_range(file->x, first, end), measure_range(file->y, first, end));
}
