/* The fast routes: dense matrices of the operators, found without an elliptic solve. Each is
 * collective, and fills a dense Mat of linalg/dense.h with a row and a column a point. */
#ifndef IBS_SRC_ROUTES_H
#define IBS_SRC_ROUTES_H

#include "linalg/dense.h"
#include "operators/operators.h"

/* Fills in the symmetric matrix E W E^T, for the W of ibs_green_create(). */
PetscErrorCode ibs_operators_assemble(IbsOperators operators, int power, double cutoff, Mat matrix);

/* The `reduce` route of E L^-1; see linalg/shell.h. */
PetscErrorCode ibs_operators_reduce(IbsOperators operators, Mat triangle, double *gram_error);

#endif
