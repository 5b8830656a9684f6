/* Seeded mutations of sound inputs, held to the same promises as under the fuzzer. */
#include "check.h"

#include "fuzz/parsers.h"

#include <gsl/gsl_rng.h>

enum { ROUNDS = 2000, ROOM = 1024 };

static size_t below(const gsl_rng *random, size_t limit) {
  return gsl_rng_uniform_int(random, limit);
}

/* Replaces a few bytes by nothing, any byte, a token, or another part of the input. */
static size_t mutate(const gsl_rng *random, char bytes[ROOM], size_t size) {
  static const char *const tokens[] = {"\n", "\r",  " ",   "\t",    ",",    ";",       "\"",
                                       "#",  "-",   ".",   "(",     ")",    "0",       "1",
                                       "9",  "nan", "e-9", "1e308", "\n\n", "\xE2\x88"};
  const size_t at = below(random, size + 1), cut = below(random, PetscMin(size - at, 3) + 1);
  const size_t kind = below(random, 4), from = below(random, size + 1);
  char piece[32] = {(char)below(random, 256)};
  size_t length = kind == 1;
  if (kind == 2) length = (size_t)sprintf(piece, "%s", tokens[below(random, LENGTH(tokens))]);
  if (kind == 3)
    memcpy(piece, bytes + from, length = below(random, PetscMin(size - from, sizeof piece) + 1));
  memmove(bytes + at + length, bytes + at + cut, size - at - cut);
  memcpy(bytes + at, piece, length);
  return size + length - cut;
}

static void exercise(const Parser *parser) {
  gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937); /* with its default seed */
  size_t seeds = 0;
  int taken = 0;
  for (; parser->seeds[seeds].bytes; seeds++)
    if (!feed(parser, parser->seeds[seeds].bytes, parser->seeds[seeds].size))
      fail_msg("seed %zu is refused: %s", seeds, complaint);
  for (size_t round = 0; round < ROUNDS && seeds; round++) {
    const Seed *seed = &parser->seeds[round % seeds];
    char bytes[ROOM];
    size_t size = seed->size;
    memcpy(bytes, seed->bytes, size);
    for (size_t edits = 1 + below(random, 3); edits > 0; edits--)
      size = mutate(random, bytes, size);
    taken += feed(parser, bytes, size);
  }
  gsl_rng_free(random);
  assert_in_range(taken, ROUNDS / 20, ROUNDS - ROUNDS / 20); /* both outcomes are well tried */
}

TEST(every_parser_keeps_its_promises) {
  enter_scratch_folder();
  for (int i = 0; i < LENGTH(parsers); i++) exercise(&parsers[i]);
}

MAIN(T(every_parser_keeps_its_promises))
