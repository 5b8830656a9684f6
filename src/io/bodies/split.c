/* Where one body ends and the next starts. The ratios here are those at which the reader of a plot
 * would see a jump. */
#include "io/bodies/stages.h"

/* The curve that has been followed so far. */
typedef struct {
  PetscInt first;
  double length, longest_step;
} Curve;

/* The length of the step that arrives at point k. */
static double step_to(IbsBodyFile file, PetscInt k) {
  return ibs_outline_gap(file, k - 1, k);
}

/* Whether point k starts a body: after a return to the start; after a jump from a loop; or after a
 * blank or a title that stands at a jump or between two loops. */
static bool starts_body(IbsBodyFile file, const Curve *curve, PetscInt k, double tolerance) {
  const IbsMark *mark = &file->marks[k];
  const PetscInt count = k - curve->first;
  if (mark->before == IBS_BREAK_FIRM) return true;

  const double step = step_to(file, k), gap = ibs_outline_gap(file, curve->first, k - 1);
  const double step_before = count > 1 ? step_to(file, k - 1) : INFINITY;
  const double step_after = k + 1 < file->count ? step_to(file, k + 1) : INFINITY;
  const double beside = fmax(step_before, step_after);
  const bool is_loop = count >= 3 && gap < 0.9 * curve->length &&
                       gap <= fmax(1.5 * curve->longest_step, 0.05 * curve->length);
  const bool leaves_loop = is_loop && step > 3 * fmax(beside, gap) && k + 2 < file->count;
  if (count >= 4 && !mark->traced && (gap <= tolerance || leaves_loop)) return true;

  if (mark->before == IBS_BREAK_NONE) return false;
  if (step > 2.5 * beside) return true;
  const PetscInt end = ibs_outline_next_break(file, k, IBS_BREAK_BLANK);
  return is_loop && ibs_outline_looks_closed(file, k, end);
}

static PetscErrorCode settle_breaks(IbsBodyFile file, double tolerance) {
  Curve curve = {.first = 0};
  file->marks[0].before = IBS_BREAK_FIRM;
  for (PetscInt k = 1; k < file->count; k++) {
    IbsMark *mark = &file->marks[k];
    if (starts_body(file, &curve, k, tolerance)) {
      mark->before = IBS_BREAK_FIRM;
      curve = (Curve){.first = k};
      continue;
    }
    IBS_REQUIRE(mark->before != IBS_BREAK_ODD, file->comm, IBS_INTERRUPTION, file->path,
                mark->odd_line);
    const double step = step_to(file, k);
    mark->before = IBS_BREAK_NONE;
    curve.length += step;
    curve.longest_step = fmax(curve.longest_step, step);
  }
  return 0;
}

/* Whether the step to point k is ten times the two steps on each side. */
static bool is_jump(IbsBodyFile file, PetscInt k) {
  const double before = fmax(step_to(file, k - 2), step_to(file, k - 1));
  const double after = fmax(step_to(file, k + 1), step_to(file, k + 2));
  return step_to(file, k) > 10 * fmax(before, after);
}

/* A long side of a loop is a straight edge. Among open curves, it is the way to the next one. */
static PetscErrorCode part_open_curves(IbsBodyFile file, PetscInt first, PetscInt end) {
  const double gap = ibs_outline_gap(file, first, end - 1);
  double longest = 0;
  for (PetscInt k = first + 3; k + 2 < end; k++)
    if (is_jump(file, k)) longest = fmax(longest, step_to(file, k));
  if (longest == 0 || file->marks[first].traced || gap < longest / 10) return 0;
  if (gap < 1.01 * longest) { /* the gap may be one more straight edge */
    IbsPolygon loop = ibs_outline_polygon(file, first, end);
    IbsCrossing crossing;
    loop.closed = true;
    PetscCall(ibs_find_crossing(1, &loop, &crossing));
    if (!crossing.found) return 0;
  }
  for (PetscInt k = first + 3; k + 2 < end; k++) {
    if (!is_jump(file, k)) continue;
    file->marks[k].before = IBS_BREAK_FIRM;
    PetscCall(ibs_outline_doubt(file,
                                "%s, line %ld: a jump was taken to start another body; if it is a "
                                "straight edge, add --closed or --open",
                                file->path, file->marks[k].line));
  }
  return 0;
}

PetscErrorCode ibs_outline_split(IbsBodyFile file, IbsClosure closure, double tolerance) {
  PetscCall(settle_breaks(file, tolerance));
  if (closure != IBS_CLOSURE_DETECT) return 0;
  for (PetscInt first = 0, end; first < file->count; first = end) {
    end = ibs_outline_next_break(file, first, IBS_BREAK_FIRM);
    PetscCall(part_open_curves(file, first, end));
  }
  return 0;
}
