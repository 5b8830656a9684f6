/* Between distributed vectors and the columns of a basis. */
#include "spectrum/basis.h"

#include "linalg/product.h"

PetscErrorCode ibs_basis_require_layout(const IbsBasis *basis, Vec vector) {
  PetscInt size, rows;
  PetscCall(VecGetSize(vector, &size));
  PetscCall(VecGetLocalSize(vector, &rows));
  PetscCheck(size == basis->size && rows == basis->rows, PETSC_COMM_SELF, PETSC_ERR_ARG_SIZ,
             "a vector of the wrong size; make it by MatCreateVecs()");
  return 0;
}

static PetscErrorCode get_from_svd(const IbsBasis *basis, PetscInt j, Vec vector) {
  double *whole;
  PetscCall(PetscMalloc1(basis->size, &whole));
  PetscCall(ibs_svd_get_vector(basis->svd, basis->side, j, whole));
  PetscCall(IbsVecFill(vector, whole));
  return PetscFree(whole);
}

static PetscErrorCode project_on_svd(const IbsBasis *basis, Vec vector, double *products) {
  double *whole;
  PetscCall(PetscMalloc1(basis->size, &whole));
  PetscCall(IbsVecGather(vector, whole));
  PetscCall(ibs_svd_project(basis->svd, basis->side, whole, products));
  return PetscFree(whole);
}

PetscErrorCode ibs_basis_get(const IbsBasis *basis, PetscInt j, Vec vector) {
  double *values;
  if (basis->svd) return get_from_svd(basis, j, vector);
  PetscCall(VecGetArrayWrite(vector, &values));
  PetscCall(PetscArraycpy(values, ibs_dense_column(basis->vectors, j), basis->rows));
  return VecRestoreArrayWrite(vector, &values);
}

PetscErrorCode ibs_basis_insert(IbsBasis *basis, PetscInt j, PetscInt last, Vec vector) {
  const size_t rows = (size_t)basis->rows;
  double *column = ibs_dense_column(basis->vectors, j);
  const double *values;
  PetscCall(PetscArraymove(column + rows, column, (last - j) * rows));
  PetscCall(VecGetArrayRead(vector, &values));
  PetscCall(PetscArraycpy(column, values, rows));
  return VecRestoreArrayRead(vector, &values);
}

PetscErrorCode ibs_basis_project(const IbsBasis *basis, PetscInt count, Vec vector,
                                 double *products) {
  const double *values;
  if (basis->svd) return project_on_svd(basis, vector, products);
  PetscCall(VecGetArrayRead(vector, &values));
  ibs_dense_dot_columns(basis->vectors, count, values, products);
  PetscCall(VecRestoreArrayRead(vector, &values));
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, products, (int)count, MPI_DOUBLE, MPI_SUM,
                             PetscObjectComm((PetscObject)vector)));
  return 0;
}

PetscErrorCode ibs_basis_remove(const IbsBasis *basis, PetscInt count, Vec vector, double *work) {
  double *values;
  PetscCall(ibs_basis_project(basis, count, vector, work));
  PetscCall(VecGetArray(vector, &values));
  ibs_dense_add_columns(basis->vectors, count, -1, work, values);
  return VecRestoreArray(vector, &values);
}
