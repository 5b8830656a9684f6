/* Whether round-off or noise has taken over a solution. These verdicts use the data alone, never
 * the exact solution, and are the same on every rank. */
#include "regularize/trust.h"

#include "regularize/krylov.h"
#include "regularize/plain.h"

/* `probe` has the data A z. If its plain solution is not z, then A has lost a part of z. */
static PetscErrorCode misses_solution(IbsRegularizer probe, Vec z, bool *misses) {
  const IbsStandardForm *form = &probe->krylov[IBS_GOLUB_KAHAN].form;
  double size, miss;
  PetscCall(IbsRegularizerSetMatrixFree(probe));
  PetscCall(ibs_need_plain(probe));
  PetscCall(IbsVecFill(probe->right, probe->plain));
  PetscCall(VecAXPY(probe->right, -1, z));
  PetscCall(VecNorm(probe->right, NORM_2, &miss));
  PetscCall(VecNorm(z, NORM_2, &size));
  /* This is what round-off and the stopping test explain, with a margin of ten. */
  const double condition = form->sigma[0] / form->sigma[form->rank - 1];
  const double explained = 10 * fmax(IBS_PLAIN_TOLERANCE, DBL_EPSILON * condition) * size;
  *misses =
      probe->plain_status == IBS_SINGULAR || (probe->plain_status == IBS_OK && miss > explained);
  return 0;
}

/* The Krylov space of b can close before it has met A's smallest singular values, or hold none of
 * A's null space. A random solution has a part along every singular vector, so it finds them. */
static PetscErrorCode probe_for_singularity(IbsRegularizer problem, bool *singular) {
  IbsRegularizer probe;
  Mat tall = problem->A;
  Vec z, data;
  if (problem->m < problem->n) {
    PetscCall(MatCreateTranspose(problem->A, &tall));
  } else {
    PetscCall(PetscObjectReference((PetscObject)tall));
  }
  PetscCall(MatCreateVecs(tall, &z, &data));
  PetscCall(ibs_vec_random(z, 1));
  PetscCall(MatMult(tall, z, data));
  PetscCall(IbsRegularizerCreate(tall, data, &probe));
  PetscCall(misses_solution(probe, z, singular));
  PetscCall(IbsRegularizerDestroy(&probe));
  PetscCall(VecDestroy(&z));
  PetscCall(VecDestroy(&data));
  return MatDestroy(&tall);
}

PetscErrorCode ibs_judge_matrix(IbsRegularizer problem, IbsStatus *status) {
  if (!problem->probed) PetscCall(probe_for_singularity(problem, &problem->singular));
  problem->probed = true;
  if (problem->singular) *status = IBS_SINGULAR;
  return 0;
}

/* The iterates of CGLS grow in norm while their residuals fall. The first to fit the data within
 * the noise holds about all that the data call for. Sets `exceeds` if `norm` is above its norm. */
static PetscErrorCode exceeds_need(IbsRegularizer problem, double norm, bool *exceeds) {
  const double allowed = 1.1 * problem->noise * problem->b_norm; /* a closer fit chases the noise */
  *exceeds = false;
  for (PetscInt steps = 1; steps <= ibs_krylov_limit(problem); steps++) {
    PetscCall(ibs_krylov_grow(problem, IBS_GOLUB_KAHAN, steps));
    if (problem->krylov[IBS_GOLUB_KAHAN].steps < steps) break;
    double size, residual;
    PetscCall(ibs_krylov_measure(problem, steps, &size, &residual));
    struct {
      bool as_large, fits;
    } iterate = {.as_large = size >= norm, .fits = residual <= allowed};
    PetscCall(IBS_SHARE(problem->comm, &iterate, 1));
    *exceeds = iterate.fits && !iterate.as_large;
    if (iterate.fits || iterate.as_large) break;
  }
  return 0;
}

/* Errors of discretization have no known level, and an unregularized x is expected to show them.
 * But they can bury x, and a pass of the filter then leaves under a hundredth. */
static PetscErrorCode is_buried(IbsRegularizer problem, const double *x, double *filtered,
                                bool *buried) {
  ibs_array_copy(problem->n, x, filtered);
  PetscCall(ibs_problem_filter(problem, filtered));
  *buried = 100 * ibs_array_norm(problem->n, filtered) < ibs_array_norm(problem->n, x);
  return IBS_SHARE(problem->comm, buried, 1);
}

PetscErrorCode ibs_judge_noise(IbsRegularizer problem, const double *x, IbsStatus *status) {
  const double signal = ibs_array_norm(problem->n, x) / IBS_SWAMPED;
  PetscErrorCode failed = 0;
  double *filtered;
  bool noisy = false;
  PetscCall(PetscMalloc1(problem->n, &filtered));
  if (problem->filter) failed = is_buried(problem, x, filtered, &noisy);
  if (!failed && !noisy && problem->noise > 0) failed = exceeds_need(problem, signal, &noisy);
  PetscCall(PetscFree(filtered));
  if (noisy) *status = IBS_NOISY;
  return failed;
}
