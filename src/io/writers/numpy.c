/* NumPy's .npy, which holds one dense array, and .npz, a zip archive of several. In an archive, a
 * sparse matrix has the five members that scipy.sparse.load_npz() looks for. */
#include "io/writers/writer.h"

#include <archive.h>
#include <archive_entry.h>
#include <errno.h>

#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
#define ORDER "<"
#else
#define ORDER ">"
#endif

#define REAL ORDER "f8"
#define INDEX (sizeof(PetscInt) == 4 ? ORDER "i4" : ORDER "i8")

/* A header is padded to a multiple of 64 bytes, and this is room enough for any of ours. */
enum { HEADER_SIZE = 128 };

/* Past this many bytes, a sparse matrix written out with its zeros is surely a mistake. */
static const double most_filled_bytes = 1e9;

/* What a header says, and the elements that follow it. */
typedef struct {
  const char *name, *type;
  long shape[2];
  int rank;
  bool by_columns;
  const void *data;
  const IbsArray *dense; /* or else this, whose columns are the data */
  size_t size;           /* of the data, in bytes */
} Member;

static void fill_header(const Member *member, char header[HEADER_SIZE]) {
  enum { TEXT_AT = 10, TEXT_SIZE = HEADER_SIZE - TEXT_AT };
  static const char start[TEXT_AT] = {'\x93', 'N', 'U', 'M', 'P', 'Y', 1, 0, TEXT_SIZE, 0};
  char shape[48] = "";
  if (member->rank == 1) (void)snprintf(shape, sizeof shape, "%ld,", member->shape[0]);
  if (member->rank == 2)
    (void)snprintf(shape, sizeof shape, "%ld, %ld", member->shape[0], member->shape[1]);
  memcpy(header, start, TEXT_AT);
  const int length =
      snprintf(header + TEXT_AT, TEXT_SIZE, "{'descr': '%s', 'fortran_order': %s, 'shape': (%s)}",
               member->type, member->by_columns ? "True" : "False", shape);
  memset(header + TEXT_AT + length, ' ', (size_t)(TEXT_SIZE - length));
  header[HEADER_SIZE - 1] = '\n';
}

/* A sparse matrix is described as it is once its rows have been filled with zeros. */
static Member describe(const IbsArray *array) {
  return (Member){.name = array->name,
                  .type = REAL,
                  .rank = array->is_vector ? 1 : 2,
                  .shape = {array->m, array->n},
                  .by_columns = !array->sparse && !array->is_vector,
                  .dense = array,
                  .size = array->count * sizeof *array->value};
}

static PetscErrorCode check_npy(MPI_Comm comm, const IbsArray *array) {
  const double bytes = (double)array->m * array->n * sizeof(double);
  IBS_REQUIRE(!array->sparse || bytes <= most_filled_bytes, comm,
              "npy keeps every zero, so a sparse %ld x %ld matrix would take %.3g GB; use npz, "
              "which scipy.sparse.load_npz() reads",
              (long)array->m, (long)array->n, bytes / 1e9);
  return 0;
}

static bool write_filled_rows(FILE *file, const IbsArray *array) {
  double *row = calloc((size_t)array->n + 1, sizeof *row);
  if (!row) return false;
  for (PetscInt i = 0; i < array->m; i++) {
    const PetscInt first = array->start[i], end = array->start[i + 1];
    for (PetscInt k = first; k < end; k++) row[array->index[k]] = array->value[k];
    (void)fwrite(row, sizeof *row, (size_t)array->n, file);
    for (PetscInt k = first; k < end; k++) row[array->index[k]] = 0;
  }
  free(row);
  return true;
}

static bool write_npy(FILE *file, const IbsArray *array) {
  const Member member = describe(array);
  char header[HEADER_SIZE];
  fill_header(&member, header);
  (void)fwrite(header, 1, sizeof header, file);
  if (array->sparse) return write_filled_rows(file, array);
  ibs_array_put_columns(file, array);
  return true;
}

/* libarchive takes at most 2^31 bytes in one call. */
static bool add_bytes(struct archive *zip, const char *bytes, size_t size) {
  for (size_t done = 0; done < size;) {
    const la_ssize_t step = archive_write_data(zip, bytes + done, PetscMin(size - done, 1U << 30));
    if (step <= 0) return false;
    done += (size_t)step;
  }
  return true;
}

static bool add_data(struct archive *zip, const Member *member) {
  const IbsArray *dense = member->dense;
  if (!dense) return add_bytes(zip, member->data, member->size);
  for (PetscInt j = 0; j < dense->n; j++)
    if (!add_bytes(zip, (const char *)ibs_array_column(dense, j), dense->m * sizeof(double)))
      return false;
  return true;
}

static bool add_member(struct archive *zip, const Member *member) {
  struct archive_entry *entry = archive_entry_new();
  char header[HEADER_SIZE], name[80];
  if (!entry) return false;
  fill_header(member, header);
  (void)snprintf(name, sizeof name, "%s.npy", member->name);
  archive_entry_set_pathname(entry, name);
  archive_entry_set_mode(entry, AE_IFREG | 0644);
  archive_entry_set_size(entry, (la_int64_t)(sizeof header + member->size));
  const bool started = archive_write_header(zip, entry) == ARCHIVE_OK;
  archive_entry_free(entry);
  return started && add_bytes(zip, header, sizeof header) && add_data(zip, member);
}

static Member list_of_indices(const char *name, const PetscInt *indices, size_t count) {
  return (Member){.name = name,
                  .type = INDEX,
                  .rank = 1,
                  .shape = {(long)count},
                  .data = indices,
                  .size = count * sizeof *indices};
}

static bool add_sparse(struct archive *zip, const IbsArray *array) {
  const PetscInt shape[] = {array->m, array->n};
  const Member members[] = {{.name = "format", .type = "|S3", .data = "csr", .size = 3},
                            list_of_indices("shape", shape, 2),
                            list_of_indices("indptr", array->start, (size_t)array->m + 1),
                            list_of_indices("indices", array->index, array->count),
                            {.name = "data",
                             .type = REAL,
                             .rank = 1,
                             .shape = {(long)array->count},
                             .data = array->value,
                             .size = array->count * sizeof *array->value}};
  for (PetscInt i = 0; i < IBS_LENGTH(members); i++)
    if (!add_member(zip, &members[i])) return false;
  return true;
}

/* As in numpy.savez(), nothing is compressed. */
static bool write_npz(FILE *file, const IbsArray *array) {
  const Member dense = describe(array);
  struct archive *zip = archive_write_new();
  const bool whole = zip && archive_write_set_format_zip(zip) == ARCHIVE_OK &&
                     archive_write_zip_set_compression_store(zip) == ARCHIVE_OK &&
                     archive_write_set_bytes_per_block(zip, 0) == ARCHIVE_OK &&
                     archive_write_open_FILE(zip, file) == ARCHIVE_OK &&
                     (array->sparse ? add_sparse(zip, array) : add_member(zip, &dense)) &&
                     archive_write_close(zip) == ARCHIVE_OK;
  const int error = errno;
  (void)archive_write_free(zip);
  errno = error;
  return whole;
}

const IbsWriter ibs_writer_npy = {.name = "npy",
                                  .description = "NumPy's dense array, for small grids",
                                  .check = check_npy,
                                  .write = write_npy};

const IbsWriter ibs_writer_npz = {.name = "npz",
                                  .description =
                                      "SciPy's sparse matrix, or NumPy's archive of a dense one",
                                  .write = write_npz};
