#include "flow/correction.h"

#include "flow/smearing.h"
#include "geometry/along.h"

/* d / h at each point. A negative one would feed the flow, and make it unstable. */
static PetscErrorCode find_smearing(const IbsCoupling *coupling, const IbsSmearing *smearing,
                                    double *c) {
  const IbsPoints *points = coupling->points;
  const bool measures = smearing->given == PETSC_DECIDE;
  if (measures)
    PetscCall(ibs_smearing_find(&coupling->fluid->nest.grid, smearing->kernel, points, c));
  for (PetscInt k = 0; k < points->count; k++) c[k] = measures ? fmax(c[k], 0) : smearing->given;
  return 0;
}

/* Adds factor a b^T to the block that takes the force at point l to the velocity at point k. */
static void add_block(Mat S, PetscInt k, PetscInt l, double factor, const double a[2],
                      const double b[2]) {
  const PetscInt count = ibs_dense_rows(S) / 2;
  for (int j = 0; j < 2; j++) {
    double *column = ibs_dense_column(S, j * count + l);
    for (int i = 0; i < 2; i++) column[i * count + k] += factor * a[i] * b[j];
  }
}

/* The part of K^T K that the second difference about one point gives. Its rows are weighted by ds,
 * so that the matrix is symmetric however the points are spaced. */
static void add_damping(Mat S, const IbsPoints *p, PetscInt body, PetscInt middle, double tau) {
  static const double difference[3] = {1, -2, 1};
  PetscInt point[3];
  double row[3][2];
  for (int i = 0; i < 3; i++) {
    const PetscInt k = point[i] = ibs_point_along(p, body, middle, i - 1);
    if (k < 0) return;
    row[i][0] = difference[i] * p->nx[k] / p->ds[k];
    row[i][1] = difference[i] * p->ny[k] / p->ds[k];
  }
  for (int i = 0; i < 3; i++)
    for (int j = 0; j < 3; j++)
      add_block(S, point[i], point[j], tau * p->ds[middle], row[i], row[j]);
}

static PetscErrorCode add_correction(const IbsResponse *response, const IbsSmearing *smearing,
                                     Mat S) {
  const IbsPoints *p = response->coupling->points;
  const double h = response->coupling->fluid->nest.grid.h;
  const double reynolds = response->coupling->fluid->reynolds;
  double *c;
  PetscCall(PetscMalloc1(p->count, &c));
  PetscCall(find_smearing(response->coupling, smearing, c));
  for (PetscInt body = 0; body < p->bodies; body++) {
    for (PetscInt k = p->first[body]; k < p->first[body + 1]; k++) {
      const double tangent[2] = {-p->ny[k], p->nx[k]};
      add_block(S, k, k, reynolds * c[k] * h / p->ds[k], tangent, tangent);
      add_damping(S, p, body, k, h / (1 / reynolds + h));
    }
  }
  return PetscFree(c);
}

PetscErrorCode ibs_correction_assemble(IbsResponse *response, const IbsSmearing *smearing, Mat *S) {
  PetscCall(ibs_response_assemble(response, S));
  return add_correction(response, smearing, *S);
}
