/* The base of an airfoil: the short, blunt end that most published outlines have.
 *
 * A body's points start at its first vertex, and a base that is thinner than a cell gets only one
 * of them. If that one is on a corner, the tail is sampled off its centre, and acts like a flap. */
#include "geometry/body.h"

static const double longest_base = 0.05; /* as a share of the perimeter */

/* The arc length at the middle of the shortest stretch between two sharp corners, if that is short
 * enough to be a base. Otherwise it is 0, where the body starts as it is. Of equal stretches, the
 * one that spans the start wins, so a body that starts at a base stays there. */
static double find_middle(IbsBody body) {
  const PetscInt count = body->info.count;
  const double perimeter = body->arc[count];
  PetscInt last = count - 1;
  while (last > 0 && !ibs_body_is_sharp(body, last)) last--;
  double shortest = longest_base * perimeter, middle = 0, before = body->arc[last] - perimeter;
  for (PetscInt k = 0; k <= last; k++) {
    if (!ibs_body_is_sharp(body, k)) continue;
    const double s = body->arc[k];
    if (s - before < shortest * (1 - 1e-9)) {
      shortest = s - before;
      middle = (before + s) / 2;
    }
    before = s;
  }
  return middle < 0 ? middle + perimeter : middle;
}

PetscErrorCode IbsBodyStartAtBase(IbsBody body) {
  IBS_NOT_NULL(body);
  if (body->solid || body->trace || !body->info.closed) return 0;
  const PetscInt count = body->info.count;
  const double *arc = body->arc, middle = find_middle(body), slack = 1e-12 * arc[count];
  if (middle < slack || middle > arc[count] - slack) return 0;
  PetscInt side = 0;
  while (arc[side + 1] <= middle + slack) side++;
  const double share = (middle - arc[side]) / (arc[side + 1] - arc[side]);
  const PetscInt added = middle - arc[side] > slack; /* unless a vertex is there already */
  double *at[2];
  PetscCall(PetscMalloc2(count + added, &at[0], count + added, &at[1]));
  for (int axis = 0; axis < 2; axis++) {
    const double *own = body->own[axis];
    for (PetscInt k = 0; k < count + added; k++) at[axis][k] = own[(side + k) % count];
    if (added) at[axis][0] += share * (own[side + 1] - own[side]);
  }
  const PetscErrorCode failed = ibs_body_redraw(body, count + added, at[0], at[1]);
  PetscCall(PetscFree2(at[0], at[1]));
  return failed;
}
