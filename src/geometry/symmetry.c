/* Mirror symmetry about a line along x. It is judged on the outlines and not on the sampled points,
 * which can start anywhere on a symmetric body. */
#include "geometry/body.h"

/* Places tried along each outline, enough that a feature 1 % of the chord long gets four. */
enum { PROBES = 512 };

/* How far, as a share of a body's size, its image may lie from an outline. That admits coordinates
 * of four decimals and a circle of a hundred sides, but not a wing at a twentieth of a degree. */
static const double tolerance = 4e-4;

static double distance_to_side(const IbsBodyInfo *body, PetscInt side, const double point[2]) {
  const PetscInt next = (side + 1) % body->count;
  const double along[2] = {body->x[next] - body->x[side], body->y[next] - body->y[side]};
  const double to_point[2] = {point[0] - body->x[side], point[1] - body->y[side]};
  const double share = (to_point[0] * along[0] + to_point[1] * along[1]) /
                       (along[0] * along[0] + along[1] * along[1]);
  const double t = PetscClipInterval(share, 0, 1);
  const double gap[2] = {to_point[0] - t * along[0], to_point[1] - t * along[1]};
  return sqrt(gap[0] * gap[0] + gap[1] * gap[1]);
}

static bool passes_near(IbsBody body, const double point[2], double distance) {
  const double *box = body->info.box;
  if (point[0] < box[0] - distance || point[0] > box[1] + distance ||
      point[1] < box[2] - distance || point[1] > box[3] + distance)
    return false;
  for (PetscInt side = 0; side < body->sides; side++)
    if (distance_to_side(&body->info, side, point) <= distance) return true;
  return false;
}

static bool any_passes_near(PetscInt count, const IbsBody bodies[], const double point[2],
                            double distance) {
  for (PetscInt b = 0; b < count; b++)
    if (passes_near(bodies[b], point, distance)) return true;
  return false;
}

bool ibs_bodies_are_symmetric(PetscInt count, const IbsBody bodies[]) {
  double box[4];
  ibs_bodies_box(count, bodies, box);
  const double axis = (box[2] + box[3]) / 2;
  for (PetscInt b = 0; b < count; b++) {
    const double distance = tolerance * ibs_bodies_size(1, &bodies[b]);
    for (int probe = 0; probe <= PROBES; probe++) {
      double point[2], normal[2];
      ibs_body_locate(bodies[b], bodies[b]->info.perimeter * probe / PROBES, point, normal);
      const double image[2] = {point[0], 2 * axis - point[1]};
      if (!any_passes_near(count, bodies, image, distance)) return false;
    }
  }
  return true;
}
