/* The exact solution, as the sum of the bodies' layers. */
#include "poisson/exact.h"

#include "base/share.h"
#include "geometry/solid/solid.h"

/* The midpoint rule, which is exact for the lower Fourier modes. */
static int sample_curve(IbsBody body, IbsWeightedPoint samples[IBS_MOST_SAMPLES]) {
  const double ds = body->info.perimeter / IBS_MOST_SAMPLES;
  for (int i = 0; i < IBS_MOST_SAMPLES; i++) {
    double normal[2];
    samples[i] = (IbsWeightedPoint){.weight = ds};
    ibs_body_locate(body, (i + 0.5) * ds, samples[i].at, normal);
  }
  return IBS_MOST_SAMPLES;
}

static double mean_over_bodies(const IbsExact *exact, IbsSurface surface) {
  long double sum = 0, measure = 0;
  for (PetscInt b = 0; b < exact->bodies; b++) {
    const IbsLayer *layer = &exact->layers[b];
    IbsWeightedPoint samples[IBS_MOST_SAMPLES];
    double psi[IBS_MOST_SAMPLES];
    const int count = layer->kind->sample ? layer->kind->sample(layer->data, samples)
                                          : sample_curve(surface->bodies[b], samples);
#pragma omp parallel for
    for (int i = 0; i < count; i++)
      psi[i] = ibs_exact_at(exact, samples[i].at[0], samples[i].at[1], samples[i].at[2]);
    for (int i = 0; i < count; i++) { /* in order, so that the threads do not change the sum */
      sum += (long double)psi[i] * samples[i].weight;
      measure += samples[i].weight;
    }
  }
  return (double)(sum / measure);
}

static const IbsLayerKind *choose_kind(IbsBody body) {
  if (body->solid) return ibs_body_sphere_radius(body) > 0 ? &ibs_sphere_layer : &ibs_element_layer;
  return ibs_body_is_circle(body) ? &ibs_circle_layer : &ibs_panel_layer;
}

static PetscErrorCode create_layer(IbsBody body, IbsExpression *source, IbsLayer *layer,
                                   IbsLayerTotals *totals) {
  const double rough = 1e-9; /* an error that a fallback can better */
  layer->kind = choose_kind(body);
  PetscCall(layer->kind->create(body, source, &layer->data, totals));
  bool falls_back = layer->kind->fallback && totals->error > rough * ibs_layer_size(body, totals);
  PetscCall(IBS_SHARE(body->comm, &falls_back, 1));
  if (!falls_back || !layer->kind->fallback) return 0;
  PetscCall(layer->kind->destroy(layer->data));
  layer->kind = layer->kind->fallback;
  return layer->kind->create(body, source, &layer->data, totals);
}

static PetscErrorCode source_at_point(IbsExpression *source, IbsBody body, const IbsPoints *points,
                                      PetscInt k, double *f) {
  if (!body->solid) return ibs_source_at(source, body, points->s[k], f);
  return ibs_source_in_space(source, body, (double[]){points->x[k], points->y[k], points->z[k]}, f);
}

static PetscErrorCode fill_source(IbsSurface surface, IbsExpression *source, double *f) {
  const IbsPoints *points = &surface->points;
  for (PetscInt b = 0; b < points->bodies; b++)
    for (PetscInt k = points->first[b]; k < points->first[b + 1]; k++)
      PetscCall(source_at_point(source, surface->bodies[b], points, k, &f[k]));
  return 0;
}

/* `exact->bodies` counts the layers that have been begun, so that a failure can be cleaned up. */
static PetscErrorCode add_layers(IbsSurface surface, IbsExpression *source, IbsExact *exact) {
  const IbsPoints *points = &surface->points;
  double size = 0;
  PetscCall(PetscCalloc1(points->bodies, &exact->layers));
  for (PetscInt b = 0; b < points->bodies; b++) {
    IbsBody body = surface->bodies[b];
    IbsLayerTotals totals;
    PetscCall(create_layer(body, source, &exact->layers[exact->bodies++], &totals));
    exact->integral += totals.integral;
    exact->magnitude += totals.magnitude;
    exact->error += totals.error;
    exact->noise += totals.noise;
    size += ibs_layer_size(body, &totals);
  }
  exact->error /= 1 + size;
  exact->constant = 1 - mean_over_bodies(exact, surface);
  return 0;
}

/* Fills `f`, and adds the layers if there are none. */
static PetscErrorCode complete(MPI_Comm comm, IbsSurface surface, const char *source, double *f,
                               IbsExact *exact) {
  IbsExpression *expression;
  double largest = 0;
  PetscCall(ibs_source_create(comm, surface->points.dimension, source, &expression));
  PetscCall(ibs_event_begin(IBS_EVENT_EXACT));
  PetscErrorCode refused = fill_source(surface, expression, f);
  if (!refused && !exact->layers) refused = add_layers(surface, expression, exact);
  PetscCall(ibs_event_end(IBS_EVENT_EXACT));
  PetscCall(ibs_expression_destroy(&expression));
  PetscCall(refused);
  PetscCall(IBS_SHARE(comm, &exact->constant, 1));
  for (PetscInt k = 0; k < surface->points.count; k++) largest = fmax(largest, fabs(f[k]));
  IBS_REQUIRE(largest > 0, comm,
              "the source '%s' is zero at every point, so no error is relative to it; use another",
              source);
  return 0;
}

PetscErrorCode ibs_exact_create(MPI_Comm comm, IbsSurface surface, const char *source, double *f,
                                IbsExact *exact) {
  *exact = (IbsExact){0};
  PetscCall(PetscNew(&exact->users));
  *exact->users = 1;
  return complete(comm, surface, source, f, exact);
}

PetscErrorCode ibs_exact_share(MPI_Comm comm, IbsSurface surface, const char *source, double *f,
                               const IbsExact *like, IbsExact *exact) {
  *exact = *like;
  ++*exact->users;
  return complete(comm, surface, source, f, exact);
}

PetscErrorCode ibs_exact_destroy(IbsExact *exact) {
  if (!exact->users || --*exact->users > 0) return 0;
  PetscCall(PetscFree(exact->users));
  for (PetscInt b = 0; b < exact->bodies; b++)
    PetscCall(exact->layers[b].kind->destroy(exact->layers[b].data));
  PetscCall(PetscFree(exact->layers));
  return 0;
}

void ibs_exact_line(const IbsExact *exact, double x0, double step, double y, double z,
                    PetscInt count, double *psi) {
  for (PetscInt i = 0; i < count; i++) psi[i] = exact->constant;
  for (PetscInt b = 0; b < exact->bodies; b++)
    exact->layers[b].kind->add_line(exact->layers[b].data, x0, step, y, z, count, psi);
}

double ibs_exact_at(const IbsExact *exact, double x, double y, double z) {
  double psi;
  ibs_exact_line(exact, x, 0, y, z, 1, &psi);
  return psi;
}
