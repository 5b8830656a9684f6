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
static bool read_type(const char *text, IbsNpy *a) {
  if (*text == '[') a->kind = 'V';
  if (*text == '[') return true;
  if (strnlen(text, 4) < 4 || !strchr("'\"", text[0]) || !strchr("<>|=", text[1])) return false;
  a->big_endian = text[1] == '>';
  a->kind = text[2];
  a->width = strtoul(text + 3, NULL, 10);
  return true;
}

static bool read_shape(const char *text, IbsNpy *a) {
  double count = 1;
  if (*text++ != '(') return false;
  while (*(text += strspn(text, ", L")) != ')') { /* Python 2 wrote 4L */
    char *end;
    const size_t extent = strtoul(text, &end, 10);
    if (end == text || *text == '-') return false;
    if (a->rank < 3) a->shape[a->rank] = extent;
    a->rank++;
    count *= (double)extent;
    text = end;
  }
  a->count = count < 1e15 ? (size_t)count : 0;
  return count < 1e15;
}

bool ibs_npy_is_real(const IbsNpy *a) {
  const bool usual = a->width == 2 || a->width == 4 || a->width == 8;
  if (a->kind == 'f') return usual || (a->width == sizeof(long double) && !a->big_endian);
  return (a->kind == 'i' || a->kind == 'u' || a->kind == 'b') && (usual || a->width == 1);
}

PetscErrorCode ibs_npy_parse(const IbsCatalog *c, const char *bytes, size_t size, IbsNpy *a) {
  char *header;
  IBS_REQUIRE(size >= LENGTH_AT + 4 && recognize(bytes, size), c->comm,
              "%s is cut short or damaged in its NumPy header", c->path);
  const size_t width = bytes[VERSION_AT] == 1 ? 2 : 4, start = LENGTH_AT + width;
  const size_t length = ibs_bytes_to_word(bytes + LENGTH_AT, width, false);
  IBS_REQUIRE(length <= size - start, c->comm, "%s is cut short in its NumPy header", c->path);
  *a = (IbsNpy){.shape = {1, 1, 1}, .data = bytes + start + length};
  PetscCall(PetscCalloc1(length + 1, &header));
  memcpy(header, bytes + start, length);
  const char *order = find_value(header, "fortran_order");
  a->fortran_order = ibs_text_after(order, "True") != NULL;
  const bool sound = read_type(find_value(header, "descr"), a) &&
                     read_shape(find_value(header, "shape"), a) &&
                     (a->fortran_order || ibs_text_after(order, "False"));
  PetscCall(PetscFree(header));
  IBS_REQUIRE(sound, c->comm, "%s has a damaged NumPy header", c->path);
  if (!ibs_npy_is_real(a)) return 0;
  const size_t held = size - start - length, needed = a->count * a->width;
  IBS_REQUIRE(held >= needed, c->comm, "%s is cut short: it has %zu of %zu bytes of numbers",
              c->path, held, needed);
  IBS_REQUIRE(held == needed, c->comm,
              "%s has bytes past its array; it is damaged, or holds several, which need savez",
              c->path);
  return 0;
}

/* IEEE binary16 has a sign, 5 bits of exponent and 10 of fraction. */
static double from_half(uint64_t word) {
  const int exponent = (int)(word >> 10 & 31);
  const double fraction = (double)(word & 1023);
  const double size = exponent == 31  ? INFINITY
                      : exponent == 0 ? ldexp(fraction, -24)
                                      : ldexp(1024 + fraction, exponent - 25);
  return word >> 15 ? -size : size;
}

static double decode(const IbsNpy *a, const char *at) {
  if (a->width > 8) {
    long double extended;
    memcpy(&extended, at, sizeof extended);
    return (double)extended;
  }
  const uint64_t word = ibs_bytes_to_word(at, a->width, a->big_endian);
  const uint64_t sign = (uint64_t)1 << ((8 * a->width - 1) % 64);
  if (a->kind == 'i' && word & sign) return -(double)(sign - (word & ~sign));
  if (a->kind != 'f') return (double)word;
  if (a->width == 2) return from_half(word);
  const union {
    uint32_t word;
    float number;
  } narrow = {.word = (uint32_t)word};
  const union {
    uint64_t word;
    double number;
  } wide = {.word = word};
  return a->width == 4 ? narrow.number : wide.number;
}

double ibs_npy_element(const IbsNpy *a, size_t i, size_t j, size_t k) {
  const size_t place = a->fortran_order ? (k * a->shape[1] + j) * a->shape[0] + i
                                        : (i * a->shape[1] + j) * a->shape[2] + k;
  return decode(a, a->data + place * a->width);
}

static void describe_fault(const IbsNpy *a, IbsEntries *e) {
  if (a->kind == 'c') {
    ibs_entries_fault(e, IBS_FAULT_COMPLEX);
  } else if (a->kind == 'O') {
    ibs_entries_fault(e, "holds pickled objects; use save_npz for a sparse matrix, or else "
                         "astype(float)");
  } else if (a->kind == 'V') {
    ibs_entries_fault(e, "holds records; save their fields as the columns of a plain array");
  } else if (!ibs_npy_is_real(a)) {
    ibs_entries_fault(e, IBS_FAULT_NO_NUMBERS);
    e->standing = IBS_STANDING_NONE;
  } else if (a->rank > 2) {
    ibs_entries_fault(e, IBS_FAULT_DIMENSIONS);
  }
}

PetscErrorCode ibs_npy_to_entries(const IbsNpy *a, IbsEntries *e) {
  describe_fault(a, e);
  if (*e->fault || a->count == 0) return 0;
  PetscCall(ibs_entries_claim(e, 0, (double)a->shape[0], (double)a->shape[1], (double)a->count,
                              INFINITY));
  e->by_columns = a->fortran_order;
  for (size_t k = 0; k < a->count; k++)
    PetscCall(ibs_entries_add(e, 0, 0, decode(a, a->data + k * a->width)));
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
