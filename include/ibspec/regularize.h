/* Regularized solutions of A f = b, for any Mat that has MatMult() and MatMultTranspose().
 *
 * A method is written "NAME" or "NAME:CHOICE", where CHOICE is a number or a rule that picks one.
 * Tikhonov's methods minimize |A f - b|^2 + lambda^2 |D f|^2. Decompositions are kept, so later
 * methods and rules on the same problem cost little. */
#ifndef IBSPEC_REGULARIZE_H
#define IBSPEC_REGULARIZE_H

#include <ibspec/base.h>

typedef struct IbsRegularizer_ *IbsRegularizer;

/* The outcome of a method. */
typedef struct {
  PetscReal parameter; /* lambda or a count; NaN if the method has none */
  const char *status;  /* "ok", "at-bound", "flat", "not-converged", "singular" or "noisy" */
  const char *doubt;   /* for any other status than "ok", the reason in words */
  PetscReal residual;  /* |A f - b| / |b| */
  PetscReal norm;      /* |D f| */
  PetscReal gcv;       /* the function that generalized cross-validation minimizes */
  PetscReal error;     /* max |f - exact| / max |exact|; NaN without an exact solution */
  PetscReal seconds;   /* with those of the shared decompositions that it used */
} IbsChoice;

/* A method over its whole range, from the most regularized solution to the least. */
typedef struct {
  PetscInt count;
  const PetscReal *parameter, *residual, *norm, *gcv, *error; /* as in IbsChoice */
  const PetscReal *curvature;                                 /* of the L-curve */
} IbsCurve;

/* The problem in the basis of A's singular vectors. Arrays that do not apply hold NaN. */
typedef struct {
  PetscInt count;
  const PetscReal *sigma;
  const PetscReal *data;            /* |u_j^T b| */
  const PetscReal *exact;           /* |v_j^T exact| */
  const PetscReal *filter_ratio;    /* (v_j^T E~ H f) / (v_j^T f), for the unregularized f */
  const PetscReal *filter_diagonal; /* v_j^T E~ H v_j */
} IbsPicard;

/* The name and description of the index-th method or rule; NULL past the end. */
IBS_EXTERN PetscErrorCode IbsRegularizerGetMethod(PetscInt index, const char **name,
                                                  const char **description);
IBS_EXTERN PetscErrorCode IbsRegularizerGetRule(PetscInt index, const char **name,
                                                const char **description);

/* Copies b. Every rank keeps whole vectors of A's sizes. */
IBS_EXTERN PetscErrorCode IbsRegularizerCreate(Mat A, Vec b, IbsRegularizer *regularizer);
IBS_EXTERN PetscErrorCode IbsRegularizerDestroy(IbsRegularizer *regularizer);

/* The settings must come before the first solve. */

/* For errors, and the rule "best". */
IBS_EXTERN PetscErrorCode IbsRegularizerSetExact(IbsRegularizer regularizer, Vec exact);

/* |e| / |b| of the noise e in b, for the rule "discrepancy" and the status "noisy". */
IBS_EXTERN PetscErrorCode IbsRegularizerSetNoise(IbsRegularizer regularizer, PetscReal level);

/* Use products with A alone. Rules then work on a Golub-Kahan projection, grown until it suffices.
 */
IBS_EXTERN PetscErrorCode IbsRegularizerSetMatrixFree(IbsRegularizer regularizer);

/* Where rules look for lambda. A zero keeps the default: from sigma_min / 10 to 10 sigma_1, at 200
 * values that are then refined. A given count of `samples` is not refined. The L-curve's corner
 * counts only above sigma_min, and a range that leaves it out gives the status "at-bound". */
IBS_EXTERN PetscErrorCode IbsRegularizerSetSearch(IbsRegularizer regularizer, PetscReal least,
                                                  PetscReal most, PetscInt samples);

/* Refuses a method that is misspelt, does not apply or will not fit in memory or in LAPACK's
 * 32-bit workspace, without solving. */
IBS_EXTERN PetscErrorCode IbsRegularizerCheck(IbsRegularizer regularizer, const char method[]);

/* `choice` lasts until the next solve. It may be NULL, but a result is only as good as its status.
 */
IBS_EXTERN PetscErrorCode IbsRegularizerSolve(IbsRegularizer regularizer, const char method[],
                                              Vec f, const IbsChoice **choice);

/* The results of these two last until the next call on `regularizer`. */
IBS_EXTERN PetscErrorCode IbsRegularizerGetCurve(IbsRegularizer regularizer, const char method[],
                                                 const IbsCurve **curve);
IBS_EXTERN PetscErrorCode IbsRegularizerGetPicard(IbsRegularizer regularizer,
                                                  const IbsPicard **picard);

#endif
