/* The discrepancy principle is a root of log(|r| / noise) in log lambda, so it needs no sweep. It
 * is approached from above, which spares the weak penalties, whose solves cost the most. */
#include "regularize/costly.h"

#include "regularize/krylov.h"
#include "regularize/sample.h"
#include "regularize/search.h"

PetscErrorCode ibs_estimate_norm(IbsRegularizer problem, double *norm) {
  const PetscInt steps = PetscMin(4, ibs_krylov_limit(problem));
  double smallest;
  PetscCall(ibs_krylov_grow(problem, IBS_GOLUB_KAHAN, steps));
  return ibs_krylov_extremes(problem, PetscMin(steps, problem->krylov[IBS_GOLUB_KAHAN].steps), norm,
                             &smallest);
}

typedef struct {
  double lambda;
  double excess; /* log(|r| / noise) */
} Trial;

static PetscErrorCode try_lambda(IbsSolver *solver, double lambda, Trial *trial) {
  IbsSample sample;
  PetscCall(IBS_SHARE(solver->problem->comm, &lambda, 1));
  PetscCall(ibs_sample_solve(solver, lambda, IBS_RESIDUAL_NORM, &sample));
  *trial = (Trial){.lambda = lambda,
                   .excess = log(fmax(sample.residual, DBL_MIN) / solver->problem->noise)};
  return IBS_SHARE(solver->problem->comm, trial, 1);
}

/* The Illinois variant of false position, until the residual is the noise to three digits. */
static PetscErrorCode find_root(IbsSolver *solver, Trial older, Trial newer, IbsPick *pick) {
  enum { MOST_STEPS = 30 };
  const double tolerance = 5e-4;
  for (int step = 0; step < MOST_STEPS && fabs(newer.excess) > tolerance; step++) {
    const double share = newer.excess / (newer.excess - older.excess);
    Trial next;
    PetscCall(try_lambda(solver, newer.lambda * pow(older.lambda / newer.lambda, share), &next));
    if (next.excess * newer.excess < 0) {
      older = newer;
    } else {
      older.excess /= 2;
    }
    newer = next;
  }
  *pick = (IbsPick){.parameter = newer.lambda,
                    .status = fabs(newer.excess) > tolerance ? IBS_NOT_CONVERGED : IBS_OK};
  return 0;
}

static PetscErrorCode meet_noise(IbsSolver *solver, IbsPick *pick) {
  const IbsSearch *search = &solver->problem->search;
  const IbsInterval range = search->most > 0
                                ? (IbsInterval){.least = search->least, .most = search->most}
                                : solver->limits;
  Trial above, below;
  PetscCall(try_lambda(solver, range.most, &below));
  while (below.excess > 0 && below.lambda > range.least) {
    above = below;
    PetscCall(try_lambda(solver, fmax(above.lambda / 10, range.least), &below));
    if (below.excess <= 0) return find_root(solver, above, below, pick);
  }
  *pick = (IbsPick){.parameter = below.lambda, .status = IBS_AT_BOUND};
  return 0;
}

PetscErrorCode ibs_choose_sparingly(IbsSolver *solver, IbsPick *pick) {
  PetscCall(solver->request.method->prepare(solver));
  if (ibs_request_meets_noise(&solver->request) && solver->problem->search.samples == 0)
    return meet_noise(solver, pick);
  return ibs_choose(solver, pick);
}
