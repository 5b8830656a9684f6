/* Lednicer's layout: an airfoil as two surfaces, perhaps under a line that counts their points. */
#include "io/bodies/outline.h"

#define GAP(a, b) ibs_outline_gap(f, a, b)

/* If the points from `first` on are two surfaces that both run from nose to tail, the start of
 * the second; else 0. */
static PetscInt find_second_surface(IbsBodyFile f, PetscInt first) {
  const PetscInt last = f->count - 1;
  PetscInt second = first + 1;
  if (last - first < 5) return 0;
  for (PetscInt k = first + 1; k <= last; k++) {
    if (f->marks[k].before == IBS_BREAK_FIRM) return 0;
    if (GAP(k - 1, k) > GAP(second - 1, second)) second = k;
  }
  const double chord = GAP(second - 1, second);
  if (second < first + 3 || second > last - 2) return 0;
  /* A flat back may be wide, if the surfaces start from one point. */
  if (GAP(second - 1, last) > (GAP(first, second) < 0.01 * chord ? 0.5 : 0.25) * chord) return 0;
  /* A coarse table that gives the nose once leaves a wide gap there, but its tails meet. */
  const double widest = (GAP(second - 1, last) < 0.01 * chord ? 0.15 : 0.05) * chord;
  const double step = fmax(GAP(first, first + 1), GAP(second, second + 1));
  return GAP(first, second) <= fmin(widest, 2 * step) ? second : 0;
}

static void drop_first(IbsBodyFile f) {
  f->count--;
  for (PetscInt k = 0; k < f->count; k++) ibs_outline_move(f, k + 1, k);
}

/* Above one loop, whether the first point counts the rest, by surface or with their dimension. */
static bool counts_loop(IbsBodyFile f) {
  const double rest = f->count - 1;
  double size[2];
  if (rest < 8 || !(fabs(f->x[0] + f->y[0] - rest) <= 1 || (f->x[0] == rest && f->y[0] == 2)))
    return false;
  ibs_outline_extent(f, 1, f->count, size);
  return GAP(0, 1) > 2 * hypot(size[0], size[1]);
}

static PetscErrorCode reverse_first_surface(IbsBodyFile f, PetscInt second) {
  f->marks[0].before = f->marks[second].before = IBS_BREAK_NONE;
  for (PetscInt a = 0, b = second - 1; a < b; a++, b--) {
    const double x = f->x[a], y = f->y[a];
    const IbsMark mark = f->marks[a];
    ibs_outline_move(f, b, a);
    f->x[b] = x, f->y[b] = y, f->marks[b] = mark;
  }
  for (PetscInt k = 0; k < f->count; k++) {
    IBS_REQUIRE(f->marks[k].before != IBS_BREAK_ODD, f->comm,
                "%s, line %ld: it interrupts the points, but is not one", f->path,
                f->marks[k].odd_line);
    f->marks[k].before = IBS_BREAK_NONE;
  }
  f->info.layout = "Lednicer";
  return 0;
}

PetscErrorCode ibs_outline_join_surfaces(IbsBodyFile f, IbsClosure closure) {
  PetscInt second = f->has_counts ? find_second_surface(f, 1) : 0;
  if (second) {
    if (f->x[0] != second - 1 || f->y[0] != f->count - second)
      PetscCall(ibs_outline_doubt(
          f, "%s, line %ld: it counts %g and %g points, but the surfaces have %d and %d", f->path,
          f->marks[0].line, f->x[0], f->y[0], (int)second - 1, (int)(f->count - second)));
    drop_first(f);
    return reverse_first_surface(f, second - 1);
  }
  if (f->has_counts && counts_loop(f)) drop_first(f);
  second = find_second_surface(f, 0);
  if (!second) return 0;
  /* Surfaces that meet at neither end may be two plates. */
  if (fmin(GAP(0, second), GAP(second - 1, f->count - 1)) > 0.01 * GAP(second - 1, second)) {
    if (closure == IBS_CLOSURE_OPEN) {
      f->marks[second].before = IBS_BREAK_FIRM;
      return 0;
    }
    if (closure == IBS_CLOSURE_DETECT)
      PetscCall(
          ibs_outline_doubt(f,
                            "%s, line %ld: the curve from here was joined to the one before, as an "
                            "airfoil's second surface; add --open to keep them apart, or --closed",
                            f->path, f->marks[second].line));
  }
  return reverse_first_surface(f, second);
}
