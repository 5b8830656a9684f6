/* All singular values, from the entries of the operator or from the reduction that it offers. */
#include "spectrum/spectrum.h"

/* R^T R = M M^T, so the right vectors of R are the left vectors of M. */
static PetscErrorCode try_reduction(IbsSpectrum s, double *vectors[2], bool *done) {
  const size_t m = (size_t)s->basis[IBS_LEFT].size;
  double *triangle, gram_error;
  *done = false;
  if (s->basis[IBS_LEFT].size > s->basis[IBS_RIGHT].size) return 0;
  PetscCall(PetscMalloc1(m * m, &triangle));
  PetscCall(ibs_dense_reduce(s->mat, triangle, &gram_error, done));
  if (*done) {
    PetscCall(PetscMalloc1(m * m, &vectors[IBS_LEFT]));
    PetscCall(ibs_svd_square((PetscInt)m, &triangle, s->sigma,
                             (double *const[]){NULL, vectors[IBS_LEFT]}));
    for (size_t j = 0; j < m; j++) {
      const double square = s->sigma[j] * s->sigma[j];
      s->error[j] = square > gram_error ? gram_error / (s->sigma[j] + sqrt(square - gram_error))
                                        : sqrt(gram_error);
    }
  }
  PetscCall(PetscFree(triangle));
  return 0;
}

PetscErrorCode ibs_spectrum_solve_dense(IbsSpectrum s) {
  const PetscInt m = s->basis[IBS_LEFT].size, n = s->basis[IBS_RIGHT].size;
  double *vectors[2] = {NULL, NULL}, *matrix;
  bool reduced;
  PetscCall(try_reduction(s, vectors, &reduced));
  if (!reduced) {
    PetscCall(ibs_require_memory(s->comm, 24.0 * m * n, "a dense copy of the operator",
                                 "ask for the leading values only"));
    PetscCall(PetscMalloc1((size_t)m * n, &matrix));
    PetscCall(ibs_dense_from_mat(s->mat, matrix));
    PetscCall(ibs_svd_thin(m, n, &matrix, s->sigma, vectors));
  }
  for (int side = 0; side < 2; side++) { /* each rank keeps its own rows */
    IbsBasis *basis = &s->basis[side];
    basis->columns = vectors[side];
    for (size_t j = 0; basis->columns && j < (size_t)s->info.count; j++)
      PetscCall(PetscArraymove(basis->columns + j * basis->rows,
                               basis->columns + j * basis->size + basis->first, basis->rows));
  }
  return 0;
}
