/* The weights of a ring's points, and E, H and b from them. */
#include "kernel/ring.h"

static double radius_of(const IbsRingPlan *plan) {
  return plan->count * plan->ds / (2 * M_PI);
}

static double *weights_of(const IbsRing *ring, int axis, int point) {
  return ring->weight[axis] + (size_t)point * ring->width;
}

static double sum_of_weights(const IbsRing *ring, int axis, int point) {
  double sum = 0;
  for (int i = 0; i < ring->width; i++) sum += weights_of(ring, axis, point)[i];
  return sum;
}

int ibs_ring_size(const IbsRingPlan *plan, double reach) {
  return 2 * (int)ceil(radius_of(plan) + reach) + 3;
}

double ibs_ring_angle(const IbsRing *ring, int point) {
  return 2 * M_PI * (point + ring->plan.turn) / ring->plan.count;
}

PetscErrorCode ibs_ring_create(const IbsRingPlan *plan, const IbsProfile *profile, IbsRing *ring) {
  const double radius = radius_of(plan), middle = ceil(radius + profile->reach);
  *ring = (IbsRing){.plan = *plan,
                    .size = ibs_ring_size(plan, profile->reach),
                    .width = (int)ceil(2 * profile->reach)};
  for (int axis = 0; axis < 2; axis++) {
    PetscCall(PetscMalloc2(plan->count, &ring->first[axis], plan->count * ring->width,
                           &ring->weight[axis]));
    for (int point = 0; point < plan->count; point++) {
      const double angle = ibs_ring_angle(ring, point);
      const double x = middle + plan->centre[axis] + radius * (axis ? sin(angle) : cos(angle));
      const int first = (int)ceil(x - profile->reach);
      ring->first[axis][point] = first;
      for (int i = 0; i < ring->width; i++)
        weights_of(ring, axis, point)[i] = profile->phi(profile->context, first + i - x);
    }
  }
  return 0;
}

PetscErrorCode ibs_ring_destroy(IbsRing *ring) {
  for (int axis = 0; axis < 2; axis++) PetscCall(PetscFree2(ring->first[axis], ring->weight[axis]));
  return 0;
}

void ibs_ring_spread(const IbsRing *ring, const double *values, double *field) {
  for (int node = 0; node < ring->size * ring->size; node++) field[node] = 0;
  for (int point = 0; point < ring->plan.count; point++) {
    const double *along_x = weights_of(ring, 0, point), *along_y = weights_of(ring, 1, point);
    double *corner = field + ring->first[0][point] * ring->size + ring->first[1][point];
    for (int i = 0; i < ring->width; i++)
      for (int j = 0; j < ring->width; j++)
        corner[i * ring->size + j] += values[point] * ring->plan.ds * along_x[i] * along_y[j];
  }
}

void ibs_ring_interpolate(const IbsRing *ring, const double *field, double *values) {
  for (int point = 0; point < ring->plan.count; point++) {
    const double *along_x = weights_of(ring, 0, point), *along_y = weights_of(ring, 1, point);
    const double *corner = field + ring->first[0][point] * ring->size + ring->first[1][point];
    double sum = 0;
    for (int i = 0; i < ring->width; i++)
      for (int j = 0; j < ring->width; j++)
        sum += along_x[i] * along_y[j] * corner[i * ring->size + j];
    values[point] = sum;
  }
}

/* The model problem has the potential 1 on the body, which is IBS_WALL_DISTANCE in cells. The
 * source gives a part of that, and a constant on the grid gives the rest. The constant matters only
 * to a kernel that does not sum to one. */
double ibs_ring_datum(const IbsRing *ring, int point) {
  const double radius = radius_of(&ring->plan);
  const double constant = IBS_WALL_DISTANCE - radius * log(IBS_WALL_DISTANCE / radius);
  const double sum = sum_of_weights(ring, 0, point) * sum_of_weights(ring, 1, point);
  return IBS_WALL_DISTANCE - constant * sum;
}

void ibs_ring_make_positive(IbsRing *ring) {
  for (int axis = 0; axis < 2; axis++) {
    for (int point = 0; point < ring->plan.count; point++) {
      double *weight = weights_of(ring, axis, point), magnitude = 0;
      const double sum = fabs(sum_of_weights(ring, axis, point));
      for (int i = 0; i < ring->width; i++) magnitude += fabs(weight[i]);
      if (magnitude == 0) continue;
      for (int i = 0; i < ring->width; i++) weight[i] = fabs(weight[i]) * sum / magnitude;
    }
  }
}
