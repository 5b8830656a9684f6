/* The exact solution, as the sum of the bodies' layers. */
#include "poisson/exact.h"

#include "base/share.h"

static double mean_over_bodies(const IbsExact *exact, IbsSurface surface) {
  enum { SAMPLES = 2048 }; /* the midpoint rule, exact for lower Fourier modes */
  double sum = 0, length = 0;
  for (PetscInt b = 0; b < exact->bodies; b++) {
    const double ds = surface->bodies[b]->info.perimeter / SAMPLES;
    double psi[SAMPLES];
#pragma omp parallel for
    for (int i = 0; i < SAMPLES; i++) {
      double point[2], normal[2];
      ibs_body_locate(surface->bodies[b], (i + 0.5) * ds, point, normal);
      psi[i] = ibs_exact_at(exact, point[0], point[1], 0);
    }
    long double total = 0; /* summed in order, so that the threads do not change it */
    for (int i = 0; i < SAMPLES; i++) total += psi[i];
    sum += (double)total * ds;
    length += ds * SAMPLES;
  }
  return sum / length;
}

/* `exact->bodies` counts the layers that have been begun, so that a failure can be cleaned up. */
static PetscErrorCode add_layers(IbsSurface surface, IbsExpression *source, double *f,
                                 IbsExact *exact) {
  const IbsPoints *points = &surface->points;
  PetscCall(PetscCalloc1(points->bodies, &exact->layers));
  for (PetscInt b = 0; b < points->bodies; b++) {
    IbsLayer *layer = &exact->layers[b];
    IbsLayerTotals totals;
    for (PetscInt k = points->first[b]; k < points->first[b + 1]; k++)
      PetscCall(ibs_source_at(source, surface->bodies[b], points->s[k], &f[k]));
    layer->kind = ibs_body_is_circle(surface->bodies[b]) ? &ibs_circle_layer : &ibs_panel_layer;
    exact->bodies++;
    PetscCall(layer->kind->create(surface->bodies[b], source, &layer->data, &totals));
    exact->integral += totals.integral;
    exact->magnitude += totals.magnitude;
    exact->error += totals.error;
  }
  exact->error /= 1 + exact->magnitude;
  exact->constant = 1 - mean_over_bodies(exact, surface);
  return 0;
}

PetscErrorCode ibs_exact_create(MPI_Comm comm, IbsSurface surface, const char *source, double *f,
                                IbsExact *exact) {
  IbsExpression *expression;
  double largest = 0;
  *exact = (IbsExact){0};
  PetscCall(ibs_source_create(comm, source, &expression));
  PetscCall(ibs_event_begin(IBS_EVENT_EXACT));
  const PetscErrorCode refused = add_layers(surface, expression, f, exact);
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

PetscErrorCode ibs_exact_destroy(IbsExact *exact) {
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
