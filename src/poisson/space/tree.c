/* The single layer on any 3-D body, by a tree code. The elements that cover it are grouped into
 * clusters, each of about four smaller ones. Far from a cluster, its elements act through a series
 * of solid harmonics. Nearer, its parts are tried, and the elements of a leaf are integrated. */
#include "poisson/space/element.h"
#include "poisson/space/harmonics.h"

enum { DEGREE = 15 };

/* The series is used beyond 1 / 0.38 radii. Its terms then fall to 0.38^16 = 2e-7 if all the charge
 * is at one place on the rim, and some hundred times lower for a layer. */
static const double far_ratio = 0.38;

/* The largest error anywhere is taken as so many times that at a few places. */
static const double worst_over_typical = 8;

typedef struct {
  double centre[3], radius;
  double reach;      /* beyond this distance its series is good */
  size_t first, end; /* it has the elements first ... end - 1 */
  size_t next;       /* the first cluster after it that is not a part of it */
} Cluster;

typedef struct {
  IbsCover cover;
  const IbsElement **elements; /* those of any cluster are together */
  size_t count;
  Cluster *clusters; /* each is followed by its parts, and by theirs */
  IbsHarmonics harmonics;
  IbsHarmonicRow *series; /* of each cluster in turn, in radii from its centre */
} Layer;

/* The middle of the box that holds the centres of some elements. Returns its longest axis. */
static int find_middle(const Layer *layer, size_t first, size_t end, double middle[3]) {
  double extent[3];
  int longest = 0;
  for (int axis = 0; axis < 3; axis++) {
    double low = INFINITY, high = -INFINITY;
    for (size_t i = first; i < end; i++) {
      low = PetscMin(low, layer->elements[i]->centre[axis]);
      high = PetscMax(high, layer->elements[i]->centre[axis]);
    }
    middle[axis] = (low + high) / 2;
    extent[axis] = high - low;
    if (extent[axis] > extent[longest]) longest = axis;
  }
  return longest;
}

/* Cuts that box in two, and returns where the second part's elements start. */
static size_t bisect(Layer *layer, size_t first, size_t end) {
  double middle[3];
  const int axis = find_middle(layer, first, end, middle);
  size_t second = first;
  for (size_t i = first; i < end; i++) {
    const IbsElement *element = layer->elements[i];
    if (element->centre[axis] >= middle[axis]) continue;
    layer->elements[i] = layer->elements[second];
    layer->elements[second++] = element;
  }
  return second > first ? second : (first + end) / 2; /* all the centres may be at one place */
}

/* NOLINTNEXTLINE(misc-no-recursion): each level halves a box */
static void add_clusters(Layer *layer, size_t first, size_t end) {
  const size_t leaf = layer->cover.kind->leaf;
  Cluster *cluster = &layer->clusters[layer->count++];
  *cluster = (Cluster){.first = first, .end = end};
  if (end - first > leaf) {
    const size_t bounds[3] = {first, bisect(layer, first, end), end};
    for (int half = 0; half < 2; half++) {
      const size_t from = bounds[half], to = bounds[half + 1];
      const size_t middle = to - from > leaf ? bisect(layer, from, to) : to;
      add_clusters(layer, from, middle);
      if (middle < to) add_clusters(layer, middle, to);
    }
  }
  cluster->next = layer->count;
}

static void measure(const Layer *layer, Cluster *cluster) {
  find_middle(layer, cluster->first, cluster->end, cluster->centre);
  for (size_t i = cluster->first; i < cluster->end; i++) {
    const IbsElement *element = layer->elements[i];
    const double distance = sqrt(ibs_squared_distance(element->centre, cluster->centre));
    cluster->radius = fmax(cluster->radius, distance + element->radius);
    cluster->reach = fmax(cluster->reach, distance + layer->cover.kind->reach * element->radius);
  }
  cluster->reach = fmax(cluster->reach, cluster->radius / far_ratio);
}

static IbsHarmonicRow *series_of(const Layer *layer, size_t cluster) {
  return layer->series + cluster * (size_t)layer->harmonics.rows;
}

static void expand(const Layer *layer, const Cluster *cluster, IbsHarmonicRow *series) {
  for (size_t i = cluster->first; i < cluster->end; i++) {
    IbsWeightedPoint charges[IBS_MOST_CHARGES];
    const int count = layer->cover.kind->charges(&layer->cover, layer->elements[i], charges);
    for (int k = 0; k < count; k++) {
      double y[3];
      for (int axis = 0; axis < 3; axis++)
        y[axis] = (charges[k].at[axis] - cluster->centre[axis]) / cluster->radius;
      ibs_harmonics_add(&layer->harmonics, charges[k].weight, y, series);
    }
  }
}

/* The farther the target, the fewer terms reach far_ratio^(DEGREE + 1); single precision is enough
 * to count them. */
static double sum_series(const Layer *layer, size_t c, const double offset[3], double square) {
  const double scale = layer->clusters[c].radius / square;
  const double image[3] = {scale * offset[0], scale * offset[1], scale * offset[2]};
  const float needed =
      1 + 2 * (DEGREE + 1) * logf((float)far_ratio) / logf((float)(scale * scale * square));
  return ibs_harmonics_sum(&layer->harmonics, series_of(layer, c), PetscMin(DEGREE, (int)needed),
                           image) /
         sqrt(square);
}

/* A series is used beyond `caution` times its reach. */
static double potential(const Layer *layer, const double target[3], double caution) {
  double sum = 0;
  for (size_t c = 0; c < layer->count;) {
    const Cluster *cluster = &layer->clusters[c];
    double offset[3];
    ibs_subtract(target, cluster->centre, offset);
    const double square = ibs_dot(offset, offset);
    if (square > pow(caution * cluster->reach, 2)) {
      sum += sum_series(layer, c, offset, square);
      c = cluster->next;
      continue;
    }
    if (cluster->next == c + 1)
      for (size_t i = cluster->first; i < cluster->end; i++)
        sum += layer->cover.kind->integrate(&layer->cover, layer->elements[i], target);
    c++;
  }
  return sum / (4 * M_PI);
}

/* The centres of the elements that are met at even steps of area, in the tree's order. */
static void spread_samples(const Layer *layer, int count, IbsWeightedPoint *samples) {
  double area = 0, passed = 0;
  int taken = 0;
  for (size_t i = 0; i < layer->cover.count; i++) area += layer->elements[i]->area;
  for (size_t i = 0; i < layer->cover.count; i++) {
    passed += layer->elements[i]->area;
    for (; taken < count && (taken + 0.5) * area / count <= passed; taken++) {
      ibs_copy(layer->elements[i]->centre, samples[taken].at);
      samples[taken].weight = area / count;
    }
  }
}

/* What the series leave out, as a more cautious sum shows it at a few places. */
static double estimate_truncation(const Layer *layer) {
  enum { PROBES = 32 };
  IbsWeightedPoint probes[PROBES];
  double most = 0;
  spread_samples(layer, PROBES, probes);
#pragma omp parallel for reduction(max : most)
  for (int i = 0; i < PROBES; i++)
    most = fmax(most, fabs(potential(layer, probes[i].at, 1) - potential(layer, probes[i].at, 2)));
  return most;
}

static PetscErrorCode create(IbsBody body, IbsExpression *source, void **data,
                             IbsLayerTotals *totals) {
  Layer *layer;
  PetscCall(PetscNew(&layer));
  *data = layer;
  PetscCall(ibs_cover_create(body, source, &layer->cover, totals));
  const size_t count = layer->cover.count;
  PetscCall(PetscMalloc2(count, &layer->elements, 2 * count, &layer->clusters));
  for (size_t i = 0; i < count; i++) layer->elements[i] = ibs_cover_element(&layer->cover, i);
  add_clusters(layer, 0, count);
  PetscCall(ibs_harmonics_create(DEGREE, &layer->harmonics));
  const size_t rows = layer->count * (size_t)layer->harmonics.rows;
  PetscCall(ibs_require_memory(body->comm, (double)rows * sizeof *layer->series,
                               "the exact potential", "use a coarser mesh"));
  PetscCall(PetscCalloc1(rows, &layer->series));
#pragma omp parallel for schedule(dynamic)
  for (size_t c = 0; c < layer->count; c++) {
    measure(layer, &layer->clusters[c]);
    expand(layer, &layer->clusters[c], series_of(layer, c));
  }
  totals->noise =
      estimate_truncation(layer) + layer->cover.kind->noise * ibs_layer_size(body, totals);
  totals->error += worst_over_typical * totals->noise;
  return 0;
}

static PetscErrorCode destroy(void *data) {
  Layer *layer = data;
  PetscCall(ibs_cover_destroy(&layer->cover));
  PetscCall(ibs_harmonics_destroy(&layer->harmonics));
  PetscCall(PetscFree2(layer->elements, layer->clusters));
  PetscCall(PetscFree(layer->series));
  return PetscFree(layer);
}

static void add_line(const void *data, double x0, double step, double y, double z, PetscInt count,
                     double *psi) {
  for (PetscInt i = 0; i < count; i++)
    psi[i] += potential(data, (const double[]){x0 + i * step, y, z}, 1);
}

static int sample(const void *data, IbsWeightedPoint samples[IBS_MOST_SAMPLES]) {
  enum { SAMPLES = 256 };
  spread_samples(data, SAMPLES, samples);
  return SAMPLES;
}

const IbsLayerKind ibs_element_layer = {
    .create = create, .destroy = destroy, .add_line = add_line, .sample = sample};
