/* A line extended to 2 N nodes as an odd function has its sine transform as its Fourier transform,
 * and likewise an even one has its cosine transform. Two such lines, as the real and the imaginary
 * part, make one complex FFT. That is several times faster than FFTW's own real-symmetric
 * transforms, which use no vector instructions. Where N suits sine.h, that is faster still. */
#include "grid/transform.h"

#include "grid/sine.h"

#include <fftw3.h>

struct IbsTransform {
  PetscInt N;
  size_t pitch;    /* doubles from one buffer to the next */
  double *buffers; /* an input and an output for each thread */
  fftw_plan plan;
  IbsSine *sine; /* if N suits it */
};

PetscErrorCode ibs_transform_create(PetscInt N, int threads, IbsTransform **transform) {
  IbsTransform *t;
  PetscCall(PetscNew(&t));
  t->N = N;
  t->pitch = (4 * (size_t)N + 15) / 8 * 8; /* FFTW wants every buffer aligned like the first */
  PetscCall(ibs_allocate_aligned(2 * t->pitch * threads, &t->buffers));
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

/* z = a + i b, extended oddly about nodes 0 and N. */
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

/* The FFT of a + i b is -2 i times the sine transform of a, plus 2 times that of b. */
IBS_VECTORIZED static void separate(size_t N, double scale, const double *restrict z, double *a,
                                    double *b) {
#pragma omp simd
  for (size_t m = 1; m < N; m++) {
    b[m - 1] = scale * z[2 * m];
    a[m - 1] = -scale * z[2 * m + 1];
  }
}

static void sine_by_fftw(const IbsTransform *transform, double *work, double scale,
                         const IbsBatch *batch) {
  double *spectrum = work + transform->pitch;
  for (int i = 0; i < batch->count; i += 2) {
    extend_oddly((size_t)transform->N, batch->in[i], batch->in[i + 1], work);
    fftw_execute_dft(transform->plan, (fftw_complex *)work, (fftw_complex *)spectrum);
    separate((size_t)transform->N, scale / 2, spectrum, batch->out[i], batch->out[i + 1]);
  }
}

void ibs_transform_sine(const IbsTransform *transform, int thread, double scale, IbsBatch *batch) {
  double *work = transform->buffers + 2 * transform->pitch * thread;
  if (batch->count == 0) return;
  for (int i = batch->count; i < IBS_BATCH; i++) { /* copies of the last line fill the batch */
    batch->in[i] = batch->in[i - 1];
    batch->out[i] = batch->out[i - 1];
  }
  if (transform->sine) {
    ibs_sine_apply(transform->sine, work, scale, batch->in, batch->out);
  } else {
    sine_by_fftw(transform, work, scale, batch);
  }
  batch->count = 0;
}

static bool is_zero(const double *values, size_t count) {
  for (size_t i = 0; i < count; i++)
    if (values[i] != 0) return false;
  return true;
}

void ibs_transform_rows(const IbsTransform *transform, int thread, size_t count, const double *in,
                        double *out) {
  const size_t length = (size_t)transform->N - 1;
  IbsBatch batch = {0};
  for (size_t at = 0; at < count * length; at += length) {
    if (!is_zero(in + at, length)) {
      if (ibs_batch_add(&batch, in + at, out + at))
        ibs_transform_sine(transform, thread, 1, &batch);
    } else if (in != out) {
      memset(out + at, 0, length * sizeof *out);
    }
  }
  ibs_transform_sine(transform, thread, 1, &batch);
}

void ibs_transform_cosine(const IbsTransform *transform, int thread, double *const line[2],
                          size_t stride) {
  const size_t N = (size_t)transform->N;
  double *z = transform->buffers + 2 * transform->pitch * thread, *spectrum = z + transform->pitch;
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
