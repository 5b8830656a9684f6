/* With s = sqrt(|g|^2 + mu^2), the true Hessian has the blocks W = (I - w g^T / s) / s, for w = g /
 * s. Newton's method crawls with it when mu is small. Chan, Golub and Mulet (1999) make w an
 * unknown of its own, with the equation s w = g, which is far nearer to linear. W is made
 * symmetric, and |w| <= 1 keeps it positive definite. */
#include "regularize/variation.h"

#include "regularize/differences.h"

PetscErrorCode ibs_variation_create(IbsRegularizer problem, IbsVariation *variation) {
  PetscInt rows;
  *variation = (IbsVariation){0};
  PetscCall(ibs_differences_create(problem, &variation->G, &variation->components));
  PetscCall(MatGetSize(variation->G, &rows, NULL));
  variation->places = rows / variation->components;
  PetscCall(
      MatCreateSeqAIJ(PETSC_COMM_SELF, rows, rows, variation->components, NULL, &variation->W));
  PetscCall(MatCreateVecs(variation->G, &variation->in, &variation->differences));
  PetscCall(VecDuplicate(variation->in, &variation->out));
  PetscCall(PetscCalloc2(rows, &variation->last, rows, &variation->dual));
  PetscCall(PCCreate(PETSC_COMM_SELF, &variation->factors));
  PetscCall(PCSetType(variation->factors, PCCHOLESKY));
  return PCFactorSetMatOrderingType(variation->factors, MATORDERINGND);
}

PetscErrorCode ibs_variation_destroy(IbsVariation *variation) {
  Mat matrices[] = {variation->G, variation->W, variation->hessian, variation->shifted};
  Vec vectors[] = {variation->in, variation->out, variation->differences};
  for (PetscInt i = 0; i < IBS_LENGTH(matrices); i++) PetscCall(MatDestroy(&matrices[i]));
  for (PetscInt i = 0; i < IBS_LENGTH(vectors); i++) PetscCall(VecDestroy(&vectors[i]));
  PetscCall(PCDestroy(&variation->factors));
  return PetscFree2(variation->last, variation->dual);
}

static double dot(PetscInt components, const double *a, const double *b) {
  return a[0] * b[0] + (components == 2 ? a[1] * b[1] : 0);
}

static double smoothed_length(PetscInt components, const double *g, double mu) {
  return sqrt(dot(components, g, g) + mu * mu);
}

static PetscErrorCode take_differences(IbsVariation *variation, const double *x, double **g) {
  PetscCall(IbsVecFill(variation->in, x));
  PetscCall(MatMult(variation->G, variation->in, variation->differences));
  return VecGetArray(variation->differences, g);
}

PetscErrorCode ibs_variation_evaluate(IbsVariation *variation, const double *x, double *value,
                                      double *gradient) {
  const PetscInt c = variation->components;
  double *g;
  PetscCall(take_differences(variation, x, &g));
  *value = 0;
  for (PetscInt row = 0; row < c * variation->places; row += c) {
    const double s = smoothed_length(c, g + row, variation->mu);
    *value += s;
    for (PetscInt i = 0; gradient && i < c; i++) g[row + i] /= s;
  }
  PetscCall(VecRestoreArray(variation->differences, &g));
  if (!gradient) return 0;
  PetscCall(MatMultTranspose(variation->G, variation->differences, variation->out));
  return IbsVecGather(variation->out, gradient);
}

static PetscInt find_piece(PetscInt *piece, PetscInt i) {
  while (piece[i] != i) i = piece[i] = piece[piece[i]];
  return i;
}

/* The smoothing leaves a level place with a difference of a few mu, and a jump is far larger. */
PetscErrorCode ibs_variation_count_pieces(IbsVariation *variation, const double *x,
                                          PetscInt *pieces) {
  const double least_jump = 30 * variation->mu;
  PetscInt *piece;
  double *g;
  PetscCall(VecGetSize(variation->in, pieces));
  PetscCall(PetscMalloc1(*pieces, &piece));
  for (PetscInt i = 0; i < *pieces; i++) piece[i] = i;
  PetscCall(take_differences(variation, x, &g));
  for (PetscInt row = 0; row < variation->places; row++) {
    const PetscInt *column;
    PetscInt count;
    PetscCall(MatGetRow(variation->G, row, &count, &column, NULL));
    for (PetscInt k = 1; k < count && fabs(g[row]) < least_jump; k++) {
      const PetscInt one = find_piece(piece, column[0]), other = find_piece(piece, column[k]);
      *pieces -= one != other;
      piece[other] = one;
    }
    PetscCall(MatRestoreRow(variation->G, row, &count, &column, NULL));
  }
  PetscCall(VecRestoreArray(variation->differences, &g));
  return PetscFree(piece);
}

/* Newton's step for s w = g, as the differences move from `last` to g. */
static void update_dual(PetscInt c, const double *last, double mu, const double *g, double *w) {
  const double s = smoothed_length(c, last, mu);
  const double growth = (dot(c, last, g) - dot(c, last, last)) / s;
  for (PetscInt i = 0; i < c; i++) w[i] = (g[i] - w[i] * growth) / s;
  const double length = sqrt(dot(c, w, w));
  for (PetscInt i = 0; length > 1 && i < c; i++) w[i] /= length;
}

static PetscErrorCode update_blocks(IbsVariation *variation, const double *x) {
  const PetscInt c = variation->components;
  double *differences;
  PetscCall(take_differences(variation, x, &differences));
  for (PetscInt row = 0; row < c * variation->places; row += c) {
    const PetscInt rows[] = {row, row + 1};
    const double *g = differences + row, s = smoothed_length(c, g, variation->mu);
    double *w = variation->dual + row, block[4];
    if (variation->last_mu > 0) update_dual(c, variation->last + row, variation->last_mu, g, w);
    for (PetscInt i = 0; i < c; i++)
      for (PetscInt j = 0; j < c; j++)
        block[i * c + j] = ((i == j) - (w[i] * g[j] + w[j] * g[i]) / (2 * s)) / s;
    PetscCall(MatSetValues(variation->W, c, rows, c, rows, block, INSERT_VALUES));
  }
  ibs_array_copy(c * variation->places, differences, variation->last);
  variation->last_mu = variation->mu;
  PetscCall(VecRestoreArray(variation->differences, &differences));
  PetscCall(MatAssemblyBegin(variation->W, MAT_FINAL_ASSEMBLY));
  return MatAssemblyEnd(variation->W, MAT_FINAL_ASSEMBLY);
}

/* The shift is raised to where round-off cannot hide it. */
PetscErrorCode ibs_variation_linearize(IbsVariation *variation, const double *x, double weight,
                                       double shift) {
  const bool first = !variation->hessian;
  PetscCall(update_blocks(variation, x));
  PetscCall(MatPtAP(variation->W, variation->G, first ? MAT_INITIAL_MATRIX : MAT_REUSE_MATRIX, 2,
                    &variation->hessian));
  if (first) {
    PetscCall(MatDuplicate(variation->hessian, MAT_COPY_VALUES, &variation->shifted));
  } else {
    PetscCall(MatCopy(variation->hessian, variation->shifted, SUBSET_NONZERO_PATTERN));
  }
  PetscCall(MatScale(variation->shifted, weight));
  PetscCall(MatShift(variation->shifted, fmax(shift, 1e-14 * weight / variation->mu)));
  PetscCall(PCSetOperators(variation->factors, variation->shifted, variation->shifted));
  return PCSetUp(variation->factors);
}

PetscErrorCode ibs_variation_add_product(IbsVariation *variation, double weight, const double *v,
                                         double *product) {
  const double *image;
  PetscInt n;
  PetscCall(IbsVecFill(variation->in, v));
  PetscCall(MatMult(variation->hessian, variation->in, variation->out));
  PetscCall(VecGetSize(variation->out, &n));
  PetscCall(VecGetArrayRead(variation->out, &image));
  ibs_array_axpy(n, weight, image, product);
  return VecRestoreArrayRead(variation->out, &image);
}

PetscErrorCode ibs_variation_divide(IbsVariation *variation, const double *v, double *result) {
  PetscCall(IbsVecFill(variation->in, v));
  PetscCall(PCApply(variation->factors, variation->in, variation->out));
  return IbsVecGather(variation->out, result);
}
