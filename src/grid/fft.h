/* For sine.c alone: a complex FFT of four lines at once, for lengths made of 2s, 3s and 5s,
 *
 *   Z[m] = the sum over k of z[k] exp(2 pi i m k / n).
 *
 * It is Cooley and Tukey's, in place and by decimation in frequency, so Z[m] ends up at the
 * digit-reversed index. All is inlined, so that it is compiled for each instruction set. */
#ifndef IBS_SRC_FFT_H
#define IBS_SRC_FFT_H

#include "base/lanes.h"

#include <complex.h>
#include <stdbool.h>
#include <stddef.h>

/* One number from each of the four lines. */
typedef struct {
  Four re, im;
} Complex;

#define INLINE static inline __attribute__((always_inline))

/* The last pass needs no twiddles, so the dearest radix goes there. */
INLINE int radix_of(int n) {
  if (n % 4 == 0) return 4;
  if (n % 2 == 0) return 2;
  return n % 3 == 0 ? 3 : 5;
}

/* Where Z[index] ends up. */
INLINE int digit_reversed(int index, int n) {
  int place = 0;
  for (; n > 1; n /= radix_of(n)) {
    place += index % radix_of(n) * (n / radix_of(n));
    index /= radix_of(n);
  }
  return place;
}

/* z <- w z. Vectors pass by address, since passing them by value depends on the instruction set. */
INLINE void rotate(Complex *z, double complex w) {
  *z = (Complex){creal(w) * z->re - cimag(w) * z->im, creal(w) * z->im + cimag(w) * z->re};
}

/* (a, b) <- (a + b, a - b), with b first multiplied by i if `times_i`. */
INLINE void add_subtract(Complex *a, Complex *b, bool times_i) {
  const Complex u = *a, v = times_i ? (Complex){-b->im, b->re} : *b;
  *a = (Complex){u.re + v.re, u.im + v.im};
  *b = (Complex){u.re - v.re, u.im - v.im};
}

/* sum <- base + p a + q b */
INLINE void mix(Complex *sum, const Complex *base, double p, const Complex *a, double q,
                const Complex *b) {
  *sum = (Complex){base->re + p * a->re + q * b->re, base->im + p * a->im + q * b->im};
}

/* The Fourier transform of the first `radix` entries, in place. */
INLINE void butterfly(int radix, Complex z[5]) {
  /* The cosines and sines of 72 and 144 degrees, and the sine of 60. */
  const double c1 = 0.30901699437494742410, c2 = -0.80901699437494742410;
  const double s1 = 0.95105651629515357212, s2 = 0.58778525229247312917;
  const double s60 = 0.86602540378443864676;
  if (radix == 2) {
    add_subtract(&z[0], &z[1], false);
  } else if (radix == 3) {
    add_subtract(&z[1], &z[2], false);
    const Complex sum = z[1];
    z[1] = (Complex){z[0].re - 0.5 * sum.re, z[0].im - 0.5 * sum.im};
    z[0] = (Complex){z[0].re + sum.re, z[0].im + sum.im};
    z[2] = (Complex){s60 * z[2].re, s60 * z[2].im};
    add_subtract(&z[1], &z[2], true);
  } else if (radix == 4) {
    Complex a = z[0], b = z[1], c = z[2], d = z[3];
    add_subtract(&a, &c, false);
    add_subtract(&b, &d, false);
    add_subtract(&a, &b, false);
    add_subtract(&c, &d, true);
    z[0] = a;
    z[1] = c;
    z[2] = b;
    z[3] = d;
  } else {
    Complex a = z[1], b = z[2], c = z[3], d = z[4];
    add_subtract(&a, &d, false);
    add_subtract(&b, &c, false);
    mix(&z[1], &z[0], c1, &a, c2, &b);
    mix(&z[2], &z[0], c2, &a, c1, &b);
    mix(&z[0], &z[0], 1, &a, 1, &b);
    z[4] = (Complex){s1 * d.re + s2 * c.re, s1 * d.im + s2 * c.im};
    z[3] = (Complex){s2 * d.re - s1 * c.re, s2 * d.im - s1 * c.im};
    add_subtract(&z[1], &z[4], true);
    add_subtract(&z[2], &z[3], true);
  }
}

/* One pass of decimation in frequency, over blocks of `size`. */
INLINE void pass(int radix, Complex *z, ptrdiff_t count, ptrdiff_t size,
                 const double complex *twiddles) {
  const ptrdiff_t part = size / radix;
  for (Complex *block = z; block < z + count; block += size) {
    for (ptrdiff_t j = 0; j < part; j++) {
      Complex t[5];
#pragma GCC unroll 5
      for (int r = 0; r < radix; r++) t[r] = block[j + r * part];
      butterfly(radix, t);
#pragma GCC unroll 5
      for (int r = 0; r < radix; r++) {
        if (r && j) rotate(&t[r], twiddles[j * (radix - 1) + r - 1]);
        block[j + r * part] = t[r];
      }
    }
  }
}

/* `twiddles` holds, for each pass but the last, exp(2 pi i j r / size) for every j below
 * size / radix and r from 1 below the radix. Returns the end of those that were used. */
INLINE const double complex *fft(ptrdiff_t n, Complex *z, const double complex *twiddles) {
  for (int size = (int)n, radix; size > 1; size /= radix) {
    radix = radix_of(size); /* each call below has a constant radix, and so is unrolled */
    if (radix == 2) pass(2, z, n, size, twiddles);
    if (radix == 3) pass(3, z, n, size, twiddles);
    if (radix == 4) pass(4, z, n, size, twiddles);
    if (radix == 5) pass(5, z, n, size, twiddles);
    if (size > radix) twiddles += size - size / radix;
  }
  return twiddles;
}

#endif
