/* The operators, from the inside. Surface arrays here are whole on every rank. */
#ifndef IBS_SRC_OPERATORS_H
#define IBS_SRC_OPERATORS_H

#include "grid/laplacian.h"
#include "operators/band.h"

#include <ibspec/operators.h>

struct IbsOperators_ {
  MPI_Comm comm;
  int references;
  IbsOperatorsInfo info;
  IbsSurface surface;
  IbsStencil stencil;
  IbsSlab slab;
  IbsFootprint footprint;
  double *values; /* a surface array for the shells */
  /* These wait for their first use. */
  IbsLaplacian *laplacian;
  IbsBand *band;
  double *field;
};

/* Each makes the member of that name exist. */
PetscErrorCode ibs_operators_need_laplacian(IbsOperators operators);
PetscErrorCode ibs_operators_need_band(IbsOperators operators);
PetscErrorCode ibs_operators_need_field(IbsOperators operators);

/* field = E^T values, on this rank's rows. */
void ibs_operators_spread(IbsOperators operators, const double *values, double *field);

/* values = E field, summed over the ranks. */
PetscErrorCode ibs_operators_interpolate(IbsOperators operators, const double *field,
                                         double *values);

/* Fills the symmetric matrix E W E^T, for the W of ibs_green_create(). */
PetscErrorCode ibs_operators_assemble(IbsOperators operators, int power, double cutoff,
                                      double *matrix);

/* The `reduce` route of E L^-1; see IbsRoutes. */
PetscErrorCode ibs_operators_reduce(IbsOperators operators, double *triangle, double *gram_error);

#endif
