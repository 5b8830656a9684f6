/* Seeded white noise. Every rank draws the whole sequence, so it does not depend on their count. */
#include "base/share.h"
#include "linalg/array.h"

#include <gsl/gsl_randist.h>
#include <ibspec/matrices.h>

static void draw_normal(PetscInt seed, PetscInt n, double *values) {
  gsl_rng *generator = gsl_rng_alloc(gsl_rng_mt19937);
  gsl_rng_set(generator, (unsigned long)seed + 1); /* GSL swaps a zero for another seed */
  for (PetscInt i = 0; i < n; i++) values[i] = gsl_ran_ugaussian(generator);
  gsl_rng_free(generator);
}

PetscErrorCode IbsVecAddNoise(Vec vector, PetscReal level, PetscInt seed) {
  double *values, *noise;
  PetscInt n;
  IBS_NOT_NULL(vector);
  MPI_Comm comm = PetscObjectComm((PetscObject)vector);
  IBS_REQUIRE(level >= 0 && level <= 1e3 && seed >= 0, comm,
              "the noise level %g must be from 0 to 1000, and the seed not negative", level);
  PetscCall(VecGetSize(vector, &n));
  PetscCall(PetscMalloc2(n, &values, n, &noise));
  PetscCall(IbsVecGather(vector, values));
  draw_normal(seed, n, noise);
  ibs_array_axpy(n, level * ibs_array_norm(n, values) / ibs_array_norm(n, noise), noise, values);
  PetscCall(IBS_SHARE(comm, values, n));
  PetscCall(IbsVecFill(vector, values));
  return PetscFree2(values, noise);
}
