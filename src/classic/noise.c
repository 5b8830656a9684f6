/* Seeded white noise. */
#include "base/share.h"

#include <gsl/gsl_cblas.h>
#include <gsl/gsl_randist.h>
#include <ibspec/matrices.h>

PetscErrorCode IbsVecAddNoise(Vec vector, PetscReal level, PetscInt seed) {
  double *values, *noise;
  PetscInt n;
  IBS_REQUIRE(level >= 0 && level <= 1e3 && seed >= 0, PetscObjectComm((PetscObject)vector),
              "the noise level %g must be from 0 to 1000, and the seed not negative", level);
  PetscCall(VecGetSize(vector, &n));
  PetscCall(PetscMalloc2(n, &values, n, &noise));
  PetscCall(IbsVecGather(vector, values));
  gsl_rng *generator = gsl_rng_alloc(gsl_rng_mt19937);
  gsl_rng_set(generator, (unsigned long)seed + 1); /* GSL swaps a zero for another seed */
  for (PetscInt i = 0; i < n; i++) noise[i] = gsl_ran_ugaussian(generator);
  gsl_rng_free(generator);
  cblas_daxpy(n, level * cblas_dnrm2(n, values, 1) / cblas_dnrm2(n, noise, 1), noise, 1, values, 1);
  PetscCall(IBS_SHARE(PetscObjectComm((PetscObject)vector), values, n));
  PetscCall(IbsVecFill(vector, values));
  return PetscFree2(values, noise);
}
