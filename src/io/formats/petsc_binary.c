/* PETSc's binary Mat and Vec: big-endian integers, then doubles. MatLoad() is not used, because it
 * believes the header's sizes and indices, and reads options from a neighbouring file. The objects
 * have no names, so they are called 1, 2, ... */
#include "io/formats/format.h"

typedef struct {
  const char *at, *end;
  size_t width; /* of an integer: 4, or 8 from a PETSc with 64-bit indices */
} Binary;

/* Zero past the end, which the check of the file's size rules out. */
static uint64_t next_word(Binary *binary, size_t width) {
  if ((size_t)(binary->end - binary->at) < width) return 0;
  binary->at += width;
  return ibs_bytes_to_word(binary->at - width, width, true);
}

static double next_integer(Binary *binary) {
  const uint64_t word = next_word(binary, binary->width);
  return binary->width == 4 ? (double)(int32_t)word : (double)(int64_t)word;
}

/* A sparse matrix gives the length of each row, and then the column of each entry. */
static PetscErrorCode read_pattern(Binary *binary, double count, IbsEntries *entries) {
  for (PetscInt i = 0; i < entries->m; i++) {
    const double length = next_integer(binary);
    IBS_REQUIRE(length >= 0 && length + (double)entries->count <= count, entries->comm,
                "%s is damaged: row %d has more entries than the header allows", entries->path,
                (int)i + 1);
    for (long k = 0; k < (long)length; k++) PetscCall(ibs_entries_add(entries, i, 0, 0));
  }
  IBS_REQUIRE((double)entries->count == count, entries->comm,
              "%s is damaged: its rows do not add up to its entries", entries->path);
  for (size_t k = 0; k < entries->count; k++) {
    const double j = next_integer(binary);
    IBS_REQUIRE(j >= 0 && j < entries->n, entries->comm,
                "%s is damaged: entry %zu is in column %.0f of %d", entries->path, k + 1, j + 1,
                (int)entries->n);
    entries->index[k][1] = (PetscInt)j;
  }
  return 0;
}

static bool starts_object(Binary binary) {
  const double class = next_integer(&binary);
  return class == MAT_FILE_CLASSID || class == VEC_FILE_CLASSID;
}

static PetscErrorCode read_object(Binary *binary, bool wants_vector, IbsEntries *entries) {
  const double size = (double)(binary->end - binary->at);
  const bool matrix = next_integer(binary) == MAT_FILE_CLASSID;
  if (matrix == wants_vector) entries->standing = IBS_STANDING_MINOR;
  const double m = next_integer(binary), n = matrix ? next_integer(binary) : 1,
               stored = matrix ? next_integer(binary) : -1;
  entries->sparse = stored != -1;
  const double count = entries->sparse ? stored : m * n;
  PetscCall(ibs_entries_claim(entries, 0, m, n, count, size));
  const double integers =
      (double)binary->width * ((matrix ? 4 : 2) + (entries->sparse ? m + count : 0));
  IBS_REQUIRE(size >= integers + 8 * count, entries->comm,
              "%s is cut short, or not in double precision: it has %.0f of %.0f bytes",
              entries->path, size, integers + 8 * count);
  if (entries->sparse) PetscCall(read_pattern(binary, count, entries));
  for (size_t k = 0; k < (size_t)count; k++) {
    const uint64_t word = next_word(binary, 8);
    if (!entries->sparse) PetscCall(ibs_entries_add(entries, 0, 0, 0));
    memcpy(&entries->value[k], &word, sizeof word);
  }
  if (binary->at == binary->end || starts_object(*binary)) return 0;
  IBS_REQUIRE(size != integers + 16 * count, entries->comm, "%s " IBS_FAULT_COMPLEX, entries->path);
  IBS_REQUIRE(false, entries->comm, "%s has bytes past its entries; it is damaged or complex",
              entries->path);
  return 0;
}

static Binary start(const char *bytes, size_t size) {
  const bool wide = size >= 4 && ibs_bytes_to_word(bytes, 4, true) == 0;
  return (Binary){.at = bytes, .end = bytes + size, .width = wide ? 8 : 4};
}

static bool recognize(const char *bytes, size_t size) {
  return starts_object(start(bytes, size));
}

static PetscErrorCode read_file(IbsTable *table, IbsCatalog *catalog) {
  Binary binary = start(table->lines.source.bytes, table->lines.source.count);
  while (binary.at < binary.end) {
    IbsEntries *entries;
    PetscCall(ibs_catalog_add_numbered(catalog, &entries));
    PetscCall(read_object(&binary, catalog->wants_vector, entries));
  }
  return 0;
}

const IbsFormat ibs_format_petsc = {
    .name = "PETSc binary", .binary = true, .recognize = recognize, .read = read_file};
