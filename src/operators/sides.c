/* Each point is cut into two halves, which face the points before and after it and share its
 * weights equally. Every weight of every half is an "entry". Entries at one node are joined if
 * their halves touch, and each set of joined entries has one mean. */
#include "operators/sides.h"

struct IbsSides {
  const IbsStencil *stencil;
  size_t entries;
  size_t *root;    /* the entry that stands for each one's set */
  double *field;   /* what has been spread, at the roots */
  double *density; /* the spread measure, likewise */
};

typedef enum { BEFORE, AFTER, HALVES } Half;

static size_t entry_of(const IbsStencil *stencil, PetscInt k, Half half, PetscInt a, PetscInt b) {
  return (((size_t)k * HALVES + half) * stencil->width[1] + b) * stencil->width[0] + a;
}

static size_t find_root(size_t *root, size_t entry) {
  while (root[entry] != entry) entry = root[entry] = root[root[entry]];
  return entry;
}

/* Joins the later half of point k to the earlier half of point l, at each node that both touch. */
static void join(IbsSides *sides, PetscInt k, PetscInt l) {
  const IbsStencil *s = sides->stencil;
  const PetscInt shift[2] = {s->start[0][k] - s->start[0][l], s->start[1][k] - s->start[1][l]};
  for (PetscInt b = PetscMax(0, -shift[1]); b < s->width[1] - PetscMax(0, shift[1]); b++) {
    for (PetscInt a = PetscMax(0, -shift[0]); a < s->width[0] - PetscMax(0, shift[0]); a++) {
      const size_t ours = find_root(sides->root, entry_of(s, k, AFTER, a, b));
      const size_t theirs =
          find_root(sides->root, entry_of(s, l, BEFORE, a + shift[0], b + shift[1]));
      sides->root[PetscMax(ours, theirs)] = PetscMin(ours, theirs);
    }
  }
}

static void find_chord(const IbsPointSet *points, PetscInt from, PetscInt to, double chord[2]) {
  for (int axis = 0; axis < 2; axis++)
    chord[axis] = points->position[axis][to] - points->position[axis][from];
}

/* Each point's measure holds half of the arc to a neighbour. */
static bool are_neighbours(const IbsPointSet *points, PetscInt k, PetscInt l) {
  const double slack = 1.25;
  double chord[2];
  find_chord(points, k, l, chord);
  return hypot(chord[0], chord[1]) <= slack * (points->measure[k] + points->measure[l]);
}

/* The curve turns by over 75 degrees at point k. */
static bool is_sharp(const IbsPointSet *points, PetscInt before, PetscInt k, PetscInt after) {
  double in[2], out[2];
  find_chord(points, before, k, in);
  find_chord(points, k, after, out);
  return in[0] * out[0] + in[1] * out[1] <
         cos(75 * M_PI / 180) * hypot(in[0], in[1]) * hypot(out[0], out[1]);
}

IbsCurveOfPoints ibs_sides_find_curve(const IbsPointSet *points, PetscInt first) {
  PetscInt end = first + 1;
  while (end < points->count && are_neighbours(points, end - 1, end)) end++;
  return (IbsCurveOfPoints){.first = first,
                            .end = end,
                            .closed = end - first > 2 && are_neighbours(points, end - 1, first)};
}

static void join_curve(IbsSides *sides, const IbsPointSet *points, IbsCurveOfPoints curve) {
  for (PetscInt k = curve.first; k < curve.end; k++) {
    const bool is_first = k == curve.first, is_last = k + 1 == curve.end;
    const PetscInt before = is_first ? curve.end - 1 : k - 1, after = is_last ? curve.first : k + 1;
    const bool is_end = !curve.closed && (is_first || is_last);
    if (is_end || !is_sharp(points, before, k, after)) join(sides, k, k);
    if (curve.closed || !is_last) join(sides, k, after);
  }
}

static void spread(const IbsSides *sides, const double *values, double *field) {
  const IbsStencil *s = sides->stencil;
  const size_t *root = sides->root;
  memset(field, 0, sides->entries * sizeof *field);
  for (PetscInt k = 0; k < s->count; k++) {
    const double *along_x = ibs_stencil_line(s, 0, k), *along_y = ibs_stencil_line(s, 1, k);
    for (Half half = BEFORE; half < HALVES; half++)
      for (PetscInt b = 0; b < s->width[1]; b++)
        for (PetscInt a = 0; a < s->width[0]; a++)
          field[*root++] += along_x[a] * along_y[b] * values[k] / HALVES;
  }
}

static void interpolate(const IbsSides *sides, const double *field, double *values) {
  const IbsStencil *s = sides->stencil;
  const size_t *root = sides->root;
  for (PetscInt k = 0; k < s->count; k++) {
    const double *along_x = ibs_stencil_line(s, 0, k), *along_y = ibs_stencil_line(s, 1, k);
    values[k] = 0;
    for (Half half = BEFORE; half < HALVES; half++)
      for (PetscInt b = 0; b < s->width[1]; b++)
        for (PetscInt a = 0; a < s->width[0]; a++)
          values[k] += along_x[a] * along_y[b] * field[*root++] / HALVES;
  }
}

PetscErrorCode ibs_sides_create(const IbsStencil *stencil, const IbsPointSet *points,
                                IbsSides **sides) {
  const size_t entries = entry_of(stencil, stencil->count, BEFORE, 0, 0);
  IbsSides *s;
  IBS_CHECK(stencil->dimension == 2, PETSC_COMM_SELF, PETSC_ERR_SUP,
            "only points along curves in a plane have sides to keep to");
  PetscCall(PetscNew(&s));
  *s = (IbsSides){.stencil = stencil, .entries = entries};
  PetscCall(PetscMalloc3(entries, &s->root, entries, &s->field, entries, &s->density));
  for (size_t entry = 0; entry < entries; entry++) s->root[entry] = entry;
  for (IbsCurveOfPoints curve = {0}; curve.end < points->count;) {
    curve = ibs_sides_find_curve(points, curve.end);
    join_curve(s, points, curve);
  }
  for (size_t entry = 0; entry < entries; entry++) s->root[entry] = find_root(s->root, entry);
  spread(s, points->measure, s->density);
  *sides = s;
  return 0;
}

PetscErrorCode ibs_sides_destroy(IbsSides **sides) {
  if (!*sides) return 0;
  PetscCall(PetscFree3((*sides)->root, (*sides)->field, (*sides)->density));
  return PetscFree(*sides);
}

void ibs_sides_average(IbsSides *sides, double *values) {
  spread(sides, values, sides->field);
  for (size_t entry = 0; entry < sides->entries; entry++)
    if (sides->density[entry] > 0) sides->field[entry] /= sides->density[entry];
  interpolate(sides, sides->field, values);
}
