/* Filling a symmetric matrix, at half the cost. */
#include "linalg/routines.h"

PetscErrorCode ibs_dense_fill_symmetric(Mat dense, IbsFill fill, const void *context) {
  PetscCall(ibs_dense_fill_upper(dense, fill, context));
  ibs_routines(dense)->mirror(dense, IBS_UPPER);
  return 0;
}
