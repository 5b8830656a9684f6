/* Vectors of three numbers. */
#ifndef IBS_SRC_SOLID_VECTOR_H
#define IBS_SRC_SOLID_VECTOR_H

#include <math.h>

static inline double ibs_dot(const double a[3], const double b[3]) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static inline double ibs_norm(const double a[3]) {
  return sqrt(ibs_dot(a, a));
}

static inline void ibs_copy(const double from[3], double to[3]) {
  for (int axis = 0; axis < 3; axis++) to[axis] = from[axis];
}

static inline void ibs_subtract(const double a[3], const double b[3], double difference[3]) {
  for (int axis = 0; axis < 3; axis++) difference[axis] = a[axis] - b[axis];
}

static inline void ibs_add_scaled(double sum[3], double factor, const double a[3]) {
  for (int axis = 0; axis < 3; axis++) sum[axis] += factor * a[axis];
}

static inline double ibs_squared_distance(const double a[3], const double b[3]) {
  double difference[3];
  ibs_subtract(a, b, difference);
  return ibs_dot(difference, difference);
}

static inline void ibs_cross(const double a[3], const double b[3], double product[3]) {
  product[0] = a[1] * b[2] - a[2] * b[1];
  product[1] = a[2] * b[0] - a[0] * b[2];
  product[2] = a[0] * b[1] - a[1] * b[0];
}

/* Makes a vector's length 1, unless it is 0, and returns what it was. */
static inline double ibs_normalize(double a[3]) {
  const double length = ibs_norm(a);
  for (int axis = 0; axis < 3 && length > 0; axis++) a[axis] /= length;
  return length;
}

/* Two unit vectors that make a right-handed frame with a unit normal. */
static inline void ibs_tangents(const double normal[3], double tangent[2][3]) {
  const double askew[3] = {fabs(normal[0]) < 0.5, fabs(normal[0]) >= 0.5, 0};
  ibs_cross(askew, normal, tangent[0]);
  ibs_normalize(tangent[0]);
  ibs_cross(normal, tangent[0], tangent[1]);
}

/* Returns the area of a triangle, and gives its unit normal. */
static inline double ibs_triangle_area(const double a[3], const double b[3], const double c[3],
                                       double normal[3]) {
  double ab[3], ac[3];
  ibs_subtract(b, a, ab);
  ibs_subtract(c, a, ac);
  ibs_cross(ab, ac, normal);
  return ibs_normalize(normal) / 2;
}

#endif
