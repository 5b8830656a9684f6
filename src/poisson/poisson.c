/* Setting up the model problem, and its direct solve. */
#include "poisson/poisson.h"

#include "linalg/dense.h"

#include <cblas.h>

PetscErrorCode IbsPoissonCreate(IbsOperators operators, const char source[], IbsPoisson *poisson) {
  const PetscInt n = operators->stencil.count;
  IbsPoisson p;
  PetscCall(PetscNew(&p));
  PetscCall(PetscMalloc2(n, &p->values[0], n, &p->values[1]));
  p->references = 1;
  const PetscErrorCode refused =
      ibs_exact_create(operators->comm, operators->surface, source, p->values[0], &p->exact);
  if (refused) {
    PetscCall(IbsPoissonDestroy(&p));
    return refused;
  }
  p->operators = operators; /* kept alive by A */
  p->info.data_error = p->exact.error;
  PetscCall(IbsOperatorsCreateMat(operators, IBS_OPERATOR_A, &p->A));
  PetscCall(MatCreateVecs(p->A, &p->f_exact, NULL));
  PetscCall(IbsVecFill(p->f_exact, p->values[0]));
  *poisson = p;
  return 0;
}

PetscErrorCode IbsPoissonDestroy(IbsPoisson *poisson) {
  IbsPoisson p = *poisson;
  *poisson = NULL;
  if (!p || --p->references > 0) return 0;
  PetscCall(KSPDestroy(&p->ksp));
  PetscCall(ibs_exact_destroy(&p->exact));
  PetscCall(VecDestroy(&p->b));
  PetscCall(VecDestroy(&p->f_exact));
  PetscCall(VecDestroy(&p->image));
  PetscCall(MatDestroy(&p->A));
  PetscCall(PetscFree(p->ring));
  PetscCall(PetscFree2(p->values[0], p->values[1]));
  PetscCall(PetscFree(p));
  return 0;
}

PetscErrorCode IbsPoissonGetInfo(IbsPoisson poisson, const IbsPoissonInfo **info) {
  *info = &poisson->info;
  return 0;
}

PetscErrorCode IbsPoissonCheckMemory(IbsPoisson p) {
  const IbsGrid *grid = &p->operators->info.grid;
  const double n = p->operators->stencil.count, nodes = (double)grid->nx * grid->ny;
  char job[128];
  int ranks;
  PetscCallMPI(MPI_Comm_size(p->operators->comm, &ranks));
  (void)snprintf(job, sizeof job, "a solve at spacing %g with %.0f points", grid->h, n);
  /* Two fields; and for a direct solve, the Green's table and the matrix. */
  return ibs_require_memory(p->operators->comm,
                            8 * (2 * nodes / ranks + (p->ksp ? 0 : nodes + n * n)), job,
                            p->ksp ? "use a larger spacing or more machines"
                                   : "use a larger spacing, or solve matrix-free");
}

void ibs_poisson_exact_row(IbsPoisson p, PetscInt j, double *psi) {
  const IbsGrid *grid = &p->operators->info.grid;
  ibs_exact_line(&p->exact, grid->x0, grid->h, grid->y0 + j * grid->h, grid->nx, psi);
}

static PetscErrorCode tabulate_ring(IbsPoisson p) {
  const IbsGrid *grid = &p->operators->info.grid;
  const IbsRows rows = p->operators->slab.rows;
  PetscCall(PetscMalloc1(2 * ((size_t)grid->nx + rows.count), &p->ring));
  ibs_poisson_exact_row(p, -1, p->ring);
  ibs_poisson_exact_row(p, grid->ny, p->ring + grid->nx);
  for (PetscInt t = 0; t < rows.count; t++)
    ibs_exact_line(&p->exact, grid->x0 - grid->h, (grid->nx + 1) * grid->h,
                   grid->y0 + (rows.first + t) * grid->h, 2, p->ring + 2 * ((size_t)grid->nx + t));
  return 0;
}

PetscErrorCode ibs_poisson_field(IbsPoisson p, Vec f, double *field) {
  IbsOperators o = p->operators;
  const IbsGrid *grid = &o->info.grid;
  const double scale = -1 / (grid->h * grid->h);
  if (!p->ring) PetscCall(tabulate_ring(p));
  PetscCall(f ? IbsVecGather(f, o->values) : PetscArrayzero(o->values, o->stencil.count));
  for (PetscInt k = 0; k < o->stencil.count; k++) o->values[k] *= scale * o->info.points->ds[k];
  ibs_operators_spread(o, o->values, field);
  for (PetscInt t = 0; t < o->slab.rows.count; t++) {
    const PetscInt j = o->slab.rows.first + t;
    const double *sides = p->ring + 2 * ((size_t)grid->nx + t);
    double *row = field + (size_t)t * grid->nx;
    row[0] += scale * sides[0];
    row[grid->nx - 1] += scale * sides[1];
    if (j == 0) cblas_daxpy(grid->nx, scale, p->ring, 1, row, 1);
    if (j == grid->ny - 1) cblas_daxpy(grid->nx, scale, p->ring + grid->nx, 1, row, 1);
  }
  PetscCall(ibs_operators_need_laplacian(o));
  return ibs_laplacian_solve(o->laplacian, field, field,
                             f ? (IbsRows){0, grid->ny} : ibs_stencil_extent(&o->stencil, 1));
}

PetscErrorCode IbsPoissonComputeField(IbsPoisson poisson, Vec f, Vec psi) {
  double *field;
  PetscInt size;
  PetscCall(VecGetLocalSize(psi, &size));
  PetscCheck((size_t)size == poisson->operators->footprint.size, PETSC_COMM_SELF, PETSC_ERR_ARG_SIZ,
             "psi is not a vector of this grid");
  PetscCall(VecGetArrayWrite(psi, &field));
  PetscCall(ibs_poisson_field(poisson, f, field));
  PetscCall(VecRestoreArrayWrite(psi, &field));
  return 0;
}

static PetscErrorCode build_right_side(IbsPoisson p) {
  IbsOperators o = p->operators;
  const IbsPoints *points = o->info.points;
  double *harmonic = p->values[0], *b = p->values[1];
  PetscCall(ibs_operators_need_field(o));
  PetscCall(ibs_poisson_field(p, NULL, o->field));
  PetscCall(ibs_operators_interpolate(o, o->field, harmonic));
#pragma omp parallel for
  for (PetscInt k = 0; k < points->count; k++)
    ibs_exact_line(&p->exact, points->x[k], 0, points->y[k], 1, &b[k]);
  for (PetscInt k = 0; k < points->count; k++) {
    p->data_scale = fmax(p->data_scale, fabs(b[k]) + fabs(harmonic[k]));
    b[k] -= harmonic[k];
  }
  PetscCall(IBS_SHARE(o->comm, b, points->count));
  PetscCall(IBS_SHARE(o->comm, &p->data_scale, 1));
  PetscCall(VecDuplicate(p->f_exact, &p->b));
  PetscCall(IbsVecFill(p->b, b));
  return 0;
}

PetscErrorCode IbsPoissonGetSystem(IbsPoisson poisson, Mat *A, Vec *b, Vec *exact) {
  if (b && !poisson->b) PetscCall(build_right_side(poisson));
  if (A) *A = poisson->A;
  if (b) *b = poisson->b;
  if (exact) *exact = poisson->f_exact;
  return 0;
}

static PetscErrorCode factor_and_solve(IbsPoisson p, double *matrix, double *b, double *noise) {
  const PetscInt n = p->operators->stencil.count;
  double shift;
  PetscCall(ibs_dense_cholesky(n, matrix, &shift));
  p->info.singular = (PetscBool)(shift > 0);
  ibs_dense_cholesky_solve(n, matrix, b);
  ibs_dense_cholesky_solve(n, matrix, noise);
  return 0;
}

/* Slices of two ranks' solutions would not solve the equation, so one rank solves it for all. */
static PetscErrorCode solve_direct(IbsPoisson p, double *b, double *noise) {
  MPI_Comm comm = p->operators->comm;
  const PetscInt n = p->operators->stencil.count;
  double *matrix;
  PetscCall(PetscMalloc1((size_t)n * n, &matrix));
  PetscErrorCode failed = ibs_operators_assemble(p->operators, 1, 0, matrix);
  if (!failed) failed = IBS_ON_FIRST_RANK(comm, factor_and_solve(p, matrix, b, noise));
  PetscCall(PetscFree(matrix));
  PetscCall(failed);
  PetscCall(IBS_SHARE(comm, b, n));
  PetscCall(IBS_SHARE(comm, noise, n));
  return IBS_SHARE(comm, &p->info.singular, 1);
}

/* Round-off in f is that of b, a few units in the last place of its two terms, magnified by A^-1.
 * So a second solve, for random errors of that size, estimates it. */
PetscErrorCode IbsPoissonSolve(IbsPoisson p, Vec f) {
  const IbsPoints *points = p->operators->info.points;
  double *q = p->values[0], *noise = p->values[1], size;
  Vec b;
  PetscCall(IbsPoissonCheckMemory(p));
  PetscCall(IbsPoissonGetSystem(p, NULL, &b, NULL));
  PetscCall(ibs_vec_random(f, 1));
  PetscCall(VecScale(f, 2 * DBL_EPSILON * p->data_scale));
  PetscCall(IbsVecGather(f, noise));
  PetscCall(IbsVecGather(b, q));
  PetscCall((p->ksp ? ibs_poisson_solve_krylov : solve_direct)(p, q, noise));
  PetscCall(VecNorm(p->f_exact, NORM_INFINITY, &size));
  p->info.roundoff = 0;
  for (PetscInt k = 0; k < points->count; k++) {
    q[k] /= points->ds[k];
    p->info.roundoff = fmax(p->info.roundoff, fabs(noise[k]) / (points->ds[k] * size));
  }
  if (p->info.roundoff > 1) p->info.singular = PETSC_TRUE;
  PetscCall(IbsVecFill(f, q));
  return 0;
}
