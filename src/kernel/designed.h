/* The form of a designed kernel, and the family of the stored ones. */
#ifndef IBS_SRC_DESIGNED_H
#define IBS_SRC_DESIGNED_H

#include "kernel/kernel.h"

enum { IBS_NARROWEST_DESIGN = 3, IBS_WIDEST_DESIGN = 6, IBS_MOST_COEFFICIENTS = 34 };

/* A quadratic spline, as IbsDesignInfo describes it. */
typedef struct {
  int width, pieces;
  double a[IBS_MOST_COEFFICIENTS];
} IbsSpline;

/* Its value at any r. */
double ibs_spline_value(const IbsSpline *spline, double r);

/* For the row of "designed:W" in the table of families. */
double ibs_designed(const IbsShape *shape, double r);
void ibs_designed_configure(IbsShape *shape);

#endif
