/* Arrays that are refilled whenever the points move, and allocated again only if they must grow. */
#ifndef IBS_SRC_RESERVE_H
#define IBS_SRC_RESERVE_H

#include "base/base.h"

/* Makes the array at `address`, which has room for `capacity` items of `size` bytes, hold `count`.
 * Its contents are not kept. The spare eighth absorbs the changes of size as points cross cells. */
static inline PetscErrorCode ibs_reserve(size_t count, size_t size, size_t *capacity,
                                         void *address) {
  void **array = address;
  if (count <= *capacity) return 0;
  PetscCall(PetscFree(*array));
  *capacity = 0;
  PetscCall(PetscMalloc((count + count / 8) * size, array));
  *capacity = count + count / 8;
  return 0;
}

/* The same for an array of any type, which is freed with PetscFree(). */
#define IBS_RESERVE(count, capacity, array) \
  ibs_reserve((size_t)(count), sizeof **(array), capacity, (void *)(array))

#endif
