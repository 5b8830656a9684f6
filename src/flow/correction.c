#include "flow/correction.h"

#include "flow/smearing.h"
#include "geometry/along.h"

/* A negative c would feed the flow, and make it unstable. */
PetscErrorCode ibs_correction_find_smearing(const IbsCoupling *coupling,
                                            const IbsSmearing *smearing, double *c) {
  const IbsPoints *points = coupling->points;
  const IbsGrid *grid = &coupling->fluid->nest.grid;
  const bool measures = smearing->given == PETSC_DECIDE;
  if (measures)
    PetscCall(smearing->moves ? ibs_smearing_find_moving(grid->h, smearing->kernel, points, c)
                              : ibs_smearing_find(grid, smearing->kernel, points, c));
  for (PetscInt k = 0; k < points->count; k++) c[k] = measures ? fmax(c[k], 0) : smearing->given;
  return 0;
}

/* Where the entries of D go: into its product with q, or else into a matrix. */
typedef struct {
  Mat matrix;
  const double *q;
  double *velocity;
} Target;

/* D is a sum of terms factor w w^T, where w has a vector at each of up to three points. */
typedef struct {
  double factor;
  int count;
  PetscInt index[6]; /* in a surface array */
  double w[6];
} Term;

static void extend(Term *term, const IbsPoints *p, PetscInt k, double x, double y) {
  term->index[term->count] = k;
  term->w[term->count++] = x;
  term->index[term->count] = p->count + k;
  term->w[term->count++] = y;
}

static void add_term(const Target *target, const Term *term) {
  if (!target->q || !target->velocity) {
    for (int i = 0; i < term->count; i++)
      for (int j = 0; j < term->count; j++)
        ibs_dense_add_entry(target->matrix, term->index[i], term->index[j],
                            term->factor * term->w[i] * term->w[j]);
    return;
  }
  double product = 0;
  for (int j = 0; j < term->count; j++) product += term->w[j] * target->q[term->index[j]];
  for (int i = 0; i < term->count; i++)
    target->velocity[term->index[i]] += term->factor * product * term->w[i];
}

/* The part of K^T K that the second difference about one point gives. Its rows are weighted by ds,
 * so that the matrix is symmetric however the points are spaced. */
static void add_damping(const Target *target, const IbsPoints *p, PetscInt body, PetscInt middle,
                        double tau) {
  static const double difference[3] = {1, -2, 1};
  Term term = {.factor = tau * p->ds[middle]};
  for (int i = 0; i < 3; i++) {
    const PetscInt k = ibs_point_along(p, body, middle, i - 1);
    if (k < 0) return;
    extend(&term, p, k, difference[i] * p->nx[k] / p->ds[k], difference[i] * p->ny[k] / p->ds[k]);
  }
  add_term(target, &term);
}

static void add_correction(const Target *target, const IbsCoupling *coupling, const double *c) {
  const IbsPoints *p = coupling->points;
  const double h = coupling->fluid->nest.grid.h, reynolds = coupling->fluid->reynolds;
  for (PetscInt body = 0; body < p->bodies; body++) {
    for (PetscInt k = p->first[body]; k < p->first[body + 1]; k++) {
      Term slip = {.factor = reynolds * c[k] * h / p->ds[k]};
      extend(&slip, p, k, -p->ny[k], p->nx[k]);
      add_term(target, &slip);
      add_damping(target, p, body, k, h / (1 / reynolds + h));
    }
  }
}

void ibs_correction_add(const IbsCoupling *coupling, const double *c, const double *q,
                        double *velocity) {
  add_correction(&(Target){.q = q, .velocity = velocity}, coupling, c);
}

PetscErrorCode ibs_correction_assemble(IbsResponse *response, const IbsSmearing *smearing, Mat *S) {
  double *c;
  PetscCall(ibs_response_assemble(response, S));
  PetscCall(PetscMalloc1(response->coupling->points->count, &c));
  PetscCall(ibs_correction_find_smearing(response->coupling, smearing, c));
  add_correction(&(Target){.matrix = *S}, response->coupling, c);
  return PetscFree(c);
}
