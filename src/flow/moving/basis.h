/* A basis of point forces in which the response S hardly changes as the points move, so that its
 * old factors stay good.
 *
 * Each point's force is split along its normal and its tangent, by Q, which takes out the bodies'
 * turning. That leaves the places of the points in their cells, on which the small eigenvalues of S
 * depend wildly. But those belong to rough forces, which reach only a few cells. So a sparse matrix
 * L L^T has them too, and can be factored at every step. The basis is the columns of Q L^-T.
 *
 * Nothing here is collective. */
#ifndef IBS_SRC_FLOW_MOVING_BASIS_H
#define IBS_SRC_FLOW_MOVING_BASIS_H

#include "flow/coupling.h"

typedef struct IbsForceBasis IbsForceBasis;

/* An equation of the second kind has no such eigenvalues: unless `is_first_kind`, L is I. The
 * coupling must be attached, and outlive the basis. */
PetscErrorCode ibs_force_basis_create(const IbsCoupling *coupling, bool is_first_kind,
                                      IbsForceBasis **basis);
PetscErrorCode ibs_force_basis_destroy(IbsForceBasis **basis);

/* Finds L. It must come before the next two, and follow each move. */
PetscErrorCode ibs_force_basis_follow(IbsForceBasis *basis);

/* q = Q L^-T coefficients, which are overwritten. */
void ibs_force_basis_combine(const IbsForceBasis *basis, double *coefficients, double *q);

/* The transpose of that: coefficients = L^-1 Q^T velocity. */
void ibs_force_basis_project(const IbsForceBasis *basis, const double *velocity,
                             double *coefficients);

#endif
