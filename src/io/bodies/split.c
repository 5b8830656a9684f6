/* From a run of points to bodies. The ratios here are those at which a reader of a plot would see
 * a jump; docs/inputs.md states the rules. */
#include "io/bodies/outline.h"
#include "io/order/neighbours.h"

/* In lengths of the body. Wind turbines' thickest sections have bases of about a quarter. */
static const double widest_base = 0.6, widest_flatback = 0.35;

static void drop_repeats(IbsBodyFile file, double tolerance) {
  PetscInt kept = 1;
  IbsBreak before = IBS_BREAK_NONE;
  for (PetscInt k = 1; k < file->count; k++) {
    if (before > file->marks[k].before)
      file->marks[k].before = before, file->marks[k].odd_line = file->marks[k - 1].odd_line;
    const bool repeats =
        ibs_outline_gap(file, kept - 1, k) <= tolerance && file->marks[k].before != IBS_BREAK_FIRM;
    before = repeats ? file->marks[k].before : IBS_BREAK_NONE;
    if (!repeats) ibs_outline_move(file, k, kept++);
  }
  file->info.repeats += file->count - kept;
  file->count = kept;
}

static PetscInt next_break(IbsBodyFile file, PetscInt k, IbsBreak least) {
  for (k++; k < file->count && file->marks[k].before < least;) k++;
  return k;
}

/* A blunt tail's base has no points. Each end of the curve meets it at a corner, and the body
 * reaches far beyond it. Returns the width of the base in lengths of the body; infinity if there is
 * none. */
static double measure_base(IbsBodyFile file, PetscInt first, PetscInt end) {
  const IbsPolygon points = {.count = file->count, .x = file->x, .y = file->y};
  const PetscInt last = end - 1;
  double length = 0;
  if (end - first < 5 || fmin(ibs_turn(&points, last - 1, last, first),
                              ibs_turn(&points, last, first, first + 1)) < M_PI / 4)
    return INFINITY;
  for (PetscInt k = first; k < end; k++)
    length = fmax(length, hypot(file->x[k] - (file->x[first] + file->x[last]) / 2,
                                file->y[k] - (file->y[first] + file->y[last]) / 2));
  return ibs_outline_gap(file, first, last) / length;
}

static bool has_small_gap(IbsBodyFile file, PetscInt first, PetscInt end) {
  return file->marks[first].in_loop ||
         ibs_path_looks_closed(end - first, file->x + first, file->y + first);
}

static bool looks_closed(IbsBodyFile file, PetscInt first, PetscInt end) {
  return has_small_gap(file, first, end) || measure_base(file, first, end) <= widest_base;
}

/* An airfoil's base faces downstream. Any other might be the mouth of a cavity. */
static PetscErrorCode doubt_base(IbsBodyFile file, PetscInt first, PetscInt end) {
  double nose = INFINITY;
  for (PetscInt k = first; k < end; k++) nose = fmin(nose, file->x[k]);
  const double length = fmin(file->x[first], file->x[end - 1]) - nose;
  if (ibs_outline_gap(file, first, end - 1) <= widest_flatback * length) return 0;
  return ibs_outline_doubt(file,
                           "%s, line %ld: the curve ends %.3g from its start, which is read as a "
                           "blunt base; add --open to leave the gap, or --closed",
                           file->path, file->marks[end - 1].line,
                           ibs_outline_gap(file, first, end - 1));
}

/* Marks as firm the breaks that part bodies: a return to the start; a jump from a loop; and a blank
 * or a title, if it stands at a jump or between two loops. */
static PetscErrorCode find_breaks(IbsBodyFile file, double tolerance) {
  double length = 0, longest = 0;
  file->marks[0].before = IBS_BREAK_FIRM;
  for (PetscInt k = 1, start = 0; k < file->count; k++) {
    const double jump = ibs_outline_gap(file, k - 1, k), gap = ibs_outline_gap(file, start, k - 1);
    const double beside = fmax(k - start > 1 ? ibs_outline_gap(file, k - 2, k - 1) : INFINITY,
                               k + 1 < file->count ? ibs_outline_gap(file, k, k + 1) : INFINITY);
    const bool loop =
        k - start >= 3 && gap <= fmax(1.5 * longest, 0.05 * length) && gap < 0.9 * length;
    bool parts =
        file->marks[k].before == IBS_BREAK_FIRM ||
        (k - start >= 4 && !file->marks[k].traced &&
         (gap <= tolerance || (loop && jump > 3 * fmax(beside, gap) && k + 2 < file->count)));
    if (!parts && file->marks[k].before != IBS_BREAK_NONE) {
      const PetscInt end = next_break(file, k, IBS_BREAK_BLANK);
      parts = jump > 2.5 * beside || (loop && looks_closed(file, k, end));
    }
    IBS_REQUIRE(parts || file->marks[k].before != IBS_BREAK_ODD, file->comm,
                "%s, line %ld: it interrupts the points, but is not one; mend or delete it",
                file->path, file->marks[k].odd_line);
    file->marks[k].before = parts ? IBS_BREAK_FIRM : IBS_BREAK_NONE;
    if (parts) start = k;
    length = parts ? 0 : length + jump;
    longest = parts ? 0 : fmax(longest, jump);
  }
  return 0;
}

static bool is_jump(IbsBodyFile file, PetscInt k) {
  return ibs_outline_gap(file, k - 1, k) >
         10 * fmax(fmax(ibs_outline_gap(file, k - 3, k - 2), ibs_outline_gap(file, k - 2, k - 1)),
                   fmax(ibs_outline_gap(file, k, k + 1), ibs_outline_gap(file, k + 1, k + 2)));
}

/* A long side of a loop is a straight edge. Among open curves, it is the way to the next one. */
static PetscErrorCode part_open_curves(IbsBodyFile file, PetscInt first, PetscInt end) {
  IbsCrossing crossing = {0};
  double longest = 0;
  for (PetscInt k = first + 3; k + 2 < end; k++)
    if (is_jump(file, k)) longest = fmax(longest, ibs_outline_gap(file, k - 1, k));
  if (longest == 0 || file->marks[first].traced ||
      ibs_outline_gap(file, first, end - 1) < longest / 10)
    return 0;
  if (ibs_outline_gap(file, first, end - 1) < 1.01 * longest) {
    PetscCall(ibs_find_crossing(
        1, &(IbsPolygon){end - first, file->x + first, file->y + first, true}, &crossing));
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

static PetscErrorCode add_body(IbsBodyFile file, PetscInt first, PetscInt end, IbsClosure closure,
                               double tolerance) {
  const bool returns = end - first > 1 && ibs_outline_gap(file, first, end - 1) <= tolerance;
  const PetscInt count = end - first - returns;
  const bool closed = closure == IBS_CLOSURE_DETECT ? returns || looks_closed(file, first, end)
                                                    : closure == IBS_CLOSURE_CLOSED;
  IBS_REQUIRE(count >= 2 + closed, file->comm,
              "%s, line %ld: the body here has too few points (%d); it needs %d", file->path,
              file->marks[first].line, (int)count, 2 + closed);
  IbsBody *body = &file->bodies[file->info.count];
  PetscCall(IbsBodyCreatePolygon(file->comm, count, file->x + first, file->y + first,
                                 (PetscBool)closed, body));
  file->info.count++;
  file->info.repeats += returns;
  PetscCall(PetscArraycpy((*body)->pivot, file->marks[first].pivot, 2));
  if (closure == IBS_CLOSURE_DETECT && closed && !returns && !has_small_gap(file, first, end))
    PetscCall(doubt_base(file, first, end));
  if (closure == IBS_CLOSURE_DETECT && !closed &&
      ibs_outline_gap(file, first, end - 1) < 0.7 * (*body)->info.perimeter)
    PetscCall(ibs_outline_doubt(file,
                                "%s, line %ld: the curve ends %.3g from its start, so it is read "
                                "as open; add --closed to join them, or --open",
                                file->path, file->marks[end - 1].line,
                                ibs_outline_gap(file, first, end - 1)));
  return IbsBodyPlace(*body, 1, 0, (const double[]){0, 0});
}

static PetscErrorCode make_bodies(IbsBodyFile file, IbsClosure closure, double tolerance,
                                  PetscInt *starts) {
  for (PetscInt first = 0, end; first < file->count; first = end) {
    end = next_break(file, first, IBS_BREAK_FIRM);
    starts[file->info.count] = first;
    PetscCall(add_body(file, first, end, closure, tolerance));
  }
  return ibs_outline_refuse_crossing(file, starts);
}

/* Selig's order starts and ends at the tail of a slender loop. */
static bool is_selig(IbsBodyFile file) {
  const IbsBodyInfo *body = &file->bodies[0]->info;
  const double chord = body->box[1] - body->box[0];
  return body->closed && body->count > 8 && body->box[3] - body->box[2] < 0.5 * chord &&
         body->box[1] - body->x[0] < 0.02 * chord && body->corners > 0;
}

PetscErrorCode ibs_outline_split(IbsBodyFile file, IbsClosure closure) {
  PetscInt bodies = 0, *starts;
  double size[2];
  PetscCall(ibs_outline_join_surfaces(file, closure));
  drop_repeats(file, 0);
  if (!file->drawn) PetscCall(ibs_outline_reorder(file, closure));
  drop_repeats(file, 0);
  for (PetscInt first = 0, end; first < file->count; first = end)
    PetscCall(ibs_outline_refuse_stray(file, first, end = next_break(file, first, IBS_BREAK_FIRM)));
  PetscCall(ibs_outline_refuse_cloud(file));
  ibs_outline_extent(file, 0, file->count, size);
  const double tolerance = fmax(1e-10 * hypot(size[0], size[1]), 1e-50);
  drop_repeats(file, tolerance);
  PetscCall(find_breaks(file, tolerance));
  for (PetscInt first = 0, end; first < file->count && closure == IBS_CLOSURE_DETECT; first = end)
    PetscCall(part_open_curves(file, first, end = next_break(file, first, IBS_BREAK_FIRM)));
  for (PetscInt k = 0; k < file->count; k++) bodies += file->marks[k].before == IBS_BREAK_FIRM;
  PetscCall(PetscCalloc1(bodies, &file->bodies));
  PetscCall(PetscMalloc1(bodies, &starts));
  const PetscErrorCode refused = make_bodies(file, closure, tolerance, starts);
  PetscCall(PetscFree(starts));
  if (!refused && !file->info.layout)
    file->info.layout = bodies == 1 && is_selig(file) ? "Selig" : "table of x and y";
  return refused;
}
