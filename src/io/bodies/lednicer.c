/* Lednicer's layout: an airfoil as two surfaces, perhaps under a line that counts their points. */
#include "io/bodies/outline.h"

/* If the points from `first` on are two surfaces that both run from nose to tail, the start of
 * the second; else 0. */
static PetscInt find_second_surface(IbsBodyFile file, PetscInt first) {
  const PetscInt last = file->count - 1;
  PetscInt second = first + 1;
  if (last - first < 5) return 0;
  for (PetscInt k = first + 1; k <= last; k++) {
    if (file->marks[k].before == IBS_BREAK_FIRM) return 0;
    if (ibs_outline_gap(file, k - 1, k) > ibs_outline_gap(file, second - 1, second)) second = k;
  }
  const double chord = ibs_outline_gap(file, second - 1, second);
  if (second < first + 3 || second > last - 2) return 0;
  /* A flat back may be wide, if the surfaces start from one point. */
  if (ibs_outline_gap(file, second - 1, last) >
      (ibs_outline_gap(file, first, second) < 0.01 * chord ? 0.5 : 0.25) * chord)
    return 0;
  /* A coarse table that gives the nose once leaves a wide gap there, but its tails meet. */
  const double widest =
      (ibs_outline_gap(file, second - 1, last) < 0.01 * chord ? 0.15 : 0.05) * chord;
  const double step =
      fmax(ibs_outline_gap(file, first, first + 1), ibs_outline_gap(file, second, second + 1));
  return ibs_outline_gap(file, first, second) <= fmin(widest, 2 * step) ? second : 0;
}

static void drop_first(IbsBodyFile file) {
  file->count--;
  for (PetscInt k = 0; k < file->count; k++) ibs_outline_move(file, k + 1, k);
}

/* Above one loop, whether the first point counts the rest, by surface or with their dimension. */
static bool counts_loop(IbsBodyFile file) {
  const double rest = file->count - 1;
  double size[2];
  if (rest < 8 ||
      !(fabs(file->x[0] + file->y[0] - rest) <= 1 || (file->x[0] == rest && file->y[0] == 2)))
    return false;
  ibs_outline_extent(file, 1, file->count, size);
  return ibs_outline_gap(file, 0, 1) > 2 * hypot(size[0], size[1]);
}

static PetscErrorCode reverse_first_surface(IbsBodyFile file, PetscInt second) {
  file->marks[0].before = file->marks[second].before = IBS_BREAK_NONE;
  for (PetscInt a = 0, b = second - 1; a < b; a++, b--) {
    const double x = file->x[a], y = file->y[a];
    const IbsMark mark = file->marks[a];
    ibs_outline_move(file, b, a);
    file->x[b] = x, file->y[b] = y, file->marks[b] = mark;
  }
  for (PetscInt k = 0; k < file->count; k++) {
    IBS_REQUIRE(file->marks[k].before != IBS_BREAK_ODD, file->comm,
                "%s, line %ld: it interrupts the points, but is not one", file->path,
                file->marks[k].odd_line);
    file->marks[k].before = IBS_BREAK_NONE;
  }
  file->info.layout = "Lednicer";
  return 0;
}

PetscErrorCode ibs_outline_join_surfaces(IbsBodyFile file, IbsClosure closure) {
  PetscInt second = file->has_counts ? find_second_surface(file, 1) : 0;
  if (second) {
    if (file->x[0] != second - 1 || file->y[0] != file->count - second)
      PetscCall(ibs_outline_doubt(
          file, "%s, line %ld: it counts %g and %g points, but the surfaces have %d and %d",
          file->path, file->marks[0].line, file->x[0], file->y[0], (int)second - 1,
          (int)(file->count - second)));
    drop_first(file);
    return reverse_first_surface(file, second - 1);
  }
  if (file->has_counts && counts_loop(file)) drop_first(file);
  second = find_second_surface(file, 0);
  if (!second) return 0;
  /* Surfaces that meet at neither end may be two plates. */
  if (fmin(ibs_outline_gap(file, 0, second), ibs_outline_gap(file, second - 1, file->count - 1)) >
      0.01 * ibs_outline_gap(file, second - 1, second)) {
    if (closure == IBS_CLOSURE_OPEN) {
      file->marks[second].before = IBS_BREAK_FIRM;
      return 0;
    }
    if (closure == IBS_CLOSURE_DETECT)
      PetscCall(
          ibs_outline_doubt(file,
                            "%s, line %ld: the curve from here was joined to the one before, as an "
                            "airfoil's second surface; add --open to keep them apart, or --closed",
                            file->path, file->marks[second].line));
  }
  return reverse_first_surface(file, second);
}
