/* The leading singular values, from products alone.
 *
 * One Krylov space holds only one direction of a repeated value. So the solver runs again, from a
 * new random start, on the deflated operator
 *
 *   (I - U U^T) M,   where U holds the left vectors found so far,
 *
 * until that has no value larger than the last one kept. */
#include "linalg/shell.h"
#include "spectrum/spectrum.h"

typedef struct {
  IbsSpectrum spectrum;
  PetscInt found;   /* the triplets (sigma, u, v) kept so far, the largest first */
  double *products; /* of a vector with theirs */
  Vec u, v;         /* the triplet in hand, or the solver's start */
  Vec left_residual, right_residual;
  Mat deflated;
} Search;

static PetscErrorCode multiply_deflated(void *context, Vec x, Vec y) {
  const Search *search = context;
  PetscCall(MatMult(search->spectrum->mat, x, y));
  return ibs_basis_remove(&search->spectrum->left, search->found, y, search->products);
}

/* Since U^T M = Sigma V^T, the transpose is (I - V V^T) M^T. */
static PetscErrorCode multiply_deflated_transpose(void *context, Vec x, Vec y) {
  const Search *search = context;
  PetscCall(MatMultTranspose(search->spectrum->mat, x, y));
  return ibs_basis_remove(&search->spectrum->right, search->found, y, search->products);
}

static const IbsShellType deflated_type = {.name = "deflated",
                                           .multiply = multiply_deflated,
                                           .multiply_transpose = multiply_deflated_transpose};

/* The norm of (M v - sigma u, M^T u - sigma v). Some singular value lies within that distance of
 * sigma, whatever the solver claims. */
static PetscErrorCode measure_residual(const Search *search, double sigma, double *error) {
  double left_norm, right_norm;
  PetscCall(MatMult(search->spectrum->mat, search->v, search->left_residual));
  PetscCall(VecAXPY(search->left_residual, -sigma, search->u));
  PetscCall(VecNorm(search->left_residual, NORM_2, &left_norm));
  PetscCall(MatMultTranspose(search->spectrum->mat, search->u, search->right_residual));
  PetscCall(VecAXPY(search->right_residual, -sigma, search->v));
  PetscCall(VecNorm(search->right_residual, NORM_2, &right_norm));
  *error = hypot(left_norm, right_norm);
  return 0;
}

/* Puts the triplet in hand into its place in the order, and drops the last if there is no room. */
static PetscErrorCode insert(Search *search, double sigma, double error) {
  IbsSpectrum spectrum = search->spectrum;
  if (search->found < spectrum->info.count) search->found++;
  const PetscInt last = search->found - 1;
  PetscInt j = last;
  for (; j > 0 && spectrum->sigma[j - 1] < sigma; j--) {
    spectrum->sigma[j] = spectrum->sigma[j - 1];
    spectrum->error[j] = spectrum->error[j - 1];
  }
  spectrum->sigma[j] = sigma;
  spectrum->error[j] = error;
  PetscCall(ibs_basis_insert(&spectrum->left, j, last, search->u));
  return ibs_basis_insert(&spectrum->right, j, last, search->v);
}

/* Whether there is room for sigma, or it exceeds the last value kept by more than its error. */
static bool deserves_place(const Search *search, double sigma) {
  IbsSpectrum spectrum = search->spectrum;
  const PetscInt last = spectrum->info.count - 1;
  if (search->found <= last) return true;
  return sigma >
         spectrum->sigma[last] + spectrum->error[last] + 16 * DBL_EPSILON * spectrum->sigma[0];
}

/* Runs the solver from a start that depends on `round`. It must find at least `wanted` triplets. */
static PetscErrorCode run_solver(Search *search, uint64_t round, PetscInt wanted,
                                 PetscInt *converged) {
  SVD svd = search->spectrum->krylov;
  SVDConvergedReason reason;
  PetscCall(ibs_vec_random(search->u, 2 * round));
  PetscCall(ibs_vec_random(search->v, 2 * round + 1));
  PetscCall(SVDSetInitialSpaces(svd, 1, &search->v, 1, &search->u));
  PetscCall(SVDSolve(svd));
  PetscCall(SVDGetConvergedReason(svd, &reason));
  PetscCall(SVDGetConverged(svd, converged));
  PetscCheck(reason > 0 && *converged >= wanted, search->spectrum->comm, PETSC_ERR_NOT_CONVERGED,
             "the Krylov SVD found %d of %d values (%s); raise -svd_ncv or -svd_max_it, or ask for "
             "all values",
             (int)*converged, (int)wanted, SVDConvergedReasons[reason]);
  return 0;
}

/* Runs the solver, and keeps those of its triplets that deserve a place. */
static PetscErrorCode run_round(Search *search, uint64_t round, PetscInt wanted, bool *gained) {
  IbsSpectrum spectrum = search->spectrum;
  PetscInt converged;
  PetscCall(run_solver(search, round, wanted, &converged));
  *gained = false;
  for (PetscInt i = 0; i < converged; i++) {
    double sigma = 0, error = 0;
    PetscCall(SVDGetSingularTriplet(spectrum->krylov, i, &sigma, search->u, search->v));
    PetscCall(IBS_SHARE(spectrum->comm, &sigma, 1));
    if (!deserves_place(search, sigma)) break;
    PetscCall(measure_residual(search, sigma, &error));
    PetscCall(insert(search, sigma, error));
    *gained = true;
  }
  return 0;
}

static PetscErrorCode aim_solver(SVD svd, Mat mat, PetscInt count, PetscInt basis_size,
                                 PetscInt projected_size) {
  PetscCall(SVDReset(svd));
  PetscCall(SVDSetOperators(svd, mat, NULL));
  return SVDSetDimensions(svd, count, basis_size, projected_size);
}

/* The solver is turned back to the operator itself even after a failure, since the deflated one
 * does not outlive the search. */
static PetscErrorCode find_repeated_values(Search *search) {
  IbsSpectrum spectrum = search->spectrum;
  PetscInt basis_size, projected_size;
  PetscErrorCode failed = 0;
  bool gained = true;
  PetscCall(SVDGetDimensions(spectrum->krylov, NULL, &basis_size, &projected_size));
  PetscCall(aim_solver(spectrum->krylov, search->deflated, 1, basis_size, PETSC_DEFAULT));
  for (uint64_t round = 1; gained && !failed; round++)
    failed = run_round(search, round, 1, &gained);
  PetscCall(aim_solver(spectrum->krylov, spectrum->mat, spectrum->info.count, basis_size,
                       projected_size));
  return failed;
}

PetscErrorCode ibs_spectrum_solve_krylov(IbsSpectrum spectrum) {
  IbsBasis *left = &spectrum->left, *right = &spectrum->right;
  const PetscInt count = spectrum->info.count;
  Search search = {.spectrum = spectrum};
  bool gained;
  PetscCall(ibs_dense_create(PETSC_COMM_SELF, left->rows, count, &left->vectors));
  PetscCall(ibs_dense_create(PETSC_COMM_SELF, right->rows, count, &right->vectors));
  PetscCall(PetscMalloc1(count, &search.products));
  PetscCall(MatCreateVecs(spectrum->mat, &search.v, &search.u));
  PetscCall(MatCreateVecs(spectrum->mat, &search.right_residual, &search.left_residual));
  PetscCall(ibs_shell_create(spectrum->comm, left->rows, right->rows, left->size, right->size,
                             &deflated_type, &search, &search.deflated));

  PetscErrorCode failed = run_round(&search, 0, count, &gained);
  if (!failed && count < spectrum->info.total) failed = find_repeated_values(&search);

  PetscCall(MatDestroy(&search.deflated));
  PetscCall(VecDestroy(&search.u));
  PetscCall(VecDestroy(&search.v));
  PetscCall(VecDestroy(&search.left_residual));
  PetscCall(VecDestroy(&search.right_residual));
  PetscCall(PetscFree(search.products));
  return failed;
}
