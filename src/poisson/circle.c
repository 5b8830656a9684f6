/* The single layer on a circle of radius R, from the Fourier series of its source. The mean gives
 * -R log max(r, R), and cos(m theta) gives (R / 2m) (min(r, R) / max(r, R))^m cos(m theta). */
#include "poisson/layer.h"

#include <fftw3.h>

enum { FEWEST_SAMPLES = 1 << 12, MOST_SAMPLES = 1 << 16 };

typedef struct {
  double centre[2], radius, mean;
  PetscInt terms;
  double complex *series; /* psi - the mean's part = Re sum of series[m] z^m, with |z| <= 1 */
} Layer;

/* Sets the series from `samples` values, and says in `totals` how much it leaves out. */
static PetscErrorCode expand(Layer *layer, IbsBody body, IbsExpression *source, int samples,
                             IbsLayerTotals *totals) {
  const double ds = body->info.perimeter / samples;
  double *f;
  PetscCall(PetscFree(layer->series));
  PetscCall(PetscMalloc1(samples / 2 + 1, &layer->series));
  PetscCall(PetscMalloc1(samples, &f));
  *totals = (IbsLayerTotals){0};
  for (int i = 0; i < samples; i++) {
    const PetscErrorCode refused = ibs_source_at(source, body, (i + 0.5) * ds, &f[i]);
    if (refused) {
      PetscCall(PetscFree(f));
      return refused;
    }
    totals->magnitude += fabs(f[i]) * ds;
  }
  fftw_plan plan = fftw_plan_dft_r2c_1d(samples, f, layer->series, FFTW_ESTIMATE);
  fftw_execute(plan);
  fftw_destroy_plan(plan);
  PetscCall(PetscFree(f));

  layer->mean = creal(layer->series[0]) / samples;
  totals->integral = layer->mean * body->info.perimeter;
  layer->terms = 0;
  /* The phase undoes the half step of the samples, and the body's own rotation. */
  for (int m = 1; m < samples / 2; m++) {
    layer->series[m] *= layer->radius / m / samples * cexp(-I * m * (M_PI / samples + body->angle));
    if (cabs(layer->series[m]) > IBS_NEGLIGIBLE * totals->magnitude) layer->terms = m;
    if (m >= samples / 4) totals->error += cabs(layer->series[m]);
  }
  return 0;
}

static PetscErrorCode create(IbsBody body, IbsExpression *source, void **data,
                             IbsLayerTotals *totals) {
  Layer *layer;
  PetscCall(PetscNew(&layer));
  *data = layer;
  *layer = (Layer){.centre = {body->info.origin[0], body->info.origin[1]},
                   .radius = body->info.perimeter / (2 * M_PI)};
  /* There are enough samples once the upper half of their spectrum is negligible. */
  for (int samples = FEWEST_SAMPLES; samples <= MOST_SAMPLES; samples *= 4) {
    PetscCall(expand(layer, body, source, samples, totals));
    if (layer->terms < samples / 4) break;
  }
  return 0;
}

static PetscErrorCode destroy(void *data) {
  Layer *layer = data;
  PetscCall(PetscFree(layer->series));
  return PetscFree(layer);
}

/* With z = u + i v in radii from the centre, the series is in z inside the circle, and in its
 * mirror image z / |z|^2 outside. Only the terms that matter at this distance are summed. */
static void add_line(const void *data, double x0, double step, double y, PETSC_UNUSED double z,
                     PetscInt count, double *psi) {
  const Layer *layer = data;
  const double R = layer->radius, v = (y - layer->centre[1]) / R, log_R = log(R);
  for (PetscInt i = 0; i < count; i++) {
    const double u = (x0 + i * step - layer->centre[0]) / R, square = u * u + v * v;
    const bool outside = square > 1, needs_log = outside || layer->terms > 0;
    const double log_ratio = needs_log ? log(square + DBL_MIN) / 2 : 0; /* log(r / R) */
    psi[i] -= layer->mean * R * (log_R + (outside ? log_ratio : 0));
    if (layer->terms == 0) continue;
    const double mirror = outside ? 1 / square : 1;
    const double needed = 1 - log(IBS_NEGLIGIBLE) / (fabs(log_ratio) + DBL_MIN);
    const PetscInt terms = (PetscInt)fmin(layer->terms, needed);
    psi[i] += ibs_series_sum(layer->series, terms, u * mirror, v * mirror);
  }
}

const IbsLayerKind ibs_circle_layer = {.create = create, .destroy = destroy, .add_line = add_line};
