/* The minimum of a convex function of whole arrays, by one of TAO's Newton methods. */
#ifndef IBS_SRC_REGULARIZE_MINIMIZE_H
#define IBS_SRC_REGULARIZE_MINIMIZE_H

#include "regularize/problem.h"

#include <petsctao.h>

/* A function of the problem's n unknowns. Its hooks are collective, and each receives `context`.
 * TAO has thresholds of its own, so the function and the unknowns should be of order one. */
typedef struct {
  TaoType type;
  const char *prefix; /* of TAO's options */
  void *context;
  PetscErrorCode (*evaluate)(void *context, const double *x, double *value, double *gradient);
  /* Makes the Hessian that of the point x. It is NULL for a quadratic. */
  PetscErrorCode (*linearize)(void *context, const double *x);
  PetscErrorCode (*multiply)(void *context, const double *v, double *product); /* by the Hessian */
  PetscErrorCode (*precondition)(void *context, const double *v, double *result); /* or NULL */
  const double *lower;                                                            /* or NULL */
  /* It has converged once |gradient|, or a whole Newton step over |x|, is this small. */
  double gradient_tolerance, step_tolerance;
  double forcing; /* the share of the residual that conjugate gradients may leave in a step */
  PetscInt most_steps;
} IbsObjective;

/* Moves x from a first guess to the minimum, or as near as it gets. Collective. */
PetscErrorCode ibs_minimize(IbsRegularizer problem, const IbsObjective *objective, double *x,
                            bool *converged);

#endif
