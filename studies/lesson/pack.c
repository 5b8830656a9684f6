#include "lesson/pack.h"

#include <stdint.h>

static uint64_t bits_of(double value, size_t width) {
  const union {
    double number;
    uint64_t bits;
  } wide = {.number = value};
  const union {
    float number;
    uint32_t bits;
  } narrow = {.number = (float)value};
  return width == sizeof(double) ? wide.bits : narrow.bits;
}

/* The padding is left off, which browsers accept. */
static const char *encode(Run *run, size_t count, size_t width, const double *values) {
  static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  char *text = run_allocate(run, count * width * 4 / 3 + 2, 1), *end = text;
  unsigned queue = 0, queued = 0;
  for (size_t i = 0; i < count * width; i++) {
    queue = queue << 8 | (uint8_t)(bits_of(values[i / width], width) >> 8 * (i % width));
    for (queued += 8; queued >= 6; queued -= 6) *end++ = digits[queue >> (queued - 6) & 63];
  }
  if (queued) *end = digits[queue << (6 - queued) & 63];
  return text;
}

void pack_doubles(Run *run, json_t *object, const char *key, size_t count, const double *values) {
  json_object_set_new(object, key,
                      json_pack("{ss}", "f64", encode(run, count, sizeof(double), values)));
}

void pack_floats(Run *run, json_t *object, const char *key, size_t count, const double *values) {
  json_object_set_new(object, key,
                      json_pack("{ss}", "f32", encode(run, count, sizeof(float), values)));
}

PetscErrorCode pack_vector(Run *run, json_t *object, const char *key, Vec vector) {
  const double *values;
  PetscInt count;
  PetscCall(VecGetSize(vector, &count));
  PetscCall(run_gather(run, vector, &values));
  pack_doubles(run, object, key, (size_t)count, values);
  return 0;
}
