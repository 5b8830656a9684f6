/* The single layer on a sphere of radius R, from the spherical harmonics of its source. One of
 * degree n gives R / (2n + 1) times itself on the sphere, which falls as (r / R)^n inside and as
 * (R / r)^(n + 1) outside. The terms are those of charges at the nodes of a rule that integrates
 * the product of any two harmonics: Gauss's in z, and the trapezoidal rule round the z axis. */
#include "geometry/solid/solid.h"
#include "poisson/layer.h"
#include "poisson/space/harmonics.h"

#include <gsl/gsl_integration.h>

enum { DEGREE = 63, RINGS = DEGREE + 1, MERIDIANS = 2 * RINGS };

/* A degree whose share of the potential is less than this holds only the round-off of the sums. */
static const double round_off = 2e-14;

typedef struct {
  double centre[3], radius;
  IbsHarmonics harmonics;
  IbsHarmonicRow *series; /* of the potential, in radii from the centre */
  int degree;             /* the last that matters */
} Layer;

/* The 2 rings^2 nodes of the rule on the unit sphere, and their weights. */
static void place_nodes(size_t rings, IbsWeightedPoint *nodes) {
  gsl_integration_glfixed_table *table = gsl_integration_glfixed_table_alloc(rings);
  const double step = M_PI / (double)rings;
  for (size_t i = 0; i < rings; i++) {
    double z, weight;
    gsl_integration_glfixed_point(-1, 1, i, &z, &weight, table);
    const double ring = sqrt(1 - z * z);
    for (size_t j = 0; j < 2 * rings; j++) {
      const double phi = ((double)j + 0.5) * step;
      *nodes++ =
          (IbsWeightedPoint){.at = {ring * cos(phi), ring * sin(phi), z}, .weight = weight * step};
    }
  }
  gsl_integration_glfixed_table_free(table);
}

static IbsWeightedPoint on_sphere(const Layer *layer, const IbsWeightedPoint *node) {
  IbsWeightedPoint point = {.weight = node->weight * layer->radius * layer->radius};
  ibs_copy(layer->centre, point.at);
  ibs_add_scaled(point.at, layer->radius, node->at);
  return point;
}

static PetscErrorCode expand(Layer *layer, IbsBody body, IbsExpression *source,
                             const IbsWeightedPoint *nodes, IbsLayerTotals *totals) {
  for (int i = 0; i < RINGS * MERIDIANS; i++) {
    const IbsWeightedPoint point = on_sphere(layer, &nodes[i]);
    double f;
    PetscCall(ibs_source_in_space(source, body, point.at, &f));
    totals->integral += f * point.weight;
    totals->magnitude += fabs(f) * point.weight;
    ibs_harmonics_add(&layer->harmonics, f * point.weight / (4 * M_PI * layer->radius), nodes[i].at,
                      layer->series);
  }
  return 0;
}

/* The last quarter of the degrees stands for all that the series leaves out. */
static void truncate_series(Layer *layer, IbsLayerTotals *totals) {
  const double size = totals->magnitude / (4 * M_PI * layer->radius);
  totals->error = round_off * size;
  for (int n = 1; n <= DEGREE; n++) {
    const double bound = ibs_harmonics_bound(&layer->harmonics, layer->series, n);
    if (bound > round_off * size) layer->degree = n;
    if (4 * n > 3 * DEGREE) totals->error += bound;
  }
}

static PetscErrorCode create(IbsBody body, IbsExpression *source, void **data,
                             IbsLayerTotals *totals) {
  IbsWeightedPoint *nodes;
  Layer *layer;
  PetscCall(PetscNew(&layer));
  *data = layer;
  *layer = (Layer){.centre = {body->info.origin[0], body->info.origin[1], body->info.origin_z},
                   .radius = ibs_body_sphere_radius(body)};
  *totals = (IbsLayerTotals){0};
  PetscCall(ibs_harmonics_create(DEGREE, &layer->harmonics));
  PetscCall(PetscCalloc1(layer->harmonics.rows, &layer->series));
  PetscCall(PetscMalloc1(RINGS * MERIDIANS, &nodes));
  place_nodes(RINGS, nodes);
  const PetscErrorCode refused = expand(layer, body, source, nodes, totals);
  PetscCall(PetscFree(nodes));
  PetscCall(refused);
  truncate_series(layer, totals);
  return 0;
}

static PetscErrorCode destroy(void *data) {
  Layer *layer = data;
  PetscCall(ibs_harmonics_destroy(&layer->harmonics));
  PetscCall(PetscFree(layer->series));
  return PetscFree(layer);
}

/* Outside, the series is summed at the target's mirror image in the sphere. */
static void add_line(const void *data, double x0, double step, double y, double z, PetscInt count,
                     double *psi) {
  const Layer *layer = data;
  const double per_radius = 1 / layer->radius;
  const double v = (y - layer->centre[1]) * per_radius, w = (z - layer->centre[2]) * per_radius;
  for (PetscInt i = 0; i < count; i++) {
    const double u = (x0 + i * step - layer->centre[0]) * per_radius;
    const double mirror = 1 / PetscMax(1, u * u + v * v + w * w);
    const double image[3] = {mirror * u, mirror * v, mirror * w};
    psi[i] +=
        sqrt(mirror) * ibs_harmonics_sum(&layer->harmonics, layer->series, layer->degree, image);
  }
}

/* The rule has as many rings as it needs to find the mean of the sphere's own potential. */
static int sample(const void *data, IbsWeightedPoint samples[IBS_MOST_SAMPLES]) {
  enum { FEWEST_RINGS = 12 };
  const Layer *layer = data;
  const int rings = PetscMax(FEWEST_RINGS, layer->degree / 2 + 1), count = 2 * rings * rings;
  _Static_assert(RINGS * RINGS / 2 <= IBS_MOST_SAMPLES, "the samples must fit");
  place_nodes((size_t)rings, samples);
  for (int i = 0; i < count; i++) samples[i] = on_sphere(layer, &samples[i]);
  return count;
}

const IbsLayerKind ibs_sphere_layer = {.create = create,
                                       .destroy = destroy,
                                       .add_line = add_line,
                                       .sample = sample,
                                       .fallback = &ibs_element_layer};
