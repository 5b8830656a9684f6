/* The entries of the sparse operators, on a grid of any dimension d:
 *
 *   E[k, node] = the product of point k's weights along the axes,    H = E^T diag(ds) / h^d,
 *   L[node, node] = -2 d / h^2,    L[node, neighbour] = 1 / h^2. */
#include "operators/sparse.h"

/* The weights of a rank's share of the points, without those that are zero. */
typedef struct {
  size_t count;
  PetscInt *point, *node;
  double *value;
} Weights;

static size_t weights_of_a_point(const IbsStencil *stencil) {
  size_t count = 1;
  for (int axis = 0; axis < stencil->dimension; axis++) count *= (size_t)stencil->width[axis];
  return count;
}

static void add_point(IbsOperators operators, PetscInt k, Weights *weights) {
  const IbsStencil *stencil = &operators->stencil;
  for (size_t place = 0; place < weights_of_a_point(stencil); place++) {
    PetscInt node = 0, stride = 1, rest = (PetscInt)place;
    double value = 1;
    for (int axis = 0; axis < stencil->dimension; axis++) {
      const PetscInt along = rest % stencil->width[axis];
      value *= ibs_stencil_line(stencil, axis, k)[along];
      node += (stencil->start[axis][k] + along) * stride;
      rest /= stencil->width[axis];
      stride *= operators->lattice.nodes[axis];
    }
    if (value == 0) continue;
    weights->point[weights->count] = k;
    weights->node[weights->count] = node;
    weights->value[weights->count++] = value;
  }
}

static PetscErrorCode list_weights(IbsOperators operators, Weights *weights) {
  int rank, ranks;
  PetscCallMPI(MPI_Comm_rank(operators->comm, &rank));
  PetscCallMPI(MPI_Comm_size(operators->comm, &ranks));
  const IbsRows share = ibs_rows_part((IbsRows){.count = operators->points.count}, rank, ranks);
  const size_t most = (size_t)share.count * weights_of_a_point(&operators->stencil);
  *weights = (Weights){0};
  PetscCall(PetscMalloc3(most, &weights->point, most, &weights->node, most, &weights->value));
  for (PetscInt k = share.first; k < share.first + share.count; k++)
    add_point(operators, k, weights);
  return 0;
}

PetscErrorCode ibs_sparse_interpolation(IbsOperators operators, Mat E) {
  Weights weights;
  PetscCall(list_weights(operators, &weights));
  PetscCall(MatSetPreallocationCOO(E, (PetscCount)weights.count, weights.point, weights.node));
  PetscCall(MatSetValuesCOO(E, weights.value, INSERT_VALUES));
  return PetscFree3(weights.point, weights.node, weights.value);
}

/* PETSc sends each entry to the rank that owns its node. */
PetscErrorCode ibs_sparse_spreading(IbsOperators operators, Mat H) {
  const double cell = pow(operators->lattice.h, operators->lattice.dimension);
  Weights weights;
  PetscCall(list_weights(operators, &weights));
  for (size_t i = 0; i < weights.count; i++)
    weights.value[i] *= operators->points.measure[weights.point[i]] / cell;
  PetscCall(MatSetPreallocationCOO(H, (PetscCount)weights.count, weights.node, weights.point));
  PetscCall(MatSetValuesCOO(H, weights.value, INSERT_VALUES));
  return PetscFree3(weights.point, weights.node, weights.value);
}

/* A neighbour past the grid's edge holds zero, and so has no entry. */
static PetscErrorCode set_laplacian_row(const IbsLattice *lattice, PetscInt node, Mat L) {
  const double scale = 1 / (lattice->h * lattice->h);
  PetscInt columns[1 + 2 * IBS_MOST_AXES] = {node}, count = 1, stride = 1;
  double values[1 + 2 * IBS_MOST_AXES] = {-2 * lattice->dimension * scale};
  for (int axis = 0; axis < lattice->dimension; axis++) {
    const PetscInt along = node / stride % lattice->nodes[axis];
    if (along > 0) columns[count++] = node - stride;
    if (along + 1 < lattice->nodes[axis]) columns[count++] = node + stride;
    stride *= lattice->nodes[axis];
  }
  for (PetscInt i = 1; i < count; i++) values[i] = scale;
  return MatSetValues(L, 1, &node, count, columns, values, INSERT_VALUES);
}

PetscErrorCode ibs_sparse_laplacian(IbsOperators operators, Mat L) {
  enum { ON_OTHER_RANKS = 2 }; /* the neighbours in the layers below and above */
  const PetscInt row_length = 1 + 2 * operators->lattice.dimension;
  PetscInt nodes, low, high;
  PetscCall(MatGetSize(L, &nodes, NULL));
  const double entries = (double)nodes * row_length;
  IBS_CHECK(entries <= PETSC_MAX_INT, operators->comm, PETSC_ERR_MEM,
            "L has %.3g entries, too many for PETSc's integers; use a larger spacing", entries);
  PetscCall(ibs_require_memory(operators->comm, entries * (sizeof(double) + sizeof(PetscInt)),
                               "the sparse matrix L", "use a larger spacing"));
  PetscCall(MatSeqAIJSetPreallocation(L, row_length, NULL));
  PetscCall(MatMPIAIJSetPreallocation(L, row_length, NULL, ON_OTHER_RANKS, NULL));
  PetscCall(MatGetOwnershipRange(L, &low, &high));
  for (PetscInt node = low; node < high; node++)
    PetscCall(set_laplacian_row(&operators->lattice, node, L));
  PetscCall(MatAssemblyBegin(L, MAT_FINAL_ASSEMBLY));
  return MatAssemblyEnd(L, MAT_FINAL_ASSEMBLY);
}
