/* The life cycle of a spectrum, and its errors, clusters and vectors. */
#include "spectrum/spectrum.h"

PetscErrorCode IbsSpectrumCreate(Mat mat, IbsSpectrum *spectrum) {
  IbsBasis left = {0}, right = {0};
  IBS_NOT_NULL(mat);
  IBS_NOT_NULL(spectrum);
  MPI_Comm comm = PetscObjectComm((PetscObject)mat);
  PetscCall(MatGetSize(mat, &left.size, &right.size));
  IBS_REQUIRE(left.size > 0 && right.size > 0, comm, "the matrix is empty");
  PetscCall(MatGetLocalSize(mat, &left.rows, &right.rows));
  const PetscInt total = PetscMin(left.size, right.size);
  PetscCall(PetscNew(spectrum));
  **spectrum = (struct IbsSpectrum_){.comm = comm,
                                     .mat = mat,
                                     .info = {.count = total, .total = total},
                                     .left = left,
                                     .right = right};
  return PetscObjectReference((PetscObject)mat);
}

static PetscErrorCode forget_results(IbsSpectrum spectrum) {
  PetscCall(PetscFree3(spectrum->sigma, spectrum->error, spectrum->cluster));
  PetscCall(MatDestroy(&spectrum->left.vectors));
  PetscCall(MatDestroy(&spectrum->right.vectors));
  PetscCall(ibs_svd_destroy(&spectrum->dense));
  spectrum->left.svd = spectrum->right.svd = NULL;
  spectrum->info = (IbsSpectrumInfo){.count = spectrum->info.count, .total = spectrum->info.total};
  return 0;
}

PetscErrorCode IbsSpectrumDestroy(IbsSpectrum *spectrum) {
  IBS_NOT_NULL(spectrum);
  if (!*spectrum) return 0;
  PetscCall(forget_results(*spectrum));
  PetscCall(ibs_projections_destroy(&(*spectrum)->projections));
  PetscCall(SVDDestroy(&(*spectrum)->krylov));
  PetscCall(MatDestroy(&(*spectrum)->mat));
  return PetscFree(*spectrum);
}

PetscErrorCode IbsSpectrumSetCount(IbsSpectrum spectrum, PetscInt count) {
  IBS_NOT_NULL(spectrum);
  IBS_REQUIRE(count >= 1, spectrum->comm, "the count is %d; it must be at least 1", (int)count);
  PetscCall(forget_results(spectrum));
  PetscCall(SVDDestroy(&spectrum->krylov));
  return ibs_spectrum_create_krylov(spectrum, count);
}

PetscErrorCode IbsSpectrumSetValuesOnly(IbsSpectrum spectrum) {
  IBS_NOT_NULL(spectrum);
  spectrum->values_only = true;
  return forget_results(spectrum);
}

/* A backward stable SVD moves every value by a modest multiple of epsilon sigma_1. Besides, the
 * operator may itself solve a second-order equation. Its products are then good only to epsilon
 * times that equation's condition number, which grows as the square of the size. */
static void add_roundoff(IbsSpectrum spectrum) {
  const double size = spectrum->info.total, condition = 16 + size * (size / 4);
  for (PetscInt j = 0; j < spectrum->info.count; j++)
    spectrum->error[j] += DBL_EPSILON * (4 * spectrum->sigma[0] + condition * spectrum->sigma[j]);
}

/* A vector turns by about error / gap, so a gap under 100 errors leaves it unknown to 1 %. A gap
 * under 1e-4 of the value marks a pair that only a slight asymmetry of the problem splits. */
static void number_clusters(IbsSpectrum spectrum) {
  const double *sigma = spectrum->sigma, *error = spectrum->error;
  PetscInt cluster = 1;
  spectrum->cluster[0] = cluster;
  for (PetscInt j = 1; j < spectrum->info.count; j++) {
    const double least_gap = fmax(100 * (error[j - 1] + error[j]), 1e-4 * sigma[j]);
    if (sigma[j - 1] - sigma[j] > least_gap) cluster++;
    spectrum->cluster[j] = cluster;
  }
}

PetscErrorCode IbsSpectrumSolve(IbsSpectrum spectrum) {
  IBS_NOT_NULL(spectrum);
  const PetscInt count = spectrum->info.count;
  PetscCall(forget_results(spectrum));
  PetscCall(IbsSpectrumCheckMemory(spectrum));
  PetscCall(
      PetscCalloc3(count, &spectrum->sigma, count, &spectrum->error, count, &spectrum->cluster));
  PetscCall(spectrum->krylov ? ibs_spectrum_solve_krylov(spectrum)
                             : ibs_spectrum_solve_dense(spectrum));
  add_roundoff(spectrum);
  number_clusters(spectrum);
  spectrum->info.sigma = spectrum->sigma;
  spectrum->info.error = spectrum->error;
  spectrum->info.cluster = spectrum->cluster;
  return 0;
}

PetscErrorCode IbsSpectrumGetInfo(IbsSpectrum spectrum, const IbsSpectrumInfo **info) {
  IBS_NOT_NULL(spectrum);
  IBS_NOT_NULL(info);
  *info = &spectrum->info;
  return 0;
}

static PetscErrorCode get_right_vector(IbsSpectrum spectrum, PetscInt j, Vec u, Vec v) {
  if (ibs_basis_exists(&spectrum->right)) return ibs_basis_get(&spectrum->right, j, v);
  PetscCall(MatMultTranspose(spectrum->mat, u, v));
  return VecNormalize(v, NULL);
}

PetscErrorCode IbsSpectrumGetVectors(IbsSpectrum spectrum, PetscInt j, Vec u, Vec v) {
  double least, most;
  Vec unsigned_u;
  IBS_NOT_NULL(spectrum);
  PetscCall(ibs_spectrum_require_vectors(spectrum));
  IBS_REQUIRE(j >= 0 && j < spectrum->info.count, spectrum->comm, "there is no vector %d among %d",
              (int)j, (int)spectrum->info.count);
  if (u) PetscCall(ibs_basis_require_layout(&spectrum->left, u));
  if (v) PetscCall(ibs_basis_require_layout(&spectrum->right, v));

  PetscCall(MatCreateVecs(spectrum->mat, NULL, &unsigned_u));
  PetscCall(ibs_basis_get(&spectrum->left, j, unsigned_u));
  PetscCall(VecMin(unsigned_u, NULL, &least));
  PetscCall(VecMax(unsigned_u, NULL, &most));
  const double sign = most >= -least ? 1 : -1;
  if (u) PetscCall(VecAXPBY(u, sign, 0, unsigned_u));
  if (v) {
    PetscCall(get_right_vector(spectrum, j, unsigned_u, v));
    PetscCall(VecScale(v, sign));
  }
  return VecDestroy(&unsigned_u);
}
