#include "files/matframe.h"

#include <matio.h>
#include <zlib.h>

enum { HEADER = 128, VERSION_AT = 124, ORDER_AT = 126, VERSION_5 = 0x100, VERSION_73 = 0x200 };

/* Version 4 has no signature. A variable opens with five integers: a type whose decimal digits give
 * the byte order and the precision, the rows, the columns, whether it is complex, and the length of
 * its name. Returns the length of the variable; or 0 if there is none. */
static double measure_v4(const char *bytes, size_t size) {
  static const int widths[] = {8, 4, 4, 2, 2, 1};
  uint64_t word[5];
  if (size < 20) return 0;
  const bool big = ibs_bytes_to_word(bytes, 4, true) / 100 == 10;
  for (size_t i = 0; i < 5; i++) word[i] = ibs_bytes_to_word(bytes + 4 * i, 4, big);
  const uint64_t type = word[0] - (big ? 1000 : 0), name = word[4];
  if (type >= 60 || type % 10 > 2 || word[3] > 1 || name < 2 || name > 64 || size < 20 + name ||
      strnlen(bytes + 20, name) != name - 1)
    return 0;
  return (double)(20 + name) +
         (double)word[1] * (double)word[2] * (double)(1 + word[3]) * widths[type / 10];
}

static uint64_t read_version(const char *bytes, size_t size) {
  if (size < HEADER ||
      (memcmp(bytes + ORDER_AT, "IM", 2) != 0 && memcmp(bytes + ORDER_AT, "MI", 2) != 0))
    return 0;
  return ibs_bytes_to_word(bytes + VERSION_AT, 2, bytes[ORDER_AT] == 'M');
}

bool ibs_matframe_recognize(const char *bytes, size_t size) {
  static const char title[] = "MATLAB 5.0 MAT-file";
  const uint64_t version = read_version(bytes, size);
  return version == VERSION_5 || version == VERSION_73 || measure_v4(bytes, size) > 0 ||
         strncmp(bytes, title, strlen(title)) == 0;
}

static bool inflates(const char *bytes, size_t size) {
  unsigned char sink[1 << 14];
  z_stream stream = {.next_in = (unsigned char *)bytes, .avail_in = (unsigned)size};
  int status = inflateInit(&stream);
  while (status == Z_OK) {
    stream.next_out = sink;
    stream.avail_out = sizeof sink;
    status = inflate(&stream, Z_NO_FLUSH);
  }
  (void)inflateEnd(&stream);
  return status == Z_STREAM_END;
}

/* In version 5, an element is a type, a length and the data. Up to four bytes share their tag. */
typedef struct {
  uint64_t type, length;
  const char *data, *next;
} Element;

static bool read_element(const char *at, const char *end, bool big, Element *e) {
  if (end - at < 8) return false;
  const uint64_t tag = ibs_bytes_to_word(at, 4, big);
  const bool small = tag >> 16;
  e->type = tag & 0xFFFF;
  e->length = small ? tag >> 16 : ibs_bytes_to_word(at + 4, 4, big);
  e->data = at + (small ? 4 : 8);
  if (e->length > (small ? 4 : (uint64_t)(end - e->data))) return false;
  const uint64_t padded = e->type == MAT_T_COMPRESSED ? e->length : (e->length + 7) / 8 * 8;
  e->next = small ? at + 8 : e->data + PetscMin(padded, (uint64_t)(end - e->data));
  return true;
}

/* A dense array is its flags, its dimensions, its name and as many numbers as those call for. */
static bool has_its_numbers(const Element *array, bool big) {
  enum { FLAGS, DIMENSIONS, NAME, NUMBERS, PARTS };
  const char *end = array->data + array->length;
  Element part[PARTS];
  double count = 1;
  if (!read_element(array->data, end, big, &part[FLAGS]) || part[FLAGS].length != 8) return false;
  const uint64_t class = ibs_bytes_to_word(part[FLAGS].data, 4, big) & 0xFF;
  if (class < MAT_C_DOUBLE || class > MAT_C_UINT64) return true;
  for (int p = DIMENSIONS; p < PARTS; p++)
    if (!read_element(part[p - 1].next, end, big, &part[p])) return false;
  for (size_t at = 0; at + 4 <= part[DIMENSIONS].length; at += 4)
    count *= (double)ibs_bytes_to_word(part[DIMENSIONS].data + at, 4, big);
  return count * (double)Mat_SizeOf((enum matio_types)part[NUMBERS].type) ==
         (double)part[NUMBERS].length;
}

static bool is_whole_v5(const char *bytes, size_t size) {
  const bool big = bytes[ORDER_AT] == 'M';
  Element e;
  for (const char *at = bytes + HEADER; at < bytes + size; at = e.next) {
    if (!read_element(at, bytes + size, big, &e)) return false;
    if (e.type == MAT_T_COMPRESSED ? !inflates(e.data, e.length)
                                   : e.type != MAT_T_MATRIX || !has_its_numbers(&e, big))
      return false;
  }
  return true;
}

bool ibs_matframe_is_whole(const char *bytes, size_t size) {
  const uint64_t version = read_version(bytes, size);
  if (version == VERSION_73) return true;
  if (version == VERSION_5) return is_whole_v5(bytes, size);
  for (size_t at = 0; at < size;) {
    const double length = measure_v4(bytes + at, size - at);
    if (length == 0 || length > (double)(size - at)) return false;
    at += (size_t)length;
  }
  return true;
}
