/* Whether a solve would fit in memory, and in the workspace that LAPACK's integers can count. */
#include "linalg/memory.h"
#include "linalg/decompose.h"
#include "linalg/shell.h"
#include "spectrum/spectrum.h"

/* SLEPc's dense SVD of order n holds about this many n x n arrays. */
static const double svd_copies = 6;

/* With -svd_type lapack, SLEPc pads the whole operator to a square that an index must span. */
static PetscErrorCode check_slepc_dense(IbsSpectrum spectrum, int ranks, const char *job) {
  const double m = spectrum->left.size, n = spectrum->right.size, longer = fmax(m, n);
  const char *remedy = "drop -svd_type lapack";
  IBS_REQUIRE(ranks == 1, spectrum->comm, "SLEPc's dense SVD is for one rank; %s", remedy);
  PetscCall(ibs_require_workspace(spectrum->comm, m == n ? IBS_SVD : IBS_SVD_OBLONG, fmin(m, n),
                                  job, remedy));
  IBS_CHECK(longer * longer <= INT32_MAX, spectrum->comm, PETSC_ERR_MEM,
            "%s needs a dense square of order %.0f, which overflows a 32-bit workspace; %s", job,
            longer, remedy);
  return ibs_require_memory(spectrum->comm, svd_copies * longer * longer * sizeof(double), job,
                            remedy);
}

/* With -svd_type scalapack, SLEPc holds a dense copy of the operator, and the vectors of each side
 * twice. */
static PetscErrorCode check_slepc_spread(IbsSpectrum spectrum, const char *job) {
  const double m = spectrum->left.size, n = spectrum->right.size;
  const IbsDenseNeeds needs = {
      .rows = m, .columns = n, .copies = 1, .divided = 2 * (m + n) * fmin(m, n)};
  return ibs_dense_require_memory(spectrum->comm, needs, job, "drop -svd_type scalapack");
}

/* A Krylov solve holds the vectors found, a Lanczos basis of twice as many, some work vectors, and
 * the SVD of the operator's projection on that basis. */
static PetscErrorCode check_krylov(IbsSpectrum spectrum, int ranks, const char *job) {
  const double length = (double)spectrum->left.size + spectrum->right.size;
  const double count = spectrum->info.count, work_vectors = 20;
  PetscInt asked;
  PetscCall(SVDGetDimensions(spectrum->krylov, NULL, &asked, NULL));
  const double basis = fmin(spectrum->info.total, fmax(asked, 2 * count));
  const char *remedy = asked > 2 * count ? "lower -svd_ncv" : "ask for fewer values (--count)";
  PetscCall(ibs_require_workspace(spectrum->comm, ranks > 1 ? IBS_SVD_SENT : IBS_SVD, basis, job,
                                  remedy));
  const IbsDenseNeeds needs = {.divided = (basis + count + work_vectors) * length,
                               .repeated = svd_copies * basis * basis};
  return ibs_dense_require_memory(spectrum->comm, needs, job,
                                  count > 1 ? remedy : "use a smaller problem");
}

/* A dense solve holds the matrix, and a few hundred columns of work space. A reduction holds two
 * more triangles' worth while it is made, and a few long arrays, of which one may be whole. */
static PetscErrorCode check_dense(IbsSpectrum spectrum, const char *job) {
  const double m = spectrum->left.size, n = spectrum->right.size;
  const IbsShellType *type;
  PetscCall(ibs_shell_query(spectrum->mat, &type, NULL));
  IbsDenseNeeds needs = {.rows = m, .columns = n, .copies = 1, .repeated = 400 * fmin(m, n)};
  if (type->reduce && m <= n) {
    needs.columns = m;
    needs.copies = 3;
    needs.repeated += n;
    needs.divided = 2 * n;
  }
  return ibs_dense_require_memory(spectrum->comm, needs, job,
                                  "ask for fewer values (--count) or a smaller problem");
}

PetscErrorCode IbsSpectrumCheckMemory(IbsSpectrum spectrum) {
  char job[128];
  PetscBool by_lapack, by_scalapack;
  int ranks;
  IBS_NOT_NULL(spectrum);
  (void)snprintf(job, sizeof job,
                 "finding %" PetscInt_FMT " singular values of a %" PetscInt_FMT " x %" PetscInt_FMT
                 " operator",
                 spectrum->info.count, spectrum->left.size, spectrum->right.size);
  if (!spectrum->krylov) return check_dense(spectrum, job);
  PetscCallMPI(MPI_Comm_size(spectrum->comm, &ranks));
  PetscCall(PetscObjectTypeCompare((PetscObject)spectrum->krylov, SVDLAPACK, &by_lapack));
  PetscCall(PetscObjectTypeCompare((PetscObject)spectrum->krylov, SVDSCALAPACK, &by_scalapack));
  if (by_scalapack) return check_slepc_spread(spectrum, job);
  return by_lapack ? check_slepc_dense(spectrum, ranks, job) : check_krylov(spectrum, ranks, job);
}
