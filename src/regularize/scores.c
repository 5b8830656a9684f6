/* The scores that rules minimize, for one solution and along a method's whole range. A score that
 * does not apply is NaN. */
#include "regularize/trial.h"

#include <cblas.h>
#include <fftw3.h>

enum { DEFAULT_SAMPLES = 200 };

/* max |f - g| / max |g|, from the weighted x and y. */
static double distance(IbsRegularizer r, const double *x, const double *y) {
  double gap = 0, size = 0;
  for (PetscInt i = 0; i < r->n; i++) {
    const double weight = r->root ? 1 / r->root[i] : 1;
    gap = PetscMax(gap, weight * fabs(x[i] - y[i]));
    size = PetscMax(size, weight * fabs(y[i]));
  }
  return gap / size;
}

/* How far the residual's normalized cumulative periodogram is from the line of white noise. */
static PetscErrorCode measure_colour(PetscInt m, double *residual, double *colour) {
  const PetscInt bins = m / 2;
  double total = 0, running = 0, square = 0;
  fftw_complex *spectrum;
  PetscCall(PetscMalloc1(bins + 1, &spectrum));
  fftw_plan plan =
      fftw_plan_dft_r2c_1d((int)m, residual, spectrum, FFTW_ESTIMATE | FFTW_PRESERVE_INPUT);
  fftw_execute(plan);
  fftw_destroy_plan(plan);
  double *parts = (double *)spectrum + 2; /* without the mean */
  const double size = cblas_dnrm2(2 * bins, parts, 1);
  for (PetscInt i = 0; i < 2 * bins; i++) total += parts[i] = pow(parts[i] / size, 2);
  for (size_t k = 0; k < (size_t)bins; k++) {
    running += parts[2 * k] + parts[2 * k + 1];
    square += pow(running / total - (double)(k + 1) / bins, 2);
  }
  *colour = bins > 1 ? sqrt(square) : NAN;
  return PetscFree(spectrum);
}

PetscErrorCode ibs_trial_score(IbsTrial *t, double parameter, IbsScore wanted,
                               double scores[IBS_SCORES]) {
  IbsRegularizer r = t->regularizer;
  const bool knows_residual = t->method->parameter == IBS_LAMBDA;
  for (int c = 0; c < IBS_SCORES; c++) scores[c] = NAN;
  t->skip_residual =
      wanted == IBS_ERROR || wanted == IBS_DISTANCE || (knows_residual && wanted != IBS_COLOUR);
  PetscCall(t->method->solve(t, parameter, scores)); /* leaves GCV's m - trace in its place */
  if (isnan(scores[IBS_RESIDUAL]) && !t->skip_residual)
    scores[IBS_RESIDUAL] = cblas_dnrm2(r->m, t->r, 1);
  scores[IBS_SIZE] = cblas_dnrm2(r->n, t->x, 1);
  if (isnan(scores[IBS_NORM])) scores[IBS_NORM] = scores[IBS_SIZE];
  const double residual = scores[IBS_RESIDUAL] / r->b_norm;
  scores[IBS_PARAMETER] = parameter;
  scores[IBS_RESIDUAL] = residual;
  scores[IBS_GCV] = scores[IBS_GCV] > 0 ? pow(residual / scores[IBS_GCV], 2) : NAN;
  /* Least for the largest residual that is within the noise. */
  scores[IBS_DISCREPANCY] = residual <= r->noise ? 1 - residual / r->noise : residual / r->noise;
  if (r->exact) scores[IBS_ERROR] = distance(r, t->x, r->exact);
  if (wanted == IBS_DISTANCE) scores[IBS_DISTANCE] = distance(r, t->x, r->target);
  if (wanted == IBS_COLOUR && residual > 100 * DBL_EPSILON)
    PetscCall(measure_colour(r->m, t->r, &scores[IBS_COLOUR]));
  return 0;
}

/* Fills `parameters`, unless it is NULL, from the most regularized to the least. */
static PetscInt list_parameters(const IbsTrial *t, const IbsSearch *range, PetscInt most,
                                double *parameters) {
  PetscInt count = 0;
  if (t->method->parameter == IBS_LAMBDA) {
    const IbsForm *form = t->form;
    const double top = range->most ? range->most : form->count ? 10 * form->sigma[0] : 10;
    const double bottom = range->most   ? range->least
                          : form->count ? form->sigma[form->count - 1] / 10
                                        : 0.1;
    count = range->samples ? range->samples : DEFAULT_SAMPLES;
    for (PetscInt i = 0; i < count && parameters; i++)
      parameters[i] = top * pow(bottom / top, i / (count - 1.0));
  } else if (t->method->parameter == IBS_TERMS) {
    for (; count < most; count++)
      if (parameters) parameters[count] = count + 1;
  } else {
    for (PetscInt passes = most; passes >= 1; passes = passes * 7 / 8, count++)
      if (parameters) parameters[count] = passes;
  }
  return count;
}

/* Counts have no derivatives. A solution's change is that over the next few steps, since a single
 * one may be nil by symmetry. The L-curve's corner is its farthest point from the chord. */
static void score_steps(const IbsTrial *t) {
  const double *residual = ibs_trial_column(t, IBS_RESIDUAL), *norm = ibs_trial_column(t, IBS_NORM);
  double *change = ibs_trial_column(t, IBS_CHANGE);
  PetscInt last = t->samples - 1;
  for (PetscInt i = 0; i < t->samples; i++) {
    const PetscInt window = t->method->parameter == IBS_TERMS ? 2 + i / 4 : 2;
    change[i] = i + window < t->samples ? cblas_dnrm2(window, change + i, 1) : NAN;
  }
  while (last > 0 && residual[last] < 100 * DBL_EPSILON) last--;
  const double across = log(residual[0] / residual[last]), up = log(norm[last] / norm[0]);
  for (PetscInt i = 0; i <= last; i++) {
    const double depth =
        (up * log(residual[0] / residual[i]) - across * log(norm[i] / norm[0])) / hypot(across, up);
    ibs_trial_column(t, IBS_CURVATURE)[i] = depth;
    ibs_trial_column(t, IBS_BLUNTNESS)[i] = -depth;
  }
}

PetscErrorCode ibs_trial_sample(IbsTrial *t, const IbsSearch *range, PetscInt most,
                                IbsScore wanted) {
  const PetscInt n = t->regularizer->n;
  const bool counted = t->method->parameter != IBS_LAMBDA,
             backward = t->method->parameter == IBS_PASSES;
  double *previous;
  t->samples = list_parameters(t, range, most, NULL);
  PetscCall(PetscFree(t->scores));
  PetscCall(PetscMalloc1((size_t)t->samples * IBS_SCORES, &t->scores));
  PetscCall(PetscCalloc1(n, &previous));
  list_parameters(t, range, most, t->scores);
  for (PetscInt step = 0; step < t->samples; step++) { /* counts must rise, to reuse their work */
    const PetscInt i = backward ? t->samples - 1 - step : step;
    double scores[IBS_SCORES];
    PetscCall(ibs_trial_score(t, t->scores[i], wanted, scores));
    for (int c = 0; c < IBS_SCORES; c++) ibs_trial_column(t, c)[i] = scores[c];
    if (!counted) continue;
    cblas_daxpy(n, -1, t->x, 1, previous, 1);
    if (step > 0)
      ibs_trial_column(t, IBS_CHANGE)[backward ? i : i - 1] = cblas_dnrm2(n, previous, 1);
    cblas_dcopy(n, t->x, 1, previous, 1);
  }
  if (counted) score_steps(t);
  PetscCall(PetscFree(previous));
  return IBS_SHARE(t->regularizer->comm, t->scores, (size_t)t->samples * IBS_SCORES);
}
