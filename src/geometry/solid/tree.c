#include "geometry/solid/tree.h"

#include "geometry/solid/vector.h"

static int widest_axis(PetscInt count, const IbsTreeNode nodes[]) {
  double low[3], high[3];
  int widest = 0;
  ibs_copy(nodes[0].point, low);
  ibs_copy(nodes[0].point, high);
  for (PetscInt k = 1; k < count; k++) {
    for (int axis = 0; axis < 3; axis++) {
      low[axis] = PetscMin(low[axis], nodes[k].point[axis]);
      high[axis] = PetscMax(high[axis], nodes[k].point[axis]);
    }
  }
  for (int axis = 1; axis < 3; axis++)
    if (high[axis] - low[axis] > high[widest] - low[widest]) widest = axis;
  return widest;
}

/* Hoare's selection: the nodes before the middle one lie short of it, and the rest beyond. */
static void part_at_middle(PetscInt count, IbsTreeNode nodes[], int axis) {
  const PetscInt middle = count / 2;
  for (PetscInt first = 0, last = count - 1; first < last;) {
    const double pivot = nodes[middle].point[axis];
    PetscInt i = first, j = last;
    while (i <= j) {
      while (nodes[i].point[axis] < pivot) i++;
      while (nodes[j].point[axis] > pivot) j--;
      if (i > j) break;
      const IbsTreeNode held = nodes[i];
      nodes[i++] = nodes[j];
      nodes[j--] = held;
    }
    if (j < middle) first = i;
    if (middle < i) last = j;
  }
}

/* NOLINTNEXTLINE(misc-no-recursion): the depth is log2(count) */
static void build(PetscInt count, IbsTreeNode nodes[]) {
  if (count < 2) return;
  const PetscInt middle = count / 2;
  const int axis = widest_axis(count, nodes);
  part_at_middle(count, nodes, axis);
  nodes[middle].axis = axis;
  build(middle, nodes);
  build(count - middle - 1, nodes + middle + 1);
}

PetscErrorCode ibs_tree_create(PetscInt count, const double *const position[3], size_t stride,
                               IbsTree *tree) {
  tree->count = count;
  PetscCall(PetscCalloc1(count, &tree->nodes));
  for (PetscInt k = 0; k < count; k++) {
    tree->nodes[k].index = k;
    for (int axis = 0; axis < 3; axis++) tree->nodes[k].point[axis] = position[axis][k * stride];
  }
  build(count, tree->nodes);
  return 0;
}

PetscErrorCode ibs_tree_destroy(IbsTree *tree) {
  return PetscFree(tree->nodes);
}

typedef struct {
  const double *point;
  int wanted, found;
  IbsNeighbour *nearest;
} Search;

static bool is_near_enough(const Search *search, double squared_distance) {
  return search->found < search->wanted ||
         squared_distance < search->nearest[search->found - 1].squared_distance;
}

static void offer(Search *search, const IbsTreeNode *node) {
  const double squared = ibs_squared_distance(node->point, search->point);
  if (!is_near_enough(search, squared)) return;
  int place = search->found < search->wanted ? search->found++ : search->found - 1;
  for (; place > 0 && search->nearest[place - 1].squared_distance > squared; place--)
    search->nearest[place] = search->nearest[place - 1];
  search->nearest[place] = (IbsNeighbour){.index = node->index, .squared_distance = squared};
}

/* NOLINTNEXTLINE(misc-no-recursion): the depth is log2(count) */
static void visit(Search *search, PetscInt count, const IbsTreeNode nodes[]) {
  if (count == 0) return;
  const PetscInt middle = count / 2, counts[2] = {middle, count - middle - 1};
  const IbsTreeNode *root = nodes + middle, *halves[2] = {nodes, root + 1};
  const double beyond = search->point[root->axis] - root->point[root->axis];
  const int side = beyond > 0;
  visit(search, counts[side], halves[side]);
  if (!is_near_enough(search, beyond * beyond)) return;
  offer(search, root);
  visit(search, counts[!side], halves[!side]);
}

int ibs_tree_nearest(const IbsTree *tree, const double point[3], int wanted,
                     IbsNeighbour nearest[]) {
  Search search = {.point = point, .wanted = wanted, .nearest = nearest};
  visit(&search, tree->count, tree->nodes);
  return search.found;
}
