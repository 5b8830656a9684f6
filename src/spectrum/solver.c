/* Setting up SLEPc's Krylov SVD, which reads the -svd_ options. */
#include "linalg/decompose.h"
#include "spectrum/spectrum.h"

/* By default each rank solves SLEPc's small projected problem for itself, and then combines its own
 * rows of the basis by its own answer. Ranks that round differently must share one answer instead.
 * Two of the solvers keep that problem inside an eigensolver. */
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

PetscErrorCode ibs_spectrum_create_krylov(IbsSpectrum spectrum, PetscInt count) {
  const double tolerance = 1e-11;
  const PetscInt most_restarts = 2000, total = spectrum->info.total;
  PetscBool by_lapack;
  SVDWhich which;
  PetscCall(SVDCreate(spectrum->comm, &spectrum->krylov));
  SVD svd = spectrum->krylov;
  PetscCall(SVDSetOperators(svd, spectrum->mat, NULL));
  PetscCall(SVDSetType(svd, SVDTRLANCZOS)); /* SLEPc's default would square the matrix */
  PetscCall(SVDSetImplicitTranspose(svd, PETSC_TRUE));
  PetscCall(SVDSetDimensions(svd, PetscMin(count, total), PETSC_DEFAULT, PETSC_DEFAULT));
  PetscCall(SVDSetTolerances(svd, tolerance, most_restarts));
  PetscCall(SVDSetFromOptions(svd));

  /* The rest depends on what the options chose. */
  PetscCall(share_projected_problem(svd));
  PetscCall(PetscObjectTypeCompare((PetscObject)svd, SVDLAPACK, &by_lapack));
  if (by_lapack) PetscCall(ibs_svd_divide_and_conquer(svd));
  PetscCall(SVDGetWhichSingularTriplets(svd, &which));
  IBS_REQUIRE(which == SVD_LARGEST, spectrum->comm,
              "-svd_smallest cannot be trusted on these operators; drop it and --count, to find "
              "all values");
  PetscCall(SVDGetDimensions(svd, &count, NULL, NULL)); /* -svd_nsv has the last word */
  spectrum->info.count = PetscMin(count, total);
  return 0;
}
