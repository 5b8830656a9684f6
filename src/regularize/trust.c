/* Whether round-off or noise has taken over a solution. These verdicts use the data alone, never
 * the exact solution, and are the same on every rank. */
#include "regularize/trial.h"

#include <cblas.h>

/* `probe` has the data A z. If its plain solution is not z, then A has lost a part of z. */
static PetscErrorCode misses_solution(IbsRegularizer probe, Vec z, bool *misses) {
  const IbsKrylov *k = &probe->krylov[IBS_GOLUB_KAHAN];
  double size, miss;
  PetscCall(IbsRegularizerSetMatrixFree(probe));
  PetscCall(ibs_need_plain(probe));
  PetscCall(IbsVecFill(probe->right, probe->plain));
  PetscCall(VecAXPY(probe->right, -1, z));
  PetscCall(VecNorm(probe->right, NORM_2, &miss));
  PetscCall(VecNorm(z, NORM_2, &size));
  /* What round-off and the stopping test explain, with a margin of ten. */
  const double condition = k->form.sigma[0] / k->form.sigma[k->form.rank - 1];
  const double explained = 10 * fmax(IBS_PLAIN_TOLERANCE, DBL_EPSILON * condition) * size;
  *misses = probe->plain_status == IBS_SINGULAR || (!probe->plain_status && miss > explained);
  return 0;
}

/* The Krylov space of b can close before it has met A's smallest singular values, or hold none of
 * A's null space. A random solution has a part along every singular vector, so it finds them. */
static PetscErrorCode probe_for_singularity(IbsRegularizer r, bool *singular) {
  IbsRegularizer probe;
  Mat tall = r->A;
  Vec z, data;
  PetscCall(r->m < r->n ? MatCreateTranspose(r->A, &tall)
                        : PetscObjectReference((PetscObject)tall));
  PetscCall(MatCreateVecs(tall, &z, &data));
  PetscCall(ibs_vec_random(z, 1));
  PetscCall(MatMult(tall, z, data));
  PetscCall(IbsRegularizerCreate(tall, data, &probe));
  PetscCall(misses_solution(probe, z, singular));
  PetscCall(IbsRegularizerDestroy(&probe));
  PetscCall(VecDestroy(&z));
  PetscCall(VecDestroy(&data));
  return MatDestroy(&tall);
}

/* The status of a solution that nothing regularizes, reached by a Krylov method. */
static PetscErrorCode judge_matrix(IbsRegularizer r, IbsStatus *status) {
  if (!r->probed) PetscCall(probe_for_singularity(r, &r->singular));
  r->probed = true;
  if (r->singular) *status = IBS_SINGULAR;
  return 0;
}

PetscErrorCode ibs_judge_plain(IbsTrial *t, PETSC_UNUSED double parameter, IbsStatus *status) {
  IbsRegularizer r = t->regularizer;
  const bool projected = r->matrix_free && !r->solve;
  const bool partial = r->krylov[IBS_GOLUB_KAHAN].steps < PetscMin(r->m, r->n);
  *status = r->plain_status;
  return !*status && projected && partial ? judge_matrix(r, status) : 0;
}

/* The filter removes what a singular A leaves undetermined, though not always in a few passes. The
 * corrected equation is not singular, so its solution tells how large f should be. */
PetscErrorCode ibs_judge_filtered(IbsTrial *t, PETSC_UNUSED double passes, IbsStatus *status) {
  IbsRegularizer r = t->regularizer;
  if (!r->plain_status || !r->unit_data) return 0;
  PetscCall(ibs_need_corrected(r));
  if (cblas_dnrm2(r->n, t->x, 1) > IBS_SWAMPED * cblas_dnrm2(r->n, r->corrected, 1))
    *status = r->plain_status;
  return IBS_SHARE(r->comm, status, 1);
}

/* The share of Tikhonov's solution that comes from singular values that are only round-off. */
static double share_of_roundoff(const IbsForm *form, double lambda, double least_sigma) {
  double whole = DBL_MIN, part = 0;
  for (PetscInt j = 0; j < form->count; j++) {
    const double length = hypot(form->sigma[j], lambda);
    const double term = form->beta[j] * (form->sigma[j] / length) / length;
    whole = hypot(whole, term);
    if (form->sigma[j] <= least_sigma) part = hypot(part, term);
  }
  return part / whole;
}

PetscErrorCode ibs_judge_tikhonov(IbsTrial *t, double lambda, IbsStatus *status) {
  IbsRegularizer r = t->regularizer;
  const IbsForm *form = t->form;
  if (form->count == 0) return 0;
  const double least_sigma = ibs_regularizer_roundoff(r) * form->sigma[0];
  const PetscInt size = PetscMin(r->m, r->n);
  const bool unregularized = lambda < least_sigma;
  const bool partial = form->leak && form->count < size; /* a projection may not show A's rank */
  const bool deficient = form->rank < form->count || (!partial && form->rank + form->fixed < size);
  if ((unregularized && deficient) || share_of_roundoff(form, lambda, least_sigma) > 0.1)
    *status = IBS_SINGULAR;
  PetscCall(IBS_SHARE(r->comm, status, 1));
  return !*status && unregularized && partial ? judge_matrix(r, status) : 0;
}

PetscErrorCode ibs_judge_truncated(IbsTrial *t, double terms, IbsStatus *status) {
  if (terms > t->form->rank) *status = IBS_SINGULAR;
  return 0;
}

/* An iterate solves the projected problem exactly, so it is as good as that one's condition. */
PetscErrorCode ibs_judge_cgls(IbsTrial *t, double iterations, IbsStatus *status) {
  IbsRegularizer r = t->regularizer;
  const PetscInt steps = r->krylov[IBS_GOLUB_KAHAN].steps;
  double largest, smallest;
  PetscCall(ibs_krylov_extremes(r, PetscMin((PetscInt)iterations, steps), &largest, &smallest));
  if (smallest <= ibs_regularizer_roundoff(r) * largest) *status = IBS_SINGULAR;
  return !*status && iterations > steps ? judge_matrix(r, status) : 0;
}

/* The iterates of CGLS grow in norm while their residuals fall. The first to fit the data within
 * the noise holds about all that the data call for. Sets `exceeds` if `norm` is above its norm. */
static PetscErrorCode exceeds_need(IbsRegularizer r, double norm, double *x, double *residual,
                                   bool *exceeds) {
  const double allowed = 1.1 * r->noise * r->b_norm; /* fitting to the last bit chases the noise */
  const PetscInt limit = ibs_krylov_limit(r);
  *exceeds = false;
  for (PetscInt steps = 1; steps <= limit; steps++) {
    PetscCall(ibs_krylov_grow(r, IBS_GOLUB_KAHAN, steps));
    if (r->krylov[IBS_GOLUB_KAHAN].steps < steps) break;
    PetscCall(ibs_krylov_iterate(r, steps, x, residual));
    struct {
      bool as_large, fits;
    } iterate = {cblas_dnrm2(r->n, x, 1) >= norm, cblas_dnrm2(r->m, residual, 1) <= allowed};
    PetscCall(IBS_SHARE(r->comm, &iterate, 1));
    *exceeds = iterate.fits && !iterate.as_large;
    if (iterate.fits || iterate.as_large) break;
  }
  return 0;
}

/* The grid's aliasing has no known level, and the unregularized f is expected to show it. But when
 * points crowd, it buries f: a pass of the filter then leaves under a hundredth. */
static PetscErrorCode is_buried(IbsRegularizer r, const double *x, double *work, bool *buried) {
  PetscCall(PetscArraycpy(work, x, r->n));
  PetscCall(ibs_regularizer_filter(r, work));
  *buried = 100 * cblas_dnrm2(r->n, work, 1) < cblas_dnrm2(r->n, x, 1);
  return IBS_SHARE(r->comm, buried, 1);
}

PetscErrorCode ibs_judge_noise(IbsTrial *t, IbsStatus *status) {
  IbsRegularizer r = t->regularizer;
  const double signal = cblas_dnrm2(r->n, t->x, 1) / IBS_SWAMPED;
  PetscErrorCode failed = 0;
  double *x, *residual;
  bool noisy = false;
  PetscCall(PetscMalloc2(r->n, &x, r->m, &residual));
  if (r->filter) failed = is_buried(r, t->x, x, &noisy);
  if (!failed && !noisy && r->noise > 0) failed = exceeds_need(r, signal, x, residual, &noisy);
  PetscCall(PetscFree2(x, residual));
  if (noisy) *status = IBS_NOISY;
  return failed;
}
