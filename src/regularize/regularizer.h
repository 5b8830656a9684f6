/* A regularizer, from the inside.
 *
 * Everything works on whole arrays, in the coordinates x = f sqrt(ds / mean ds). There plain norms
 * are those weighted by ds, and an immersed boundary operator is symmetric.
 *
 * Ranks may round differently (see base/share.h). So all that a regularizer keeps, and all that
 * steers it, is the first rank's: forms, Krylov bases, sampled scores, picks and solutions. */
#ifndef IBS_SRC_REGULARIZER_H
#define IBS_SRC_REGULARIZER_H

#include "linalg/dense.h"

#include <ibspec/body.h>
#include <ibspec/regularize.h>

/* The relative error at which a matrix-free plain solution counts as converged. */
#define IBS_PLAIN_TOLERANCE 1e-6

/* Any but the first, which is zero, is a doubt about a result. */
typedef enum {
  IBS_OK,
  IBS_AT_BOUND,
  IBS_SECOND_BEST,
  IBS_OUT_OF_RANGE,
  IBS_FLAT,
  IBS_NOT_CONVERGED,
  IBS_SINGULAR,
  IBS_NOISY
} IbsStatus;

/* A problem made diagonal. With filter factors phi_j,
 *
 *   x = x0 + sum phi_j (beta_j / sigma_j) X_j,    b - A x = r0 + sum (1 - phi_j) beta_j U_j. */
typedef struct {
  PetscInt count; /* of sigma above round-off */
  PetscInt rank;  /* of those that a plain solve can trust */
  PetscInt fixed; /* degrees of freedom in x0 */
  double *sigma, *beta, *U, *X, *x0, *r0;
  double *leak; /* for a projection, what each X_j loses out of the subspace; else NULL */
} IbsForm;

/* Orthonormal bases with A V = U B, for a bidiagonal B; or Lanczos's A V = V T, kept in U. */
typedef struct {
  PetscInt steps, capacity;
  bool exhausted; /* the subspace is invariant, so the projection is exact */
  double *U, *V, *alpha, *beta, *work;
  IbsForm form; /* of the first `form_steps` */
  PetscInt form_steps;
} IbsKrylov;

typedef enum { IBS_GOLUB_KAHAN, IBS_LANCZOS } IbsProcess;

/* The work that methods share, and that each is charged for. */
typedef enum {
  IBS_COST_DENSE,
  IBS_COST_PLAIN,
  IBS_COST_CORRECTED,
  IBS_COST_KRYLOV,                     /* and one more, by IbsProcess */
  IBS_COST_FORM = IBS_COST_KRYLOV + 2, /* and two more, by the order of the penalty */
  IBS_COSTS = IBS_COST_FORM + 3
} IbsCost;

/* What an immersed boundary problem adds. Any hook may be NULL. */
typedef struct {
  const IbsPoints *points; /* unknowns are `components` runs of these, one after another */
  PetscInt components;
  Mat filter;
  bool symmetric; /* and positive, in the weighted coordinates */
  void *context;
  PetscErrorCode (*solve)(void *context, Vec f, bool *singular);
  PetscErrorCode (*unit_data)(void *context, Vec b); /* the b whose exact solution is 1 */
  PetscErrorCode (*release)(void *context);
} IbsImmersed;

/* Where lambda is sampled. Zeros keep the defaults. */
typedef struct {
  double least, most;
  PetscInt samples;
} IbsSearch;

typedef struct {
  void *pointer;
  IbsDestroyFunction *destroy;
} IbsContext;

enum { IBS_PENALTIES = 3 };

struct IbsRegularizer_ {
  MPI_Comm comm;
  Mat A;
  Vec left, right;
  PetscInt m, n;
  double *b, b_norm;
  double *root; /* x = root f, and likewise b if A is square */
  double *exact;
  double noise;
  IbsSearch search;
  bool matrix_free, begun;
  bool weighted, positive;
  Mat penalty[IBS_PENALTIES], filter;
  Vec unfiltered, filtered;
  IbsSolveFunction *solve;
  IbsDataFunction *unit_data;
  IbsContext solve_context, unit_data_context;
  /* These wait for their first use. */
  double *dense, *plain, *corrected;
  double *target; /* the corrected solution, smoothed */
  IbsStatus plain_status, corrected_status;
  bool probed, singular; /* whether A has been probed by products, and what that found */
  IbsForm forms[3];
  IbsKrylov krylov[2];
  double spent[IBS_COSTS];
  unsigned used;
  /* The results on loan. */
  IbsChoice choice;
  IbsCurve curve;
  IbsPicard picard;
  double *loan;
};

/* Takes over the filter and the context. */
PetscErrorCode ibs_regularizer_immerse(IbsRegularizer regularizer, const IbsImmersed *immersed);

PetscErrorCode ibs_context_release(IbsContext *context);
PetscErrorCode ibs_problem_measure_data(IbsRegularizer regularizer);
PetscErrorCode ibs_problem_copy_vector(IbsRegularizer regularizer, Vec vector, PetscInt size,
                                       const char *name, double **values);

/* The sigma_j / sigma_1 that is only round-off, by LAPACK's and NumPy's convention. */
double ibs_regularizer_roundoff(IbsRegularizer regularizer);

/* A flow's problem has no noise level, and no matrix-free route to recommend. */
bool ibs_regularizer_is_flow(IbsRegularizer regularizer);

/* What to do when the dense route is too large. */
const char *ibs_regularizer_size_remedy(IbsRegularizer regularizer);

/* out = A in or A^T in, by the dense copy if there is one. */
PetscErrorCode ibs_regularizer_apply(IbsRegularizer regularizer, bool transposed, const double *in,
                                     double *out);

/* Between a Vec of f and an array of x. */
PetscErrorCode ibs_regularizer_take(IbsRegularizer regularizer, Vec f, double *x);
PetscErrorCode ibs_regularizer_give(IbsRegularizer regularizer, const double *x, Vec f);

/* x <- E~ H x */
PetscErrorCode ibs_regularizer_filter(IbsRegularizer regularizer, double *x);

/* Charges the present method for shared work; `began` is when, if it was done just now, or 0. */
void ibs_regularizer_charge(IbsRegularizer regularizer, IbsCost cost, double began);

/* Each makes the member of that name exist. The dense copy is skipped if matrix-free. */
PetscErrorCode ibs_need_dense(IbsRegularizer regularizer);
PetscErrorCode ibs_need_plain(IbsRegularizer regularizer);
PetscErrorCode ibs_need_corrected(IbsRegularizer regularizer);
PetscErrorCode ibs_need_form(IbsRegularizer regularizer, int order);

/* Refuses the form of this order, in the name of `job`, if LAPACK cannot make it. */
PetscErrorCode ibs_form_require_workspace(IbsRegularizer regularizer, int order, const char *job);

/* The form of an m x n array, which is freed. X has n rows, and x0 is zero. Not collective. */
PetscErrorCode ibs_form_from_matrix(PetscInt m, PetscInt n, double **matrix, const double *b,
                                    IbsForm *form);

/* Gives the first rank's form of an m x n problem to the other ranks, whose own must be empty. */
PetscErrorCode ibs_form_share(MPI_Comm comm, PetscInt m, PetscInt n, IbsForm *form);

/* The form for a penalty on the first or second derivative. Only the first rank gets it. */
PetscErrorCode ibs_form_with_penalty(IbsRegularizer regularizer, int order, IbsForm *form);
PetscErrorCode ibs_form_destroy(IbsForm *form);

/* Grows a Krylov basis to `steps`, or as far as it goes. */
PetscErrorCode ibs_krylov_grow(IbsRegularizer regularizer, IbsProcess process, PetscInt steps);

/* Grows it, and makes the form of the problem projected on its first `steps`. */
PetscErrorCode ibs_krylov_project(IbsRegularizer regularizer, IbsProcess process, PetscInt steps);

/* A bound on the projection's error in the Tikhonov solution, relative to that solution. */
double ibs_krylov_error(const IbsKrylov *krylov, IbsProcess process, double lambda);

/* The least-squares solution in the first `steps` Golub-Kahan vectors, and its residual. */
PetscErrorCode ibs_krylov_iterate(IbsRegularizer regularizer, PetscInt steps, double *x, double *r);

/* The largest and smallest singular values of the problem projected on those vectors. */
PetscErrorCode ibs_krylov_extremes(IbsRegularizer regularizer, PetscInt steps, double *largest,
                                   double *smallest);
PetscInt ibs_krylov_limit(IbsRegularizer regularizer);
PetscErrorCode ibs_krylov_destroy(IbsKrylov *krylov);

#endif
