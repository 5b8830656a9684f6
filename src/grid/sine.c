/* Fold a line about its middle. The differences give the even modes, by a transform of half the
 * length, and so on down to a short one that is done as a matrix. The sums give the odd modes by a
 * type-III cosine transform, which Makhoul's reordering turns into a complex FFT of N / 4 points.
 * Each FFT leaves its results out of order; one table sorts them all as they are stored. */
#include "grid/sine.h"

#include <complex.h>

typedef double Four __attribute__((vector_size(32), aligned(8), may_alias));
typedef struct {
  Four re, im;
} Complex;

#define INLINE static inline __attribute__((always_inline))
#if defined(__clang__) || __GNUC__ >= 12
#define SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define SHUFFLE(a, b, ...) \
  __builtin_shuffle(a, b, (long long __attribute__((vector_size(32)))){__VA_ARGS__})
#endif

struct IbsSine {
  int N, shortest;
  double complex *factors; /* in the order of their use */
  double *matrix;          /* of the shortest transform */
  int *place;              /* where mode m ends up */
  double *sign;
};

bool ibs_sine_suits(PetscInt N) {
  PetscInt odd = PetscMax(N, 1);
  while (odd % 2 == 0) odd /= 2;
  return N >= 8 && N % 4 == 0 && odd <= 45 && 675 % odd == 0;
}

static bool folds(int n) {
  return n % 4 == 0 && n > 12;
}

/* The last pass needs no twiddles, so the dearest radix goes there. */
INLINE int radix_of(int n) {
  return n % 4 == 0 ? 4 : n % 2 == 0 ? 2 : n % 3 == 0 ? 3 : 5;
}

static double complex turn(double numerator, double denominator) {
  const long double angle = 2 * M_PIl * numerator / denominator;
  return (double)cosl(angle) + I * (double)sinl(angle);
}

static int digit_reversed(int index, int n) {
  int place = 0;
  for (; n > 1; n /= radix_of(n)) {
    place += index % radix_of(n) * (n / radix_of(n));
    index /= radix_of(n);
  }
  return place;
}

/* The tables of the fold of length n. Returns the end of its factors. */
static double complex *plan_fold(IbsSine *s, int n, double complex *factor) {
  const int M = n / 2, L = n / 4;
  for (int k = 0; k < L; k++) {
    *factor++ = (turn(k, 4 * M) + I * turn(5 * k, 4 * M)) / 2;
    *factor++ = (turn(k + L, 4 * M) - I * turn(5 * k + L, 4 * M)) / 2;
  }
  for (int size = L; size > radix_of(size); size /= radix_of(size))
    for (int j = 0; j < size / radix_of(size); j++)
      for (int r = 1; r < radix_of(size); r++) *factor++ = turn(j * r, size);
  for (int k = 0; k < M; k++) {
    const int v = k % 2 ? M - 1 - k / 2 : k / 2, mode = (2 * k + 1) * (s->N / n);
    s->place[mode] = M + 2 * digit_reversed(v / 2, L) + v % 2;
    s->sign[mode] = k % 2 ? -1 : 1;
  }
  return factor;
}

PetscErrorCode ibs_sine_create(PetscInt N, IbsSine **sine) {
  IbsSine *s;
  int n = (int)N;
  PetscCall(PetscNew(&s));
  s->N = n;
  PetscCall(PetscMalloc3(2 * N, &s->factors, N, &s->place, N, &s->sign));
  for (double complex *factor = s->factors; folds(n); n /= 2) factor = plan_fold(s, n, factor);
  s->shortest = n;
  PetscCall(PetscMalloc1(n * n, &s->matrix));
  for (int m = 1; m < n; m++) {
    s->place[m * (N / n)] = m;
    s->sign[m * (N / n)] = 1;
    for (int j = 1; j < n; j++)
      s->matrix[m * n + j] = m * j % n ? cimag(turn(m * j % (2 * n), 2 * n)) : 0;
  }
  *sine = s;
  return 0;
}

PetscErrorCode ibs_sine_destroy(IbsSine **sine) {
  if (!*sine) return 0;
  PetscCall(PetscFree3((*sine)->factors, (*sine)->place, (*sine)->sign));
  PetscCall(PetscFree((*sine)->matrix));
  return PetscFree(*sine);
}

/* Vectors pass by address, since passing them by value depends on the instruction set. */
INLINE void rotate(Complex *z, double complex w) {
  *z = (Complex){creal(w) * z->re - cimag(w) * z->im, creal(w) * z->im + cimag(w) * z->re};
}

/* (a, b) <- (a + b, a - b), with b first multiplied by i if `turned`. */
INLINE void cross(Complex *a, Complex *b, bool turned) {
  const Complex u = *a, v = turned ? (Complex){-b->im, b->re} : *b;
  *a = (Complex){u.re + v.re, u.im + v.im};
  *b = (Complex){u.re - v.re, u.im - v.im};
}

/* sum <- base + p a + q b */
INLINE void mix(Complex *sum, const Complex *base, double p, const Complex *a, double q,
                const Complex *b) {
  *sum = (Complex){base->re + p * a->re + q * b->re, base->im + p * a->im + q * b->im};
}

INLINE void butterfly(int radix, Complex z[5]) {
  /* The cosines and sines of 72 and 144 degrees, and the sine of 60. */
  const double c1 = 0.30901699437494742410, c2 = -0.80901699437494742410;
  const double s1 = 0.95105651629515357212, s2 = 0.58778525229247312917;
  const double s60 = 0.86602540378443864676;
  if (radix == 2) {
    cross(&z[0], &z[1], false);
  } else if (radix == 3) {
    cross(&z[1], &z[2], false);
    const Complex sum = z[1];
    z[1] = (Complex){z[0].re - 0.5 * sum.re, z[0].im - 0.5 * sum.im};
    z[0] = (Complex){z[0].re + sum.re, z[0].im + sum.im};
    z[2] = (Complex){s60 * z[2].re, s60 * z[2].im};
    cross(&z[1], &z[2], true);
  } else if (radix == 4) {
    Complex a = z[0], b = z[1], c = z[2], d = z[3];
    cross(&a, &c, false);
    cross(&b, &d, false);
    cross(&a, &b, false);
    cross(&c, &d, true);
    z[0] = a, z[1] = c, z[2] = b, z[3] = d;
  } else {
    Complex a = z[1], b = z[2], c = z[3], d = z[4];
    cross(&a, &d, false);
    cross(&b, &c, false);
    mix(&z[1], &z[0], c1, &a, c2, &b);
    mix(&z[2], &z[0], c2, &a, c1, &b);
    mix(&z[0], &z[0], 1, &a, 1, &b);
    z[4] = (Complex){s1 * d.re + s2 * c.re, s1 * d.im + s2 * c.im};
    z[3] = (Complex){s2 * d.re - s1 * c.re, s2 * d.im - s1 * c.im};
    cross(&z[1], &z[4], true);
    cross(&z[2], &z[3], true);
  }
}

/* One pass of decimation in frequency, over blocks of `size`. */
INLINE void pass(int radix, Complex *z, ptrdiff_t count, ptrdiff_t size,
                 const double complex *factors) {
  const ptrdiff_t part = size / radix;
  for (Complex *block = z; block < z + count; block += size) {
    for (ptrdiff_t j = 0; j < part; j++) {
      Complex t[5];
#pragma GCC unroll 5
      for (int r = 0; r < radix; r++) t[r] = block[j + r * part];
      butterfly(radix, t);
#pragma GCC unroll 5
      for (int r = 0; r < radix; r++) {
        if (r && j) rotate(&t[r], factors[j * (radix - 1) + r - 1]);
        block[j + r * part] = t[r];
      }
    }
  }
}

/* z <- A (a - i b) + B (c - i d) */
INLINE void prepare(Complex *z, const double complex f[2], const Four *a, const Four *b,
                    const Four *c, const Four *d) {
  z->re = creal(f[0]) * *a + cimag(f[0]) * *b + (creal(f[1]) * *c + cimag(f[1]) * *d);
  z->im = cimag(f[0]) * *a - creal(f[0]) * *b + (cimag(f[1]) * *c - creal(f[1]) * *d);
}

/* x[0] and x[n] are zero, and so are x[0] and x[n / 2] afterwards. */
INLINE const double complex *fold(ptrdiff_t n, Four *x, Complex *z, const double complex *factor) {
  const ptrdiff_t M = n / 2, L = n / 4;
  for (ptrdiff_t k = 0; 2 * k <= L; k++) {
    const ptrdiff_t at[4] = {M - k, k, L - k, L + k};
    Four sum[4], difference[4];
#pragma GCC unroll 4
    for (int i = 0; i < 4; i++)
      sum[i] = x[at[i]] + x[n - at[i]], difference[i] = x[at[i]] - x[n - at[i]];
#pragma GCC unroll 4
    for (int i = 0; i < 4; i++) x[at[i]] = difference[i];
    prepare(&z[k], factor + 2 * k, &sum[0], &sum[1], &sum[2], &sum[3]);
    if (k) prepare(&z[L - k], factor + 2 * (L - k), &sum[3], &sum[2], &sum[1], &sum[0]);
  }
  factor += 2 * L;
  for (int size = (int)L, radix; size > 1; size /= radix) {
    radix = radix_of(size);
    if (radix == 2) pass(2, z, L, size, factor);
    if (radix == 3) pass(3, z, L, size, factor);
    if (radix == 4) pass(4, z, L, size, factor);
    if (radix == 5) pass(5, z, L, size, factor);
    if (size > radix) factor += size - size / radix;
  }
  return factor;
}

INLINE void transpose(Four v[4]) {
  const Four a = SHUFFLE(v[0], v[1], 0, 4, 2, 6), b = SHUFFLE(v[0], v[1], 1, 5, 3, 7);
  const Four c = SHUFFLE(v[2], v[3], 0, 4, 2, 6), d = SHUFFLE(v[2], v[3], 1, 5, 3, 7);
  v[0] = SHUFFLE(a, c, 0, 1, 4, 5);
  v[1] = SHUFFLE(b, d, 0, 1, 4, 5);
  v[2] = SHUFFLE(a, c, 2, 3, 6, 7);
  v[3] = SHUFFLE(b, d, 2, 3, 6, 7);
}

/* The last block of four overlaps the one before it. */
IBS_VECTORIZED void ibs_sine_apply(const IbsSine *s, double *work, double scale,
                                   const double *const in[4], double *const out[4]) {
  const ptrdiff_t N = s->N, n = s->shortest;
  const double complex *factor = s->factors;
  const double *const from[4] = {in[0], in[1], in[2], in[3]}, *sign = s->sign, *matrix = s->matrix;
  double *const to[4] = {out[0], out[1], out[2], out[3]};
  const int *place = s->place;
  Four *y = (Four *)work, *x = y + N;
  x[0] = x[N] = (Four){0};
  for (ptrdiff_t block = 0; block < N; block += 4) {
    const ptrdiff_t i = PetscMin(block, N - 5);
    Four v[4];
    for (int r = 0; r < 4; r++) v[r] = *(const Four *)(from[r] + i);
    transpose(v);
    for (int r = 0; r < 4; r++) x[i + 1 + r] = scale * v[r];
  }
  for (ptrdiff_t length = N; length > n; length /= 2)
    factor = fold(length, x, (Complex *)(y + length / 2), factor);
  for (ptrdiff_t m = 1; 2 * m <= n; m++) { /* mode n - m differs by the sign of its even terms */
    Four odd = {0}, even = {0};
    for (ptrdiff_t j = 1; j < n; j += 2) odd += matrix[m * n + j] * x[j];
    for (ptrdiff_t j = 2; j < n; j += 2) even += matrix[m * n + j] * x[j];
    y[m] = odd + even;
    y[n - m] = odd - even;
  }
  for (ptrdiff_t block = 0; block < N; block += 4) {
    const ptrdiff_t i = PetscMin(block, N - 5);
    Four v[4];
    for (int r = 0; r < 4; r++) v[r] = sign[i + 1 + r] * y[place[i + 1 + r]];
    transpose(v);
    for (int r = 0; r < 4; r++) *(Four *)(to[r] + i) = v[r];
  }
}
