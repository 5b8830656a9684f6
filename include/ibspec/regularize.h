/* Regularized solutions of A f = b, for any m x n Mat that has MatMult() and MatMultTranspose().
 *
 * A method is written "NAME" or "NAME:CHOICE", where CHOICE is a number or a rule that picks one.
 * Tikhonov's methods minimize |A f - b|^2 + lambda^2 |D f|^2. Decompositions are kept, so later
 * methods and rules on the same problem cost little.
 *
 * Create a regularizer, make any settings, and then solve as often as you like. A setting after
 * the first solve is refused, but new data are not. "Collective" means over the communicator of A.
 */
#ifndef IBSPEC_REGULARIZE_H
#define IBSPEC_REGULARIZE_H

#include <ibspec/base.h>

typedef struct IbsRegularizer_ *IbsRegularizer;

/* The outcome of a method. Tikhonov's may work on a Krylov projection of A. Until A's own SVD has
 * been made, as IbsRegularizerGetCurve() does, its `gcv` is then the projection's, and too small.
 */
typedef struct {
  PetscReal parameter; /* lambda or a count; NaN if the method has none */
  const char *status;  /* "ok", "at-bound", "flat", "not-converged", "singular", "noisy"
                          or "biased" */
  const char *doubt;   /* for any other status than "ok", the reason in words */
  PetscReal residual;  /* |A f - b| / |b| */
  PetscReal norm;      /* |D f| */
  PetscReal gcv;       /* the function that generalized cross-validation minimizes */
  PetscReal error;     /* max |f - exact| / max |exact|; NaN without an exact solution */
  PetscReal seconds;   /* with those of the shared decompositions that it used */
  PetscReal error2;    /* |f - exact| / |exact|, in the weighted 2-norm; likewise NaN */
} IbsChoice;

/* A method over its whole range, from the most regularized solution to the least. */
typedef struct {
  PetscInt count;                                             /* the length of each array */
  const PetscReal *parameter, *residual, *norm, *gcv, *error; /* as in IbsChoice */
  const PetscReal *curvature; /* of the L-curve; for a count, the distance from its chord */
  const PetscReal *error2;    /* as in IbsChoice */
} IbsCurve;

/* The problem in the basis of A's singular vectors u_j and v_j. F is the filter. Arrays that do
 * not apply hold NaN. */
typedef struct {
  PetscInt count;                   /* the length of each array */
  const PetscReal *sigma;           /* the singular values above round-off, largest first */
  const PetscReal *data;            /* |u_j^T b| */
  const PetscReal *exact;           /* |v_j^T exact| */
  const PetscReal *filter_ratio;    /* (v_j^T F f) / (v_j^T f), for the unregularized f */
  const PetscReal *filter_diagonal; /* v_j^T F v_j */
} IbsPicard;

/* Lists the methods. Not collective.
 *   index        counts from 0
 *   name         receives the method's name, or NULL past the end; the library owns it
 *   description  receives one line about it, likewise */
IBS_EXTERN PetscErrorCode IbsRegularizerGetMethod(PetscInt index, const char **name,
                                                  const char **description);

/* Lists the rules that choose a method's parameter. Not collective.
 *   index        counts from 0
 *   name         receives the rule's name, or NULL past the end; the library owns it
 *   description  receives one line about it, likewise */
IBS_EXTERN PetscErrorCode IbsRegularizerGetAnyRule(PetscInt index, const char **name,
                                                   const char **description);

/* Lists the same rules without "upre", for programs that try each one and take "discrepancy" to be
 * the only one that needs a noise level. Not collective.
 *   index, name, description  as above */
IBS_EXTERN PetscErrorCode IbsRegularizerGetRule(PetscInt index, const char **name,
                                                const char **description);

/* Creates the regularizer of A f = b. Every rank keeps whole vectors of A's sizes. Collective.
 *   A            the m x n matrix, to which a reference is kept
 *   b            the m data, finite and not all zero; they are copied
 *   regularizer  receives the new object */
IBS_EXTERN PetscErrorCode IbsRegularizerCreate(Mat A, Vec b, IbsRegularizer *regularizer);

/* Frees a regularizer and all that it has handed out. Collective.
 *   regularizer  the address of the object, which may be NULL and is NULL afterwards */
IBS_EXTERN PetscErrorCode IbsRegularizerDestroy(IbsRegularizer *regularizer);

/* Gives the exact solution, for errors and the rule "best". Collective.
 *   regularizer  the object
 *   exact        n values, finite and not all zero; they are copied */
IBS_EXTERN PetscErrorCode IbsRegularizerSetExact(IbsRegularizer regularizer, Vec exact);

/* Chooses the norm of the error that the rule "best" minimizes. Collective.
 *   regularizer  the object
 *   norm         NORM_MAX, the default, for IbsChoice's `error`; or NORM_2 for its `error2` */
IBS_EXTERN PetscErrorCode IbsRegularizerSetNorm(IbsRegularizer regularizer, NormType norm);

/* Replaces b, at any time. The decompositions of A are kept, so many draws of the noise cost little
 * more than one. So are the settings, but for IbsRegularizerSetSolver(), whose callback knows only
 * the old b. Collective.
 *   regularizer  the object, which is unchanged if the data are refused
 *   b            the m new data, finite and not all zero; they are copied
 *   level        their noise, as in IbsRegularizerSetNoise() */
IBS_EXTERN PetscErrorCode IbsRegularizerSetData(IbsRegularizer regularizer, Vec b, PetscReal level);

/* Gives the size of the noise, for "discrepancy", "upre" and the status "noisy". Collective.
 *   regularizer  the object
 *   level        |e| / |b| of the noise e in b; 0 if it is unknown */
IBS_EXTERN PetscErrorCode IbsRegularizerSetNoise(IbsRegularizer regularizer, PetscReal level);

/* Uses products with A alone. Tikhonov's rules then work on a Golub-Kahan projection, which grows
 * until it suffices, and methods that need the whole matrix are refused. Collective.
 *   regularizer  the object */
IBS_EXTERN PetscErrorCode IbsRegularizerSetMatrixFree(IbsRegularizer regularizer);

/* Says where rules look for lambda. The L-curve's corner counts only above sigma_min, and a range
 * that leaves it out gives the status "at-bound". Collective.
 *   regularizer  the object
 *   least, most  the ends of the range; two zeros keep sigma_min / 10 and 10 sigma_1
 *   samples      how many values to try, with no refinement; 0 keeps 200 that are then refined */
IBS_EXTERN PetscErrorCode IbsRegularizerSetSearch(IbsRegularizer regularizer, PetscReal least,
                                                  PetscReal most, PetscInt samples);

/* Weighs the norms of f and of the residual: |f|^2 becomes sum w_i f_i^2 / mean w. A must be
 * square. Collective.
 *   regularizer  the object
 *   weights      the n positive w_i, such as those of a quadrature rule; they are copied */
IBS_EXTERN PetscErrorCode IbsRegularizerSetWeights(IbsRegularizer regularizer, Vec weights);

/* Promises that diag(weights) A is symmetric and positive semidefinite. That allows an
 * eigendecomposition in place of the SVD, and Lanczos's projection. Collective.
 *   regularizer  the object, whose A must be square */
IBS_EXTERN PetscErrorCode IbsRegularizerSetPositive(IbsRegularizer regularizer);

/* Replaces the D of a Tikhonov method, which by default is the identity or takes differences of
 * neighbouring entries of f. |D f| is a plain 2-norm, so D holds any weights of its own. "tv" takes
 * its differences from that of order 1, with each row scaled to a largest entry of 1. Collective.
 *   regularizer  the object
 *   order        0 for "tikhonov", which then needs the whole matrix; 1 for "tikhonov1"; or 2 for
 *                "tikhonov2"
 *   D            any Mat with n columns, to which a reference is kept. Attach its whole null space
 *                with MatSetNullSpace(), or else an SVD of D will find it. */
IBS_EXTERN PetscErrorCode IbsRegularizerSetPenalty(IbsRegularizer regularizer, PetscInt order,
                                                   Mat D);

/* Says that f is an image, stored row after row, so that "tv" takes differences both ways.
 * Collective.
 *   regularizer    the object
 *   width, height  in pixels; their product is n */
IBS_EXTERN PetscErrorCode IbsRegularizerSetImage(IbsRegularizer regularizer, PetscInt width,
                                                 PetscInt height);

/* Gives a smoother, which the method "filter" applies to the plain solution. A solution is "noisy"
 * if one pass leaves under a hundredth of it. Collective.
 *   regularizer  the object
 *   filter       an n x n Mat that has MatMult(), to which a reference is kept */
IBS_EXTERN PetscErrorCode IbsRegularizerSetFilter(IbsRegularizer regularizer, Mat filter);

/* The callbacks of the next two functions. They are collective, and are called at most once for
 * each b, when a method first needs their result. Their vectors are laid out as by
 * MatCreateVecs(A). */
typedef PetscErrorCode IbsSolveFunction(void *context, Vec f, PetscBool *singular);
typedef PetscErrorCode IbsDataFunction(void *context, Vec b);
typedef PetscErrorCode IbsDestroyFunction(void *context);

/* Gives the problem's own solver, so that "none" and "filter" need no SVD. Collective.
 *   regularizer  the object
 *   solve        fills f with the plain solution, and sets `singular` if round-off decides it
 *   context      is passed to both callbacks; it stays the caller's if this call is refused
 *   destroy      frees the context when the regularizer is done with it; it may be NULL */
IBS_EXTERN PetscErrorCode IbsRegularizerSetSolver(IbsRegularizer regularizer,
                                                  IbsSolveFunction *solve, void *context,
                                                  IbsDestroyFunction *destroy);

/* Gives the exact data of the solution f = 1, which measure the error of discretization in a square
 * A. They allow the method "corrected", and the rule "auto" then follows it. Collective.
 *   regularizer  the object
 *   compute      fills b with those data
 *   context      is passed to both callbacks; it stays the caller's if this call is refused
 *   destroy      frees the context when the regularizer is done with it; it may be NULL */
IBS_EXTERN PetscErrorCode IbsRegularizerSetUnitData(IbsRegularizer regularizer,
                                                    IbsDataFunction *compute, void *context,
                                                    IbsDestroyFunction *destroy);

/* Refuses a method that is misspelt, does not apply or will not fit in memory or in LAPACK's
 * 32-bit workspace, without solving. Collective.
 *   regularizer  the object
 *   method       "NAME" or "NAME:CHOICE" */
IBS_EXTERN PetscErrorCode IbsRegularizerCheck(IbsRegularizer regularizer, const char method[]);

/* Solves by one method. Collective.
 *   regularizer  the object
 *   method       "NAME" or "NAME:CHOICE"
 *   f            receives the n values of the solution
 *   choice       receives the outcome, which lasts until the next solve. It may be NULL, but a
 *                result is only as good as its status. */
IBS_EXTERN PetscErrorCode IbsRegularizerSolve(IbsRegularizer regularizer, const char method[],
                                              Vec f, const IbsChoice **choice);

/* Picks the method whose L-curve and GCV curve are best to plot: one that has a parameter and takes
 * every rule. Tikhonov's come first, and then the others as IbsRegularizerGetMethod() lists them.
 * Not collective.
 *
 *   count    the number of candidates
 *   methods  each "NAME" or "NAME:CHOICE"; unknown names are passed over
 *   index    receives the place of the pick among them, or -1 if none will do */
IBS_EXTERN PetscErrorCode IbsRegularizerPickCurve(PetscInt count, const char *const methods[],
                                                  PetscInt *index);

/* Samples a method over the range of its parameter. Collective.
 *   regularizer  the object
 *   method       the name of a method that has a parameter
 *   curve        receives the samples, which last until the next call on the regularizer */
IBS_EXTERN PetscErrorCode IbsRegularizerGetCurve(IbsRegularizer regularizer, const char method[],
                                                 const IbsCurve **curve);

/* Expands the problem in A's singular vectors, which needs the whole matrix. Collective.
 *   regularizer  the object
 *   picard       receives the coefficients, which last until the next call on the regularizer */
IBS_EXTERN PetscErrorCode IbsRegularizerGetPicard(IbsRegularizer regularizer,
                                                  const IbsPicard **picard);

#endif
