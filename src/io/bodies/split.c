/* From a run of points to bodies. The ratios here are those at which a reader of a plot would see
 * a jump; docs/inputs.md states the rules. */
#include "io/bodies/outline.h"
#include "io/order/neighbours.h"

#define GAP(a, b) ibs_outline_gap(f, a, b)

/* In lengths of the body. Wind turbines' thickest sections have bases of about a quarter. */
static const double widest_base = 0.6, widest_flatback = 0.35;

static void drop_repeats(IbsBodyFile f, double tolerance) {
  PetscInt kept = 1;
  IbsBreak before = IBS_BREAK_NONE;
  for (PetscInt k = 1; k < f->count; k++) {
    if (before > f->marks[k].before)
      f->marks[k].before = before, f->marks[k].odd_line = f->marks[k - 1].odd_line;
    const bool repeats = GAP(kept - 1, k) <= tolerance && f->marks[k].before != IBS_BREAK_FIRM;
    before = repeats ? f->marks[k].before : IBS_BREAK_NONE;
    if (!repeats) ibs_outline_move(f, k, kept++);
  }
  f->info.repeats += f->count - kept;
  f->count = kept;
}

static PetscInt next_break(IbsBodyFile f, PetscInt k, IbsBreak least) {
  for (k++; k < f->count && f->marks[k].before < least;) k++;
  return k;
}

/* A blunt tail's base has no points. Each end of the curve meets it at a corner, and the body
 * reaches far beyond it. Returns the width of the base in lengths of the body; infinity if there is
 * none. */
static double measure_base(IbsBodyFile f, PetscInt first, PetscInt end) {
  const IbsPolygon p = {.count = f->count, .x = f->x, .y = f->y};
  const PetscInt last = end - 1;
  double length = 0;
  if (end - first < 5 ||
      fmin(ibs_turn(&p, last - 1, last, first), ibs_turn(&p, last, first, first + 1)) < M_PI / 4)
    return INFINITY;
  for (PetscInt k = first; k < end; k++)
    length = fmax(length, hypot(f->x[k] - (f->x[first] + f->x[last]) / 2,
                                f->y[k] - (f->y[first] + f->y[last]) / 2));
  return GAP(first, last) / length;
}

static bool has_small_gap(IbsBodyFile f, PetscInt first, PetscInt end) {
  return f->marks[first].in_loop || ibs_path_looks_closed(end - first, f->x + first, f->y + first);
}

static bool looks_closed(IbsBodyFile f, PetscInt first, PetscInt end) {
  return has_small_gap(f, first, end) || measure_base(f, first, end) <= widest_base;
}

/* An airfoil's base faces downstream. Any other might be the mouth of a cavity. */
static PetscErrorCode doubt_base(IbsBodyFile f, PetscInt first, PetscInt end) {
  double nose = INFINITY;
  for (PetscInt k = first; k < end; k++) nose = fmin(nose, f->x[k]);
  const double length = fmin(f->x[first], f->x[end - 1]) - nose;
  if (GAP(first, end - 1) <= widest_flatback * length) return 0;
  return ibs_outline_doubt(f,
                           "%s, line %ld: the curve ends %.3g from its start, which is read as a "
                           "blunt base; add --open to leave the gap, or --closed",
                           f->path, f->marks[end - 1].line, GAP(first, end - 1));
}

/* Marks as firm the breaks that part bodies: a return to the start; a jump from a loop; and a blank
 * or a title, if it stands at a jump or between two loops. */
static PetscErrorCode find_breaks(IbsBodyFile f, double tolerance) {
  double length = 0, longest = 0;
  f->marks[0].before = IBS_BREAK_FIRM;
  for (PetscInt k = 1, start = 0; k < f->count; k++) {
    const double jump = GAP(k - 1, k), gap = GAP(start, k - 1);
    const double beside = fmax(k - start > 1 ? GAP(k - 2, k - 1) : INFINITY,
                               k + 1 < f->count ? GAP(k, k + 1) : INFINITY);
    const bool loop =
        k - start >= 3 && gap <= fmax(1.5 * longest, 0.05 * length) && gap < 0.9 * length;
    bool parts = f->marks[k].before == IBS_BREAK_FIRM ||
                 (k - start >= 4 && !f->marks[k].traced &&
                  (gap <= tolerance || (loop && jump > 3 * fmax(beside, gap) && k + 2 < f->count)));
    if (!parts && f->marks[k].before != IBS_BREAK_NONE) {
      const PetscInt end = next_break(f, k, IBS_BREAK_BLANK);
      parts = jump > 2.5 * beside || (loop && looks_closed(f, k, end));
    }
    IBS_REQUIRE(parts || f->marks[k].before != IBS_BREAK_ODD, f->comm,
                "%s, line %ld: it interrupts the points, but is not one; mend or delete it",
                f->path, f->marks[k].odd_line);
    f->marks[k].before = parts ? IBS_BREAK_FIRM : IBS_BREAK_NONE;
    if (parts) start = k;
    length = parts ? 0 : length + jump;
    longest = parts ? 0 : fmax(longest, jump);
  }
  return 0;
}

static bool is_jump(IbsBodyFile f, PetscInt k) {
  return GAP(k - 1, k) > 10 * fmax(fmax(GAP(k - 3, k - 2), GAP(k - 2, k - 1)),
                                   fmax(GAP(k, k + 1), GAP(k + 1, k + 2)));
}

/* A long side of a loop is a straight edge. Among open curves, it is the way to the next one. */
static PetscErrorCode part_open_curves(IbsBodyFile f, PetscInt first, PetscInt end) {
  IbsCrossing crossing = {0};
  double longest = 0;
  for (PetscInt k = first + 3; k + 2 < end; k++)
    if (is_jump(f, k)) longest = fmax(longest, GAP(k - 1, k));
  if (longest == 0 || f->marks[first].traced || GAP(first, end - 1) < longest / 10) return 0;
  if (GAP(first, end - 1) < 1.01 * longest) {
    PetscCall(ibs_find_crossing(1, &(IbsPolygon){end - first, f->x + first, f->y + first, true},
                                &crossing));
    if (!crossing.found) return 0;
  }
  for (PetscInt k = first + 3; k + 2 < end; k++) {
    if (!is_jump(f, k)) continue;
    f->marks[k].before = IBS_BREAK_FIRM;
    PetscCall(ibs_outline_doubt(f,
                                "%s, line %ld: a jump was taken to start another body; if it is a "
                                "straight edge, add --closed or --open",
                                f->path, f->marks[k].line));
  }
  return 0;
}

static PetscErrorCode add_body(IbsBodyFile f, PetscInt first, PetscInt end, IbsClosure closure,
                               double tolerance) {
  const bool returns = end - first > 1 && GAP(first, end - 1) <= tolerance;
  const PetscInt count = end - first - returns;
  const bool closed = closure == IBS_CLOSURE_DETECT ? returns || looks_closed(f, first, end)
                                                    : closure == IBS_CLOSURE_CLOSED;
  IBS_REQUIRE(count >= 2 + closed, f->comm,
              "%s, line %ld: the body here has too few points (%d); it needs %d", f->path,
              f->marks[first].line, (int)count, 2 + closed);
  IbsBody *body = &f->bodies[f->info.count];
  PetscCall(
      IbsBodyCreatePolygon(f->comm, count, f->x + first, f->y + first, (PetscBool)closed, body));
  f->info.count++;
  f->info.repeats += returns;
  PetscCall(PetscArraycpy((*body)->pivot, f->marks[first].pivot, 2));
  if (closure == IBS_CLOSURE_DETECT && closed && !returns && !has_small_gap(f, first, end))
    PetscCall(doubt_base(f, first, end));
  if (closure == IBS_CLOSURE_DETECT && !closed &&
      GAP(first, end - 1) < 0.7 * (*body)->info.perimeter)
    PetscCall(ibs_outline_doubt(f,
                                "%s, line %ld: the curve ends %.3g from its start, so it is read "
                                "as open; add --closed to join them, or --open",
                                f->path, f->marks[end - 1].line, GAP(first, end - 1)));
  return IbsBodyPlace(*body, 1, 0, (const double[]){0, 0});
}

static PetscErrorCode make_bodies(IbsBodyFile f, IbsClosure closure, double tolerance,
                                  PetscInt *starts) {
  for (PetscInt first = 0, end; first < f->count; first = end) {
    end = next_break(f, first, IBS_BREAK_FIRM);
    starts[f->info.count] = first;
    PetscCall(add_body(f, first, end, closure, tolerance));
  }
  return ibs_outline_refuse_crossing(f, starts);
}

/* Selig's order starts and ends at the tail of a slender loop. */
static bool is_selig(IbsBodyFile f) {
  const IbsBodyInfo *b = &f->bodies[0]->info;
  const double chord = b->box[1] - b->box[0];
  return b->closed && b->count > 8 && b->box[3] - b->box[2] < 0.5 * chord &&
         b->box[1] - b->x[0] < 0.02 * chord && b->corners > 0;
}

PetscErrorCode ibs_outline_split(IbsBodyFile f, IbsClosure closure) {
  PetscInt bodies = 0, *starts;
  double size[2];
  PetscCall(ibs_outline_join_surfaces(f, closure));
  drop_repeats(f, 0);
  if (!f->drawn) PetscCall(ibs_outline_reorder(f, closure));
  drop_repeats(f, 0);
  for (PetscInt first = 0, end; first < f->count; first = end)
    PetscCall(ibs_outline_refuse_stray(f, first, end = next_break(f, first, IBS_BREAK_FIRM)));
  PetscCall(ibs_outline_refuse_cloud(f));
  ibs_outline_extent(f, 0, f->count, size);
  const double tolerance = fmax(1e-10 * hypot(size[0], size[1]), 1e-50);
  drop_repeats(f, tolerance);
  PetscCall(find_breaks(f, tolerance));
  for (PetscInt first = 0, end; first < f->count && closure == IBS_CLOSURE_DETECT; first = end)
    PetscCall(part_open_curves(f, first, end = next_break(f, first, IBS_BREAK_FIRM)));
  for (PetscInt k = 0; k < f->count; k++) bodies += f->marks[k].before == IBS_BREAK_FIRM;
  PetscCall(PetscCalloc1(bodies, &f->bodies));
  PetscCall(PetscMalloc1(bodies, &starts));
  const PetscErrorCode refused = make_bodies(f, closure, tolerance, starts);
  PetscCall(PetscFree(starts));
  if (!refused && !f->info.layout)
    f->info.layout = bodies == 1 && is_selig(f) ? "Selig" : "table of x and y";
  return refused;
}
