/* The life cycle of the model problem A f = b, with b = psi_Gamma - E L^-1 b_L. */
#include "poisson/poisson.h"

#include "base/share.h"
#include "linalg/memory.h"

static PetscErrorCode set_up(IbsPoisson poisson, IbsOperators operators, const char source[]) {
  const PetscInt n = operators->points.count;
  PetscCall(PetscMalloc2(n, &poisson->work[0], n, &poisson->work[1]));
  double *f = poisson->work[0];
  PetscCall(ibs_exact_create(operators->comm, operators->surface, source, f, &poisson->exact));
  poisson->info.data_error = poisson->exact.error;
  PetscCall(IbsOperatorsCreateMat(operators, IBS_OPERATOR_A, &poisson->A));
  poisson->operators = operators;
  operators->dependents++; /* the exact data hold for the present points alone */
  PetscCall(MatCreateVecs(poisson->A, &poisson->f_exact, NULL));
  return IbsVecFill(poisson->f_exact, f);
}

PetscErrorCode IbsPoissonCreate(IbsOperators operators, const char source[], IbsPoisson *poisson) {
  IbsPoisson created;
  IBS_NOT_NULL(operators);
  IBS_NOT_NULL(source);
  IBS_NOT_NULL(poisson);
  PetscCall(PetscNew(&created));
  created->references = 1;
  const PetscErrorCode refused = set_up(created, operators, source);
  if (refused) {
    PetscCall(IbsPoissonDestroy(&created));
    return refused;
  }
  *poisson = created;
  return 0;
}

PetscErrorCode IbsPoissonDestroy(IbsPoisson *poisson) {
  IBS_NOT_NULL(poisson);
  IbsPoisson old = *poisson;
  *poisson = NULL;
  if (!old || --old->references > 0) return 0;
  if (old->operators) old->operators->dependents--;
  PetscCall(KSPDestroy(&old->ksp));
  PetscCall(ibs_exact_destroy(&old->exact));
  PetscCall(VecDestroy(&old->b));
  PetscCall(VecDestroy(&old->f_exact));
  PetscCall(VecDestroy(&old->exact_image));
  PetscCall(MatDestroy(&old->A));
  PetscCall(PetscFree3(old->boundary.rows, old->boundary.along, old->boundary.ends));
  PetscCall(PetscFree2(old->work[0], old->work[1]));
  return PetscFree(old);
}

PetscErrorCode IbsPoissonGetInfo(IbsPoisson poisson, const IbsPoissonInfo **info) {
  IBS_NOT_NULL(poisson);
  IBS_NOT_NULL(info);
  *info = &poisson->info;
  return 0;
}

/* Any solve holds two fields. A direct one also holds the matrix, and the Green's table, which is
 * divided as the matrix is in 2-D, and whole in 3-D. */
PetscErrorCode IbsPoissonCheckMemory(IbsPoisson poisson) {
  IBS_NOT_NULL(poisson);
  MPI_Comm comm = poisson->operators->comm;
  const IbsLattice *grid = &poisson->operators->lattice;
  const double n = poisson->operators->points.count, nodes = ibs_lattice_size(grid);
  char job[128];
  (void)snprintf(job, sizeof job, "a solve at spacing %g with %.0f points", grid->h, n);
  if (poisson->ksp)
    return ibs_dense_require_memory(comm, (IbsDenseNeeds){.divided = 2 * nodes}, job,
                                    "use a larger spacing");
  const bool is_2d = grid->dimension == 2;
  const IbsDenseNeeds needs = {.rows = n,
                               .columns = n,
                               .copies = 1 + (is_2d ? nodes / (n * n) : 0),
                               .divided = 2 * nodes,
                               .repeated = is_2d ? 0 : nodes};
  return ibs_dense_require_memory(comm, needs, job, "use a larger spacing, or solve matrix-free");
}

/* L^-1 b_L is the harmonic field that the boundary data alone would give. */
static PetscErrorCode create_right_side(IbsPoisson poisson) {
  IbsOperators operators = poisson->operators;
  const IbsPoints *points = operators->info.points;
  double *harmonic = poisson->work[0], *b = poisson->work[1];
  PetscCall(ibs_operators_need_field(operators));
  PetscCall(ibs_poisson_field(poisson, NULL, operators->field));
  PetscCall(ibs_operators_interpolate(operators, operators->field, harmonic));
#pragma omp parallel for
  for (PetscInt k = 0; k < points->count; k++)
    b[k] = ibs_exact_at(&poisson->exact, points->x[k], points->y[k], points->z ? points->z[k] : 0);
  for (PetscInt k = 0; k < points->count; k++) {
    poisson->data_scale = fmax(poisson->data_scale, fabs(b[k]) + fabs(harmonic[k]));
    b[k] -= harmonic[k];
  }
  PetscCall(IBS_SHARE(operators->comm, b, points->count));
  PetscCall(IBS_SHARE(operators->comm, &poisson->data_scale, 1));
  PetscCall(VecDuplicate(poisson->f_exact, &poisson->b));
  return IbsVecFill(poisson->b, b);
}

PetscErrorCode IbsPoissonGetSystem(IbsPoisson poisson, Mat *A, Vec *b, Vec *exact) {
  IBS_NOT_NULL(poisson);
  if (b && !poisson->b) PetscCall(create_right_side(poisson));
  if (A) *A = poisson->A;
  if (b) *b = poisson->b;
  if (exact) *exact = poisson->f_exact;
  return 0;
}

/* The round-off in f is that of b, magnified by A^-1: a few units in the last place of its two
 * terms, and the noise of a tree code. So a second solve, for random errors of that size, estimates
 * it. */
PetscErrorCode IbsPoissonSolve(IbsPoisson poisson, Vec f) {
  IBS_NOT_NULL(poisson);
  IBS_NOT_NULL(f);
  const IbsPoints *points = poisson->operators->info.points;
  IbsPoissonInfo *info = &poisson->info;
  double *q = poisson->work[0], *noise = poisson->work[1], exact_size;
  Vec b;
  PetscCall(ibs_poisson_require_source(poisson, f));
  PetscCall(IbsPoissonCheckMemory(poisson));
  PetscCall(IbsPoissonGetSystem(poisson, NULL, &b, NULL));
  PetscCall(ibs_vec_random(f, 1));
  PetscCall(VecScale(f, 2 * DBL_EPSILON * poisson->data_scale + poisson->exact.noise));
  PetscCall(IbsVecGather(f, noise));
  PetscCall(IbsVecGather(b, q));
  PetscCall(poisson->ksp ? ibs_poisson_solve_krylov(poisson, q, noise)
                         : ibs_poisson_solve_direct(poisson, q, noise));

  PetscCall(VecNorm(poisson->f_exact, NORM_INFINITY, &exact_size));
  info->roundoff = 0;
  for (PetscInt k = 0; k < points->count; k++) {
    q[k] /= points->ds[k];
    info->roundoff = fmax(info->roundoff, fabs(noise[k]) / (points->ds[k] * exact_size));
  }
  if (info->roundoff > 1) info->singular = PETSC_TRUE;
  return IbsVecFill(f, q);
}
