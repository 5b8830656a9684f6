/* A cell's piece of a triangle is what is left when the planes midway to the other points have cut
 * it. Whatever a plane cuts off is nearer to the point beyond it, so trying that point's cell in
 * its turn finds every piece. A neighbour that is over twice as far as the piece's farthest corner
 * cannot cut it, which ends the search. */
#include "geometry/solid/voronoi.h"

enum { NEIGHBOURS = 14, MOST_CORNERS = 48 };

/* A convex polygon, with its corners measured from the point of its cell. */
typedef struct {
  PetscInt cell, triangle;
  int corners;
  double corner[MOST_CORNERS][3];
} Piece;

PetscErrorCode ibs_voronoi_create(const IbsMesh *mesh, PetscInt count, IbsVoronoi *v) {
  *v = (IbsVoronoi){.mesh = mesh, .count = count};
  PetscCall(PetscMalloc6(count, &v->point, count, &v->cell, (size_t)count * NEIGHBOURS,
                         &v->neighbours, mesh->triangles, &v->hint, count, &v->queue, count,
                         &v->tried_on));
  for (PetscInt t = 0; t < mesh->triangles; t++) v->hint[t] = -1;
  return 0;
}

PetscErrorCode ibs_voronoi_destroy(IbsVoronoi *v) {
  PetscCall(PetscFree(v->overlap));
  return PetscFree6(v->point, v->cell, v->neighbours, v->hint, v->queue, v->tried_on);
}

static void enqueue(IbsVoronoi *v, PetscInt cell, PetscInt triangle) {
  if (v->tried_on[cell] == triangle) return;
  v->tried_on[cell] = triangle;
  v->queue[v->queued++] = cell;
}

/* Cuts off what is nearer to the other point, and tells whether there was any. Of two points at one
 * place, the first has it all. */
static bool cut(IbsVoronoi *v, Piece *piece, PetscInt other) {
  double toward[3], beyond[MOST_CORNERS], kept[MOST_CORNERS][3];
  ibs_subtract(v->point[other], v->point[piece->cell], toward);
  const double squared = ibs_dot(toward, toward);
  const double midway = squared == 0 && other < piece->cell ? -1 : squared / 2;
  bool any = false;
  for (int c = 0; c < piece->corners; c++) {
    beyond[c] = ibs_dot(piece->corner[c], toward) - midway;
    any |= beyond[c] > 1e-12 * squared; /* less is the round-off of an earlier cut */
  }
  if (!any) return false;
  int count = 0;
  for (int c = 0; c < piece->corners && count + 2 <= MOST_CORNERS; c++) {
    const int next = c + 1 < piece->corners ? c + 1 : 0;
    if (beyond[c] <= 0) ibs_copy(piece->corner[c], kept[count++]);
    if ((beyond[c] <= 0) == (beyond[next] <= 0)) continue;
    double side[3];
    ibs_subtract(piece->corner[next], piece->corner[c], side);
    ibs_copy(piece->corner[c], kept[count]);
    ibs_add_scaled(kept[count++], beyond[c] / (beyond[c] - beyond[next]), side);
  }
  piece->corners = count;
  memcpy(piece->corner, kept, (size_t)count * sizeof *kept);
  enqueue(v, other, piece->triangle);
  return true;
}

static double squared_radius(const Piece *piece) {
  double most = 0;
  for (int c = 0; c < piece->corners; c++)
    most = PetscMax(most, ibs_dot(piece->corner[c], piece->corner[c]));
  return most;
}

/* A cell is convex, so the piece is all its own once every corner is. */
static bool cut_at_a_corner(IbsVoronoi *v, Piece *piece) {
  for (int c = 0; c < piece->corners; c++) {
    IbsNeighbour nearest;
    double place[3];
    ibs_copy(v->point[piece->cell], place);
    ibs_add_scaled(place, 1, piece->corner[c]);
    ibs_tree_nearest(&v->tree, place, 1, &nearest);
    if (cut(v, piece, nearest.index)) return true;
  }
  return false;
}

static void find_piece(IbsVoronoi *v, Piece *piece) {
  const IbsNeighbour *neighbours = v->neighbours + (size_t)piece->cell * NEIGHBOURS;
  piece->corners = 3;
  for (int c = 0; c < 3; c++)
    ibs_subtract(ibs_mesh_corner(v->mesh, piece->triangle, c), v->point[piece->cell],
                 piece->corner[c]);
  double secure = 4 * squared_radius(piece);
  for (int k = 0; k < PetscMin(NEIGHBOURS, v->count); k++) {
    if (neighbours[k].squared_distance >= secure) return;
    if (cut(v, piece, neighbours[k].index)) secure = 4 * squared_radius(piece);
  }
  for (int round = 0; round < 4 * MOST_CORNERS && cut_at_a_corner(v, piece);) round++;
}

/* Takes the piece's area from `uncovered`. */
static PetscErrorCode add_piece(IbsVoronoi *v, const Piece *piece, double *uncovered) {
  IbsCell *cell = &v->cell[piece->cell];
  for (int c = 2; c < piece->corners; c++) {
    const double *fan[3] = {piece->corner[0], piece->corner[c - 1], piece->corner[c]};
    double normal[3];
    const double area = ibs_triangle_area(fan[0], fan[1], fan[2], normal);
    cell->area += area;
    *uncovered -= area;
    for (int i = 0; i < 3; i++) ibs_add_scaled(cell->moment, area / 3, fan[i]);
  }
  if (v->overlaps == v->capacity) {
    v->capacity = 2 * v->capacity + (size_t)v->mesh->triangles;
    PetscCall(PetscRealloc(v->capacity * sizeof *v->overlap, &v->overlap));
  }
  v->overlap[v->overlaps++] = (IbsOverlap){.cell = piece->cell, .triangle = piece->triangle};
  return 0;
}

/* Tries the cells of the queue from `first` on, as it grows. A cell with no piece queues none, for
 * beside a long sliver they would lead on and on, away from it. */
static PetscErrorCode try_cells(IbsVoronoi *v, PetscInt first, Piece *piece, double *uncovered) {
  for (PetscInt k = first; k < v->queued; k++) {
    const PetscInt before = v->queued;
    piece->cell = v->queue[k];
    find_piece(v, piece);
    if (piece->corners == 0) {
      while (v->queued > before) v->tried_on[v->queue[--v->queued]] = -1;
      continue;
    }
    v->hint[piece->triangle] = piece->cell;
    PetscCall(add_piece(v, piece, uncovered));
  }
  return 0;
}

static PetscErrorCode share_triangle(IbsVoronoi *v, PetscInt t) {
  double normal[3], uncovered = ibs_mesh_facet(v->mesh, t, normal);
  const double round_off = 1e-9 * uncovered;
  Piece piece;
  if (v->hint[t] < 0) {
    IbsNeighbour nearest;
    ibs_tree_nearest(&v->tree, ibs_mesh_corner(v->mesh, t, 0), 1, &nearest);
    v->hint[t] = nearest.index;
  }
  piece.triangle = t;
  v->queued = 0;
  enqueue(v, v->hint[t], t);
  PetscCall(try_cells(v, 0, &piece, &uncovered));
  /* If some is left, as when the hint has moved away, the cells with no piece have their say. */
  for (PetscInt k = 0; k < v->queued && uncovered > round_off; k++) {
    const PetscInt tried = v->queued;
    piece.cell = v->queue[k];
    find_piece(v, &piece);
    PetscCall(try_cells(v, tried, &piece, &uncovered));
  }
  return 0;
}

PetscErrorCode ibs_voronoi_update(IbsVoronoi *v) {
  PetscCall(ibs_tree_create_packed(v->count, v->point[0], &v->tree));
  for (PetscInt k = 0; k < v->count; k++) {
    ibs_tree_nearest(&v->tree, v->point[k], NEIGHBOURS, v->neighbours + (size_t)k * NEIGHBOURS);
    v->cell[k] = (IbsCell){0};
    v->tried_on[k] = -1;
  }
  v->overlaps = 0;
  for (PetscInt t = 0; t < v->mesh->triangles; t++) PetscCall(share_triangle(v, t));
  return ibs_tree_destroy(&v->tree);
}
