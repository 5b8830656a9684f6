/* PETSc's binary Mat and Vec: big-endian integers as wide as our PETSc's, and then doubles. A
 * matrix is its sizes, the length of each row, the column of each entry, and the values. A dense
 * one takes that form too, as from MatView(), so that MatLoad() can make it of any type. */
#include "io/writers/writer.h"

#include <endian.h>

static void put_integer(FILE *file, PetscInt integer) {
  const uint64_t word = htobe64((uint64_t)integer);
  (void)fwrite_unlocked((const char *)(&word + 1) - sizeof integer, sizeof integer, 1, file);
}

static void put_real(FILE *file, double real) {
  uint64_t word;
  memcpy(&word, &real, sizeof word);
  word = htobe64(word);
  (void)fwrite_unlocked(&word, sizeof word, 1, file);
}

static PetscErrorCode check(MPI_Comm comm, const IbsArray *array) {
  IBS_REQUIRE(array->count <= PETSC_MAX_INT, comm,
              "petsc cannot count the entries of a %ld x %ld matrix in its integers; use npz",
              (long)array->m, (long)array->n);
  return 0;
}

static void put_sparse_rows(FILE *file, const IbsArray *array) {
  for (PetscInt i = 0; i < array->m; i++) put_integer(file, array->start[i + 1] - array->start[i]);
  for (size_t k = 0; k < array->count; k++) put_integer(file, array->index[k]);
  for (size_t k = 0; k < array->count; k++) put_real(file, array->value[k]);
}

static void put_dense_rows(FILE *file, const IbsArray *array) {
  for (PetscInt i = 0; i < array->m; i++) put_integer(file, array->n);
  for (PetscInt i = 0; i < array->m; i++)
    for (PetscInt j = 0; j < array->n; j++) put_integer(file, j);
  for (PetscInt i = 0; i < array->m; i++) {
    const double *row = ibs_feed_fetch(array->feed, IBS_ROW, i);
    for (PetscInt j = 0; j < array->n; j++) put_real(file, row[j]);
  }
}

static bool write_array(FILE *file, const IbsArray *array) {
  put_integer(file, array->is_vector ? VEC_FILE_CLASSID : MAT_FILE_CLASSID);
  put_integer(file, array->m);
  if (array->is_vector) {
    for (size_t k = 0; k < array->count; k++) put_real(file, array->value[k]);
    return true;
  }
  put_integer(file, array->n);
  put_integer(file, (PetscInt)array->count);
  (array->sparse ? put_sparse_rows : put_dense_rows)(file, array);
  return true;
}

const IbsWriter ibs_writer_petsc = {.name = "petsc",
                                    .description = "PETSc's binary, for MatLoad() and VecLoad()",
                                    .check = check,
                                    .write = write_array};
