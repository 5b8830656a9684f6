/* The sine transform X[m] = the sum over 0 < i < n of x[i] sin(pi m i / n), by repeated folding.
 *
 * To "fold" a line is to pair each x[i] with its mirror image x[n - i]. An even mode is odd about
 * the middle of the line and an odd mode is even about it, so the transform splits in two:
 *
 *   X[2k]     = the sine transform, of length n / 2, of the differences x[i] - x[n - i];
 *   X[2k + 1] = (-1)^k times a cosine transform (type III) of the sums x[i] + x[n - i].
 *
 * The cosine transform is found from a complex FFT of only n / 4 points (Makhoul's method), in
 * fft.h. The differences are folded again, until they are so few that a matrix transforms them.
 *
 * Every fold leaves its modes in an order of its own. Nothing is sorted on the way: the tables
 * `place` and `sign` say where each mode has ended up, and are used once, to write the result. */
#include "grid/sine.h"

#include "grid/fft.h"

#if defined(__clang__) || __GNUC__ >= 12
#define SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define SHUFFLE(a, b, ...) \
  __builtin_shuffle(a, b, (long long __attribute__((vector_size(32)))){__VA_ARGS__})
#endif

struct IbsSine {
  int N;
  int shortest;            /* the length at which the folding stops */
  double *matrix;          /* the transform of that length */
  double complex *factors; /* for each fold in turn: those of pack(), then the FFT's twiddles */
  int *place;              /* where mode m ends up in the work array */
  double *sign;            /* and the sign that it has there */
};

bool ibs_sine_suits(PetscInt N) {
  PetscInt odd = PetscMax(N, 1);
  while (odd % 2 == 0) odd /= 2;
  return N >= 8 && N % 4 == 0 && odd <= 45 && (27 * 25) % odd == 0;
}

static bool folds(int n) {
  return n % 4 == 0 && n > 12;
}

/* exp(2 pi i numerator / denominator). */
static double complex turn(double numerator, double denominator) {
  const long double angle = 2 * M_PIl * numerator / denominator;
  return (double)cosl(angle) + I * (double)sinl(angle);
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
    /* The FFT's real and imaginary parts, in turn, hold the even k rising and then the odd k
     * falling. This is entry v of that list. */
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

/* Packs four of a fold's sums into one input of its FFT: z <- f[0] (a - i b) + f[1] (c - i d). */
INLINE void pack(Complex *z, const double complex f[2], const Four *a, const Four *b, const Four *c,
                 const Four *d) {
  z->re = creal(f[0]) * *a + cimag(f[0]) * *b + (creal(f[1]) * *c + cimag(f[1]) * *d);
  z->im = cimag(f[0]) * *a - creal(f[0]) * *b + (cimag(f[1]) * *c - creal(f[1]) * *d);
}

/* Leaves the differences in the first half of x, and the odd modes in z. x[0] and x[n] are zero,
 * and so are x[0] and x[n / 2] afterwards. Returns the end of the factors that it used. */
INLINE const double complex *fold(ptrdiff_t n, Four *x, Complex *z, const double complex *factor) {
  const ptrdiff_t M = n / 2, L = n / 4;
  for (ptrdiff_t k = 0; 2 * k <= L; k++) {
    const ptrdiff_t at[4] = {M - k, k, L - k, L + k};
    Four sum[4], difference[4];
#pragma GCC unroll 4
    for (int i = 0; i < 4; i++) {
      sum[i] = x[at[i]] + x[n - at[i]];
      difference[i] = x[at[i]] - x[n - at[i]];
    }
#pragma GCC unroll 4
    for (int i = 0; i < 4; i++) x[at[i]] = difference[i];
    pack(&z[k], factor + 2 * k, &sum[0], &sum[1], &sum[2], &sum[3]);
    if (k) pack(&z[L - k], factor + 2 * (L - k), &sum[3], &sum[2], &sum[1], &sum[0]);
  }
  return fft(L, z, factor + 2 * L);
}

/* Between four entries of each line, and one vector across the lines for each entry. */
INLINE void transpose(Four v[4]) {
  const Four a = SHUFFLE(v[0], v[1], 0, 4, 2, 6), b = SHUFFLE(v[0], v[1], 1, 5, 3, 7);
  const Four c = SHUFFLE(v[2], v[3], 0, 4, 2, 6), d = SHUFFLE(v[2], v[3], 1, 5, 3, 7);
  v[0] = SHUFFLE(a, c, 0, 1, 4, 5);
  v[1] = SHUFFLE(b, d, 0, 1, 4, 5);
  v[2] = SHUFFLE(a, c, 2, 3, 6, 7);
  v[3] = SHUFFLE(b, d, 2, 3, 6, 7);
}

/* The lines are read into x and written from y in blocks of four entries. They have N - 1 entries,
 * so the last block overlaps the one before it. */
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
