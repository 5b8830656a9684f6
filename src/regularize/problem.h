/* Products and measures of a regularizer's problem, in its weighted coordinates. All are collective
 * but the first three. */
#ifndef IBS_SRC_REGULARIZE_PROBLEM_H
#define IBS_SRC_REGULARIZE_PROBLEM_H

#include "regularize/regularizer.h"

/* The sigma_j / sigma_1 that is only round-off. */
double ibs_problem_roundoff(IbsRegularizer problem);

/* max |f - g| / max |g|, from the weighted x and y. */
double ibs_problem_distance(IbsRegularizer problem, const double *x, const double *y);

/* |x - y| / |y|, which is the same in the weighted 2-norm. */
double ibs_problem_distance2(IbsRegularizer problem, const double *x, const double *y);

/* y <- A x, and x <- A^T y, by the dense copy if there is one. */
PetscErrorCode ibs_problem_multiply(IbsRegularizer problem, const double *x, double *y);
PetscErrorCode ibs_problem_multiply_transpose(IbsRegularizer problem, const double *y, double *x);

/* x <- F x, for the problem's filter F. */
PetscErrorCode ibs_problem_filter(IbsRegularizer problem, double *x);

/* Between a user's Vec f and the weighted array x. */
PetscErrorCode ibs_problem_from_vec(IbsRegularizer problem, Vec f, double *x);
PetscErrorCode ibs_problem_to_vec(IbsRegularizer problem, const double *x, Vec f);

/* Fills m values with 1 or -1, at random. */
PetscErrorCode ibs_problem_draw_signs(IbsRegularizer problem, uint64_t seed, double *signs);

/* Makes the dense copy of A exist, unless the problem is matrix-free. */
PetscErrorCode ibs_need_dense(IbsRegularizer problem);

/* Charges the present method for shared work, of which `seconds` were done just now. */
void ibs_problem_charge(IbsRegularizer problem, IbsCost cost, double seconds);

/* Allocates an unweighted copy of a user's vector, which a refusal calls `name`. It must have this
 * size, and be finite and not zero. */
PetscErrorCode ibs_problem_copy_vector(IbsRegularizer problem, Vec vector, PetscInt size,
                                       const char *name, double **values);

/* Sets b_norm from b. */
PetscErrorCode ibs_problem_measure_data(IbsRegularizer problem);

/* Points each of `count` arrays at `length` values, which replace the last results. */
PetscErrorCode ibs_problem_allocate_results(IbsRegularizer problem, PetscInt length, PetscInt count,
                                            double **const arrays[]);

PetscErrorCode ibs_context_release(IbsContext *context);

#endif
