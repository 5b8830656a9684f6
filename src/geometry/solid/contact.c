/* Whether two 3-D bodies meet. They do if a side of a triangle of one passes through a triangle of
 * the other. Halving one set of triangles, and keeping only those of the other that reach into its
 * box, leaves few pairs to test. */
#include "geometry/solid/solid.h"

typedef struct {
  double corner[3][3];
} Facet;

typedef struct {
  PetscInt count;
  Facet *facet;
} Set;

typedef struct {
  double low[3], high[3];
} Box;

static Box box_of(PetscInt count, const Facet facets[]) {
  Box box = {.low = {INFINITY, INFINITY, INFINITY}, .high = {-INFINITY, -INFINITY, -INFINITY}};
  for (PetscInt k = 0; k < count; k++) {
    for (int c = 0; c < 3; c++) {
      for (int axis = 0; axis < 3; axis++) {
        box.low[axis] = PetscMin(box.low[axis], facets[k].corner[c][axis]);
        box.high[axis] = PetscMax(box.high[axis], facets[k].corner[c][axis]);
      }
    }
  }
  return box;
}

/* Brings to the front the facets that reach into the box, and returns them. */
static Set select_within(Set set, const Box *box) {
  Set within = {.facet = set.facet};
  for (PetscInt k = 0; k < set.count; k++) {
    const Facet facet = set.facet[k];
    const Box own = box_of(1, &facet);
    bool reaches = true;
    for (int axis = 0; axis < 3; axis++)
      reaches &= own.low[axis] <= box->high[axis] && own.high[axis] >= box->low[axis];
    if (!reaches) continue;
    set.facet[k] = set.facet[within.count];
    set.facet[within.count++] = facet;
  }
  return within;
}

/* Moller and Trumbore's test, with slack so that a side cannot slip between two facets. */
static bool pierces(const double from[3], const double to[3], const Facet *facet, double where[3]) {
  const double slack = 1e-9;
  double along[3], first[3], second[3], arm[3], p[3], q[3];
  ibs_subtract(to, from, along);
  ibs_subtract(facet->corner[1], facet->corner[0], first);
  ibs_subtract(facet->corner[2], facet->corner[0], second);
  ibs_subtract(from, facet->corner[0], arm);
  ibs_cross(along, second, p);
  ibs_cross(arm, first, q);
  const double volume = ibs_dot(first, p);
  if (fabs(volume) <= slack * ibs_norm(along) * ibs_norm(first) * ibs_norm(second)) return false;
  const double u = ibs_dot(arm, p) / volume, v = ibs_dot(along, q) / volume,
               t = ibs_dot(second, q) / volume;
  ibs_copy(from, where);
  ibs_add_scaled(where, t, along);
  return u >= -slack && v >= -slack && u + v <= 1 + slack && t >= -slack && t <= 1 + slack;
}

static bool facets_meet(const Facet *a, const Facet *b, double where[3]) {
  for (int c = 0; c < 3; c++)
    if (pierces(a->corner[c], a->corner[(c + 1) % 3], b, where) ||
        pierces(b->corner[c], b->corner[(c + 1) % 3], a, where))
      return true;
  return false;
}

/* How many facets go in the first half: those that reach the lower half of the box, if that parts
 * them fairly. */
static PetscInt halve(Set set, Box box) {
  int widest = 0;
  for (int axis = 1; axis < 3; axis++)
    if (box.high[axis] - box.low[axis] > box.high[widest] - box.low[widest]) widest = axis;
  box.high[widest] = (box.low[widest] + box.high[widest]) / 2;
  const PetscInt lower = select_within(set, &box).count;
  return 8 * PetscMin(lower, set.count - lower) >= set.count ? lower : set.count / 2;
}

/* NOLINTNEXTLINE(misc-no-recursion): the depth is a multiple of log(count) */
static bool sets_meet(Set a, Set b, double where[3]) {
  const Box box = box_of(a.count, a.facet);
  b = select_within(b, &box);
  if (a.count == 1 || b.count == 0) {
    for (PetscInt k = 0; k < b.count; k++)
      if (facets_meet(a.facet, &b.facet[k], where)) return true;
    return false;
  }
  const PetscInt lower = halve(a, box);
  return sets_meet((Set){.count = lower, .facet = a.facet}, b, where) ||
         sets_meet((Set){.count = a.count - lower, .facet = a.facet + lower}, b, where);
}

static PetscErrorCode list_facets(IbsBody body, Set *set) {
  const IbsMesh *mesh = &body->solid->mesh;
  set->count = mesh->triangles;
  PetscCall(PetscMalloc1(set->count, &set->facet));
  for (PetscInt t = 0; t < set->count; t++)
    for (int c = 0; c < 3; c++)
      ibs_solid_place(body, ibs_mesh_corner(mesh, t, c), set->facet[t].corner[c]);
  return 0;
}

static bool boxes_overlap(const IbsBodyInfo *a, const IbsBodyInfo *b) {
  return a->box[0] <= b->box[1] && b->box[0] <= a->box[1] && a->box[2] <= b->box[3] &&
         b->box[2] <= a->box[3] && a->z_range[0] <= b->z_range[1] && b->z_range[0] <= a->z_range[1];
}

PetscErrorCode ibs_solids_meet(IbsBody first, IbsBody second, bool *meet, double where[3]) {
  Set a, b;
  *meet = false;
  if (!boxes_overlap(&first->info, &second->info)) return 0;
  PetscCall(list_facets(first, &a));
  PetscCall(list_facets(second, &b));
  *meet = sets_meet(a, b, where);
  PetscCall(PetscFree(a.facet));
  return PetscFree(b.facet);
}
