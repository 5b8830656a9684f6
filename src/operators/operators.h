/* The operators, from the inside. Surface arrays here are whole on every rank, and a field holds
 * this rank's slab of the grid. */
#ifndef IBS_SRC_OPERATORS_H
#define IBS_SRC_OPERATORS_H

#include "grid/laplacian.h"
#include "operators/band.h"

#include <ibspec/operators.h>

struct IbsOperators_ {
  MPI_Comm comm;
  int references; /* the user's, and one for each shell */
  int dependents; /* the objects that rely on the present points, which cannot be set meanwhile */
  IbsOperatorsInfo info;
  bool own_side; /* the filter keeps to it */
  /* These are fixed at creation. */
  IbsLattice lattice;
  IbsSlab slab;
  IbsKernel kernel;
  /* These follow the points. */
  IbsSurface surface; /* which owns the arrays of `points` */
  IbsPointSet points;
  IbsStencil stencil;
  IbsFootprint footprint;
  double *values; /* a surface array for the shells to work in */
  size_t values_capacity;
  /* These wait for their first use. */
  IbsLaplacian *laplacian;
  IbsBand *band;
  double *field;
};

/* Operators in any dimension, as yet without points. IbsOperatorsDestroy() frees them. */
PetscErrorCode ibs_operators_create(MPI_Comm comm, const IbsLattice *lattice, IbsKernel kernel,
                                    IbsOperators *operators);

/* Sets the points, whose arrays must last until the next call. It refuses points that lose too much
 * weight past the grid's edge, and then keeps those that it had. */
PetscErrorCode ibs_operators_set_points(IbsOperators operators, const IbsPointSet *points);

/* Each makes the member of that name exist. */
PetscErrorCode ibs_operators_need_laplacian(IbsOperators operators);
PetscErrorCode ibs_operators_need_band(IbsOperators operators);
PetscErrorCode ibs_operators_need_field(IbsOperators operators);

/* field = E^T values, on this rank's rows. */
void ibs_operators_spread(IbsOperators operators, const double *values, double *field);

/* values = E field, summed over the ranks. */
PetscErrorCode ibs_operators_interpolate(IbsOperators operators, const double *field,
                                         double *values);

#endif
