/* The operators as shell matrices.
 *
 * Each is M = [E] K [E^T D], where K is symmetric, D is diagonal, and the brackets are there if
 * that side is the surface. With D = ds / h^2, E^T D is the spreading operator H. So the transpose
 * takes the same steps from the other end, with D applied last. */
#include "linalg/shell.h"

#include "linalg/product.h"
#include "operators/routes.h"
#include "operators/sparse.h"

typedef enum { GRID, SURFACE } Space;

/* One product. A grid array holds this rank's slab. A surface array is whole, and if both are
 * surface arrays then `in` is `out`. */
typedef struct {
  Space from, to;
  const double *in;
  double *out;
} Product;

typedef struct {
  IbsShellType type;
  Space from, to;
  PetscErrorCode (*apply)(IbsOperators operators, const Product *product); /* all of M but D */
  bool negated;
  bool keeps_measure; /* D is ds alone, and not ds / h^2 */
} Recipe;

typedef struct {
  IbsOperators operators;
  const Recipe *recipe;
} Shell;

/* K = I, between the grid and the surface. */
static PetscErrorCode transfer(IbsOperators operators, const Product *product) {
  if (product->from == GRID) return ibs_operators_interpolate(operators, product->in, product->out);
  ibs_operators_spread(operators, product->in, product->out);
  return 0;
}

/* K = I, from the surface to itself, which needs only the nodes near the points. */
static PetscErrorCode overlap(IbsOperators operators, const Product *product) {
  PetscCall(ibs_operators_need_band(operators));
  ibs_band_overlap(operators->band, product->out);
  return 0;
}

/* K = diag(E^T ds)^-1, which makes the paper's filter. */
static PetscErrorCode average(IbsOperators operators, const Product *product) {
  PetscCall(ibs_operators_need_band(operators));
  ibs_band_average(operators->band, product->out);
  return 0;
}

/* K = L */
static PetscErrorCode differentiate(IbsOperators operators, const Product *product) {
  PetscCall(ibs_operators_need_laplacian(operators));
  return ibs_laplacian_apply(operators->laplacian, product->in, product->out);
}

/* K = L^-1. For the surface, only the rows that its points touch are finished. */
static PetscErrorCode invert(IbsOperators operators, const Product *product) {
  IbsRows wanted = {.first = 0, .count = ibs_lattice_layers(&operators->lattice)};
  const double *source = product->in;
  double *field = product->out;
  PetscCall(ibs_operators_need_laplacian(operators));
  if (product->to == SURFACE) {
    PetscCall(ibs_operators_need_field(operators));
    field = operators->field;
    wanted = ibs_stencil_extent(&operators->stencil, operators->lattice.dimension - 1);
  }
  if (product->from == SURFACE) {
    ibs_operators_spread(operators, product->in, field);
    source = field;
  }
  PetscCall(ibs_laplacian_solve(operators->laplacian, source, field, wanted));
  if (product->to == SURFACE) PetscCall(ibs_operators_interpolate(operators, field, product->out));
  return 0;
}

/* values <- D values */
static void weigh(const Shell *shell, double *values) {
  const IbsLattice *lattice = &shell->operators->lattice;
  const IbsPointSet *points = &shell->operators->points;
  double scale = shell->recipe->keeps_measure ? 1 : pow(lattice->h, -lattice->dimension);
  if (shell->recipe->negated) scale = -scale;
  for (PetscInt k = 0; k < points->count; k++) values[k] *= points->measure[k] * scale;
}

static PetscErrorCode apply(const Shell *shell, IbsTransposition transposition, Vec x, Vec y) {
  const Recipe *recipe = shell->recipe;
  const bool transposed = transposition == IBS_TRANSPOSED, has_weights = recipe->from == SURFACE;
  double *values = shell->operators->values;
  Product product = {.from = transposed ? recipe->to : recipe->from,
                     .to = transposed ? recipe->from : recipe->to,
                     .in = values,
                     .out = values};
  PetscCall(product.from == GRID ? VecGetArrayRead(x, &product.in) : IbsVecGather(x, values));
  if (product.to == GRID) PetscCall(VecGetArrayWrite(y, &product.out));

  if (has_weights && !transposed) weigh(shell, values);
  PetscCall(recipe->apply(shell->operators, &product));
  if (has_weights && transposed) weigh(shell, values);

  if (product.from == GRID) PetscCall(VecRestoreArrayRead(x, &product.in));
  return product.to == GRID ? VecRestoreArrayWrite(y, &product.out) : IbsVecFill(y, values);
}

static PetscErrorCode multiply(void *shell, Vec x, Vec y) {
  return apply(shell, IBS_AS_IS, x, y);
}

static PetscErrorCode multiply_transpose(void *shell, Vec x, Vec y) {
  return apply(shell, IBS_TRANSPOSED, x, y);
}

/* dense <- scale dense D */
static void weigh_columns(const Shell *shell, double scale, Mat dense) {
  double *weights = shell->operators->values;
  for (PetscInt k = 0; k < shell->operators->points.count; k++) weights[k] = scale;
  weigh(shell, weights);
  ibs_dense_scale_diagonal(dense, NULL, weights);
}

/* The Green's table is that of -L at unit spacing, so L^-1 is -h^2 times it. */
static PetscErrorCode assemble_inverse(void *context, Mat dense) {
  const Shell *shell = context;
  const double h = shell->operators->lattice.h;
  PetscCall(ibs_operators_assemble(shell->operators, 1, 0, dense));
  weigh_columns(shell, -h * h, dense);
  return 0;
}

static PetscErrorCode assemble_overlap(void *context, Mat dense) {
  const Shell *shell = context;
  PetscCall(ibs_stencil_assemble_overlap(&shell->operators->stencil, dense));
  weigh_columns(shell, 1, dense);
  return 0;
}

static PetscErrorCode reduce(void *context, Mat triangle, double *gram_error) {
  const Shell *shell = context;
  return ibs_operators_reduce(shell->operators, triangle, gram_error);
}

static PetscErrorCode assemble_interpolation(void *context, Mat sparse) {
  const Shell *shell = context;
  return ibs_sparse_interpolation(shell->operators, sparse);
}

static PetscErrorCode assemble_spreading(void *context, Mat sparse) {
  const Shell *shell = context;
  return ibs_sparse_spreading(shell->operators, sparse);
}

static PetscErrorCode assemble_laplacian(void *context, Mat sparse) {
  const Shell *shell = context;
  return ibs_sparse_laplacian(shell->operators, sparse);
}

static PetscErrorCode destroy(void *context) {
  Shell *shell = context;
  PetscCall(IbsOperatorsDestroy(&shell->operators));
  return PetscFree(shell);
}

#define NAMED(text) \
  .name = (text), .multiply = multiply, .multiply_transpose = multiply_transpose, .destroy = destroy

static const Recipe recipes[] = {
    [IBS_OPERATOR_E] = {.type = {NAMED("E"), .assemble_sparse = assemble_interpolation},
                        .from = GRID,
                        .to = SURFACE,
                        .apply = transfer},
    [IBS_OPERATOR_H] = {.type = {NAMED("H"), .assemble_sparse = assemble_spreading},
                        .from = SURFACE,
                        .to = GRID,
                        .apply = transfer},
    [IBS_OPERATOR_L] = {.type = {NAMED("L"), .assemble_sparse = assemble_laplacian},
                        .from = GRID,
                        .to = GRID,
                        .apply = differentiate},
    [IBS_OPERATOR_LINV] = {.type = {NAMED("Linv")}, .from = GRID, .to = GRID, .apply = invert},
    [IBS_OPERATOR_FILTER] = {.type = {NAMED("filter")},
                             .from = SURFACE,
                             .to = SURFACE,
                             .apply = average,
                             .keeps_measure = true},
    [IBS_OPERATOR_ELINV] = {.type = {NAMED("ELinv"), .reduce = reduce},
                            .from = GRID,
                            .to = SURFACE,
                            .apply = invert},
    [IBS_OPERATOR_ELINVH] = {.type = {NAMED("ELinvH"), .assemble = assemble_inverse},
                             .from = SURFACE,
                             .to = SURFACE,
                             .apply = invert},
    [IBS_OPERATOR_EH] = {.type = {NAMED("EH"), .assemble = assemble_overlap},
                         .from = SURFACE,
                         .to = SURFACE,
                         .apply = overlap},
    [IBS_OPERATOR_A] = {.type = {NAMED("A"), .assemble = assemble_inverse},
                        .from = SURFACE,
                        .to = SURFACE,
                        .apply = invert,
                        .negated = true},
};

PetscErrorCode IbsOperatorsCreateMat(IbsOperators operators, IbsOperator which, Mat *mat) {
  IBS_NOT_NULL(operators);
  IBS_NOT_NULL(mat);
  IBS_REQUIRE((unsigned)which < (unsigned)IBS_LENGTH(recipes), operators->comm,
              "unknown operator %d", (int)which);
  const Recipe *recipe = &recipes[which];
  const PetscInt local[] = {[GRID] = (PetscInt)operators->footprint.size, [SURFACE] = PETSC_DECIDE};
  const PetscInt global[] = {[GRID] = PETSC_DETERMINE, [SURFACE] = operators->points.count};
  Shell *shell;
  PetscCall(PetscNew(&shell));
  *shell = (Shell){.operators = operators, .recipe = recipe};
  operators->references++;
  return ibs_shell_create(operators->comm, local[recipe->to], local[recipe->from],
                          global[recipe->to], global[recipe->from], &recipe->type, shell, mat);
}
