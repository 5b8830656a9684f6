/* A k-d tree in an array: the middle point of a range parts the rest across their wider side. */
#include "io/order/neighbours.h"

typedef struct {
  double at[2];
  PetscInt index;
  int axis; /* that this point parts */
} Node;

typedef struct {
  const Node *centre;
  IbsNeighbours *found;
  double distance[IBS_NEIGHBOURS];
} Search;

static int compare_x(const void *a, const void *b) {
  return ibs_compare_reals(&((const Node *)a)->at[0], &((const Node *)b)->at[0]);
}

static int compare_y(const void *a, const void *b) {
  return ibs_compare_reals(&((const Node *)a)->at[1], &((const Node *)b)->at[1]);
}

/* NOLINTNEXTLINE(misc-no-recursion): the depth is log2(count) */
static void build(Node *nodes, PetscInt count) {
  double low[2] = {INFINITY, INFINITY}, high[2] = {-INFINITY, -INFINITY};
  if (count < 2) return;
  for (PetscInt k = 0; k < count; k++) {
    for (int axis = 0; axis < 2; axis++) {
      low[axis] = fmin(low[axis], nodes[k].at[axis]);
      high[axis] = fmax(high[axis], nodes[k].at[axis]);
    }
  }
  const int axis = high[1] - low[1] > high[0] - low[0];
  qsort(nodes, (size_t)count, sizeof *nodes, axis ? compare_y : compare_x);
  nodes[count / 2].axis = axis;
  build(nodes, count / 2);
  build(nodes + count / 2 + 1, count - count / 2 - 1);
}

static void consider(Search *search, const Node *node) {
  const double distance =
      hypot(node->at[0] - search->centre->at[0], node->at[1] - search->centre->at[1]);
  int place = IBS_NEIGHBOURS - 1;
  if (node == search->centre || distance >= search->distance[place]) return;
  for (; place > 0 && distance < search->distance[place - 1]; place--) {
    search->distance[place] = search->distance[place - 1];
    search->found->index[place] = search->found->index[place - 1];
  }
  search->distance[place] = distance;
  search->found->index[place] = node->index;
}

/* NOLINTNEXTLINE(misc-no-recursion): the depth is log2(count) */
static void visit(Search *search, const Node *nodes, PetscInt count) {
  if (count == 0) return;
  const Node *middle = &nodes[count / 2];
  const Node *side[2] = {nodes, middle + 1};
  const PetscInt size[2] = {count / 2, count - count / 2 - 1};
  const double offset = search->centre->at[middle->axis] - middle->at[middle->axis];
  const int near = offset > 0;
  visit(search, side[near], size[near]);
  consider(search, middle);
  if (fabs(offset) < search->distance[IBS_NEIGHBOURS - 1]) visit(search, side[!near], size[!near]);
}

PetscErrorCode ibs_find_neighbours(const IbsPolygon *points, IbsNeighbours lists[]) {
  Node *nodes;
  PetscCall(PetscMalloc1(points->count, &nodes));
  for (PetscInt k = 0; k < points->count; k++)
    nodes[k] = (Node){.at = {points->x[k], points->y[k]}, .index = k};
  build(nodes, points->count);
  for (PetscInt k = 0; k < points->count; k++) {
    Search search = {.centre = &nodes[k], .found = &lists[nodes[k].index]};
    for (int i = 0; i < IBS_NEIGHBOURS; i++) {
      search.distance[i] = INFINITY;
      search.found->index[i] = -1;
    }
    visit(&search, nodes, points->count);
  }
  return PetscFree(nodes);
}
