/* E, H and L with their entries stored. Each function preallocates and assembles a MATAIJ that has
 * the layout of that operator's shell. Collective. */
#ifndef IBS_SRC_SPARSE_H
#define IBS_SRC_SPARSE_H

#include "operators/operators.h"

PetscErrorCode ibs_sparse_interpolation(IbsOperators operators, Mat E);
PetscErrorCode ibs_sparse_spreading(IbsOperators operators, Mat H);
PetscErrorCode ibs_sparse_laplacian(IbsOperators operators, Mat L);

#endif
