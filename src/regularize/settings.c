/* What a user may tell a regularizer about the problem, before the first solve. */
#include "regularize/problem.h"

static PetscErrorCode require_fresh(IbsRegularizer regularizer) {
  PetscCheck(!regularizer->begun, regularizer->comm, PETSC_ERR_ORDER,
             "settings must come before the first solve");
  return 0;
}

static PetscErrorCode require_square(IbsRegularizer regularizer, const char *setting) {
  IBS_REQUIRE(regularizer->m == regularizer->n, regularizer->comm,
              "A is %d x %d, but only a square one can %s", (int)regularizer->m,
              (int)regularizer->n, setting);
  return 0;
}

PetscErrorCode IbsRegularizerSetExact(IbsRegularizer regularizer, Vec exact) {
  double *values;
  IBS_NOT_NULL(regularizer);
  IBS_NOT_NULL(exact);
  PetscCall(require_fresh(regularizer));
  PetscCall(
      ibs_problem_copy_vector(regularizer, exact, regularizer->n, "the exact solution", &values));
  for (PetscInt i = 0; i < regularizer->n; i++) values[i] *= regularizer->root[i];
  PetscCall(PetscFree(regularizer->exact));
  regularizer->exact = values;
  return 0;
}

PetscErrorCode IbsRegularizerSetNorm(IbsRegularizer regularizer, NormType norm) {
  IBS_NOT_NULL(regularizer);
  PetscCall(require_fresh(regularizer));
  IBS_REQUIRE(norm == NORM_MAX || norm == NORM_2, regularizer->comm,
              "the norm of the error must be NORM_MAX or NORM_2");
  regularizer->error_norm = norm;
  return 0;
}

PetscErrorCode IbsRegularizerSetNoise(IbsRegularizer regularizer, PetscReal level) {
  IBS_NOT_NULL(regularizer);
  PetscCall(require_fresh(regularizer));
  IBS_REQUIRE(level >= 0 && isfinite(level), regularizer->comm,
              "the noise level %g must not be negative", level);
  regularizer->noise = level;
  return 0;
}

PetscErrorCode IbsRegularizerSetMatrixFree(IbsRegularizer regularizer) {
  IBS_NOT_NULL(regularizer);
  PetscCall(require_fresh(regularizer));
  regularizer->matrix_free = true;
  return 0;
}

PetscErrorCode IbsRegularizerSetSearch(IbsRegularizer regularizer, PetscReal least, PetscReal most,
                                       PetscInt samples) {
  IBS_NOT_NULL(regularizer);
  PetscCall(require_fresh(regularizer));
  IBS_REQUIRE((least == 0 && most == 0) || (least > 0 && least < most && isfinite(most)),
              regularizer->comm, "the range %g,%g of lambda must be positive and rising", least,
              most);
  IBS_REQUIRE(samples == 0 || (samples >= 3 && samples <= 100000), regularizer->comm,
              "%d values of lambda is out of range; use 3 to 100000", (int)samples);
  regularizer->search = (IbsSearch){.least = least, .most = most, .samples = samples};
  return 0;
}

/* Brings b and the exact solution into the new coordinates. */
static PetscErrorCode change_coordinates(IbsRegularizer regularizer, const double *weights) {
  const PetscInt n = regularizer->n;
  double total = 0;
  for (PetscInt i = 0; i < n; i++) {
    IBS_REQUIRE(weights[i] > 0, regularizer->comm, "weight %d is %g, but each must be positive",
                (int)i + 1, weights[i]);
    total += weights[i];
  }
  PetscCall(IBS_SHARE(regularizer->comm, &total, 1));
  for (PetscInt i = 0; i < n; i++) {
    const double root = sqrt(weights[i] / (total / n));
    regularizer->b[i] *= root / regularizer->root[i];
    if (regularizer->exact) regularizer->exact[i] *= root / regularizer->root[i];
    regularizer->root[i] = root;
  }
  regularizer->weighted = true;
  return ibs_problem_measure_data(regularizer);
}

PetscErrorCode IbsRegularizerSetWeights(IbsRegularizer regularizer, Vec weights) {
  double *values;
  IBS_NOT_NULL(regularizer);
  IBS_NOT_NULL(weights);
  PetscCall(require_fresh(regularizer));
  PetscCall(require_square(regularizer, "have weights"));
  PetscCall(ibs_problem_copy_vector(regularizer, weights, regularizer->n, "the vector of weights",
                                    &values));
  const PetscErrorCode refused = change_coordinates(regularizer, values);
  PetscCall(PetscFree(values));
  return refused;
}

PetscErrorCode IbsRegularizerSetPositive(IbsRegularizer regularizer) {
  IBS_NOT_NULL(regularizer);
  PetscCall(require_fresh(regularizer));
  PetscCall(require_square(regularizer, "be symmetric"));
  regularizer->positive = true;
  return 0;
}

static PetscErrorCode keep_reference(Mat mat, Mat *kept) {
  PetscCall(PetscObjectReference((PetscObject)mat));
  PetscCall(MatDestroy(kept));
  *kept = mat;
  return 0;
}

PetscErrorCode IbsRegularizerSetPenalty(IbsRegularizer regularizer, PetscInt order, Mat D) {
  PetscInt columns;
  IBS_NOT_NULL(regularizer);
  IBS_NOT_NULL(D);
  PetscCall(require_fresh(regularizer));
  IBS_REQUIRE(order >= 0 && order < IBS_OWN_PENALTY, regularizer->comm,
              "a penalty's order is 0, 1 or 2, not %d", (int)order);
  PetscCall(MatGetSize(D, NULL, &columns));
  IBS_REQUIRE(columns == regularizer->n, regularizer->comm,
              "the penalty has %d columns, but A needs %d", (int)columns, (int)regularizer->n);
  return keep_reference(D, &regularizer->penalty[order ? order : IBS_OWN_PENALTY]);
}

PetscErrorCode IbsRegularizerSetImage(IbsRegularizer regularizer, PetscInt width, PetscInt height) {
  IBS_NOT_NULL(regularizer);
  PetscCall(require_fresh(regularizer));
  IBS_REQUIRE(width > 0 && (double)width * height == regularizer->n, regularizer->comm,
              "the image is %d x %d, but f has %d entries", (int)width, (int)height,
              (int)regularizer->n);
  regularizer->image_width = width;
  return 0;
}

PetscErrorCode IbsRegularizerSetFilter(IbsRegularizer regularizer, Mat filter) {
  PetscInt rows, columns;
  IBS_NOT_NULL(regularizer);
  IBS_NOT_NULL(filter);
  PetscCall(require_fresh(regularizer));
  PetscCall(MatGetSize(filter, &rows, &columns));
  IBS_REQUIRE(rows == regularizer->n && columns == regularizer->n, regularizer->comm,
              "the filter is %d x %d, but f has %d entries", (int)rows, (int)columns,
              (int)regularizer->n);
  PetscCall(keep_reference(filter, &regularizer->filter));
  PetscCall(VecDestroy(&regularizer->unfiltered));
  PetscCall(VecDestroy(&regularizer->filtered));
  return MatCreateVecs(filter, &regularizer->unfiltered, &regularizer->filtered);
}

PetscErrorCode IbsRegularizerSetSolver(IbsRegularizer regularizer, IbsSolveFunction *solve,
                                       void *context, IbsDestroyFunction *destroy) {
  IBS_NOT_NULL(regularizer);
  IBS_NOT_NULL(solve);
  PetscCall(require_fresh(regularizer));
  PetscCall(ibs_context_release(&regularizer->solve_context));
  regularizer->solve = solve;
  regularizer->solve_context = (IbsContext){.pointer = context, .destroy = destroy};
  return 0;
}

PetscErrorCode IbsRegularizerSetUnitData(IbsRegularizer regularizer, IbsDataFunction *compute,
                                         void *context, IbsDestroyFunction *destroy) {
  IBS_NOT_NULL(regularizer);
  IBS_NOT_NULL(compute);
  PetscCall(require_fresh(regularizer));
  PetscCall(require_square(regularizer, "be corrected by unit data"));
  PetscCall(ibs_context_release(&regularizer->unit_data_context));
  regularizer->unit_data = compute;
  regularizer->unit_data_context = (IbsContext){.pointer = context, .destroy = destroy};
  return 0;
}
