#include "flow/loads/trust.h"

enum { WINDOW = 3 }; /* the points on each side that a mean takes in */

static double distance(const IbsPoints *p, PetscInt k, PetscInt l) {
  return hypot(p->x[l] - p->x[k], p->y[l] - p->y[k]);
}

/* Within `reach` along the body there is no end, no corner, and no turn of 45 degrees. A corner of
 * 30 degrees has a point on it, so its normals turn by 15 degrees at a time. */
static bool is_flat(const IbsPoints *p, PetscInt body, PetscInt k, double reach) {
  const double least_for_a_step = cos(M_PI / 12), least_in_all = cos(M_PI / 4);
  const PetscInt stride = ibs_points_stride(p, reach / 16);
  for (int way = -1; way <= 1; way += 2) {
    double arc = 0;
    for (PetscInt l = k; arc < reach;) {
      const PetscInt next = ibs_point_along(p, body, l, way * stride);
      if (next < 0 || ibs_points_alignment(p, l, next) < least_for_a_step) return false;
      arc += fmax(distance(p, l, next), stride * p->shortest_arc);
      if (arc < reach && ibs_points_alignment(p, k, next) < least_in_all) return false;
      l = next;
    }
  }
  return true;
}

/* No wall lies within `reach`, and within 60 degrees of the normal. */
static bool is_clear(const IbsPoints *p, PetscInt k, double facing, double reach) {
  const PetscInt stride = ibs_points_stride(p, reach / 16);
  for (PetscInt l = 0; l < p->count; l += stride) {
    const double ahead = facing * ((p->x[l] - p->x[k]) * p->nx[k] + (p->y[l] - p->y[k]) * p->ny[k]);
    if (ahead > 0 && ahead < reach && distance(p, k, l) < fmin(reach, 2 * ahead)) return false;
  }
  return true;
}

/* Inside a closed body the pressure has no level. */
static bool is_enclosed(const IbsPoints *p, PetscInt body) {
  for (PetscInt other = 0; other < p->bodies; other++)
    if (ibs_points_enclose(p, other, body)) return true;
  return false;
}

void ibs_trust_shape(const IbsPoints *points, PetscInt body, double facing, double sigma,
                     PetscBool *resolved) {
  const double reach = 4 * sigma;
  const bool enclosed = is_enclosed(points, body);
  for (PetscInt k = points->first[body]; k < points->first[body + 1]; k++)
    resolved[k - points->first[body]] = (PetscBool)(!enclosed && is_flat(points, body, k, reach) &&
                                                    is_clear(points, k, facing, reach));
}

/* The place in the body's arrays that is `steps` from place i, or -1. */
static PetscInt step_from(const IbsPoints *p, PetscInt body, PetscInt i, PetscInt steps) {
  const PetscInt k = ibs_point_along(p, body, p->first[body] + i, steps);
  return k < 0 ? -1 : k - p->first[body];
}

static bool is_open_to(const PetscBool *resolved, PetscInt i) {
  return i >= 0 && (!resolved || resolved[i]);
}

/* `values` less their mean under a triangle, which narrows to keep to resolved points. */
static void subtract_mean(const IbsPoints *p, PetscInt body, const PetscBool *resolved,
                          const double *values, double *rest) {
  for (PetscInt i = 0; i < p->first[body + 1] - p->first[body]; i++) {
    double sum = values[i], weight = 1, box = values[i];
    for (int step = 1; step <= WINDOW && is_open_to(resolved, i); step++) {
      const PetscInt before = step_from(p, body, i, -step), after = step_from(p, body, i, step);
      if (!is_open_to(resolved, before) || !is_open_to(resolved, after)) break;
      box += values[before] + values[after]; /* a triangle is a stack of boxes */
      sum += box;
      weight += 2 * step + 1;
    }
    rest[i] = values[i] - sum / weight;
  }
}

/* Done twice, the subtraction leaves nothing of a cubic. */
PetscErrorCode ibs_trust_roughness(const IbsPoints *points, PetscInt body,
                                   const PetscBool *resolved, const double *values, double *rough) {
  double *once;
  PetscCall(PetscMalloc1(points->first[body + 1] - points->first[body], &once));
  subtract_mean(points, body, resolved, values, once);
  subtract_mean(points, body, resolved, once, rough);
  return PetscFree(once);
}

void ibs_trust_withdraw(const IbsPoints *points, PetscInt body, const double *rough,
                        double tolerance, PetscBool *trusted) {
  enum { NEAR = 2 }; /* which bridges the zeros of a wave */
  for (PetscInt i = 0; i < points->first[body + 1] - points->first[body]; i++) {
    for (int step = -NEAR; step <= NEAR && fabs(rough[i]) > tolerance; step++) {
      const PetscInt near = step_from(points, body, i, step);
      if (near >= 0) trusted[near] = PETSC_FALSE;
    }
  }
}
