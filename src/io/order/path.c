/* Measures of the path through points, which say whether their order can be believed. */
#include "io/order/path.h"

enum { MOST_PIECES_COMPARED = 1000 };

/* A turn of more than this doubles back. */
static const double hairpin = 0.8 * M_PI;

static double step(const IbsPolygon *points, PetscInt k) {
  return ibs_distance(points, k, k + 1);
}

/* A jump is far longer than the steps on both sides. */
PetscInt ibs_path_end_piece(const IbsPolygon *points, PetscInt first) {
  for (PetscInt k = first + 3; k + 2 < points->count; k++) {
    const double beside = fmax(fmax(step(points, k - 3), step(points, k - 2)),
                               fmax(step(points, k), step(points, k + 1)));
    if (step(points, k - 1) > 4 * beside ||
        (k > first + 3 && ibs_distance(points, first, k - 1) == 0))
      return k;
  }
  return points->count;
}

bool ibs_path_runs_on(const IbsPolygon *points, PetscInt before, PetscInt a, PetscInt b,
                      PetscInt after) {
  const double spacing = fmax(ibs_distance(points, before, a), ibs_distance(points, b, after));
  return ibs_distance(points, a, b) < 1.5 * spacing &&
         fmin(ibs_turn(points, before, a, b), ibs_turn(points, a, b, after)) < IBS_SHARP_TURN;
}

static bool is_monotone(PetscInt count, const double *values) {
  bool rises = false, falls = false;
  for (PetscInt k = 1; k < count; k++) {
    rises |= values[k] > values[k - 1];
    falls |= values[k] < values[k - 1];
  }
  return rises != falls;
}

/* An end of an open piece. */
typedef struct {
  PetscInt piece, point;
  PetscInt inner; /* the point next to it */
} End;

/* Compares the ends of open pieces, which lie in the arrays of `all`. Ends that meet lose no arc,
 * and so do not count. */
static bool find_abutting(const IbsPolygon *all, PetscInt count, const IbsPolygon pieces[],
                          double tolerance) {
  End end[2 * MOST_PIECES_COMPARED];
  PetscInt ends = 0;
  for (PetscInt i = 0; i < PetscMin(count, MOST_PIECES_COMPARED); i++) {
    const PetscInt first = (PetscInt)(pieces[i].x - all->x), last = first + pieces[i].count - 1;
    if (pieces[i].closed || pieces[i].count < 2) continue;
    end[ends++] = (End){.piece = i, .point = first, .inner = first + 1};
    end[ends++] = (End){.piece = i, .point = last, .inner = last - 1};
  }
  for (PetscInt a = 0; a < ends; a++)
    for (PetscInt b = 0; end[b].piece < end[a].piece; b++)
      if (ibs_distance(all, end[a].point, end[b].point) > tolerance &&
          ibs_path_runs_on(all, end[a].inner, end[a].point, end[b].point, end[b].inner))
        return true;
  return false;
}

static PetscErrorCode find_crossings(IbsPolygon pieces[], IbsTrail *path) {
  IbsCrossing crossing;
  PetscCall(ibs_find_crossing(path->pieces, pieces, &crossing));
  path->unclosable = crossing.found;
  path->overlapping = crossing.found && path->closed && path->pieces > 1;
  for (PetscInt i = 0; i < path->pieces && path->overlapping; i++) {
    PetscCall(ibs_find_crossing(1, &pieces[i], &crossing));
    path->overlapping = !crossing.found;
  }
  if (!path->unclosable) return 0;
  for (PetscInt i = 0; i < path->pieces; i++) pieces[i].closed = false;
  PetscCall(ibs_find_crossing(path->pieces, pieces, &crossing));
  path->tangled = crossing.found;
  return 0;
}

typedef struct {
  PetscInt sharp, hairpins;
} Turns;

/* Counts a piece's turns, and adds its sides to the length. */
static void walk_piece(const IbsPolygon *piece, Turns *turns, double *length) {
  const PetscInt n = piece->count, sides = piece->closed ? n : n - 1;
  for (PetscInt k = 0; k < sides; k++) {
    *length += ibs_distance(piece, k, (k + 1) % n);
    if (k == 0 && !piece->closed) continue;
    const double turn = ibs_turn(piece, (k + n - 1) % n, k, (k + 1) % n);
    if (turn > IBS_SHARP_TURN) turns->sharp++;
    if (turn > hairpin) turns->hairpins++;
  }
}

static PetscErrorCode survey_pieces(const IbsPolygon *points, double tolerance, IbsPolygon pieces[],
                                    IbsTrail *path) {
  Turns turns = {0};
  for (PetscInt first = 0, end; first < points->count; first = end) {
    IbsPolygon *piece = &pieces[path->pieces++];
    end = ibs_path_end_piece(points, first);
    *piece = (IbsPolygon){.count = end - first, .x = points->x + first, .y = points->y + first};
    piece->closed = ibs_path_looks_closed(piece->count, piece->x, piece->y);
    if (piece->count > 3 && ibs_distance(points, first, end - 1) <= tolerance) piece->count--;
    path->closed &= piece->closed;
    walk_piece(piece, &turns, &path->length);
  }
  path->folded = turns.hairpins > path->pieces;
  path->smooth = turns.sharp == 0;
  path->zigzag = 4 * turns.sharp > points->count;
  path->sorted = is_monotone(points->count, points->x) || is_monotone(points->count, points->y);
  path->abutting = find_abutting(points, path->pieces, pieces, tolerance);
  return find_crossings(pieces, path);
}

PetscErrorCode ibs_path_survey(const IbsPolygon *points, double tolerance, IbsTrail *path) {
  IbsPolygon *pieces;
  PetscInt kept = 0;
  double *x, *y;
  *path = (IbsTrail){.closed = true};
  PetscCall(PetscMalloc3(points->count, &x, points->count, &y, points->count / 3 + 1, &pieces));
  for (PetscInt k = 0; k < points->count; k++) {
    if (kept && hypot(points->x[k] - x[kept - 1], points->y[k] - y[kept - 1]) <= tolerance)
      continue;
    x[kept] = points->x[k];
    y[kept++] = points->y[k];
  }
  PetscCall(survey_pieces(&(IbsPolygon){.count = kept, .x = x, .y = y}, tolerance, pieces, path));
  return PetscFree3(x, y, pieces);
}
