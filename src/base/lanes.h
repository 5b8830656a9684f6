/* Four or eight numbers that are added and multiplied at once, for inner loops that the compiler
 * would otherwise vectorize the wrong way. They may lie anywhere in an array of doubles. */
#ifndef IBS_SRC_BASE_LANES_H
#define IBS_SRC_BASE_LANES_H

#include <stdlib.h> /* for __GLIBC__ */

typedef double Four __attribute__((vector_size(32), aligned(8), may_alias));

/* Eight go through memory, unless the loop is IBS_VECTORIZED and the processor has AVX-512. */
typedef double Eight __attribute__((vector_size(64), aligned(8), may_alias));
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define IBS_HAS_EIGHT __builtin_cpu_supports("avx512vl")
#else
#define IBS_HAS_EIGHT 0
#endif

#endif
