/* The three descriptors that the regularizer is made of: a method, the range of its parameter, and
 * a rule that picks the parameter. Methods and rules are listed in table.c.
 *
 * Vectors here are whole arrays on every rank, in the weighted coordinates of regularizer.h. Every
 * hook is called on all ranks, and may be NULL unless its comment says otherwise. */
#ifndef IBS_SRC_REGULARIZE_METHOD_H
#define IBS_SRC_REGULARIZE_METHOD_H

#include "regularize/problem.h"

typedef struct IbsMethod IbsMethod;
typedef struct IbsRange IbsRange;
typedef struct IbsRule IbsRule;

/* What a method or a rule needs of the problem. Without it, the request is refused. */
enum {
  IBS_NEEDS_MATRIX = 1,
  IBS_NEEDS_FILTER = 2,
  IBS_NEEDS_UNIT_DATA = 4,
  IBS_NEEDS_EXACT = 8,
  IBS_NEEDS_NOISE = 16
};

/* The quantities that cost more than the solution does, and so are found only when wanted. */
enum {
  IBS_RESIDUAL_NORM = 1,   /* IbsSample's `residual` */
  IBS_RESIDUAL_VECTOR = 2, /* IbsSolver's `r` */
  IBS_FREEDOM = 4,         /* IbsSample's `freedom` and `variance` */
  IBS_DERIVATIVES = 8      /* IbsSample's `curvature` and `change` */
};

/* What is known of the solution x for one parameter. What is not known is NaN. */
typedef struct {
  double parameter;
  double residual;  /* |b - A x| / |b| */
  double size;      /* |x| */
  double norm;      /* |D x|, which is |x| unless the method says otherwise */
  double error;     /* as in IbsChoice */
  double error2;    /* likewise */
  double freedom;   /* the residual's degrees of freedom, m - trace(A dx/db) */
  double variance;  /* |A dx/db|^2 in Frobenius's norm; left NaN, it is taken to be the trace */
  double curvature; /* of the L-curve; for a count, the distance from its chord */
  double change;    /* how fast x changes with the parameter */
  double step;      /* the distance from x to the next sample's */
  double score;     /* by the rule that is searching */
} IbsSample;

/* What "NAME:CHOICE" asks for. */
typedef struct {
  const IbsMethod *method;
  const IbsRule *rule; /* NULL if the parameter is given, or if there is none */
  double parameter;    /* NaN unless it is given */
} IbsRequest;

/* The parameter that a rule finds. */
typedef struct {
  double parameter;
  IbsStatus status;
  bool provisional; /* on a projection, smaller singular values could yet change it */
} IbsPick;

typedef struct {
  double least, most;
} IbsInterval;

/* One method at work on one problem. */
typedef struct {
  IbsRegularizer problem;
  IbsRequest request;
  double *x, *r;    /* the last solution, and its residual b - A x */
  IbsStatus status; /* a method sets this if its last solve fell short, as IBS_NOT_CONVERGED */
  /* These are the method's to set, in prepare(). */
  const IbsStandardForm *form; /* the decomposition that it works on */
  IbsInterval limits;          /* where rules look; zeros leave that to the range */
  PetscInt reached;            /* the count that x belongs to, for a method that steps */
  bool on_trial;               /* a rule is searching, and needs only rough solutions */
  void *data;                  /* one block from PetscMalloc(), which is freed afterwards */
  /* These are the range's to set. */
  IbsInterval active;   /* outside it the solution hardly changes, whatever the data are */
  double roundoff;      /* a lambda below it damps only singular values that are round-off; or 0 */
  double lowest_corner; /* below it the L-curve has only false corners */
  bool true_curvature;  /* the samples' curvature is a derivative, and not a stand-in */
  /* The samples of the last sweep, from the most regularized to the least. */
  PetscInt count;
  IbsSample *samples;
} IbsSolver;

/* The dense work that a request causes, for the check of memory. */
typedef enum { IBS_NO_DENSE_WORK, IBS_DENSE_COPY, IBS_DENSE_DECOMPOSITION } IbsDenseWork;

/* A name, a description, a range and solve() make a whole method, to which every rule applies. */
struct IbsMethod {
  const char *name, *alias, *description;
  const IbsRange *range; /* NULL if it has no parameter */
  unsigned needs;        /* IBS_NEEDS_... */
  int order;             /* of the derivative in its penalty */
  bool costly;           /* each lambda is a minimization, so rules try few of them */
  bool kinked;           /* its solution is not smooth in lambda, so it has no IBS_DERIVATIVES */
  /* The method that takes its place once the user has given a penalty of their own. */
  const IbsMethod *with_own_penalty;
  /* Work that does not depend on the parameter. It is done once, before any solve. */
  PetscErrorCode (*prepare)(IbsSolver *solver);
  /* Fills the n values of x from the m values of b. That need not be the problem's own b, so form
   * U^T b from it, and do not use the standard form's `beta`. */
  PetscErrorCode (*solve)(IbsSolver *solver, double parameter, const double *b, double *x);
  /* A faster way for the problem's own b, beside solve() or in its place. It fills solver->x for
   * sample->parameter, and whatever is both in `knows` and `wanted`. */
  PetscErrorCode (*evaluate)(IbsSolver *solver, unsigned wanted, IbsSample *sample);
  unsigned knows;
  /* Takes the place of prepare() and ibs_choose(), for a method that alternates the two. */
  PetscErrorCode (*choose)(IbsSolver *solver, IbsPick *pick);
  /* For a method that finds IBS_FREEDOM only when a rule reads it: whether it can do so here. */
  bool (*can_count)(IbsRegularizer problem);
  /* Sets `status` if solver->x, the solution for this parameter, cannot be trusted. */
  PetscErrorCode (*judge)(IbsSolver *solver, double parameter, IbsStatus *status);
  /* By default a method copies A, and decomposes it if it needs the matrix. */
  IbsDenseWork (*dense_work)(IbsRegularizer problem, const IbsRequest *request);
};

/* A kind of parameter. Only check() and list() must be given. */
struct IbsRange {
  const char *usual; /* the CHOICE that a bare NAME stands for */
  bool larger_is_stronger;
  bool follows_search; /* IbsRegularizerSetSearch() applies to it */
  /* Refuses a number that is no such parameter. `text` is the request as it was typed. */
  PetscErrorCode (*check)(IbsRegularizer problem, const char *text, double parameter);
  /* Allocates and fills the parameters to sample, from the most regularizing to the least. */
  PetscErrorCode (*list)(IbsSolver *solver, const IbsSearch *search, PetscInt *count,
                         double **parameters);
  /* IBS_DERIVATIVES come from one of these two. The first is ibs_sample_solve() with them, and the
   * second adds them to all the samples of a sweep. */
  PetscErrorCode (*differentiate)(IbsSolver *solver, double parameter, unsigned wanted,
                                  IbsSample *sample);
  void (*compare_samples)(IbsSolver *solver);
  /* Finds the least score between the two neighbours of sample i, which is a dip. */
  PetscErrorCode (*refine)(IbsSolver *solver, const IbsRule *rule, PetscInt i, IbsSample *least);
};

extern const IbsRange ibs_range_lambda;     /* a real number; larger is stronger */
extern const IbsRange ibs_range_terms;      /* 1 ... min(m, n), each sampled; fewer is stronger */
extern const IbsRange ibs_range_iterations; /* 1 ... 1024 by ratios; fewer is stronger */
extern const IbsRange ibs_range_passes;     /* the same, but more is stronger */

/* A name, a description and score() make a whole rule, which applies to every method. */
struct IbsRule {
  const char *name, *description;
  unsigned needs; /* IBS_NEEDS_... */
  unsigned reads; /* which of IBS_RESIDUAL_VECTOR, IBS_FREEDOM and IBS_DERIVATIVES score() uses */
  /* Sets sample->score, which the rule minimizes, or leaves it NaN where it is not defined.
   * solver->x is the sample's solution. If score() uses both that and IBS_DERIVATIVES, add
   * IBS_RESIDUAL_VECTOR to `reads`, so that x is computed again once the derivatives are known. */
  PetscErrorCode (*score)(const IbsSolver *solver, IbsSample *sample);
  /* An optimum at an end of the range yields to an interior dip from which the score rises, on both
   * sides, by this share of its size. Zero for a rule whose optimum never yields. */
  double least_prominence;
  double least_depth;      /* if it is positive, such a dip must also be this far below zero */
  bool compares_solutions; /* it measures x itself, so it needs no residual and is never misled */
  bool avoids_svd;         /* it is meant for problems where a projection is cheaper */
  bool meets_noise;       /* it takes the largest residual within the noise, which needs no curve */
  bool needs_whole_curve; /* a user's narrower range cannot move its optimum */
  bool unlisted;          /* IbsRegularizerGetRule() passes over it */
  /* The rule to use in its place on this problem, or itself. */
  const IbsRule *(*resolve)(IbsRegularizer problem, const IbsMethod *method);
  /* Work that is done once, before the method's. */
  PetscErrorCode (*prepare)(IbsRegularizer problem);
  /* Amends the general verdict on sample `best`, which has the least score. Not collective. */
  void (*review)(const IbsSolver *solver, PetscInt best, IbsPick *pick);
  /* Takes the place of ibs_search(), for a rule that combines searches. */
  PetscErrorCode (*choose)(IbsSolver *solver, IbsPick *pick);
};

/* Whether the request's rule reads the degrees of freedom. */
static inline bool ibs_request_counts(const IbsRequest *request) {
  return request->rule && (request->rule->reads & IBS_FREEDOM);
}

/* Whether the request's rule only has to bring the residual to the noise. */
static inline bool ibs_request_meets_noise(const IbsRequest *request) {
  return request->rule && request->rule->meets_noise;
}

#endif
