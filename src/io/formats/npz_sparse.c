/* SciPy's sparse layouts, each from its arrays to the places and values of the entries. */
#include "io/formats/npz_sparse.h"

typedef struct {
  int count;
  const IbsMember *members;
  const IbsNpy *data;
  IbsEntries *entries;
} Archive;

#define REQUIRE_SOUND(condition, e) \
  IBS_REQUIRE(condition, (e)->comm, "%s is damaged: its sparse matrix's parts disagree", (e)->path)

static const IbsMember *find_member(int count, const IbsMember members[], const char *name) {
  for (int i = 0; i < count; i++)
    if (strcmp(members[i].name, name) == 0) return &members[i];
  return NULL;
}

/* NULL unless it is a 1-D array of numbers. */
static const IbsNpy *find_list(const Archive *archive, const char *name) {
  const IbsMember *member = find_member(archive->count, archive->members, name);
  return member && ibs_npy_is_real(&member->array) && member->array.rank == 1 ? &member->array
                                                                              : NULL;
}

static double item(const IbsNpy *list, size_t k) {
  return ibs_npy_element(list, k, 0, 0);
}

/* Row i of blocks has those from indptr[i] to indptr[i + 1] - 1, in the columns `indices`. CSR is
 * the case of 1 x 1 blocks, and CSC is its transpose. */
static PetscErrorCode read_compressed(const Archive *archive, bool transposed) {
  const IbsNpy *starts = find_list(archive, "indptr"), *indices = find_list(archive, "indices");
  const size_t height = archive->data->shape[1], width = archive->data->shape[2];
  IbsEntries *entries = archive->entries;
  REQUIRE_SOUND(
      starts && indices && starts->count > 1 && indices->count == archive->data->shape[0] &&
          (starts->count - 1) * height == (size_t)(transposed ? entries->n : entries->m) &&
          item(starts, 0) == 0,
      entries);
  for (size_t row = 0; row + 1 < starts->count; row++) {
    const double first = item(starts, row), end = item(starts, row + 1);
    REQUIRE_SOUND(first <= end && end <= (double)indices->count, entries);
    for (size_t k = (size_t)first; k < (size_t)end; k++) {
      for (size_t r = 0; r < height; r++) {
        for (size_t c = 0; c < width; c++) {
          const double i = (double)(row * height + r),
                       j = item(indices, k) * (double)width + (double)c;
          PetscCall(ibs_entries_place(entries, transposed ? j : i, transposed ? i : j,
                                      ibs_npy_element(archive->data, k, r, c)));
        }
      }
    }
  }
  return 0;
}

static PetscErrorCode read_by_rows(const Archive *archive) {
  return read_compressed(archive, false);
}

static PetscErrorCode read_by_columns(const Archive *archive) {
  return read_compressed(archive, true);
}

static PetscErrorCode read_coordinates(const Archive *archive) {
  const IbsNpy *rows = find_list(archive, "row"), *columns = find_list(archive, "col");
  REQUIRE_SOUND(rows && columns && rows->count == archive->data->count &&
                    columns->count == rows->count,
                archive->entries);
  for (size_t k = 0; k < rows->count; k++)
    PetscCall(ibs_entries_place(archive->entries, item(rows, k), item(columns, k),
                                item(archive->data, k)));
  return 0;
}

/* data[d, j] is in column j of the diagonal offsets[d]. What falls outside is padding. */
static PetscErrorCode read_diagonals(const Archive *archive) {
  const IbsNpy *offsets = find_list(archive, "offsets");
  IbsEntries *entries = archive->entries;
  REQUIRE_SOUND(offsets && offsets->count == archive->data->shape[0], entries);
  for (size_t d = 0; d < offsets->count; d++) {
    for (size_t j = 0; j < archive->data->shape[1] && j < (size_t)entries->n; j++) {
      const double i = (double)j - item(offsets, d);
      if (i >= 0 && i < entries->m)
        PetscCall(
            ibs_entries_place(entries, i, (double)j, ibs_npy_element(archive->data, d, j, 0)));
    }
  }
  return 0;
}

static const struct {
  const char *name;
  int rank; /* of the data */
  PetscErrorCode (*read)(const Archive *archive);
} layouts[] = {{.name = "csr", .rank = 1, .read = read_by_rows},
               {.name = "bsr", .rank = 3, .read = read_by_rows},
               {.name = "csc", .rank = 1, .read = read_by_columns},
               {.name = "coo", .rank = 1, .read = read_coordinates},
               {.name = "dia", .rank = 2, .read = read_diagonals}};

bool ibs_scipy_recognize(int count, const IbsMember members[]) {
  return find_member(count, members, "data") && find_member(count, members, "shape") &&
         find_member(count, members, "format");
}

/* The layout's name is in bytes or in UTF-32, whose zeros are passed over. */
static void read_layout_name(const IbsMember *member, char name[4]) {
  size_t length = 0;
  for (const char *c = member->array.data; c < member->bytes + member->size && length < 3; c++)
    if (*c) name[length++] = *c;
  name[length] = '\0';
}

PetscErrorCode ibs_scipy_read(int count, const IbsMember members[], IbsEntries *entries) {
  const IbsMember *data = find_member(count, members, "data"),
                  *format = find_member(count, members, "format");
  REQUIRE_SOUND(data && format, entries);
  const Archive archive = {
      .count = count, .members = members, .data = &data->array, .entries = entries};
  const IbsNpy *shape = find_list(&archive, "shape");
  char name[4];
  if (!ibs_npy_is_real(archive.data))
    return ibs_npy_to_entries(archive.data, entries); /* which names the fault */
  REQUIRE_SOUND(shape, entries);
  IBS_REQUIRE(shape->count == 2, entries->comm, "%s: the sparse array is not 2-D; reshape it",
              entries->path);
  PetscCall(ibs_entries_claim(entries, 0, item(shape, 0), item(shape, 1),
                              (double)archive.data->count, INFINITY));
  entries->sparse = true;
  read_layout_name(format, name);
  for (PetscInt i = 0; i < IBS_LENGTH(layouts); i++)
    if (strcmp(name, layouts[i].name) == 0 && archive.data->rank == layouts[i].rank)
      return layouts[i].read(&archive);
  IBS_REQUIRE(false, entries->comm,
              "%s has an unknown sparse layout; save the matrix after tocsr()", entries->path);
  return 0;
}
