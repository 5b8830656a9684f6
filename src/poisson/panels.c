/* The single layer on any curve. The curve is cut into panels on which it and the source are
 * polynomials, to round-off. A binary tree of panels holds multipole series for distant points. For
 * a near one a panel is halved again and again, toward the logarithm's singularity. */
#include "poisson/exact.h"

#include <complex.h>
#include <gsl/gsl_integration.h>
#include <gsl/gsl_sf_legendre.h>

enum { NODES = 16, TERMS = 32, FEWEST_PANELS = 128, DEEPEST = 40, MOST_SPLITS = 1 << 15 };

/* The series is used beyond 1 / 0.4 radii, where its terms fall to 0.4^32 / 32 = 6e-15. */
static const double far_ratio = 0.4;

/* Halving stops at this share of the first width. It is above 2^(1 - DEEPEST), so the stack of
 * right ends cannot overflow. */
static const double narrowest = 0x1p-36;

typedef struct {
  double length;
  double complex z[NODES]; /* Legendre coefficients, from the body's origin */
  double f[NODES];
} Panel;

typedef struct {
  double complex centre, series[TERMS + 1];
  double radius;
} Cluster;

/* The cluster of panels first ... end - 1 is followed by those of its two halves. */
typedef struct {
  double origin[2], node[NODES], weight[NODES], legendre[NODES][NODES];
  size_t count, capacity, splits;
  Panel *panels;
  Cluster *clusters;
} Layer;

static void evaluate(const Panel *p, double t, double complex *z, double *f) {
  double value[NODES];
  gsl_sf_legendre_Pl_array(NODES - 1, t, value);
  *z = *f = 0;
  for (int n = 0; n < NODES; n++) *z += value[n] * p->z[n], *f += value[n] * p->f[n];
}

/* The same at the Gauss nodes of an arc, with Legendre's recurrence run over all of them at once.
 */
static void evaluate_arc(const Layer *l, const Panel *p, double from, double half, double x[NODES],
                         double y[NODES], double f[NODES]) {
  double t[NODES], value[NODES], before[NODES] = {0};
  for (int k = 0; k < NODES; k++) {
    t[k] = from + half * (1 + l->node[k]);
    value[k] = 1;
    x[k] = y[k] = f[k] = 0;
  }
  for (int n = 0; n < NODES; n++) {
    const double share = n / (n + 1.0);
    for (int k = 0; k < NODES; k++) {
      const double next = (1 + share) * t[k] * value[k] - share * before[k];
      x[k] += value[k] * creal(p->z[n]);
      y[k] += value[k] * cimag(p->z[n]);
      f[k] += value[k] * p->f[n];
      before[k] = value[k];
      value[k] = next;
    }
  }
}

static PetscErrorCode fit(const Layer *l, IbsBody body, IbsExpression *source, double from,
                          double to, Panel *p, double *magnitude) {
  *p = (Panel){.length = to - from};
  *magnitude = 0;
  for (int k = 0; k < NODES; k++) {
    const double s = from + p->length * (1 + l->node[k]) / 2;
    double point[2], normal[2], f;
    ibs_body_locate(body, s, point, normal);
    PetscCall(ibs_source_at(source, body, s, &f));
    *magnitude += fabs(f) * l->weight[k] * p->length / 2;
    for (int n = 0; n < NODES; n++) {
      const double share = (n + 0.5) * l->weight[k] * l->legendre[k][n];
      p->z[n] += share * (point[0] - l->origin[0] + I * (point[1] - l->origin[1]));
      p->f[n] += share * f;
    }
  }
  return 0;
}

/* Halves a panel until what its polynomials leave out is lost in the whole body's round-off. */
static PetscErrorCode cover(Layer *l, IbsBody body, IbsExpression *source, double from, double to,
                            IbsLayerTotals *totals) {
  const double size = body->info.perimeter,
               least = fmax(narrowest * (to - from), 64 * DBL_EPSILON * size);
  double ends[DEEPEST] = {to}, magnitude;
  for (int depth = 0; depth >= 0;) {
    if (l->count == l->capacity) {
      l->capacity = 2 * l->capacity + FEWEST_PANELS;
      PetscCall(PetscRealloc(l->capacity * sizeof *l->panels, &l->panels));
    }
    Panel *p = &l->panels[l->count];
    PetscCall(fit(l, body, source, from, ends[depth], p, &magnitude));
    const double typical = fmax(magnitude / p->length, totals->magnitude / size);
    const double shape = cabs(p->z[NODES - 1]) + cabs(p->z[NODES - 2]);
    const double error = (fabs(p->f[NODES - 1]) + fabs(p->f[NODES - 2])) * p->length +
                         shape * typical * p->length / size;
    if (error > 1e-14 * typical * size && p->length > least && l->splits++ < MOST_SPLITS) {
      ends[depth + 1] = (from + ends[depth]) / 2;
      depth++;
    } else {
      *totals = (IbsLayerTotals){totals->integral + p->f[0] * p->length,
                                 totals->magnitude + magnitude, totals->error + error};
      from = ends[depth--];
      l->count++;
    }
  }
  return 0;
}

/* log(z - w) = log(z - c) - the sum of ((w - c) / (z - c))^m / m, in units of the radius. */
static void expand(const Layer *l, size_t first, size_t end, Cluster *c) {
  const Panel *middle = &l->panels[(first + end) / 2];
  double complex z;
  double f;
  evaluate(middle, (end - first) % 2 ? 0 : -1, &z, &f);
  *c = (Cluster){.centre = z, .radius = DBL_MIN};
  for (const Panel *p = l->panels + first; p < l->panels + end; p++)
    c->radius = fmax(c->radius, cabs(p->z[0] - c->centre) + p->length / 2);
  for (const Panel *p = l->panels + first; p < l->panels + end; p++) {
    for (int k = 0; k < NODES; k++) {
      evaluate(p, l->node[k], &z, &f);
      const double complex w = (z - c->centre) / c->radius;
      double complex power = f * l->weight[k] * p->length / 2;
      for (int m = 0; m <= TERMS; m++, power *= w) c->series[m] += m ? -power / m : power;
    }
  }
}

typedef struct {
  size_t first, end, cluster;
} Branch;

static int push_halves(Branch *stack, int top, Branch b) {
  const size_t middle = (b.first + b.end) / 2;
  stack[top++] = (Branch){b.first, middle, b.cluster + 1};
  stack[top++] = (Branch){middle, b.end, b.cluster + 2 * (middle - b.first)};
  return top;
}

static PetscErrorCode create(IbsBody body, IbsExpression *source, void **layer,
                             IbsLayerTotals *totals) {
  const PetscInt pieces = body->trace ? 1 : body->sides;
  gsl_integration_glfixed_table *rule = gsl_integration_glfixed_table_alloc(NODES);
  Branch stack[2 * DEEPEST];
  Layer *l;
  PetscCall(PetscNew(&l));
  *layer = l;
  for (size_t k = 0; k < NODES; k++) {
    gsl_integration_glfixed_point(-1, 1, k, &l->node[k], &l->weight[k], rule);
    gsl_sf_legendre_Pl_array(NODES - 1, l->node[k], l->legendre[k]);
  }
  gsl_integration_glfixed_table_free(rule);
  PetscCall(PetscArraycpy(l->origin, body->info.origin, 2));
  PetscCall(ibs_require_memory(body->comm, 2.0 * pieces * (sizeof(Panel) + sizeof(Cluster)),
                               "the exact potential", "thin the outline"));
  *totals = (IbsLayerTotals){0};
  for (PetscInt k = 0; k < pieces; k++) {
    const double from = body->scale * body->arc[k],
                 to = body->scale * body->arc[body->trace ? body->sides : k + 1];
    const int parts = (int)ceil(FEWEST_PANELS * (to - from) / body->info.perimeter);
    for (int i = 0; i < parts; i++)
      PetscCall(cover(l, body, source, from + (to - from) * i / parts,
                      from + (to - from) * (i + 1) / parts, totals));
  }
  PetscCall(PetscMalloc1(2 * l->count, &l->clusters));
  stack[0] = (Branch){0, l->count, 0};
  for (int top = 1; top > 0;) {
    const Branch b = stack[--top];
    expand(l, b.first, b.end, &l->clusters[b.cluster]);
    if (b.end - b.first > 1) top = push_halves(stack, top, b);
  }
  return 0;
}

static PetscErrorCode destroy(void *layer) {
  Layer *l = layer;
  PetscCall(PetscFree(l->panels));
  PetscCall(PetscFree(l->clusters));
  return PetscFree(l);
}

static double square(double complex z) {
  return creal(z) * creal(z) + cimag(z) * cimag(z);
}

/* Gauss's rule is good to round-off on an arc whose middle is farther away than its length. Within
 * round-off of the target, all arcs would seem to touch it. */
static double integrate_near(const Layer *l, const Panel *p, double complex target) {
  const double least = fmax(narrowest * p->length, 64 * DBL_EPSILON * cabs(target));
  double ends[DEEPEST] = {1}, from = -1, sum = 0, x[NODES], y[NODES], f[NODES];
  double complex z;
  for (int depth = 0; depth >= 0;) {
    const double half = (ends[depth] - from) / 2;
    evaluate(p, from + half, &z, f);
    if (square(z - target) < pow(half * p->length, 2) && half * p->length > least) {
      ends[++depth] = from + half;
      continue;
    }
    evaluate_arc(l, p, from, half, x, y, f);
    for (int k = 0; k < NODES; k++) {
      const double dx = x[k] - creal(target), dy = y[k] - cimag(target);
      sum += half * l->weight[k] * f[k] * log(dx * dx + dy * dy + 1e-6 * least * least);
    }
    from = ends[depth--];
  }
  return sum * p->length / 4;
}

static double sum_series(const Cluster *c, double complex offset, double distance2) {
  const double log2 = log(distance2), x = c->radius * creal(offset) / distance2,
               y = -c->radius * cimag(offset) / distance2;
  const int terms =
      (int)fmin(TERMS, 2 + 2 * TERMS * logf((float)far_ratio) / logf((float)(x * x + y * y)));
  double real = 0, imaginary = 0;
  for (int m = terms; m >= 1; m--) {
    const double a = real + creal(c->series[m]), b = imaginary + cimag(c->series[m]);
    real = a * x - b * y;
    imaginary = a * y + b * x;
  }
  return real + creal(c->series[0]) * log2 / 2;
}

static void add_line(const void *layer, double x0, double step, double y, PetscInt count,
                     double *psi) {
  const Layer *l = layer;
  Branch stack[2 * DEEPEST];
  for (PetscInt i = 0; i < count; i++) {
    const double complex target = x0 + i * step - l->origin[0] + I * (y - l->origin[1]);
    double sum = 0;
    stack[0] = (Branch){0, l->count, 0};
    for (int top = 1; top > 0;) {
      const Branch b = stack[--top];
      const Cluster *c = &l->clusters[b.cluster];
      const double distance2 = square(target - c->centre);
      if (c->radius * c->radius < far_ratio * far_ratio * distance2) {
        sum += sum_series(c, target - c->centre, distance2);
      } else if (b.end - b.first > 1) {
        top = push_halves(stack, top, b);
      } else {
        sum += integrate_near(l, &l->panels[b.first], target);
      }
    }
    psi[i] -= sum / (2 * M_PI);
  }
}

const IbsLayerKind ibs_panel_layer = {create, destroy, add_line};
