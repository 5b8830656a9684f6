/* Whether the ends of a curve are to be joined, and the body that it then makes. */
#include "io/bodies/stages.h"
#include "io/order/neighbours.h"

/* In lengths of the body. Wind turbines' thickest sections have bases of about a quarter. */
static const double widest_base = 0.6, widest_flatback = 0.35;

/* A blunt tail's base has no points. Each end of the curve meets it at a corner, and the body
 * reaches far beyond it. Returns the width of the base in lengths of the body; infinity if there is
 * none. */
static double measure_base(IbsBodyFile file, PetscInt first, PetscInt end) {
  const IbsPolygon points = ibs_outline_polygon(file, 0, file->count);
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

bool ibs_outline_looks_closed(IbsBodyFile file, PetscInt first, PetscInt end) {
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

/* A curve that bends back toward its start may have been meant as a loop. */
static PetscErrorCode doubt_opening(IbsBodyFile file, PetscInt first, PetscInt end, double length) {
  const double gap = ibs_outline_gap(file, first, end - 1);
  if (gap >= 0.7 * length) return 0;
  return ibs_outline_doubt(file,
                           "%s, line %ld: the curve ends %.3g from its start, so it is read as "
                           "open; add --closed to join them, or --open",
                           file->path, file->marks[end - 1].line, gap);
}

static PetscErrorCode add_body(IbsBodyFile file, PetscInt first, PetscInt end, IbsClosure closure,
                               double tolerance) {
  const bool returns = end - first > 1 && ibs_outline_gap(file, first, end - 1) <= tolerance;
  const bool guessed = closure == IBS_CLOSURE_DETECT && !returns;
  const bool closed =
      guessed ? ibs_outline_looks_closed(file, first, end) : closure != IBS_CLOSURE_OPEN;
  const PetscInt count = returns ? end - first - 1 : end - first;
  const int fewest = closed ? 3 : 2;
  IBS_REQUIRE(count >= fewest, file->comm,
              "%s, line %ld: the body here has too few points (%d); it needs %d", file->path,
              file->marks[first].line, (int)count, fewest);

  IbsBody body;
  PetscCall(IbsBodyCreatePolygon(file->comm, count, file->x + first, file->y + first,
                                 (PetscBool)closed, &body));
  file->bodies[file->info.count++] = body;
  if (returns) file->info.repeats++;
  if (guessed && closed && !has_small_gap(file, first, end))
    PetscCall(doubt_base(file, first, end));
  if (guessed && !closed) PetscCall(doubt_opening(file, first, end, body->info.perimeter));
  PetscCall(PetscArraycpy(body->pivot, file->marks[first].pivot, 2));
  PetscCall(IbsBodySetMotion(body, file->marks[first].motion, NULL));
  return IbsBodyPlace(body, 1, 0, (const double[]){0, 0}); /* which takes up the pivot */
}

PetscErrorCode ibs_outline_make_bodies(IbsBodyFile file, IbsClosure closure, double tolerance) {
  PetscInt count = 0;
  for (PetscInt k = 0; k < file->count; k++)
    if (file->marks[k].before == IBS_BREAK_FIRM) count++;
  PetscCall(PetscCalloc1(count, &file->bodies));
  for (PetscInt first = 0, end; first < file->count; first = end) {
    end = ibs_outline_next_break(file, first, IBS_BREAK_FIRM);
    PetscCall(add_body(file, first, end, closure, tolerance));
  }
  return 0;
}
