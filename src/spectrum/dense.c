/* All singular values, by a dense SVD: of the triangle that the operator offers, if it is wide and
 * offers one, or else of its entries. */
#include "linalg/assemble.h"
#include "linalg/memory.h"
#include "spectrum/spectrum.h"

/* How far sigma can move, if its square moves by `square_error`. */
static double error_of_root(double sigma, double square_error) {
  const double square = sigma * sigma;
  if (square <= square_error) return sqrt(square_error);
  return square_error / (sigma + sqrt(square - square_error));
}

static PetscErrorCode decompose(IbsSpectrum spectrum, Mat *dense) {
  return ibs_svd_create(dense, spectrum->sigma, spectrum->values_only ? NULL : &spectrum->dense);
}

static void lend_vectors(IbsSpectrum spectrum, IbsSide side, IbsBasis *basis) {
  basis->svd = spectrum->dense;
  basis->side = side;
}

/* R^T R = M M^T, so R has the values of M, and its right vectors are the left vectors of M. */
static PetscErrorCode solve_by_triangle(IbsSpectrum spectrum, Mat *triangle, double gram_error) {
  PetscCall(decompose(spectrum, triangle));
  for (PetscInt j = 0; j < spectrum->info.count; j++)
    spectrum->error[j] = error_of_root(spectrum->sigma[j], gram_error);
  lend_vectors(spectrum, IBS_RIGHT, &spectrum->left);
  return 0;
}

static PetscErrorCode solve_by_entries(IbsSpectrum spectrum) {
  const IbsDenseNeeds needs = {
      .rows = spectrum->left.size, .columns = spectrum->right.size, .copies = 1};
  Mat dense;
  PetscCall(ibs_dense_require_memory(spectrum->comm, needs, "a dense copy of the operator",
                                     "ask for the leading values only (--count)"));
  PetscCall(ibs_dense_assemble(spectrum->mat, &dense));
  PetscCall(decompose(spectrum, &dense));
  lend_vectors(spectrum, IBS_LEFT, &spectrum->left);
  lend_vectors(spectrum, IBS_RIGHT, &spectrum->right);
  return 0;
}

PetscErrorCode ibs_spectrum_solve_dense(IbsSpectrum spectrum) {
  Mat triangle = NULL;
  double gram_error = 0;
  if (spectrum->left.size <= spectrum->right.size)
    PetscCall(ibs_dense_assemble_reduced(spectrum->mat, &triangle, &gram_error));
  return triangle ? solve_by_triangle(spectrum, &triangle, gram_error) : solve_by_entries(spectrum);
}
