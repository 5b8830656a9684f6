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
static const IbsNpy *find_list(const Archive *a, const char *name) {
  const IbsMember *member = find_member(a->count, a->members, name);
  return member && ibs_npy_is_real(&member->array) && member->array.rank == 1 ? &member->array
                                                                              : NULL;
}

static double item(const IbsNpy *list, size_t k) {
  return ibs_npy_element(list, k, 0, 0);
}

/* Row i of blocks has those from indptr[i] to indptr[i + 1] - 1, in the columns `indices`. CSR is
 * the case of 1 x 1 blocks, and CSC is its transpose. */
static PetscErrorCode read_compressed(const Archive *a, bool transposed) {
  const IbsNpy *starts = find_list(a, "indptr"), *indices = find_list(a, "indices");
  const size_t height = a->data->shape[1], width = a->data->shape[2];
  IbsEntries *e = a->entries;
  REQUIRE_SOUND(starts && indices && starts->count > 1 && indices->count == a->data->shape[0] &&
                    (starts->count - 1) * height == (size_t)(transposed ? e->n : e->m) &&
                    item(starts, 0) == 0,
                e);
  for (size_t row = 0; row + 1 < starts->count; row++) {
    const double first = item(starts, row), end = item(starts, row + 1);
    REQUIRE_SOUND(first <= end && end <= (double)indices->count, e);
    for (size_t k = (size_t)first; k < (size_t)end; k++) {
      for (size_t r = 0; r < height; r++) {
        for (size_t c = 0; c < width; c++) {
          const double i = (double)(row * height + r),
                       j = item(indices, k) * (double)width + (double)c;
          PetscCall(ibs_entries_place(e, transposed ? j : i, transposed ? i : j,
                                      ibs_npy_element(a->data, k, r, c)));
        }
      }
    }
  }
  return 0;
}

static PetscErrorCode read_by_rows(const Archive *a) {
  return read_compressed(a, false);
}

static PetscErrorCode read_by_columns(const Archive *a) {
  return read_compressed(a, true);
}

static PetscErrorCode read_coordinates(const Archive *a) {
  const IbsNpy *rows = find_list(a, "row"), *columns = find_list(a, "col");
  REQUIRE_SOUND(rows && columns && rows->count == a->data->count && columns->count == rows->count,
                a->entries);
  for (size_t k = 0; k < rows->count; k++)
    PetscCall(ibs_entries_place(a->entries, item(rows, k), item(columns, k), item(a->data, k)));
  return 0;
}

/* data[d, j] is in column j of the diagonal offsets[d]. What falls outside is padding. */
static PetscErrorCode read_diagonals(const Archive *a) {
  const IbsNpy *offsets = find_list(a, "offsets");
  IbsEntries *e = a->entries;
  REQUIRE_SOUND(offsets && offsets->count == a->data->shape[0], e);
  for (size_t d = 0; d < offsets->count; d++) {
    for (size_t j = 0; j < a->data->shape[1] && j < (size_t)e->n; j++) {
      const double i = (double)j - item(offsets, d);
      if (i >= 0 && i < e->m)
        PetscCall(ibs_entries_place(e, i, (double)j, ibs_npy_element(a->data, d, j, 0)));
    }
  }
  return 0;
}

static const struct {
  const char *name;
  int rank; /* of the data */
  PetscErrorCode (*read)(const Archive *archive);
} layouts[] = {{"csr", 1, read_by_rows},
               {"bsr", 3, read_by_rows},
               {"csc", 1, read_by_columns},
               {"coo", 1, read_coordinates},
               {"dia", 2, read_diagonals}};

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

PetscErrorCode ibs_scipy_read(int count, const IbsMember members[], IbsEntries *e) {
  const IbsMember *data = find_member(count, members, "data"),
                  *format = find_member(count, members, "format");
  REQUIRE_SOUND(data && format, e);
  const Archive a = {.count = count, .members = members, .data = &data->array, .entries = e};
  const IbsNpy *shape = find_list(&a, "shape");
  char name[4];
  if (!ibs_npy_is_real(a.data)) return ibs_npy_to_entries(a.data, e); /* which names the fault */
  REQUIRE_SOUND(shape, e);
  IBS_REQUIRE(shape->count == 2, e->comm, "%s: the sparse array is not 2-D; reshape it", e->path);
  PetscCall(
      ibs_entries_claim(e, 0, item(shape, 0), item(shape, 1), (double)a.data->count, INFINITY));
  e->sparse = true;
  read_layout_name(format, name);
  for (PetscInt i = 0; i < IBS_LENGTH(layouts); i++)
    if (strcmp(name, layouts[i].name) == 0 && a.data->rank == layouts[i].rank)
      return layouts[i].read(&a);
  IBS_REQUIRE(false, e->comm, "%s has an unknown sparse layout; save the matrix after tocsr()",
              e->path);
  return 0;
}
