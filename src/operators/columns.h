/* The columns of E W E^T on a 3-D grid, for the W of ibs_green_create(). */
#ifndef IBS_SRC_COLUMNS_H
#define IBS_SRC_COLUMNS_H

#include "operators/operators.h"

/* Fills in the symmetric matrix, a dense Mat with a row and a column a point. Collective. */
PetscErrorCode ibs_columns_assemble(IbsOperators operators, int power, double cutoff, Mat matrix);

#endif
