/* A least-squares problem in standard form, where the penalty is the identity, made diagonal by its
 * SVD. A method with the filter factors phi_j has the solution and the residual
 *
 *   x = x0 + sum phi_j (beta_j / sigma_j) X_j,    b - A x = r0 + sum (1 - phi_j) beta_j U_j. */
#ifndef IBS_SRC_REGULARIZE_STANDARD_FORM_H
#define IBS_SRC_REGULARIZE_STANDARD_FORM_H

#include "linalg/array.h"
#include "linalg/product.h"

typedef struct {
  /* These depend on the matrix and the penalty alone. */
  PetscInt count; /* of the sigma_j above round-off; the arrays may hold more */
  PetscInt rank;  /* of those that a plain solve can trust */
  PetscInt fixed; /* the degrees of freedom that the penalty does not see */
  double *sigma;  /* largest first */
  Mat U, X;       /* with m and n rows; X holds the right singular vectors if there is no penalty */
  Mat fixed_U, fixed_X;  /* with `fixed` columns, such that x0 = fixed_X fixed_U^T b */
  double *ritz_residual; /* of each X_j, if this is a projection; else NULL */
  /* These depend on b too. */
  double *beta; /* U_j^T b */
  double *x0;   /* the part of x that the penalty does not see */
  double *r0;   /* the part of b that no x can fit */
} IbsStandardForm;

/* The sigma_j / sigma_1 of an m x n matrix that is only round-off, as LAPACK and NumPy have it. */
double ibs_roundoff(PetscInt m, PetscInt n);

/* The form of a dense matrix with no penalty. *matrix is consumed. Collective, as is the next. */
PetscErrorCode ibs_standard_form_create(Mat *matrix, const double *b, IbsStandardForm *form);

/* The same for a symmetric positive semidefinite matrix, at a third of the cost. */
PetscErrorCode ibs_standard_form_create_positive(Mat *matrix, const double *b,
                                                 IbsStandardForm *form);

/* Fills beta, x0 and r0 for the data b. The form must not be a projection's. Collective. */
PetscErrorCode ibs_standard_form_expand(IbsStandardForm *form, const double *b);

PetscErrorCode ibs_standard_form_destroy(IbsStandardForm *form);

#endif
