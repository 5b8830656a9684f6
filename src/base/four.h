/* Four numbers that are added and multiplied at once, for inner loops that the compiler would
 * otherwise vectorize the wrong way. A pointer to one may lie anywhere in an array of doubles. */
#ifndef IBS_SRC_BASE_FOUR_H
#define IBS_SRC_BASE_FOUR_H

typedef double Four __attribute__((vector_size(32), aligned(8), may_alias));

#endif
