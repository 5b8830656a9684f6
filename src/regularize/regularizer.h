/* A regularizer, from the inside: the problem, and the work on it that its methods share.
 *
 * Everything works on whole arrays, in the coordinates x_i = f_i sqrt(w_i / mean w) of the weights
 * w. There, plain norms are the weighted ones. A and b below are in those coordinates too.
 *
 * Ranks may round differently (see base/share.h). So all that a regularizer keeps, and all that
 * steers it, is the first rank's: decompositions, Krylov bases, samples, picks and solutions. */
#ifndef IBS_SRC_REGULARIZER_H
#define IBS_SRC_REGULARIZER_H

#include "regularize/standard_form.h"

#include <ibspec/regularize.h>

/* Magnified noise is nearly orthogonal to the signal, so it outweighs the signal in a solution that
 * it has made this many times as large. */
#define IBS_SWAMPED M_SQRT2

/* Any but the first, which is zero, is a doubt about a result. solve.c puts each into words. */
typedef enum {
  IBS_OK,
  IBS_AT_BOUND,
  IBS_SECOND_BEST,
  IBS_OUT_OF_RANGE,
  IBS_FLAT,
  IBS_NOT_CONVERGED,
  IBS_SINGULAR,
  IBS_NOISY,
  IBS_BIASED
} IbsStatus;

typedef enum { IBS_GOLUB_KAHAN, IBS_LANCZOS, IBS_PROCESSES } IbsProcess;

/* Orthonormal bases with A V = U B, for a lower bidiagonal B. Lanczos's process has only U, with
 * A U = U T for a tridiagonal T. */
typedef struct {
  PetscInt steps, capacity;
  bool exhausted; /* the subspace is invariant, so the projection is exact */
  Mat U, V;
  double *alpha;               /* the diagonal of B or T */
  double *beta;                /* beta[j + 1] lies below alpha[j], and beta[0] is |b| */
  double *overlaps;            /* room for the products of a new column with the others */
  double *sketch_U, *sketch_V; /* a sum of each basis's columns, if it is a long one; else NULL */
  IbsStandardForm form;        /* of the problem projected on the first `form_steps` */
  PetscInt form_steps;
} IbsKrylov;

/* A penalty is known by the order of its derivative. That of order 0 is the identity. The last
 * is the one that a user gives to "tikhonov". */
enum { IBS_OWN_PENALTY = 3, IBS_PENALTIES };

/* The work that methods share, and that each is charged for. */
typedef enum {
  IBS_COST_DENSE,
  IBS_COST_PLAIN,
  IBS_COST_CORRECTED,
  IBS_COST_KRYLOV,                                 /* plus an IbsProcess */
  IBS_COST_FORM = IBS_COST_KRYLOV + IBS_PROCESSES, /* plus the order of a penalty */
  IBS_COSTS = IBS_COST_FORM + IBS_PENALTIES
} IbsCost;

/* Where a user has lambda sampled. Zeros keep the defaults. */
typedef struct {
  double least, most;
  PetscInt samples;
} IbsSearch;

/* The context of a user's callback. */
typedef struct {
  void *pointer;
  IbsDestroyFunction *destroy;
} IbsContext;

struct IbsRegularizer_ {
  MPI_Comm comm;
  Mat A;           /* the user's m x n matrix, which is not weighted */
  Vec left, right; /* scratch, with m and n entries */
  PetscInt m, n;
  double *b, b_norm;
  bool begun; /* a solve has started, so the settings are fixed */

  /* The settings. */
  double *root; /* x_i = root_i f_i; all are 1 unless `weighted` */
  bool weighted, positive, matrix_free;
  double *exact;
  NormType error_norm; /* that the rule "best" minimizes */
  double noise;
  IbsSearch search;
  Mat penalty[IBS_PENALTIES]; /* NULL for the default */
  PetscInt image_width;       /* zero unless f is an image */
  Mat filter;
  Vec unfiltered, filtered; /* scratch for the filter */
  IbsSolveFunction *solve;
  IbsDataFunction *unit_data;
  IbsContext solve_context, unit_data_context;

  /* The shared work. Each part waits for the ibs_need_...() that first asks for it. */
  Mat dense; /* a weighted copy of A */
  IbsStandardForm forms[IBS_PENALTIES];
  IbsKrylov krylov[IBS_PROCESSES];
  double *plain, *corrected;
  double *smoothed; /* the corrected solution, lightly filtered */
  IbsStatus plain_status, corrected_status;
  bool probed, singular; /* whether A has been probed by products, and what that found */
  struct {
    double seconds;
    bool used; /* by the present method */
  } costs[IBS_COSTS];

  /* The results that the user has been handed. */
  IbsChoice choice;
  IbsCurve curve;
  IbsPicard picard;
  double *results; /* the arrays of the curve or of the Picard plot */
};

#endif
