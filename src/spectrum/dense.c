/* All singular values, by a dense SVD: of the triangle that the operator offers, if it is wide and
 * offers one, or else of its entries. */
#include "linalg/assemble.h"
#include "linalg/decompose.h"
#include "spectrum/spectrum.h"

/* How far sigma can move, if its square moves by `square_error`. */
static double error_of_root(double sigma, double square_error) {
  const double square = sigma * sigma;
  if (square <= square_error) return sqrt(square_error);
  return square_error / (sigma + sqrt(square - square_error));
}

/* R^T R = M M^T, so R has the values of M, and its right vectors are the left vectors of M. */
static PetscErrorCode solve_by_triangle(IbsSpectrum spectrum, Mat *triangle, double gram_error) {
  Mat U;
  PetscCall(ibs_dense_svd(triangle, spectrum->sigma, NULL, spectrum->values_only ? NULL : &U));
  for (PetscInt j = 0; j < spectrum->info.count; j++)
    spectrum->error[j] = error_of_root(spectrum->sigma[j], gram_error);
  return spectrum->values_only ? 0 : ibs_basis_adopt(&spectrum->left, &U);
}

static PetscErrorCode solve_by_entries(IbsSpectrum spectrum) {
  const double bytes = 3.0 * sizeof(double) * spectrum->left.size * spectrum->right.size;
  Mat dense, U, V;
  PetscCall(ibs_require_memory(spectrum->comm, bytes, "a dense copy of the operator",
                               "ask for the leading values only (--count)"));
  PetscCall(ibs_dense_assemble(spectrum->mat, &dense));
  if (spectrum->values_only) return ibs_dense_svd(&dense, spectrum->sigma, NULL, NULL);
  PetscCall(ibs_dense_svd(&dense, spectrum->sigma, &U, &V));
  PetscCall(ibs_basis_adopt(&spectrum->left, &U));
  return ibs_basis_adopt(&spectrum->right, &V);
}

PetscErrorCode ibs_spectrum_solve_dense(IbsSpectrum spectrum) {
  Mat triangle = NULL;
  double gram_error = 0;
  if (spectrum->left.size <= spectrum->right.size)
    PetscCall(ibs_dense_assemble_reduced(spectrum->mat, &triangle, &gram_error));
  return triangle ? solve_by_triangle(spectrum, &triangle, gram_error) : solve_by_entries(spectrum);
}
