/* Derivatives along the bodies of a surface, as sparse matrices D with
 *
 *   |D f|^2  ~  (1 / mean ds) integral (d^p f / ds^p)^2 ds,    p = 1 or 2.
 *
 * A row is a divided difference, times the root of the arc that it stands for. The differences wrap
 * around a closed body, and never join two bodies. */
#include "operators/penalty.h"

#include "operators/gradient.h"

enum { MOST_ORDER = 2 };

/* One component on one body: the unknowns first ... first + count - 1. */
typedef struct {
  PetscInt first, count;
  const double *s;
  double length;
  bool closed;
} Curve;

static double sum(PetscInt count, const double *values) {
  double total = 0;
  for (PetscInt k = 0; k < count; k++) total += values[k];
  return total;
}

static Curve get_curve(const IbsPoints *points, PetscInt index) {
  const PetscInt body = index % points->bodies, component = index / points->bodies;
  const PetscInt first = points->first[body], count = points->first[body + 1] - first;
  return (Curve){.first = component * points->count + first,
                 .count = count,
                 .s = points->s + first,
                 .length = sum(count, points->ds + first),
                 .closed = points->closed[body]};
}

static PetscInt count_rows(const Curve *curve, PetscInt order) {
  return curve->closed ? curve->count : PetscMax(0, curve->count - order);
}

/* The arc length of point k, which may lie one lap further on. */
static double position(const Curve *curve, PetscInt k) {
  return k < curve->count ? curve->s[k] : curve->s[k - curve->count] + curve->length;
}

/* Sets a row to the difference of the points k ... k + order. */
static PetscErrorCode set_difference(Mat D, PetscInt row, const Curve *curve, PetscInt k,
                                     PetscInt order, double mean_ds) {
  const double arc = (position(curve, k + order) - position(curve, k)) / order;
  for (PetscInt i = 0; i <= order; i++) {
    double weight = order * sqrt(arc / mean_ds); /* up to the second, order! is order */
    for (PetscInt j = 0; j <= order; j++)
      if (j != i) weight /= position(curve, k + i) - position(curve, k + j);
    PetscCall(MatSetValue(D, row, curve->first + (k + i) % curve->count, weight, ADD_VALUES));
  }
  return 0;
}

/* A unit vector that is constant on one curve, or is linear there with a mean of zero. */
static PetscErrorCode create_null_vector(Mat D, const Curve *curve, bool linear, Vec *vector) {
  const double mean_s = sum(curve->count, curve->s) / curve->count;
  PetscInt low, high;
  double *values;
  PetscCall(MatCreateVecs(D, vector, NULL));
  PetscCall(VecSet(*vector, 0));
  PetscCall(VecGetOwnershipRange(*vector, &low, &high));
  PetscCall(VecGetArray(*vector, &values));
  for (PetscInt i = PetscMax(low, curve->first); i < PetscMin(high, curve->first + curve->count);
       i++)
    values[i - low] = linear ? curve->s[i - curve->first] - mean_s : 1;
  PetscCall(VecRestoreArray(*vector, &values));
  return VecNormalize(*vector, NULL);
}

/* No derivative sees a constant, and on an open curve the second does not see a line. */
static PetscErrorCode attach_null_space(Mat D, const IbsPoints *points, PetscInt curves,
                                        PetscInt order) {
  PetscInt count = 0;
  MatNullSpace space;
  Vec *vectors;
  PetscCall(PetscMalloc1((size_t)order * curves, &vectors));
  for (PetscInt c = 0; c < curves; c++) {
    const Curve curve = get_curve(points, c);
    PetscCall(create_null_vector(D, &curve, false, &vectors[count++]));
    if (order == 2 && !curve.closed && curve.count > 1)
      PetscCall(create_null_vector(D, &curve, true, &vectors[count++]));
  }
  PetscCall(
      MatNullSpaceCreate(PetscObjectComm((PetscObject)D), PETSC_FALSE, count, vectors, &space));
  PetscCall(MatSetNullSpace(D, space));
  PetscCall(MatNullSpaceDestroy(&space));
  for (PetscInt i = 0; i < count; i++) PetscCall(VecDestroy(&vectors[i]));
  return PetscFree(vectors);
}

PetscErrorCode ibs_penalty_create_derivative(MPI_Comm comm, const IbsPoints *points,
                                             PetscInt components, PetscInt order, Mat *D) {
  if (points->z) return ibs_gradient_create(comm, points, order, D);
  const PetscInt curves = components * points->bodies;
  const double mean_ds = sum(points->count, points->ds) / points->count;
  PetscInt rows = 0, row = 0, low, high;
  for (PetscInt c = 0; c < curves; c++) {
    const Curve curve = get_curve(points, c);
    rows += count_rows(&curve, order);
  }
  PetscCall(MatCreateAIJ(comm, PETSC_DECIDE, PETSC_DECIDE, rows, components * points->count,
                         MOST_ORDER + 1, NULL, MOST_ORDER + 1, NULL, D));
  PetscCall(MatGetOwnershipRange(*D, &low, &high));
  for (PetscInt c = 0; c < curves; c++) {
    const Curve curve = get_curve(points, c);
    for (PetscInt k = 0; k < count_rows(&curve, order); k++, row++)
      if (row >= low && row < high) PetscCall(set_difference(*D, row, &curve, k, order, mean_ds));
  }
  PetscCall(MatAssemblyBegin(*D, MAT_FINAL_ASSEMBLY));
  PetscCall(MatAssemblyEnd(*D, MAT_FINAL_ASSEMBLY));
  return attach_null_space(*D, points, curves, order);
}

PetscErrorCode ibs_penalty_create_weights(MPI_Comm comm, const IbsPoints *points,
                                          PetscInt components, Vec *weights) {
  PetscInt low, high;
  double *values;
  PetscCall(VecCreateMPI(comm, PETSC_DECIDE, components * points->count, weights));
  PetscCall(VecGetOwnershipRange(*weights, &low, &high));
  PetscCall(VecGetArrayWrite(*weights, &values));
  for (PetscInt i = low; i < high; i++) values[i - low] = points->ds[i % points->count];
  return VecRestoreArrayWrite(*weights, &values);
}
