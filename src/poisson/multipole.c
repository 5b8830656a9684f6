/* The single layer on any curve, by a tree code. The panels are grouped into a binary tree of
 * clusters. Far from a cluster of centre c, its panels act through the series
 *
 *   log(z - w) = log(z - c) - the sum over m >= 1 of ((w - c) / (z - c))^m / m.
 *
 * Nearer, its two halves are tried, and a single panel that is still too near is integrated. */
#include "poisson/panel.h"

enum { TERMS = 32, STACK_DEPTH = 80 };

/* The series is used beyond 1 / 0.4 radii, where its terms fall to 0.4^32 / 32 = 6e-15. */
static const double far_ratio = 0.4;

typedef struct {
  double complex centre;
  /* Entry 0 multiplies log|z - centre|, and entry m multiplies (radius / (z - centre))^m. */
  double complex series[TERMS + 1];
  double radius;
} Cluster;

typedef struct {
  double origin[2];
  IbsPanels panels;
  Cluster *clusters; /* each is followed by all those of its first half, and then of its second */
} Layer;

/* A node of the tree: the panels first ... end - 1, and the index of their cluster. */
typedef struct {
  size_t first, end, cluster;
} Branch;

/* The branches still to visit. It never holds more than one for each level of the tree. */
typedef struct {
  Branch waiting[STACK_DEPTH];
  int count;
} Walk;

static void start_walk(const Layer *layer, Walk *walk) {
  walk->waiting[0] = (Branch){.first = 0, .end = layer->panels.count, .cluster = 0};
  walk->count = 1;
}

/* A tree of p panels has 2 p - 1 clusters, which locates the second half's. */
static void descend(Walk *walk, Branch branch) {
  const size_t middle = (branch.first + branch.end) / 2;
  walk->waiting[walk->count++] =
      (Branch){.first = branch.first, .end = middle, .cluster = branch.cluster + 1};
  walk->waiting[walk->count++] = (Branch){
      .first = middle, .end = branch.end, .cluster = branch.cluster + 2 * (middle - branch.first)};
}

static void expand(const IbsPanels *panels, Branch branch, Cluster *cluster) {
  const IbsPanel *first = panels->list + branch.first, *end = panels->list + branch.end;
  const IbsPanelRule *rule = &panels->rule;
  /* The centre is in the middle panel, or at the joint of the middle two. */
  const double t = (branch.end - branch.first) % 2 == 1 ? 0 : -1;
  double complex z;
  double f;
  ibs_panel_evaluate(&panels->list[(branch.first + branch.end) / 2], t, &z, &f);
  *cluster = (Cluster){.centre = z, .radius = DBL_MIN};
  for (const IbsPanel *panel = first; panel < end; panel++)
    cluster->radius =
        fmax(cluster->radius, cabs(panel->z[0] - cluster->centre) + panel->length / 2);

  for (const IbsPanel *panel = first; panel < end; panel++) {
    for (int k = 0; k < IBS_PANEL_NODES; k++) {
      ibs_panel_evaluate(panel, rule->node[k], &z, &f);
      const double complex w = (z - cluster->centre) / cluster->radius;
      double complex moment = f * rule->weight[k] * panel->length / 2;
      cluster->series[0] += moment;
      for (int m = 1; m <= TERMS; m++) {
        moment *= w;
        cluster->series[m] -= moment / m;
      }
    }
  }
}

static PetscErrorCode create(IbsBody body, IbsExpression *source, void **data,
                             IbsLayerTotals *totals) {
  const double pieces = body->trace ? 1 : body->sides;
  Layer *layer;
  Walk walk;
  PetscCall(PetscNew(&layer));
  *data = layer;
  PetscCall(PetscArraycpy(layer->origin, body->info.origin, 2));
  PetscCall(ibs_require_memory(body->comm, 2 * pieces * (sizeof(IbsPanel) + sizeof(Cluster)),
                               "the exact potential", "thin the outline"));
  PetscCall(ibs_panels_cover(body, source, &layer->panels, totals));
  PetscCall(PetscMalloc1(2 * layer->panels.count, &layer->clusters));
  start_walk(layer, &walk);
  while (walk.count > 0) {
    const Branch branch = walk.waiting[--walk.count];
    expand(&layer->panels, branch, &layer->clusters[branch.cluster]);
    if (branch.end - branch.first > 1) descend(&walk, branch);
  }
  return 0;
}

static PetscErrorCode destroy(void *data) {
  Layer *layer = data;
  PetscCall(PetscFree(layer->panels.list));
  PetscCall(PetscFree(layer->clusters));
  return PetscFree(layer);
}

/* x + i y is radius / offset. The smaller it is, the fewer terms reach far_ratio^TERMS; single
 * precision is enough to count them. */
static double sum_series(const Cluster *cluster, double complex offset, double square_distance) {
  const double x = cluster->radius * creal(offset) / square_distance;
  const double y = -cluster->radius * cimag(offset) / square_distance;
  const float needed = 2 + 2 * TERMS * logf((float)far_ratio) / logf((float)(x * x + y * y));
  return ibs_series_sum(cluster->series, (PetscInt)fmin(TERMS, needed), x, y) +
         creal(cluster->series[0]) * log(square_distance) / 2;
}

/* The integral of f log|target - z| ds over the whole body. */
static double integrate(const Layer *layer, double complex target) {
  double sum = 0;
  Walk walk;
  start_walk(layer, &walk);
  while (walk.count > 0) {
    const Branch branch = walk.waiting[--walk.count];
    const Cluster *cluster = &layer->clusters[branch.cluster];
    const double square_distance = ibs_square_modulus(target - cluster->centre);
    if (cluster->radius * cluster->radius < far_ratio * far_ratio * square_distance) {
      sum += sum_series(cluster, target - cluster->centre, square_distance);
    } else if (branch.end - branch.first > 1) {
      descend(&walk, branch);
    } else {
      sum += ibs_panel_integrate(&layer->panels.rule, &layer->panels.list[branch.first], target);
    }
  }
  return sum;
}

static void add_line(const void *data, double x0, double step, double y, PETSC_UNUSED double z,
                     PetscInt count, double *psi) {
  const Layer *layer = data;
  for (PetscInt i = 0; i < count; i++) {
    const double complex target = x0 + i * step - layer->origin[0] + I * (y - layer->origin[1]);
    psi[i] -= integrate(layer, target) / (2 * M_PI);
  }
}

const IbsLayerKind ibs_panel_layer = {.create = create, .destroy = destroy, .add_line = add_line};
