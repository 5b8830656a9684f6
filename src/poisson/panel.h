/* A panel is an arc on which a curve and its source are both polynomials, to round-off. Its
 * parameter t runs from -1 to 1, in proportion to arc length. */
#ifndef IBS_SRC_PANEL_H
#define IBS_SRC_PANEL_H

#include "poisson/layer.h"

enum { IBS_PANEL_NODES = 16 };

/* Gauss's rule on a panel. */
typedef struct {
  double node[IBS_PANEL_NODES], weight[IBS_PANEL_NODES];
  double legendre[IBS_PANEL_NODES][IBS_PANEL_NODES]; /* [k][n] is P_n at node k */
} IbsPanelRule;

/* The polynomials are kept as Legendre coefficients. */
typedef struct {
  double length;
  double complex z[IBS_PANEL_NODES]; /* x + i y, from the body's origin */
  double f[IBS_PANEL_NODES];
} IbsPanel;

/* The panels of one body, in order along it. */
typedef struct {
  IbsPanelRule rule;
  size_t count, capacity;
  size_t splits; /* how often a panel has been halved */
  IbsPanel *list;
} IbsPanels;

static inline double ibs_square_modulus(double complex z) {
  return creal(z) * creal(z) + cimag(z) * cimag(z);
}

/* `panels` must start as zeros. Free its list with PetscFree(), even if this fails. */
PetscErrorCode ibs_panels_cover(IbsBody body, IbsExpression *source, IbsPanels *panels,
                                IbsLayerTotals *totals);

void ibs_panel_evaluate(const IbsPanel *panel, double t, double complex *z, double *f);

/* The integral of f log|target - z| ds over the panel, however near the target is. */
double ibs_panel_integrate(const IbsPanelRule *rule, const IbsPanel *panel, double complex target);

#endif
