/* The problem that a regularizer holds, and its weighted coordinates. */
#include "regularize/regularizer.h"

#include <cblas.h>

static PetscErrorCode take_checked(IbsRegularizer r, Vec vector, PetscInt size, const char *name,
                                   double *values) {
  PetscInt given;
  PetscCall(VecGetSize(vector, &given));
  IBS_REQUIRE(given == size, r->comm, "%s has %d entries, but A needs %d", name, (int)given,
              (int)size);
  PetscCall(IbsVecGather(vector, values));
  for (PetscInt i = 0; i < size; i++)
    IBS_REQUIRE(isfinite(values[i]), r->comm, "entry %d of %s is not finite", (int)i + 1, name);
  IBS_REQUIRE(cblas_dnrm2(size, values, 1) > 0, r->comm,
              "%s is zero, so nothing can be measured relative to it", name);
  return 0;
}

PetscErrorCode IbsRegularizerCreate(Mat A, Vec b, IbsRegularizer *regularizer) {
  IbsRegularizer r;
  PetscCall(PetscNew(&r));
  r->comm = PetscObjectComm((PetscObject)A);
  r->A = A;
  PetscCall(PetscObjectReference((PetscObject)A));
  PetscCall(MatGetSize(A, &r->m, &r->n));
  PetscCall(MatCreateVecs(A, &r->right, &r->left));
  PetscCall(PetscMalloc1(r->m, &r->b));
  PetscCall(PetscMalloc1(r->n, &r->root));
  for (PetscInt i = 0; i < r->n; i++) r->root[i] = 1;
  const PetscErrorCode refused = take_checked(r, b, r->m, "b", r->b);
  if (refused) PetscCall(IbsRegularizerDestroy(&r));
  PetscCall(refused);
  r->b_norm = cblas_dnrm2(r->m, r->b, 1);
  PetscCall(IBS_SHARE(r->comm, &r->b_norm, 1));
  *regularizer = r;
  return 0;
}

PetscErrorCode IbsRegularizerDestroy(IbsRegularizer *regularizer) {
  IbsRegularizer r = *regularizer;
  if (!r) return 0;
  double *arrays[] = {r->b,     r->root,      r->exact,  r->dense,
                      r->plain, r->corrected, r->target, r->loan};
  for (PetscInt i = 0; i < IBS_LENGTH(arrays); i++) PetscCall(PetscFree(arrays[i]));
  for (PetscInt i = 0; i < IBS_LENGTH(r->forms); i++) PetscCall(ibs_form_destroy(&r->forms[i]));
  for (PetscInt i = 0; i < IBS_LENGTH(r->krylov); i++) PetscCall(ibs_krylov_destroy(&r->krylov[i]));
  PetscCall(ibs_context_release(&r->solve_context));
  PetscCall(ibs_context_release(&r->unit_data_context));
  for (int i = 0; i < IBS_PENALTIES; i++) PetscCall(MatDestroy(&r->penalty[i]));
  PetscCall(VecDestroy(&r->unfiltered));
  PetscCall(VecDestroy(&r->filtered));
  PetscCall(MatDestroy(&r->filter));
  PetscCall(VecDestroy(&r->left));
  PetscCall(VecDestroy(&r->right));
  PetscCall(MatDestroy(&r->A));
  return PetscFree(*regularizer);
}

PetscErrorCode ibs_context_release(IbsContext *context) {
  return context->destroy ? context->destroy(context->pointer) : 0;
}

PetscErrorCode ibs_problem_measure_data(IbsRegularizer r) {
  r->b_norm = cblas_dnrm2(r->m, r->b, 1);
  return IBS_SHARE(r->comm, &r->b_norm, 1);
}

PetscErrorCode ibs_problem_copy_vector(IbsRegularizer r, Vec vector, PetscInt size,
                                       const char *name, double **values) {
  PetscCall(PetscMalloc1(size, values));
  const PetscErrorCode refused = take_checked(r, vector, size, name, *values);
  if (refused) PetscCall(PetscFree(*values));
  return refused;
}

double ibs_regularizer_roundoff(IbsRegularizer r) {
  return PetscMax(4, PetscMax(r->m, r->n)) * DBL_EPSILON;
}

bool ibs_regularizer_is_flow(IbsRegularizer r) {
  return r->filter && !r->unit_data;
}

const char *ibs_regularizer_size_remedy(IbsRegularizer r) {
  return ibs_regularizer_is_flow(r)
             ? "use fewer points"
             : "use a smaller problem, or tikhonov or cgls with --matrix-free";
}

PetscErrorCode ibs_regularizer_take(IbsRegularizer r, Vec f, double *x) {
  PetscCall(IbsVecGather(f, x));
  for (PetscInt i = 0; i < r->n && r->weighted; i++) x[i] *= r->root[i];
  return 0;
}

/* values <- root^power values, on this rank's part. */
static PetscErrorCode weigh(IbsRegularizer r, Vec vector, int power) {
  double *values;
  PetscInt low, high;
  if (!r->weighted) return 0;
  PetscCall(VecGetOwnershipRange(vector, &low, &high));
  PetscCall(VecGetArray(vector, &values));
  for (PetscInt i = low; i < high; i++) values[i - low] *= power > 0 ? r->root[i] : 1 / r->root[i];
  return VecRestoreArray(vector, &values);
}

PetscErrorCode ibs_regularizer_give(IbsRegularizer r, const double *x, Vec f) {
  PetscCall(IbsVecFill(f, x));
  return weigh(r, f, -1);
}

PetscErrorCode ibs_regularizer_apply(IbsRegularizer r, bool transposed, const double *in,
                                     double *out) {
  if (r->dense && r->positive) {
    cblas_dsymv(CblasColMajor, CblasLower, r->n, 1, r->dense, r->n, in, 1, 0, out, 1);
  } else if (r->dense) {
    cblas_dgemv(CblasColMajor, transposed ? CblasTrans : CblasNoTrans, r->m, r->n, 1, r->dense,
                r->m, in, 1, 0, out, 1);
  } else {
    Vec from = transposed ? r->left : r->right, to = transposed ? r->right : r->left;
    PetscCall(IbsVecFill(from, in));
    PetscCall(weigh(r, from, transposed ? 1 : -1));
    PetscCall((transposed ? MatMultTranspose : MatMult)(r->A, from, to));
    PetscCall(weigh(r, to, transposed ? -1 : 1));
    PetscCall(IbsVecGather(to, out));
  }
  return 0;
}

PetscErrorCode ibs_regularizer_filter(IbsRegularizer r, double *x) {
  PetscCall(ibs_regularizer_give(r, x, r->unfiltered));
  PetscCall(MatMult(r->filter, r->unfiltered, r->filtered));
  return ibs_regularizer_take(r, r->filtered, x);
}

void ibs_regularizer_charge(IbsRegularizer r, IbsCost cost, double began) {
  r->used |= 1U << cost;
  if (began != 0) r->spent[cost] += ibs_clock() - began;
}

PetscErrorCode ibs_need_dense(IbsRegularizer r) {
  const size_t m = (size_t)r->m;
  if (r->matrix_free) return 0;
  const double began = r->dense ? 0 : ibs_clock();
  if (!r->dense) {
    double *dense;
    PetscCall(PetscMalloc1(m * r->n, &dense));
    const PetscErrorCode refused = ibs_dense_from_mat(r->A, dense);
    if (refused) {
      PetscCall(PetscFree(dense));
      return refused;
    }
    for (PetscInt j = 0; j < r->n && r->weighted; j++)
      for (size_t i = 0; i < m; i++) dense[j * m + i] *= r->root[i] / r->root[j];
    r->dense = dense;
  }
  ibs_regularizer_charge(r, IBS_COST_DENSE, began);
  return 0;
}
