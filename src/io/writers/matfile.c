/* A MAT-file of level 5, which MATLAB's `save -v6` writes: a header, and one variable made of
 * elements. Each is a type, a size, and data padded to eight bytes. matio is not used, because it
 * reports success when the disk is full. */
#include "io/writers/writer.h"

enum { INT8 = 1, INT32 = 5, UINT32 = 6, DOUBLE = 9, MATRIX = 14 }; /* the types of elements */
enum { SPARSE_CLASS = 5, DOUBLE_CLASS = 6 };
enum { TAG_SIZE = 8, LONGEST_NAME = 63 };

static size_t padded(size_t size) {
  return (size + 7) / 8 * 8;
}

/* The bytes of a variable's elements: its flags, sizes, name and values, and any pattern. */
static size_t size_of_variable(const IbsArray *array, size_t name_length) {
  const size_t dense =
      4 * (size_t)TAG_SIZE + 8 + 8 + padded(name_length) + array->count * sizeof(double);
  if (!array->sparse) return dense;
  return dense + 2 * (size_t)TAG_SIZE + padded(array->count * sizeof(int32_t)) +
         padded(((size_t)array->n + 1) * sizeof(int32_t));
}

static PetscErrorCode check(MPI_Comm comm, const IbsArray *array) {
  const size_t size = size_of_variable(array, LONGEST_NAME);
  IBS_REQUIRE(size <= INT32_MAX && PetscMax(array->m, array->n) <= INT32_MAX, comm,
              "mat holds up to 2.1 GB, and a %ld x %ld matrix would take %.3g GB; use petsc, which "
              "PetscBinaryRead.m reads",
              (long)array->m, (long)array->n, (double)size / 1e9);
  return 0;
}

static void put_tag(FILE *file, uint32_t type, size_t size) {
  const uint32_t tag[] = {type, (uint32_t)size};
  (void)fwrite(tag, sizeof tag, 1, file);
}

static void put_padding(FILE *file, size_t size) {
  for (size_t i = size; i < padded(size); i++) (void)fputc(0, file);
}

static void put_element(FILE *file, uint32_t type, const void *data, size_t size) {
  put_tag(file, type, size);
  if (size) (void)fwrite(data, 1, size, file);
  put_padding(file, size);
}

/* PETSc's integers may be wider than the file's. */
static void put_integers(FILE *file, const PetscInt *integers, size_t count) {
  put_tag(file, INT32, count * sizeof(int32_t));
  for (size_t k = 0; k < count; k++) {
    const int32_t narrow = (int32_t)integers[k];
    (void)fwrite_unlocked(&narrow, sizeof narrow, 1, file);
  }
  put_padding(file, count * sizeof(int32_t));
}

/* A reader learns our order of bytes from the order in which it finds the two letters. */
static void put_header(FILE *file) {
  const uint64_t no_subsystem = 0;
  const uint16_t version = 0x0100, letters = 'M' << 8 | 'I';
  (void)fprintf(file, "%-116s", "MATLAB 5.0 MAT-file, written by ibspec " IBS_VERSION);
  (void)fwrite(&no_subsystem, sizeof no_subsystem, 1, file);
  (void)fwrite(&version, sizeof version, 1, file);
  (void)fwrite(&letters, sizeof letters, 1, file);
}

static bool write_array(FILE *file, const IbsArray *array) {
  const uint32_t room = array->sparse ? (uint32_t)PetscMax(array->count, 1) : 0;
  const uint32_t flags[] = {array->sparse ? SPARSE_CLASS : DOUBLE_CLASS, room};
  const PetscInt sizes[] = {array->m, array->n};
  put_header(file);
  put_tag(file, MATRIX, size_of_variable(array, strlen(array->name)));
  put_element(file, UINT32, flags, sizeof flags);
  put_integers(file, sizes, 2);
  put_element(file, INT8, array->name, strlen(array->name));
  if (array->sparse) {
    put_integers(file, array->index, array->count);
    put_integers(file, array->start, (size_t)array->n + 1);
    put_element(file, DOUBLE, array->value, array->count * sizeof(double));
  } else {
    put_tag(file, DOUBLE, array->count * sizeof(double));
    ibs_array_put_columns(file, array);
  }
  return true;
}

const IbsWriter ibs_writer_matfile = {.name = "mat",
                                      .description = "a MAT-file, for MATLAB and Octave",
                                      .by_columns = true,
                                      .check = check,
                                      .write = write_array};
