/* The exact source, which the user gives as a formula. */
#include "poisson/layer.h"

/* A surface has no arc length, and theta might mean either of two angles there. */
PetscErrorCode ibs_source_create(MPI_Comm comm, PetscInt dimension, const char *formula,
                                 IbsExpression **source) {
  static const char *const on_curves[] = {"x", "y", "s", "theta", NULL};
  static const char *const on_surfaces[] = {"x", "y", "z", NULL};
  return ibs_expression_create(comm, formula, dimension == 3 ? on_surfaces : on_curves, source);
}

PetscErrorCode ibs_source_at(IbsExpression *source, IbsBody body, double s, double *f) {
  double point[2], normal[2];
  ibs_body_locate(body, s, point, normal);
  double theta = atan2(point[1] - body->info.origin[1], point[0] - body->info.origin[0]);
  if (theta < 0) theta += 2 * M_PI;
  *f = ibs_expression_evaluate(source, (const double[]){point[0], point[1], s, theta});
  /* A NaN is printed as NAN, since the one at hand may have a sign that printf() would show. */
  IBS_REQUIRE(fabs(*f) < 1e100, body->comm,
              "the source is %g at x = %g, y = %g; it must be finite all over the body",
              isnan(*f) ? NAN : *f, point[0], point[1]);
  return 0;
}

PetscErrorCode ibs_source_in_space(IbsExpression *source, IbsBody body, const double point[3],
                                   double *f) {
  *f = ibs_expression_evaluate(source, point);
  IBS_REQUIRE(fabs(*f) < 1e100, body->comm,
              "the source is %g at x = %g, y = %g, z = %g; it must be finite all over the body",
              isnan(*f) ? NAN : *f, point[0], point[1], point[2]);
  return 0;
}
