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

/* alpha_j = u_j^T (M x) / sigma_j, so the round-off of M x is divided by sigma_j too. Where V is
 * kept it is used, but v_j is off by epsilon sigma_1 / sigma_j toward the leading ones: the same.
 */
static PetscErrorCode find_coefficients(IbsSpectrum s, Vec x, Vec image, double size,
                                        IbsProjectionList *item) {
  const bool stored = x && s->basis[IBS_RIGHT].columns;
  double image_size;
  PetscCall(VecNorm(image, NORM_2, &image_size));
  PetscCall(ibs_basis_project(&s->basis[stored ? IBS_RIGHT : IBS_LEFT], s->info.count,
                              stored ? x : image, item->alpha));
  for (PetscInt j = 0; j < s->info.count; j++) {
    const double sigma = fmax(s->sigma[j], DBL_EPSILON * s->sigma[0] + DBL_MIN);
    item->alpha[j] = fabs(item->alpha[j]) / (stored ? 1 : sigma);
    item->floor[j] = DBL_EPSILON * (size + image_size / sigma);
  }
  return 0;
}

/* A vector turns toward a neighbour in another cluster by about error / gap, and so picks up that
 * share of its coefficient. */
static void add_leaks(IbsSpectrum s, IbsProjectionList *item) {
  enum { NEIGHBOURS = 4 };
  for (PetscInt j = 0; j < s->info.count; j++)
    for (PetscInt i = PetscMax(0, j - NEIGHBOURS); i < PetscMin(s->info.count, j + NEIGHBOURS + 1);
         i++)
      if (s->cluster[i] != s->cluster[j])
        item->floor[j] += item->alpha[i] * s->error[j] / fabs(s->sigma[i] - s->sigma[j]);
}

static double largest(const double *values, PetscInt first, PetscInt end) {
  return first < end ? values[first + cblas_idamax(end - first, values + first, 1)] : 0;
}

/* The envelope joins, geometrically, the values that do not have a larger one close by on both
 * sides. A circle in a square box excites only every eighth vector, which sets "close". */
static void find_envelope(PetscInt count, const double *alpha, double *envelope) {
  const PetscInt reach = PetscMax(12, count / 20);
  PetscInt anchor = 0;
  envelope[0] = alpha[0];
  for (PetscInt j = 1; j < count; j++) {
    const bool tops_left = alpha[j] >= largest(alpha, PetscMax(0, j - reach), j);
    const bool tops_right = j + reach < count && alpha[j] >= largest(alpha, j, j + reach + 1);
    envelope[j] = fmax(alpha[j], alpha[anchor]);
    if (!tops_left && !tops_right) continue;
    for (PetscInt i = anchor + 1; i <= j; i++) {
      const double t = (double)(i - anchor) / (j - anchor);
      envelope[i] = fmax(alpha[i], pow(alpha[anchor], 1 - t) * pow(alpha[j], t));
    }
    anchor = j;
  }
}

static double tail(IbsSpectrum s, const double *values, double first) {
  const PetscInt half = s->info.total / 2, rest = s->info.total - half;
  if (s->info.count < s->info.total || first == 0) return NAN;
  return cblas_dnrm2(rest, values + half, 1) / sqrt(rest) / first;
}

/* Without x, it is the solution of M x = image. */
static PetscErrorCode project(IbsSpectrum s, Vec x, Vec image, const IbsProjection **projection) {
  const PetscInt count = s->info.count;
  IbsProjectionList *item;
  double size = 0;
  PetscCheck(s->info.sigma, s->comm, PETSC_ERR_ORDER, "call IbsSpectrumSolve() first");
  PetscCall(PetscNew(&item));
  PetscCall(PetscMalloc3(count, &item->alpha, count, &item->envelope, count, &item->floor));
  item->next = s->projections;
  s->projections = item;
  if (x) PetscCall(VecNorm(x, NORM_2, &size));
  PetscCall(find_coefficients(s, x, image, size, item));
  add_leaks(s, item);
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

PetscErrorCode IbsSpectrumProject(IbsSpectrum s, Vec x, const IbsProjection **projection) {
  Vec image;
  PetscCall(MatCreateVecs(s->mat, NULL, &image));
  PetscCall(MatMult(s->mat, x, image));
  PetscCall(project(s, x, image, projection));
  return VecDestroy(&image);
}

PetscErrorCode IbsSpectrumProjectSolution(IbsSpectrum s, Vec b, const IbsProjection **projection) {
  return project(s, NULL, b, projection);
}
