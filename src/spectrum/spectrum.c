/* The life cycle of a spectrum, and its clusters and vectors. */
#include "spectrum/spectrum.h"

#include <cblas.h>

PetscErrorCode IbsSpectrumCreate(Mat mat, IbsSpectrum *spectrum) {
  IbsSpectrum s;
  PetscInt m, n;
  PetscCall(MatGetSize(mat, &m, &n));
  IBS_REQUIRE(m > 0 && n > 0, PetscObjectComm((PetscObject)mat), "the matrix is empty");
  PetscCall(PetscNew(&s));
  IbsBasis *left = &s->basis[IBS_LEFT], *right = &s->basis[IBS_RIGHT];
  s->comm = PetscObjectComm((PetscObject)mat);
  s->mat = mat;
  PetscCall(PetscObjectReference((PetscObject)mat));
  PetscCall(MatGetSize(mat, &left->size, &right->size));
  PetscCall(MatGetLocalSize(mat, &left->rows, &right->rows));
  PetscCall(MatGetOwnershipRange(mat, &left->first, NULL));
  PetscCall(MatGetOwnershipRangeColumn(mat, &right->first, NULL));
  s->info.count = s->info.total = PetscMin(left->size, right->size);
  *spectrum = s;
  return 0;
}

static PetscErrorCode forget_results(IbsSpectrum s) {
  PetscCall(PetscFree3(s->sigma, s->error, s->cluster));
  for (int side = 0; side < 2; side++) PetscCall(PetscFree(s->basis[side].columns));
  s->info = (IbsSpectrumInfo){.count = s->info.count, .total = s->info.total};
  return 0;
}

PetscErrorCode IbsSpectrumDestroy(IbsSpectrum *spectrum) {
  if (!*spectrum) return 0;
  PetscCall(forget_results(*spectrum));
  PetscCall(ibs_projections_destroy(&(*spectrum)->projections));
  PetscCall(SVDDestroy(&(*spectrum)->krylov));
  PetscCall(MatDestroy(&(*spectrum)->mat));
  PetscCall(PetscFree(*spectrum));
  return 0;
}

/* By default each rank solves SLEPc's small projected problem for itself, and then combines its own
 * rows of the basis by its own answer. Two of the solvers keep that problem in an eigensolver. */
static PetscErrorCode share_projected_problem(SVD svd) {
  PetscBool cross, cyclic;
  EPS eps = NULL;
  DS ds;
  PetscCall(PetscObjectTypeCompare((PetscObject)svd, SVDCROSS, &cross));
  PetscCall(PetscObjectTypeCompare((PetscObject)svd, SVDCYCLIC, &cyclic));
  if (cross) PetscCall(SVDCrossGetEPS(svd, &eps));
  if (cyclic) PetscCall(SVDCyclicGetEPS(svd, &eps));
  PetscCall(eps ? EPSGetDS(eps, &ds) : SVDGetDS(svd, &ds));
  return DSSetParallel(ds, DS_PARALLEL_SYNCHRONIZED);
}

PetscErrorCode IbsSpectrumSetCount(IbsSpectrum s, PetscInt count) {
  IBS_REQUIRE(count >= 1, s->comm, "the count is %d; it must be at least 1", (int)count);
  PetscCall(forget_results(s));
  PetscCall(SVDDestroy(&s->krylov));
  PetscCall(SVDCreate(s->comm, &s->krylov));
  PetscCall(SVDSetOperators(s->krylov, s->mat, NULL));
  PetscCall(SVDSetType(s->krylov, SVDTRLANCZOS)); /* the default squares the matrix */
  PetscCall(SVDSetImplicitTranspose(s->krylov, PETSC_TRUE));
  PetscCall(
      SVDSetDimensions(s->krylov, PetscMin(count, s->info.total), PETSC_DEFAULT, PETSC_DEFAULT));
  PetscCall(SVDSetTolerances(s->krylov, 1e-11, 2000));
  PetscCall(SVDSetFromOptions(s->krylov));
  PetscCall(share_projected_problem(s->krylov));

  PetscBool dense;
  PetscCall(PetscObjectTypeCompare((PetscObject)s->krylov, SVDLAPACK, &dense));
  if (dense) PetscCall(ibs_svd_divide_and_conquer(s->krylov));

  SVDWhich which;
  PetscCall(SVDGetWhichSingularTriplets(s->krylov, &which));
  IBS_REQUIRE(which == SVD_LARGEST, s->comm,
              "-svd_smallest cannot be trusted on these operators; drop it and --count, to find "
              "all values");
  PetscCall(SVDGetDimensions(s->krylov, &count, NULL, NULL)); /* -svd_nsv has the last word */
  s->info.count = PetscMin(count, s->info.total);
  return 0;
}

/* With -svd_type lapack, SLEPc pads the whole operator to a square that an index must span. */
static PetscErrorCode check_slepc_dense(IbsSpectrum s, int ranks, const char *job) {
  const double m = s->basis[IBS_LEFT].size, n = s->basis[IBS_RIGHT].size, longer = fmax(m, n);
  const char *remedy = "drop -svd_type lapack";
  PetscCall(
      ibs_require_workspace(s->comm, m == n ? IBS_SVD : IBS_SVD_OBLONG, fmin(m, n), job, remedy));
  if (ranks > 1) PetscCall(ibs_require_workspace(s->comm, IBS_SVD_SENT, longer, job, remedy));
  IBS_CHECK(longer * longer <= INT32_MAX, s->comm, PETSC_ERR_MEM,
            "%s needs a dense square of order %.0f, which overflows a 32-bit workspace; %s", job,
            longer, remedy);
  return ibs_require_memory(s->comm, 8 * 6 * longer * longer, job, remedy);
}

/* The vectors found, a Lanczos basis twice as large, and the SVD of the projection on that. */
static PetscErrorCode check_krylov(IbsSpectrum s, const char *job) {
  const double length = (double)s->basis[IBS_LEFT].size + s->basis[IBS_RIGHT].size;
  const double count = s->info.count;
  PetscBool dense;
  PetscInt asked;
  int ranks;
  PetscCallMPI(MPI_Comm_size(s->comm, &ranks));
  PetscCall(SVDGetDimensions(s->krylov, NULL, &asked, NULL));
  PetscCall(PetscObjectTypeCompare((PetscObject)s->krylov, SVDLAPACK, &dense));
  if (dense) return check_slepc_dense(s, ranks, job);
  const double basis = fmin(s->info.total, fmax(asked, 2 * count));
  const char *remedy = asked > 2 * count ? "lower -svd_ncv" : "ask for fewer values (--count)";
  PetscCall(ibs_require_workspace(s->comm, ranks > 1 ? IBS_SVD_SENT : IBS_SVD, basis, job, remedy));
  return ibs_require_memory(s->comm,
                            8 * ((basis + count + 20) * length / ranks + 6 * basis * basis), job,
                            count > 1 ? remedy : "use a smaller problem");
}

/* The SVD's copies and workspace, then the matrix or its Green's table and fields. */
static PetscErrorCode check_dense(IbsSpectrum s, const char *job) {
  const double m = s->basis[IBS_LEFT].size, n = s->basis[IBS_RIGHT].size, count = s->info.count;
  const char *remedy = "ask for fewer values (--count) or a smaller problem";
  const IbsRoutes *routes;
  PetscCall(ibs_routes_query(s->mat, &routes));
  PetscCall(ibs_require_workspace(s->comm, IBS_SVD, count, job, remedy));
  return ibs_require_memory(
      s->comm, 8 * (13 * count * count + (routes->reduce ? 3 * n : 3 * m * n)), job, remedy);
}

PetscErrorCode IbsSpectrumCheckMemory(IbsSpectrum s) {
  char job[128];
  (void)snprintf(job, sizeof job,
                 "finding %" PetscInt_FMT " singular values of a %" PetscInt_FMT " x %" PetscInt_FMT
                 " operator",
                 s->info.count, s->basis[IBS_LEFT].size, s->basis[IBS_RIGHT].size);
  return s->krylov ? check_krylov(s, job) : check_dense(s, job);
}

/* Vectors turn by about error / gap, so a gap under 100 errors leaves them unknown to 1 %. A gap
 * under 1e-4 of the value is a pair that only the grid's slight asymmetry splits. */
static void number_clusters(IbsSpectrum s) {
  s->cluster[0] = 1;
  for (PetscInt j = 1; j < s->info.count; j++) {
    const double blur = fmax(100 * (s->error[j - 1] + s->error[j]), 1e-4 * s->sigma[j]);
    s->cluster[j] = s->cluster[j - 1] + (s->sigma[j - 1] - s->sigma[j] > blur);
  }
}

PetscErrorCode IbsSpectrumSolve(IbsSpectrum s) {
  const PetscInt count = s->info.count;
  PetscCall(forget_results(s));
  PetscCall(IbsSpectrumCheckMemory(s));
  PetscCall(PetscCalloc3(count, &s->sigma, count, &s->error, count, &s->cluster));
  PetscCall(s->krylov ? ibs_spectrum_solve_krylov(s) : ibs_spectrum_solve_dense(s));
  /* Backward stable steps move every value by a modest multiple of epsilon sigma_1. An operator
   * that inverts a Laplacian is itself defined only to epsilon times that condition number, which
   * grows as the square of the count of points. */
  const double relative = 16 + s->info.total * (s->info.total / 4.0);
  for (PetscInt j = 0; j < count; j++)
    s->error[j] += DBL_EPSILON * (4 * s->sigma[0] + relative * s->sigma[j]);
  number_clusters(s);
  s->info = (IbsSpectrumInfo){count, s->info.total, s->sigma, s->error, s->cluster};
  return 0;
}

PetscErrorCode IbsSpectrumGetInfo(IbsSpectrum spectrum, const IbsSpectrumInfo **info) {
  *info = &spectrum->info;
  return 0;
}

static PetscErrorCode get_column(const IbsBasis *basis, PetscInt j, Vec vector) {
  double *values;
  PetscInt rows;
  PetscCall(VecGetLocalSize(vector, &rows));
  PetscCheck(rows == basis->rows, PETSC_COMM_SELF, PETSC_ERR_ARG_SIZ, "a vector of the wrong size");
  PetscCall(VecGetArrayWrite(vector, &values));
  PetscCall(PetscArraycpy(values, basis->columns + (size_t)j * rows, rows));
  PetscCall(VecRestoreArrayWrite(vector, &values));
  return 0;
}

PetscErrorCode ibs_basis_project(const IbsBasis *basis, PetscInt count, Vec vector,
                                 double *products) {
  const double *values;
  PetscInt rows;
  PetscCall(VecGetLocalSize(vector, &rows));
  PetscCheck(rows == basis->rows, PETSC_COMM_SELF, PETSC_ERR_ARG_SIZ, "a vector of the wrong size");
  PetscCall(PetscArrayzero(products, count));
  PetscCall(VecGetArrayRead(vector, &values));
  if (rows)
    cblas_dgemv(CblasColMajor, CblasTrans, rows, count, 1, basis->columns, rows, values, 1, 0,
                products, 1);
  PetscCall(VecRestoreArrayRead(vector, &values));
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, products, (int)count, MPI_DOUBLE, MPI_SUM,
                             PetscObjectComm((PetscObject)vector)));
  return 0;
}

PetscErrorCode IbsSpectrumGetVectors(IbsSpectrum s, PetscInt j, Vec u, Vec v) {
  PetscCheck(s->info.sigma, s->comm, PETSC_ERR_ORDER, "call IbsSpectrumSolve() first");
  IBS_REQUIRE(j >= 0 && j < s->info.count, s->comm, "there is no vector %d among %d", (int)j,
              (int)s->info.count);
  double least, most;
  Vec left;
  PetscCall(MatCreateVecs(s->mat, NULL, &left));
  PetscCall(get_column(&s->basis[IBS_LEFT], j, left));
  PetscCall(VecMin(left, NULL, &least));
  PetscCall(VecMax(left, NULL, &most));
  const double sign = most >= -least ? 1 : -1;
  if (u) PetscCall(VecAXPBY(u, sign, 0, left));
  if (v && s->basis[IBS_RIGHT].columns) {
    PetscCall(get_column(&s->basis[IBS_RIGHT], j, v));
  } else if (v) {
    PetscCall(MatMultTranspose(s->mat, left, v));
    PetscCall(VecNormalize(v, NULL));
  }
  if (v) PetscCall(VecScale(v, sign));
  PetscCall(VecDestroy(&left));
  return 0;
}
