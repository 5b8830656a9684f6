/* The leading singular values, from products alone.
 *
 * One Krylov space holds only one direction of a repeated value. So the solver runs again, from a
 * new random start, on the operator less the triplets found, until what is left has nothing larger
 * than the last of them. */
#include "spectrum/spectrum.h"

#include <cblas.h>

typedef struct {
  IbsSpectrum spectrum;
  PetscInt found;
  double *products;
  Vec side[2], residual[2];
} Search;

/* y -= the part of M x that the found triplets explain; `to` is the side that y is on. */
static PetscErrorCode deflate(const Search *search, int to, Vec x, Vec y) {
  IbsSpectrum s = search->spectrum;
  const IbsBasis *basis = &s->basis[to];
  double *values;
  PetscCall((to == IBS_LEFT ? MatMult : MatMultTranspose)(s->mat, x, y));
  if (!search->found) return 0;
  PetscCall(ibs_basis_project(basis, search->found, y, search->products));
  PetscCall(VecGetArray(y, &values));
  if (basis->rows)
    cblas_dgemv(CblasColMajor, CblasNoTrans, basis->rows, search->found, -1, basis->columns,
                basis->rows, search->products, 1, 1, values, 1);
  PetscCall(VecRestoreArray(y, &values));
  return 0;
}

static PetscErrorCode multiply(Mat mat, Vec x, Vec y) {
  const Search *search;
  PetscCall(MatShellGetContext(mat, &search));
  return deflate(search, IBS_LEFT, x, y);
}

static PetscErrorCode multiply_transpose(Mat mat, Vec x, Vec y) {
  const Search *search;
  PetscCall(MatShellGetContext(mat, &search));
  return deflate(search, IBS_RIGHT, x, y);
}

/* Some singular value lies within this distance of sigma, whatever the solver claims. */
static PetscErrorCode measure_residual(const Search *search, double sigma, double *error) {
  *error = 0;
  for (int to = 0; to < 2; to++) {
    double norm;
    PetscCall((to == IBS_LEFT ? MatMult : MatMultTranspose)(
        search->spectrum->mat, search->side[1 - to], search->residual[to]));
    PetscCall(VecAXPY(search->residual[to], -sigma, search->side[to]));
    PetscCall(VecNorm(search->residual[to], NORM_2, &norm));
    *error = hypot(*error, norm);
  }
  return 0;
}

/* Puts the triplet in `side` into its place in the order, dropping the last if there is no room. */
static PetscErrorCode insert(Search *search, double sigma, double error) {
  IbsSpectrum s = search->spectrum;
  search->found = PetscMin(search->found + 1, s->info.count);
  PetscInt j = search->found - 1;
  for (; j > 0 && s->sigma[j - 1] < sigma; j--) {
    s->sigma[j] = s->sigma[j - 1];
    s->error[j] = s->error[j - 1];
  }
  s->sigma[j] = sigma;
  s->error[j] = error;
  for (int side = 0; side < 2; side++) {
    const size_t rows = (size_t)s->basis[side].rows;
    double *column = s->basis[side].columns + j * rows;
    const double *values;
    PetscCall(PetscArraymove(column + rows, column, (search->found - 1 - j) * rows));
    PetscCall(VecGetArrayRead(search->side[side], &values));
    PetscCall(PetscArraycpy(column, values, rows));
    PetscCall(VecRestoreArrayRead(search->side[side], &values));
  }
  return 0;
}

static PetscErrorCode run_solver(Search *search, uint64_t round, PetscInt wanted,
                                 PetscInt *converged) {
  IbsSpectrum s = search->spectrum;
  SVDConvergedReason reason;
  for (int side = 0; side < 2; side++)
    PetscCall(ibs_vec_random(search->side[side], 2 * round + side));
  PetscCall(
      SVDSetInitialSpaces(s->krylov, 1, &search->side[IBS_RIGHT], 1, &search->side[IBS_LEFT]));
  PetscCall(SVDSolve(s->krylov));
  PetscCall(SVDGetConvergedReason(s->krylov, &reason));
  PetscCall(SVDGetConverged(s->krylov, converged));
  PetscCheck(reason > 0 && *converged >= wanted, s->comm, PETSC_ERR_NOT_CONVERGED,
             "the Krylov SVD found %d of %d values (%s); raise -svd_ncv or -svd_max_it, or ask for "
             "all values",
             (int)*converged, (int)wanted, SVDConvergedReasons[reason]);
  return 0;
}

/* Takes every converged triplet that beats the last one kept by more than their errors. */
static PetscErrorCode harvest(Search *search, PetscInt converged, bool *gained) {
  IbsSpectrum s = search->spectrum;
  const PetscInt last = s->info.count - 1;
  *gained = false;
  for (PetscInt i = 0; i < converged; i++) {
    double sigma, error;
    PetscCall(SVDGetSingularTriplet(s->krylov, i, &sigma, search->side[IBS_LEFT],
                                    search->side[IBS_RIGHT]));
    PetscCall(IBS_SHARE(s->comm, &sigma, 1));
    if (search->found > last &&
        sigma <= s->sigma[last] + s->error[last] + 16 * DBL_EPSILON * s->sigma[0])
      break;
    PetscCall(measure_residual(search, sigma, &error));
    PetscCall(insert(search, sigma, error));
    *gained = true;
  }
  return 0;
}

static PetscErrorCode search_deflated(Search *search) {
  IbsSpectrum s = search->spectrum;
  const IbsBasis *left = &s->basis[IBS_LEFT], *right = &s->basis[IBS_RIGHT];
  PetscInt converged, basis, projected;
  bool gained = true;
  Mat rest;
  PetscCall(
      MatCreateShell(s->comm, left->rows, right->rows, left->size, right->size, search, &rest));
  PetscCall(MatShellSetOperation(rest, MATOP_MULT, (PetscVoidFunction)multiply));
  PetscCall(
      MatShellSetOperation(rest, MATOP_MULT_TRANSPOSE, (PetscVoidFunction)multiply_transpose));
  PetscCall(SVDGetDimensions(s->krylov, NULL, &basis, &projected));
  PetscCall(SVDReset(s->krylov));
  PetscCall(SVDSetOperators(s->krylov, rest, NULL));
  PetscCall(SVDSetDimensions(s->krylov, 1, basis, PETSC_DEFAULT));
  for (uint64_t round = 1; gained; round++) {
    PetscCall(run_solver(search, round, 1, &converged));
    PetscCall(harvest(search, converged, &gained));
  }
  PetscCall(SVDReset(s->krylov));
  PetscCall(SVDSetOperators(s->krylov, s->mat, NULL));
  PetscCall(SVDSetDimensions(s->krylov, s->info.count, basis, projected));
  PetscCall(MatDestroy(&rest));
  return 0;
}

static PetscErrorCode search_all(Search *search) {
  const IbsSpectrumInfo *info = &search->spectrum->info;
  PetscInt converged;
  bool gained;
  PetscCall(run_solver(search, 0, info->count, &converged));
  PetscCall(harvest(search, converged, &gained));
  return info->count < info->total ? search_deflated(search) : 0;
}

PetscErrorCode ibs_spectrum_solve_krylov(IbsSpectrum s) {
  Search search = {.spectrum = s};
  for (int side = 0; side < 2; side++)
    PetscCall(
        PetscMalloc1((size_t)s->basis[side].rows * s->info.count + 1, &s->basis[side].columns));
  PetscCall(PetscMalloc1(s->info.count, &search.products));
  PetscCall(MatCreateVecs(s->mat, &search.side[IBS_RIGHT], &search.side[IBS_LEFT]));
  PetscCall(MatCreateVecs(s->mat, &search.residual[IBS_RIGHT], &search.residual[IBS_LEFT]));
  const PetscErrorCode failed = search_all(&search);
  for (int side = 0; side < 2; side++) {
    PetscCall(VecDestroy(&search.side[side]));
    PetscCall(VecDestroy(&search.residual[side]));
  }
  PetscCall(PetscFree(search.products));
  return failed;
}
