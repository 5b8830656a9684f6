/* A method at work on a regularizer's problem: its scores, the rules that pick its parameter, and
 * the judges of its result. */
#ifndef IBS_SRC_TRIAL_H
#define IBS_SRC_TRIAL_H

#include "regularize/regularizer.h"

/* Magnified noise is nearly orthogonal to the signal, so it outweighs the signal in a solution that
 * it has made this many times as large. */
#define IBS_SWAMPED M_SQRT2

/* What is known of one solution. Each rule minimizes one of these. */
typedef enum {
  IBS_PARAMETER,
  IBS_RESIDUAL,
  IBS_NORM, /* |D x| */
  IBS_SIZE, /* |x| */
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

typedef struct IbsMethod IbsMethod;

/* One method at work. Its solve() leaves the solution and residual in x and r. */
typedef struct {
  IbsRegularizer regularizer;
  const IbsMethod *method;
  const IbsForm *form;
  double *x, *r;
  PetscInt reached; /* the count that x belongs to, for methods that step */
  bool skip_residual;
  /* The method's curve, once sampled: column c of sample i is scores[c samples + i]. */
  PetscInt samples;
  double *scores;
} IbsTrial;

struct IbsMethod {
  const char *name, *alias, *description;
  enum { IBS_NO_PARAMETER, IBS_LAMBDA, IBS_TERMS, IBS_PASSES } parameter;
  int order;                                        /* of the derivative in the penalty */
  bool needs_matrix, needs_filter, needs_unit_data; /* of the problem, or it does not apply */
  bool needs_plain, needs_form;                     /* the shared work that prepare() asks for */
  /* Sets `most`, the largest count that a rule may try. */
  PetscErrorCode (*prepare)(IbsTrial *trial, PetscInt *most);
  /* Fills those of `scores` that it knows better than x and r tell. */
  PetscErrorCode (*solve)(IbsTrial *trial, double parameter, double scores[IBS_SCORES]);
  /* Sets `status` if the solution for this parameter cannot be trusted. It may be NULL. */
  PetscErrorCode (*judge)(IbsTrial *trial, double parameter, IbsStatus *status);
};

typedef struct {
  const char *name, *description;
  IbsScore score;
  /* An optimum at an end of the range yields to an interior dip from which the score rises, on both
   * sides, by this share of its size. Zero for a rule whose optimum never yields. */
  double least_rise;
} IbsRule;

/* What "NAME:CHOICE" asks for. */
typedef struct {
  const IbsMethod *method;
  const IbsRule *rule; /* NULL if the parameter is given, or if there is none */
  double parameter;
} IbsRequest;

/* What a rule finds. */
typedef struct {
  double parameter;
  IbsStatus status;
  bool provisional; /* on a projection, smaller singular values could yet change it */
} IbsPick;

extern const IbsMethod ibs_methods[]; /* ends with a NULL name */

/* Solves at one parameter, and fills in every score that the `wanted` one needs; IBS_SCORES for
 * all. */
PetscErrorCode ibs_trial_score(IbsTrial *trial, double parameter, IbsScore wanted,
                               double scores[IBS_SCORES]);

/* Samples the method over a range of lambda, or over counts up to `most`. */
PetscErrorCode ibs_trial_sample(IbsTrial *trial, const IbsSearch *range, PetscInt most,
                                IbsScore wanted);

/* Whether sample i of a column is lower than both its neighbours. */
bool ibs_is_dip(const double *value, PetscInt count, PetscInt i);

/* For a rule whose optimum is sample `bound`, at an end of the range: the interior sample to take
 * in its place, or -1. `status` says whether the end is plainly the worse of the two. */
PetscInt ibs_trial_find_interior(const IbsTrial *trial, const IbsRule *rule, PetscInt bound,
                                 IbsStatus *status);

/* Whether sample i of an L-curve is only a bend in its level leg: the residual there is far above
 * the noise, or the curve runs on to a sharper, false corner with no upright leg between. */
bool ibs_trial_lacks_corner(const IbsTrial *trial, PetscInt i);

/* Samples the method, and finds the parameter that a rule prefers. */
PetscErrorCode ibs_trial_search(IbsTrial *trial, const IbsRule *rule, PetscInt most, IbsPick *pick);

/* The methods' judges, and one for any solution: whether noise outweighs it. */
PetscErrorCode ibs_judge_plain(IbsTrial *trial, double parameter, IbsStatus *status);
PetscErrorCode ibs_judge_filtered(IbsTrial *trial, double passes, IbsStatus *status);
PetscErrorCode ibs_judge_tikhonov(IbsTrial *trial, double lambda, IbsStatus *status);
PetscErrorCode ibs_judge_truncated(IbsTrial *trial, double terms, IbsStatus *status);
PetscErrorCode ibs_judge_cgls(IbsTrial *trial, double iterations, IbsStatus *status);
PetscErrorCode ibs_judge_noise(IbsTrial *trial, IbsStatus *status);

/* Reads "NAME:CHOICE", and refuses what IbsRegularizerCheck() does. */
PetscErrorCode ibs_request_parse(IbsRegularizer regularizer, const char *text, IbsRequest *request);

/* NULL if there is no such rule. */
const IbsRule *ibs_rule_named(const char *name);

/* Whether the request has a rule, and one that minimizes this score. */
bool ibs_request_uses(const IbsRequest *request, IbsScore score);

/* A positive A needs no decomposition for a given lambda, or for a rule that compares solutions. */
bool ibs_request_suits_lanczos(IbsRegularizer regularizer, const IbsRequest *request);

/* Whether it is Tikhonov's method on a Krylov projection. */
bool ibs_request_is_projected(IbsRegularizer regularizer, const IbsRequest *request);

static inline double *ibs_trial_column(const IbsTrial *trial, IbsScore score) {
  return trial->scores + (size_t)score * trial->samples;
}

#endif
