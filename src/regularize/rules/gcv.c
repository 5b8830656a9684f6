/* Generalized cross-validation minimizes |b - A x|^2 / (m - trace(A dx/db))^2. */
#include "regularize/sample.h"

static PetscErrorCode score(PETSC_UNUSED const IbsSolver *solver, IbsSample *sample) {
  sample->score = ibs_sample_gcv(sample);
  return 0;
}

const IbsRule ibs_rule_gcv = {
    .name = "gcv",
    .description = "generalized cross-validation",
    .reads = IBS_FREEDOM,
    .score = score,
    .least_prominence = 0.01, /* its true minimum is shallow */
};
