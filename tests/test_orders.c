/* Orders of convergence, fitted to errors whose slope is known. */
#include "check.h"

/* In powers of two, the points are (0, 0), (-1, -1) and (-3, -6). Their covariance over the
 * variance of the first is 29/14, where the slope between the ends is 2. */
TEST(the_order_is_the_least_squares_slope) {
  const double h[] = {1, 0.5, 0.125}, error[] = {1, 0.5, 1.0 / 64};
  double order;
  OK(IbsFitOrder(LENGTH(h), h, error, &order));
  NEAR("order", order, 29.0 / 14, 1e-14);
}

TEST(an_error_without_a_logarithm_is_left_out) {
  const double unusable[] = {0, -1, NAN, INFINITY}, h[] = {0.4, 0.2, 0.1, 0.05};
  for (int i = 0; i < LENGTH(unusable); i++) {
    const double error[] = {0.16, unusable[i], 0.01, 0.0025};
    double order;
    OK(IbsFitOrder(LENGTH(h), h, error, &order));
    NEAR("order", order, 2, 1e-14);
  }
}

TEST(one_spacing_gives_no_order) {
  const double h[] = {0.1, 0.1, 0.05}, error[] = {0.3, 0.2, 0};
  double order;
  OK(IbsFitOrder(LENGTH(h), h, error, &order));
  assert_true(isnan(order));
}

MAIN(T(the_order_is_the_least_squares_slope), T(an_error_without_a_logarithm_is_left_out),
     T(one_spacing_gives_no_order))
