/* The smoothed total variation, J(x) = sum_k sqrt(|g_k|^2 + mu^2), where g = G x holds the forward
 * differences at each place k, and its Hessian G^T W G. Only creating it is collective. */
#ifndef IBS_SRC_REGULARIZE_VARIATION_H
#define IBS_SRC_REGULARIZE_VARIATION_H

#include "regularize/problem.h"

#include <petscpc.h>

typedef struct {
  double mu; /* the caller sets this */
  PetscInt places, components;
  Mat G, W, hessian;
  Vec in, out, differences; /* scratch */
  double *last, *dual;      /* g and w where it was last linearized */
  double last_mu;           /* zero until then */
  PC factors;
  Mat shifted;
} IbsVariation;

/* Destroy it even if this fails. */
PetscErrorCode ibs_variation_create(IbsRegularizer problem, IbsVariation *variation);
PetscErrorCode ibs_variation_destroy(IbsVariation *variation);

/* J(x), and its gradient unless that is NULL. */
PetscErrorCode ibs_variation_evaluate(IbsVariation *variation, const double *x, double *value,
                                      double *gradient);

/* How many level pieces x has, for differences of one component. */
PetscErrorCode ibs_variation_count_pieces(IbsVariation *variation, const double *x,
                                          PetscInt *pieces);

/* Makes the Hessian H that of x, and factors weight H + shift I. */
PetscErrorCode ibs_variation_linearize(IbsVariation *variation, const double *x, double weight,
                                       double shift);

/* product <- product + weight H v, and result <- (weight H + shift I)^-1 v. */
PetscErrorCode ibs_variation_add_product(IbsVariation *variation, double weight, const double *v,
                                         double *product);
PetscErrorCode ibs_variation_divide(IbsVariation *variation, const double *v, double *result);

#endif
