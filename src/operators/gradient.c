/* Derivatives on a surface in space, as sparse matrices D with
 *
 *   |D f|^2  ~  (1 / mean dA) integral |grad f|^2 dA,   or   (1 / mean dA) integral (lap f)^2 dA.
 *
 * The first has a row for each link. The second has one for each point, whose Laplacian is the sum
 * of w (f_other - f) over its links, divided by its area. Nothing flows over a sheet's rim, so both
 * are blind only to what is constant on each connected part. */
#include "operators/gradient.h"

#include "operators/links.h"

/* Adds weight (f_to - f_from) to a row, if this rank owns it. */
static PetscErrorCode add_difference(Mat D, PetscInt row, PetscInt from, PetscInt to,
                                     double weight) {
  PetscInt low, high;
  PetscCall(MatGetOwnershipRange(D, &low, &high));
  if (row < low || row >= high) return 0;
  return MatSetValues(D, 1, &row, 2, (PetscInt[]){from, to}, (double[]){-weight, weight},
                      ADD_VALUES);
}

static PetscErrorCode create_gradient(MPI_Comm comm, const IbsPoints *points, const IbsLinks *links,
                                      double mean_area, Mat *D) {
  PetscCall(MatCreateAIJ(comm, PETSC_DECIDE, PETSC_DECIDE, links->count, points->count, 2, NULL, 2,
                         NULL, D));
  for (PetscInt i = 0; i < links->count; i++) {
    const IbsLink *link = &links->link[i];
    PetscCall(add_difference(*D, i, link->from, link->to, sqrt(link->weight / mean_area)));
  }
  return 0;
}

static PetscErrorCode create_laplacian(MPI_Comm comm, const IbsPoints *points,
                                       const IbsLinks *links, double mean_area, Mat *D) {
  const PetscInt n = points->count;
  PetscInt *degree, most = 0;
  PetscCall(PetscCalloc1(n, &degree));
  for (PetscInt i = 0; i < links->count; i++) {
    degree[links->link[i].from]++;
    degree[links->link[i].to]++;
  }
  for (PetscInt k = 0; k < n; k++) most = PetscMax(most, degree[k]);
  PetscCall(PetscFree(degree));
  PetscCall(MatCreateAIJ(comm, PETSC_DECIDE, PETSC_DECIDE, n, n, most + 1, NULL, most, NULL, D));
  for (PetscInt i = 0; i < links->count; i++) {
    const PetscInt ends[2] = {links->link[i].from, links->link[i].to};
    for (int end = 0; end < 2; end++) {
      const PetscInt k = ends[end];
      const double weight = links->link[i].weight / sqrt(points->ds[k] * mean_area);
      PetscCall(add_difference(*D, k, k, ends[!end], weight));
    }
  }
  return 0;
}

/* The unit vector that is constant on one part, and zero elsewhere. */
static PetscErrorCode create_null_vector(Mat D, const PetscInt part[], PetscInt which,
                                         Vec *vector) {
  PetscInt low, high;
  double *values;
  PetscCall(MatCreateVecs(D, vector, NULL));
  PetscCall(VecGetOwnershipRange(*vector, &low, &high));
  PetscCall(VecGetArrayWrite(*vector, &values));
  for (PetscInt k = low; k < high; k++) values[k - low] = part[k] == which;
  PetscCall(VecRestoreArrayWrite(*vector, &values));
  return VecNormalize(*vector, NULL);
}

/* A soup of many parts is left to the SVD of whoever needs its null space, since the vectors would
 * be as large as a dense matrix. */
static PetscErrorCode attach_null_space(Mat D, const IbsLinks *links, PetscInt count) {
  enum { MOST_PARTS = 256 };
  Vec vectors[MOST_PARTS];
  MatNullSpace space;
  PetscInt *part;
  PetscCall(PetscMalloc1(count, &part));
  const PetscInt parts = ibs_links_find_parts(links, count, part);
  if (parts > MOST_PARTS) return PetscFree(part);
  for (PetscInt p = 0; p < parts; p++) PetscCall(create_null_vector(D, part, p, &vectors[p]));
  PetscCall(
      MatNullSpaceCreate(PetscObjectComm((PetscObject)D), PETSC_FALSE, parts, vectors, &space));
  PetscCall(MatSetNullSpace(D, space));
  PetscCall(MatNullSpaceDestroy(&space));
  for (PetscInt p = 0; p < parts; p++) PetscCall(VecDestroy(&vectors[p]));
  return PetscFree(part);
}

PetscErrorCode ibs_gradient_create(MPI_Comm comm, const IbsPoints *points, PetscInt order, Mat *D) {
  double mean_area = 0;
  IbsLinks links;
  for (PetscInt k = 0; k < points->count; k++) mean_area += points->ds[k] / points->count;
  PetscCall(ibs_links_create(comm, points, &links));
  PetscCall((order == 1 ? create_gradient : create_laplacian)(comm, points, &links, mean_area, D));
  PetscCall(MatAssemblyBegin(*D, MAT_FINAL_ASSEMBLY));
  PetscCall(MatAssemblyEnd(*D, MAT_FINAL_ASSEMBLY));
  PetscCall(attach_null_space(*D, &links, points->count));
  return PetscFree(links.link);
}
