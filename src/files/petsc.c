/* PETSc's binary Mat and Vec: big-endian integers, then doubles. MatLoad() is not used, because it
 * believes the header's sizes and indices, and reads options from a neighbouring file. */
#include "files/entries.h"

#include <endian.h>
#include <sys/stat.h>

typedef struct {
  FILE *file;
  double size;
  size_t width; /* of an integer: 4, or 8 from a PETSc with 64-bit indices */
} Binary;

/* Zero past the end, which the check of the file's size rules out. */
static uint64_t next_word(const Binary *b, size_t width) {
  uint64_t word = 0;
  return fread((char *)&word + 8 - width, width, 1, b->file) == 1 ? be64toh(word) : 0;
}

static double next_integer(const Binary *b) {
  const uint64_t word = next_word(b, b->width);
  return b->width == 4 ? (double)(int32_t)word : (double)(int64_t)word;
}

static PetscErrorCode read_pattern(const Binary *b, double count, IbsEntries *e) {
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

static PetscErrorCode read_object(const Binary *b, bool matrix, IbsEntries *e) {
  const double m = next_integer(b), n = matrix ? next_integer(b) : 1,
               stored = matrix ? next_integer(b) : -1;
  e->sparse = stored != -1;
  const double count = e->sparse ? stored : m * n;
  PetscCall(ibs_entries_claim(e, 0, m, n, count, b->size));
  const double integers = (double)b->width * ((matrix ? 4 : 2) + (e->sparse ? m + count : 0));
  IBS_REQUIRE(count == 0 || b->size != integers + 16 * count, e->comm,
              "%s is complex, and only real numbers are supported", e->path);
  IBS_REQUIRE(b->size >= integers + 8 * count, e->comm,
              "%s is cut short, or not in double precision: it has %.0f of %.0f bytes", e->path,
              b->size, integers + 8 * count);
  if (e->sparse) PetscCall(read_pattern(b, count, e));
  for (size_t k = 0; k < (size_t)count; k++) {
    const uint64_t word = next_word(b, 8);
    if (!e->sparse) PetscCall(ibs_entries_add(e, 0, 0, 0));
    memcpy(&e->value[k], &word, sizeof word);
    IBS_REQUIRE(isfinite(e->value[k]), e->comm, "%s: entry %zu is not finite", e->path, k + 1);
  }
  const double next = next_integer(b); /* more objects may follow, but nothing else */
  IBS_REQUIRE(b->size == integers + 8 * count || next == MAT_FILE_CLASSID ||
                  next == VEC_FILE_CLASSID,
              e->comm, "%s has bytes past its entries; it is damaged or complex", e->path);
  return 0;
}

PetscErrorCode ibs_read_petsc(IbsEntries *e, bool *found) {
  struct stat status;
  Binary b = {.width = 4};
  *found = false;
  if (stat(e->path, &status) != 0 || !S_ISREG(status.st_mode))
    return 0; /* a pipe cannot be read twice */
  PetscCall(ibs_file_open(e->comm, e->path, &b.file, &b.size));
  double class = next_integer(&b);
  if (class == 0) {
    class = next_integer(&b);
    b.width = 8;
  }
  *found = class == MAT_FILE_CLASSID || class == VEC_FILE_CLASSID;
  const PetscErrorCode error = *found ? read_object(&b, class == MAT_FILE_CLASSID, e) : 0;
  (void)fclose(b.file);
  return error;
}
