/* All singular values, from the entries of the operator or from the reduction that it offers.
 * Singular vectors are not unique, so one rank decomposes for all. */
#include "spectrum/spectrum.h"

/* Sets sigma, and the columns of each basis that is `wanted`, to the first rank's. That rank holds
 * whole vectors, of which every rank keeps its own rows. */
static PetscErrorCode distribute(IbsSpectrum s, const bool wanted[2], double *const vectors[2]) {
  const size_t count = (size_t)s->info.count;
  PetscCall(IBS_SHARE(s->comm, s->sigma, count));
  for (int side = 0; side < 2; side++) {
    IbsBasis *basis = &s->basis[side];
    if (!wanted[side]) continue;
    basis->columns = vectors[side];
    if (!basis->columns) PetscCall(PetscMalloc1(count * basis->size, &basis->columns));
    PetscCall(IBS_SHARE(s->comm, basis->columns, count * basis->size));
    for (size_t j = 0; j < count; j++)
      PetscCall(PetscArraymove(basis->columns + j * basis->rows,
                               basis->columns + j * basis->size + basis->first, basis->rows));
  }
  return 0;
}

/* R^T R = M M^T, so the right vectors of R are the left vectors of M. */
static PetscErrorCode decompose_triangle(IbsSpectrum s, double **triangle, double **left) {
  const PetscInt m = s->basis[IBS_LEFT].size;
  PetscCall(PetscMalloc1((size_t)m * m, left));
  return ibs_svd_square(m, triangle, s->sigma, (double *const[]){NULL, *left});
}

static PetscErrorCode solve_by_reduction(IbsSpectrum s, double **triangle, bool *done) {
  const size_t m = (size_t)s->basis[IBS_LEFT].size;
  double *vectors[2] = {NULL, NULL}, gram_error = 0;
  PetscCall(PetscMalloc1(m * m, triangle));
  PetscCall(ibs_dense_reduce(s->mat, *triangle, &gram_error, done));
  if (!*done) return 0;
  PetscCall(IBS_ON_FIRST_RANK(s->comm, decompose_triangle(s, triangle, &vectors[IBS_LEFT])));
  PetscCall(distribute(s, (const bool[2]){[IBS_LEFT] = true}, vectors));
  for (size_t j = 0; j < m; j++) {
    const double square = s->sigma[j] * s->sigma[j];
    s->error[j] = square > gram_error ? gram_error / (s->sigma[j] + sqrt(square - gram_error))
                                      : sqrt(gram_error);
  }
  return 0;
}

static PetscErrorCode solve_by_entries(IbsSpectrum s, double **matrix) {
  const PetscInt m = s->basis[IBS_LEFT].size, n = s->basis[IBS_RIGHT].size;
  double *vectors[2] = {NULL, NULL};
  PetscCall(PetscFree(*matrix));
  PetscCall(ibs_require_memory(s->comm, 24.0 * m * n, "a dense copy of the operator",
                               "ask for the leading values only (--count)"));
  PetscCall(PetscMalloc1((size_t)m * n, matrix));
  PetscCall(ibs_dense_from_mat(s->mat, *matrix));
  PetscCall(IBS_ON_FIRST_RANK(s->comm, ibs_svd_thin(m, n, matrix, s->sigma, vectors)));
  return distribute(s, (const bool[2]){true, true}, vectors);
}

PetscErrorCode ibs_spectrum_solve_dense(IbsSpectrum s) {
  PetscErrorCode failed = 0;
  double *matrix = NULL;
  bool reduced = false;
  if (s->basis[IBS_LEFT].size <= s->basis[IBS_RIGHT].size)
    failed = solve_by_reduction(s, &matrix, &reduced);
  if (!failed && !reduced) failed = solve_by_entries(s, &matrix);
  PetscCall(PetscFree(matrix));
  return failed;
}
