/* Points and directions in space. */
#ifndef STUDIES_TRIPLE_H
#define STUDIES_TRIPLE_H

#include "study.h"

typedef struct {
  double x, y, z;
} Triple;

/* Entry k of three arrays. */
static inline Triple triple_at(const double *const xyz[3], PetscInt k) {
  return (Triple){xyz[0][k], xyz[1][k], xyz[2][k]};
}

/* a + t b. */
static inline Triple step_from(Triple a, double t, Triple b) {
  return (Triple){a.x + t * b.x, a.y + t * b.y, a.z + t * b.z};
}

static inline Triple minus(Triple a, Triple b) {
  return step_from(a, -1, b);
}

/* The point at the fraction t of the way from a to b. */
static inline Triple between(Triple a, Triple b, double t) {
  return step_from(a, t, minus(b, a));
}

static inline double dot(Triple a, Triple b) {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline Triple cross(Triple a, Triple b) {
  return (Triple){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline double length_of(Triple a) {
  return sqrt(dot(a, a));
}

/* A triple with no direction is given that of z. */
static inline Triple unit(Triple a) {
  const double length = length_of(a);
  if (!(length > 0 && isfinite(length))) return (Triple){.z = 1};
  return (Triple){a.x / length, a.y / length, a.z / length};
}

#endif
