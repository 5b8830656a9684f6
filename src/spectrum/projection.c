/* The coefficients alpha_j = |v_j^T x| of a vector x, and the measures of their decay. */
#include "linalg/array.h"
#include "spectrum/spectrum.h"

/* A spectrum keeps every projection that it has handed out, until it is destroyed. */
struct IbsProjectionList {
  IbsProjection projection; /* whose arrays are the next three */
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

/* sigma_j, but no less than round-off, so that it can be divided by. */
static double nonzero_sigma(IbsSpectrum spectrum, PetscInt j) {
  return fmax(spectrum->sigma[j], DBL_EPSILON * spectrum->sigma[0] + DBL_MIN);
}

/* If x or the v_j are not at hand, then v_j^T x = u_j^T (M x) / sigma_j serves. */
static PetscErrorCode find_alpha(IbsSpectrum spectrum, Vec x, Vec image, double *alpha) {
  const PetscInt count = spectrum->info.count;
  if (x && ibs_basis_exists(&spectrum->right)) {
    PetscCall(ibs_basis_project(&spectrum->right, count, x, alpha));
  } else {
    PetscCall(ibs_basis_project(&spectrum->left, count, image, alpha));
    for (PetscInt j = 0; j < count; j++) alpha[j] /= nonzero_sigma(spectrum, j);
  }
  for (PetscInt j = 0; j < count; j++) alpha[j] = fabs(alpha[j]);
  return 0;
}

/* The round-off of M x is divided by sigma_j. A stored v_j does no better, since it leans toward
 * the leading vectors by epsilon sigma_1 / sigma_j. A vector also turns toward a neighbour in
 * another cluster, by about error / gap, and so picks up that share of the neighbour's coefficient.
 */
static void find_floor(IbsSpectrum spectrum, double x_norm, double image_norm, const double *alpha,
                       double *floors) {
  enum { NEIGHBOURS = 4 };
  const PetscInt count = spectrum->info.count;
  const double *sigma = spectrum->sigma;
  for (PetscInt j = 0; j < count; j++) {
    const PetscInt first = PetscMax(0, j - NEIGHBOURS), last = PetscMin(count - 1, j + NEIGHBOURS);
    floors[j] = DBL_EPSILON * (x_norm + image_norm / nonzero_sigma(spectrum, j));
    for (PetscInt i = first; i <= last; i++)
      if (spectrum->cluster[i] != spectrum->cluster[j])
        floors[j] += alpha[i] * spectrum->error[j] / fabs(sigma[i] - sigma[j]);
  }
}

/* A peak is a value with no larger one close before it, or with none close after it. A symmetric
 * problem may excite only every eighth vector, so "close" must reach farther than that. */
static bool is_peak(PetscInt count, const double *alpha, PetscInt j) {
  const PetscInt reach = PetscMax(12, count / 20), before = PetscMin(reach, j);
  if (alpha[j] >= ibs_array_norm_max(before, alpha + j - before)) return true;
  return j + reach < count && alpha[j] >= ibs_array_norm_max(reach, alpha + j + 1);
}

/* The envelope joins the peaks by lines that are straight on a logarithmic axis. It is level after
 * the last peak, and never below alpha. */
static void find_envelope(PetscInt count, const double *alpha, double *envelope) {
  PetscInt last_peak = 0;
  envelope[0] = alpha[0];
  for (PetscInt j = 1; j < count; j++) {
    envelope[j] = fmax(alpha[j], alpha[last_peak]);
    if (!is_peak(count, alpha, j)) continue;
    for (PetscInt i = last_peak + 1; i <= j; i++) {
      const double t = (double)(i - last_peak) / (j - last_peak);
      envelope[i] = fmax(alpha[i], pow(alpha[last_peak], 1 - t) * pow(alpha[j], t));
    }
    last_peak = j;
  }
}

/* Tails are measured against alpha_1. But a source of zero mean has next to none of the first
 * vector, and then the coefficient that adds most to M x stands in for it. */
static PetscInt find_leading(IbsSpectrum spectrum, const double *alpha) {
  const double *sigma = spectrum->sigma;
  PetscInt most = 0;
  for (PetscInt j = 1; j < spectrum->info.count; j++)
    if (sigma[j] * alpha[j] > sigma[most] * alpha[most]) most = j;
  return sigma[0] * alpha[0] < 0.01 * sigma[most] * alpha[most] ? most : 0;
}

/* The RMS of the later half of `values`, over `scale`. */
static double tail(const IbsSpectrumInfo *info, const double *values, double scale) {
  const PetscInt half = info->total / 2, rest = info->total - half;
  if (info->count < info->total || scale == 0) return NAN;
  return ibs_array_norm(rest, values + half) / sqrt(rest) / scale;
}

/* `image` is M x. If x is NULL, it stands for the solution of that equation. */
static PetscErrorCode project(IbsSpectrum spectrum, Vec x, Vec image,
                              const IbsProjection **projection) {
  const PetscInt count = spectrum->info.count;
  IbsProjectionList *item;
  double x_norm = 0, image_norm;
  PetscCall(PetscNew(&item));
  PetscCall(PetscMalloc3(count, &item->alpha, count, &item->envelope, count, &item->floor));
  item->next = spectrum->projections;
  spectrum->projections = item;

  if (x) PetscCall(VecNorm(x, NORM_2, &x_norm));
  PetscCall(VecNorm(image, NORM_2, &image_norm));
  PetscCall(find_alpha(spectrum, x, image, item->alpha));
  find_floor(spectrum, x_norm, image_norm, item->alpha, item->floor);
  find_envelope(count, item->alpha, item->envelope);
  const PetscInt leading = find_leading(spectrum, item->alpha);
  item->projection =
      (IbsProjection){.alpha = item->alpha,
                      .envelope = item->envelope,
                      .floor = item->floor,
                      .in_span = x_norm > 0 ? ibs_array_norm(count, item->alpha) / x_norm : NAN,
                      .tail = tail(&spectrum->info, item->alpha, item->alpha[leading]),
                      .tail_floor = tail(&spectrum->info, item->floor, item->alpha[leading]),
                      .leading = leading};
  *projection = &item->projection;
  return 0;
}

PetscErrorCode IbsSpectrumProject(IbsSpectrum spectrum, Vec x, const IbsProjection **projection) {
  Vec image;
  IBS_NOT_NULL(spectrum);
  IBS_NOT_NULL(x);
  IBS_NOT_NULL(projection);
  PetscCall(ibs_spectrum_require_vectors(spectrum));
  PetscCall(ibs_basis_require_layout(&spectrum->right, x));
  PetscCall(MatCreateVecs(spectrum->mat, NULL, &image));
  PetscCall(MatMult(spectrum->mat, x, image));
  PetscCall(project(spectrum, x, image, projection));
  return VecDestroy(&image);
}

PetscErrorCode IbsSpectrumProjectSolution(IbsSpectrum spectrum, Vec b,
                                          const IbsProjection **projection) {
  IBS_NOT_NULL(spectrum);
  IBS_NOT_NULL(b);
  IBS_NOT_NULL(projection);
  PetscCall(ibs_spectrum_require_vectors(spectrum));
  PetscCall(ibs_basis_require_layout(&spectrum->left, b));
  return project(spectrum, NULL, b, projection);
}
