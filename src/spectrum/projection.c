/* The coefficients alpha_j = v_j^T x, and the measures of their decay. */
#include "spectrum/spectrum.h"

#include <cblas.h>

struct IbsProjectionList {
  IbsProjection projection;
  double *alpha, *envelope, *floor;
  IbsProjectionList *next;
};

PetscErrorCode ibs_projections_destroy(IbsProjectionList **list) {
  while (*list) {
    IbsProjectionList *item = *list;
    *list = item->next;
    PetscCall(PetscFree3(item->alpha, item->envelope, item->floor));
    PetscCall(PetscFree(item));
  }
  return 0;
}

/* Without V, alpha_j = u_j^T (M x) / sigma_j, and the round-off of M x is divided by sigma_j too.
 * With V, v_j is off by about epsilon sigma_1 / sigma_j toward the leading vectors: the same. */
static PetscErrorCode find_coefficients(IbsSpectrum s, Vec x, double size,
                                        IbsProjectionList *item) {
  const PetscInt count = s->info.count;
  const bool stored = s->basis[IBS_RIGHT].columns != NULL;
  double image_size;
  Vec image;
  PetscCall(MatCreateVecs(s->mat, NULL, &image));
  PetscCall(MatMult(s->mat, x, image));
  PetscCall(VecNorm(image, NORM_2, &image_size));
  PetscCall(ibs_basis_project(&s->basis[stored ? IBS_RIGHT : IBS_LEFT], count, stored ? x : image,
                              item->alpha));
  for (PetscInt j = 0; j < count; j++) {
    const double sigma = fmax(s->sigma[j], DBL_EPSILON * s->sigma[0] + DBL_MIN);
    item->alpha[j] = fabs(item->alpha[j]) / (stored ? 1 : sigma);
    item->floor[j] = DBL_EPSILON * (size + image_size / sigma);
  }
  PetscCall(VecDestroy(&image));
  return 0;
}

/* A body with both mirror symmetries has only every fourth alpha nonzero. */
static void find_envelope(PetscInt count, const double *alpha, double *envelope) {
  const PetscInt reach = PetscMax(4, count / 64);
  for (PetscInt j = 0; j < count; j++) {
    const PetscInt near = PetscMin(reach, j), first = j - near / 2;
    const PetscInt length = PetscMin(j + near + 1, count) - first;
    envelope[j] = alpha[first + cblas_idamax(length, alpha + first, 1)];
  }
}

static double tail(IbsSpectrum s, const double *values, double first) {
  const PetscInt half = s->info.total / 2, rest = s->info.total - half;
  if (s->info.count < s->info.total || first == 0) return NAN;
  return cblas_dnrm2(rest, values + half, 1) / sqrt(rest) / first;
}

PetscErrorCode IbsSpectrumProject(IbsSpectrum s, Vec x, const IbsProjection **projection) {
  const PetscInt count = s->info.count;
  IbsProjectionList *item;
  double size;
  PetscCheck(s->info.sigma, s->comm, PETSC_ERR_ORDER, "call IbsSpectrumSolve() first");
  PetscCall(PetscNew(&item));
  PetscCall(PetscMalloc3(count, &item->alpha, count, &item->envelope, count, &item->floor));
  item->next = s->projections;
  s->projections = item;
  PetscCall(VecNorm(x, NORM_2, &size));
  PetscCall(find_coefficients(s, x, size, item));
  find_envelope(count, item->alpha, item->envelope);
  item->projection = (IbsProjection){item->alpha,
                                     item->envelope,
                                     item->floor,
                                     size > 0 ? cblas_dnrm2(count, item->alpha, 1) / size : NAN,
                                     tail(s, item->alpha, item->alpha[0]),
                                     tail(s, item->floor, item->alpha[0])};
  *projection = &item->projection;
  return 0;
}
