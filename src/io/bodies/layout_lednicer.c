/* Lednicer's layout: an airfoil as two surfaces that both run from nose to tail, perhaps under a
 * line that counts their points. The first is reversed, to make one loop. */
#include "io/bodies/layout.h"

/* If the points from `first` on are two such surfaces, the start of the second; else 0. The way
 * back from the tail to the nose is the longest step, and is about one chord. */
static PetscInt find_second_surface(IbsBodyFile file, PetscInt first) {
  const PetscInt last = file->count - 1;
  PetscInt second = first + 1;
  if (last - first < 5) return 0;
  for (PetscInt k = first + 1; k <= last; k++) {
    if (file->marks[k].before == IBS_BREAK_FIRM) return 0;
    if (ibs_outline_gap(file, k - 1, k) > ibs_outline_gap(file, second - 1, second)) second = k;
  }
  if (second < first + 3 || second > last - 2) return 0;
  const double chord = ibs_outline_gap(file, second - 1, second);
  const double nose_gap = ibs_outline_gap(file, first, second);
  const double tail_gap = ibs_outline_gap(file, second - 1, last);
  const double nose_step =
      fmax(ibs_outline_gap(file, first, first + 1), ibs_outline_gap(file, second, second + 1));
  /* A flat back may be wide, if the surfaces start from one point. */
  const double widest_tail = (nose_gap < 0.01 * chord ? 0.5 : 0.25) * chord;
  /* A coarse table that gives the nose once leaves a wide gap there, but its tails meet. */
  const double widest_nose = (tail_gap < 0.01 * chord ? 0.15 : 0.05) * chord;
  return tail_gap <= widest_tail && nose_gap <= fmin(widest_nose, 2 * nose_step) ? second : 0;
}

static void drop_first_point(IbsBodyFile file) {
  file->count--;
  for (PetscInt k = 0; k < file->count; k++) ibs_outline_move(file, k + 1, k);
}

/* Whether the first point is far from one loop and counts its points, surface by surface or as
 * "count 2", where 2 is the dimension. */
static bool counts_loop(IbsBodyFile file) {
  const double rest = file->count - 1;
  const bool by_surface = fabs(file->x[0] + file->y[0] - rest) <= 1;
  const bool with_dimension = file->x[0] == rest && file->y[0] == 2;
  return rest >= 8 && (by_surface || with_dimension) &&
         ibs_outline_gap(file, 0, 1) > 2 * ibs_outline_diagonal(file, 1, file->count);
}

static void swap_points(IbsBodyFile file, PetscInt a, PetscInt b) {
  const double x = file->x[a], y = file->y[a];
  const IbsMark mark = file->marks[a];
  ibs_outline_move(file, b, a);
  file->x[b] = x;
  file->y[b] = y;
  file->marks[b] = mark;
}

static PetscErrorCode join_surfaces(IbsBodyFile file, PetscInt second) {
  file->marks[0].before = file->marks[second].before = IBS_BREAK_NONE;
  for (PetscInt k = 0; k < second / 2; k++) swap_points(file, k, second - 1 - k);
  for (PetscInt k = 0; k < file->count; k++) {
    IBS_REQUIRE(file->marks[k].before != IBS_BREAK_ODD, file->comm, IBS_INTERRUPTION, file->path,
                file->marks[k].odd_line);
    file->marks[k].before = IBS_BREAK_NONE;
  }
  file->info.layout = ibs_layout_lednicer.name;
  return 0;
}

/* The first point is the two counts. */
static PetscErrorCode join_counted_surfaces(IbsBodyFile file, PetscInt second) {
  const PetscInt upper = second - 1, lower = file->count - second;
  if (file->x[0] != upper || file->y[0] != lower)
    PetscCall(ibs_outline_doubt(
        file, "%s, line %ld: it counts %g and %g points, but the surfaces have %d and %d",
        file->path, file->marks[0].line, file->x[0], file->y[0], (int)upper, (int)lower));
  drop_first_point(file);
  return join_surfaces(file, upper);
}

/* With no counts, surfaces that meet at neither end may be two plates. */
static PetscErrorCode join_bare_surfaces(IbsBodyFile file, PetscInt second, IbsClosure closure) {
  const double nearest =
      fmin(ibs_outline_gap(file, 0, second), ibs_outline_gap(file, second - 1, file->count - 1));
  const bool apart = nearest > 0.01 * ibs_outline_gap(file, second - 1, second);
  if (apart && closure == IBS_CLOSURE_OPEN) {
    file->marks[second].before = IBS_BREAK_FIRM;
    return 0;
  }
  if (apart && closure == IBS_CLOSURE_DETECT)
    PetscCall(
        ibs_outline_doubt(file,
                          "%s, line %ld: the curve from here was joined to the one before, as an "
                          "airfoil's second surface; add --open to keep them apart, or --closed",
                          file->path, file->marks[second].line));
  return join_surfaces(file, second);
}

static PetscErrorCode arrange(IbsBodyFile file, IbsClosure closure) {
  if (file->has_counts) {
    const PetscInt second = find_second_surface(file, 1);
    if (second) return join_counted_surfaces(file, second);
    if (counts_loop(file)) drop_first_point(file);
  }
  const PetscInt second = find_second_surface(file, 0);
  return second ? join_bare_surfaces(file, second, closure) : 0;
}

const IbsLayout ibs_layout_lednicer = {.name = "Lednicer", .arrange = arrange};
