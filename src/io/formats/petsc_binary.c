/* PETSc's binary Mat and Vec: big-endian integers, then doubles. MatLoad() is not used, because it
 * believes the header's sizes and indices, and reads options from a neighbouring file. The objects
 * have no names, so they are called 1, 2, ... */
#include "io/formats/format.h"

typedef struct {
  const char *at, *end;
  size_t width; /* of an integer: 4, or 8 from a PETSc with 64-bit indices */
} Binary;

/* Zero past the end, which the check of the file's size rules out. */
static uint64_t next_word(Binary *b, size_t width) {
  if ((size_t)(b->end - b->at) < width) return 0;
  b->at += width;
  return ibs_bytes_to_word(b->at - width, width, true);
}

static double next_integer(Binary *b) {
  const uint64_t word = next_word(b, b->width);
  return b->width == 4 ? (double)(int32_t)word : (double)(int64_t)word;
}

static PetscErrorCode read_pattern(Binary *b, double count, IbsEntries *e) {
  for (PetscInt i = 0; i < e->m; i++) {
    const double length = next_integer(b);
    IBS_REQUIRE(length >= 0 && length + (double)e->count <= count, e->comm,
                "%s is damaged: row %d has more entries than the header allows", e->path,
                (int)i + 1);
    for (long k = 0; k < (long)length; k++) PetscCall(ibs_entries_add(e, i, 0, 0));
  }
  IBS_REQUIRE((double)e->count == count, e->comm,
              "%s is damaged: its rows do not add up to its entries", e->path);
  for (size_t k = 0; k < e->count; k++) {
    const double j = next_integer(b);
    IBS_REQUIRE(j >= 0 && j < e->n, e->comm, "%s is damaged: entry %zu is in column %.0f of %d",
                e->path, k + 1, j + 1, (int)e->n);
    e->index[k][1] = (PetscInt)j;
  }
  return 0;
}

static bool starts_object(Binary b) {
  const double class = next_integer(&b);
  return class == MAT_FILE_CLASSID || class == VEC_FILE_CLASSID;
}

static PetscErrorCode read_object(Binary *b, bool wants_vector, IbsEntries *e) {
  const double size = (double)(b->end - b->at);
  const bool matrix = next_integer(b) == MAT_FILE_CLASSID;
  if (matrix == wants_vector) e->standing = IBS_STANDING_MINOR;
  const double m = next_integer(b), n = matrix ? next_integer(b) : 1,
               stored = matrix ? next_integer(b) : -1;
  e->sparse = stored != -1;
  const double count = e->sparse ? stored : m * n;
  PetscCall(ibs_entries_claim(e, 0, m, n, count, size));
  const double integers = (double)b->width * ((matrix ? 4 : 2) + (e->sparse ? m + count : 0));
  IBS_REQUIRE(size >= integers + 8 * count, e->comm,
              "%s is cut short, or not in double precision: it has %.0f of %.0f bytes", e->path,
              size, integers + 8 * count);
  if (e->sparse) PetscCall(read_pattern(b, count, e));
  for (size_t k = 0; k < (size_t)count; k++) {
    const uint64_t word = next_word(b, 8);
    if (!e->sparse) PetscCall(ibs_entries_add(e, 0, 0, 0));
    memcpy(&e->value[k], &word, sizeof word);
  }
  if (b->at == b->end || starts_object(*b)) return 0;
  IBS_REQUIRE(size != integers + 16 * count, e->comm, "%s " IBS_FAULT_COMPLEX, e->path);
  IBS_REQUIRE(false, e->comm, "%s has bytes past its entries; it is damaged or complex", e->path);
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
  Binary b = start(table->lines.source.bytes, table->lines.source.count);
  while (b.at < b.end) {
    IbsEntries *entries;
    PetscCall(ibs_catalog_add_numbered(catalog, &entries));
    PetscCall(read_object(&b, catalog->wants_vector, entries));
  }
  return 0;
}

const IbsFormat ibs_format_petsc = {
    .name = "PETSc binary", .binary = true, .recognize = recognize, .read = read_file};
