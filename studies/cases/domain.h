/* The box of a run. The singular values and the forces depend on the box, so kernels and spacings
 * that are compared must all have the same one, also when it is fitted to --body. */
#ifndef STUDIES_DOMAIN_H
#define STUDIES_DOMAIN_H

#include "cases/kernels.h"
#include "cases/points.h"

typedef struct {
  int count;
  double *h;
} Spacings;

/* The least length that is a whole number of cells at every spacing. Zero if there is none that is
 * short beside the bodies. */
double domain_common_cell(const Bodies *bodies, Spacings spacings);

typedef struct {
  int dimension;
  bool fitted;   /* to the bodies */
  double box[6]; /* x_min, x_max, y_min and so on */
} Domain;

/* The model problem's box: --domain, or the paper's, or one with room for the widest kernel on the
 * coarsest grid. */
PetscErrorCode domain_choose(Run *run, const Bodies *bodies, const Kernels *kernels,
                             Spacings spacings, Domain *domain);

/* Its grid at one spacing, and the operators there. A fitted box that h cannot divide grows by
 * less than a cell. If *surface is NULL, the bodies are sampled into it; the caller destroys it. */
PetscErrorCode domain_create_operators(Run *run, const Domain *domain, const Bodies *bodies,
                                       IbsKernel kernel, double h, IbsSurface *surface,
                                       IbsOperators *operators);

void domain_of_grid(const IbsGrid *grid, double box[4]);

/* Adds the operators' entry to the cases in run.json. */
void domain_record_case(Run *run, const char *kernel, const IbsOperatorsInfo *info);

/* Tells the user of the box, if it was fitted, from the cases in run.json. */
void domain_report(Run *run);

#endif
