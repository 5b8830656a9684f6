/* Cutting a body into panels, and the integral of the logarithm over one of them.
 *
 * Both halve an interval until its left part is good enough, and then go on from that part's right
 * end. The right ends that are still to be reached wait on a stack. */
#include "poisson/panel.h"

#include <gsl/gsl_integration.h>
#include <gsl/gsl_sf_legendre.h>

enum { NODES = IBS_PANEL_NODES, FEWEST_PANELS = 128, DEEPEST = 40, MOST_SPLITS = 1 << 15 };

/* Halving stops at this share of the first width. It is above 2^(1 - DEEPEST), so the stack cannot
 * overflow. */
static const double narrowest = 0x1p-36;

static void tabulate_rule(IbsPanelRule *rule) {
  gsl_integration_glfixed_table *table = gsl_integration_glfixed_table_alloc(NODES);
  for (size_t k = 0; k < NODES; k++) {
    gsl_integration_glfixed_point(-1, 1, k, &rule->node[k], &rule->weight[k], table);
    gsl_sf_legendre_Pl_array(NODES - 1, rule->node[k], rule->legendre[k]);
  }
  gsl_integration_glfixed_table_free(table);
}

/* Fits the panel from arc length `from` to `to`. `magnitude` is its integral of |f|. */
static PetscErrorCode fit(const IbsPanelRule *rule, IbsBody body, IbsExpression *source,
                          double from, double to, IbsPanel *panel, double *magnitude) {
  const double *origin = body->info.origin;
  *panel = (IbsPanel){.length = to - from};
  *magnitude = 0;
  for (int k = 0; k < NODES; k++) {
    const double s = from + panel->length * (1 + rule->node[k]) / 2;
    double point[2], normal[2], f;
    ibs_body_locate(body, s, point, normal);
    PetscCall(ibs_source_at(source, body, s, &f));
    *magnitude += fabs(f) * rule->weight[k] * panel->length / 2;
    for (int n = 0; n < NODES; n++) {
      const double share = (n + 0.5) * rule->weight[k] * rule->legendre[k][n];
      panel->z[n] += share * (point[0] - origin[0] + I * (point[1] - origin[1]));
      panel->f[n] += share * f;
    }
  }
  return 0;
}

/* The last two coefficients stand for all that the polynomials leave out. */
static double truncation_error(const IbsPanel *panel, double typical_f, double perimeter) {
  const double of_source = fabs(panel->f[NODES - 1]) + fabs(panel->f[NODES - 2]);
  const double of_shape = cabs(panel->z[NODES - 1]) + cabs(panel->z[NODES - 2]);
  return of_source * panel->length + of_shape * typical_f * panel->length / perimeter;
}

/* Halves an arc until what each panel leaves out is lost in the whole body's round-off. */
static PetscErrorCode cover_arc(IbsBody body, IbsExpression *source, double from, double to,
                                IbsPanels *panels, IbsLayerTotals *totals) {
  const double perimeter = body->info.perimeter;
  const double shortest = fmax(narrowest * (to - from), 64 * DBL_EPSILON * perimeter);
  double ends[DEEPEST] = {to}, magnitude;
  for (int depth = 0; depth >= 0;) {
    if (panels->count == panels->capacity) {
      panels->capacity = 2 * panels->capacity + FEWEST_PANELS;
      PetscCall(PetscRealloc(panels->capacity * sizeof *panels->list, &panels->list));
    }
    IbsPanel *panel = &panels->list[panels->count];
    PetscCall(fit(&panels->rule, body, source, from, ends[depth], panel, &magnitude));
    const double typical_f = fmax(magnitude / panel->length, totals->magnitude / perimeter);
    const double error = truncation_error(panel, typical_f, perimeter);
    const bool can_split = panel->length > shortest && panels->splits < MOST_SPLITS;
    if (can_split && error > 1e-14 * typical_f * perimeter) {
      ends[depth + 1] = (from + ends[depth]) / 2;
      depth++;
      panels->splits++;
    } else {
      totals->integral += panel->f[0] * panel->length;
      totals->magnitude += magnitude;
      totals->error += error;
      from = ends[depth--];
      panels->count++;
    }
  }
  return 0;
}

/* No panel may cross a corner. A smooth shape is one piece, and a polygon has one for each side. */
PetscErrorCode ibs_panels_cover(IbsBody body, IbsExpression *source, IbsPanels *panels,
                                IbsLayerTotals *totals) {
  const PetscInt sides_per_piece = body->trace ? body->sides : 1;
  tabulate_rule(&panels->rule);
  *totals = (IbsLayerTotals){0};
  for (PetscInt side = 0; side < body->sides; side += sides_per_piece) {
    const double from = body->scale * body->arc[side];
    const double to = body->scale * body->arc[side + sides_per_piece];
    const int parts = (int)ceil(FEWEST_PANELS * (to - from) / body->info.perimeter);
    for (int i = 0; i < parts; i++)
      PetscCall(cover_arc(body, source, from + (to - from) * i / parts,
                          from + (to - from) * (i + 1) / parts, panels, totals));
  }
  return 0;
}

void ibs_panel_evaluate(const IbsPanel *panel, double t, double complex *z, double *f) {
  double legendre[NODES];
  gsl_sf_legendre_Pl_array(NODES - 1, t, legendre);
  *z = 0;
  *f = 0;
  for (int n = 0; n < NODES; n++) {
    *z += legendre[n] * panel->z[n];
    *f += legendre[n] * panel->f[n];
  }
}

/* The same at the Gauss nodes of from <= t <= from + 2 half. Legendre's recurrence runs over all of
 * them at once, so that it vectorizes. */
static void evaluate_at_nodes(const IbsPanelRule *rule, const IbsPanel *panel, double from,
                              double half, double x[NODES], double y[NODES], double f[NODES]) {
  double t[NODES], legendre[NODES], previous[NODES] = {0};
  for (int k = 0; k < NODES; k++) {
    t[k] = from + half * (1 + rule->node[k]);
    legendre[k] = 1;
    x[k] = y[k] = f[k] = 0;
  }
  for (int n = 0; n < NODES; n++) {
    const double ratio = n / (n + 1.0);
    for (int k = 0; k < NODES; k++) {
      const double next = (1 + ratio) * t[k] * legendre[k] - ratio * previous[k];
      x[k] += legendre[k] * creal(panel->z[n]);
      y[k] += legendre[k] * cimag(panel->z[n]);
      f[k] += legendre[k] * panel->f[n];
      previous[k] = legendre[k];
      legendre[k] = next;
    }
  }
}

/* Gauss's rule is good to round-off on an arc whose middle is farther from the target than its
 * length. Halving stops at the round-off of the target, within which all arcs seem to touch it. */
double ibs_panel_integrate(const IbsPanelRule *rule, const IbsPanel *panel, double complex target) {
  const double shortest = fmax(narrowest * panel->length, 64 * DBL_EPSILON * cabs(target));
  const double softening = 1e-6 * shortest * shortest; /* keeps the logarithm finite */
  double ends[DEEPEST] = {1}, from = -1, sum = 0;
  for (int depth = 0; depth >= 0;) {
    const double half = (ends[depth] - from) / 2, length = half * panel->length;
    double x[NODES], y[NODES], f[NODES], f_middle;
    double complex middle;
    ibs_panel_evaluate(panel, from + half, &middle, &f_middle);
    if (ibs_square_modulus(middle - target) < length * length && length > shortest) {
      ends[++depth] = from + half;
      continue;
    }
    evaluate_at_nodes(rule, panel, from, half, x, y, f);
    for (int k = 0; k < NODES; k++) {
      const double dx = x[k] - creal(target), dy = y[k] - cimag(target);
      sum += half * rule->weight[k] * f[k] * log(dx * dx + dy * dy + softening);
    }
    from = ends[depth--];
  }
  return sum * panel->length / 4; /* ds = (length / 2) dt, and log r = log(r^2) / 2 */
}
