#include "geometry/gauge.h"

/* The stress of a unit gauge at point k, up to a sign that the whole body shares. */
static void unit_gauge(const IbsPoints *p, PetscInt body, PetscInt k, double stress[2]) {
  const PetscInt before = ibs_point_along(p, body, k, -1), after = ibs_point_along(p, body, k, 1);
  stress[0] = (p->y[after] - p->y[before]) / (2 * p->ds[k]);
  stress[1] = (p->x[before] - p->x[after]) / (2 * p->ds[k]);
}

void ibs_gauge_remove_from_body(const IbsPoints *p, PetscInt body, double *fx, double *fy) {
  double unit[2], product = 0, square = 0;
  for (PetscInt k = p->first[body]; k < p->first[body + 1]; k++) {
    unit_gauge(p, body, k, unit);
    product += (fx[k] * unit[0] + fy[k] * unit[1]) * p->ds[k];
    square += (unit[0] * unit[0] + unit[1] * unit[1]) * p->ds[k];
  }
  for (PetscInt k = p->first[body]; k < p->first[body + 1]; k++) {
    unit_gauge(p, body, k, unit);
    fx[k] -= product / square * unit[0];
    fy[k] -= product / square * unit[1];
  }
}

void ibs_gauge_remove(const IbsPoints *points, double *stress) {
  for (PetscInt body = 0; body < points->bodies; body++)
    if (points->closed[body])
      ibs_gauge_remove_from_body(points, body, stress, stress + points->count);
}
