/* The stress, and the operators that act on it, offered to spectra and regularizers. */
#include "flow/flow.h"
#include "regularize/regularizer.h"

#include <cblas.h>
#include <lapacke.h>

typedef struct {
  IbsFlow flow;
  bool filters;
  double *values;
} Shell;

static void weigh(const IbsPoints *p, double *values) {
  for (PetscInt i = 0; i < 2 * p->count; i++) values[i] *= p->ds[i % p->count];
}

/* values <- S^T values, by the factors: the nested solves have no transpose of their own. */
static PetscErrorCode respond_transposed(IbsFlow f, double *values) {
  const PetscInt n = 2 * f->info.points->count;
  PetscCall(ibs_flow_need_factors(f));
  LAPACKE_dlaswp_work(LAPACK_COL_MAJOR, 1, values, n, 1, n, f->pivots, 1);
  cblas_dtrmv(CblasColMajor, CblasLower, CblasTrans, CblasUnit, n, f->lu, n, values, 1);
  cblas_dtrmv(CblasColMajor, CblasUpper, CblasTrans, CblasNonUnit, n, f->lu, n, values, 1);
  return 0;
}

static PetscErrorCode apply(Mat mat, bool transposed, Vec x, Vec y) {
  const Shell *s;
  PetscCall(MatShellGetContext(mat, &s));
  IbsFlow f = s->flow;
  PetscCall(IbsVecGather(x, s->values));
  if (!transposed) weigh(f->info.points, s->values);
  if (s->filters) {
    for (int c = 0; c < 2; c++)
      ibs_band_average(f->component[c].band, s->values + c * f->info.points->count);
  } else if (transposed) {
    PetscCall(respond_transposed(f, s->values));
  } else {
    PetscCall(ibs_flow_need_fields(f));
    if (!f->spare.psi) PetscCall(ibs_flow_allocate(&f->nest, &f->spare));
    PetscCall(ibs_flow_respond(f, &f->spare, s->values));
  }
  if (transposed) weigh(f->info.points, s->values);
  return IbsVecFill(y, s->values);
}

static PetscErrorCode multiply(Mat mat, Vec x, Vec y) {
  return apply(mat, false, x, y);
}

static PetscErrorCode multiply_transpose(Mat mat, Vec x, Vec y) {
  return apply(mat, true, x, y);
}

/* P L U diag(ds) */
static PetscErrorCode assemble(Mat mat, double *entries) {
  const Shell *s;
  PetscCall(MatShellGetContext(mat, &s));
  IbsFlow f = s->flow;
  const PetscInt n = 2 * f->info.points->count;
  PetscCall(ibs_flow_need_factors(f));
  for (size_t l = 0; l < (size_t)n; l++)
    for (size_t k = 0; k < (size_t)n; k++)
      entries[l * n + k] = k <= l ? f->lu[l * n + k] * f->info.points->ds[l % (n / 2)] : 0;
  cblas_dtrmm(CblasColMajor, CblasLeft, CblasLower, CblasNoTrans, CblasUnit, n, n, 1, f->lu, n,
              entries, n);
  LAPACKE_dlaswp_work(LAPACK_COL_MAJOR, n, entries, n, 1, n, f->pivots, -1);
  return 0;
}

static PetscErrorCode destroy(Mat mat) {
  Shell *s;
  PetscCall(MatShellGetContext(mat, &s));
  PetscCall(IbsFlowDestroy(&s->flow));
  PetscCall(PetscFree(s->values));
  return PetscFree(s);
}

static PetscErrorCode create_shell(IbsFlow f, bool filters, Mat *mat) {
  static const IbsRoutes routes = {.assemble = assemble};
  const PetscInt n = 2 * f->info.points->count;
  Shell *s;
  PetscCall(PetscNew(&s));
  *s = (Shell){f, .filters = filters};
  f->references++;
  PetscCall(PetscMalloc1(n, &s->values));
  PetscCall(MatCreateShell(f->comm, PETSC_DECIDE, PETSC_DECIDE, n, n, s, mat));
  PetscCall(
      ibs_shell_set_up(*mat, filters ? "filter" : "EBH", multiply, multiply_transpose, destroy));
  return filters ? 0 : ibs_routes_offer(*mat, &routes);
}

PetscErrorCode IbsFlowCreateMats(IbsFlow flow, Mat *EBH, Mat *filter) {
  if (EBH) PetscCall(create_shell(flow, false, EBH));
  if (filter) PetscCall(create_shell(flow, true, filter));
  return 0;
}

/* From `trial`, which is free between steps. */
static PetscErrorCode create_vector(IbsFlow f, Vec *vector) {
  PetscCall(VecCreateMPI(f->comm, PETSC_DECIDE, 2 * f->info.points->count, vector));
  return IbsVecFill(*vector, f->trial);
}

PetscErrorCode IbsFlowCreateStress(IbsFlow f, Vec *stress, Vec *exact) {
  const IbsPoints *p = f->info.points;
  PetscCall(ibs_flow_require_step(f));
  for (PetscInt i = 0; i < 2 * p->count; i++) f->trial[i] = -f->force[i] / p->ds[i % p->count];
  if (stress) PetscCall(create_vector(f, stress));
  if (!exact) return 0;
  PetscCall(ibs_rotating_stress(f, f->trial));
  return create_vector(f, exact);
}

PetscErrorCode IbsFlowResolveStress(IbsFlow f, Vec stress, PetscReal normal[],
                                    PetscReal tangential[], PetscReal gauge[]) {
  const IbsPoints *p = f->info.points;
  const double *fx = f->trial, *fy = fx + p->count;
  PetscInt size;
  PetscCall(VecGetSize(stress, &size));
  IBS_REQUIRE(size == 2 * p->count, f->comm, "the stress is not one of this flow");
  PetscCall(IbsVecGather(stress, f->trial));
  for (PetscInt b = 0; b < p->bodies; b++) {
    double sum = 0, length = 0;
    for (PetscInt k = p->first[b]; k < p->first[b + 1]; k++) {
      normal[k] = fx[k] * p->nx[k] + fy[k] * p->ny[k];
      tangential[k] = fy[k] * p->nx[k] - fx[k] * p->ny[k];
      sum += normal[k] * p->ds[k];
      length += p->ds[k];
    }
    gauge[b] = p->closed[b] ? sum / length : 0;
  }
  return 0;
}

static PetscErrorCode give_stress(void *context, Vec f, bool *singular) {
  *singular = false;
  PetscCheck(context, PetscObjectComm((PetscObject)f), PETSC_ERR_ORDER, "call IbsFlowStep() first");
  return VecCopy(context, f);
}

static PetscErrorCode release(void *context) {
  Vec stress = context;
  return VecDestroy(&stress);
}

PetscErrorCode IbsFlowCreateRegularizer(IbsFlow f, IbsRegularizer *regularizer) {
  IbsImmersed immersed = {f->info.points, 2, .solve = give_stress, .release = release};
  Vec stress = NULL, exact = NULL, b;
  Mat A;
  PetscCall(IbsFlowCreateMats(f, &A, &immersed.filter)); /* A keeps the points alive */
  if (f->info.steps) PetscCall(IbsFlowCreateStress(f, &stress, f->info.has_exact ? &exact : NULL));
  for (PetscInt i = 0; i < 2 * f->info.points->count; i++) f->trial[i] = stress ? -f->lagged[i] : 1;
  PetscCall(create_vector(f, &b));
  immersed.context = stress;
  PetscCall(IbsRegularizerCreate(A, b, regularizer));
  PetscCall(ibs_regularizer_immerse(*regularizer, &immersed));
  if (f->info.has_exact) PetscCall(IbsRegularizerSetExact(*regularizer, exact ? exact : b));
  PetscCall(VecDestroy(&exact));
  PetscCall(VecDestroy(&b));
  return MatDestroy(&A);
}
