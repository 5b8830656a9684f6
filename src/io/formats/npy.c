/* NumPy's .npy: a signature, a version, the length of the header, and then a header such as
 * "{'descr': '<f8', 'fortran_order': False, 'shape': (4, 4), }" before the elements. */
#include "io/formats/npy.h"

static const char signature[] = "\x93NUMPY";
enum { VERSION_AT = 6, LENGTH_AT = 8 };

static bool recognize(const char *bytes, size_t size) {
  return size >= VERSION_AT && memcmp(bytes, signature, VERSION_AT) == 0;
}

/* What follows "'key':" in the header; or nothing. */
static const char *find_value(const char *header, const char *key) {
  const char *at = strstr(header, key);
  if (!at || !at[strlen(key)]) return "";
  at = ibs_text_after(at + strlen(key) + 1, ":");
  return at ? at + strspn(at, " ") : "";
}

/* A list in place of a type such as '<f8' describes records. */
static bool read_type(const char *text, IbsNpy *array) {
  if (*text == '[') array->kind = 'V';
  if (*text == '[') return true;
  if (strnlen(text, 4) < 4 || !strchr("'\"", text[0]) || !strchr("<>|=", text[1])) return false;
  array->big_endian = text[1] == '>';
  array->kind = text[2];
  array->width = strtoul(text + 3, NULL, 10);
  return true;
}

static bool read_shape(const char *text, IbsNpy *array) {
  double count = 1;
  if (*text++ != '(') return false;
  while (*(text += strspn(text, ", L")) != ')') { /* Python 2 wrote 4L */
    char *end;
    const size_t extent = strtoul(text, &end, 10);
    if (end == text || *text == '-') return false;
    if (array->rank < 3) array->shape[array->rank] = extent;
    array->rank++;
    count *= (double)extent;
    text = end;
  }
  array->count = count < 1e15 ? (size_t)count : 0;
  return count < 1e15;
}

bool ibs_npy_is_real(const IbsNpy *array) {
  const bool usual = array->width == 2 || array->width == 4 || array->width == 8;
  if (array->kind == 'f')
    return usual || (array->width == sizeof(long double) && !array->big_endian);
  return (array->kind == 'i' || array->kind == 'u' || array->kind == 'b') &&
         (usual || array->width == 1);
}

PetscErrorCode ibs_npy_parse(const IbsCatalog *catalog, const char *bytes, size_t size,
                             IbsNpy *array) {
  char *header;
  IBS_REQUIRE(size >= LENGTH_AT + 4 && recognize(bytes, size), catalog->comm,
              "%s is cut short or damaged in its NumPy header", catalog->path);
  const size_t width = bytes[VERSION_AT] == 1 ? 2 : 4, start = LENGTH_AT + width;
  const size_t length = ibs_bytes_to_word(bytes + LENGTH_AT, width, false);
  IBS_REQUIRE(length <= size - start, catalog->comm, "%s is cut short in its NumPy header",
              catalog->path);
  *array = (IbsNpy){.shape = {1, 1, 1}, .data = bytes + start + length};
  PetscCall(PetscCalloc1(length + 1, &header));
  memcpy(header, bytes + start, length);
  const char *order = find_value(header, "fortran_order");
  array->fortran_order = ibs_text_after(order, "True") != NULL;
  const bool sound = read_type(find_value(header, "descr"), array) &&
                     read_shape(find_value(header, "shape"), array) &&
                     (array->fortran_order || ibs_text_after(order, "False"));
  PetscCall(PetscFree(header));
  IBS_REQUIRE(sound, catalog->comm, "%s has a damaged NumPy header", catalog->path);
  if (!ibs_npy_is_real(array)) return 0;
  const size_t held = size - start - length, needed = array->count * array->width;
  IBS_REQUIRE(held >= needed, catalog->comm, "%s is cut short: it has %zu of %zu bytes of numbers",
              catalog->path, held, needed);
  IBS_REQUIRE(held == needed, catalog->comm,
              "%s has bytes past its array; it is damaged, or holds several, which need savez",
              catalog->path);
  return 0;
}

/* IEEE binary16 has a sign, 5 bits of exponent and 10 of fraction. */
static double from_half(uint64_t word) {
  const int exponent = (int)(word >> 10 & 31);
  const double fraction = (double)(word & 1023), sign = word >> 15 ? -1 : 1;
  if (exponent == 31) return sign * INFINITY;
  if (exponent == 0) return sign * ldexp(fraction, -24);
  return sign * ldexp(1024 + fraction, exponent - 25);
}

static double decode(const IbsNpy *array, const char *at) {
  if (array->width > 8) {
    long double extended;
    memcpy(&extended, at, sizeof extended);
    return (double)extended;
  }
  const uint64_t word = ibs_bytes_to_word(at, array->width, array->big_endian);
  const uint64_t sign = (uint64_t)1 << ((8 * array->width - 1) % 64);
  if (array->kind == 'i' && word & sign) return -(double)(sign - (word & ~sign));
  if (array->kind != 'f') return (double)word;
  if (array->width == 2) return from_half(word);
  const union {
    uint32_t word;
    float number;
  } narrow = {.word = (uint32_t)word};
  const union {
    uint64_t word;
    double number;
  } wide = {.word = word};
  return array->width == 4 ? narrow.number : wide.number;
}

double ibs_npy_element(const IbsNpy *array, size_t i, size_t j, size_t k) {
  const size_t place = array->fortran_order ? (k * array->shape[1] + j) * array->shape[0] + i
                                            : (i * array->shape[1] + j) * array->shape[2] + k;
  return decode(array, array->data + place * array->width);
}

static void describe_fault(const IbsNpy *array, IbsEntries *entries) {
  if (array->kind == 'c') {
    ibs_entries_fault(entries, IBS_FAULT_COMPLEX);
  } else if (array->kind == 'O') {
    ibs_entries_fault(entries, "holds pickled objects; use save_npz for a sparse matrix, or else "
                               "astype(float)");
  } else if (array->kind == 'V') {
    ibs_entries_fault(entries, "holds records; save their fields as the columns of a plain array");
  } else if (!ibs_npy_is_real(array)) {
    ibs_entries_fault(entries, IBS_FAULT_NO_NUMBERS);
    entries->standing = IBS_STANDING_NONE;
  } else if (array->rank > 2) {
    ibs_entries_fault(entries, IBS_FAULT_DIMENSIONS);
  }
}

PetscErrorCode ibs_npy_to_entries(const IbsNpy *array, IbsEntries *entries) {
  describe_fault(array, entries);
  if (*entries->fault || array->count == 0) return 0;
  PetscCall(ibs_entries_claim(entries, 0, (double)array->shape[0], (double)array->shape[1],
                              (double)array->count, INFINITY));
  entries->by_columns = array->fortran_order;
  for (size_t k = 0; k < array->count; k++)
    PetscCall(ibs_entries_add(entries, 0, 0, decode(array, array->data + k * array->width)));
  return 0;
}

static PetscErrorCode read_file(IbsTable *table, IbsCatalog *catalog) {
  IbsEntries *entries;
  IbsNpy array = {0};
  PetscCall(ibs_npy_parse(catalog, table->lines.source.bytes, table->lines.source.count, &array));
  PetscCall(ibs_catalog_add(catalog, "", &entries));
  return ibs_npy_to_entries(&array, entries);
}

const IbsFormat ibs_format_npy = {
    .name = "NumPy .npy", .binary = true, .recognize = recognize, .read = read_file};
