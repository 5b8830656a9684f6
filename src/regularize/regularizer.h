/* A regularizer, from the inside.
 *
 * Everything works on whole arrays, in the coordinates x = f sqrt(ds / mean ds). There plain norms
 * are those weighted by ds, and an immersed boundary operator is symmetric. */
#ifndef IBS_SRC_REGULARIZER_H
#define IBS_SRC_REGULARIZER_H

#include "base/dense.h"

#include <ibspec/body.h>
#include <ibspec/regularize.h>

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
  double *U, *V, *alpha, *beta;
  IbsForm form; /* of the first `form_steps` */
  PetscInt form_steps;
} IbsKrylov;

typedef enum { IBS_GOLUB_KAHAN, IBS_LANCZOS } IbsProcess;

/* What is known of one solution. Each rule minimizes one of these. */
typedef enum {
  IBS_PARAMETER,
  IBS_RESIDUAL,
  IBS_NORM,
  IBS_GCV,
  IBS_ERROR,
  IBS_CURVATURE,
  IBS_BLUNTNESS, /* minus the curvature */
  IBS_CHANGE,
  IBS_COLOUR,
  IBS_DISCREPANCY,
  IBS_DISTANCE, /* from the corrected solution */
  IBS_SCORES
} IbsScore;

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

typedef struct IbsMethod IbsMethod;

/* One method at work. Its solve() leaves the solution and residual in x and r. */
typedef struct {
  IbsRegularizer regularizer;
  const IbsMethod *method;
  const IbsForm *form;
  double *x, *r;
  PetscInt reached; /* the count that x belongs to, for methods that step */
  bool skip_residual;
  const char *status; /* if the method itself has doubts */
  /* The method's curve, once sampled: column c of sample i is scores[c samples + i]. */
  PetscInt samples;
  double *scores;
} IbsTrial;

struct IbsMethod {
  const char *name, *description;
  enum { IBS_NO_PARAMETER, IBS_LAMBDA, IBS_TERMS, IBS_PASSES } parameter;
  int order; /* of the derivative in the penalty */
  bool needs_matrix, needs_filter, needs_unit_data;
  /* Sets `most`, the largest count that a rule may try. */
  PetscErrorCode (*prepare)(IbsTrial *trial, PetscInt *most);
  /* Fills those of `scores` that it knows better than x and r tell. */
  PetscErrorCode (*solve)(IbsTrial *trial, double parameter, double scores[IBS_SCORES]);
};

typedef struct {
  const char *name, *description;
  IbsScore score;
} IbsRule;

extern const IbsMethod ibs_methods[]; /* ends with a NULL name */

struct IbsRegularizer_ {
  MPI_Comm comm;
  Mat A;
  Vec left, right;
  PetscInt m, n;
  double *b, b_norm;
  double *root; /* x = root f, and likewise b if A is square */
  double *exact;
  double noise, least, most;
  PetscInt samples;
  bool matrix_free, begun;
  IbsImmersed immersed;
  /* These wait for their first use. */
  double *dense, *plain, *corrected;
  double *target; /* the corrected solution, smoothed */
  const char *plain_status, *corrected_status;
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

/* The form of an m x n array, which is freed. X has n rows, and x0 is zero. */
PetscErrorCode ibs_form_from_matrix(PetscInt m, PetscInt n, double **matrix, const double *b,
                                    IbsForm *form);

/* The form for a penalty on the first or second derivative. */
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
PetscInt ibs_krylov_limit(IbsRegularizer regularizer);
PetscErrorCode ibs_krylov_destroy(IbsKrylov *krylov);

/* Solves at one parameter, and fills in every score that the `wanted` one needs; IBS_SCORES for
 * all. */
PetscErrorCode ibs_trial_score(IbsTrial *trial, double parameter, IbsScore wanted,
                               double scores[IBS_SCORES]);

/* Samples the method over its range. */
PetscErrorCode ibs_trial_sample(IbsTrial *trial, PetscInt most, IbsScore wanted);

/* The parameter at which a sampled score is least, and a status if that is not to be trusted. */
PetscErrorCode ibs_trial_search(IbsTrial *trial, IbsScore score, double *parameter,
                                const char **status);

static inline double *ibs_trial_column(const IbsTrial *trial, IbsScore score) {
  return trial->scores + (size_t)score * trial->samples;
}

#endif
