/* The life cycle of the model problem A f = b, with b = psi_Gamma - E L^-1 b_L. */
#include "poisson/poisson.h"

#include "base/share.h"

static bool have_one_grid(IbsOperators one, IbsOperators other) {
  const IbsGrid3D *a = &one->info.grid3d, *b = &other->info.grid3d;
  return a->h == b->h && a->nx == b->nx && a->ny == b->ny && a->nz == b->nz && a->x0 == b->x0 &&
         a->y0 == b->y0 && a->z0 == b->z0 && one->slab.rows.first == other->slab.rows.first &&
         one->slab.rows.count == other->slab.rows.count;
}

static PetscErrorCode release_grid_data(IbsGridData *data) {
  if (!data || --data->references > 0) return 0;
  PetscCall(PetscFree3(data->boundary.rows, data->boundary.along, data->boundary.ends));
  PetscCall(PetscFree(data->field));
  return PetscFree(data);
}

/* `like` may be NULL. */
static PetscErrorCode set_up(IbsPoisson poisson, IbsOperators operators, const char source[],
                             IbsPoisson like) {
  const PetscInt n = operators->points.count;
  PetscCall(PetscMalloc2(n, &poisson->work[0], n, &poisson->work[1]));
  double *f = poisson->work[0];
  PetscCall(PetscStrallocpy(source, &poisson->source));
  PetscCall(
      like ? ibs_exact_share(operators->comm, operators->surface, source, f, &like->exact,
                             &poisson->exact)
           : ibs_exact_create(operators->comm, operators->surface, source, f, &poisson->exact));
  if (like && have_one_grid(operators, like->operators))
    poisson->on_grid = like->on_grid;
  else
    PetscCall(PetscNew(&poisson->on_grid));
  poisson->on_grid->references++;
  poisson->info.data_error = poisson->exact.error;
  PetscCall(IbsOperatorsCreateMat(operators, IBS_OPERATOR_A, &poisson->A));
  poisson->operators = operators;
  operators->dependents++; /* the exact data hold for the present points alone */
  PetscCall(MatCreateVecs(poisson->A, &poisson->f_exact, NULL));
  return IbsVecFill(poisson->f_exact, f);
}

static PetscErrorCode create(IbsOperators operators, const char source[], IbsPoisson like,
                             IbsPoisson *poisson) {
  IbsPoisson created;
  PetscCall(PetscNew(&created));
  created->references = 1;
  const PetscErrorCode refused = set_up(created, operators, source, like);
  if (refused) {
    PetscCall(IbsPoissonDestroy(&created));
    return refused;
  }
  *poisson = created;
  return 0;
}

PetscErrorCode IbsPoissonCreate(IbsOperators operators, const char source[], IbsPoisson *poisson) {
  IBS_NOT_NULL(operators);
  IBS_NOT_NULL(source);
  IBS_NOT_NULL(poisson);
  return create(operators, source, NULL, poisson);
}

PetscErrorCode IbsPoissonCreateLike(IbsOperators operators, IbsPoisson like, IbsPoisson *poisson) {
  IBS_NOT_NULL(operators);
  IBS_NOT_NULL(like);
  IBS_NOT_NULL(poisson);
  IbsSurface own = operators->surface, other = like->operators->surface;
  bool same = own->points.bodies == other->points.bodies;
  for (PetscInt b = 0; same && b < own->points.bodies; b++)
    same = own->bodies[b] == other->bodies[b];
  IBS_REQUIRE(same, operators->comm,
              "the two problems are on different bodies; use IbsPoissonCreate()");
  return create(operators, like->source, like, poisson);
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
  PetscCall(release_grid_data(old->on_grid));
  PetscCall(PetscFree(old->source));
  PetscCall(PetscFree2(old->work[0], old->work[1]));
  return PetscFree(old);
}

PetscErrorCode IbsPoissonGetInfo(IbsPoisson poisson, const IbsPoissonInfo **info) {
  IBS_NOT_NULL(poisson);
  IBS_NOT_NULL(info);
  *info = &poisson->info;
  return 0;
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
  for (PetscInt k = 0; k < points->count; k++)
    IBS_CHECK(isfinite(b[k]), operators->comm, PETSC_ERR_FP,
              "the exact potential is not finite at point %d", (int)k);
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
