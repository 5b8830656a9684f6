/* The points are taken in order along the chord, and each joins the upper side or the lower. A beam
 * search keeps the ways of doing so that have turned least. */
#include "io/order/slender.h"

enum { BEAM = 48, UPPER = 0, LOWER = 1 };

typedef struct {
  double along;
  PetscInt index;
} Station;

/* A way is one choice of side for each station so far. This is how it came from a way at the
 * station before. */
typedef struct {
  unsigned char parent, side;
} Move;

typedef struct {
  PetscInt last[2], before[2]; /* the two latest stations of each side; -1 if there is none */
  double turning;
  Move move;
} Way;

typedef struct {
  const IbsPolygon *points;
  Station *station;
} Chord;

static int compare_stations(const void *a, const void *b) {
  return ibs_compare_reals(&((const Station *)a)->along, &((const Station *)b)->along);
}

static int compare_ways(const void *a, const void *b) {
  return ibs_compare_reals(&((const Way *)a)->turning, &((const Way *)b)->turning);
}

static PetscInt find_farthest(const IbsPolygon *points, PetscInt count, const PetscInt members[],
                              PetscInt from) {
  PetscInt farthest = from;
  for (PetscInt k = 0; k < count; k++)
    if (ibs_distance(points, from, members[k]) > ibs_distance(points, from, farthest))
      farthest = members[k];
  return farthest;
}

static void sort_along_chord(const Chord *chord, PetscInt count, const PetscInt members[]) {
  const IbsPolygon *points = chord->points;
  PetscInt nose = members[0], tail = nose;
  for (int round = 0; round < 2; round++) {
    tail = find_farthest(points, count, members, nose);
    nose = find_farthest(points, count, members, tail);
  }
  const double dx = points->x[tail] - points->x[nose], dy = points->y[tail] - points->y[nose];
  for (PetscInt k = 0; k < count; k++) {
    const PetscInt i = members[k];
    chord->station[k] = (Station){.along = (points->x[i] - points->x[nose]) * dx +
                                           (points->y[i] - points->y[nose]) * dy,
                                  .index = i};
  }
  qsort(chord->station, (size_t)count, sizeof *chord->station, compare_stations);
}

static double turn(const Chord *chord, PetscInt a, PetscInt b, PetscInt next) {
  return ibs_turn(chord->points, chord->station[a].index, chord->station[b].index,
                  chord->station[next].index);
}

/* Whether station k is to the left of the line from a to b. */
static bool is_left(const Chord *chord, PetscInt a, PetscInt b, PetscInt k) {
  const double *x = chord->points->x, *y = chord->points->y;
  const PetscInt i = chord->station[a].index, j = chord->station[b].index,
                 l = chord->station[k].index;
  return (x[j] - x[i]) * (y[l] - y[i]) > (y[j] - y[i]) * (x[l] - x[i]);
}

/* Both sides start at station 0. The turn there is paid when the later of them leaves it, for the
 * other's first point, station 1. */
static Way extend(const Chord *chord, Way way, int side, PetscInt k) {
  const PetscInt from = way.last[side], other = way.last[!side];
  if (other > from && other != k && is_left(chord, from, k, other) == (side == UPPER))
    way.turning = INFINITY; /* the sides would cross */
  if (from > 0) way.turning += turn(chord, way.before[side], from, k);
  if (from == 0 && k > 1) way.turning += turn(chord, 1, 0, k);
  way.before[side] = from;
  way.last[side] = k;
  way.move.side = (unsigned char)side;
  return way;
}

/* Ways whose sides end alike will turn alike from here on, so only the better need be kept. */
static bool have_one_future(const Way *a, const Way *b) {
  return memcmp(a->last, b->last, sizeof a->last) == 0 &&
         memcmp(a->before, b->before, sizeof a->before) == 0;
}

/* Replaces the ways by the best that go on to station k, and returns their count. */
static int advance(const Chord *chord, PetscInt k, int count, Way ways[BEAM], Move moves[BEAM]) {
  Way next[2 * BEAM];
  int kept = 0;
  for (int w = 0; w < 2 * count; w++) {
    next[w] = extend(chord, ways[w / 2], w % 2, k);
    next[w].move.parent = (unsigned char)(w / 2);
  }
  qsort(next, 2 * (size_t)count, sizeof *next, compare_ways);
  for (int w = 0; w < 2 * count && kept < BEAM && isfinite(next[w].turning); w++) {
    int twin = 0;
    while (twin < kept && !have_one_future(&ways[twin], &next[w])) twin++;
    if (twin < kept) continue;
    moves[kept] = next[w].move;
    ways[kept++] = next[w];
  }
  return kept;
}

/* The lower side leads from the nose to the tail, and the upper side back. */
static void link_sides(const Chord *chord, PetscInt tail, Move (*moves)[BEAM], int way,
                       IbsLinks links[]) {
  PetscInt later[2] = {chord->station[tail].index, chord->station[tail].index};
  for (PetscInt k = tail - 1; k >= 0; k--) {
    const PetscInt index = chord->station[k].index;
    for (int side = UPPER; side <= LOWER; side++) {
      if (k > 0 && side != moves[k][way].side) continue;
      links[index].to[side == UPPER] = later[side];
      links[later[side]].to[side == LOWER] = index;
      later[side] = index;
    }
    if (k > 0) way = moves[k][way].parent;
  }
}

PetscErrorCode ibs_slender_link(const IbsPolygon *points, PetscInt count, const PetscInt members[],
                                IbsLinks links[], double *turning) {
  Chord chord = {.points = points};
  Way ways[BEAM] = {{.last = {0, 0}, .before = {-1, -1}}};
  Move(*moves)[BEAM];
  const PetscInt tail = count - 1;
  int alive = 1, best = -1;
  *turning = INFINITY;
  if (count < 4) return 0;
  PetscCall(PetscMalloc2(count, &chord.station, count, &moves));
  sort_along_chord(&chord, count, members);
  for (PetscInt k = 1; k < tail; k++) alive = advance(&chord, k, alive, ways, moves[k]);
  for (int w = 0; w < alive; w++) {
    const int behind = ways[w].last[UPPER] > ways[w].last[LOWER] ? LOWER : UPPER;
    const Way way = extend(&chord, extend(&chord, ways[w], behind, tail), !behind, tail);
    const double total = way.turning + turn(&chord, way.before[UPPER], tail, way.before[LOWER]);
    if (total >= *turning) continue;
    *turning = total;
    best = w;
  }
  if (best >= 0) link_sides(&chord, tail, moves, best, links);
  return PetscFree2(chord.station, moves);
}
