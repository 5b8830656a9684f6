/* The problem that a regularizer holds. With R = diag(root) it is (R A R^-1) x = R b, for x = R f.
 */
#include "regularize/problem.h"

#include "linalg/assemble.h"

double ibs_problem_roundoff(IbsRegularizer problem) {
  return ibs_roundoff(problem->m, problem->n);
}

double ibs_problem_distance(IbsRegularizer problem, const double *x, const double *y) {
  double gap = 0, size = 0;
  for (PetscInt i = 0; i < problem->n; i++) {
    const double weight = 1 / problem->root[i];
    if (!isfinite(x[i])) return INFINITY; /* a maximum would pass over a NaN */
    gap = PetscMax(gap, weight * fabs(x[i] - y[i]));
    size = PetscMax(size, weight * fabs(y[i]));
  }
  return gap / size;
}

/* The terms are scaled by |y| first, so that the units of f cannot make their squares overflow. */
double ibs_problem_distance2(IbsRegularizer problem, const double *x, const double *y) {
  const double size = ibs_array_norm(problem->n, y);
  double sum = 0;
  for (PetscInt i = 0; i < problem->n; i++) {
    const double gap = (x[i] - y[i]) / size;
    sum += gap * gap;
  }
  return isnan(sum) ? INFINITY : sqrt(sum);
}

typedef enum { TIMES_ROOT, OVER_ROOT } Weighing;

static PetscErrorCode weigh(IbsRegularizer problem, Vec vector, Weighing weighing) {
  double *values;
  PetscInt low, high;
  if (!problem->weighted) return 0;
  PetscCall(VecGetOwnershipRange(vector, &low, &high));
  PetscCall(VecGetArray(vector, &values));
  for (PetscInt i = low; i < high; i++)
    values[i - low] *= weighing == TIMES_ROOT ? problem->root[i] : 1 / problem->root[i];
  return VecRestoreArray(vector, &values);
}

PetscErrorCode ibs_problem_from_vec(IbsRegularizer problem, Vec f, double *x) {
  PetscCall(IbsVecGather(f, x));
  if (problem->weighted)
    for (PetscInt i = 0; i < problem->n; i++) x[i] *= problem->root[i];
  return 0;
}

PetscErrorCode ibs_problem_to_vec(IbsRegularizer problem, const double *x, Vec f) {
  PetscCall(IbsVecFill(f, x));
  return weigh(problem, f, OVER_ROOT);
}

static void apply_dense(IbsRegularizer problem, IbsTransposition transposition, const double *in,
                        double *out) {
  if (problem->positive) {
    ibs_dense_apply_symmetric(problem->dense, in, out);
  } else {
    ibs_dense_apply(problem->dense, transposition, in, out);
  }
}

PetscErrorCode ibs_problem_multiply(IbsRegularizer problem, const double *x, double *y) {
  if (problem->dense) {
    apply_dense(problem, IBS_AS_IS, x, y);
    return 0;
  }
  PetscCall(ibs_problem_to_vec(problem, x, problem->right));
  PetscCall(MatMult(problem->A, problem->right, problem->left));
  return ibs_problem_from_vec(problem, problem->left, y);
}

PetscErrorCode ibs_problem_multiply_transpose(IbsRegularizer problem, const double *y, double *x) {
  if (problem->dense) {
    apply_dense(problem, IBS_TRANSPOSED, y, x);
    return 0;
  }
  PetscCall(IbsVecFill(problem->left, y));
  PetscCall(weigh(problem, problem->left, TIMES_ROOT));
  PetscCall(MatMultTranspose(problem->A, problem->left, problem->right));
  PetscCall(weigh(problem, problem->right, OVER_ROOT));
  return IbsVecGather(problem->right, x);
}

PetscErrorCode ibs_problem_filter(IbsRegularizer problem, double *x) {
  PetscCall(ibs_problem_to_vec(problem, x, problem->unfiltered));
  PetscCall(MatMult(problem->filter, problem->unfiltered, problem->filtered));
  return ibs_problem_from_vec(problem, problem->filtered, x);
}

PetscErrorCode ibs_problem_draw_signs(IbsRegularizer problem, uint64_t seed, double *signs) {
  PetscCall(ibs_vec_random(problem->left, seed));
  PetscCall(IbsVecGather(problem->left, signs));
  for (PetscInt i = 0; i < problem->m; i++) signs[i] = copysign(1, signs[i]);
  return 0;
}

void ibs_problem_charge(IbsRegularizer problem, IbsCost cost, double seconds) {
  problem->costs[cost].used = true;
  problem->costs[cost].seconds += seconds;
}

static void weigh_block(const void *context, const IbsBlock *block) {
  const double *root = context;
  for (PetscInt j = 0; j < block->columns; j++)
    for (PetscInt i = 0; i < block->rows; i++)
      block->entries[j * block->pitch + i] *= root[block->row[i]] / root[block->column[j]];
}

/* Only one triangle of a positive matrix is read, so a false promise would otherwise pass unseen.
 * A random product shows it, and anything past six digits is no round-off. */
static PetscErrorCode require_symmetric(IbsRegularizer problem, Mat dense) {
  const PetscInt n = problem->n;
  double *x, *product, *transposed;
  PetscCall(PetscMalloc3(n, &x, n, &product, n, &transposed));
  PetscCall(ibs_vec_random(problem->right, 1));
  PetscCall(IbsVecGather(problem->right, x));
  ibs_dense_apply(dense, IBS_AS_IS, x, product);
  ibs_dense_apply(dense, IBS_TRANSPOSED, x, transposed);
  ibs_array_axpy(n, -1, product, transposed);
  bool symmetric = ibs_array_norm(n, transposed) <= 1e-6 * ibs_array_norm(n, product);
  PetscCall(PetscFree3(x, product, transposed));
  PetscCall(IBS_SHARE(problem->comm, &symmetric, 1));
  IBS_REQUIRE(symmetric, problem->comm,
              "diag(weights) A is not symmetric; leave out IbsRegularizerSetPositive()");
  return 0;
}

PetscErrorCode ibs_need_dense(IbsRegularizer problem) {
  if (problem->matrix_free) return 0;
  const double began = ibs_clock();
  if (!problem->dense) {
    PetscCall(ibs_dense_assemble(problem->A, &problem->dense));
    if (problem->weighted) PetscCall(ibs_dense_fill(problem->dense, weigh_block, problem->root));
    const PetscErrorCode refused =
        problem->positive ? require_symmetric(problem, problem->dense) : 0;
    if (refused) PetscCall(MatDestroy(&problem->dense));
    PetscCall(refused);
  }
  ibs_problem_charge(problem, IBS_COST_DENSE, ibs_clock() - began);
  return 0;
}

static PetscErrorCode check_values(MPI_Comm comm, PetscInt size, const double *values,
                                   const char *name) {
  for (PetscInt i = 0; i < size; i++)
    IBS_REQUIRE(isfinite(values[i]), comm, "entry %d of %s is not finite", (int)i + 1, name);
  IBS_REQUIRE(ibs_array_norm(size, values) > 0, comm,
              "%s is zero, so nothing can be measured relative to it", name);
  return 0;
}

PetscErrorCode ibs_problem_copy_vector(IbsRegularizer problem, Vec vector, PetscInt size,
                                       const char *name, double **values) {
  PetscInt given;
  PetscCall(VecGetSize(vector, &given));
  IBS_REQUIRE(given == size, problem->comm, "%s has %d entries, but A needs %d", name, (int)given,
              (int)size);
  PetscCall(PetscMalloc1(size, values));
  PetscCall(IbsVecGather(vector, *values));
  const PetscErrorCode refused = check_values(problem->comm, size, *values, name);
  if (refused) PetscCall(PetscFree(*values));
  return refused;
}

PetscErrorCode ibs_problem_measure_data(IbsRegularizer problem) {
  problem->b_norm = ibs_array_norm(problem->m, problem->b);
  return IBS_SHARE(problem->comm, &problem->b_norm, 1);
}

PetscErrorCode ibs_problem_allocate_results(IbsRegularizer problem, PetscInt length, PetscInt count,
                                            double **const arrays[]) {
  PetscCall(PetscFree(problem->results));
  PetscCall(PetscMalloc1((size_t)count * length, &problem->results));
  for (PetscInt i = 0; i < count; i++) *arrays[i] = problem->results + (size_t)i * length;
  return 0;
}

PetscErrorCode ibs_context_release(IbsContext *context) {
  if (context->destroy) PetscCall(context->destroy(context->pointer));
  *context = (IbsContext){0};
  return 0;
}
