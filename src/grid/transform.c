/* Two real lines, extended oddly or evenly, make one complex FFT. That is several times faster
 * than FFTW's own real-symmetric transforms, which use no vector instructions. */
#include "grid/transform.h"

#include "grid/sine.h"

#include <fftw3.h>

struct IbsTransform {
  PetscInt N;
  size_t pitch;    /* doubles from one buffer to the next */
  double *buffers; /* an input and an output for each lane */
  fftw_plan plan;
  IbsSine *sine; /* if N suits it */
};

PetscErrorCode ibs_transform_create(PetscInt N, int lanes, IbsTransform **transform) {
  IbsTransform *t;
  PetscCall(PetscNew(&t));
  t->N = N;
  t->pitch = (4 * (size_t)N + 15) / 8 * 8; /* FFTW wants every buffer aligned like the first */
  PetscCall(ibs_allocate_aligned(2 * t->pitch * lanes, &t->buffers));
  t->plan = fftw_plan_dft_1d((int)(2 * N), (fftw_complex *)t->buffers,
                             (fftw_complex *)(t->buffers + t->pitch), FFTW_FORWARD,
                             FFTW_DESTROY_INPUT | FFTW_ESTIMATE);
  if (ibs_sine_suits(N)) PetscCall(ibs_sine_create(N, &t->sine));
  *transform = t;
  return 0;
}

PetscErrorCode ibs_transform_destroy(IbsTransform **transform) {
  if (!*transform) return 0;
  fftw_destroy_plan((*transform)->plan);
  free((*transform)->buffers);
  PetscCall(ibs_sine_destroy(&(*transform)->sine));
  PetscCall(PetscFree(*transform));
  return 0;
}

IBS_VECTORIZED static void extend_oddly(size_t N, const double *a, const double *b,
                                        double *restrict z) {
  z[0] = z[1] = z[2 * N] = z[2 * N + 1] = 0;
  for (size_t i = 1; i < N; i++) {
    z[2 * i] = a[i - 1];
    z[2 * i + 1] = b[i - 1];
  }
  for (size_t i = 1; i < N; i++) {
    z[2 * (N + i)] = -a[N - 1 - i];
    z[2 * (N + i) + 1] = -b[N - 1 - i];
  }
}

IBS_VECTORIZED static void separate(size_t N, double scale, const double *restrict z, double *a,
                                    double *b) {
#pragma omp simd
  for (size_t m = 1; m < N; m++) {
    b[m - 1] = scale * z[2 * m];
    a[m - 1] = -scale * z[2 * m + 1];
  }
}

void ibs_transform_sine(const IbsTransform *transform, int lane, double scale, IbsBatch *b) {
  double *z = transform->buffers + 2 * transform->pitch * lane, *spectrum = z + transform->pitch;
  for (int i = b->count; i > 0 && i < IBS_BATCH; i++) { /* the last line fills the batch */
    b->in[i] = b->in[i - 1];
    b->out[i] = b->out[i - 1];
  }
  if (transform->sine && b->count) ibs_sine_apply(transform->sine, z, scale, b->in, b->out);
  for (int i = 0; i < b->count && !transform->sine; i += 2) {
    extend_oddly((size_t)transform->N, b->in[i], b->in[i + 1], z);
    fftw_execute_dft(transform->plan, (fftw_complex *)z, (fftw_complex *)spectrum);
    separate((size_t)transform->N, scale / 2, spectrum, b->out[i], b->out[i + 1]);
  }
  b->count = 0;
}

void ibs_transform_cosine(const IbsTransform *transform, int lane, double *const line[2],
                          size_t stride) {
  const size_t N = (size_t)transform->N;
  double *z = transform->buffers + 2 * transform->pitch * lane, *spectrum = z + transform->pitch;
  for (size_t i = 0; i <= N; i++) {
    const size_t mirror = i ? 2 * N - i : 0;
    z[2 * i] = z[2 * mirror] = line[0][i * stride];
    z[2 * i + 1] = z[2 * mirror + 1] = line[1][i * stride];
  }
  fftw_execute_dft(transform->plan, (fftw_complex *)z, (fftw_complex *)spectrum);
  for (size_t p = 0; p <= N; p++) {
    line[1][p * stride] = spectrum[2 * p + 1];
    line[0][p * stride] = spectrum[2 * p];
  }
}

double ibs_mode_eigenvalue(PetscInt m, PetscInt N) {
  const double half = 2 * sin(M_PI * m / (2.0 * N));
  return half * half;
}
